"""When a check fails after a reader's own edits: saying so, and how to keep them and get back."""

import errno
import itertools
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from . import RunError, originals, to_type
from .notebook import Notebook

NO_ORIGINAL = (
    "If you have edited a notebook or saved it in JupyterLab, that is the likely cause.\n"
    "This folder has no originals to go back to: keep it, and start again in a fresh copy."
)


@contextmanager
def explained(root: Path, notebooks: Sequence[Notebook]) -> Iterator[None]:
    """Add advice to any failure of the check within, which is of these notebooks."""
    try:
        yield
    except RunError as error:
        if os.strerror(errno.ENOSPC) in str(error) or not _has_room(root / "build"):
            raise RunError(f"{error}\n\nThe disk is full. Make room, and try again.") from error
        names = [notebook.name for notebook in notebooks]
        on_purpose = f"To make a change part of the compendium, read docs/extending.md, and run {to_type('refresh')}."
        raise RunError(f"{error}\n\n{_advice(root, names)}{on_purpose}") from error


def _has_room(folder: Path) -> bool:
    """Whether a megabyte can be written. The free space that a drive reports ignores quotas."""
    try:
        with tempfile.TemporaryFile(dir=folder) as file:
            file.write(bytes(2**20))
    except OSError:
        return False
    return True


def edited(root: Path, names: Sequence[str]) -> list[str] | None:
    """The files behind these notebooks that are not the originals, or None if none are known."""
    if _is_checkout(root):
        changed = _changed_since_commit(root)
    elif _made_by_init(root):
        changed = _changed_since_init(root)
    else:
        return None
    return sorted(path.as_posix() for path in changed if _bears_on(path, names))


def _is_checkout(root: Path) -> bool:
    return bool(_git(root, "ls-tree", "HEAD", "--", "notebooks"))


def _advice(root: Path, names: Sequence[str]) -> str:
    """Whole lines on the reader's own work, or nothing if the notebooks are the originals."""
    causes = edited(root, names)
    if causes is None:
        return f"{NO_ORIGINAL}\n"
    if not causes:
        return ""
    kept = _unused_name(root)
    return "\n".join(
        [
            "The likely cause is your own edits or saved outputs. These files are not the originals:",
            *(f"  {cause}" for cause in causes),
            "JupyterLab saves by itself, so trying something in a notebook is enough for that.",
            "To keep your work and get the originals back, close the notebooks and run this here:",
            "",
            recovery(kept, _is_checkout(root)),
            "",
            f"Your notebooks are then in {kept}/, and still run there.",
            "",
        ]
    )


def recovery(kept: str, from_git: bool) -> str:
    """The command that moves the notebooks to `kept` and, only if that worked, restores them."""

    def restore(python: str) -> str:
        return "git restore --source=HEAD notebooks" if from_git else f"{python} -m relialib init ."

    if sys.platform != "win32":
        return f"  mv notebooks {kept} && {restore(shlex.quote(sys.executable))}"
    # No one line suits both shells, and we cannot tell which is the reader's.
    in_cmd = restore(f'"{sys.executable}"')
    in_powershell = restore("& '{}'".format(sys.executable.replace("'", "''")))
    return (
        f"In the Command Prompt:\n  move notebooks {kept} && {in_cmd}\n"
        f"In PowerShell:\n  move notebooks {kept}; if ($?) {{ {in_powershell} }}"
    )


def _changed_since_commit(root: Path) -> list[Path]:
    changed = _git(root, "diff", "-z", "--name-only", "--relative", "HEAD", "--", "notebooks")
    added = _git(root, "ls-files", "-z", "--others", "--exclude-standard", "--", "notebooks")
    return [Path(name) for name in (changed + added).split("\0") if name]


def _git(root: Path, *arguments: str) -> str:
    """What git prints, which is nothing if it is not installed or this is no checkout."""
    try:
        done = subprocess.run(["git", *arguments], cwd=root, capture_output=True)
    except OSError:
        return ""
    return done.stdout.decode(errors="replace")


def _made_by_init(root: Path) -> bool:
    """Whether this release's `init` made the folder. Another's has other verdicts or versions."""
    source = originals.folder()
    records = (Path("data/verdicts.csv"), Path("data/versions.json"))
    return root.resolve() != source.resolve() and all(_same(root, source, p) for p in records)


def _changed_since_init(root: Path) -> list[Path]:
    source = originals.folder()
    paths = {*originals.files(root, ["notebooks"]), *originals.files(source, ["notebooks"])}
    return [path for path in paths if not _same(root, source, path)]


def _same(root: Path, source: Path, path: Path) -> bool:
    """Whether both folders have the same file, but for the line ends that Windows saves with."""
    ours, theirs = root / path, source / path
    if not (ours.is_file() and theirs.is_file()):
        return False
    return ours.read_bytes().splitlines() == theirs.read_bytes().splitlines()


def _bears_on(path: Path, names: Sequence[str]) -> bool:
    """A notebook's own two files do, and so does the code in folders such as `support`."""
    if path.parent == Path("notebooks"):
        return path.stem in names and path.suffix in (".py", ".ipynb")
    return path.suffix == ".py"


def _unused_name(root: Path) -> str:
    """A folder beside `notebooks`, from where a notebook still finds `../data`."""
    names = (f"my-notebooks-{number}" for number in itertools.count(1))
    return next(name for name in names if not (root / name).exists())
