"""A table shown whole, so that nbval compares every cell. A DataFrame hides some, and rounds."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from relialib.display import printable

from .html import render


class Sheet:
    """A table of text that displays whole.

    Parameters
    ----------
    rows
        Each row's values by column. Format numbers first, to the digits that hold on any machine.
    """

    def __init__(self, rows: Iterable[Mapping[str, Any]]) -> None:
        given = list(rows)
        self.columns = list(given[0]) if given else []
        self.rows = [[str(row[column]) for column in self.columns] for row in given]

    @classmethod
    def of(cls, columns: Mapping[str, Iterable[Any]], digits: str = "z.4f") -> "Sheet":
        """Make a sheet from each column's values by its heading, with floats in the format `digits`."""
        rows = zip(*columns.values(), strict=True)
        return cls({name: _text(x, digits) for name, x in zip(columns, row)} for row in rows)

    def __repr__(self) -> str:
        return printable("\n".join(" | ".join(row) for row in [self.columns, *self.rows]))

    def _repr_html_(self) -> str:
        return render("sheet.html", sheet=self)


def _text(value: Any, digits: str) -> str:
    if np.ndim(value):
        return f"({', '.join(_text(x, digits) for x in value)})"
    return format(value, digits) if isinstance(value, float) else str(value)
