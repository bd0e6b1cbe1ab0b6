"""Reporting all that a reader did not use: other columns, remarks, titles and footnotes."""

from collections.abc import Collection

from .cells import is_percentage
from .headings import heading
from .labels import key, name_and_unit
from .notes import changes_the_numbers, is_harmless, is_known_remark, only_describes
from .numbers import readings
from .table import COUNTERS, REMARKS, SOURCES, Table

_CHANGES = "changes what the numbers mean; put that into the numbers or the titles, and remove it"


def unknown_columns(table: Table, used: Collection[int]) -> list[str]:
    """List the filled columns that were not understood.

    Parameters
    ----------
    table
        The table.
    used
        The places of the columns that the reader understood.

    Returns
    -------
    list of str
        Their titles in quotes, or their numbers if they have none. Row numbers and remarks are
        not among them.
    """
    unknown = []
    for column, title in enumerate(table.header):
        if column in used or key(title) in REMARKS or _counts_rows(table, column):
            continue
        if table.is_filled(column):
            unknown.append(repr(title) if title else str(column + 1))
    return unknown


def _counts_rows(table: Table, column: int) -> bool:
    title = table.header[column]
    if key(title):
        return key(title) in COUNTERS
    return column == 0 or title == "#"


def report_columns(table: Table, used: Collection[int], descriptions: Collection[int] = ()) -> None:
    """Warn of unknown columns, and check the remarks in each row.

    Parameters
    ----------
    table
        The table.
    used
        The places of the columns that the reader understood.
    descriptions
        The places of the columns that say what each variable is. Their words need not be known.
    """
    for title in unknown_columns(table, used):
        table.doubt(table.header_row, f"column {title} is not used, as it is not understood")
    has_percent = _has_percent(table)
    for column, title in enumerate(table.header):
        holds_words = key(title) in REMARKS or _counts_rows(table, column)
        if column in descriptions or (holds_words and column not in used):
            _report_remarks(table, column, has_percent, describes=column in descriptions)


def _report_remarks(table: Table, column: int, has_percent: bool, describes: bool) -> None:
    may_hold_numbers = _counts_rows(table, column) or key(table.header[column]) in SOURCES
    is_free_text = describes or may_hold_numbers
    for number, row in table.rows.items():
        text = str(row[column])
        if not text or (may_hold_numbers and text.isdigit()):
            continue
        if readings(text):
            if not may_hold_numbers:
                table.doubt(number, f"the remark {text!r} is a number; an unquoted comma?")
        elif changes_the_numbers(text, has_percent):
            raise table.error(number, f"the remark {text[:200]!r} {_CHANGES}")
        elif not _is_understood(text, is_free_text):
            table.doubt(number, f"the remark {text[:200]!r} is not understood or applied")


def _is_understood(text: str, is_free_text: bool) -> bool:
    """Free text passes unless a word in it bears on the numbers. Any other remark must be known."""
    return only_describes(name_and_unit(text)[0]) if is_free_text else is_known_remark(text)


def report_notes(table: Table) -> None:
    """Check the lines above and under a table, and refuse or warn of what is not understood.

    Parameters
    ----------
    table
        The table.
    """
    view = table.by_file_rows()
    has_percent = bool(table.notes) and _has_percent(table)
    for row, text, is_title in sorted(table.notes):
        if changes_the_numbers(text, has_percent):
            raise view.error(row, f"the note {text[:200]!r} {_CHANGES}")
        if not is_harmless(text, is_title):
            view.doubt(row, f"the note {text[:200]!r} is not understood or applied")


def _has_percent(table: Table) -> bool:
    """Whether a title or a number is marked as a percentage."""
    found = (heading(title) for title in table.header)
    if any(title and title.unit == "%" for title in found):
        return True
    cells = (cell for row in table.rows.values() for cell in row)
    return any(map(is_percentage, cells))
