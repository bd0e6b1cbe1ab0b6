"""The files of claims and verdicts, and where a notebook's outputs go."""

import csv
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from relialib.tables import read_rows

from ..display.literal import in_csv
from .rules import Printed

VERDICTS = ("reproduced", "plausible", "differs", "inconsistent", "undetermined")
CLAIM_COLUMNS = ("id", "paper", "location", "quantity", "printed")
REQUIRED_COLUMNS = (*CLAIM_COLUMNS, "computed", "reference", "verdict", "note")  # format version 1
OPTIONAL_COLUMNS = ("percentile", "range", "control", "cause", "inputs")
VERDICT_COLUMNS = REQUIRED_COLUMNS + OPTIONAL_COLUMNS
BETA_AND_PF = ("beta", "pf")  # as the quantities of claims, and as the endings of their ids
Row = dict[str, str]


def output_folder(kind: str) -> Path:
    """Make the folder for one kind of a notebook's outputs, such as "figures".

    A notebook never writes a committed file: the runner copies these when a run has passed.
    """
    folder = Path(os.environ.get("RELIALIB_OUTPUT", "../build/scratch")) / kind
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def read_claims(path: Path) -> dict[str, Row]:
    """Read `claims.csv` as text, by id and column.

    The digits set the tolerance of a check, and a spreadsheet changes them when it saves the file.
    So a number is refused if it has other digits than when it was last judged.
    """
    claims = _read(path, (*CLAIM_COLUMNS, "expected"), "expected")
    reformatted = [
        f"{name}: {old} has become {new}"
        for name, (old, new) in reprinted(path, claims).items()
        if _differ_only_in_digits(old, new)
    ]
    if reformatted:
        raise ValueError(
            f"{path}: printed values have lost or gained digits, as happens when a spreadsheet "
            f"saves the file ({'; '.join(reformatted)}). Restore the paper's digits in a text "
            "editor. If the new digits are the paper's, correct them in verdicts.csv too."
        )
    return claims


def reprinted(path: Path, claims: dict[str, Row]) -> dict[str, tuple[str, str]]:
    """The old and the new text of each printed value that was edited since it was last judged."""
    stored = Path(path).with_name("verdicts.csv")
    try:
        judged = read_verdicts(stored) if stored.exists() else {}
    except ValueError as error:
        raise ValueError(f"{error}. Restore that file, or delete it and refresh.") from None
    return {
        name: (judged[name]["printed"], row["printed"])
        for name, row in claims.items()
        if name in judged and judged[name]["printed"] != row["printed"]
    }


def _differ_only_in_digits(old: str, new: str) -> bool:
    try:
        before, after = ([Printed.parse(word) for word in text.split()] for text in (old, new))
    except ValueError:  # a claim in words
        return False
    if len(before) != len(after) or before == after:
        return False
    return all(a.covers(b.value) or b.covers(a.value) for a, b in zip(before, after))


def read_verdicts(path: Path) -> dict[str, Row]:
    """Read the `verdicts.csv` of any release, by id and column. A column that it lacks is empty."""
    if Path(path).is_file() and Path(path).read_bytes().split() == verdicts_csv([]).split():
        return {}  # no notebook has judged a claim yet
    rows = _read(path, REQUIRED_COLUMNS, "verdict")
    return {name: dict.fromkeys(VERDICT_COLUMNS, "") | row for name, row in rows.items()}


def _read(path: Path, columns: Sequence[str], verdict: str) -> dict[str, Row]:
    """The rows by id. `verdict` is the column that must hold one of the five verdicts.

    Only `expected` may be blank, as it is until a new claim has been judged.
    """
    rows: dict[str, Row] = {}
    for number, cells in read_rows(path, columns).items():
        row = {column: re.sub(r"^'(?=[=+\-@])", "", cell) for column, cell in cells.items()}
        row[verdict] = row[verdict].lower()
        where = f"{path}, row {number}"
        if not row["id"] or row["id"] in rows:
            raise ValueError(f"{where}: missing or duplicate id {row['id']!r}")
        is_open = verdict == "expected" and not row[verdict]
        if row[verdict] not in VERDICTS and not is_open:
            raise ValueError(f"{where}: {verdict} must be one of {VERDICTS}, not {row[verdict]!r}")
        rows[row["id"]] = row
    return rows


def verdicts_csv(rows: Iterable[Row]) -> bytes:
    """The content of a `verdicts.csv` that holds these rows."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(VERDICT_COLUMNS)
    writer.writerows([in_csv(row[column]) for column in VERDICT_COLUMNS] for row in rows)
    return text.getvalue().encode()
