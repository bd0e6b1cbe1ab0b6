"""The command line."""

import argparse
import codecs
import pkgutil
import signal
import sys
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from relialib.display import in_ascii

from ..migrate import migrate
from . import RunError, originals
from .surroundings import isolate, turn

# These commands need the notebooks' packages, which `init` and `migrate` do without. Each is loaded
# only when it is asked for, and after `isolate` has said where matplotlib's settings are.
MODULES = {
    "reproduce": "reproduce",
    "check": "reproduce",
    "refresh": "refresh",
    "report": "refresh",
    "restore": "own_work",
    "run": "run",
    "lab": "lab",
}


def main(argv: list[str] | None = None) -> int:
    options = _parser().parse_args(argv)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if hasattr(sys.stdout, "reconfigure"):
        codecs.register_error("relialib.spell", _spell)
        sys.stdout.reconfigure(errors="relialib.spell", line_buffering=True)
    try:
        _dispatch(Path.cwd(), **vars(options))
    except (RunError, ValueError, OSError) as error:
        print(f"relialib: {error}", *getattr(error, "__notes__", []), sep="\n", file=sys.stderr)
        return 1
    except ModuleNotFoundError as error:
        print(f"relialib: {error}; install the extra relialib[notebooks]", file=sys.stderr)
        return 1
    except KeyboardInterrupt as where:
        print(f"\nrelialib: interrupted {where}".rstrip(), file=sys.stderr)
        return 130
    return 0


def _spell(error: UnicodeError) -> tuple[str, int]:
    """Write "beta" for β on a terminal that cannot show it, as on Windows."""
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start]), error.start + 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="relialib", description="Run the research compendium.")
    with suppress(PackageNotFoundError):  # a checkout also runs without being installed
        parser.add_argument(
            "--version", action="version", version=f"relialib {version('relialib')}"
        )
    add = parser.add_subparsers(dest="command", required=True).add_parser
    reproduce = add("reproduce", help="rerun the papers, and check every verdict and output")
    reproduce.add_argument("--seed", help="another seed; no committed file is then written")
    refresh = add("refresh", help="rewrite the committed notebooks, figures and verdicts")
    check = add("check", help="check every committed notebook with nbval, and write nothing")
    for command in (reproduce, refresh, check):
        command.add_argument("names", nargs="*", metavar="notebook", help="only these notebooks")
    run = add("run", help="run one notebook into build/run/, with other parameters")
    run.add_argument("name", metavar="notebook")
    run.add_argument("assignments", nargs="*", metavar="name=value")
    run.add_argument("--params", default="", help="assignments as one string, as make passes them")
    add("report", help="build build/report/index.html from the committed notebooks")
    add("restore", help="keep your edits in a new folder, and get the originals back")
    lab = add("lab", help="open the primer in JupyterLab")
    lab.add_argument("arguments", nargs="*", help="JupyterLab's own, as in `lab -- --port=8890`")
    add("init", help="copy the compendium into a folder").add_argument("folder", type=Path)
    rewrite = add("migrate", help="rewrite a pickle of any release in today's form, as a new file")
    rewrite.add_argument("old", type=Path)
    rewrite.add_argument("new", type=Path)
    return parser


def _dispatch(root: Path, command: str, **options: Any) -> None:
    if command == "init":
        return init(**options)
    if command == "migrate":
        return migrate(options["old"], options["new"])
    if not (root / "notebooks").is_dir() or not (root / "data").is_dir():
        raise RunError(f"{root} holds no compendium; `relialib init DIR` makes one")
    running = Path(__file__).resolve().parents[2]
    if (root / "relialib" / "__main__.py").exists() and not root.samefile(running):
        print(
            f"relialib: warning: this runs the library in {running}, and not this folder's. "
            "For this folder's, use `python -m relialib`.",
            file=sys.stderr,
        )
    if command != "lab":  # which keeps the user's settings, such as the theme
        isolate(root / "build")
    function = pkgutil.resolve_name(f"{__package__}.{MODULES[command]}:{command}")
    if command in ("lab", "run"):
        return function(root, **options)
    # These share folders in build/, and each reads committed files that another may be writing.
    with turn(root, "command"):
        function(root, **options)


def init(folder: Path) -> None:
    """Copy the compendium out of the wheel, or the checkout. Files already there are kept."""
    originals.copy(folder, originals.COMPENDIUM)
    print(f"The compendium is in {folder}. Run `relialib reproduce` there.")
