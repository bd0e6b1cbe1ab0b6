"""Opening a file or a DataFrame, and finding the table in it."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from .table import Table
from .text import TOP, splits
from .words import IsRow, check_words
from .workbook import sheets

Source = str | Path | Any  # a file, or a pandas DataFrame
ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "gb18030"]


@contextmanager
def opened(
    path: Source, encoding: str | None, is_header: IsRow, wanted: object, either_way: bool = False
) -> Iterator[Table]:
    """Give the table, check its notes afterwards, and put the file and the row before a refusal.

    `wanted` lists the header's columns. With `either_way` it may also run down the first column.
    """
    place = "the DataFrame" if hasattr(path, "columns") else path
    try:
        table = _find(_candidates(path, encoding, is_header), is_header, wanted, either_way)
    except (ValueError, LookupError, csv.Error) as error:
        raise ValueError(f"{place}: {error}") from error
    try:
        yield table
        table.axis = "row"
        for number, text in table.notes:
            table.at = number
            check_words(text)
    except ValueError as error:
        cells = table.rows.get(table.at, "")
        raise ValueError(f"{place}, {table.axis} {table.at}: {error}. {cells!s:.300}") from None


def _find(candidates: Iterator[Table], is_header: IsRow, wanted: object, either_way: bool) -> Table:
    """Take the first way to split a text that gives a header, or the one sheet that has one."""
    found = []
    others = []
    for table in candidates:
        if max(table.rows, default=0) > 50_000:
            raise ValueError("over the size limit of 50,000 rows")
        if _find_header(table, is_header):
            found.append(table)
        elif either_way and _find_header(turned := table.turned(), is_header):
            found.append(turned)
        else:
            others.append(table)
        if found and not table.sheet:
            return found[0]
    if len(found) > 1:
        raise ValueError(f"the sheets {[table.sheet for table in found]} each hold such a table")
    if not found:
        widest = max((row for table in others for row in table.rows.values()), key=len, default=[])
        raise ValueError(
            f"no visible row is a header with the columns {wanted}. The widest is {widest!s:.300}"
        )
    return replace(found[0], other_sheets=others)


def _find_header(table: Table, is_header: IsRow) -> bool:
    for number, row in islice(table.rows.items(), TOP):
        if is_header(row):
            table.start = number
            table.header = row
            return True
    return False


def _candidates(path: Any, encoding: str | None, is_header: IsRow) -> Iterator[Table]:
    """A workbook's sheets, or each way to split a text. A DataFrame's index counts if it has names."""
    from charset_normalizer import from_bytes

    if hasattr(path, "columns"):
        has_names = path.index.name or path.index.dtype.kind not in "iu"
        return splits(path.to_csv(index=has_names), is_header)
    data = _bytes(Path(path))
    if data.startswith(b"PK\x03\x04"):
        return sheets(data)
    # A table of symbols is no prose, so none is ruled out as messy, and valid UTF-8 ranks first.
    fits = from_bytes(data, cp_isolation=ENCODINGS, threshold=100)
    best = min(fits, key=lambda fit: fit.encoding != "utf_8" or 0 in data, default=None)
    if not (best or encoding) or data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("an .xls file, or not text in a known encoding; save it as xlsx or UTF-8")
    return splits(data.decode(encoding) if encoding else str(best), is_header)


def _bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > 5_000_000:
            raise ValueError("larger than the size limit of 5 MB")
        return path.read_bytes()
    except OSError as error:
        # A notebook runs in a folder of its own, which is worth naming.
        where = "" if path.is_absolute() else f". It was looked for from {Path.cwd()}"
        raise ValueError(f"cannot be read: {error.strerror}{where}") from error
