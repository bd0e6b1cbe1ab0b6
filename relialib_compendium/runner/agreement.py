"""Whether what the saved notebooks show agrees with `data/verdicts.csv`, without running them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..display import shown
from ..verdicts import inputs, tally, wording
from ..verdicts.records import Row
from . import RunError
from .notebook import Notebook, place, read, texts
from .outcomes import MOST_SHOWN


def agreeing(notebooks: list[Notebook], verdicts: list[Row], inputs_file: Path) -> dict[str, Any]:
    """The executed notebooks by name, provided that they show the run that gave every verdict."""
    executed = {notebook.name: notebook.executed() for notebook in notebooks}
    problems = []
    seen = set()
    for notebook in notebooks:
        claims = shown.claims(executed[notebook.name])
        seen |= claims
        found: list[str] = []
        for paper in sorted({row["paper"] for row in verdicts if row["id"] in claims}):
            found += _changed_parameters(notebook, paper, verdicts, inputs_file)
        found += _faulty_outputs(executed[notebook.name], verdicts)
        if len(found) > MOST_SHOWN:
            found[MOST_SHOWN:] = [f"and {len(found) - MOST_SHOWN} more"]
        problems += [f"{notebook.committed.name}: {line}" for line in found]
    if problems:
        heading = "no report was written, as the notebooks disagree with data/verdicts.csv"
        raise RunError("\n  ".join([heading, *problems]))
    if unseen := [row["id"] for row in verdicts if row["id"] not in seen]:
        raise RunError(f"no notebook shows the verdict on {unseen[0]}; add it with ledger.in_text")
    return executed


def check_one_per_paper(notebooks: Sequence[Notebook], claims: Iterable[Row]) -> None:
    """Refuse two saved notebooks that each show all of a paper's verdicts, as a copy does."""
    showing = {}
    for notebook in notebooks:
        with suppress(RunError):  # a later check says why it cannot be read
            showing[notebook.name] = shown.claims(read(notebook.committed))
    for paper, rows in tally.grouped_by(claims, lambda row: row["paper"]).items():
        ids = {row["id"] for row in rows}
        names = sorted(name for name, seen in showing.items() if ids <= seen)
        if len(names) > 1:
            raise RunError(
                f"the notebooks {' and '.join(names)} judge the same paper, {paper}. Keep one in "
                "notebooks/, and move the .py and the .ipynb of any copy out of that folder."
            )


def _changed_parameters(
    notebook: Notebook, paper: str, verdicts: Sequence[Row], inputs_file: Path
) -> Iterator[str]:
    """A parameter that was edited but never run leaves no trace in the outputs."""
    values = {name: parameter.default for name, parameter in notebook.parameters.items()}
    groups = {
        pattern: {name: value for name, value in group.items() if name in values}
        for pattern, group in inputs.read_inputs(inputs_file, paper, verdicts).items()
    }
    for change in sorted({change.what for change in inputs.changes(groups, values)}):
        yield f"{change} is not as in inputs.toml"


def _faulty_outputs(executed: Any, verdicts: Sequence[Row]) -> Iterator[str]:
    for number, cell in enumerate(executed.cells, 1):
        for output in cell.get("outputs", []):
            for fault in _faults(output, verdicts):
                yield f"{place(executed.cells[:number])} {fault}"


def _faults(output: Any, verdicts: Sequence[Row]) -> Iterator[str]:
    """What is wrong with one output, in words that follow the name of its cell."""
    if output.output_type == "error":
        yield f"shows a {output.ename}"
    for mark in (wording.CHANGED, wording.SUPPLIED, wording.OWN_RUN):
        if any(mark in text for text in texts(output)):
            yield f'says "{mark}"'
    stored = shown.in_output(output)
    if stored.is_edited:
        yield "shows a table that was edited after it was run"
    for row in verdicts:
        if row["id"] not in stored.verdicts:
            continue
        seen = stored.verdicts[row["id"]]
        differing = {column for column in seen if seen[column].split() != row[column].split()}
        if row["cause"].startswith(seen.get("cause", "")):
            differing.discard("cause")  # a later cell may add to it
        if "verdict" in differing:
            yield f'does not show the verdict "{wording.verdict(row)}" on {row["id"]}'
        elif differing.intersection(shown.VALUES):
            yield f"shows other values for {row['id']}"
        elif differing:
            yield f"gives another reason for the verdict on {row['id']}"
