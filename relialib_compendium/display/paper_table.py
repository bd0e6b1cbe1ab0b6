"""A paper's table in its own shape, with our value and the verdict in each cell."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..verdicts import wording
from ..verdicts.records import Row
from . import html as _html
from .literal import in_html, in_markdown
from .text_frame import TextFrame

BREAK = " · "  # between the parts of a cell, which a page shows as lines
TOP_LEFT = f"{_html.LEFT}; vertical-align: top"
# White on colour reads as well on a dark page as on a light one.
BADGE = "color: white; padding: 0 .35em; border-radius: 3px; white-space: nowrap"
COLOURS = dict(wording.MARKS.values())  # by a verdict's sign
Content = str | list[str]  # of a cell: its text, or its parts


class Cell(NamedTuple):
    """The place of a claim in a table.

    Attributes
    ----------
    claim
        The claim's name.
    form
        Picks from a claim of several numbers, as "[{0}, {1}]" does.
    printed, ours
        The two values as text, for a cell that only repeats a result and shares its verdict.
    label, reference_label
        What our value and the reference are called, such as "at most".
    """

    claim: str
    form: str = ""
    printed: str = ""
    ours: str = ""
    label: str = "ours"  # what our value is called
    reference_label: str = "reference"  # what the reference is called, such as "at most"


class PaperTable(TextFrame):
    """A DataFrame of text that displays whole, so that nbval compares every number.

    Attributes
    ----------
    attrs
        Its "caption" and "remark"; the "reasons" that the numbers after the verdicts refer to; the
        "ids" of the claims, by row and column; and, by a cell's text, the "parts" that are its
        lines.
    """

    def __repr__(self) -> str:
        """The table as Markdown."""
        header, *rows = (
            [_markdown_cell(self._parts(cell)) for cell in row]
            for row in [self.columns, *self.to_numpy()]
        )
        lines = [header, ["---"] * len(header), *rows]
        table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        caption, remark = in_markdown(self.attrs["caption"]), in_markdown(self.attrs["remark"])
        reasons = [f"{i}. {in_markdown(why)}" for i, why in enumerate(self.attrs["reasons"], 1)]
        return "\n\n".join(filter(None, [caption, table, remark, "\n".join(reasons)]))

    def _repr_html_(self) -> str:
        ids = self.attrs["ids"]
        rows = [
            [_html_cell(self._parts(cell), ids.get((i, j), "")) for j, cell in enumerate(row)]
            for i, row in enumerate(self.to_numpy())
        ]
        header = [in_html(str(name)) for name in self.columns]
        lines = [
            f'<div class="paper-table"><p><b>{in_html(self.attrs["caption"])}</b></p>',
            _html.table(rows, header=header, style=TOP_LEFT),
        ]
        if self.attrs["remark"]:
            lines.append(f"<p>{in_html(self.attrs['remark'])}</p>")
        if self.attrs["reasons"]:
            reasons = [f"<li>{in_html(why)}</li>" for why in self.attrs["reasons"]]
            lines += ['<ol style="font-size: 90%">', *reasons, "</ol>"]
        return "\n".join([*lines, "</div>"])

    def _parts(self, cell: Any) -> list[str]:
        return self.attrs["parts"].get(str(cell), [str(cell)])


def in_paper_shape(
    caption: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    verdicts: Mapping[str, Row],
    remark: str = "",
) -> PaperTable:
    """Rebuild a printed table, with our value and the verdict beside each result.

    Parameters
    ----------
    caption, header
        The table's title, and the heading of each column.
    rows
        The entries of each row: a `Cell` for a result, and otherwise text.
    verdicts
        The verdicts, by the names that the cells use.
    remark
        Text to show under the table.

    Returns
    -------
    PaperTable
        The table, with its numbered reasons.
    """
    reasons: list[str] = []
    places: dict[str, tuple[int, int]] = {}
    texts = [list(row) for row in rows]
    for i, line in enumerate(texts):
        for j, cell in enumerate(line):
            if not isinstance(cell, Cell):
                line[j] = str(cell).split(BREAK)
                continue
            if cell.claim not in verdicts:
                raise ValueError(f"{caption}: the claim {cell.claim!r} has no verdict yet")
            row = verdicts[cell.claim]
            line[j] = [*_values(row, cell), _verdict(row, reasons)]
            if not cell.printed:
                places.setdefault(row["id"], (i, j))
    return _table(texts, header, caption, remark, reasons, {at: id for id, at in places.items()})


def listed(caption: str, rows: Sequence[Row]) -> PaperTable:
    """List results, a row for each.

    Parameters
    ----------
    caption, rows
        The table's title, and the verdicts.

    Returns
    -------
    PaperTable
        The list. If all are claims in words, it has no column for our values.
    """
    in_words = all(map(wording.is_statement, rows))
    reasons: list[str] = []
    texts = []
    for row in rows:
        line: list[Content]
        if in_words:
            line = [wording.place(row), row["printed"]]
        elif wording.is_statement(row):
            line = [wording.label(row), row["printed"], "—"]
        else:
            printed, *ours = _values(row, Cell(row["id"]))
            line = [wording.label(row), printed, ours or "—"]
        texts.append([*line, _verdict(row, reasons)])
    header = ["Where", "The paper says"] if in_words else ["Where", "Printed", "We find"]
    ids = {(i, len(header)): row["id"] for i, row in enumerate(rows)}
    return _table(texts, [*header, "Verdict"], caption, "", reasons, ids)


def _table(
    contents: list[list[Content]],
    header: Sequence[str],
    caption: str,
    remark: str,
    reasons: list[str],
    ids: dict[tuple[int, int], str],
) -> PaperTable:
    texts = [[BREAK.join(c) if isinstance(c, list) else c for c in row] for row in contents]
    parts = {BREAK.join(c): c for row in contents for c in row if isinstance(c, list)}
    table = PaperTable(texts, columns=list(header))
    table.attrs = {"caption": caption, "remark": remark, "reasons": reasons, "ids": ids}
    table.attrs["parts"] = parts
    return table


def _values(row: Row, cell: Cell) -> list[str]:
    """The printed value, ours, and the reference where that is another number."""
    if cell.printed:
        return [cell.printed, f"ours {cell.ours}"]
    lines = [wording.value(row, "printed", cell.form)]
    ours, reference = wording.ours(row, cell.form), wording.value(row, "reference", cell.form)
    if ours:
        lines.append(f"{cell.label} {ours}")
    if reference not in ("", ours):
        lines.append(f"{cell.reference_label} {reference}")
    return lines


def _verdict(row: Row, reasons: list[str]) -> str:
    """Sign, verdict and the number of its reason, which is added to `reasons` if it is new."""
    if (why := wording.reason(row)) not in reasons:
        reasons.append(why)
    return f"{wording.MARKS[row['verdict']][0]} {wording.verdict(row)} [{reasons.index(why) + 1}]"


def _markdown_cell(parts: list[str]) -> str:
    """Join a cell's parts. A dot inside one, as in "kN · m", becomes an entity: it is no break."""
    return BREAK.join(in_markdown(part).replace(BREAK, " &middot; ") for part in parts)


def _html_cell(parts: list[str], id: str) -> _html.Cell:
    lines = [in_html(part) for part in parts]
    marked = re.fullmatch(r"((.) [\w ]+) \[(\d+)\]", lines[-1])
    if marked and marked[2] in COLOURS:
        style = f"background: {COLOURS[marked[2]]}; {BADGE}"
        lines[-1] = f'<b style="{style}">{marked[1]}</b><sup>{marked[3]}</sup>'
        if len(lines) > 1:
            lines[0] = f"<b>{lines[0]}</b>"
    return _html.Cell("<br>".join(lines), id=id)
