"""What a cell can hold, and how many of them a table may have."""

MAX_BYTES, MAX_ROWS, MAX_COLUMNS = 5_000_000, 50_000, 200
Cell = str | float


class Percentage(float):
    """A workbook's number that is shown in percent: 0.1 for 10%."""


class Uncalculated(str):
    """A workbook's formula with no stored result. It reads as an empty cell."""


class Fault(str):
    """What is wrong with a row. That matters only if the row turns out to belong to the table."""
