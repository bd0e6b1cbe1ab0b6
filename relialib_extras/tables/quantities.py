"""Numbers that carry a unit of their own, as "300 MPa" does, or a workbook's number format."""

import re

from .cells import Labelled
from .labels import plain
from .numbers import readings
from .table import Table
from .units import FACTOR, FACTOR_ADVICE, NAME_UNIT, same_unit, unit_of

_NUMBER_AND_WORD = re.compile(r"(.*?\d) +([^\W\d].*|°.*)")


def take_unit(table: Table, row: int, column: int, title_unit: str) -> str:
    """Take the unit off a number, and leave the bare number in its cell.

    Parameters
    ----------
    table
        The table.
    row, column
        The row's number, and the column's place.
    title_unit
        The unit that holds for the whole column, if any. The cell must not have another.

    Returns
    -------
    str
        The cell's own unit, or "" if it has none.
    """
    cell, title, unit = table.rows[row][column], table.header[column], ""
    if isinstance(cell, Labelled):
        shown = f"{title!r} is shown with {cell.label!r}"
        if FACTOR.search(cell.label):
            raise table.error(row, f"{shown}: {FACTOR_ADVICE}")
        known_unit = unit_of(cell.label)
        if known_unit is None:
            table.doubt(row, f"{shown}, which is not understood, and was taken for a label")
        unit = known_unit or ""
    elif isinstance(cell, str) and " " in cell:  # most cells are bare numbers
        parts = _NUMBER_AND_WORD.fullmatch(plain(cell[:100]))
        if parts and readings(parts[1]) and NAME_UNIT.fullmatch(parts[2]):
            table.rows[row][column], unit = parts[1], parts[2]
    if unit and title_unit and not same_unit(unit, title_unit):
        cause = f"{title!r} is in {unit!r} here and in {title_unit!r} above"
        raise table.error(row, f"{cause}, and nothing is converted")
    return unit
