"""The sheets of an xlsx workbook, as rows of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from .cells import MAX_BYTES, MAX_CELLS, MAX_ROWS, Cell, Fault, Labelled, Percentage, Uncalculated
from .units import FACTOR

_EMPTY_CELL = re.compile(rb'<c(?: [a-z]+="[^"<>]*")*\s*(?:/>|></c>)')
_CELL_WITHOUT_ADDRESS = re.compile(rb"<c(?![^<>]* r=)[ />]")
# The start of a raised run of text, up to its first digit or sign.
_EXPONENT = re.compile(
    rb"""(vertAlign val=["']superscript["'](?:[^<]|<(?!/?(?:\w+:)?[rt][ >])){0,500}"""
    rb"<(?:\w+:)?t(?: [^<>]*)?>)(?=[\d+-]|\xe2\x88\x92|\xe2\x80\x93|&#(?:8722|8211);)"
)
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(.)')


def sheets(data: bytes) -> dict[str, list[list[Cell]]]:
    """Read a workbook. No formula is computed: a cell holds the result that was stored."""
    from openpyxl import load_workbook

    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > 2 * MAX_BYTES:
        raise ValueError(f"it unpacks to over the size limit of {2 * MAX_BYTES // 10**6} MB")
    # Some programs store 0 for every result, and ask the spreadsheet to calculate on opening.
    index = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    unknown = (None, 0) if re.search(rb'fullCalcOnLoad="(1|true)"', index) else (None,)
    data = _simplified(archive)
    results = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(data), read_only=True, data_only=False)
    return {
        sheet.title: _rows(sheet, twin, unknown)
        for sheet, twin in zip(results.worksheets, formulas.worksheets)
    }


def comments(data: bytes) -> Iterator[tuple[int, str]]:
    """Give the row and text of each comment on any sheet's cells, which openpyxl's fast reader leaves out."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    for name in archive.namelist():
        if re.fullmatch(r"xl/comments[^.]*\.xml", name):
            for comment in ElementTree.fromstring(archive.read(name)).iterfind(".//{*}comment"):
                address = comment.get("ref", "A1")
                text = "".join(comment.itertext()).strip()
                yield int(re.sub(r"\D", "", address)), f"comment on {address}: {text}"


def _simplified(archive: zipfile.ZipFile) -> bytes:
    """The workbook with a ^ before each exponent, and without cells that are only formatted.

    openpyxl's fast reader drops superscripts, so it would read 10⁶ as 106. It also fills each row up
    to its last cell, so one formatted cell far to the right makes it create thousands of empty ones.
    """
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as lean:
        for name in dict.fromkeys(archive.namelist()):
            part = _EXPONENT.sub(rb"\1^", archive.read(name))
            # A cell without an address is placed by counting those before it, empty or not.
            if name.startswith("xl/worksheets/") and not _CELL_WITHOUT_ADDRESS.search(part):
                part = _EMPTY_CELL.sub(b"", part)
            lean.writestr(name, part)
    return copy.getvalue()


def _rows(sheet: Any, formulas: Any, unknown: tuple[Any, ...]) -> list[list[Cell]]:
    """Down to the last row that holds something: a cell that is only formatted does not count."""
    rows: list[list[Cell]] = []
    size = 0
    sheet.reset_dimensions()  # the size that a sheet declares may be wrong
    formulas.reset_dimensions()
    for number, (row, typed) in enumerate(zip(sheet.iter_rows(), formulas.iter_rows())):
        size += len(row)
        if size > MAX_CELLS:
            return [*rows, [Fault(f"over the size limit of {MAX_CELLS:,} cells")]]
        if all(cell.value is None for cell in typed):
            continue
        rows += [[] for _ in range(len(rows), min(number, MAX_ROWS))]
        rows.append([_cell(*pair, unknown) for pair in zip(row, typed)])
        if number >= MAX_ROWS:
            break
    return rows


def _cell(cell: Any, typed: Any, unknown: tuple[Any, ...]) -> Cell:
    if typed.data_type == "f" and cell.value in unknown and cell.data_type not in ("s", "str"):
        return Uncalculated()
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _as_formatted(value, cell.number_format)
    return "" if value is None else str(value)


def _as_formatted(value: float, number_format: str) -> float:
    """The number, marked as its format shows it. Excel takes a quoted % for a mere label."""
    label = codes = ""
    for quoted, escaped, code in _FORMAT_PART.findall(number_format):
        if code == "%":
            return Percentage(value)
        if code == ";":  # the formats of negative numbers and zero follow
            break
        label += quoted + escaped
        codes += code
    # Commas after the last digit divide what is shown, so the stored number needs no factor.
    only_displays_a_factor = codes.rstrip().endswith(",") and FACTOR.search(label)
    if only_displays_a_factor or not label.strip(" ,.'+-"):
        return float(value)
    number = Labelled(value)
    number.label = label.strip()
    return number
