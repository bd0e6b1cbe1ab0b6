"""Finding the rows of a table of runs that are not runs: totals, means and the like."""

import re
from collections import Counter
from itertools import product

import numpy as np

from .._checks import Array
from .headings import NUMBERS, heading
from .labels import key, plain
from .table import REMARKS, Table

_SUMMARY = re.compile(
    r"\b((sub)?totals?|sum|summe|gesamt|overall|mean|average|avg|mittel(wert)?|median|std|stdev|"
    r"deviation|variance|min(imum)?|max(imum)?|range|count|bounds?|limits?|target|"
    r"allow(able|ed)|permissible|threshold|zulässig)\b|[Σ∑]$|许用|允许|"
    r"合计|总计|总和|平均|[2-9][05]%$",
    re.IGNORECASE,
)
_A_RUN = re.compile(r"^$|\d|cent(er|re)|base|nominal|ref|initial|origin|rep", re.IGNORECASE)
_PRECISE = 0.02  # a response is precise if its rounding is below this share of the runs' range
_END_ROWS = 6  # how many rows at each end are compared with the statistics of the others


def check_summaries(table: Table, values: Array, labels: list[int]) -> None:
    """Refuse a row whose label and numbers both mark a summary, and doubt it if only one does."""
    numbers = list(table.rows)
    odd = {row: text for column in labels for row, text in _odd_labels(table, column).items()}
    statistics = {numbers[index]: word for index, word in _statistic_rows(values).items()}
    remarks = [column for column, title in enumerate(table.header) if key(title) in REMARKS]
    for index, row in enumerate(numbers):
        label, is_last = odd.get(row, ""), row == numbers[-1]
        in_front = index < len(numbers) / 2
        if _is_summary(label) and row in statistics and not in_front:
            cause = f"{label[:40]!r} marks a summary: the {statistics[row]} of the runs"
            raise table.error(row, f"{cause}; remove the row, or give it a run number")
        # A design of experiments often begins with its centre, which is the mean of the other runs.
        if row in statistics and not (in_front and labels and row not in odd):
            table.doubt(row, f"this is the {statistics[row]} of other rows, but was read as a run")
        elif _is_summary(label) or (row in odd and (is_last or not _A_RUN.search(label))):
            table.doubt(row, f"the label {label[:40]!r} may mark a summary, but was read as a run")
        elif is_last and any(_is_summary(str(table.rows[row][column])) for column in remarks):
            table.doubt(row, "its remark may mark a summary, but it was read as a run")


def _odd_labels(table: Table, column: int) -> dict[int, str]:
    """The labels that are unlike the others: "R1" is like "R12", and "A" is like "B"."""
    labels = {n: plain(str(row[column])[:200]).replace("_", " ") for n, row in table.rows.items()}
    forms = {
        number: re.sub(r"\d[\d.]*", "0", re.sub(r"(^| )(A?[A-Z]|[a-z])$", r"\1A", label))
        for number, label in labels.items()
    }
    usual, count = Counter(forms.values()).most_common(1)[0]
    if count == 1:  # each run has a name of its own
        return {number: label for number, label in labels.items() if _is_summary(label)}
    return {number: label for number, label in labels.items() if forms[number] != usual}


def _is_summary(label: str) -> bool:
    found = None if re.search(r"\d|^[A-Z]?$", label) else heading(label)  # such as "SD" or "μ"
    return bool(_SUMMARY.search(label) or (found and found.meaning in NUMBERS))


def _statistic_rows(values: Array) -> dict[int, str]:
    """The rows near either end that are, in every column, one statistic of the other rows.

    A response with few digits can equal one of so many statistics by chance. It is then compared
    only with the sum and the mean, and only if its row comes directly after the runs.
    """
    found, size = {}, len(values)
    for count in range(1, min(_END_ROWS, size - 3) + 1):
        ends = (values[:-count], range(size - count, size)), (values[count:], range(count))
        for runs, suspects in ends:
            for index, (word, statistic) in product(suspects, _statistics(runs)):
                row = values[index]
                tolerance = _rounding(row)
                is_precise = tolerance[-1] <= _PRECISE * np.ptp(runs[:, -1])
                is_compared = is_precise or (index == len(runs) and word in ("sum", "mean"))
                is_equal = is_compared and np.all(np.abs(row - statistic) <= tolerance)
                if is_equal and not np.all(runs == row, axis=1).any():
                    found[index] = word
    return found


def _statistics(runs: Array) -> list[tuple[str, Array]]:
    """What a spreadsheet may give for each column."""
    with np.errstate(all="ignore"):
        mean, std = runs.mean(axis=0), runs.std(axis=0, ddof=1)
        return [
            ("sum", runs.sum(axis=0)),
            ("mean", mean),
            ("standard deviation", std),
            ("standard deviation", runs.std(axis=0)),
            ("variance", std**2),
            ("standard error", std / np.sqrt(len(runs))),
            ("coefficient of variation", std / np.abs(mean)),
            ("minimum", runs.min(axis=0)),
            ("maximum", runs.max(axis=0)),
            ("range", np.ptp(runs, axis=0)),
        ]


def _rounding(row: Array) -> Array:
    """How far rounding may have moved each number. For the row (0.94, 1210) that is (0.005, 5)."""
    shown = [np.format_float_positional(abs(value)).split(".") for value in row]
    decimals = np.array([len(fraction) for _, fraction in shown])
    if not decimals.any():
        return 0.5 + 1e-9 * np.abs(row)
    # Beside numbers with decimals, a whole number's zeros after its third digit may be rounding.
    zeros = np.array([len(whole[3:]) - len(whole[3:].rstrip("0")) for whole, _ in shown])
    step = 10.0 ** np.where(decimals > 0, -decimals, zeros)
    return 0.5 * step + 1e-9 * np.abs(row)
