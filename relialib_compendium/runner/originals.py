"""The compendium as it was released, which `relialib init` copies."""

from collections.abc import Iterator, Sequence
from pathlib import Path

COMPENDIUM = ["notebooks", "data", "figures", "docs", "README.md", "LICENSE", "CITATION.cff"]
COMPENDIUM += ["CHANGELOG.md", "codecheck.yml", "requirements.txt"]


def folder() -> Path:
    """The copy in the wheel, or else the checkout."""
    packaged = Path(__file__).parent / "template"
    return packaged if packaged.is_dir() else Path(__file__).parents[2]


def files(root: Path, tops: Sequence[str] = COMPENDIUM) -> Iterator[Path]:
    """The files in and among `tops`, relative to `root`, without caches and checkpoints."""
    for top in (root / name for name in tops):
        for file in sorted(top.rglob("*")) if top.is_dir() else [top]:
            relative = file.relative_to(root)
            if file.is_file() and not {"__pycache__", ".ipynb_checkpoints"} & set(relative.parts):
                yield relative
