"""Counting verdicts, so as to answer first whether the tabulated β and Pf are reproduced."""

from collections import Counter
from collections.abc import Iterable, Sequence

from . import wording
from .records import VERDICTS, Row

TABULATED = "Tabulated β and Pf"
OF_A_SEARCH = "… from the papers' searches"
OF_OTHER_METHODS = "… from the methods they are compared with"
ENGINEERING = "β of the engineering examples"
OTHER_NUMBERS = "Other printed numbers"
STATEMENTS = "Claims in words"


def groups(verdicts: Iterable[Row]) -> dict[str, list[Row]]:
    """The verdicts under each heading of the summary that has any.

    A search's results have ".search." in their id, and those of an engineering example have
    "engineering example" in their location.
    """
    grouped: dict[str, list[Row]] = {
        name: []
        for name in (
            TABULATED,
            OF_A_SEARCH,
            OF_OTHER_METHODS,
            ENGINEERING,
            OTHER_NUMBERS,
            STATEMENTS,
        )
    }
    for row in verdicts:
        if wording.is_statement(row):
            grouped[STATEMENTS].append(row)
        elif row["quantity"] in ("beta", "pf") and wording.place(row).startswith("Table"):
            grouped[TABULATED].append(row)
            grouped[OF_A_SEARCH if ".search." in row["id"] else OF_OTHER_METHODS].append(row)
        elif row["quantity"] == "beta" and "engineering example" in row["location"]:
            grouped[ENGINEERING].append(row)
        else:
            grouped[OTHER_NUMBERS].append(row)
    if not (grouped[OF_A_SEARCH] and grouped[OF_OTHER_METHODS]):  # nothing to count apart
        del grouped[OF_A_SEARCH], grouped[OF_OTHER_METHODS]
    return {name: rows for name, rows in grouped.items() if rows}


def apart(rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """The rows that are as published, and those of the reader's own run."""
    return [r for r in rows if "published" not in r], [r for r in rows if "published" in r]


def counts(rows: Sequence[Row]) -> str:
    """One group's verdicts in words, such as "30 of 32 reproduced (2 differ)"."""
    if not rows:
        return "—"
    in_order = sorted(rows, key=lambda row: VERDICTS.index(row["verdict"]))
    numbers = Counter(map(wording.verdict, in_order))
    best = "holds" if all(map(wording.is_statement, rows)) else "reproduced"
    good = numbers.pop(best, 0)
    text = f"{good} of {len(rows)} {_after_a_number(best, good)}"
    if numbers:
        others = (f"{count} {_after_a_number(word, count)}" for word, count in numbers.items())
        text += f" ({', '.join(others)})"
    return text


def headline(verdicts: Iterable[Row]) -> dict[str, str]:
    """The `counts` of every group, by heading."""
    return {name: counts(rows) for name, rows in groups(verdicts).items()}


def _after_a_number(verdict: str, count: int) -> str:
    plurals = {"differs": "differ", "holds": "hold", "does not hold": "do not hold"}
    return verdict if count == 1 else plurals.get(verdict, verdict)
