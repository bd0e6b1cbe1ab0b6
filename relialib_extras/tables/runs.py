"""Tables of simulation runs: one row each, with the inputs and one response."""

import re
from collections.abc import Sequence

import numpy as np

from relialib._checks import Array

from .labels import has_factor, key, name_and_unit, plain
from .notes import LOGARITHM
from .numbers import readings
from .quantities import take_unit
from .summaries import check_labels, check_statistics
from .table import COUNTERS, REMARKS, Source, Table
from .units import FACTOR_ADVICE, PER_UNIT, unit_of
from .unread import report_columns, report_notes

# These may also be the title of a response, so the column's cells decide.
_RUN_LABEL = re.compile(
    r"(run|(load)?case|test|trial|exp|experiment|sample|specimen|(design|sample)?point|design|sim|"
    r"simulation|job|row|model|doe|versuch|fall)(no|nr|num|number|id|index|name)?|name|label|"
    r"编号|工况|试验号|样本号?|样本点"
)


def read_runs(
    path: Source,
    inputs: Sequence[str],
    response: str | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> tuple[dict[str, Array], Array]:
    """Read a table of runs into the two arguments of `fit_surface`.

    Every row must be a run: a row of totals or means is refused. A column or note that is not
    understood is named in a warning.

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

    Returns
    -------
    design : dict of ndarray
        For each input, its value in every run.
    response : ndarray
        The response in every run.

    Raises
    ------
    ValueError
        If the table cannot be read with certainty. It names the row or column, and the cause.

    Examples
    --------
    >>> import pandas as pd
    >>> import relialib as rl
    >>> table = pd.DataFrame({"run": [1, 2], "t (mm)": [0.8, 1.1], "force": [1184, 1231]})
    >>> design, force = rl.read_runs(table, ["t"])
    >>> design["t"].tolist(), force.tolist()
    ([0.8, 1.1], [1184.0, 1231.0])
    """
    named = [*inputs, response] if response else [*inputs]
    table = Table(
        path,
        lambda cells: all(_matches(name, cells) for name in named),
        f"the columns {named}",
        encoding,
        decimal,
        is_title=lambda text: any(_matches(name, [text]) for name in named),
        example=_example(inputs, response or "response"),
    )
    columns: list[int] = []
    for name in named:
        first, *others = _matches(name, table.header)
        if others or first in columns:
            raise table.error(table.header_row, f"duplicate or ambiguous column {name!r}")
        _check_title(table, table.header[first], name)
        columns.append(first)
    rest = [column for column in range(len(table.header)) if column not in columns]
    labels = [column for column in rest if _labels_runs(table, column, columns)]
    if not response:
        columns.append(_response(table, [i for i in rest if i not in labels], columns))
    check_labels(table, labels, [column for column in rest if column not in columns + labels])
    for column in columns:
        _take_units(table, column)
    table.settle_decimal(columns)
    values = np.array([[table.number(row, column) for column in columns] for row in table.rows])
    check_statistics(table, values, is_labelled=bool(labels))
    titled_labels = [column for column in labels if table.header[column]]
    report_columns(table, columns + titled_labels)
    report_notes(table)
    table.warn()
    *x, y = values.T
    return dict(zip(inputs, x)), y


def _example(inputs: Sequence[str], response: str) -> str:
    rows = [
        ["run", *inputs, response],
        ["1", *["0.8" for _ in inputs], "1184"],
        ["2", *["1.1" for _ in inputs], "1231"],
    ]
    return "\n".join(",".join(row) for row in rows)


def _matches(name: str, titles: list[str]) -> list[int]:
    """The columns titled exactly so; failing that, in any case and with any unit, as "T1 / mm"."""
    exact = [i for i, title in enumerate(titles) if title == name]
    return exact or [
        i
        for i, title in enumerate(titles)
        if _symbol(name) in (_symbol(PER_UNIT.sub("", title)), _symbol(name_and_unit(title)[0]))
    ]


def _symbol(text: str) -> tuple[str, str]:
    """A title's letters and digits, and the marks that make it another quantity, as in t² or t1'."""
    text = re.sub(r"(?<=.)[(\[（].*[)\]）]|^'(.+)'$", r"\1", plain(text[:200]))
    marks = re.findall(r"[\^⁰¹²³⁴-⁹'′’″√|]", text)
    return key(text), "".join(marks)


def _take_units(table: Table, column: int) -> None:
    """Take the unit off each number in a column. Refuse the column if the units differ."""
    unit = name_and_unit(table.header[column])[1]
    for row in table.rows:
        unit = take_unit(table, row, column, unit) or unit


def _check_title(table: Table, title: str, name: str = "") -> None:
    """Report whatever follows the name in a title, unless it is a unit or the caller gave it."""
    if title == name:
        return
    # Where the caller gave no name, part of the title may be a factor, as in "a_x100".
    if has_factor(title if name else title.replace("_", " ")):
        raise table.error(table.header_row, f"column {title!r}: {FACTOR_ADVICE}")
    suffix = re.search(r"(?<=.)[/(\[（*†‡].*", plain(title)[:200])
    if not suffix or suffix[0] in name or suffix[0] in ("(x)", "(X)"):
        return
    if unit_of(suffix[0].removeprefix("/")) is not None:
        return
    cause = f"column {title!r}: {suffix[0]!r} is not understood"
    if LOGARITHM.search(suffix[0]):
        raise table.error(table.header_row, f"{cause}; give the values, not their logarithms")
    table.doubt(table.header_row, f"{cause}, and was taken for a label")


def _labels_runs(table: Table, column: int, named: list[int]) -> bool:
    """Whether a column's title and cells say that it numbers or names the runs."""
    title = key(table.header[column])
    if title in COUNTERS or title == "seed":
        return True
    if not _RUN_LABEL.fullmatch(title):
        return False
    numbers = _numbers(table, column)
    stands_first = all(column < other for other in named)
    whole = all(number.is_integer() for number in numbers)
    return not numbers or _counts_up(numbers) or (stands_first and whole)


def _numbers(table: Table, column: int) -> list[float]:
    """The values of those cells of a column that are numbers."""
    found = (readings(str(row[column])) for row in table.rows.values())
    return [min(values.values()) for values in found if values]


def _counts_up(numbers: list[float]) -> bool:
    """Whether the numbers are 1, 2, 3 or 0, 1, 2 and so on, in any order."""
    return len(numbers) > 1 and min(numbers) in (0, 1) and _is_consecutive(sorted(numbers))


def _is_consecutive(numbers: list[float]) -> bool:
    return bool(np.all(np.diff(numbers) == 1))


def _response(table: Table, others: list[int], inputs: list[int]) -> int:
    """The one column that is left, unless it looks like something else."""
    candidates = [column for column in others if key(table.header[column]) not in REMARKS]
    if not candidates:
        # A title such as "Reference" may also stand over the response.
        candidates = [column for column in others if _holds_measurements(table, column)]
    if len(candidates) != 1:
        titles = [table.header[column] for column in candidates]
        advice = "name it with response=" if titles else f"the columns are {table.header}"
        cause = f"expected one response column, but found {titles}; {advice}"
        raise table.error(table.header_row, cause)
    column = candidates[0]
    title, numbers = table.header[column], _numbers(table, column)
    _check_title(table, title)
    advice = "if it is the response, name it with response="
    consecutive = len(numbers) > 2 and _is_consecutive(numbers)
    if column == 0 and (_counts_up(numbers) or consecutive):
        raise table.error(table.header_row, f"column {title!r} only counts the runs; {advice}")
    whole_and_rising = all(map(float.is_integer, numbers)) and numbers == sorted(set(numbers))
    if _counts_up(numbers) or (column == 0 and whole_and_rising):
        table.doubt(table.header_row, f"column {title!r} may only count the runs; {advice}")
    elif LOGARITHM.search(title):
        table.doubt(table.header_row, f"column {title!r} may hold logarithms; {advice}")
    elif _stem(title) and _stem(title) in [_stem(table.header[i]) for i in inputs]:
        table.doubt(table.header_row, f"column {title!r} is titled like an input; {advice}")
    return column


def _holds_measurements(table: Table, column: int) -> bool:
    numbers = _numbers(table, column)
    return len(numbers) == len(table.rows) and not all(map(float.is_integer, numbers))


def _stem(title: str) -> str:
    """The letters of a numbered title, as "t" of "t3 (mm)"; "" if it is not numbered."""
    numbered = re.fullmatch(r"(\D+)\d+", key(name_and_unit(title)[0]))
    return numbered[1] if numbered else ""
