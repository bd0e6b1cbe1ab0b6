"""The sheets of an xlsx workbook, as rows of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from .cells import MAX_BYTES, MAX_COLUMNS, MAX_ROWS, Cell, Fault, Percentage, Uncalculated


def sheets(data: bytes) -> dict[str, list[list[Cell]]]:
    """No formula is ever computed here: a cell holds the result that the spreadsheet stored."""
    from openpyxl import load_workbook

    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > 2 * MAX_BYTES:
        raise ValueError(f"it unpacks to over the size limit of {2 * MAX_BYTES // 10**6} MB")
    # Some programs store 0 for every result, and ask the spreadsheet to calculate on opening.
    index = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    unknown = (None, 0) if re.search(rb'fullCalcOnLoad="(1|true)"', index) else (None,)
    results, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=d) for d in (True, False)
    )
    return {
        sheet.title: _rows(sheet, twin, unknown)
        for sheet, twin in zip(results.worksheets, formulas.worksheets)
    }


def _rows(sheet: Any, formulas: Any, unknown: tuple[Any, ...]) -> list[list[Cell]]:
    """Down to the last row that holds something: a cell that is only formatted does not count."""
    rows: list[list[Cell]] = []
    for number, (row, typed) in enumerate(zip(_cells(sheet), _cells(formulas))):
        if all(cell.value is None for cell in typed):
            continue
        rows += [[] for _ in range(len(rows), min(number, MAX_ROWS))]
        rows.append([_cell(*pair, unknown) for pair in zip(row[:MAX_COLUMNS], typed)])
        if any(cell.value is not None for cell in row[MAX_COLUMNS:]):
            rows[-1].append(Fault(f"over the size limit of {MAX_COLUMNS} columns"))
        if number >= MAX_ROWS:
            break
    return rows


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a sheet declares may be wrong
    return sheet.iter_rows()


def _cell(cell: Any, typed: Any, unknown: tuple[Any, ...]) -> Cell:
    if typed.data_type == "f" and cell.value in unknown and cell.data_type not in ("s", "str"):
        return Uncalculated()
    if isinstance(value := cell.value, int | float) and not isinstance(value, bool):
        codes = re.sub(r'".*?"|\\.', "", cell.number_format)  # a quoted % is only a label
        return Percentage(value) if "%" in codes else float(value)
    return "" if value is None else str(value)
