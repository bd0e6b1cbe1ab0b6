"""Verdicts as lines of plain text, for a terminal, and for nbval to compare row by row."""

from collections.abc import Sequence

from relialib.display import printable

from ..verdicts import rules, tally, wording
from ..verdicts.records import Row

HEADER = ("Where", "Case and method", "", "Printed", "Ours", "Reference", "Verdict")
SIGNS = {"supplied": "*", "changed": "!", "own": "~"}  # after a verdict, by its mark in `inputs`
UNSIGNED = "Here ours is a distance with no sign, like the paper's β. The ref. has its sign."
NAME_WIDTH = 31  # a longer name gets a line to itself, so that the numbers fit into 100 columns


class PlainText(str):
    """Text that a notebook displays as it would be printed, with no quotes and no HTML."""

    def __repr__(self) -> str:
        return str(self)


def verdict_table(rows: Sequence[Row]) -> PlainText:
    """A line for each result, and under one of the reader's own run, what was published."""
    header, *results = aligned([HEADER, *map(_cells, rows)])
    lines = [header]
    for row, line in zip(rows, results):
        lines.append(line)
        if "published" in row:
            lines.append(f"  ^ {row['published']}")
    return PlainText("\n".join(lines))


def results_table(rows: Sequence[Row]) -> list[str]:
    """The lines of a table for the terminal, by paper, with each β beside its Pf.

    The two get a line each if their verdicts are not the same.
    """
    lines = [["", printable("β"), "", "", " Pf", "", "", ""]]
    for paper, of_paper in tally.grouped_by(rows, lambda row: row["paper"]).items():
        titles = ["printed", "ours", "ref.", " printed", "ours", "ref.", " verdict"]
        lines.append([f"{paper.upper()} PAPER", *titles])
        results = tally.grouped_by(of_paper, lambda row: (tally.result(row), _signed(row)))
        for pair in results.values():
            name = printable(f"{wording.place(pair[0])} {wording.case(pair[0], short=True)}")
            if len(name) > NAME_WIDTH:
                lines.append([name])
                name = ""
            beta, pf = _values(pair, "beta"), _values(pair, "pf")
            lines.append([name, *beta, f" {pf[0]}", *pf[1:], f" {_signed(pair[0])}"])
            if any(map(_lacks_its_sign, pair)):
                lines.append([printable(f"  ^ {UNSIGNED}")])
    return aligned(lines, gap=" ")


def _lacks_its_sign(row: Row) -> bool:
    """Whether this is a β from our runs that is positive, though the reference is negative."""
    is_from_runs = row["quantity"] == "beta" and row["percentile"] and row["reference"]
    return bool(is_from_runs) and float(row["reference"]) < 0 < float(row["computed"])


def _signed(row: Row) -> str:
    return row["verdict"] + SIGNS.get(row["inputs"], "")


def _values(pair: Sequence[Row], quantity: str) -> list[str]:
    """The printed value, ours and the reference of a β or a Pf, or dashes if there is none."""
    row = next((row for row in pair if row["quantity"] == quantity), None)
    if row is None:
        return ["-", "-", "-"]
    return [row["printed"], _short(row, "computed"), _short(row, "reference")]


def _short(row: Row, column: str) -> str:
    """A β to four decimals or a Pf to three digits, unless that would hide how it compares."""
    try:
        value = float(row[column])
        word = f"{round(value, 4):g}" if row["quantity"] == "beta" else f"{value:.3g}"
        is_enough = rules.legible(word, value, rules.Printed.parse(row["printed"])) == word
    except ValueError:
        return row[column] or "-"
    return word if is_enough or row["verdict"] == "reproduced" else row[column]


def _cells(row: Row) -> list[str]:
    values = [wording.value(row, column) or "—" for column in ("printed", "computed", "reference")]
    name = [wording.place(row), wording.case(row), wording.quantity(row)]
    return [*name, *values, wording.verdict(row)]


def aligned(lines: Sequence[Sequence[str]], gap: str = "  ") -> list[str]:
    """The cells in columns. A line of one cell may be of any length."""
    widths = [max(map(len, column)) for column in zip(*(line for line in lines if len(line) > 1))]
    return [gap.join(map(str.ljust, cells, widths)).rstrip() for cells in lines]
