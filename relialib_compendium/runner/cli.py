"""The command line."""

import argparse
import codecs
import pkgutil
import shlex
import shutil
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from relialib.display import in_ascii

from ..migrate import migrate
from . import RunError, locks, originals
from .surroundings import isolate

# These commands need the notebooks' packages, which `init` and `migrate` do without. Each is loaded
# only when it is asked for, and after `isolate` has said where matplotlib's settings are.
MODULES = {
    "reproduce": "reproduce",
    "check": "reproduce",
    "refresh": "refresh",
    "report": "refresh",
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
        _dispatch(options, Path.cwd())
    except (RunError, ValueError, OSError) as error:
        print(f"relialib: {error}", file=sys.stderr)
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
        command.add_argument("notebooks", nargs="*", help="only these notebooks")
    run = add("run", help="run one notebook into build/run/, with other parameters")
    run.add_argument("notebook")
    run.add_argument("assignments", nargs="*", metavar="name=value")
    run.add_argument("--params", default="", help="assignments as one string, as make passes them")
    add("report", help="build build/report/index.html from the committed notebooks")
    lab = add("lab", help="open the primer in JupyterLab")
    lab.add_argument("options", nargs="*", help="JupyterLab's own, as in `lab -- --port=8890`")
    add("init", help="copy the compendium into a folder").add_argument("folder", type=Path)
    rewrite = add("migrate", help="rewrite a pickle of any release in today's form, as a new file")
    rewrite.add_argument("old", type=Path)
    rewrite.add_argument("new", type=Path)
    return parser


def _dispatch(options: argparse.Namespace, root: Path) -> None:
    if options.command == "init":
        return init(options.folder)
    if options.command == "migrate":
        return migrate(options.old, options.new)
    if not (root / "notebooks").is_dir() or not (root / "data").is_dir():
        raise RunError(f"{root} holds no compendium; `relialib init DIR` makes one")
    running = Path(__file__).resolve().parents[2]
    if (root / "relialib" / "__main__.py").exists() and not root.samefile(running):
        print(
            f"relialib: warning: this runs the library in {running}, and not this folder's. "
            "For this folder's, use `python -m relialib`.",
            file=sys.stderr,
        )
    if options.command == "lab":
        return _command("lab")(root, options.options)
    isolate(root / "build")
    if options.command == "run":
        assignments = [*options.assignments, *_words(options.params)]
        return _command("run")(root, options.notebook, assignments)
    # These share folders in build/, and each reads committed files that another may be writing.
    rival = "another reproduce, refresh, check or report"
    with locks.exclusive(root / "build" / "locks" / "compendium", rival):
        command = _command(options.command)
        if options.command == "report":
            return command(root)
        if options.command == "reproduce":
            return command(root, options.notebooks, options.seed)
        return command(root, options.notebooks)


def _command(name: str) -> Callable[..., None]:
    """Load one command's module, which holds a function of the command's name."""
    return pkgutil.resolve_name(f"{__package__}.{MODULES[name]}:{name}")


def _words(params: str) -> list[str]:
    try:
        return shlex.split(params)
    except ValueError as error:
        raise RunError(f"PARAMS is quoted as in a shell. {error} in: {params}") from None


def init(folder: Path) -> None:
    """Copy the compendium out of the wheel, or the checkout. Files already there are kept."""
    source, kept = originals.folder(), []
    for relative in originals.files(source):
        target = folder / relative
        if target.exists() or target.is_symlink():
            kept.append(str(relative))
        else:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source / relative, target)
    if kept:
        print(f"Kept {len(kept)} existing file(s) as they were: {', '.join(kept)}")
    print(f"The compendium is in {folder}. Run `relialib reproduce` there.")
