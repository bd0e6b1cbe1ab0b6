"""review.html: the findings and their evidence in one file, to attach to a review or to print."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from ..verdicts.records import Row
from . import overview, pages, results_page, style
from .pages import Page
from .results_page import Paper

TITLE = "Replication report"
SCOPE = "<p>The notebooks that this report names are in the compendium, and not in this file.</p>"
# The sections of the rules that are about running the compendium, and not about the papers.
LEFT_OUT = ("What the check catches", "Marks")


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
        is_kept = anchor and anchor not in map(pages.slug, LEFT_OUT)
        return f"#{file.stem}--{anchor}" if is_kept else f"#{file.stem}"

    parts = {name: Page(root / "docs" / f"{name}.md", address, part=name) for name in names}
    bodies = {
        "findings": overview.findings(parts["findings"], docs["findings"], verdicts, papers, {}),
        "results": _tables(parts["results"], papers),
        **{name: _on_the_papers(parts[name], docs[name]) for name in further},
        "versions": parts["versions"].markdown("# Versions and seed")
        + f"<p>{escape(versions)}</p>",
    }
    contents = "".join(f'<li><a href="#{k}">{escape(p.title)}</a></li>' for k, p in parts.items())
    sections = "\n".join(f'<section id="{name}">{body}</section>' for name, body in bodies.items())
    main = f'<main><h1>{TITLE}</h1>\n<ul id="contents">{contents}</ul>\n{SCOPE}{sections}</main>'
    return pages.document(TITLE, style.REVIEW, main)


def _on_the_papers(page: Page, text: str) -> str:
    """A doc without the sections that are `LEFT_OUT`."""
    left_out = [pages.parsed(f"## {heading}")[0] for heading in LEFT_OUT]
    kept = [blocks for blocks in pages.sections(text) if blocks and blocks[0] not in left_out]
    return "".join(map(page.rendered, kept))


def _tables(page: Page, papers: Sequence[Paper]) -> str:
    """Every paper's tables."""
    parts = [page.markdown(f"# {results_page.TITLE}")]
    if papers:
        parts.append(page.markdown(results_page.HOW_TO_READ))
    for paper in papers:
        parts += [results_page.paper_as_html(page, paper), *map(page.markdown, paper.for_review)]
    return "\n".join(parts)
