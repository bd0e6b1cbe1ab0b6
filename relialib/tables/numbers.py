"""Numbers with a decimal point or a decimal comma, thousands marks, a power of ten, or a unit."""

import re

from .words import BLANK, UNIT, Row, on_one_line, unmarked

_DIGITS = re.compile(r"[0-9.,eE+-]*")
_PLAIN = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")
_WITH_UNIT = re.compile(rf"(.*?[\d⁰¹²³⁴-⁹)}}])\s*({UNIT}|)")
# Copied from a PDF, an exponent is no longer raised. Its sign still marks it, as in "2 × 10−3".
_POWER = re.compile(
    r"(?:\s*[×xX*·⋅]\s*10\s*(?:\^|\*\*|(?=[+-]))|[dD](?=[+-])|(?<=^1)0\^)[({]?([+-]?\d+)[)}]?$"
)
_FORMS = {
    mark: re.compile(
        rf"(?:[+-](?: (?!\d+[{other}]))?)?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}([{other} '’])\d{{3}}(?:\1\d{{3}})*)"
        rf"(?:[{mark}]\d*)?(?:[eE](?:-\d+|\+?[012]?\d\d?))?"
    )
    for mark, other in (".,", ",.")
}
# A cell that is meant as a number, even a faulty one: with a word, a formula, or several in one.
# A date, a time and an item of a numbered list are not.
_MEANT = re.compile(
    r"(?!\d+([-/]\d+[-/]|:)\d)[-+−–$. ]*\d\S*((?<![.):]) \S+){0,2}(?<!\))|=.*|.*\d[\s;|,]+[\d.,]*\d"
)


class Stored(str):
    """The text of a number from a workbook or a DataFrame. Its decimal mark is a point."""


def count_numbers(cells: Row) -> int:
    """Count the cells that are meant as numbers."""
    return len(list(filter(_MEANT.fullmatch, cells)))


def decimal_marks(cells: Row, decimal: str | None, delimiter: str) -> str:
    """The decimal mark that is given, or that the numbers show. Both, if nothing settles it."""
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be "." or ",", not {decimal!r}')
    if decimal or (delimiter == "," and "," not in "".join(cells)):
        return decimal or "."
    shown = {"".join(_readings(cell, ".,")[0]) for cell in cells if not isinstance(cell, Stored)}
    return "".join(shown - {".,"}) or ".,"


def number(title: str, cell: str, marks: str) -> tuple[float, str]:
    """Read a cell's number, and the unit that follows it. "10%" gives 0.1, and no unit."""
    if isinstance(cell, Stored):
        marks = "."
    if marks == "." and _PLAIN.fullmatch(cell):
        return float(cell), ""
    readings, unit = _readings(cell, marks)
    values = set(readings.values())
    if len(values) > 1:
        raise ValueError(
            f"{title!r} is {cell!r}, which is ambiguous. Write it with no thousands mark, "
            "or with another 0 after its decimals"
        )
    if re.match(r"0\d\d(?!\d)", cell):
        raise ValueError(f"{cell!r} may be the end of a number; remove its thousands mark")
    if not values:
        cause = "missing" if BLANK.fullmatch(cell) else f"{cell!r:.200}, which is not a number"
        raise ValueError(f"the value of {title!r} is {cause}")
    return (values.pop() / 100, "") if unit == "%" else (values.pop(), unit)


def _readings(cell: str, marks: str) -> tuple[dict[str, float], str]:
    """A cell's value under each decimal mark that it fits, and its unit. "2,500" fits both."""
    text = cell
    unit = ""
    if not _DIGITS.fullmatch(cell) and (match := _WITH_UNIT.fullmatch(unmarked(cell[:200]))):
        unit = match[2]
        text = _POWER.sub(r"e\1", on_one_line(match[1]))
    values = {}
    for mark in marks:
        if match := _FORMS[mark].fullmatch(text):
            values[mark] = float(text.replace(match[1] or " ", "").replace(",", "."))
    return values, unit
