"""Tables of simulation runs: one row each, with the inputs and one response."""

import re
from collections.abc import Sequence

import numpy as np

from .._checks import Array
from .numbers import count_numbers, decimal_marks, number
from .sources import Source, opened
from .table import Table
from .words import Row, check_words, key, spelling, title_and_unit

_NO_RESPONSE = re.compile(
    r"|(run|case)?(no|nr|#|number|index|id)|run(order)?|stdorder|seed|unnamed\d+|序号|编号|date|quelle"
    r"|(source|ref|reference|description|note|comment|remark)s?|bemerkung|来源|说明|备注"
)
# These label the runs if they stand first. Further right, "Test" or "Model" may be a response.
_LABEL = re.compile(
    r"((load)?case|test|trial|exp|experiment|sample|specimen|(design|sample)?point|design|sim|run|"
    r"simulation|job|row|model|doe|versuch|fall)?(no|nr|num|number|id|index|name|#)?|label|"
    r"工况|试验号|样本[号点]?"
)
_SUMMARY = re.compile(
    r"(?i)\W*((grand |sub)?totals?|sum|summe|gesamt|overall|mean|average|avg|mittel(wert)?|moyenne|"
    r"median|std?|sd|st(d|andard)?\W*dev(iation)?|variance|cov|min(imum)?|max(imum)?|range|count|"
    r"(lower |upper )?(limit|bound)|target|allowable|permissible|capacity|[Σ∑μ]|合计|总计|总和|平均值?)"
    r"(?! ?\d|[\w-])"
)


def read_runs(
    path: Source,
    inputs: Sequence[str],
    response: str | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    unit: str = "",
) -> tuple[dict[str, Array], Array]:
    """Read a table of runs into the two arguments of `fit_surface`.

    Every row is a run, so one that is labelled as a total or a mean refuses the table. So does a
    caption or a note that holds a factor, a percentage or a logarithm, as it is never applied.

    Parameters
    ----------
    path
        An xlsx workbook, a pandas DataFrame, or a text file: CSV, Markdown, a LaTeX tabular, or
        columns aligned by spaces.
    inputs
        The titles of the input columns. In the table a unit may follow, as in "t1 (mm)".
    response
        The title of the response. By default it is the one other column, not counting run
        numbers and remarks.
    encoding
        The text file's encoding. Give it only if the one that is worked out is wrong.
    decimal
        The decimal mark, "." or ",". Give it only if the file's numbers do not settle it.
    unit
        The unit that the inputs must be in. A table that states another is refused.

    Returns
    -------
    design : dict of ndarray
        For each input, its value in every run.
    response : ndarray
        The response in every run.

    Raises
    ------
    ValueError
        If the numbers cannot be told. It names the row or column, and the cause.

    Examples
    --------
    >>> import pandas as pd
    >>> import relialib as rl
    >>> table = pd.DataFrame({"run": [1, 2], "t (mm)": [0.8, 1.1], "force": [1184, 1231]})
    >>> design, force = rl.read_runs(table, ["t"])
    >>> design["t"].tolist(), force.tolist()
    ([0.8, 1.1], [1184.0, 1231.0])
    """
    names = [*inputs, response] if response else [*inputs]

    def is_run(row: Row) -> bool:
        return count_numbers([row[i] for i in columns if i < len(row)]) == len(columns)

    with opened(path, encoding, lambda row: all(_matches(n, row) for n in names), names) as table:
        columns = [i for name in names for i in _matches(name, table.header)]
        if not len(names) == len(columns) == len(set(columns)):
            raise ValueError(f"duplicate or ambiguous columns for {names}")
        table.take_text(is_run)
        table.check_rows()
        if not response:
            columns.append(_response(table, columns))
        _refuse_summaries(table, columns)
        cells = [cell for position in columns for cell in table.column(position)]
        marks = decimal_marks(cells, decimal, table.delimiter)
        design = {name: _values(table, i, marks, unit) for name, i in zip(inputs, columns)}
        y = _values(table, columns[-1], marks, "")
        _refuse_statistics(np.column_stack([*design.values(), y]))
    return design, y


def _matches(name: str, titles: Row) -> list[int]:
    """The columns titled exactly so; failing that, in any case and with any unit, as "T1 / mm"."""
    exact = [i for i, title in enumerate(titles) if title == name]
    return exact or [
        i for i, t in enumerate(titles) if key(name) in (key(t), key(title_and_unit(t)[0]))
    ]


def _response(table: Table, inputs: list[int]) -> int:
    """The one column of numbers that is left, apart from those that label the runs."""
    found = []
    for position, title in enumerate(table.header):
        cells = table.column(position)
        counts = cells == [str(run + 1) for run in range(len(cells))]
        is_label = position < min(inputs) and (counts or _LABEL.fullmatch(key(title)))
        is_other = position in inputs or is_label or _NO_RESPONSE.fullmatch(key(title))
        if not is_other and count_numbers(cells):
            found.append(title)
    if len(found) != 1:
        raise ValueError(f"expected one response column, but found {found}; name it with response=")
    check_words(title_and_unit(found[0])[0])
    return table.header.index(found[0])


def _refuse_summaries(table: Table, used: list[int]) -> None:
    """Refuse a row that is labelled as a total or the like."""
    for position, title in enumerate(table.header):
        if position not in used and (position == 0 or _LABEL.fullmatch(key(title))):
            for row in table:
                if _SUMMARY.match(row[position]):
                    raise ValueError(f"{row[position]!r} marks a summary; remove it, or number it")


def _refuse_statistics(rows: Array) -> None:
    """Refuse a first or last row that is, in every column, the sum or the std of the others."""
    for row, others in (rows[0], rows[1:]), (rows[-1], rows[:-1]):
        if len(others) > 2 and others.all():
            statistics = others.sum(axis=0), others.std(axis=0, ddof=1)
            if np.isclose(row, statistics, rtol=0.01, atol=0).all(axis=1).any():
                raise ValueError(f"the run {row} is the sum or the std of the others; remove it")


def _values(table: Table, position: int, marks: str, required: str) -> Array:
    """A column's numbers, which must all be in one unit, and in the `required` one if it is given."""
    title = table.header[position]
    of_title = title_and_unit(title)[1]
    values = []
    for row in table:
        value, of_cell = number(title, row[position], marks)
        values.append(value)
        for unit in filter(None, (of_title, of_cell)):
            required = required or unit
            if spelling(unit) != spelling(required):
                raise ValueError(f"{title!r} is in {unit}, but must be in {required}; convert it")
    return np.array(values)
