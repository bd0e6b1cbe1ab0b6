"""Verdicts as lines of plain text, for a terminal, and for nbval to compare row by row."""

from collections.abc import Sequence

from ..verdicts import wording
from ..verdicts.records import Row

HEADER = ("Where", "Case and method", "", "Printed", "Ours", "Reference", "Verdict")


class PlainText(str):
    """Text that a notebook displays as it would be printed, with no quotes and no HTML."""

    def __repr__(self) -> str:
        return str(self)


def verdict_table(rows: Sequence[Row]) -> PlainText:
    """A line for each result, and under one of the reader's own run, what was published."""
    header, *results = _aligned([HEADER, *map(_cells, rows)])
    lines = [header]
    for row, line in zip(rows, results):
        lines.append(line)
        if "published" in row:
            lines.append(f"  ^ {row['published']}")
    return PlainText("\n".join(lines))


def _cells(row: Row) -> list[str]:
    values = [wording.value(row, column) or "—" for column in ("printed", "computed", "reference")]
    name = [wording.place(row), wording.case(row), wording.quantity(row)]
    return [*name, *values, wording.verdict(row)]


def _aligned(lines: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*lines)]
    return ["  ".join(map(str.ljust, cells, widths)).rstrip() for cells in lines]
