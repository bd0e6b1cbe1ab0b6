"""The papers' tables, gathered from the notebooks onto one page, as Markdown and as HTML."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from ..display import shown
from ..display.literal import in_markdown
from ..display.table_data import TableData
from ..verdicts import tally, wording
from ..verdicts.records import Row
from . import pages

TITLE = "The papers' tables"
HOW_TO_READ = (
    "Each cell holds the printed value, ours and the verdict. "
    "The number after a verdict points to its reason, below the table."
)


class Paper(NamedTuple):
    """The tables of one notebook."""

    notebook: str
    title: str
    tables: list[TableData]


def gather(notebooks: Mapping[str, Any], verdicts: Sequence[Row]) -> list[Paper]:
    """Those of the executed notebooks that show a paper's tables, in the order of the verdicts."""
    papers = []
    for name in sorted(notebooks, key=lambda n: [not n.startswith(v["paper"]) for v in verdicts]):
        outputs = shown.in_notebook(notebooks[name], verdicts)
        tables = [output.table for output in outputs if output.table]
        if tables:
            papers.append(Paper(name, pages.title(notebooks[name].cells[0].source), tables))
    return papers


def as_markdown(papers: Sequence[Paper], verdicts: Sequence[Row]) -> str:
    """The text of docs/results.md."""
    key = (f"- {wording.MARKS[v][0]} **{v}**: {text}" for v, text in wording.MEANINGS.items())
    parts = [_opening(verdicts), "\n".join(key), wording.GLOSSARY, _contents(papers)]
    for paper in papers:
        parts.append(_heading(paper))
        parts += [f"{_caption(table)}\n\n{table.as_markdown('<br>')}" for table in paper.tables]
    parts.append("`make refresh` copies this page from the notebooks.")
    return "\n\n".join(parts) + "\n"


def as_html(papers: Sequence[Paper], verdicts: Sequence[Row], key: str) -> str:
    """The same page for the report, in colour. `key` is the HTML that defines the verdicts."""
    parts = [pages.markdown(_opening(verdicts)), key, pages.markdown(_contents(papers))]
    for paper in papers:
        parts += [pages.markdown(_heading(paper)), tables_as_html(paper)]
    return "\n".join(parts)


def tables_as_html(paper: Paper) -> str:
    """Each of a paper's tables under its caption."""
    return "\n".join(
        pages.markdown(_caption(table)) + table.as_html(captioned=False, folding=True)
        for table in paper.tables
    )


def headline(verdicts: Sequence[Row]) -> str:
    """The counts of the verdicts, as a Markdown table."""
    lines = [f"| {name} | {counts} |" for name, counts in tally.headline(verdicts).items()]
    return "\n".join(["| What is printed | Verdicts |", "|---|---|", *lines])


def _caption(table: TableData) -> str:
    return f"### {in_markdown(table.caption)}"


def _opening(verdicts: Sequence[Row]) -> str:
    return f"# {TITLE}\n\n{headline(verdicts)}\n\n{HOW_TO_READ}"


def _heading(paper: Paper) -> str:
    return f"## {paper.title}\n\nFrom [this notebook](../notebooks/{quote(paper.notebook)}.ipynb)."


def _contents(papers: Sequence[Paper]) -> str:
    """A link to each paper and to each of its tables. Two papers may use the same caption."""
    taken = {pages.slug(TITLE), "contents"}

    def link(markdown: str) -> str:
        return f"[{markdown}](#{pages.unused_anchor(pages.anchor(markdown), taken)})"

    lines = ["## Contents", ""]
    for paper in papers:
        lines.append(f"- {link(paper.title)}")
        lines += [f"  - {link(in_markdown(table.caption))}" for table in paper.tables]
    return "\n".join(lines)
