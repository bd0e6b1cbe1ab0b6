"""A table's rows under their header, and the text round them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest

from .numbers import count_numbers
from .titles import meaning
from .words import UNIT, IsRow, Row, line

UNCLEAR = "it is unclear which column each cell is in; align them, and put - in empty ones"
# A note, a caption or a citation, which may hold numbers between its commas.
_NOTE = re.compile(
    r"(?i)\W*((notes?|n\.?b\.?|sources?|quelle|remarks?|units?|references?|注|备注|\w*来源)\W*\d?[:：]"
    r"|(table|tabelle|表) ?[\d.-]+\W+[^\W\d]+\W*(\D{3}|$)"
    r"|((adapted|taken|data|values) from|based on|after |\D* et al\.)\D*\d{4}\W?$)"
)
_UNITS = re.compile(rf"(;+[(\[]?{UNIT}[)\]]?)+;*")
# A line that completes the titles begins with nothing, a dash, a unit, or the word for that.
_BEGINS_SECOND_LINE = re.compile(rf"\W*({UNIT}|(?i:units?|einheit|单位))?\W*")


@dataclass
class Table:
    """The rows of a sheet or a text that hold anything, by their numbers in the file."""

    rows: dict[int, Row]
    delimiter: str = ""
    sheet: str = ""
    axis: str = "row"
    hidden: frozenset[int] = frozenset()
    notes: list[tuple[int, str]] = field(default_factory=list)
    other_sheets: list["Table"] = field(default_factory=list)
    header: Row = field(default_factory=list)
    start: int = 0  # the header's number
    at: int = 0  # the number of the row that is being read, which a refusal names

    def __iter__(self) -> Iterator[Row]:
        """Go through the rows under the header."""
        for number in list(self.rows):
            if number > self.start:
                self.at = number
                yield self.rows[number]
        self.at = self.start

    def column(self, position: int) -> Row:
        """The cells under one title."""
        return [row[position] for number, row in self.rows.items() if number > self.start]

    def turned(self) -> "Table":
        """Make rows of the columns. A line with no known title counts as a note too."""
        lines = [row for row in self.rows.values() if any(row[1:])]
        notes = [
            (n, line(row))
            for n, row in self.rows.items()
            if not meaning(next(filter(None, row)))[0]
        ]
        columns = zip_longest(*lines[:100], fillvalue=UNCLEAR if self.delimiter == " " else "")
        rows = {number: list(cells) for number, cells in enumerate(columns, 1) if any(cells)}
        return Table(rows, sheet=self.sheet, axis="column", notes=notes + self.notes)

    def take_text(self, is_entry: IsRow, subheadings: bool = False) -> None:
        """Put the captions and notes aside. Only with `subheadings` may rows go on after one."""
        for number, row in self.rows.items():
            self.at = number
            if number == self.start:
                break
            if (is_entry(row) and not _NOTE.match(line(row))) or _UNITS.fullmatch(";".join(row)):
                raise ValueError("this looks like data or units, but stands above the header")
            self.notes.append((number, line(row)))
        self._take_second_line(is_entry)
        last = self.start  # the number of the last row that was no note
        follows_note = False
        for row in self:
            is_sure = is_entry(row)
            if _NOTE.match(line(row)) or (not is_sure and self._is_prose(row)):
                self.notes.append((self.at, line(self.rows.pop(self.at))))
                follows_note = last > self.start and (any(row[1:]) or not subheadings)
            elif follows_note or (not is_sure and self._begins_block(row, last)):
                raise ValueError(
                    "a second block, as of results or correlations, is not read; remove it. "
                    "If this is a note, begin it with 'Note:'"
                )
            else:
                last = self.at

    def _take_second_line(self, is_entry: IsRow) -> None:
        """Join to the titles a line under them that has their units, or their last words."""
        row = next(iter(self), ["none"])
        is_data = is_entry(row) or (row[0] and count_numbers(row))
        if _BEGINS_SECOND_LINE.fullmatch(row[0]) and not is_data:
            del self.rows[self.at]
            self.header = [_joined(*pair) for pair in zip_longest(self.header, row, fillvalue="")]

    def _is_prose(self, row: Row) -> bool:
        """Tell a sentence, which its commas or spaces may have split, from a faulty row."""
        cells = list(filter(None, row))
        if self.delimiter == " " and len(row) != len(self.header):
            return len(cells) > 4 * count_numbers(cells)
        return not count_numbers(cells) and (len(cells) == 1 or " " in "".join(cells))

    def _begins_block(self, row: Row, last: int) -> bool:
        """Tell a second block, which has titles or is narrower after a gap, from a faulty row."""
        is_apart = self.at > last + 1 and sum(map(bool, row)) < sum(map(bool, self.rows[last]))
        return last > self.start and (is_apart or not count_numbers(row))

    def check_rows(self) -> None:
        """Refuse a row that is hidden or does not fit the header, and fill up the short ones."""
        width = len(self.header)
        if not list(self):
            raise ValueError("no rows with numbers follow the header")
        for row in self:
            if self.at in self.hidden:
                raise ValueError("it is hidden; show it, or delete it")
            if self.delimiter == " " and len(row) != width:
                raise ValueError(UNCLEAR)
            if self.delimiter and any(row[width:]):
                raise ValueError(f"more cells than the header has; an unquoted {self.delimiter!r}?")
            row += [""] * (width - len(row))


def _joined(title: str, cell: str) -> str:
    """A title with the cell under it, which completes it or else is its unit."""
    both = f"{title} {cell}".strip()
    return both if meaning(both)[0] or not cell else f"{title} ({cell.strip('()[]')})"
