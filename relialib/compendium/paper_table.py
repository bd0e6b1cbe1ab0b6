"""A paper's table in its own shape, with our value and the verdict in each cell."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import pandas as pd

from . import wording
from .records import Row

BREAK = " · "  # between the parts of a cell, which a page shows as lines
LEFT = "text-align: left; vertical-align: top"
# White on colour reads as well on a dark page as on a light one.
BADGE = "color: white; padding: 0 .35em; border-radius: 3px; white-space: nowrap"
COLOURS = dict(wording.MARKS.values())  # by a verdict's sign


class Cell(NamedTuple):
    """The place of a claim in a table.

    `form` picks from a claim of several numbers, as "[{0}, {1}]" does. `printed` and `ours` are
    for a cell that only repeats a result, and shares the verdict of the claim.
    """

    claim: str
    form: str = ""
    printed: str = ""
    ours: str = ""
    label: str = "ours"  # what our value is called
    reference_label: str = "reference"  # what the reference is called, such as "at most"


class PaperTable(pd.DataFrame):
    """A DataFrame of text that displays whole, so that nbval compares every number.

    `attrs` holds its "caption", and the "reasons" that the numbers after the verdicts refer to.
    """

    def __repr__(self) -> str:
        """The table as Markdown."""
        lines = [list(self.columns), ["---"] * self.shape[1], *self.to_numpy().tolist()]
        table = "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
        reasons = "\n".join(f"{i}. {why}" for i, why in enumerate(self.attrs["reasons"], 1))
        return "\n\n".join(
            filter(None, [self.attrs["caption"], table, self.attrs["remark"], reasons])
        )

    def _repr_html_(self) -> str:
        head = "".join(f'<th style="{LEFT}">{escape(str(name))}</th>' for name in self.columns)
        lines = [f"<tr>{head}</tr>"]
        for i, row in enumerate(self.to_numpy()):
            ids = (self.attrs["ids"].get((i, j)) for j in range(len(row)))
            lines.append(f"<tr>{''.join(map(_html_cell, map(str, row), ids))}</tr>")
        reasons = [f"<li>{escape(why)}</li>" for why in self.attrs["reasons"]]
        return "\n".join(
            [
                f'<div class="paper-table"><p><b>{escape(self.attrs["caption"])}</b></p>',
                *["<table>", *lines, "</table>"],
                *[f"<p>{escape(self.attrs['remark'])}</p>"] * bool(self.attrs["remark"]),
                *['<ol style="font-size: 90%">', *reasons, "</ol>"] * bool(reasons),
                "</div>",
            ]
        )


def in_paper_shape(
    caption: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    verdicts: Mapping[str, Row],
    remark: str = "",
) -> PaperTable:
    reasons: list[str] = []
    places: dict[str, tuple[int, int]] = {}
    texts = [list(row) for row in rows]
    for i, line in enumerate(texts):
        for j, cell in enumerate(line):
            if not isinstance(cell, Cell):
                line[j] = str(cell)
                continue
            if cell.claim not in verdicts:
                raise ValueError(f"{caption}: the claim {cell.claim!r} has no verdict yet")
            row = verdicts[cell.claim]
            line[j] = BREAK.join([*_values(row, cell), _verdict(row, reasons)])
            if not cell.printed:
                places.setdefault(row["id"], (i, j))
    return _table(texts, header, caption, remark, reasons, {at: id for id, at in places.items()})


def listed(caption: str, rows: Sequence[Row]) -> PaperTable:
    """A row for each result. A list of claims in words alone needs no column for our values."""
    in_words = all(map(wording.is_statement, rows))
    reasons: list[str] = []
    texts = []
    for row in rows:
        if in_words:
            line = [wording.place(row), row["printed"]]
        elif wording.is_statement(row):
            line = [wording.label(row), row["printed"], "—"]
        else:
            printed, *ours = _values(row, Cell(row["id"]))
            line = [wording.label(row), printed, BREAK.join(ours) or "—"]
        texts.append([*line, _verdict(row, reasons)])
    header = ["Where", "The paper says"] if in_words else ["Where", "Printed", "We find"]
    ids = {(i, len(header)): row["id"] for i, row in enumerate(rows)}
    return _table(texts, [*header, "Verdict"], caption, "", reasons, ids)


def _table(
    texts: list[list[str]],
    header: Sequence[str],
    caption: str,
    remark: str,
    reasons: list[str],
    ids: dict[tuple[int, int], str],
) -> PaperTable:
    table = PaperTable(texts, columns=list(header))
    table.attrs = {"caption": caption, "remark": remark, "reasons": reasons, "ids": ids}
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


def _html_cell(text: str, id: str | None) -> str:
    lines = [escape(line) for line in text.split(BREAK)]
    marked = re.fullmatch(r"((.) [\w ]+) \[(\d+)\]", lines[-1])
    if marked and marked[2] in COLOURS:
        style = f"background: {COLOURS[marked[2]]}; {BADGE}"
        lines[-1] = f'<b style="{style}">{marked[1]}</b><sup>{marked[3]}</sup>'
        if len(lines) > 1:
            lines[0] = f"<b>{lines[0]}</b>"
    anchor = f' id="{escape(id)}"' if id else ""
    return f'<td{anchor} style="{LEFT}">{"<br>".join(lines)}</td>'
