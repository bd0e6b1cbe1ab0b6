"""The data behind a table, which a notebook stores in the metadata of the table's output.

It is one line of JSON, which nbval, JupyterLab and GitHub ignore. The report is made from it.
"""

import json
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..verdicts.records import Row
from .table_data import TableData

KEY = "relialib"
VALUES = ("printed", "computed", "reference", "range")
COLUMNS = ("verdict", *VALUES, "note", "cause")  # of verdicts.csv, which a table can show


class Shown(NamedTuple):
    """The verdicts in one output by their claims' ids, and the table if it is a paper's."""

    verdicts: Mapping[str, Row]
    table: TableData | None = None
    is_edited: bool = False  # whether the HTML or its data has changed since the notebook was run


def bundle(html: str, verdicts: Mapping[str, Row], table: TableData) -> Any:
    """What `_repr_mimebundle_` returns to show some HTML, and to store the data behind it."""
    rows = {id: {c: row[c] for c in COLUMNS if c in row} for id, row in verdicts.items()}
    data = {"verdicts": rows, "table": table, "checksum": _checksum(html, rows, table)}
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return {"text/html": html}, {KEY: text}


def in_output(output: Any) -> Shown:
    """What an output shows."""
    html = output.get("data", {}).get("text/html", "")
    if KEY in output.get("metadata", {}):
        data = json.loads(output.metadata[KEY])
        table = TableData.from_json(data["table"])
        is_edited = data["checksum"] != _checksum(html, data["verdicts"], table)
        return Shown(data["verdicts"], table, is_edited)
    return Shown({})


def claims(executed: Any) -> set[str]:
    """The ids of the claims whose verdicts a notebook shows."""
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    return {id for output in outputs for id in in_output(output).verdicts}


def _checksum(*parts: Any) -> int:
    return zlib.crc32(json.dumps(parts).encode())
