"""Tables of variables: one row each, with a distribution and its parameters."""

import re
import warnings
from typing import Any

from .cells import Percentage, Uncalculated
from .families import FAMILIES, built, family_of
from .labels import POWER_OF_TEN, key, name_and_unit, plain
from .numbers import readings
from .table import UNCALCULATED, Source, Table

_COLUMNS = {
    "name": "variable, variables, variable name, random variable, basic variable, parameter, "
    "parameters, symbol, 名称, 变量, 参数",
    "distribution": "distribution type, dist, type, family, verteilung, 分布, 分布类型",
    "mean": "mean value, average, expected value, value, mu, μ, mean μ, mittelwert, 均值, 平均值",
    "std": "standard deviation, std dev, std deviation, stdev, sd, sigma, σ, "
    "standard deviation σ, standardabweichung, 标准差",
    "variance": "σ², sigma^2, varianz, 方差",
    "cov": "coefficient of variation, coeff of variation, cv, variationskoeffizient, 变异系数",
    "lower": "lower limit, lower bound, min, minimum, 下限",
    "upper": "upper limit, upper bound, max, maximum, 上限",
    "unit": "units, einheit, 单位",
}
COLUMN = {key(w): name for name, words in _COLUMNS.items() for w in [name, *words.split(",")]}
NUMBERS = ("mean", "std", "variance", "cov", "lower", "upper")
BLANK = ("", "-", "–", "—", "n/a", "na")


def read_variables(
    path: Source, *, encoding: str | None = None, decimal: str | None = None
) -> dict[str, Any]:
    """Read a table of variables, from a CSV, Markdown or xlsx file or a DataFrame, for `Problem`.

    The columns are name and distribution; mean with std, variance or cov, or else lower and upper;
    and, if you like, unit. Give `encoding` or `decimal` only where the file cannot settle them.
    """
    wanted = "the columns 'name' and 'distribution'"
    table = Table(path, _is_header, wanted, encoding, decimal, _is_entry, either_way=True)
    parts = [(part, _columns(part)) for part in table.sections()]
    table.settle_decimal({columns[k] for _, columns in parts for k in NUMBERS if k in columns})
    variables: dict[str, Any] = {}
    rows: dict[str, int] = {}
    labels = {
        name_and_unit(str(row[columns["name"]]))[0]
        for part, columns in parts
        for row in part.rows.values()
    }
    for part, columns in parts:
        part.decimal = table.decimal
        for row in part.rows:
            name, unit = _name_and_unit(part, row, columns, labels)
            if name in rows:
                raise table.error(row, f"duplicate name {name!r}, also in row {rows[name]}")
            variables[name], rows[name] = _variable(part, row, columns, name, unit), row
        part.warn_of_unused(columns.values())
    return variables


def _column(title: str) -> str | None:
    """What a title means, whatever unit or symbol follows it, as in "Mean μ_x / mm"."""
    word = key(name_and_unit(title)[0])
    bare = re.sub(r"(μ|mu|σ|sigma|δ|delta)[xi]?2?$", "", word)
    return COLUMN.get(word) or COLUMN.get(bare) or COLUMN.get(word.removesuffix("x"))


def _is_header(cells: list[str]) -> bool:
    """The names may go without a title, as they do in a DataFrame's index."""
    meanings = set(map(_column, cells))
    return "distribution" in meanings and (
        "name" in meanings or (not cells[0] and "mean" in meanings)
    )


def _is_entry(cells: list[str]) -> bool:
    return any(map(family_of, cells[1:]))


def _columns(table: Table) -> dict[str, int]:
    meanings = [_column(title) for title in table.header]
    if meanings.count("lower") == 2 and "upper" not in meanings:
        # A misprint. The second must then be the greater in every row, or the row is refused.
        meanings[len(meanings) - 1 - meanings[::-1].index("lower")] = "upper"
    columns: dict[str, int] = {}
    for index, (title, column) in enumerate(zip(table.header, meanings)):
        if column in columns:
            twin = table.header[columns[column]]
            raise table.error(table.header_row, f"{twin!r} and {title!r} both mean {column!r}")
        if column:
            columns[column] = index
    untitled = [
        i
        for i, title in enumerate(table.header)
        if not title and any(r[i] for r in table.rows.values())
    ]
    columns.setdefault("name", untitled[0] if untitled else 0)
    _check_titles(table, {name: table.header[columns[name]] for name in NUMBERS if name in columns})
    return columns


def _check_titles(table: Table, titles: dict[str, str]) -> None:
    """What follows a title is taken for a unit, unless it would change the meaning."""

    def refusal(column: str, cause: str) -> ValueError:
        return table.error(table.header_row, f"column {titles[column]!r}: {cause}")

    for column, title in titles.items():
        if re.search(r"[(\[（ ](ln|log|lg)", title, re.IGNORECASE):
            raise refusal(column, "give the moments of the variable itself, not of its logarithm")
        if POWER_OF_TEN.search(title):
            raise refusal(column, "put the power of ten into the numbers, as nothing is converted")
    if "%" in titles.get("std", "") and "%" not in titles.get("mean", ""):
        raise refusal(
            "std",
            "if that is a share of the mean, call it 'cov (%)'; if a unit, give the mean it too",
        )
    for first, second in (("mean", "std"), ("lower", "upper")):
        units = {name_and_unit(titles.get(column, ""))[1] for column in (first, second)} - {""}
        if len(units) > 1:
            raise refusal(
                second, f"its unit is not that of {titles[first]!r}, and nothing is converted"
            )


def _name_and_unit(
    table: Table, row: int, columns: dict[str, int], names: set[str]
) -> tuple[str, str]:
    if not (label := table.text(row, columns["name"])):
        raise table.error(row, "the name is missing")
    name, unit = name_and_unit(label)
    given = str(table.rows[row][columns["unit"]]) if "unit" in columns else ""
    if readings(given) and given not in ("1", "1.0"):
        raise table.error(row, f"the unit of {name!r} is the number {given}; an unquoted comma?")
    if unit and given and given != unit:  # it has a unit of its own, so this is a ratio
        return plain(label), given
    if unit in names and "/" in label:
        cause = f"{name} in {unit}, or a ratio to the variable {unit}? Give the unit a column"
        raise table.error(row, f"{label!r} is ambiguous: {cause}")
    if re.search(r"[/(\[]", label) and POWER_OF_TEN.search(plain(label)):
        raise table.error(
            row, f"{label!r}: put the power of ten into the numbers, as nothing is converted"
        )
    title = table.header[columns.get("mean", columns.get("lower", 0))]
    return name, given or unit or name_and_unit(title)[1]


def _variable(table: Table, row: int, columns: dict[str, int], name: str, unit: str) -> Any:
    cells = {column: table.rows[row][index] for column, index in columns.items()}
    if not (family := family_of(text := str(cells["distribution"]))):
        cause = f"unknown distribution {text!r}" if key(text) else "missing distribution"
        raise table.error(row, f"{cause} for {name!r}; use one of {', '.join(FAMILIES)}")
    shares = {
        k for k, cell in cells.items() if isinstance(cell, Percentage) or str(cell).endswith("%")
    }
    if "std" in shares and "mean" not in shares:
        cause = (
            "if that is a share of the mean, put it in a column 'cov'; if not, write it as a number"
        )
        raise table.error(row, f"the std of {name!r} is shown in percent: {cause}")
    given = {
        column: table.number(row, columns[column], percent=column == "cov")
        for column in NUMBERS
        if str(cells.get(column, "")).casefold() not in BLANK
    }
    if given.get("cov", 0) > 2:
        warnings.warn(
            str(table.error(row, f"a cov of {given['cov']:g} is {given['cov']:.0%}")), stacklevel=3
        )
    try:
        return built(family, given, name, unit)
    except ValueError as error:
        hint = "".join(
            f"; its {k} is {UNCALCULATED}" for k, c in cells.items() if isinstance(c, Uncalculated)
        )
        raise table.error(row, f"{error}{hint}") from None
