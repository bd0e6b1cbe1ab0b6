"""The command line."""

import argparse
import codecs
import shlex
import shutil
import signal
import sys
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from relialib._display import in_ascii

from . import RunError, locks, originals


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
    return parser


def _dispatch(options: argparse.Namespace, root: Path) -> None:
    if options.command == "init":
        return init(options.folder)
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
        from .lab import lab

        return lab(root, options.options)
    from . import commands
    from .kernels import isolate

    isolate(root / "build")
    if options.command == "run":
        assignments = [*options.assignments, *_words(options.params)]
        return commands.run(root, options.notebook, assignments)
    # These share folders in build/, and each reads committed files that another may be writing.
    rival = "another reproduce, refresh, check or report"
    with locks.exclusive(root / "build" / "locks" / "compendium", rival):
        if options.command == "refresh":
            return commands.refresh(root, options.notebooks)
        if options.command == "reproduce":
            return commands.reproduce(root, options.notebooks, options.seed)
        if options.command == "check":
            return commands.check(root, options.notebooks)
        return commands.report(root)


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
