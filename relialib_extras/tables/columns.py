"""The columns of a table of variables: which holds what, and in which unit."""

import re
from typing import NamedTuple

from .headings import NUMBERS, Heading, heading
from .labels import key, name_and_unit, plain
from .notes import LOGARITHM, only_describes
from .numbers import readings
from .table import Table
from .units import FACTOR, FACTOR_ADVICE, same_unit

IN_THE_VARIABLES_UNIT = ("mean", "std", "lower", "upper")


class Column(NamedTuple):
    """A column that was understood.

    Attributes
    ----------
    position
        Its place in the header, counted from 0.
    title
        Its title, as printed.
    unit
        The unit that the title gives, if any.
    """

    position: int
    title: str
    unit: str


def is_header(cells: list[str]) -> bool:
    """Tell the header of a table of variables from other rows.

    Parameters
    ----------
    cells
        The row.

    Returns
    -------
    bool
        Whether it has titles for the distributions and the names. The names may also stand first
        under "X", or without a title, as they do in a DataFrame's index.
    """
    meanings = {found.meaning for found in map(heading, cells) if found}
    if "distribution" not in meanings:
        return False
    return bool(meanings & {"name", "symbol"}) or (_may_name(cells[0]) and "mean" in meanings)


def _may_name(title: str) -> bool:
    """Whether the title is empty or only an X. Such a column may hold the variables' names."""
    return plain(title) in ("", "X", "x", "Xi", "xi", "X_i", "x_i")


def find_columns(table: Table) -> dict[str, Column]:
    """Understand a header, or refuse it.

    Parameters
    ----------
    table
        A table of variables, under one header.

    Returns
    -------
    dict
        The columns by their meaning, such as "mean". Words beside a symbol are the "description".
    """
    headings = {i: found for i, found in enumerate(map(heading, table.header)) if found}
    _settle_names(table, headings)
    _settle_repeats(table, headings)
    columns: dict[str, Column] = {}
    for position, found in headings.items():
        title = table.header[position]
        if found.meaning in columns:
            twin = columns[found.meaning].title
            raise table.error(
                table.header_row, f"{twin!r} and {title!r} both mean {found.meaning!r}"
            )
        if found.unread:
            _report_unread(table, title, found, list(headings.values()))
        elif found.unit and found.meaning in ("distribution", "unit"):
            raise _refusal(table, title, f"{found.unit!r} is not understood here")
        columns[found.meaning] = Column(position, title, found.unit)
    if "name" not in columns:
        untitled = (
            i for i, title in enumerate(table.header) if _may_name(title) and table.is_filled(i)
        )
        columns["name"] = Column(next(untitled, 0), "", "")
    check_units(table, table.header_row, columns)
    return columns


def _refusal(table: Table, title: str, cause: str, row: int | None = None) -> ValueError:
    return table.error(row or table.header_row, f"column {title!r}: {cause}")


def _settle_names(table: Table, headings: dict[int, Heading]) -> None:
    """Of two columns that name the variables, the symbols are the names, and the other describes."""
    symbols = [i for i, found in headings.items() if found.meaning == "symbol"]
    names = [i for i, found in headings.items() if found.meaning == "name"]
    if len(names + symbols) > 1:
        # "Var." over numbers may mean the variance, so treat it as a title that is not understood.
        for position in [i for i in names if _holds_numbers(table, i)]:
            names.remove(position)
            del headings[position]
    if len(names) == 2 and not symbols:
        symbols = [i for i in names if _holds_symbols(table, i)]
    for position in names + symbols:
        describes = len(symbols) == 1 and position not in symbols
        meaning = "description" if describes else "name"
        headings[position] = headings[position]._replace(meaning=meaning)


def _holds_symbols(table: Table, position: int) -> bool:
    return all(name_and_unit(str(row[position]))[0].isidentifier() for row in table.rows.values())


def _holds_numbers(table: Table, position: int) -> bool:
    return any(readings(str(row[position])) for row in table.rows.values())


def _settle_repeats(table: Table, headings: dict[int, Heading]) -> None:
    """Settle the two cases in which a meaning may occur twice."""
    meanings = [found.meaning for found in headings.values()]
    if meanings.count("lower") == 2 and "upper" not in meanings:
        # A misprint. The second must then be the greater in every row, or the row is refused.
        first, second = (i for i, found in headings.items() if found.meaning == "lower")
        if key(table.header[first]) == key(table.header[second]):
            headings[second] = headings[second]._replace(meaning="upper")
    types = [i for i in headings if key(table.header[i]) == "type"]
    if meanings.count("distribution") == 2 and len(types) == 1:
        # Beside "Distribution", a "Type" is something else, and is reported as not used.
        del headings[types[0]]


def _report_unread(table: Table, title: str, found: Heading, headings: list[Heading]) -> None:
    """Refuse a title with unknown text in brackets, unless the text can only be a label."""
    if LOGARITHM.search(found.unread):
        raise _refusal(
            table, title, "give the moments of the variable itself, not of its logarithm"
        )
    if FACTOR.search(plain(title)):
        raise _refusal(table, title, FACTOR_ADVICE)
    # Unknown text that stands alike over the mean and the deviation may be a rare unit.
    brackets = {other.unread for other in headings if other.meaning in IN_THE_VARIABLES_UNIT}
    may_be_a_unit = (
        found.meaning in IN_THE_VARIABLES_UNIT
        and len(brackets) == 1
        and only_describes(found.unread)
        and not re.search(r"^\W*\d|%", found.unread)
        and not heading(found.unread)
    )
    if found.meaning in NUMBERS and not may_be_a_unit:
        raise _refusal(table, title, f"{found.unread!r} is not understood")
    doubt = f"column {title!r}: {found.unread!r} is not understood, and was taken for a label"
    table.doubt(table.header_row, doubt)


def check_units(table: Table, row: int, columns: dict[str, Column]) -> None:
    """Refuse units that would need a conversion.

    Parameters
    ----------
    table
        A table of variables.
    row
        The header, or a row whose cells have units of their own.
    columns
        The columns, with their units in that row.
    """
    units = {meaning: column.unit for meaning, column in columns.items()}
    if units.get("std") == "%" and units.get("mean") != "%":
        advice = (
            "if that is a share of the mean, call it 'cov (%)'; if a unit, give the mean it too"
        )
        raise _refusal(table, columns["std"].title, advice, row)
    if units.get("cov", "") not in ("", "%"):
        raise _refusal(table, columns["cov"].title, "a cov has no unit, other than %", row)
    for first, second in (("mean", "std"), ("lower", "upper"), ("mean", "variance")):
        if not units.get(first) or not units.get(second):
            continue
        allowed = [units[first]]
        if second == "variance":
            allowed.append(units[first] + "2")
        if not any(same_unit(unit, units[second]) for unit in allowed):
            cause = f"its unit is not that of {columns[first].title!r}, and nothing is converted"
            raise _refusal(table, columns[second].title, cause, row)
    if units.get("variance") == "%" and units.get("mean") != "%":
        raise _refusal(
            table, columns["variance"].title, "a variance in % may or may not be a cov", row
        )
