"""Finding the rows of a table of runs that are not runs: totals, means and the like."""

import re
from collections import Counter

import numpy as np

from relialib._checks import Array

from .headings import NUMBERS, heading
from .labels import key, plain
from .table import REMARKS, Table

_SUMMARY = re.compile(
    r"\b((sub)?totals?|sum|summe|gesamt|overall|mean|average|avg|mittel(wert)?|median|std|stdev|"
    r"deviation|variance|min(imum)?|max(imum)?|range|count)\b|[Σ∑]$|合计|总计|总和|平均|[2-9][05]%$",
    re.IGNORECASE,
)
_PRECISE = 0.02  # a response is precise if its rounding is below this share of the runs' range
_END_ROWS = 6  # how many rows at each end are compared with the statistics of the others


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
    """A label with its count masked, so that "R1" and "R12" are alike, as are "A" and "B"."""
    return re.sub(r"\d[\d.]*", "0", re.sub(r"(^| )(A?[A-Z]|[a-z])$", r"\1A", label))


def _is_summary(label: str) -> bool:
    if _SUMMARY.search(label):
        return True
    if any(letter.isdigit() for letter in label):
        return False
    found = heading(label)  # such as "SD" or "μ"
    return found is not None and found.meaning in NUMBERS and not re.fullmatch("[A-Z]", label)


def check_statistics(table: Table, values: Array, is_labelled: bool) -> None:
    """Warn of a row near either end that is, in every column, a statistic of the other rows.

    Parameters
    ----------
    table
        A table of runs.
    values
        Its numbers, of the shape `(runs, columns)`. The response is the last column.
    is_labelled
        Whether the runs have labels. If so, the first rows are not checked: a design of experiments
        often begins with its centre, which is the mean of the other runs.
    """
    numbers, size = list(table.rows), len(values)
    for count in range(1, min(_END_ROWS, size - 3) + 1):
        ends = [("above", values[:-count], range(size - count, size))]
        if not is_labelled:
            ends.append(("below", values[count:], range(count)))
        for side, runs, suspects in ends:
            statistics = _statistics(runs)
            for index in suspects:
                follows_the_runs = side == "above" and index == len(runs)
                word = _matching_statistic(values[index], runs, statistics, follows_the_runs)
                if word:
                    cause = f"this is the {word} of the rows {side}"
                    table.doubt(numbers[index], f"{cause}; remove it if it is not a run")


def _matching_statistic(
    row: Array, runs: Array, statistics: list[tuple[str, Array]], follows_the_runs: bool
) -> str:
    """The name of the first of the runs' `statistics` that equals the row, or "" if none does.

    A response with few digits can equal one of so many statistics by chance. It is then compared
    only with the sum and the mean, and only if its row comes directly after the runs.
    """
    tolerance = _rounding(row)
    is_precise = tolerance[-1] <= _PRECISE * np.ptp(runs[:, -1])
    for word, value in statistics:
        is_compared = is_precise or (follows_the_runs and word in ("sum", "mean"))
        if is_compared and np.all(np.abs(row - value) <= tolerance):
            repeats_a_run = np.all(runs == row, axis=1).any()
            return "" if repeats_a_run else word
    return ""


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
