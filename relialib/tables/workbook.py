"""The visible sheets of an xlsx workbook, as rows of text."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from .numbers import Stored
from .table import Table

UNCALCULATED = "(a formula that was never calculated: open the workbook, and save it again)"
# A format may add a unit or a factor, as 0" mm" does. After a comma it only shortens the display.
_LABEL = re.compile(r'[^;"]*[0#l]\\? ?" ?([^"]*[\w%°⁰-⁹)]) ?"')


def sheets(data: bytes) -> Iterator[Table]:
    """Read each sheet that is not hidden. A formula gives the result that was stored with it."""
    file = io.BytesIO(data)
    try:
        from openpyxl import load_workbook

        if sum(part.file_size for part in zipfile.ZipFile(file).infolist()) > 10_000_000:
            raise ValueError("it unpacks to over the size limit of 10 MB")
        book = load_workbook(file, rich_text=True)
    except Exception as error:  # a damaged workbook raises errors of many kinds
        raise ValueError(f"not a readable xlsx workbook: {error}") from error
    for sheet in book:
        if sheet.sheet_state == "visible":
            # iter_rows would create every cell up to the farthest one that is merely formatted.
            cells = list(sheet._cells.values())
            if formulas := [cell for cell in cells if cell.data_type == "f"]:
                _put_results(formulas, load_workbook(file, data_only=True)[sheet.title])
            yield _table(sheet, cells)


def _put_results(formulas: list[Any], results: Any) -> None:
    """A program that cannot calculate stores nothing, or 0, as the result of every formula."""
    stored = [results[cell.coordinate] for cell in formulas]
    is_calculated = any(result.value or result.data_type != "n" for result in stored)
    for cell, result in zip(formulas, stored):
        cell.value = result.value if is_calculated else f"{cell.value} {UNCALCULATED}"


def _table(sheet: Any, cells: list[Any]) -> Table:
    hidden = frozenset(number for number, row in sheet.row_dimensions.items() if row.hidden)
    table = Table({}, sheet=sheet.title, hidden=hidden)
    for cell in cells:
        if text := _text(cell.value, cell.number_format):
            row = table.rows.setdefault(cell.row, [])
            row += [""] * (cell.column - 1 - len(row)) + [text]
        if cell.comment:
            table.notes.append((cell.row, cell.comment.text))
    return table


def _text(value: Any, shown: str) -> str:
    """What a cell shows, but with every digit, and with a ^ before a raised part."""
    if isinstance(value, list):  # text in several fonts
        return "".join(map(_part, value)).strip()
    if type(value) not in (int, float):
        return "" if value is None else str(value).strip()
    if label := _LABEL.match(shown):
        return Stored(f"{value} {label[1]}")
    return Stored(f"{100 * value:.15g}%" if "%" in shown else value)


def _part(part: Any) -> str:
    is_raised = hasattr(part, "font") and part.font.vertAlign == "superscript"
    return f"^{part}" if is_raised else str(part)
