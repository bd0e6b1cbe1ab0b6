"""Tables of text, such as the files of claims and of verdicts."""

from collections.abc import Sequence
from pathlib import Path

from .sources import opened
from .words import key


def read_rows(path: Path, columns: Sequence[str]) -> dict[int, dict[str, str]]:
    """The text of each row by column, under its number in the file. The header needs `columns`."""
    with opened(path, None, lambda row: set(columns) <= set(map(key, row)), columns) as table:
        table.check_rows()
        titles = list(map(key, table.header))
        return {n: dict(zip(titles, row)) for n, row in table.rows.items() if n > table.start}
