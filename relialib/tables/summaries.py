"""Finding the rows of a table of runs that are not runs: totals, means and the like."""

import re
from collections import Counter

import numpy as np

from .._checks import Array
from .headings import NUMBERS, heading
from .labels import key, plain
from .table import REMARKS, Table

_SUMMARY = re.compile(
    r"\b((sub)?totals?|sum|summe|gesamt|overall|mean|average|avg|mittel(wert)?|median|std|stdev|"
    r"deviation|variance|min(imum)?|max(imum)?|range|count)\b|[Σ∑]$|合计|总计|总和|平均|[2-9][05]%$",
    re.IGNORECASE,
)
_LAST_ROWS = 6  # how many rows at the end are compared with the sums and means of those above


def check_labels(table: Table, labels: list[int], others: list[int]) -> None:
    """Refuse a row that is labelled as a summary, and warn of one labelled unlike the rest.

    Parameters
    ----------
    table
        A table of runs.
    labels
        The places of the columns that number or name the runs.
    others
        The places of the other columns that are not read, where a summary may be labelled too.
    """
    titles = {key(title) for title in table.header} - {""}
    first_row = next(iter(table.rows))
    for column in labels + others:
        if all(str(row[column]).isdigit() for row in table.rows.values()):
            continue
        cells = {number: _label(row[column]) for number, row in table.rows.items()}
        forms = Counter(map(_form, cells.values()))
        usual, count = forms.most_common(1)[0]
        for number, text in cells.items():
            if count > 1 and _form(text) == usual:
                continue
            if _is_summary(text):
                # A first run "mean", a run "t1 max", or a remark may say where the inputs were set.
                names_an_input = any(key(word) in titles for word in text.split()[:1])
                is_remark = key(table.header[column]) in REMARKS
                if number == first_row or names_an_input or is_remark:
                    table.doubt(number, f"{text[:40]!r} may mark a summary; it was read as a run")
                else:
                    cause = f"{text[:40]!r} marks a summary, not a run"
                    raise table.error(number, f"{cause}; remove the row, or give it a run number")
            elif column in labels and count > 1:
                doubt = f"its label {text[:40]!r} is unlike the others; it was read as a run"
                table.doubt(number, doubt)


def _label(cell: object) -> str:
    return plain(str(cell)[:200]).replace("_", " ")


def _form(label: str) -> str:
    """A label with its numbers masked, so that "R1" and "R12" are alike."""
    return re.sub(r"\d[\d.]*", "0", label)


def _is_summary(label: str) -> bool:
    if _SUMMARY.search(label):
        return True
    if any(letter.isdigit() for letter in label):
        return False
    found = heading(label)  # such as "SD" or "μ"
    return found is not None and found.meaning in NUMBERS and not re.fullmatch("[A-Z]", label)


def check_totals(table: Table, values: Array) -> None:
    """Warn of a row near the end that is, in every column, the sum or mean of the rows above.

    Parameters
    ----------
    table
        A table of runs.
    values
        Its numbers, of the shape `(runs, columns)`.
    """
    numbers = list(table.rows)
    for last in range(max(3, len(values) - _LAST_ROWS), len(values)):
        above, row = values[:last], values[last]
        if np.all(above == row):
            continue
        tolerance = np.array([_rounding(value) for value in row])
        for word, summary in (("sum", above.sum(axis=0)), ("mean", above.mean(axis=0))):
            if np.all(np.abs(row - summary) <= tolerance):
                doubt = f"this is the {word} of the rows above; remove it if it is not a run"
                table.doubt(numbers[last], doubt)


def _rounding(value: float) -> float:
    """How far rounding to the digits that it shows may have moved a number."""
    decimals = len(np.format_float_positional(value).partition(".")[2])
    return 0.5 * 10.0**-decimals + 1e-9 * abs(value)
