"""The files of claims and verdicts, and where a notebook's outputs go."""

import csv
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..tables.labels import key
from ..tables.table import Table

VERDICTS = ("reproduced", "plausible", "differs", "inconsistent", "undetermined")
CLAIM_COLUMNS = ("id", "paper", "location", "quantity", "printed")
REQUIRED_COLUMNS = (*CLAIM_COLUMNS, "computed", "reference", "verdict", "note")  # format version 1
OPTIONAL_COLUMNS = ("percentile", "range", "control", "cause", "inputs")
VERDICT_COLUMNS = REQUIRED_COLUMNS + OPTIONAL_COLUMNS
Row = dict[str, str]


def output_folder(kind: str) -> Path:
    """A notebook never writes a committed file: the runner copies these when a run has passed."""
    folder = Path(os.environ.get("RELIALIB_OUTPUT", "../build/scratch")) / kind
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def read_claims(path: Path) -> dict[str, Row]:
    return _read(path, (*CLAIM_COLUMNS, "expected"), "expected")


def read_verdicts(path: Path) -> dict[str, Row]:
    rows = _read(path, REQUIRED_COLUMNS, "verdict")
    return {name: dict.fromkeys(VERDICT_COLUMNS, "") | row for name, row in rows.items()}


def _read(path: Path, columns: Sequence[str], verdict: str) -> dict[str, Row]:
    def is_header(cells: list[str]) -> bool:
        return set(columns) <= set(map(key, cells))

    wanted = f"the columns {', '.join(columns)}"
    table, rows = Table(path, is_header, wanted, None, None, is_entry=lambda cells: True), {}
    for number in table.rows:
        cells = [table.text(number, column) for column in range(len(table.header))]
        row = {key(t): re.sub(r"^'(?=[=+\-@])", "", c) for t, c in zip(table.header, cells)}
        row[verdict] = row[verdict].lower()
        if not row["id"] or row["id"] in rows:
            raise table.error(number, f"missing or duplicate id {row['id']!r}")
        if row[verdict] not in VERDICTS:
            raise table.error(number, f"{verdict} must be one of {VERDICTS}, not {row[verdict]!r}")
        rows[row["id"]] = row
    return rows


def verdicts_csv(rows: Iterable[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(VERDICT_COLUMNS)
    writer.writerows([_inert(row[column]) for column in VERDICT_COLUMNS] for row in rows)
    return text.getvalue().encode()


def _inert(cell: str) -> str:
    """Stop a spreadsheet from taking text for a formula. Plain negative numbers stay as they are."""
    numbers = re.fullmatch(r"(-?\d+\.?\d*(e[+-]?\d+)?( |$))+", cell)
    return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@")) and not numbers else cell
