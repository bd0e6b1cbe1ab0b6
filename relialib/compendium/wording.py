"""Verdicts in a paper's own words, for readers who have the paper open and know no ids."""

import re
from collections.abc import Iterable

from .records import Row

# A sign as well as a colour. The colours are dark enough for text, and for white signs on them.
MARKS = {
    "reproduced": ("✓", "#0072B2"),
    "plausible": ("≈", "#00806B"),
    "differs": ("✗", "#C2410C"),
    "inconsistent": ("≠", "#9D3C84"),
    "undetermined": ("?", "#707070"),
}
MEANINGS = {
    "reproduced": "The number is right, and our rerun of the paper's method gives it.",
    "plausible": "It describes one random run, and lies within the range of our runs.",
    "differs": "From the paper's own inputs we get a different number.",
    "inconsistent": "It contradicts other numbers in the same paper.",
    "undetermined": "It cannot be settled: an input is missing, or it depends on how the paper is read.",
}
# What a verdict is called when it is on a claim in words. `verdicts.csv` keeps the five names.
ON_A_STATEMENT = {
    "reproduced": "holds",
    "differs": "does not hold",
    "inconsistent": "does not hold",
}
GLOSSARY = (
    "Ours is what our rerun of the paper's method gives. The reference is the correct value, "
    "computed by an independent method. A claim in words holds, does not hold, or is undetermined."
)
QUANTITIES = {
    "beta": "β",
    "pf": "Pf",
    "beta_and_pf": "β and Pf",
    "beta_range_and_percent": "range of β",
    "statement": "claim",
}


def is_statement(row: Row) -> bool:
    """Whether this is a claim in words, and not a printed number."""
    return row["quantity"] == "statement"


def verdict(row: Row) -> str:
    """The verdict as a reader is told it: a number is reproduced, but a claim in words holds."""
    if is_statement(row):
        return ON_A_STATEMENT.get(row["verdict"], row["verdict"])
    return row["verdict"]


def quantity(row: Row) -> str:
    return QUANTITIES.get(row["quantity"], row["quantity"].replace("_", " "))


def place(row: Row) -> str:
    """The last table that prints a result, or else the first place that its location names."""
    return (re.findall(r"Table \w+", row["location"]) or [row["location"].split(";")[0]])[-1]


def label(row: Row) -> str:
    """Which result this is, such as "Table 1, β"."""
    return f"{place(row)}, {quantity(row)}"


def by_place(rows: Iterable[Row]) -> dict[str, dict[str, list[Row]]]:
    """Each paper's results: by table, then by section, then its claims in words."""
    papers: dict[str, dict[str, list[Row]]] = {}
    for row in rows:
        where = "In words" if is_statement(row) else place(row)
        papers.setdefault(row["paper"], {}).setdefault(where, []).append(row)

    def order(where: str) -> tuple[bool, bool, str]:
        return where == "In words", not where.startswith("Table"), where

    return {paper: {k: of[k] for k in sorted(of, key=order)} for paper, of in papers.items()}


def value(row: Row, column: str, form: str = "") -> str:
    """A column's numbers as a paper prints them. `form` picks among several, as "{1}%" does."""
    text = row[column]
    if is_statement(row) or not text:
        return {"true": "holds", "false": "does not hold"}.get(text, text)
    numbers = text.split()
    if row["quantity"] == "beta_range_and_percent" and len(numbers) == 3:
        form = form or "[{0}, {1}] with {2}%"
    if form:
        return form.format(*numbers)
    return f"({', '.join(numbers)})" if len(numbers) > 1 else text


def reason(row: Row) -> str:
    """The note, a result's place among our runs, its control, and the likely cause of a miss."""
    parts = [row["note"]]
    if row["percentile"] and row["verdict"] != "reproduced":
        ends = row["range"].split()
        ranges = " and ".join(f"{low} to {high}" for low, high in zip(ends[::2], ends[1::2]))
        percentiles = " and ".join(row["percentile"].split())
        parts += [f"Percentile among our runs: {percentiles}. Their central 99%: {ranges}."]
    if row["control"]:
        parts += [f"Random sampling: {value(row, 'control')}."]
    return " ".join([*parts, row["cause"]]).strip()
