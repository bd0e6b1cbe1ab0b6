"""Tables of simulation runs: one row each, with the inputs and one response."""

from collections.abc import Sequence

import numpy as np

from .._checks import Array
from .labels import PER_UNIT, key
from .table import COUNTERS, REMARKS, Source, Table


def read_runs(
    path: Source,
    inputs: Sequence[str],
    response: str | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> tuple[dict[str, Array], Array]:
    """Read a table of runs, from a file or a DataFrame, into the two arguments of `fit_surface`.

    `inputs` names the input columns. The response is the one other column, not counting row
    numbers and remarks; if there are several, name it with `response`.
    """
    named = [*inputs, response] if response else [*inputs]
    table = Table(
        path,
        lambda cells: all(_matches(name, cells) for name in named),
        f"the columns {named}",
        encoding,
        decimal,
    )
    columns = []
    for name in named:
        first, *others = _matches(name, table.header)
        if others or first in columns:
            raise table.error(table.header_row, f"duplicate or ambiguous column {name!r}")
        columns.append(first)
    if not response:
        rest = [i for i, title in enumerate(table.header) if key(title) not in COUNTERS | REMARKS]
        if len(rest := [i for i in rest if i not in columns]) != 1:
            titles = [table.header[i] for i in rest]
            raise table.error(table.header_row, f"expected one response column, but found {titles}")
        columns += rest
    table.settle_decimal(columns)
    *x, y = np.array([[table.number(row, column) for column in columns] for row in table.rows]).T
    table.warn_of_unused(columns)
    return dict(zip(inputs, x)), y


def _matches(name: str, titles: list[str]) -> list[int]:
    """The columns titled exactly so; failing that, in any case and with any unit, as "T1 / mm"."""
    exact = [i for i, title in enumerate(titles) if title == name]
    return exact or [
        i for i, title in enumerate(titles) if key(PER_UNIT.sub("", title)) == key(name)
    ]
