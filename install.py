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
ROOT = Path(__file__).resolve().parent
BIN = ROOT / ".venv" / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / ("python.exe" if os.name == "nt" else "python"))
PIP = [PYTHON, "-m", "pip", "--disable-pip-version-check"]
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


def check_version(version: tuple[int, ...]) -> None:
    name, known = ".".join(map(str, version)), "{}.{} to {}.{}".format(*OLDEST, *NEWEST)
    if version < OLDEST:
        sys.exit(f"Python {known} is needed, not {name}; name one with make PYTHON=...")
    if version > NEWEST:
        print(f"Warning: the pins are tested on Python {known}. Trying {name}.", file=sys.stderr)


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
        variables["UV_INDEX_STRATEGY"] = "unsafe-best-match"  # as pip does; every version is pinned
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
    return subprocess.run(command, cwd=ROOT, env=environment).returncode == 0


def main(requirements: str = "requirements.txt") -> None:
    check_version(sys.version_info[:2])
    print(f"Installing {requirements} into .venv, once.", flush=True)
    if not shutil.which("pip", path=BIN) and not run([sys.executable, "-m", "venv", ".venv"]):
        sys.exit("Python could not make .venv. On Debian and Ubuntu, install python3-venv.")
    packages = ["-r", requirements, "-e", "."]
    if not with_uv(packages):
        print("uv did not work here, so pip takes over. That takes a minute or two.", flush=True)
        if not run([*PIP, "install", "--quiet", *packages]):
            sys.exit("pip could not install the pins either; its message is above.")


if __name__ == "__main__":
    main(*sys.argv[1:])
