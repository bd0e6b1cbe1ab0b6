"""A reader's own edits: naming them when a check fails, and `restore`, which sets them aside."""

import itertools
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import RunError, originals, to_type

SOURCES = ["notebooks", "data", "relialib", "relialib_compendium"]  # all that a run depends on
NO_ORIGINAL = "This folder has no originals to go back to: keep it, and start in a fresh copy."


@contextmanager
def explained(root: Path) -> Iterator[None]:
    """Add advice to any failure of the check within."""
    try:
        yield
    except RunError as error:
        changed = edited(root)
        if changed is None:
            error.add_note(f"\nIf you have edited or saved a file, that may be why. {NO_ORIGINAL}")
        elif changed:
            error.add_note("\n  ".join(["\nThese files are not the originals:", *changed]))
            error.add_note(
                "JupyterLab saves by itself, so trying something in a notebook is enough for that.\n"
                "To keep your work and get the originals back, close the notebooks and run "
                f"{to_type('restore')}."
            )
        error.add_note(
            "\nTo make a change part of the compendium, read docs/extending.md, "
            f"and run {to_type('refresh')}."
        )
        raise


def restore(root: Path) -> None:
    """Move each edited folder into a new one, and put the originals in its place."""
    changed = edited(root)
    if changed is None:
        raise RunError(NO_ORIGINAL)
    if not changed:
        return print("Every file is the original.")
    # With data/, the kept notebooks still run. And JupyterLab refuses an .ipynb that is newer than
    # its script, so both files of a pair are restored together.
    folders = {"notebooks", "data"} | {name.partition("/")[0] for name in changed}
    names = (root / f"my-work-{number}" for number in itertools.count(1))
    kept = next(name for name in names if not name.exists())
    kept.mkdir()
    print(f"Your work goes to {kept.name}/, where its notebooks still run.")
    try:
        for folder in folders:
            (root / folder).rename(kept / folder)
    finally:  # also if one cannot be moved, as on Windows while a program has it open
        moved = [folder.name for folder in kept.iterdir()]
        if not _is_checkout(root):
            originals.copy(root, moved)
        elif subprocess.call(["git", "restore", "--source=HEAD", *moved], cwd=root):
            raise RunError(f"git could not restore {', '.join(moved)}; its message is above")


def edited(root: Path) -> list[str] | None:
    """The files in `SOURCES` that are not the originals, or None if no originals are known."""
    if _is_checkout(root):
        changed = _git(root, "diff", "--name-only", "--relative", "HEAD", "--", *SOURCES)
        return sorted(changed + _git(root, "ls-files", "--others", "--exclude-standard", *SOURCES))
    source = originals.folder()
    # Only this release's `init` has made a folder with these verdicts and versions.
    if root.samefile(source) or _differing(root, {"data/verdicts.csv", "data/versions.json"}):
        return None
    copied = ["notebooks", "data"]
    return _differing(root, {*originals.files(root, copied), *originals.files(source, copied)})


def _is_checkout(root: Path) -> bool:
    return bool(_git(root, "ls-tree", "HEAD", "notebooks"))


def _git(root: Path, command: str, *arguments: str) -> list[str]:
    """The names that git lists, which are none if it is not installed or this is no checkout."""
    try:
        done = subprocess.run(["git", command, "-z", *arguments], cwd=root, capture_output=True)
    except OSError:
        return []
    return done.stdout.decode(errors="replace").split("\0")[:-1]


def _differing(root: Path, names: set[str]) -> list[str]:
    source = originals.folder()
    return sorted(name for name in names if _lines(root / name) != _lines(source / name))


def _lines(file: Path) -> list[bytes] | None:
    """A file's content, but for the line ends that Windows saves with."""
    return file.read_bytes().splitlines() if file.is_file() else None
