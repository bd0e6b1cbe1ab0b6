"""Tables of variables: one row each, with a distribution and its parameters."""

import re
import warnings
from typing import Any

from ..model.variables import Gumbel, Interval, LogNormal, Normal, Uniform, Weibull
from .numbers import readings
from .table import FilePath, Table, key

_COLUMNS = {
    "name": "variable, variable name, random variable, parameter, symbol, 名称, 变量, 参数",
    "distribution": "distribution type, dist, type, family, verteilung, 分布, 分布类型",
    "mean": "mean value, average, expected value, value, mu, μ, mean μ, mittelwert, 均值, 平均值",
    "std": "standard deviation, std dev, std deviation, stdev, sd, sigma, σ, "
    "standard deviation σ, standardabweichung, 标准差",
    "cov": "coefficient of variation, coeff of variation, cv, variationskoeffizient, 变异系数",
    "lower": "lower limit, lower bound, min, minimum, 下限",
    "upper": "upper limit, upper bound, max, maximum, 上限",
    "unit": "units, einheit, 单位",
}
_FAMILIES = {
    "normal": (Normal, "gaussian, gauss, norm, 正态, 正态分布"),
    "lognormal": (LogNormal, "lognorm, 对数正态, 对数正态分布"),
    "gumbel": (Gumbel, "gumbel max, gumbel_r, extreme value type I, 极值I型"),
    "weibull": (Weibull, "weibull min, 威布尔, 威布尔分布"),
    "uniform": (Uniform, "rectangular, 均匀, 均匀分布"),
    "interval": (Interval, "区间"),
    "constant": (float, "const, deterministic, fixed, 常数, 常量"),
}
COLUMN = {key(w): name for name, words in _COLUMNS.items() for w in [name, *words.split(",")]}
FAMILY = {key(w): f for name, (f, words) in _FAMILIES.items() for w in [name, *words.split(",")]}
NUMBERS = ("mean", "std", "cov", "lower", "upper")
BLANK = ("", "-", "–", "—", "n/a", "na")


def read_variables(
    path: FilePath, *, encoding: str | None = None, decimal: str | None = None
) -> dict[str, Any]:
    """Read a CSV or xlsx table of variables into the dict that `Problem` takes.

    The columns are name and distribution; mean with std or cov, or else lower and upper; and,
    if you like, unit. Give `encoding` or `decimal` only where the file cannot settle them.
    """
    table = Table(
        path,
        lambda cells: {"name", "distribution"} <= {COLUMN.get(key(cell)) for cell in cells},
        "the columns 'name' and 'distribution'",
        encoding,
        decimal,
    )
    columns: dict[str, int] = {}
    for index, title in enumerate(table.header):
        if (column := COLUMN.get(key(title))) in columns:
            twin = table.header[columns[column]]
            raise table.error(table.header_row, f"{twin!r} and {title!r} both mean {column!r}")
        if column:
            columns[column] = index
    _check_titles(table, {name: table.header[index] for name, index in columns.items()})
    table.settle_decimal(columns[name] for name in NUMBERS if name in columns)
    variables: dict[str, Any] = {}
    rows: dict[str, int] = {}
    for row in table.rows:
        if not (name := table.text(row, columns["name"])):
            raise table.error(row, "the name is missing")
        if name in rows:
            raise table.error(row, f"duplicate name {name!r}, also in row {rows[name]}")
        variables[name], rows[name] = _variable(table, row, columns, name), row
    table.warn_of_unused(columns.values())
    return variables


def _check_titles(table: Table, titles: dict[str, str]) -> None:
    """What follows a title in brackets is taken for a unit, unless it would change the meaning."""
    for title in (titles[name] for name in NUMBERS if name in titles):
        if re.search(r"[(\[（ ](ln|log|lg)", title, re.IGNORECASE):
            cause = "give the moments of the variable itself, not of its logarithm"
            raise table.error(table.header_row, f"column {title!r}: {cause}")
    if "%" in titles.get("std", "") and "%" not in titles.get("mean", ""):
        cause = "if that is a share of the mean, call it 'cov (%)'; if a unit, give the mean it too"
        raise table.error(table.header_row, f"column {titles['std']!r}: {cause}")


def _variable(table: Table, row: int, columns: dict[str, int], name: str) -> Any:
    text = {column: str(table.rows[row][index]) for column, index in columns.items()}
    # Brackets stay in: "Gumbel (min)" is not "Gumbel".
    word = key(text["distribution"].translate(str.maketrans("", "", "()[]（）")))
    if (family := FAMILY.get(word.removesuffix("distribution"))) is None:
        cause = f"unknown distribution {text['distribution']!r}" if word else "missing distribution"
        raise table.error(row, f"{cause} for {name!r}; use one of {', '.join(_FAMILIES)}")
    if readings(unit := text.get("unit", "")) and unit not in ("1", "1.0"):
        raise table.error(row, f"the unit of {name!r} is the number {unit}; an unquoted comma?")
    given = {
        column: table.number(row, columns[column], percent=column == "cov")
        for column in NUMBERS
        if text.get(column, "").casefold() not in BLANK
    }
    if "cov" in given and "mean" in given:
        cov = given.pop("cov")
        std = cov * abs(given["mean"])
        if cov < 0 or (cov > 0 and std == 0):
            raise table.error(row, f"the cov of {name!r} must be positive, and its mean not 0")
        if abs(given.setdefault("std", std) - std) > 0.05 * std:  # allows for a rounded cov
            raise table.error(row, f"the std and the cov of {name!r} disagree")
        if cov > 2:
            warnings.warn(str(table.error(row, f"a cov of {cov:g} is {cov:.0%}")), stacklevel=3)
    if family is float and given.get("std") == 0:
        del given["std"]
    needed = {float: ["mean"], Uniform: ["lower", "upper"], Interval: ["lower", "upper"]}.get(
        family, ["mean", "std"]
    )
    if missing := [column for column in needed if column not in given]:
        raise table.error(row, f"missing value: {name!r} needs {' and '.join(missing)}")
    if extra := [column for column in given if column not in needed]:
        raise table.error(row, f"{name!r} is {word}, which has no use for {' or '.join(extra)}")
    try:
        return given["mean"] if family is float else family(**given, unit=unit)
    except ValueError as error:
        raise table.error(row, f"variable {name!r}: {error}") from None
