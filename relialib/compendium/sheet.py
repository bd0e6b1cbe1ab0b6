"""A table shown whole, so that nbval compares every cell. A DataFrame hides some, and rounds."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

import numpy as np

from .._display import printable
from .literal import in_html
from .records import VERDICTS


class Sheet:
    """Rows of text. Format numbers before they come here, to the digits that hold on any machine."""

    def __init__(self, rows: Iterable[Mapping[str, Any]], anchors: Sequence[str] = ()) -> None:
        given = list(rows)
        self.columns = list(given[0])
        self.rows = [[str(row[column]) for column in self.columns] for row in given]
        self.anchors = [f' id="{escape(anchor)}"' for anchor in anchors] or [""] * len(given)

    @classmethod
    def of(cls, columns: Mapping[str, Iterable[Any]], digits: str = "z.4f") -> "Sheet":
        """A sheet from its columns. Floats, alone or as a point's coordinates, get `digits`."""
        rows = zip(*columns.values(), strict=True)
        return cls({name: _shown(x, digits) for name, x in zip(columns, row)} for row in rows)

    def __repr__(self) -> str:
        return printable("\n".join(" | ".join(row) for row in [self.columns, *self.rows]))

    def _repr_html_(self) -> str:
        left = 'style="text-align: left"'
        lines = ["<tr>" + "".join(f"<th {left}>{in_html(c)}</th>" for c in self.columns) + "</tr>"]
        for anchor, row in zip(self.anchors, self.rows):
            lines.append(f"<tr{anchor}>{''.join(map(cell, row))}</tr>")
        return "\n".join(["<table>", *lines, "</table>"])


def _shown(value: Any, digits: str) -> str:
    if np.ndim(value):
        return f"({', '.join(_shown(x, digits) for x in value)})"
    return format(value, digits) if isinstance(value, float) else str(value)


def cell(text: str) -> str:
    whole = "" if " " in text else "; white-space: nowrap"  # or 4e-21 breaks at its minus
    html = f'<b class="{text}">{text}</b>' if text in VERDICTS else in_html(text)
    return f'<td style="text-align: left{whole}">{html}</td>'
