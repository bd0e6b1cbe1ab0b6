"""Tables of variables: one row each, with a distribution and its parameters."""

import re
from typing import Any

from .cells import Percentage, Uncalculated, filled, is_percentage
from .columns import IN_THE_VARIABLES_UNIT, Column, Columns, check_units, find_columns, is_header
from .families import FAMILIES, built, family_of
from .headings import NUMBERS, heading
from .labels import key, name_and_unit, plain
from .notes import NOTE_MARK, bears_on_numbers, bears_on_std, count_numbers, has_factor
from .numbers import readings
from .table import NOT_APPLIED, UNCALCULATED, Source, Table
from .units import FACTOR, same_unit, unit_of

BLANK = ("", "-", "--", "---", "–", "—", "——", "−", "/", "n/a", "na", "n.a.")
EXAMPLE = """\
name,distribution,mean,std,cov,lower,upper,unit
R,lognormal,300,30,,,,MPa
S,gumbel,150,,0.25,,,MPa
L,uniform,,,,119.75,120.25,mm"""
# As in "0.01 mm". The digit of an exponent, as in "mm2", or of "1/s" is not such a number.
_NUMBER_IN_UNIT = re.compile(r"(^|[\s/(×*])\d(?!/|$)|\d\d")
# As "E1, E2", "b and h" and "P1–P3" do, or "#S", which may be a row that was commented out.
_NOT_ONE_NAME = re.compile(
    r"^(#|%|//)|^\w{1,3}(, |; ?| and | & |、|，)\w{1,3}\b"
    r"|\d ?([,;&~–—…-]|\.{2,}| to | and )[ ,.…]*[^\W\d]*\d"
)


def read_variables(
    path: Source, *, encoding: str | None = None, decimal: str | None = None
) -> dict[str, Any]:
    """Read a table of variables into the dict that `Problem` takes.

    The columns are name and distribution; mean with std, variance or cov, or else lower and upper;
    and, if you like, unit. Text round the table is never applied. A warning quotes it if it has a
    word that may bear on the numbers, such as a factor, percent or a logarithm.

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
        unit, as "fy [MPa]", has the key "fy".

    Raises
    ------
    ValueError
        If the numbers cannot be told. It names the row or column, and the cause.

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
    >>> variables["fy"].unit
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
    parts = [(part, *find_columns(part)) for part in table.sections()]
    table.settle_decimal(
        {columns[k].position for _, columns, _ in parts for k in NUMBERS if k in columns}
    )
    has_std = any("std" in columns or "variance" in columns for _, columns, _ in parts)
    signs = bears_on_std if has_std else bears_on_numbers
    variables: dict[str, Any] = {}
    labels = {}
    rows: dict[str, int] = {}
    for part, columns, descriptions in parts:
        part.decimal = table.decimal
        for row in part.rows:
            name, unit = _name_and_unit(part, row, columns, descriptions)
            if name in rows:
                raise table.error(row, f"duplicate name {name!r}, also in row {rows[name]}")
            variables[name], rows[name] = _variable(part, row, columns, name, unit), row
            labels[_cell(part, row, columns, "name")] = name
        _check_percent_signs(part, columns)
        part.check_rest([column.position for column in columns.values()], descriptions, signs)
    for label, name in labels.items():
        unit = name_and_unit(label)[1]
        if unit in rows and "/" in label and name != plain(label):
            cause = f"{name} in {unit}, or a ratio to the variable {unit}? Give the unit a column"
            raise table.error(rows[name], f"{label!r} is ambiguous: {cause}")
    table.warn(signs)
    return variables


def _is_entry(cells: list[str]) -> bool:
    """Whether a line names a distribution, and is not a key such as "Note: N, normal"."""
    is_a_key = NOTE_MARK.match(cells[0]) and not count_numbers(cells)
    return any(map(family_of, cells[1:])) and not is_a_key


def _cell(table: Table, row: int, columns: Columns, meaning: str) -> str:
    """The text of a cell, or "" if the table has no such column."""
    return str(table.rows[row][columns[meaning].position]) if meaning in columns else ""


def _name_and_unit(
    table: Table, row: int, columns: Columns, descriptions: list[int]
) -> tuple[str, str]:
    """A row's name, and the unit that stands in the name, the unit column or a description."""
    label = table.text(row, columns["name"].position)
    if not plain(label):
        raise table.error(row, "the name is missing")
    name, unit = name_and_unit(label)
    if has_factor(label):
        table.doubt(row, f"the factor in {label!r} was not applied")
    elif _NOT_ONE_NAME.search(name):
        table.doubt(row, f"{label!r} was read as the name of one variable")
    given = _cell(table, row, columns, "unit")
    if readings(given) and given not in ("1", "1.0") and not FACTOR.search(plain(given)):
        raise table.error(row, f"the unit of {name!r} is the number {given}; an unquoted comma?")
    has_a_number = _NUMBER_IN_UNIT.search(re.sub(r"\^\S+", "", plain(given)))
    two_units = "/" in given and given.endswith("%")  # as "MPa / %" for the mean and the std
    if two_units or (unit_of(given) is None and (has_a_number or bears_on_std(given))):
        table.doubt(row, f"the unit {given!r} {NOT_APPLIED}")
    if unit and given and not same_unit(given, unit):
        # It has a unit of its own, so a name such as "k/m" is a ratio.
        if label.endswith((")", "]")) and given not in BLANK:
            table.doubt(row, f"{label!r} has the unit {given!r} too, and nothing is converted")
        return plain(label), given
    described = [name_and_unit(str(table.rows[row][column]))[1] for column in descriptions]
    return name, given or unit or next(filter(None, described), "")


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
    if re.search(r"[<>≤≥+?∞]", plain(text)):
        table.doubt(row, f"{text!r} was read as {family}")
    columns = _with_own_units(table, row, columns)
    try:
        return _from_numbers(table, row, columns, family, name, unit)
    except ValueError as error:
        # A column such as "V" may hold something else, if the firm titles give all that is needed.
        firm = {meaning: column for meaning, column in columns.items() if column.is_firm}
        try:
            variable = _from_numbers(table, row, firm, family, name, unit)
        except ValueError:
            raise error from None
    titles = [columns[k].title for k in NUMBERS if k in columns and k not in firm]
    table.doubt(row, f"the values under {titles} do not fit {name!r}, and were not used")
    return variable


def _from_numbers(
    table: Table, row: int, columns: Columns, family: str, name: str, unit: str
) -> Any:
    check_units(table, row, columns)
    given = _given(table, row, columns, name)
    unit = _agreed_unit(table, row, [columns[k] for k in IN_THE_VARIABLES_UNIT if k in given], unit)
    try:
        variable = built(family, given, name, unit)
    except ValueError as error:
        raise table.error(row, "; ".join([str(error), *_hints(table, row, columns)])) from None
    if given.get("cov", 0) > (1 if family == "normal" else 2):
        table.doubt(row, f"a cov of {given['cov']:g} is {given['cov']:.0%}")
    # Papers often print a uniform variable's two ends under the titles mean and std.
    if family == "uniform" and set(given) == {"mean", "std"} and given["std"] > given["mean"]:
        advice = "if they are its ends, put them under 'lower' and 'upper'"
        table.doubt(row, f"the numbers of the uniform {name!r} were read as mean and std; {advice}")
    return variable


def _with_own_units(table: Table, row: int, columns: Columns) -> Columns:
    """The columns for one row, in which a cell's own unit counts as a part of its title."""
    columns = dict(columns)
    for meaning in (k for k in NUMBERS if k in columns):
        column = columns[meaning]
        unit = table.take_unit(row, column.position, column.unit)
        if unit and not column.unit:
            columns[meaning] = column._replace(title=f"{column.title} ({unit})", unit=unit)
    return columns


def _check_percent_signs(table: Table, columns: Columns) -> None:
    """Doubt a large cov that has no % sign where others do. Its sign may have been forgotten."""
    if "cov" not in columns or columns["cov"].unit == "%":
        return
    position, title, *_ = columns["cov"]
    cells = {number: row[position] for number, row in table.rows.items()}
    marked = [
        table.number(row, position, share=True, in_percent=True)
        for row in cells
        if is_percentage(cells[row])
    ]
    for row, cell in cells.items():
        if marked and readings(str(cell)) and not is_percentage(cell):
            cov = table.number(row, position)
            if cov >= 1 or cov > max(marked):
                doubt = f"{title!r} is {cov:g} among percentages, and was read as {cov:.0%}"
                table.doubt(row, doubt)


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


def _hints(table: Table, row: int, columns: Columns) -> list[str]:
    """Why a row may lack a number."""
    hints = [
        f"its {meaning} is {UNCALCULATED}"
        for meaning, column in columns.items()
        if isinstance(table.rows[row][column.position], Uncalculated)
    ]
    unknown = table.unknown_columns([column.position for column in columns.values()])
    if unknown:
        hints.append(f"these columns were not understood: {', '.join(unknown)}")
    return hints
