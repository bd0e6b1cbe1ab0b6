"""Where the header stands in a grid of cells: in one row or two, or down the first column."""

from collections.abc import Callable
from itertools import islice, zip_longest
from typing import NamedTuple

from .cells import MAX_CELLS, MAX_ROWS, Cell, Fault, filled, tidy
from .files import Grid
from .headings import heading
from .notes import QUALIFIED, is_note

TOP = 100  # rows in which the header must stand
IsRow = Callable[[list[str]], bool]


class Note(NamedTuple):
    """A line of words above or under a table.

    Attributes
    ----------
    row
        The file's row, counted from 1.
    text
        The line.
    is_title
        Whether it stands where the table's title would.
    """

    row: int
    text: str
    is_title: bool = False


def down_to_header(grid: Grid, is_header: IsRow) -> list[list[Cell]]:
    """Read a grid's rows until one is the header.

    Parameters
    ----------
    grid
        Its `rows` are left at the one after the header.
    is_header
        Tells the header from other rows.

    Returns
    -------
    list
        The rows down to and including the header; none if there is no header.
    """
    rows = []
    for row in islice(grid.rows, TOP):
        rows.append(tidy(row))
        if is_header([str(cell) for cell in rows[-1]]):
            return rows
    return []


def joined(upper: str, lower: str, is_title: Callable[[str], bool]) -> str:
    """Join the two lines of a column's title.

    Parameters
    ----------
    upper, lower
        A cell, and the one under it.
    is_title
        Tells a known title.

    Returns
    -------
    str
        The whole title if it is known, and otherwise "". "Characteristic" over "value" is joined
        too, although it is not known: it must be refused, and "value" alone would be read as a mean.
    """
    title = f"{upper} {lower}".strip()
    return title if is_title(title) or (lower and QUALIFIED.match(title)) else ""


def turned(grid: Grid) -> tuple[Grid, list[Note]]:
    """Turn a table whose variables run across the top.

    Parameters
    ----------
    grid
        The file's rows.

    Returns
    -------
    grid : Grid
        The file's columns as rows. It is empty if the file is too long to be such a table.
    notes : list of Note
        The lines that are not part of the table.
    """
    rows: dict[int, list[Cell]] = {}
    notes: list[Note] = []
    for number, row in enumerate(map(tidy, grid.rows), 1):
        if number > MAX_ROWS or len(rows) > TOP:
            return grid._replace(rows=iter([])), []
        if any(isinstance(cell, Fault) for cell in row) or len(filled(row)) > 1:
            rows[number] = row
        elif row and not _is_bare_title(row, rows):
            notes.append(Note(number, filled(row)[0], is_title=not rows and not notes))
    width = max(map(len, rows.values()), default=0)
    for number, row in reversed(list(rows.items())):
        if not row[0] or not is_note(filled(row), len(row) >= width):
            break
        notes.append(Note(number, ", ".join(filled(rows.pop(number)))))
    if width * len(rows) > MAX_CELLS:
        return grid._replace(rows=iter([])), []
    columns = zip_longest(*rows.values(), fillvalue="")
    return grid._replace(rows=map(list, columns)), notes


def _is_bare_title(row: list[Cell], rows_above: dict[int, list[Cell]]) -> bool:
    """Whether a row within the table has a title, such as "Lower", and nothing beside it."""
    return bool(rows_above) and len(row) == 1 and heading(str(row[0])) is not None
