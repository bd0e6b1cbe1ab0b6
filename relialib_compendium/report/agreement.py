"""Whether what a saved notebook shows agrees with `data/verdicts.csv`, without running it."""

import re
from collections.abc import Iterator, Sequence
from html import escape, unescape
from pathlib import Path
from typing import Any

from ..runner.notebook import Notebook, place
from ..verdicts import inputs, wording
from ..verdicts.records import Row

CHANGED = "CHANGED INPUTS"
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[+-]?\d+)?")
MOST_LISTED = 5  # for each notebook


def disagreements(
    notebook: Notebook, executed: Any, verdicts: Sequence[Row], inputs_file: Path
) -> list[str]:
    """The first few ways in which a notebook is not the run that gave the verdicts, a line each."""
    found = list(_changed_parameters(notebook, executed, verdicts, inputs_file))
    for index, cell in enumerate(executed.cells):
        for output in cell.get("outputs", []):
            found += [f"{place(executed, index)} {fault}" for fault in _faults(output, verdicts)]
    lines = [f"{notebook.committed.name}: {line}" for line in found[:MOST_LISTED]]
    if len(found) > MOST_LISTED:
        lines.append(f"{notebook.committed.name}: and {len(found) - MOST_LISTED} more")
    return lines


def _changed_parameters(
    notebook: Notebook, executed: Any, verdicts: Sequence[Row], inputs_file: Path
) -> Iterator[str]:
    """A parameter that was edited but never run leaves no trace in the outputs."""
    html = "".join(_html(output) for cell in executed.cells for output in cell.get("outputs", []))
    values = {name: parameter.default for name, parameter in notebook.parameters.items()}
    for paper in sorted({row["paper"] for row in verdicts if _anchor(row) in html}):
        groups = {
            pattern: {name: value for name, value in group.items() if name in values}
            for pattern, group in inputs.read_inputs(inputs_file, paper, verdicts).items()
        }
        for change in sorted({change.what for change in inputs.changes(groups, values)}):
            yield f"{change} is not the paper's input"


def _faults(output: Any, verdicts: Sequence[Row]) -> Iterator[str]:
    """What is wrong with one output, in words that follow the name of its cell."""
    if output.output_type == "error":
        yield f"shows a {output.ename}"
    html = _html(output)
    plain = output.get("text") or output.get("data", {}).get("text/plain", "")
    if CHANGED in plain or CHANGED in html:
        yield f'says "{CHANGED}"'
    for row in verdicts:
        if _anchor(row) not in html:
            continue
        lines = _lines_about(row, html)
        if not _has_verdict(row, lines):
            yield f'does not show the verdict "{wording.verdict(row)}" on {row["id"]}'
        elif not _has_values(row, lines):
            yield f"shows other values for {row['id']}"
        elif not any(why in _text(html) for why in (wording.reason(row), row["note"])):
            yield f"gives another reason for the verdict on {row['id']}"


def _lines_about(row: Row, html: str) -> list[str]:
    """The lines of a claim's cell, or those of its table row if the values are in other cells."""
    start = html.rindex("<", 0, html.index(_anchor(row)))
    part = html[start:].partition("</td>")[0]
    if "<br>" not in part:
        part = html[html.rindex("<tr", 0, start + len("<tr")) :].partition("</tr>")[0]
    part = re.sub(r"<sup>.*?</sup>", "", part)  # the number of the reason
    return [_text(line) for line in re.split(r"<br>|</td>", part)]


def _has_verdict(row: Row, lines: list[str]) -> bool:
    """Earlier releases gave a claim in words the verdict of a number, and the first had no signs."""
    sign = wording.MARKS[row["verdict"]][0]
    names = (wording.verdict(row), row["verdict"])
    return any(line.removeprefix(sign).strip() in names for line in lines)


def _has_values(row: Row, lines: list[str]) -> bool:
    """Whether a cell's numbers are those of its verdict. Of several, it may show only some."""
    shown = set(NUMBER.findall(" ".join(lines)))
    if not shown <= set(NUMBER.findall(" ".join(row.values()))):
        return False
    if wording.is_statement(row) or len(row["printed"].split()) > 1:
        return True
    single_values = [row["printed"], row["reference"]]
    if row["verdict"] != "plausible":  # which shows the range of our runs in its place
        single_values.append(row["computed"])
    return set(NUMBER.findall(" ".join(single_values))) <= shown


def _anchor(row: Row) -> str:
    return f' id="{escape(row["id"])}"'


def _html(output: Any) -> str:
    return output.get("data", {}).get("text/html", "")


def _text(html: str) -> str:
    return unescape(re.sub(r"<[^>]*>", "", html)).strip()
