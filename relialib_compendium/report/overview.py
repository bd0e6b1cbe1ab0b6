"""The verdicts of all papers at a glance: above the findings in the report, and as files."""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ..display import plots
from ..display.html import render
from ..display.verdict_map import verdict_map
from ..verdicts.records import Row
from . import results_page
from .markdown import parsed
from .pages import Page


def findings(
    page: Page,
    text: str,
    verdicts: Sequence[Row],
    papers: Sequence[results_page.Paper],
    links: Mapping[str, str],
) -> str:
    """The findings, under a computed headline and a tile for each verdict, which leads to its link.

    These replace the text's own counts, which would not include a paper that was added since: its
    picture of the verdicts, and the paragraphs with bold type above that.
    """
    title, *blocks = parsed(text if text.startswith("#") else f"# Findings\n{text}")
    opening = takewhile(lambda block: block.type != "heading", blocks)
    start = next((i for i, block in enumerate(opening, 1) if _is_verdict_map(block)), 0)
    above = blocks[:start][:-1]
    before = list(takewhile(_is_not_bold, above))
    return render(
        "findings.html",
        page=page,
        before=[title, *before],
        after=filter(_is_not_bold, above[len(before) :]),
        rest=blocks[start:],
        verdicts=verdicts,
        papers=papers,
        uncovered=[paper.title for paper in papers if paper.notebook.name not in unquote(text)],
        links=links,
    )


def _is_not_bold(block: Any) -> bool:
    return block.type != "paragraph" or all(node.type != "strong" for node in block.walk())


def _is_verdict_map(node: Any) -> bool:
    """Whether a part of a Markdown text holds the picture of all verdicts, and nothing else."""
    if node.type == "image":
        return node.attrs["src"].endswith("figures/verdicts.png")
    return len(node.children) == 1 and _is_verdict_map(node.children[0])


def files(root: Path, verdicts: list[Row], notebooks: Mapping[str, Any]) -> dict[Path, bytes]:
    """The picture of all verdicts, and every `PaperTable` of the notebooks on one page.

    GitHub follows a link to a heading of a Markdown page, but not reliably to one in a notebook.
    """
    papers = results_page.gather(notebooks, verdicts)
    if not papers:
        return {}
    return {
        root / "docs" / "results.md": results_page.as_markdown(papers, verdicts).encode(),
        root / "figures" / "verdicts.png": plots.png(verdict_map(verdicts)),
    }
