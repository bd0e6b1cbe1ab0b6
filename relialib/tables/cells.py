"""What a cell can hold, and how many of them a table may have."""

import re

MAX_BYTES = 5_000_000
MAX_ROWS = 50_000

MAX_CELLS = 2_000_000
Cell = str | float


class Percentage(float):
    """A workbook's number `x` that is shown in percent: 0.1 for 10%."""


class Labelled(float):
    """A workbook's number `x` whose format adds a label to it, such as " mm" or a quoted "%"."""

    label: str


class Uncalculated(str):
    """A workbook's formula with no stored result. It reads as an empty cell."""


class Fault(str):
    """What is wrong with a row. That matters only if the row turns out to belong to the table."""


def is_percentage(cell: Cell) -> bool:
    """Tell whether a % follows the number, in the text or by a workbook's format."""
    if isinstance(cell, Labelled):
        return cell.label == "%"
    return isinstance(cell, Percentage) or bool(re.fullmatch(r"[$\d., ]+%\$?", str(cell)))


def tidy(row: list[Cell]) -> list[Cell]:
    """Remove the spaces round each cell, and the empty cells at the end of a row."""
    cells = [cell.strip().strip("\u200b\ufeff") if type(cell) is str else cell for cell in row]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def filled(row: list[Cell]) -> list[str]:
    """List the text of each cell that is not empty."""
    return [str(cell) for cell in row if cell != ""]
