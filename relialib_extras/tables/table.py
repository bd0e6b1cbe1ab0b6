"""The one reader behind every kind of table: finds the header, and reads cells as numbers."""

import copy
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from .captions import only_names
from .cells import MAX_ROWS, Cell, Fault, Percentage, Uncalculated, filled, tidy
from .files import Grid, frame_grid, grids
from .labels import key, plain
from .layout import TOP, IsRow, Note, down_to_header, joined, turned
from .notes import STARTS_AS_A_NUMBER, is_note
from .numbers import readings
from .units import FACTOR, FACTOR_ADVICE, unit_of

Source = str | os.PathLike[str] | Any  # a file, or a pandas DataFrame
UNCALCULATED = "a formula that was never calculated; open the workbook, and save it again"
MAX_WARNINGS = 10
_SPLIT_AT_THOUSANDS = re.compile(r"[-−+]?[1-9]\d{0,2} 0\d\d([.,]\d+)?")
SOURCES = {"source", "sources", "reference", "references", "ref", "quelle", "来源"}
DESCRIPTIONS = {
    "description", "descriptions", "definition", "meaning", "physicalmeaning", "beschreibung",
    "说明", "描述", "含义",
}  # fmt: skip
REMARKS = SOURCES | DESCRIPTIONS | {
    "note", "notes", "comment", "comments", "remark", "remarks", "bemerkung", "备注",
}  # fmt: skip
COUNTERS = {
    "", "no", "nr", "number", "index", "id", "run", "runno", "runorder", "stdorder", "sample",
    "unnamed0", "序号",
}  # fmt: skip


class Table:
    """The cells of a table, under their titles.

    Parameters
    ----------
    path
        A file or a DataFrame.
    is_header
        Tells the header from other rows.
    wanted
        What the header must have, in words, for the error if there is none.
    encoding, decimal
        The file's encoding and decimal mark, or None to work them out.
    is_entry
        Tells rows that must never be taken for a footnote.
    either_way
        Whether the header may also run down the first column. `rows` are then the file's columns.
    is_title
        Tells a known column title from other text.
    example
        A table that would work, which every error shows.

    Attributes
    ----------
    header
        The column titles.
    rows
        The cells of each row, by its number in the file, counted from 1.
    notes
        The lines above and under the table.
    """

    def __init__(
        self,
        path: Source,
        is_header: IsRow,
        wanted: str,
        encoding: str | None,
        decimal: str | None,
        is_entry: IsRow = lambda cells: False,
        either_way: bool = False,
        is_title: Callable[[str], bool] = lambda text: False,
        example: str = "",
    ) -> None:
        if decimal not in (None, ".", ","):
            raise ValueError(f'decimal must be "." or ",", not {decimal!r}')
        is_frame = hasattr(path, "columns")
        self.path = "the DataFrame" if is_frame else Path(path)
        self.decimal = decimal
        self.notes: list[Note] = []
        self._doubts: list[str] = []
        self._axis = "row"
        self._is_header, self._is_entry, self._is_title = is_header, is_entry, is_title
        self._example = f"\nA table that would work:\n{example}" if example else ""

        def read() -> list[Grid]:
            if is_frame:
                return [frame_grid(path)]
            return grids(Path(path), encoding, is_header, is_title)

        found = self._find((grid, []) for grid in read())
        if not found and either_way:
            found, self._axis = self._find(map(turned, read())), "column"
        if not found:
            cause = f"none of the first {TOP} rows is a header with {wanted}{self._nearest(read())}"
            raise ValueError(f"{self.path}: {cause}{self._example}")
        grid, (*above, header) = found
        self.header_row, self.header = len(above) + 1, [str(cell) for cell in header]
        self.delimiter, self._guess = grid.delimiter, grid.guess
        self._keep_titles(above)
        self.notes += [Note(row, text) for row, text in grid.comments]
        self._check(self.header_row, header)
        self.rows = self._body(grid.rows)

    def _find(
        self, candidates: Iterable[tuple[Grid, list[Note]]]
    ) -> tuple[Grid, list[list[Cell]]] | None:
        """The grid that has a header, with its rows down to that header."""
        found = []
        for grid, notes in candidates:
            top = down_to_header(grid, self._is_header)
            if top:
                found.append((grid, top))
                self.notes = notes
                if not grid.sheet:
                    break
        if len(found) > 1:
            sheets = [grid.sheet for grid, _ in found]
            raise ValueError(f"{self.path}: the sheets {sheets} each hold such a table; keep one")
        return found[0] if found else None

    def _nearest(self, candidates: list[Grid]) -> str:
        """Words on the row that comes nearest to being the header."""
        most, words = 0, ""
        for grid in candidates:
            for number, row in enumerate(islice(grid.rows, TOP), 1):
                cells = filled(tidy(row))[:50]
                known = [cell for cell in cells if self._is_title(cell)]
                if len(known) > most:
                    most, words = len(known), f". Row {number} comes nearest, with {known}"
                    unknown = [cell[:40] for cell in cells if cell not in known]
                    if unknown:
                        words += f"; not understood: {unknown}"
        return words

    def _keep_titles(self, rows: list[list[Cell]]) -> None:
        first = next(column for column, title in enumerate(self.header) if title)
        for number, row in enumerate(rows, 1):
            cells = filled(row)
            if _numbers(row) > 1 or (len(cells) > 2 and self._is_entry(cells)):
                raise self.error(number, "this looks like data, but stands above the header")
            if len(row) > 1 and not any(rows[number:]):
                row = self._take_upper_line(row)
                cells = filled(row)
            if cells:
                like_a_row = len(cells) > 2 and any(map(STARTS_AS_A_NUMBER.match, cells[1:-1]))
                over_some_columns = any(row[first + 1 :]) and "" in row[first:]
                is_title = not (self.notes or like_a_row or over_some_columns)
                if not (over_some_columns and all(map(only_names, cells))):
                    self.notes.append(Note(number, ", ".join(cells), is_title))

    def _take_upper_line(self, row: list[Cell]) -> list[Cell]:
        """Join each cell above the header to the title that it begins. Return the cells left over."""
        header, rest = [*self.header], [*row]
        for column, (upper, lower) in enumerate(zip(map(str, row), self.header)):
            if not (upper and lower):
                continue
            title = joined(upper, lower, self._is_title)
            if title:
                header[column], rest[column] = title, ""
        if not self._is_header(header):
            return row
        self.header = header
        return rest

    def _body(self, lines: Iterator[list[Cell]]) -> dict[int, list[Cell]]:
        rows: dict[int, list[Cell]] = {}
        width = len(self.header)
        for number, raw in enumerate(lines, self.header_row + 1):
            if number > MAX_ROWS:
                raise self.error(number, f"over the size limit of {MAX_ROWS:,} rows")
            self._check(number, raw)
            row = tidy(raw)
            if row:
                # Empty cells are kept, since one may be a formula that was never calculated.
                rows[number] = row + [cell if cell == "" else "" for cell in raw[len(row) : width]]
        self._take_footnotes(rows)
        self._take_lower_line(rows)
        if not self._is_header(self.header):
            raise self.error(self.header_row, f"the titles {self.header} are not understood")
        if not rows:
            cause = "no rows follow the header"
            under = [note.text for note in sorted(self.notes) if note.row > self.header_row]
            if under:
                cause += f"; {under[0][:80]!r} is not a row with a number in each column"
            raise self.error(self.header_row, cause)
        for number, row in rows.items():
            if len(row) > width:
                cause = f"more cells than the header has, up to {str(row[-1])[:40]!r}"
                raise self.error(number, f"{cause}; an unquoted comma?")
            row += [""] * (width - len(row))
        return rows

    def _take_footnotes(self, rows: dict[int, list[Cell]]) -> None:
        """Move the notes at the end of `rows` to `notes`."""
        for number in reversed(list(rows)):
            cells = filled(rows[number])
            if self._is_entry(cells) or not is_note(cells, len(rows[number]) >= len(self.header)):
                return
            self.notes.append(Note(number, ", ".join(cells)))
            del rows[number]

    def _take_lower_line(self, rows: dict[int, list[Cell]]) -> None:
        """If the first of `rows` holds only units or the titles' second lines, join it to them."""
        number, row = next(iter(rows.items()), (0, []))
        if not row or len(row) > len(self.header) or _numbers(row):
            return
        header, factors = [*self.header], []
        for column, (title, cell) in enumerate(zip(self.header, map(str, row))):
            unit = unit_of(plain(cell)) if cell not in ("", "/") else ""
            if unit is not None:
                header[column] += f" ({unit})" if unit else ""
            elif FACTOR.search(plain(cell)):
                factors.append(f"{cell[:40]!r} under {title!r}")
            elif any(row[1:]) and joined(title, cell, self._is_title):
                header[column] = f"{title} {cell}"
            else:
                return
        if factors:
            raise self.error(number, f"{factors[0]}: {FACTOR_ADVICE}")
        self.header = header
        del rows[number]

    def _check(self, number: int, row: list[Cell]) -> None:
        """Refuse a row that would otherwise be lost, or would swallow the next."""
        for cell, title in zip_longest(row, self.header, fillvalue=""):
            if isinstance(cell, Fault):
                raise self.error(number, cell)
            needed = isinstance(cell, Uncalculated) and key(title) not in REMARKS | COUNTERS
            if needed and not tidy(row):
                raise self.error(number, f"{title!r} is {UNCALCULATED}")
            for line in str(cell).splitlines()[1:] if self.delimiter else []:
                parts: list[Cell] = [*line.split(self.delimiter)]
                if len(parts) >= len(self.header) and _numbers(tidy(parts)) > 1:
                    raise self.error(number, "a quotation mark is not closed before the next row")

    def sections(self) -> Iterator["Table"]:
        """Split the table wherever a header of its own stands over some later rows.

        Returns
        -------
        iterator of Table
            The parts, each with one header.
        """
        part = copy.copy(self)
        part.rows = {}
        for number, row in self.rows.items():
            titles = [str(cell) for cell in row]
            if not self._is_entry(titles) and self._is_header(titles):
                yield part
                part = copy.copy(self)
                part.header_row, part.header, part.rows = number, titles, {}
            else:
                part.rows[number] = row
        yield part

    def error(self, row: int, cause: str) -> ValueError:
        """Make the error that refuses the table.

        Parameters
        ----------
        row
            Where the fault is.
        cause
            What it is.

        Returns
        -------
        ValueError
            It names the file, the row and the cause, and shows the example.
        """
        return ValueError(f"{self.path}, {self._axis} {row}: {cause}{self._example}")

    def doubt(self, row: int, cause: str) -> None:
        """Keep a warning for `warn`.

        Parameters
        ----------
        row
            Where something was not understood.
        cause
            What it is.
        """
        self._doubts.append(f"{self.path}, {self._axis} {row}: {cause}")

    def by_file_rows(self) -> "Table":
        """Give a view for reporting `notes`, which are rows of the file even in a turned table.

        Returns
        -------
        Table
            The same table, whose errors and warnings say "row".
        """
        view = copy.copy(self)
        view._axis = "row"
        return view

    def warn(self) -> None:
        """Give the warnings that were kept, pointing at the line that called the reader."""
        doubts = list(dict.fromkeys(self._doubts))
        for doubt in doubts[: MAX_WARNINGS - 1]:
            warnings.warn(doubt, stacklevel=3)
        if doubts[MAX_WARNINGS - 1 :]:
            warnings.warn("\n".join(doubts[MAX_WARNINGS - 1 :]), stacklevel=3)

    def is_filled(self, column: int) -> bool:
        """Tell whether a column holds anything.

        Parameters
        ----------
        column
            Its place, counted from 0.

        Returns
        -------
        bool
            Whether any of its cells is not empty.
        """
        return any(row[column] != "" for row in self.rows.values())

    def text(self, row: int, column: int) -> str:
        """Read a cell whose exact spelling matters.

        Parameters
        ----------
        row, column
            The row's number, and the column's place.

        Returns
        -------
        str
            The text. There is a warning if it depends on a guessed code page.
        """
        cell = str(self.rows[row][column])
        if re.search(r"[\x00-\x08\x0e-\x1f]", cell):
            raise self.error(row, f"{cell[:40]!r} holds a control character")
        if self._guess and not cell.isascii():
            advice = f"read as {cell!r}, guessing {self._guess}; if that is wrong, save as UTF-8"
            warnings.warn(f"{self.path}, {self._axis} {row}: {advice}", stacklevel=3)
        return cell

    def settle_decimal(self, columns: Iterable[int]) -> None:
        """Learn the decimal mark from the numbers that fit only one.

        Parameters
        ----------
        columns
            The places of the columns that hold numbers.
        """
        cells = [row[column] for column in columns for row in self.rows.values()]
        fits = [readings(cell.rstrip("% ")) for cell in cells if isinstance(cell, str)]
        marks = {mark for fit in fits if len(fit) == 1 for mark in fit}
        if not marks and self.delimiter == "," and not any("," in str(cell) for cell in cells):
            marks = {"."}  # a plain CSV file
        if self.decimal is None and len(marks) == 1:
            self.decimal = marks.pop()

    def number(self, row: int, column: int, share: bool = False, in_percent: bool = False) -> float:
        """Read the number in a cell.

        Parameters
        ----------
        row, column
            The row's number, and the column's place.
        share
            Whether the cell may be a percentage, so that "10%" is 0.1.
        in_percent
            Whether the title says that it is one, so that "10" is 0.1 too.

        Returns
        -------
        float
            The number.
        """
        cell, title = self.rows[row][column], self.header[column]
        scale = 100 if in_percent or (share and "%" in str(cell)) else 1
        if isinstance(cell, float):
            return float(cell) if isinstance(cell, Percentage) else cell / scale
        if isinstance(cell, Uncalculated):
            raise self.error(row, f"the value of {title!r} is missing: it is {UNCALCULATED}")
        if not cell:
            raise self.error(row, f"the value of {title!r} is missing")
        before = str(self.rows[row][column - 1]) if column and self.delimiter in ("", ",") else ""
        if _SPLIT_AT_THOUSANDS.fullmatch(f"{before} {cell}"):
            cause = f"{before!r} and {cell!r} under {title!r} may be one number"
            raise self.error(row, f"{cause}; write it without its thousands mark")
        values = readings(plain(cell).rstrip("% ") if share else cell)
        if self.decimal:
            values = {mark: value for mark, value in values.items() if mark == self.decimal}
        if not values:
            raise self.error(row, f"{title!r} is {cell[:40]!r}, which is not a number")
        if len(set(values.values())) > 1:
            small, large = sorted(values.values(), key=abs)
            raise self.error(
                row,
                f"{title!r} is {cell!r}, which is ambiguous: {small:g} or {large:g}? Write "
                f"{cell}0 for the first or {large:g} for the second, or pass decimal=",
            )
        return values.popitem()[1] / scale


def _numbers(row: list[Cell]) -> int:
    return sum(bool(readings(str(cell))) for cell in row)
