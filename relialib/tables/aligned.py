"""The rows of a table whose columns are set apart by spaces, as when it is copied from a PDF."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator

from .cells import Cell, Fault
from .notes import NOTE_MARK, count_numbers

_CELL = re.compile(r"\S+(?: \S+)*")  # a cell ends at two spaces
_WORD = re.compile(r"\S+(?: ?× ?\S+| [(\[][^()\[\]]*[)\]]| / \S+| %)*")  # with a factor or unit
_RULE = re.compile(r"[-=_─━+ ]*[-=_─━]{3}[-=_─━+ ]*|```.*")
_UNCLEAR = "it is unclear which column each cell is in; align them, and put - in empty ones"
_LONGEST_TITLE = 6  # words
Spans = list[re.Match[str]]


def aligned_rows(
    text: str, is_header: Callable[[list[str]], bool], is_title: Callable[[str], bool]
) -> Iterator[list[Cell]]:
    """Split lines at runs of spaces, or at single spaces if the header has no wider gaps."""
    lines = [re.sub("[\u00a0\u2009\u202f]", " ", line).expandtabs() for line in text.splitlines()]
    lines = ["" if _RULE.fullmatch(line.strip()[:300]) else line for line in lines]
    captions: list[list[Cell]] = [[line] for line in lines[:100]]
    for number, line in enumerate(lines[:100]):
        if is_header(_CELL.findall(line)):
            yield from captions[:number]
            yield from _by_gaps(lines[number:], line)
            return
    for number, line in enumerate(lines[:100]):
        titles = _titles(line[:2000], is_title)
        if is_header(titles):
            yield from captions[:number]
            yield [*titles]
            yield from (_by_words(below, len(titles)) for below in lines[number + 1 :])
            return
    # The header may run down the first column.
    yield from _by_gaps(lines, max(lines, key=lambda line: len(_CELL.findall(line)), default=""))


def _by_gaps(lines: list[str], header: str) -> Iterator[list[Cell]]:
    """A line with empty cells is read by position, if every full line stands under the titles."""
    titles = list(_CELL.finditer(header))
    rows = [list(_CELL.finditer(line)) for line in lines]
    in_line = all(_places(row, titles) for row in rows if len(row) == len(titles))
    for line, row in zip(lines, rows):
        texts = [cell[0] for cell in row]
        if len(row) >= len(titles) or len(row) <= 1:
            yield [*texts]
        elif not count_numbers(texts):
            yield [" ".join(texts)]  # a note
        elif in_line and _places(row, titles):
            by_place = dict(zip(_places(row, titles), texts))
            yield [by_place.get(place, "") for place in range(len(titles))]
        else:
            yield [Fault(f"{line.strip()[:80]!r}: {_UNCLEAR}")]


def _places(row: Spans, titles: Spans) -> list[int]:
    """The title that each cell stands under; none unless each has exactly one, of its own."""
    starts, ends = [title.start() for title in titles], [title.end() for title in titles]
    places: list[int] = []
    for cell in row:
        first, after_last = bisect_right(ends, cell.start()), bisect_left(starts, cell.end())
        if after_last - first != 1 or first in places[-1:]:
            return []
        places.append(first)
    return places


def _titles(line: str, is_title: Callable[[str], bool]) -> list[str]:
    """The words of a line, joined where they make one known title."""
    words, titles = _WORD.findall(line), []
    while words:
        lengths = range(min(_LONGEST_TITLE, len(words)), 1, -1)
        length = next((n for n in lengths if is_title(" ".join(words[:n]))), 1)
        titles.append(" ".join(words[:length]))
        del words[:length]
    return titles


def _by_words(line: str, width: int) -> list[Cell]:
    """With single spaces between the cells, a row must have one word for each column."""
    words = _WORD.findall(line)
    if len(words) == width and count_numbers(words):
        return words
    if NOTE_MARK.match(line.strip()) or count_numbers(words) <= (1 if len(words) > 3 else 0):
        return [line]  # a note, which may hold a year
    return [Fault(f"{line.strip()[:80]!r}: {_UNCLEAR}")]
