"""Claims and verdicts in a file that is not plain CSV, such as one that a spreadsheet saved."""

from collections.abc import Sequence
from pathlib import Path

from .labels import key
from .table import Table


def read_rows(path: Path, columns: Sequence[str]) -> dict[int, dict[str, str]]:
    """The text of each row by column, under its number in the file. The header needs `columns`."""

    def is_header(cells: list[str]) -> bool:
        return set(columns) <= set(map(key, cells))

    wanted = f"the columns {', '.join(columns)}"
    table = Table(path, is_header, wanted, None, None, is_entry=lambda cells: True)
    return {
        number: {key(title): table.text(number, i) for i, title in enumerate(table.header)}
        for number in table.rows
    }
