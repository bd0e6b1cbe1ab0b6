"""Counting verdicts, so as to answer first whether the tabulated β and Pf are reproduced."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from . import wording
from .records import BETA_AND_PF, VERDICTS, Row

Key = TypeVar("Key")
TABULATED = "Tabulated β and Pf"
OF_A_SEARCH = "… from the papers' searches"
OF_OTHER_METHODS = "… from the methods they are compared with"
ENGINEERING = "β of the engineering examples"
OTHER_NUMBERS = "Other printed numbers"
STATEMENTS = "Claims in words"
HEADINGS = (TABULATED, OF_A_SEARCH, OF_OTHER_METHODS, ENGINEERING, OTHER_NUMBERS, STATEMENTS)
PLURALS = {"differs": "differ", "holds": "hold", "does not hold": "do not hold"}  # of the verbs
APART = {  # how a count introduces the rows with each mark in the column `inputs`
    "supplied": "with supplied inputs",
    "changed": "with changed inputs",
    "own": "in your own run",
}


def groups(verdicts: Iterable[Row]) -> dict[str, list[Row]]:
    """The verdicts under each heading of the summary that has any.

    A search's results have ".search." in their id, and those of an engineering example have
    "engineering example" in their location.
    """
    grouped: dict[str, list[Row]] = {name: [] for name in HEADINGS}
    for row in verdicts:
        if wording.is_statement(row):
            grouped[STATEMENTS].append(row)
        elif row["quantity"] in BETA_AND_PF and wording.is_in_table(row):
            grouped[TABULATED].append(row)
            grouped[OF_A_SEARCH if ".search." in row["id"] else OF_OTHER_METHODS].append(row)
        elif row["quantity"] == "beta" and "engineering example" in row["location"]:
            grouped[ENGINEERING].append(row)
        else:
            grouped[OTHER_NUMBERS].append(row)
    if not (grouped[OF_A_SEARCH] and grouped[OF_OTHER_METHODS]):  # nothing to count apart
        del grouped[OF_A_SEARCH], grouped[OF_OTHER_METHODS]
    return {name: rows for name, rows in grouped.items() if rows}


def answer(verdicts: Iterable[Row]) -> str:
    """How many tabulated β and Pf are reproduced, and what that count alone would hide.

    This is a paragraph of plain text, which is empty if there are no such values.
    """
    grouped = groups(verdicts)
    rows = grouped.get(TABULATED)
    if not rows:
        return ""
    tables = grouped_by(rows, lambda row: (row["paper"], wording.place(row))).values()
    compare = all(len(set(map(result, table))) > 1 for table in tables)
    reproduced = sum(row["verdict"] == "reproduced" for row in rows)
    sentences = [
        f"In the tables{' that compare methods' if compare else ''}, {reproduced} of the "
        f"{len(rows)} values of β and Pf are reproduced.",
        *(f"These include results {text}." for text in _marked_counts(rows)),
    ]
    if examples := grouped.get(ENGINEERING):
        lead = "" if _numbers(examples)["reproduced"] else "none is reproduced: "
        sentences.append(sentence(examples, "engineering result", "engineering results", lead))
    if searched := grouped.get(OF_A_SEARCH):
        sentences.append(f"The searches give {len(searched)} of the {len(rows)} values.")
    if any(".search." in row["id"] and row["quantity"] == "pf" for row in rows):
        sentences.append("A search's Pf is checked as Φ(−β), which can be far from the exact Pf.")
    return " ".join(sentences)


def also_wrong(verdicts: Iterable[Row]) -> str:
    """A sentence on each other kind of number in the papers' tables that is found wrong."""
    others = groups(verdicts).get(OTHER_NUMBERS, [])
    in_tables = [row for row in others if wording.is_in_table(row)]
    wrong = [row for row in in_tables if row["verdict"] in ("differs", "inconsistent")]
    kinds = grouped_by(wrong, lambda row: (row["paper"], wording.quantity(row), row["verdict"]))
    sentences = []
    for (paper, quantity, verdict), rows in kinds.items():
        which = f"the value {rows[0]['printed']}" if len(rows) == 1 else f"{len(rows)} such values"
        outcome = _as_a_verb(verdict, len(rows))
        sentences.append(f"The {paper} paper also tabulates the {quantity}, and {which} {outcome}.")
    return " ".join(sentences)


def sentence(rows: Sequence[Row], one: str, many: str, lead: str = "") -> str:
    """Some verdicts in a sentence. `one` and `many` name what they are on, such as "claims".

    `lead` goes before the counts, if there are several rows.
    """
    if len(rows) == 1:
        text = f"The one {one} {_as_a_verb(wording.verdict(rows[0]), 1)}."
    else:
        *most, last = (f"{n} {_as_a_verb(word, n)}" for word, n in _numbers(rows).items())
        listed = f"{', '.join(most)} and {last}" if most else last
        text = f"Of the {len(rows)} {many}, {lead}{listed}."
    return " ".join([text, *(f"That includes results {some}." for some in _marked_counts(rows))])


def result(row: Row) -> str:
    """The part of an id that a β shares with its Pf."""
    return row["id"].removesuffix(f".{row['quantity']}")


def grouped_by(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    """The rows under each value of `key`, in the order in which they come."""
    grouped: dict[Key, list[Row]] = {}
    for row in rows:
        grouped.setdefault(key(row), []).append(row)
    return grouped


def by_place(rows: Iterable[Row]) -> dict[str, dict[str, list[Row]]]:
    """The rows by paper and then by place: tables first, then sections, then claims in words."""

    def place(row: Row) -> str:
        return "In words" if wording.is_statement(row) else wording.place(row)

    def order(row: Row) -> tuple[bool, bool, str]:
        return wording.is_statement(row), not place(row).startswith("Table"), place(row)

    papers = grouped_by(rows, lambda row: row["paper"])
    return {paper: grouped_by(sorted(of, key=order), place) for paper, of in papers.items()}


def counts(rows: Sequence[Row]) -> str:
    """One group's verdicts in words, such as "30 of 32 reproduced (2 differ)".

    Rows with a mark in `inputs` follow apart, so that they never pass for the paper's own.
    """
    plain = [row for row in rows if row["inputs"] not in APART]
    if not plain:
        return "; ".join(_marked_counts(rows))
    best = "holds" if all(map(wording.is_statement, plain)) else "reproduced"
    others = [row for row in plain if wording.verdict(row) != best]
    good = len(plain) - len(others)
    text = f"{good} of {len(plain)} {_after_a_number(best, good)}"
    if others:
        text += f" ({_listed(others)})"
    return "; ".join([text, *_marked_counts(rows)])


def _marked_counts(rows: Sequence[Row]) -> list[str]:
    by_mark = grouped_by(rows, lambda row: row["inputs"])
    return [f"{how}: {_listed(by_mark[mark])}" for mark, how in APART.items() if mark in by_mark]


def _listed(rows: Sequence[Row]) -> str:
    """How many rows have each verdict, such as "2 differ, 1 undetermined"."""
    numbers = _numbers(rows)
    return ", ".join(f"{count} {_after_a_number(word, count)}" for word, count in numbers.items())


def _numbers(rows: Sequence[Row]) -> Counter[str]:
    in_order = sorted(rows, key=lambda row: VERDICTS.index(row["verdict"]))
    return Counter(map(wording.verdict, in_order))


def headline(verdicts: Iterable[Row]) -> dict[str, str]:
    """The `counts` of every group, by heading."""
    return {name: counts(rows) for name, rows in groups(verdicts).items()}


def _after_a_number(verdict: str, count: int) -> str:
    return verdict if count == 1 else PLURALS.get(verdict, verdict)


def _as_a_verb(verdict: str, count: int) -> str:
    """Such as "differs", or "are plausible"."""
    if verdict in PLURALS:
        return _after_a_number(verdict, count)
    return f"is {verdict}" if count == 1 else f"are {verdict}"
