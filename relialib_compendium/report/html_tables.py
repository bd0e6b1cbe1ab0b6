"""Marking up a table so that it fits a phone, and keeps its header on every printed page."""

import re
from collections.abc import Mapping
from html import escape, unescape

PAPER_TABLE = 'class="paper-table"'
LONG_TEXT = 45  # characters in a line, from which a cell takes a phone's whole width


def is_paper_table(output: Mapping[str, str]) -> bool:
    """Whether the data of a notebook's output is a `PaperTable`."""
    return PAPER_TABLE in output.get("text/html", "")


def labelled(html: str) -> str:
    """Give each table a `thead`, and each cell of a wide table the heading of its column.

    On a phone the style sheet folds each row of a wide table, and shows the headings in the cells.
    """
    # A phone has room for three columns of text, but for only two if they hold verdicts.
    most_columns = 2 if PAPER_TABLE in html else 3
    return re.sub(r"(?s)<table([^>]*)>(.*?)</table>", lambda t: _table(t, most_columns), html)


def _table(table: re.Match[str], most_columns: int) -> str:
    attributes, rows = table.groups()
    headings = [text(cell) for cell in re.findall(r"(?s)<th\b[^>]*>(.*?)</th>", rows)]
    if headings and "<thead" not in rows:
        rows = re.sub(r"(?s)<tr\b.*?</tr>", r"<thead>\g<0></thead>", rows, count=1)
    if len(headings) > most_columns:
        attributes += " data-wide"
        rows = re.sub(r"(?s)<tr\b.*?</tr>", lambda row: _row(row[0], headings), rows)
    return f"<table{attributes}>{rows}</table>"


def _row(row: str, headings: list[str]) -> str:
    remaining = iter(headings)

    def label(cell: re.Match[str]) -> str:
        attributes, content = cell.groups()
        attributes += f' data-label="{escape(next(remaining, ""))}"'
        if any(len(text(line)) >= LONG_TEXT for line in content.split("<br>")):
            attributes += " data-long"
        return f"<td{attributes}>{content}</td>"

    return re.sub(r"(?s)<td([^>]*)>(.*?)</td>", label, row)


def text(html: str) -> str:
    """What a reader sees of some HTML."""
    return unescape(re.sub(r"<[^>]*>", "", html))
