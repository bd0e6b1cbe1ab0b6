"""A table shown whole, so that nbval compares every cell. A DataFrame hides some, and rounds."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from relialib._display import printable

from ..verdicts.records import VERDICTS
from . import html as _html
from .literal import in_html


class Sheet:
    """A table of text that displays whole.

    Parameters
    ----------
    rows
        Each row's values by column. Format numbers first, to the digits that hold on any machine.
    anchors
        An HTML id for each row, if links are to lead to them.
    """

    def __init__(self, rows: Iterable[Mapping[str, Any]], anchors: Sequence[str] = ()) -> None:
        given = list(rows)
        self.columns = list(given[0])
        self.rows = [[str(row[column]) for column in self.columns] for row in given]
        self.anchors = list(anchors)

    @classmethod
    def of(cls, columns: Mapping[str, Iterable[Any]], digits: str = "z.4f") -> "Sheet":
        """Make a sheet from its columns.

        Parameters
        ----------
        columns
            Each column's values, by its heading.
        digits
            The format of floats, alone or as the coordinates of a point.

        Returns
        -------
        Sheet
            The table.
        """
        rows = zip(*columns.values(), strict=True)
        return cls({name: _shown(x, digits) for name, x in zip(columns, row)} for row in rows)

    def __repr__(self) -> str:
        return printable("\n".join(" | ".join(row) for row in [self.columns, *self.rows]))

    def _repr_html_(self) -> str:
        rows = [map(_cell, row) for row in self.rows]
        return _html.table(rows, header=list(map(in_html, self.columns)), row_ids=self.anchors)


def _shown(value: Any, digits: str) -> str:
    if np.ndim(value):
        return f"({', '.join(_shown(x, digits) for x in value)})"
    return format(value, digits) if isinstance(value, float) else str(value)


def _cell(text: str) -> _html.Cell:
    html = f'<b class="{text}">{text}</b>' if text in VERDICTS else in_html(text)
    if " " in text:
        return _html.Cell(html)
    # Without this, a browser may break a number such as 4e-21 at its minus sign.
    return _html.Cell(html, style=f"{_html.LEFT}; white-space: nowrap")
