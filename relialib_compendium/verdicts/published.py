"""Telling a reader's own run from the published one, whose rows are in `data/verdicts.csv`."""

import os
from collections.abc import Mapping
from pathlib import Path

from . import wording
from .records import Row, read_verdicts

REFRESHING = "RELIALIB_REFRESHING"  # in the environment of the run that will be published
VALUES = ("printed", "computed", "reference", "percentile", "range", "control")
COMPARED = ("verdict", "inputs", *VALUES)


def read(data: Path) -> dict[str, Row]:
    """The published rows by id. There are none before the first `refresh`, or during one."""
    path = data / "verdicts.csv"
    return read_verdicts(path) if path.exists() and not os.environ.get(REFRESHING) else {}


def marked(row: Row, published: Mapping[str, Row]) -> Row:
    """The row, marked as the reader's own if it is not the published one. Its verdict stays.

    The mark is "own" in `inputs`, unless that already says why the row differs. Two keys that no
    file stores are added for display: "published", a sentence, and "published_verdict".
    """
    old = published.get(row["id"])
    # A claim in words has its figures in its note. The note on a number only words its columns.
    columns = (*COMPARED, "note") if wording.is_statement(row) else COMPARED
    if old is None or all(row[column].split() == old[column].split() for column in columns):
        return row
    return row | {
        "inputs": row["inputs"] or "own",
        "published": f"{wording.OWN_RUN} {_in_words(old)}.",
        "published_verdict": old["verdict"],
    }


def _in_words(row: Row) -> str:
    """A verdict and, for a number, the reference and our value, as far as it has them."""
    if wording.is_statement(row):
        return wording.verdict(row)
    values = {"reference": wording.value(row, "reference"), "ours": wording.ours(row)}
    return ", ".join([row["verdict"], *(f"{name} {text}" for name, text in values.items() if text)])
