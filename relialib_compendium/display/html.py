"""Writing HTML tables. All content is taken as HTML, so the caller must escape any text."""

import re
from collections.abc import Iterable, Sequence
from html import escape, unescape
from typing import NamedTuple

LEFT = "text-align: left"
LONG_TEXT = 45  # characters in a line, from which a cell takes a phone's whole width


class Cell(NamedTuple):
    """A cell's content, its CSS, and any anchor that a link can lead to."""

    html: str
    style: str = ""
    id: str = ""


Cells = Sequence[Cell]


def table(header: Cells, rows: Iterable[Cells]) -> str:
    """A table for a notebook, which has no style sheet."""
    lines = [f"<tr>{''.join(_element('td', cell) for cell in row)}</tr>" for row in rows]
    return "\n".join(["<table>", _heading_row(header), *lines, "</table>"])


def folding_table(header: Cells, rows: Iterable[Cells], most_columns: int = 3) -> str:
    """A table for the report, which keeps its header on every printed page.

    On a phone, the style sheet folds the rows of one with more than `most_columns`, and shows the
    headings in the cells.
    """
    is_wide = len(header) > most_columns
    lines = [
        "<table data-wide>" if is_wide else "<table>",
        f"<thead>{_heading_row(header)}</thead>",
    ]
    for row in rows:
        cells = [
            _element("td", cell, _label(cell, heading) if is_wide else "")
            for cell, heading in zip(row, header, strict=True)
        ]
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return "\n".join([*lines, "</table>"])


def visible_text(html: str) -> str:
    """What a reader sees of some HTML."""
    return unescape(re.sub(r"<[^>]*>", "", html))


def _heading_row(header: Cells) -> str:
    return f"<tr>{''.join(_element('th', cell) for cell in header)}</tr>"


def _label(cell: Cell, heading: Cell) -> str:
    label = f' data-label="{escape(visible_text(heading.html))}"'
    is_long = any(len(visible_text(line)) >= LONG_TEXT for line in cell.html.split("<br>"))
    return f"{label} data-long" if is_long else label


def _element(tag: str, cell: Cell, more_attributes: str = "") -> str:
    attributes = {"id": cell.id, "style": cell.style}
    given = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items() if value)
    return f"<{tag}{given}{more_attributes}>{cell.html}</{tag}>"
