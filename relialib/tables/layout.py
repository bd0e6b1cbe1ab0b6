"""Where the header stands in a grid of cells: in a row, or down the first column."""

from collections.abc import Iterable
from itertools import islice, zip_longest

from .cells import MAX_CELLS, MAX_ROWS, Cell, Fault, filled, tidy
from .files import Grid, IsRow, IsText
from .headings import heading
from .notes import NOTE_MARK, is_note

TOP = 100  # rows in which the header must stand


def with_header(grids: Iterable[Grid], is_header: IsRow) -> list[tuple[Grid, int]]:
    """Find the first way to split a text that gives a header, or all such sheets, with its row."""
    found = []
    for grid in grids:
        for number, row in enumerate(islice(grid.rows(), TOP), 1):
            if row and is_header([str(cell) for cell in tidy(row)]):
                found.append((grid, number))
                break
        if found and not grid.sheet:
            break
    return found


def nearest_header(grids: list[Grid], is_title: IsText) -> str:
    """Describe the row that comes nearest to being the header, for an error."""
    most, words = 0, ""
    for grid in grids:
        for number, row in enumerate(islice(grid.rows(), TOP), 1):
            cells = filled(tidy(row))[:50]
            known = [cell for cell in cells if is_title(cell)]
            if len(known) > most:
                unknown = [cell[:40] for cell in cells if cell not in known]
                most, words = len(known), f". Row {number} comes nearest, with {known}"
                words += f"; not understood: {unknown}" if unknown else ""
    return words


def turned(grid: Grid) -> Grid:
    """Turn a table whose variables run across the top. A file too long to be one comes out empty."""
    rows: dict[int, list[Cell]] = {}
    notes = list(grid.notes)
    for number, row in enumerate(map(tidy, grid.rows()), 1):
        if number > MAX_ROWS or len(rows) > TOP:
            return Grid(list)
        is_bare_title = rows and len(row) == 1 and heading(str(row[0]))  # as an empty row "Lower"
        if any(isinstance(cell, Fault) for cell in row) or len(filled(row)) > 1:
            rows[number] = row
        elif row and not is_bare_title:
            notes.append((number, filled(row)[0]))
    width = max(map(len, rows.values()), default=0)
    for number, row in reversed(list(rows.items())):
        is_marked = NOTE_MARK.match(str(row[0]))
        is_a_column = len(row) == width or heading(str(row[0])) or not row[0]
        if (is_a_column and not is_marked) or not is_note(filled(row), len(row) == width):
            break
        notes.append((number, ", ".join(filled(rows.pop(number)))))
    if width * len(rows) > MAX_CELLS:
        return Grid(list)
    columns = [list(column) for column in zip_longest(*rows.values(), fillvalue="")]
    return grid._replace(rows=columns.copy, notes=tuple(notes))
