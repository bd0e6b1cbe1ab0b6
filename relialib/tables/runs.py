"""Tables of simulation runs: one row each, with the inputs and one response."""

import re
from collections.abc import Sequence

import numpy as np

from .._checks import Array
from .labels import key, name_and_unit, plain
from .notes import LOGARITHM, bears_on_runs, has_factor
from .numbers import readings
from .summaries import check_summaries
from .table import COUNTERS, NOT_APPLIED, REMARKS, Source, Table
from .units import PER_UNIT, same_unit, unit_of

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
    unit: str = "",
) -> tuple[dict[str, Array], Array]:
    """Read a table of runs into the two arguments of `fit_surface`.

    Every row is read as a run, so one that looks like a total or a mean is reported. Text round the
    table is never applied. A warning quotes it if it has a word that may bear on the numbers.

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
        columns.append(_response(table, rest, labels, columns))
    for column in columns:
        title = table.header[column]
        stated = name_and_unit(title)[1]
        for row in table.rows:
            stated = table.take_unit(row, column, stated) or stated
        stated = unit_of(stated or _suffix(title)) or ""
        if unit and stated and column in columns[: len(inputs)] and not same_unit(stated, unit):
            cause = f"{title!r} is in {stated}, but must be in {unit}, and nothing is converted"
            raise table.error(table.header_row, cause)
    table.settle_decimal(columns)
    values = np.array([[table.number(row, column) for column in columns] for row in table.rows])
    labels = [column for column in labels if column not in columns]
    check_summaries(table, values, labels)
    table.check_rest(columns, [column for column in labels if table.header[column]], bears_on_runs)
    table.warn(bears_on_runs)
    *x, y = values.T
    return dict(zip(inputs, x)), y


def _example(inputs: Sequence[str], response: str) -> str:
    header = ",".join(["run", *inputs, response])
    return f"{header}\n1,{'0.8,' * len(inputs)}1184\n2,{'1.1,' * len(inputs)}1231"


def _matches(name: str, titles: list[str]) -> list[int]:
    """The columns titled exactly so; failing that, in any case and with any unit, as "T1 / mm"."""
    exact = [i for i, title in enumerate(titles) if title == name]
    alike = [i for i, title in enumerate(titles) if {key(name), key(plain(name))} & _keys(title)]
    return exact or [i for i in alike if _marks(titles[i]) == _marks(name)] or alike


def _keys(title: str) -> set[str]:
    """A title's letters and digits, under each way to take a unit off it."""
    bare = PER_UNIT.sub("", title.replace("（", "(").replace("）", ")"))
    return {key(bare), key(plain(bare)), key(name_and_unit(title)[0])}


def _marks(title: str) -> list[str]:
    """The marks that may make a title another quantity, as in t² or c'."""
    symbol = re.sub(r"(?<=.)[(\[（/].*", "", name_and_unit(title)[0])
    return re.findall(r"[\^⁰¹²³⁴-⁹'′’″√|*]", re.sub(r"^'(.+)'$", r"\1", symbol))


def _check_title(table: Table, title: str, name: str) -> None:
    """Doubt an input's title if it adds anything but a plain unit to the name."""
    if title == name:
        return
    if _marks(title) != _marks(name):
        table.doubt(table.header_row, f"column {title!r} was taken for {name!r}")
    elif _says_more(title):
        table.doubt(table.header_row, f"the title {title!r} {NOT_APPLIED}")


def _suffix(title: str) -> str:
    """What follows the name in a title, as in "t1 (mm)", "t1 / mm" or "t1, mm"."""
    found = re.search(r"(?<=.)[/,(\[（].*", plain(title)[:200])
    return found[0].lstrip("/,") if found else ""


def _says_more(title: str) -> bool:
    return bool(_suffix(title)) and unit_of(_suffix(title)) is None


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
    return len(numbers) > 1 and min(numbers) in (0, 1) and all(np.diff(sorted(numbers)) == 1)


def _response(table: Table, others: list[int], labels: list[int], inputs: list[int]) -> int:
    """The one column that is left, with a doubt if it looks like something else."""
    candidates = [i for i in others if i not in labels and key(table.header[i]) not in REMARKS]
    if not candidates:
        # A title such as "Reference" or "Test" may also stand over the response.
        candidates = [i for i in others if _may_be_measured(table, i)]
    if len(candidates) != 1:
        titles = [table.header[column] for column in candidates]
        advice = "name it with response=" if titles else f"the columns are {table.header}"
        cause = f"expected one response column, but found {titles}; {advice}"
        raise table.error(table.header_row, cause)
    column = candidates[0]
    title, numbers = table.header[column], _numbers(table, column)
    advice = "if it is the response, name it with response="
    if column == 0 and _counts_up(numbers):
        raise table.error(table.header_row, f"column {title!r} only counts the runs; {advice}")
    is_whole = all(map(float.is_integer, numbers))
    rises_in_front = column == 0 and numbers == sorted(set(numbers))
    is_titled_otherwise = column in labels or key(title) in REMARKS
    if _counts_up(numbers) or (is_whole and (rises_in_front or is_titled_otherwise)):
        table.doubt(table.header_row, f"column {title!r} may only label the runs; {advice}")
    elif _says_more(title) or has_factor(title.replace("_", " ")) or LOGARITHM.search(title):
        table.doubt(table.header_row, f"the title {title!r} {NOT_APPLIED}; {advice}")
    elif _stem(title) and _stem(title) in [_stem(table.header[i]) for i in inputs]:
        table.doubt(table.header_row, f"column {title!r} is titled like an input; {advice}")
    return column


def _may_be_measured(table: Table, column: int) -> bool:
    numbers = _numbers(table, column)
    counts = key(table.header[column]) in COUNTERS or _counts_up(numbers)
    return len(numbers) == len(table.rows) and not counts


def _stem(title: str) -> str:
    """The letters of a numbered title, as "t" of "t3 (mm)"; "" if it is not numbered."""
    numbered = re.fullmatch(r"(\D+)\d+", key(name_and_unit(title)[0]))
    return numbered[1] if numbered else ""
