"""review.html: the findings and their evidence in one file, to attach to a review or to print."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from ..verdicts import wording
from ..verdicts.records import Row
from . import overview, pages, results_page, standalone, style
from .results_page import Paper

TITLE = "Replication report"


def review(
    docs: Mapping[str, str],
    papers: Sequence[Paper],
    verdicts: Sequence[Row],
    versions: str,
    figures: Path,
) -> str:
    """The whole page.

    `docs` holds the Markdown of each doc by its name. The rules and the questions are left out if
    it lacks them. `versions` is a sentence on the seed and the software.
    """
    # Each part has the name of its page in the report, so that links to that page find it.
    titles = {"findings": pages.title(docs["findings"]), "results": results_page.TITLE}
    bodies = {"findings": pages.markdown(docs["findings"]), "results": _tables(papers, verdicts)}
    for name in ("verdicts", "questions"):
        if name in docs:
            titles[name] = pages.title(docs[name])
            bodies[name] = pages.markdown(docs[name])
    titles["versions"] = "Versions and seed"
    bodies["versions"] = pages.markdown(f"# {titles['versions']}") + f"<p>{escape(versions)}</p>"

    contents = "".join(
        f'<li><a href="#{name}">{escape(title)}</a></li>' for name, title in titles.items()
    )
    opening = f'<h1>{TITLE}</h1>\n<ul id="contents">{contents}</ul>\n{overview.key()}'
    body = f"{opening}\n{standalone.joined(bodies, figures)}"
    return pages.document(TITLE, style.SHEET + style.REVIEW, f"<main>{body}</main>")


def _tables(papers: Sequence[Paper], verdicts: Sequence[Row]) -> str:
    """Every paper's tables, and then a list of the results that none of them shows."""
    parts = [pages.markdown(f"# {results_page.TITLE}")]
    if papers:
        parts.append(pages.markdown(f"{results_page.HOW_TO_READ} {wording.GLOSSARY}"))
    for paper in papers:
        parts += [pages.markdown(f"## {paper.title}"), results_page.tables_as_html(paper)]
    tables = [table for paper in papers for table in paper.tables]
    shown = {entry.claim for table in tables for row in table.rows for entry in row}
    others = [row for row in verdicts if row["id"] not in shown]
    if others and papers:
        parts.append(pages.markdown("## Other results"))
    if others:
        parts.append(overview.listing(others, links={}))
    return "\n".join(parts)
