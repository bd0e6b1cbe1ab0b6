"""From a file or a DataFrame to grids of cells: encodings, delimiters and Markdown."""

import codecs
import csv
import html
import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from .aligned import aligned_rows
from .cells import MAX_BYTES, Cell, Fault
from .latex import latex_rows
from .workbook import comments, sheets

IsRow = Callable[[list[str]], bool]
IsText = Callable[[str], bool]
_LATEX = re.compile(r"\\begin\{(tabular|longtable)|&[^&\n]*\\\\ *(\\hline *)?\r?$", re.MULTILINE)


class Grid(NamedTuple):
    """One way to read a file: a sheet of a workbook, or a text file split in one way."""

    rows: Callable[[], Iterable[list[Cell]]]  # splits no more of the file than is asked for
    sheet: str = ""
    delimiter: str = ""
    guess: str = ""  # the code page, if one had to be guessed
    notes: tuple[tuple[int, str], ...] = ()  # text outside the rows, with the row that it is in


def frame_grid(frame: Any) -> Grid:
    """Take the cells of a DataFrame. Its index comes first, unless that only counts rows."""

    def cell(value: Any, missing: bool) -> Cell:
        number = isinstance(value, Real) and not isinstance(value, bool)
        return "" if missing else float(value) if number else str(value)

    header = [str(title) for title in frame.columns]
    rows = [[*map(cell, *pair)] for pair in zip(frame.to_numpy(object), frame.isna().to_numpy())]
    if frame.index.name or frame.index.dtype.kind not in "iu":
        header = [str(frame.index.name or ""), *header]
        rows = [[cell(label, False), *row] for label, row in zip(frame.index, rows)]
    return Grid(lambda: [[*header], *rows])


def grids(path: Path, encoding: str | None, is_header: IsRow, is_title: IsText) -> list[Grid]:
    """List the sheets of a workbook, or the ways to split a text, the likeliest first."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from error
    if len(data) > MAX_BYTES:
        raise ValueError(f"{path}: larger than the size limit of {MAX_BYTES // 10**6} MB")
    if data.startswith(b"PK\x03\x04"):
        return _sheets(path, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"{path}: an .xls or encrypted workbook; save it as .xlsx or CSV")
    codec = encoding or _encoding(data)
    try:
        text = data.decode(codec).lstrip("\ufeff").rstrip("\x1a")
    except (UnicodeError, LookupError) as error:
        raise ValueError(f"{path}: not readable as text ({error}); save it as UTF-8") from error
    declared = re.match(r'\s*"?sep=(.)', text, re.IGNORECASE)
    delimiters = declared[1] if declared else ",;\t|"
    guess = "" if encoding or codec.startswith("utf") else codec
    ways = [Grid(partial(latex_rows, text), guess=guess)] if _LATEX.search(text) else []
    ways += [Grid(partial(_split, path, text, mark), "", mark, guess) for mark in delimiters]
    return [*ways, Grid(partial(aligned_rows, text, is_header, is_title), "", " ", guess)]


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if _decodes(data, "utf-8"):
        return "utf-8"
    # Nothing marks a code page. Digits are alike in all, so a wrong guess can only garble a word.
    # Chinese has pairs of high bytes; Western text has single ones, or a pair inside a word.
    western = re.search(rb"[A-Za-z][\x80-\xff]{2}[a-z]", data) or not _decodes(data, "gb2312")
    chinese = not western or re.search(rb"[\x80-\xff]{4}", data) or not _decodes(data, "cp1252")
    return "gb18030" if chinese and _decodes(data, "gb18030") else "cp1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _split(path: Path, text: str, delimiter: str) -> Iterator[list[Cell]]:
    lines, start = io.StringIO(text, newline="").readlines(), 0
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            record, start = lines[start : reader.line_num], reader.line_num
            if len(record) > 1 and not _closed(record, delimiter):
                yield [Fault("a quotation mark is not closed")]
            elif record[0].startswith("```") or (
                reader.line_num == 1 and re.match(r'\s*"?sep=', record[0], re.IGNORECASE)
            ):  # a fence, as round a table copied from a web page
                yield []
            elif delimiter == "|":
                yield _markdown(row, record[0].lstrip().startswith("|"))
            else:
                yield [*row]
    except csv.Error as error:
        raise ValueError(f"{path}, row {reader.line_num}: not a CSV table ({error})") from error


def _closed(record: list[str], delimiter: str) -> bool:
    """Whether a row that spans lines is quoted as RFC 4180 asks."""
    try:
        list(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return True


def _markdown(row: list[str], framed: bool) -> list[Cell]:
    """Without the frame, the rule under the header, and emphasis."""
    if re.fullmatch(r"[ :-]*(--|:-|-:)[ :-]*", "".join(row)[:2000]):
        return []
    cells = [html.unescape(cell) if ";" in cell else cell for cell in row[framed:]]
    return [re.sub(r"^(\*\*|\*|`)(.+?)\1(?=\s|/|$)", r"\2", cell) for cell in cells]


def _sheets(path: Path, data: bytes) -> list[Grid]:
    try:
        contents, remarks = sheets(data), tuple(comments(data))
        return [Grid(rows.copy, title, notes=remarks) for title, rows in contents.items()]
    except ImportError:
        raise ValueError(f"{path}: reading xlsx needs `pip install openpyxl`") from None
    except Exception as error:  # a damaged workbook raises errors of many kinds
        raise ValueError(f"{path}: not a readable xlsx workbook: {error}") from error


def unreadable(path: Path, error: OSError) -> ValueError:
    """The error for a table that cannot be opened. It names the folder, as a notebook has its own."""
    where = "" if Path(path).is_absolute() else f". It was looked for from {Path.cwd()}"
    return ValueError(f"{path}: cannot be read: {error.strerror}{where}")
