"""The papers' tables, gathered from the notebooks onto one page."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from ..display import shown
from ..display.html import render
from ..display.table_data import TableData
from ..verdicts.records import Row
from .pages import Page


class Paper(NamedTuple):
    """The tables of one notebook, each with the section and the number of the cell that makes it.

    `for_review` is the Markdown of the cells that are tagged "review".
    """

    notebook: Path
    title: str
    tables: list[tuple[TableData, str, int]]
    for_review: list[str]

    def url(self, section: str) -> str:
        """The way from docs/ to a section of the notebook, by Jupyter's anchor."""
        return quote(f"../notebooks/{self.notebook}#{section.replace(' ', '-')}", safe="/#:,'")


def gather(notebooks: Mapping[str, Any], verdicts: Sequence[Row]) -> list[Paper]:
    """Those of the executed notebooks that show a paper's tables, in the order of the verdicts."""

    def order(name: str) -> list[bool]:
        """A notebook's name starts with its paper's key, and False sorts first."""
        return [not name.startswith(row["paper"]) for row in verdicts]

    papers = []
    for name in sorted(notebooks, key=order):
        page = Page(Path(f"{name}.ipynb"))
        tables = []
        for_review = []
        for number, cell in enumerate(notebooks[name].cells, 1):
            if cell.cell_type == "markdown":
                page.markdown(cell.source)
            if "review" in cell.metadata.get("tags", []):
                for_review.append(cell.source)
            for output in cell.get("outputs", []):
                if table := shown.in_output(output).table:
                    tables.append(
                        (table, page.headings[-1].text if page.headings else name, number)
                    )
        if tables:
            papers.append(Paper(page.source, page.title, tables, for_review))
    return papers


def as_markdown(papers: Sequence[Paper], verdicts: Sequence[Row]) -> str:
    """The text of docs/results.md."""
    page = Page()
    page.markdown("# The papers' tables\n## Contents")  # whose anchors are taken
    return render("results.md.jinja", page=page, papers=papers, verdicts=verdicts)


def as_html(page: Page, papers: Sequence[Paper], verdicts: Sequence[Row]) -> str:
    """The same page for the report, in colour."""
    counts = render("counts.md.jinja", verdicts=verdicts)
    return render("results.html", page=page, papers=papers, counts=counts)
