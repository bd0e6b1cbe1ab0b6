"""The papers' tables, gathered from the notebooks onto one page, as Markdown and as HTML."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from ..display import shown
from ..display.literal import in_markdown
from ..display.table_data import TableData
from ..verdicts import tally, wording
from ..verdicts.records import Row
from . import pages
from .pages import Heading, Page

TITLE = "The papers' tables"
HOW_TO_READ = (
    "Each cell holds the printed value, ours and the verdict. "
    "The number after a verdict points to its reason, below the table."
)


class Paper(NamedTuple):
    """The tables of one notebook, each with the section and the number of the cell that makes it.

    `for_review` is the Markdown of the cells that are tagged "review".
    """

    notebook: str
    title: str
    tables: list[tuple[TableData, Heading, int]]
    for_review: list[str]


def gather(notebooks: Mapping[str, Any], verdicts: Sequence[Row]) -> list[Paper]:
    """Those of the executed notebooks that show a paper's tables, in the order of the verdicts."""

    def order(name: str) -> list[bool]:
        """A notebook's name starts with its paper's key, and False sorts first."""
        return [not name.startswith(row["paper"]) for row in verdicts]

    papers = []
    for name in sorted(notebooks, key=order):
        page, tables = Page(Path(f"{name}.ipynb")), []
        for number, cell in enumerate(notebooks[name].cells, 1):
            if cell.cell_type == "markdown":
                page.markdown(cell.source)
            section = page.headings[-1] if page.headings else Heading(1, "", name)
            outputs = [shown.in_output(output) for output in cell.get("outputs", [])]
            tables += [(output.table, section, number) for output in outputs if output.table]
        if tables:
            tagged = [c for c in notebooks[name].cells if "review" in c.metadata.get("tags", [])]
            papers.append(Paper(name, page.title, tables, [cell.source for cell in tagged]))
    return papers


def as_markdown(papers: Sequence[Paper], verdicts: Sequence[Row]) -> str:
    """The text of docs/results.md."""
    key = (f"- {wording.MARKS[v][0]} **{v}**: {text}" for v, text in wording.MEANINGS.items())
    parts = [_opening(verdicts), "\n".join(key), wording.GLOSSARY, _contents(papers)]
    for paper in papers:
        parts.append(f"## {in_markdown(paper.title)}")
        for table, section, _ in paper.tables:
            source = _source(paper, section, section.text.replace(" ", "-"))
            parts += [f"### {in_markdown(table.caption)}", source, table.as_markdown("<br>")]
    parts.append("`relialib refresh` copies this page from the notebooks.")
    return "\n\n".join(parts) + "\n"


def as_html(page: Page, papers: Sequence[Paper], verdicts: Sequence[Row], key: str) -> str:
    """The same page for the report, in colour. `key` is the HTML that defines the verdicts."""
    opening = page.markdown(_opening(verdicts))
    return "\n".join([opening, key, *(paper_as_html(page, paper) for paper in papers)])


def paper_as_html(page: Page, paper: Paper) -> str:
    """A paper's title, and each table under its caption. A verdict links to where it is computed."""
    parts = [page.markdown(f"## {in_markdown(paper.title)}")]
    for table, section, number in paper.tables:
        parts.append(page.markdown(f"### {in_markdown(table.caption)}"))
        if link := page.address(Path(f"{paper.notebook}.ipynb"), f"cell-{number}"):
            parts.append(page.markdown(_source(paper, section, f"cell-{number}")))
        parts.append(table.as_html(captioned=False, folding=True, link=link, prefix=page.prefix))
    return "\n".join(parts)


def _source(paper: Paper, section: Heading, anchor: str) -> str:
    url = quote(f"../notebooks/{paper.notebook}.ipynb#{anchor}", safe="/#:,'")
    return f"From the notebook's section “[{in_markdown(section.text)}]({url})”."


def _opening(verdicts: Sequence[Row]) -> str:
    lines = [f"| {name} | {counts} |" for name, counts in tally.headline(verdicts).items()]
    tabulated = tally.groups(verdicts).get(tally.TABULATED, [])
    by_paper = tally.grouped_by(tabulated, lambda row: in_markdown(row["paper"]))
    lines[1:1] = [f"| … in the {k} paper | {tally.counts(of)} |" for k, of in by_paper.items()]
    table = "\n".join(["| What is printed | Verdicts |", "|---|---|", *lines])
    parts = [f"# {TITLE}", in_markdown(tally.answer(verdicts)), table]
    parts += [in_markdown(tally.also_wrong(verdicts)), HOW_TO_READ]
    return "\n\n".join(filter(None, parts))


def _contents(papers: Sequence[Paper]) -> str:
    """A link to each paper and to each of its tables. Two papers may use the same caption."""
    taken = {pages.slug(TITLE), "contents"}

    def link(text: str) -> str:
        anchor = pages.unused_anchor(pages.slug(" ".join(text.split())), taken)
        taken.add(anchor)
        return f"[{in_markdown(text)}](#{anchor})"

    lines = ["## Contents", ""]
    for paper in papers:
        lines.append(f"- {link(paper.title)}")
        lines += [f"  - {link(table.caption)}" for table, *_ in paper.tables]
    return "\n".join(lines)
