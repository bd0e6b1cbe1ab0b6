"""review.html: the findings and their evidence in one file, to attach to a review or to print."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..display.html import render
from ..verdicts.records import Row
from . import overview
from .markdown import parsed, slug
from .pages import CODE_COLOURS, Page
from .results_page import Paper

# The sections of the rules that are about running the compendium, and not about the papers.
LEFT_OUT = ("what-the-check-catches", "marks")


def review(
    root: Path,
    docs: Mapping[str, str],
    papers: Sequence[Paper],
    verdicts: Sequence[Row],
    versions: str,
) -> str:
    """The whole page.

    `docs` holds the Markdown of each doc by its name. The rules and the questions are left out if
    it lacks them. `versions` is a sentence on the seed and the software.
    """
    further = [name for name in ("questions", "verdicts") if name in docs]
    names = ["findings", "results", *further, "versions"]

    def address(file: Path, anchor: str) -> str:
        if file.suffix != ".md" or file.stem not in names:
            return ""
        return f"#{file.stem}--{anchor}" if anchor and anchor not in LEFT_OUT else f"#{file.stem}"

    parts = {name: Page(root / "docs" / f"{name}.md", address, f"{name}--") for name in names}
    bodies = {name: parts[name].rendered(_on_the_papers(docs[name])) for name in further}
    bodies["findings"] = overview.findings(
        parts["findings"], docs["findings"], verdicts, papers, {}
    )
    return render(
        "review.html",
        parts=parts,
        bodies=bodies,
        papers=papers,
        versions=versions,
        code_colours=CODE_COLOURS,
    )


def _on_the_papers(text: str) -> Iterator[Any]:
    """The blocks of a doc, without the sections that are `LEFT_OUT`."""
    is_kept = True
    for block in parsed(text):
        if block.tag == "h2":
            is_kept = slug(block.children[0].content) not in LEFT_OUT
        if is_kept:
            yield block
