"""The one reader behind every kind of table: finds the header, and reads cells as numbers."""

import copy
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from .cells import MAX_ROWS, Cell, Fault, Percentage, Uncalculated
from .files import Grid, frame_grid, grids
from .labels import is_note, is_unit, key
from .numbers import readings

Source = str | os.PathLike[str] | Any  # a file, or a pandas DataFrame
IsRow = Callable[[list[str]], bool]
UNCALCULATED = "a formula that was never calculated; open the workbook, and save it again"
TOP = 100  # rows in which the header must stand
REMARKS = {"description", "note", "notes", "comment", "comments", "remark", "remarks", "source"}
COUNTERS = {"", "no", "nr", "number", "index", "id", "run", "runno", "sample", "unnamed0", "序号"}


class Table:
    """`header` holds the column titles; `rows` maps row numbers, counted from 1, to their cells.

    A row that `is_entry` is never taken for a footnote. With `either_way`, the header may also run
    down the first column; `rows` are then the file's columns.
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
    ) -> None:
        if decimal not in (None, ".", ","):
            raise ValueError(f'decimal must be "." or ",", not {decimal!r}')
        frame = hasattr(path, "columns")
        self.path, self.decimal, self._axis = (
            "the DataFrame" if frame else Path(path),
            decimal,
            "row",
        )
        self._is_header, self._is_entry = is_header, is_entry

        def read() -> list[Grid]:
            return [frame_grid(path)] if frame else grids(Path(path), encoding)

        found = [(grid, top) for grid in read() if (top := _top(grid, is_header))]
        if not found and either_way:
            turned, self._axis = map(_turned, read()), "column"
            found = [(grid, top) for grid in turned if (top := _top(grid, is_header))]
        if not found:
            raise ValueError(f"{self.path}: none of the first {TOP} rows is a header with {wanted}")
        if len(sheets := [grid.sheet for grid, _ in found if grid.sheet]) > 1:
            raise ValueError(f"{self.path}: the sheets {sheets} each hold such a table; keep one")
        grid, (*titles, header) = found[0]
        self.header_row, self.header = len(titles) + 1, [str(cell) for cell in header]
        self.delimiter, self._guess = grid.delimiter, grid.guess
        for number, row in enumerate(titles, 1):
            if _numbers(row) > 1:
                raise self.error(number, "this looks like data, but stands above the header")
        self._check(self.header_row, header)
        self.rows = self._body(grid.rows)

    def _body(self, lines: Iterator[list[Cell]]) -> dict[int, list[Cell]]:
        rows = {}
        for number, raw in enumerate(lines, self.header_row + 1):
            if number > MAX_ROWS:
                raise self.error(number, f"over the size limit of {MAX_ROWS:,} rows")
            self._check(number, raw)
            if row := _tidy(raw):
                rows[number] = row + [
                    c if c == "" else "" for c in raw[len(row) : len(self.header)]
                ]
        while rows and self._is_footnote(rows[last := next(reversed(rows))]):
            del rows[last]
        first = next(iter(rows.values()), [0.0])
        if len(first) <= len(self.header) and all(isinstance(c, str) and is_unit(c) for c in first):
            for column, unit in enumerate(rows.pop(next(iter(rows)))):  # they join the titles
                self.header[column] += f" ({str(unit).strip('[]()')})" * bool(
                    key(unit) or "%" in str(unit)
                )
        if not rows:
            raise self.error(self.header_row, "no rows follow the header")
        for number, row in rows.items():
            if len(row) > len(self.header):
                raise self.error(number, "more cells than the header has; an unquoted comma?")
            row += [""] * (len(self.header) - len(row))
        return rows

    def _check(self, number: int, row: list[Cell]) -> None:
        """Refuse a row that would otherwise be lost, or would swallow the next."""
        for cell, title in zip_longest(row, self.header, fillvalue=""):
            if isinstance(cell, Fault):
                raise self.error(number, cell)
            needed = isinstance(cell, Uncalculated) and key(title) not in REMARKS | COUNTERS
            if needed and not _tidy(row):
                raise self.error(number, f"{title!r} is {UNCALCULATED}")
            for line in str(cell).splitlines()[1:] if self.delimiter else []:
                parts: list[Cell] = [*line.split(self.delimiter)]
                if len(parts) >= len(self.header) and _numbers(_tidy(parts)) > 1:
                    raise self.error(number, "a quotation mark is not closed before the next row")

    def _is_footnote(self, row: list[Cell]) -> bool:
        cells = [str(cell) for cell in row if cell != ""]
        return is_note(cells[0], _numbers(row)) and not self._is_entry(cells)

    def sections(self) -> Iterator["Table"]:
        """The table in parts, if a header of its own stands over some later rows."""
        part = copy.copy(self)
        part.rows = {}
        for number, row in self.rows.items():
            if self._is_header(titles := [str(cell) for cell in row]):
                yield part
                part = copy.copy(self)
                part.header_row, part.header, part.rows = number, titles, {}
            else:
                part.rows[number] = row
        yield part

    def error(self, row: int, cause: str) -> ValueError:
        return ValueError(f"{self.path}, {self._axis} {row}: {cause}")

    def text(self, row: int, column: int) -> str:
        """A cell whose exact spelling matters."""
        cell = str(self.rows[row][column])
        if re.search(r"[\x00-\x08\x0e-\x1f]", cell):
            raise self.error(row, f"{cell[:40]!r} holds a control character")
        if self._guess and not cell.isascii():
            advice = f"read as {cell!r}, guessing {self._guess}; if that is wrong, save as UTF-8"
            warnings.warn(str(self.error(row, advice)), stacklevel=3)
        return cell

    def warn_of_unused(self, used: Iterable[int]) -> None:
        """Warn of filled columns that nothing reads, unless they hold remarks or row numbers."""
        for column in sorted(set(range(len(self.header))) - set(used)):
            title, cells = key(self.header[column]), [row[column] for row in self.rows.values()]
            harmless = title in REMARKS | COUNTERS and (title or column == 0)
            if not harmless and any(cell != "" for cell in cells):
                name = self.header[column] or column + 1
                warnings.warn(f"{self.path}: column {name!r} is not used", stacklevel=3)

    def settle_decimal(self, columns: Iterable[int]) -> None:
        """Learn the decimal mark from the numbers in these columns that fit only one."""
        cells = [row[column] for column in columns for row in self.rows.values()]
        fits = [readings(cell.rstrip("% ")) for cell in cells if isinstance(cell, str)]
        marks = {mark for fit in fits if len(fit) == 1 for mark in fit}
        if not marks and self.delimiter == "," and not any("," in str(cell) for cell in cells):
            marks = {"."}  # a plain CSV file
        if self.decimal is None and len(marks) == 1:
            self.decimal = marks.pop()

    def number(self, row: int, column: int, percent: bool = False) -> float:
        """The number in a cell. With `percent`, "10%" is 0.1, as is 10 under a title with "%"."""
        cell, title = self.rows[row][column], self.header[column]
        scale = 100 if percent and "%" in f"{title}{cell}" else 1
        if isinstance(cell, float):
            return float(cell) if isinstance(cell, Percentage) else cell / scale
        if not cell:
            formula = f": it is {UNCALCULATED}" * isinstance(cell, Uncalculated)
            raise self.error(row, f"the value of {title!r} is missing{formula}")
        values = readings(cell.rstrip("% ") if percent else cell)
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


def _tidy(row: list[Cell]) -> list[Cell]:
    cells = [c.strip().strip("\u200b\ufeff") if type(c) is str else c for c in row]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _numbers(row: list[Cell]) -> int:
    return sum(bool(readings(str(cell))) for cell in row)


def _top(grid: Grid, is_header: IsRow) -> list[list[Cell]]:
    """The rows down to and including the header; none if there is no header."""
    rows = []
    for row in islice(grid.rows, TOP):
        rows.append(_tidy(row))
        if is_header([str(cell) for cell in rows[-1][:1000]]):
            return rows
    return []


def _turned(grid: Grid) -> Grid:
    """The grid's columns as rows, without its title and its notes."""
    rows = [
        [*row[:1000]] for row in map(_tidy, islice(grid.rows, TOP)) if sum(c != "" for c in row) > 1
    ]
    while rows and rows[-1][0] and is_note(str(rows[-1][0]), _numbers(rows[-1])):
        rows.pop()
    return grid._replace(rows=map(list, zip_longest(*rows, fillvalue="")))
