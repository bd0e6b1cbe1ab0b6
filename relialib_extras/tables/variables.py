"""Tables of variables: one row each, with a distribution and its parameters."""

import re
from typing import Any

from .cells import Percentage, Uncalculated, filled, is_percentage
from .columns import IN_THE_VARIABLES_UNIT, Column, check_units, find_columns, is_header
from .families import FAMILIES, built, family_of
from .headings import NUMBERS, heading
from .labels import has_factor, key, name_and_unit, plain
from .lookup import Variables
from .notes import only_describes
from .numbers import readings
from .quantities import take_unit
from .table import DESCRIPTIONS, UNCALCULATED, Source, Table
from .units import FACTOR, FACTOR_ADVICE, same_unit, unit_of
from .unread import report_columns, report_notes, unknown_columns

BLANK = ("", "-", "--", "---", "–", "—", "——", "−", "/", "n/a", "na", "n.a.")
EXAMPLE = """\
name,distribution,mean,std,cov,lower,upper,unit
R,lognormal,300,30,,,,MPa
S,gumbel,150,,0.25,,,MPa
L,uniform,,,,119.75,120.25,mm"""
# As in "0.01 mm". The digit of an exponent, as in "mm2", or of "1/s" is not such a number.
_NUMBER_IN_UNIT = re.compile(r"(^|[\s/(×*])\d(?!/|$)|\d\d")
Columns = dict[str, Column]


def read_variables(
    path: Source, *, encoding: str | None = None, decimal: str | None = None
) -> dict[str, Any]:
    """Read a table of variables into the dict that `Problem` takes.

    The columns are name and distribution; mean with std, variance or cov, or else lower and upper;
    and, if you like, unit. A title, cell or note that is not understood is named in an error, or
    in a warning if the table can be read without it.

    Parameters
    ----------
    path
        An xlsx workbook, a pandas DataFrame, or a text file: CSV, Markdown, a LaTeX tabular, or
        columns aligned by spaces.
    encoding
        The text file's encoding. Give it only if the one that is worked out is wrong.
    decimal
        The decimal mark, "." or ",". Give it only if the file's numbers do not settle it.

    Returns
    -------
    dict
        For each name a distribution, an `Interval` or a number. A name that is printed with its
        unit, as "fy [MPa]", has the key "fy", and can be looked up either way.

    Raises
    ------
    ValueError
        If the table cannot be read with certainty. It names the row or column, and the cause.

    Examples
    --------
    >>> import pandas as pd
    >>> import relialib as rl
    >>> table = pd.DataFrame(
    ...     [["fy [MPa]", "Lognormal", 300, 10], ["P [kN]", "Gumbel", 120, 25]],
    ...     columns=["Variable", "Distribution", "Mean", "COV (%)"],
    ... )
    >>> variables = rl.read_variables(table)
    >>> variables
    {'fy': LogNormal(mean=300.0, std=30.0), 'P': Gumbel(mean=120.0, std=30.0)}
    >>> variables["fy [MPa]"].unit
    'MPa'
    """
    table = Table(
        path,
        is_header,
        "the columns 'name' and 'distribution'",
        encoding,
        decimal,
        is_entry=_is_entry,
        either_way=True,
        is_title=lambda text: heading(text) is not None,
        example=EXAMPLE,
    )
    parts = [(part, find_columns(part)) for part in table.sections()]
    table.settle_decimal(
        {columns[k].position for _, columns in parts for k in NUMBERS if k in columns}
    )
    names = {
        name_and_unit(_cell(part, row, columns, "name"))[0]
        for part, columns in parts
        for row in part.rows
    }
    variables = Variables()
    rows: dict[str, int] = {}
    labels = {}
    for part, columns in parts:
        part.decimal = table.decimal
        if "cov" in columns and columns["cov"].unit != "%":
            _check_percent_signs(part, columns["cov"])
        for row in part.rows:
            name, unit = _name_and_unit(part, row, columns, names)
            if name in rows:
                raise table.error(row, f"duplicate name {name!r}, also in row {rows[name]}")
            variables[name], rows[name] = _variable(part, row, columns, name, unit), row
            labels[_cell(part, row, columns, "name")] = name
        report_columns(part, _positions(columns), _descriptions(part, columns))
    report_notes(table)
    table.warn()
    variables.labels = {label: name for label, name in labels.items() if label != name}
    return variables


def _is_entry(cells: list[str]) -> bool:
    return any(map(family_of, cells[1:]))


def _positions(columns: Columns) -> list[int]:
    return [column.position for column in columns.values()]


def _descriptions(table: Table, columns: Columns) -> list[int]:
    titled = [i for i, title in enumerate(table.header) if key(title) in DESCRIPTIONS]
    return [*titled, columns["description"].position] if "description" in columns else titled


def _cell(table: Table, row: int, columns: Columns, meaning: str) -> str:
    """The text of a cell, or "" if the table has no such column."""
    return str(table.rows[row][columns[meaning].position]) if meaning in columns else ""


def _name_and_unit(table: Table, row: int, columns: Columns, names: set[str]) -> tuple[str, str]:
    """A row's name, and the unit that stands in the name, the unit column or the description."""
    label = table.text(row, columns["name"].position)
    if not label:
        raise table.error(row, "the name is missing")
    name, unit = name_and_unit(label)
    given = _cell(table, row, columns, "unit")
    description = _cell(table, row, columns, "description")
    if FACTOR.search(plain(given)):
        raise table.error(row, f"the unit of {name!r} is {given!r}: {FACTOR_ADVICE}")
    if readings(given) and given not in ("1", "1.0"):
        raise table.error(row, f"the unit of {name!r} is the number {given}; an unquoted comma?")
    has_a_number = _NUMBER_IN_UNIT.search(re.sub(r"\^\S+", "", plain(given)))
    says_more = unit_of(given) is None and (has_a_number or not only_describes(given))
    two_units = "/" in given and given.endswith("%")  # as "MPa / %" for the mean and the std
    if says_more or two_units:
        table.doubt(row, f"the unit {given!r} is not understood, and was taken for a label")
    for text in (label, description):
        if has_factor(text):
            raise table.error(row, f"{text!r}: {FACTOR_ADVICE}")
    if unit and given and not same_unit(given, unit):
        # It has a unit of its own, so a name such as "k/m" is a ratio.
        if label.endswith((")", "]")) and given not in BLANK:
            table.doubt(row, f"{label!r} has the unit {given!r} too, and nothing is converted")
        return plain(label), given
    if unit in names and "/" in label:
        cause = f"{name} in {unit}, or a ratio to the variable {unit}? Give the unit a column"
        raise table.error(row, f"{label!r} is ambiguous: {cause}")
    return name, given or unit or name_and_unit(description)[1]


def _agreed_unit(table: Table, row: int, columns: list[Column], unit: str) -> str:
    """The variable's unit, once the titles over its numbers are found to agree with the row."""
    titled = [column for column in columns if column.unit]
    if not titled:
        return unit
    title, title_unit = titled[0].title, titled[0].unit
    if not all(same_unit(column.unit, title_unit) for column in titled):
        titles = [column.title for column in titled]
        raise table.error(row, f"{titles} are in unlike units, and nothing is converted")
    all_titled = len(titled) == len(columns)
    if not unit or unit_of(unit) == "":
        if not columns[0].unit:
            doubt = f"{title!r} has a unit and {columns[0].title!r} has none: taken as the same"
            table.doubt(table.header_row, doubt)
        return unit or title_unit
    if not same_unit(unit, title_unit):
        cause = f"the unit {unit!r} is not that of {title!r}, and nothing is converted"
        if not all_titled:
            raise table.error(row, cause)
        table.doubt(row, cause)
    return unit


def _variable(table: Table, row: int, columns: Columns, name: str, unit: str) -> Any:
    text = _cell(table, row, columns, "distribution")
    family = family_of(text)
    if not family:
        cause = f"unknown distribution {text!r}" if key(text) else "missing distribution"
        advice = f"use one of {', '.join(FAMILIES)}"
        if len(filled(table.rows[row])) == 1:
            advice += ", or remove the row if it is a subheading"
        raise table.error(row, f"{cause} for {name!r}; {advice}")
    columns = _with_own_units(table, row, columns)
    given = _given(table, row, columns, name)
    with_units = [columns[k] for k in IN_THE_VARIABLES_UNIT if k in given]
    unit = _agreed_unit(table, row, with_units, unit)
    if given.get("cov", 0) > (1 if family == "normal" else 2):
        table.doubt(row, f"a cov of {given['cov']:g} is {given['cov']:.0%}")
    if family == "uniform" and set(given) == {"mean", "std"}:
        _check_uniform(table, row, name, given["mean"], given["std"])
    try:
        return built(family, given, name, unit)
    except ValueError as error:
        raise table.error(row, "; ".join([str(error), *_hints(table, row, columns)])) from None


def _with_own_units(table: Table, row: int, columns: Columns) -> Columns:
    """The columns for one row, in which a cell's own unit counts as a part of its title."""
    columns = dict(columns)
    for meaning in (k for k in NUMBERS if k in columns):
        position, title, title_unit = columns[meaning]
        unit = take_unit(table, row, position, title_unit)
        if unit and not title_unit:
            columns[meaning] = Column(position, f"{title} ({unit})", unit)
    check_units(table, row, columns)
    return columns


def _check_percent_signs(table: Table, column: Column) -> None:
    """Report a large cov that has no % sign where others do. Its sign may have been forgotten."""
    cells = {row: table.rows[row][column.position] for row in table.rows}
    marked = [
        table.number(row, column.position, share=True, in_percent=True)
        for row, cell in cells.items()
        if is_percentage(cell)
    ]
    if not marked:
        return
    largest = max(marked)
    for row, cell in cells.items():
        if is_percentage(cell) or not readings(str(cell)):
            continue
        cov = table.number(row, column.position)
        cause = f"{column.title!r} is {cov:g} among percentages; write {cov:g}% or {100 * cov:g}%"
        if cov >= 1:
            raise table.error(row, cause)
        if cov > largest:
            table.doubt(row, cause)


def _given(table: Table, row: int, columns: Columns, name: str) -> dict[str, float]:
    """The numbers in a row, by their meaning."""
    cells = {k: table.rows[row][columns[k].position] for k in NUMBERS if k in columns}
    shares = {k for k, cell in cells.items() if isinstance(cell, Percentage) or "%" in str(cell)}
    if "std" in shares and "mean" not in shares:
        advice = "if that is a share of the mean, put it in a column 'cov'; if not, write a number"
        raise table.error(row, f"the std of {name!r} is shown in percent: {advice}")
    given = {}
    for meaning, cell in cells.items():
        if plain(str(cell)).casefold() in BLANK:
            continue
        column, share = columns[meaning], meaning == "cov"
        in_percent = share and column.unit == "%"
        given[meaning] = table.number(row, column.position, share=share, in_percent=in_percent)
    return given


def _check_uniform(table: Table, row: int, name: str, mean: float, std: float) -> None:
    """Papers often print a uniform variable's two ends under the titles mean and std."""
    if std <= mean or std == 0:
        return
    cause = (
        f"{mean:g} and {std:g} may be the two ends of the uniform {name!r}, and not its mean and "
        "std; give its ends in the columns 'lower' and 'upper'"
    )
    if mean > 0:
        raise table.error(row, cause)
    table.doubt(row, cause)  # an error about zero is commonly given by its mean and std


def _hints(table: Table, row: int, columns: Columns) -> list[str]:
    """Why a row may lack a number."""
    hints = [
        f"its {meaning} is {UNCALCULATED}"
        for meaning, column in columns.items()
        if isinstance(table.rows[row][column.position], Uncalculated)
    ]
    unknown = unknown_columns(table, _positions(columns))
    if unknown:
        hints.append(f"these columns were not understood: {', '.join(unknown)}")
    return hints
