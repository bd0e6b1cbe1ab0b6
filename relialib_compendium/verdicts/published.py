"""Telling a reader's own run from the published one, whose rows are in `data/verdicts.csv`."""

import os
from collections.abc import Mapping
from pathlib import Path

from . import wording
from .records import VERDICT_COLUMNS, Row, read_verdicts

REFRESHING = "RELIALIB_REFRESHING"  # in the environment of the run that will be published


def read(data: Path) -> dict[str, Row]:
    """The published rows by id. There are none before the first `refresh`, or during one."""
    path = data / "verdicts.csv"
    return read_verdicts(path) if path.exists() and not os.environ.get(REFRESHING) else {}


def marked(row: Row, published: Mapping[str, Row]) -> Row:
    """The row, marked as the reader's own if it is not the published one. Its verdict stays.

    The mark is "own" in `inputs`, unless that already says why the row differs. Two keys that no
    file stores are added for display: "published", a sentence, and "published_verdict".
    Leaving out the last causes marks nothing: a later cell may add them, or they may rest on
    settings that the reader has replaced.
    """
    old = published.get(row["id"])
    if old is None:
        return row
    if old["cause"].startswith(row["cause"]):
        old = old | {"cause": row["cause"]}
    if all(row[column].split() == old[column].split() for column in VERDICT_COLUMNS):
        return row
    return row | {
        "inputs": row["inputs"] or "own",
        "published": f"{wording.OWN_RUN} {wording.outcome(old)}.",
        "published_verdict": old["verdict"],
    }
