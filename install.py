"""Make `.venv` and install the pins into it: with uv, or with pip where uv fails.

    python install.py [requirements-dev.txt]

It needs only the standard library. uv does not read pip's settings, so they are handed over.
"""

from __future__ import annotations

import ast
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
FOR_UV = {  # pip's setting: the variable that tells uv the same, and what separates its values
    "index-url": ("UV_DEFAULT_INDEX", " "),
    "extra-index-url": ("UV_INDEX", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "trusted-host": ("UV_INSECURE_HOST", " "),
    "constraint": ("UV_CONSTRAINT", " "),
    "cert": ("SSL_CERT_FILE", " "),
    "client-cert": ("SSL_CLIENT_CERT", " "),
    "proxy": ("ALL_PROXY", " "),
}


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


def pip_settings(listing: str) -> dict[str, str]:
    """From the output of `pip config list`, with pip's own order of precedence."""
    lines = [line.partition("=") for line in listing.splitlines()]
    return {
        key.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")
        for key, _, value in lines
        if key.startswith(section)
    }


def for_uv(settings: dict[str, str]) -> tuple[list[str], dict[str, str]]:
    """The options and variables that make uv fetch from where pip would. uv's own variables win."""
    variables = {
        name: separator.join(settings[setting].split())
        for setting, (name, separator) in FOR_UV.items()
        if settings.get(setting)
    }
    if "UV_INDEX" in variables:
        variables["UV_INDEX_STRATEGY"] = "unsafe-best-match"  # as pip does
    if "UV_INDEX_URL" in os.environ:
        variables.pop("UV_DEFAULT_INDEX", None)
    options = ["--no-index"] * (settings.get("no-index", "").lower() in ("1", "true", "yes", "on"))
    options += ["--no-cache"] * (not os.access(Path.home(), os.W_OK))
    return options, {**variables, **os.environ}


def with_uv(packages: list[str]) -> bool:
    uv = shutil.which("uv") or shutil.which("uv", path=BIN)
    if not uv and run([*PIP, "install", "--quiet", "--only-binary=uv", "uv"]):
        uv = shutil.which("uv", path=BIN)
    listing = subprocess.run([*PIP, "config", "list"], capture_output=True, text=True)
    if not uv or listing.returncode:
        return False
    options, environment = for_uv(pip_settings(listing.stdout))
    # Without bytecode, every notebook would take three times as long to start.
    command = [uv, "pip", "install", "--quiet", "--compile-bytecode", "--python", PYTHON]
    return run([*command, *options, *packages], environment)


def run(command: list[str], environment: dict[str, str] | None = None) -> bool:
    """Whether a command succeeds. Its errors pass through here, so Ctrl-C cuts off its traceback."""
    process = subprocess.Popen(command, cwd=ROOT, env=environment, stderr=subprocess.PIPE)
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
    if not with_uv(packages):
        print("uv did not work here, so pip takes over. That takes a minute or two.", flush=True)
        if not run([*PIP, "install", "--quiet", *packages]):
            sys.exit("pip could not install the packages either; its message is above.")
    make_link_relative()
    unfinished.unlink()


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        print("\nInterrupted. The same command will finish the install.", file=sys.stderr)
        sys.exit(130)
