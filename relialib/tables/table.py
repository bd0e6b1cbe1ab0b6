"""The one reader behind every kind of table: finds the header, and reads cells as numbers."""

import copy
import os
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any

from .cells import MAX_ROWS, Cell, Fault, Labelled, Percentage, Uncalculated, filled, tidy
from .files import IsRow, IsText, frame_grid, grids
from .labels import key, name_and_unit, plain, unmarked
from .layout import TOP, nearest_header, turned, with_header
from .notes import NOTE_MARK, count_numbers, count_quantities, is_note, may_be_a_row
from .numbers import readings
from .units import FACTOR, NAME_UNIT, same_unit, unit_of

Source = str | os.PathLike[str] | Any  # a file, or a pandas DataFrame
NOT_APPLIED = "may bear on the numbers, and was not applied"
UNCALCULATED = "a formula that was never calculated; open the workbook, and save it again"
MAX_WARNINGS = 10
_SPLIT_AT_THOUSANDS = re.compile(r"[-−+]?[1-9]\d{0,2} 0\d\d([.,]\d+)?")
_NUMBER_AND_WORD = re.compile(r"(.*?\d)(?:\s+|(?=°))([^\W\d].*|°.*)")
SOURCES = {"source", "sources", "reference", "references", "ref", "quelle", "来源"}
REMARKS = SOURCES | {
    "description", "descriptions", "definition", "meaning", "physicalmeaning", "beschreibung",
    "note", "notes", "comment", "comments", "remark", "remarks", "bemerkung",
    "说明", "描述", "含义", "备注",
}  # fmt: skip
COUNTERS = {
    "", "no", "nr", "number", "index", "id", "run", "runno", "runorder", "stdorder", "sample",
    "unnamed0", "序号",
}  # fmt: skip


class Table:
    """The cells of a table, under their titles.

    `rows` holds each row by its number in the file, and `notes` the lines above and under them.
    A row that `is_entry` is never taken for a note. With `either_way`, the header may also run down
    the first column. `wanted` describes the header, and every error shows the `example`.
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
        is_title: IsText = lambda text: False,
        example: str = "",
    ) -> None:
        if decimal not in (None, ".", ","):
            raise ValueError(f'decimal must be "." or ",", not {decimal!r}')
        is_frame = hasattr(path, "columns")
        self.path = "the DataFrame" if is_frame else Path(path)
        self.decimal = decimal
        self._doubts: list[str] = []
        self._axis = "row"
        self._is_header, self._is_entry, self._is_title = is_header, is_entry, is_title
        self._example = f"\nA table that would work:\n{example}" if example else ""
        ways = [frame_grid(path)] if is_frame else grids(Path(path), encoding, is_header, is_title)
        found = with_header(ways, is_header)
        if not found and either_way:
            found, self._axis = with_header(map(turned, ways), is_header), "column"
        if not found:
            cause = f"none of the first {TOP} rows is a header with {wanted}"
            raise ValueError(f"{self.path}: {cause}{nearest_header(ways, is_title)}{self._example}")
        if len(found) > 1:
            sheets = [grid.sheet for grid, _ in found]
            raise ValueError(f"{self.path}: the sheets {sheets} each hold such a table; keep one")
        grid, self.header_row = found[0]
        lines = iter(grid.rows())
        *above, header = (tidy(next(lines)) for _ in range(self.header_row))
        self.header = [str(cell) for cell in header]
        self.delimiter, self._guess, self.notes = grid.delimiter, grid.guess, list(grid.notes)
        self._take_captions(above)
        self._check(self.header_row, header)
        self.rows = self._body(lines)

    def _take_captions(self, rows: list[list[Cell]]) -> None:
        """Keep the lines above the header as notes, unless they hold data or begin the titles."""
        for number, row in enumerate(rows, 1):
            cells = filled(row)
            fills_a_row = count_numbers(cells) >= max(2, len(filled([*self.header])) - 1)
            text = ", ".join(cells)
            is_marked = NOTE_MARK.match(text) and is_note(cells, fits=False)
            is_last = not any(rows[number:])
            if (fills_a_row and not is_marked) or (len(cells) > 2 and self._is_entry(cells)):
                raise self.error(number, "this looks like data, but stands above the header")
            if is_marked:
                self.notes.append((number, text))
            elif count_quantities(cells) > 1 or any(unit_of(str(cell)) for cell in row[1:]):
                self.doubt(number, f"{text[:200]!r} above the header was not applied")
            else:
                is_upper_line = is_last and len(row) > 1 and len(str(row[0]).split()) <= 2
                self.notes.append((number, self._take_upper_line(row) if is_upper_line else text))

    def _take_upper_line(self, row: list[Cell]) -> str:
        """Join each cell to the title under it, if they make a known title. Return the others."""
        pairs = zip_longest(row, self.header, fillvalue="")
        joined = [f"{upper} {lower}".strip() for upper, lower in pairs]
        header = [
            new if old and self._is_title(new) else old for new, old in zip(joined, self.header)
        ]
        if self._is_header(header):
            self.header = header
        return ", ".join(
            text for text, upper in zip(joined, row) if upper and text not in self.header
        )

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
            raise self.error(self.header_row, "no rows with numbers follow the header")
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
            fits = len(rows[number]) == len(self.header)
            if self._is_entry(cells) or not is_note(cells, fits):
                return
            text = ", ".join(cells)
            if may_be_a_row(cells, fits):
                self.doubt(number, f"{text[:200]!r} was taken for a note, and not for a row")
            else:
                self.notes.append((number, text))
            del rows[number]

    def _take_lower_line(self, rows: dict[int, list[Cell]]) -> None:
        """If the first of `rows` holds only units or the titles' second lines, join it to them."""
        number, row = next(iter(rows.items()), (0, []))
        if not row or len(row) > len(self.header) or count_numbers(row):
            return
        header = [*self.header]
        for column, (title, cell) in enumerate(zip(self.header, map(str, row))):
            unit = unit_of(plain(cell)) if re.search(r"[\w%‰°℃$€£]", cell) else ""
            if unit is None and FACTOR.search(plain(cell)):
                unit = cell
            if unit is not None:
                header[column] += f" ({unit})" if unit else ""
            elif any(row[1:]) and self._is_title(f"{title} {cell}"):
                header[column] = f"{title} {cell}"
            else:
                return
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
                if len(parts) >= len(self.header) and count_numbers(tidy(parts)) > 1:
                    raise self.error(number, "a quotation mark is not closed before the next row")

    def sections(self) -> Iterator["Table"]:
        """Split the table wherever a header of its own stands over some later rows."""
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
        """Make the error that refuses the table, with the file, the row and the example."""
        return ValueError(f"{self.path}, {self._axis} {row}: {cause}{self._example}")

    def doubt(self, row: int, cause: str) -> None:
        """Keep a warning for `warn`."""
        self._doubts.append(f"{self.path}, {self._axis} {row}: {cause}")

    def unknown_columns(self, used: Collection[int]) -> list[str]:
        """Name the filled columns that nothing reads, unless they hold remarks or row numbers."""
        return [
            repr(title) if title else str(column + 1)
            for column, title in enumerate(self.header)
            if column not in used and not self._holds_words(column) and self.is_filled(column)
        ]

    def _holds_words(self, column: int) -> bool:
        title = self.header[column]
        return key(title) in REMARKS | COUNTERS and bool(key(title) or column == 0 or title == "#")

    def check_rest(self, used: Collection[int], words: Collection[int], signs: IsText) -> None:
        """Doubt each unknown column, and quote each remark, or cell of `words`, that has `signs`."""
        for title in self.unknown_columns([*used, *words]):
            self.doubt(self.header_row, f"column {title} is not used")
        for column, title in enumerate(self.header):
            if column in used or not (column in words or self._holds_words(column)):
                continue
            may_be_split = self.delimiter == "," and key(title) in REMARKS - SOURCES
            first_rows = {str(row[column]): number for number, row in reversed(self.rows.items())}
            for text, number in first_rows.items():
                if readings(text) and may_be_split:
                    self.doubt(number, f"the remark {text!r} is a number; an unquoted comma?")
                elif not readings(text) and signs(name_and_unit(text)[0]):
                    self.doubt(number, f"the remark {text[:200]!r} {NOT_APPLIED}")

    def warn(self, signs: IsText) -> None:
        """Give the warnings that were kept, and quote each note that has one of the `signs`."""
        doubts = list(dict.fromkeys(self._doubts))
        for row, text in sorted(self.notes):
            if signs(text):
                doubts.append(f"{self.path}, row {row}: the note {text[:300]!r} {NOT_APPLIED}")
        for doubt in [*doubts[: MAX_WARNINGS - 1], "\n".join(doubts[MAX_WARNINGS - 1 :])]:
            if doubt:
                warnings.warn(doubt, stacklevel=3)

    def is_filled(self, column: int) -> bool:
        """Tell whether a column holds anything."""
        return any(row[column] != "" for row in self.rows.values())

    def text(self, row: int, column: int) -> str:
        """Read a cell whose exact spelling matters, and warn if that depends on a guessed code page."""
        cell = str(self.rows[row][column])
        if re.search(r"[\x00-\x08\x0e-\x1f]", cell):
            raise self.error(row, f"{cell[:40]!r} holds a control character")
        if self._guess and not cell.isascii():
            advice = f"read as {cell!r}, guessing {self._guess}; if that is wrong, save as UTF-8"
            warnings.warn(f"{self.path}, {self._axis} {row}: {advice}", stacklevel=3)
        return cell

    def take_unit(self, row: int, column: int, title_unit: str) -> str:
        """Take its own unit off a number such as "300 MPa", and refuse it if the column has another."""
        cell, title, unit = self.rows[row][column], self.header[column], ""
        if isinstance(cell, Labelled):
            unit = unit_of(cell.label) or ""
            if unit_of(cell.label) is None:
                self.doubt(row, f"{title!r} is shown with {cell.label!r}, which was not applied")
        elif isinstance(cell, str):
            if unmarked(cell) != plain(cell[:200]):
                self.doubt(row, f"the mark on {cell!r} under {title!r} {NOT_APPLIED}")
            parts = _NUMBER_AND_WORD.fullmatch(unmarked(cell[:100]))
            if parts and readings(parts[1]) and NAME_UNIT.fullmatch(parts[2]):
                self.rows[row][column], unit = parts[1], parts[2]
        if unit and title_unit and not same_unit(unit, title_unit):
            cause = f"{title!r} is in {unit!r} here and in {title_unit!r} above"
            raise self.error(row, f"{cause}, and nothing is converted")
        return unit

    def settle_decimal(self, columns: Iterable[int]) -> None:
        """Learn the decimal mark from the numbers that fit only one."""
        cells = [row[column] for column in columns for row in self.rows.values()]
        fits = [readings(cell.rstrip("% ")) for cell in cells if isinstance(cell, str)]
        marks = {mark for fit in fits if len(fit) == 1 for mark in fit}
        if not marks and self.delimiter == "," and not any("," in str(cell) for cell in cells):
            marks = {"."}  # a plain CSV file
        if self.decimal is None and len(marks) == 1:
            self.decimal = marks.pop()

    def number(self, row: int, column: int, share: bool = False, in_percent: bool = False) -> float:
        """Read a cell's number. A `share` may be "10%", and `in_percent` makes "10" mean 0.1 too."""
        cell, title = self.rows[row][column], self.header[column]
        scale = 100 if in_percent or (share and "%" in str(cell)) else 1
        if isinstance(cell, float):
            return float(cell) if isinstance(cell, Percentage) else cell / scale
        if not cell:
            why = f": it is {UNCALCULATED}" if isinstance(cell, Uncalculated) else ""
            raise self.error(row, f"the value of {title!r} is missing{why}")
        before = str(self.rows[row][column - 1]) if column and self.delimiter in (" ", ",") else ""
        if _SPLIT_AT_THOUSANDS.fullmatch(f"{before} {cell}"):
            cause = f"{before!r} and {cell!r} under {title!r} may be one number"
            if self.delimiter == " ":
                raise self.error(row, f"{cause}; write it without its thousands mark")
            self.doubt(row, f"{cause}, but were read as two")
        values = readings(plain(cell).rstrip("% ") if share else cell)
        if self.decimal:
            values = {mark: value for mark, value in values.items() if mark == self.decimal}
        if not values:
            raise self.error(row, f"{title!r} is {cell[:40]!r}, which is not a number")
        if len(set(values.values())) > 1:
            small, large = sorted(values.values(), key=abs)
            raise self.error(
                row,
                f"{title!r} is {cell!r}, which is ambiguous. For {large:g}, write it with no "
                f"thousands mark. For {small:g}, add a digit: {cell}0",
            )
        return values.popitem()[1] / scale
