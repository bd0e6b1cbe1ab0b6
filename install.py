"""Make `.venv` and install the pins into it: with uv, or else with pip.

    python install.py [requirements-dev.txt]

It needs only the standard library. uv does not read pip's settings, so whoever has any gets pip.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST, NEWEST = (3, 11), (3, 14)
KNOWN = "{}.{} to {}.{}".format(*OLDEST, *NEWEST)
ROOT = Path(__file__).resolve().parent
BIN = ROOT / ".venv" / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / ("python.exe" if os.name == "nt" else "python"))
PIP = [PYTHON, "-m", "pip", "--disable-pip-version-check"]
# Compiling one of these takes many minutes, in silence. Without a wheel, fail at once.
NEVER_COMPILE = [f"--only-binary={name}" for name in ("numpy", "scipy", "pandas", "matplotlib")]


def what_to_install(requirements: str, version: tuple[int, ...]) -> list[str]:
    """The pins, or the newest packages for a Python so new that the pins have no wheels for it."""
    if version <= NEWEST:
        return ["-r", requirements, "-e", "."]
    print(
        f"Warning: the pins are for Python {KNOWN}, so this one gets the newest packages instead. "
        "nbval may object to a last digit.",
        file=sys.stderr,
    )
    tools = [] if requirements == "requirements.txt" else ["--group", "dev"]
    return [*tools, "-e", ".[notebooks]"]


def pip_has_settings() -> bool:
    """Whether pip lists any setting but the one given here, without which it may list nothing."""
    loud = {**os.environ, "PIP_QUIET": "0"}
    listing = subprocess.run([*PIP, "config", "list"], env=loud, capture_output=True)
    return len(listing.stdout.splitlines()) != 1


def with_uv(packages: list[str]) -> bool:
    uv = shutil.which("uv") or shutil.which("uv", path=BIN)
    if not uv and run([*PIP, "install", "--quiet", "--only-binary=uv", "uv"]):
        uv = shutil.which("uv", path=BIN)
    if not uv:
        return False
    # Without bytecode, every notebook would take three times as long to start.
    command = [uv, "pip", "install", "--quiet", "--compile-bytecode", "--python", PYTHON]
    return run([*command, *packages])


def run(command: list[str]) -> bool:
    """Whether a command succeeds. Its errors pass through here, so Ctrl-C cuts off its traceback."""
    process = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE)
    with process:
        for line in process.stderr or ():
            print(line.decode(errors="replace").rstrip(), file=sys.stderr)
        return process.wait() == 0


def make_link_relative() -> None:
    """Python 3.11 reads a .pth file in the locale's encoding, so keep the one to ROOT in ASCII."""
    for link in BIN.parent.glob("[Ll]ib/**/site-packages/*relialib*.pth"):
        if not link.read_bytes().isascii():
            link.unlink()  # it may be a hard link into uv's cache
            link.write_text(os.path.relpath(ROOT, link.parent))


def main(requirements: str = "requirements.txt") -> None:
    if sys.version_info < OLDEST:
        name = sys.version.split()[0]
        sys.exit(
            f"Python {KNOWN} is needed, not {name}. Run install.py with one, or give make PYTHON=..."
        )
    os.environ.pop("LC_ALL", None)  # if it is C, no Python starts until the link is relative
    print(f"Installing {requirements} into .venv, once.", flush=True)
    packages = [*NEVER_COMPILE, *what_to_install(requirements, sys.version_info[:2])]
    if not shutil.which("pip", path=BIN) and not run([sys.executable, "-m", "venv", ".venv"]):
        sys.exit("Python could not make .venv. On Debian and Ubuntu, install python3-venv.")

    unfinished = BIN / "unfinished-install"
    if unfinished.exists():  # both uv and pip would take a half-copied package for a whole one
        packages.insert(0, "--force-reinstall")
    unfinished.touch()
    if pip_has_settings() or not with_uv(packages):
        print("pip is installing them, which takes a minute or two.", flush=True)
        if not run([*PIP, "install", "--quiet", *packages]):
            sys.exit("pip could not install the packages; its message is above.")
    make_link_relative()
    unfinished.unlink()


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        print("\nInterrupted. The same command will finish the install.", file=sys.stderr)
        sys.exit(130)
