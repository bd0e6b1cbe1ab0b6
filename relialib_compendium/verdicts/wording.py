"""Verdicts in a paper's own words, for readers who have the paper open and know no ids."""

import re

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
    "undetermined": "An input is missing, or the answer depends on how the paper is read.",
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
SHOWN = "Shown: "  # this or the next stands before each cause in the column `cause`
CONJECTURED = "Conjectured: "
CONTROL_TOO = " Random sampling passes this check too, so it says little about the search."
CHANGED = "CHANGED INPUTS"  # how a notebook warns of them
SUPPLIED = "SUPPLIED INPUTS"
OWN_RUN = "Your own run. Published:"  # before the verdict and the values in data/verdicts.csv
METHODS = {"mcs": "Monte Carlo", "fosm": "FOSM"}  # by their names in an id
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
    """Word a verdict for a reader: a number is reproduced, but a claim in words holds."""
    if is_statement(row):
        return ON_A_STATEMENT.get(row["verdict"], row["verdict"])
    return row["verdict"]


def quantity(row: Row) -> str:
    """What a claim prints, such as "β" or "design point"."""
    return QUANTITIES.get(row["quantity"], row["quantity"].replace("_", " "))


def place(row: Row) -> str:
    """Where a result is printed: the last table in its location, or else the first place there."""
    return (re.findall(r"Table \w+", row["location"]) or [row["location"].split(";")[0]])[-1]


def is_in_table(row: Row) -> bool:
    """Whether the paper prints a result in a table."""
    return place(row).startswith("Table")


def label(row: Row) -> str:
    """A result's name for a reader, such as "Table 1, β"."""
    return f"{place(row)}, {quantity(row)}"


def case(row: Row, short: bool = False) -> str:
    """What tells a result from others in its table, from its id: "quadratic 0.15, search"."""
    parts = re.split(r"\.(?!\d)", row["id"].removeprefix(f"{row['paper']}."))
    methods = METHODS | {"mcs": "MCS"} if short else METHODS
    names = [methods.get(part, part) for part in parts if part != row["quantity"]]
    return ", ".join(names).replace("_", " ")


def value(row: Row, column: str, form: str = "") -> str:
    """A column's numbers as a paper prints them. A `form` such as "{1}%" picks among several."""
    text = row[column]
    if is_statement(row) or not text:
        return {"true": "holds", "false": "does not hold"}.get(text, text)
    numbers = text.split()
    if row["quantity"] == "beta_range_and_percent" and not form:
        form = {2: "[{0}, {1}]", 3: "[{0}, {1}] with {2}%"}.get(len(numbers), "")
    if form:
        return form.format(*numbers)
    return f"({', '.join(numbers)})" if len(numbers) > 1 else text


def ours(row: Row, form: str = "") -> str:
    """What our rerun gives: our value or, for a plausible result, the range of our runs."""
    ends = row["range"].split()
    spans = [f"{low} to {high}" for low, high in zip(ends[::2], ends[1::2])]
    if row["verdict"] == "plausible" and spans and len(spans) == len(row["printed"].split()):
        return form.format(*spans) if form else " and ".join(spans)
    return value(row, "computed", form)


def outcome(row: Row) -> str:
    """A verdict and, for a number, the reference and our value, as far as it has them."""
    values = {} if is_statement(row) else {"reference": value(row, "reference"), "ours": ours(row)}
    return ", ".join([verdict(row), *(f"{name} {text}" for name, text in values.items() if text)])


def reason(row: Row) -> str:
    """Why a result has its verdict: its note, and then the causes of a miss.

    A cause that is called neither shown nor conjectured is taken for a conjecture.
    """
    causes = row["cause"]
    if causes and not causes.startswith((SHOWN, CONJECTURED)):
        causes = CONJECTURED + causes
    causes = causes.replace(SHOWN, "Cause, shown: ")
    causes = causes.replace(CONJECTURED, "Possible cause, not shown: ")
    return f"{row['note']} {causes}".strip()
