"""The compendium as it was released, which `relialib init` copies."""

import os
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

COMPENDIUM = ["notebooks", "data", "figures", "docs", "README.md", "LICENSE", "CITATION.cff"]
COMPENDIUM += ["CHANGELOG.md", "codecheck.yml", "requirements.txt"]


def folder() -> Path:
    """The copy in the wheel, or else the checkout."""
    packaged = Path(__file__).parent / "template"
    return packaged if packaged.is_dir() else Path(__file__).parents[2]


def files(root: Path, tops: Sequence[str]) -> Iterator[str]:
    """The files in and among `tops`, relative to `root`, without caches and checkpoints."""
    for top in (root / name for name in tops):
        for file in sorted(top.rglob("*")) if top.is_dir() else [top]:
            relative = file.relative_to(root)
            if file.is_file() and not {"__pycache__", ".ipynb_checkpoints"} & set(relative.parts):
                yield relative.as_posix()


def copy(root: Path, tops: Sequence[str]) -> None:
    """Copy the originals in and among `tops` into `root`. Files already there are kept."""
    kept = []
    for name in files(folder(), tops):
        target = root / name
        if os.path.lexists(target):
            kept.append(name)
        else:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(folder() / name, target)
    if kept:
        print(f"Kept {len(kept)} existing file(s) as they were: {', '.join(kept)}")
