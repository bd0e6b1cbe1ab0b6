"""Numbers that carry a unit of their own, as "300 MPa" does, or a workbook's number format."""

import re

from .cells import Labelled
from .labels import unmarked
from .numbers import readings
from .table import Table
from .units import NAME_UNIT, same_unit, unit_of

_BARE = re.compile(r"[\d.,eE+-]*")
_NUMBER_AND_WORD = re.compile(r"(.*?\d)(?:\s+|(?=°))([^\W\d].*|°.*)")


def take_unit(table: Table, row: int, column: int, title_unit: str) -> str:
    """Take a cell's own unit off its number, and refuse it if the column has another."""
    cell, title, unit = table.rows[row][column], table.header[column], ""
    if isinstance(cell, Labelled):
        known_unit = unit_of(cell.label)
        if known_unit is None:
            table.doubt(row, f"{title!r} is shown with {cell.label!r}, which was not applied")
        unit = known_unit or ""
    elif isinstance(cell, str) and not _BARE.fullmatch(cell):
        parts = _NUMBER_AND_WORD.fullmatch(unmarked(cell[:100]))
        if parts and readings(parts[1]) and NAME_UNIT.fullmatch(parts[2]):
            table.rows[row][column], unit = parts[1], parts[2]
    if unit and title_unit and not same_unit(unit, title_unit):
        cause = f"{title!r} is in {unit!r} here and in {title_unit!r} above"
        raise table.error(row, f"{cause}, and nothing is converted")
    return unit
