"""The one renderer of HTML tables: for results, notebooks and the report."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

LEFT = "text-align: left"


class Cell(NamedTuple):
    """A cell that needs more than its content.

    Attributes
    ----------
    html
        The content, already escaped.
    heading
        Whether it heads its row or column.
    style
        Its CSS, in place of the table's.
    id
        An anchor that a link can lead to.
    """

    html: str
    heading: bool = False
    style: str = ""
    id: str = ""


def table(
    rows: Iterable[Iterable[Cell | str]],
    *,
    header: Sequence[str] = (),
    caption: str = "",
    style: str = LEFT,
    css_class: str = "",
    row_ids: Sequence[str] = (),
    newline: str = "\n",
) -> str:
    """Render a table. All content is taken as HTML, so the caller must escape any text.

    Parameters
    ----------
    rows
        The cells of each row. A string is a cell's content.
    header
        The heading of each column, if the table has any.
    caption
        The table's title, if it has one.
    style
        The CSS of the caption and of every cell. It is inline, as a notebook has no style sheet.
    css_class
        The class of the table.
    row_ids
        An anchor for each row, if links are to lead to them.
    newline
        What stands between two rows in the source.

    Returns
    -------
    str
        The `table` element.
    """
    lines = [_opening("table", {"class": css_class})]
    if caption:
        lines.append(f"{_opening('caption', {'style': style})}{caption}</caption>")
    if header:
        lines.append(_row([Cell(html, heading=True) for html in header], style, ""))
    for index, cells in enumerate(rows):
        lines.append(_row(cells, style, row_ids[index] if row_ids else ""))
    return newline.join([*lines, "</table>"])


def _row(cells: Iterable[Cell | str], style: str, id: str) -> str:
    content = "".join(_cell(Cell(cell) if isinstance(cell, str) else cell, style) for cell in cells)
    return f"{_opening('tr', {'id': id})}{content}</tr>"


def _cell(cell: Cell, style: str) -> str:
    tag = "th" if cell.heading else "td"
    return f"{_opening(tag, {'id': cell.id, 'style': cell.style or style})}{cell.html}</{tag}>"


def _opening(tag: str, attributes: dict[str, str]) -> str:
    """An opening tag, without the attributes that are empty."""
    given = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items() if value)
    return f"<{tag}{given}>"
