"""`run`: one notebook with other parameters."""

import shlex
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..report.build import write_run
from ..verdicts import inputs
from ..verdicts.records import verdicts_csv
from . import RunError, outcomes, parameters
from .kernels import execute, warnings_in
from .notebook import Notebook, find, is_injected, outputs, read, stable_bytes
from .summary import Paragraph, notice, summary, wrapped
from .surroundings import turn

PUBLISHED_TEXT = (
    "The text below describes the published run. The outputs of the cells are this run's."
)


def run(root: Path, name: str, assignments: Sequence[str], params: str) -> None:
    """A run reports its verdicts, but is not held to the expected ones.

    It is built aside, and takes the place of the previous run only if it succeeds.
    """
    (notebook,) = find(root, [name])
    output = Path("build", "run", notebook.name)
    aside = root / f"{output}.partial"
    previous = root / f"{output}.previous"
    try:
        values = parameters.parse([*assignments, *_words(params)], notebook.parameters)
        with turn(root, f"run of {notebook.name}"):
            outcomes.clear(aside)
            page = _run(root, notebook, values, aside)
            outcomes.clear(previous)
            with suppress(FileNotFoundError):
                (root / output).rename(previous)
            aside.rename(root / output)
    except RunError as error:
        if (root / output).exists():
            error.add_note(f"What is in {output} is still that of the previous run.")
        raise
    print(f"\nOpen {output / page.name}\nThe notebook and its outputs are beside it.")


def _words(params: str) -> list[str]:
    try:
        return shlex.split(params)
    except ValueError as error:
        raise RunError(f"PARAMS is quoted as in a shell. {error} in: {params}") from None


def _run(root: Path, notebook: Notebook, values: dict[str, Any], output: Path) -> Path:
    """Run into `output`, say what changed, and return the page."""
    claims = outcomes.checked_claims(root)
    warnings = []
    with suppress(RunError):  # a run needs no twin
        if drift := notebook.drift(read(notebook.committed)):
            warnings.append(f"{drift}. This runs the script, without any edit to the .ipynb.")
            print(f"  warning: {warnings[0]}")
    executed = execute(notebook, output, values)
    for cell in filter(is_injected, executed.cells):
        cell.source = "\n".join(_without_folders(name, value) for name, value in values.items())
    saved = output / notebook.committed.name
    saved.write_bytes(stable_bytes(executed))

    # What a cell has marked as a notice comes first, as that a table was set aside.
    marked = [each for each in outputs(executed) if "notice" in each.get("metadata", {})]
    said: list[Paragraph] = [(each.data["text/plain"], "") for each in marked]
    if verdicts := outcomes.collect(output, claims):
        (output / "verdicts.csv").write_bytes(verdicts_csv(verdicts.values()))
        rows = outcomes.marked(root, verdicts)
        given = ", ".join(inputs.assignment(name, value) for name, value in values.items())
        said += notice(rows, given)
        lines = [wrapped(text, "  " if claim else "") for text, claim in said]
        print("", *lines, summary(rows), sep="\n")
        on_the_paper = {name: row for name, row in verdicts.items() if row["inputs"] in ("", "own")}
        for line in outcomes.to_enter(on_the_paper, claims):
            print(f"\n{wrapped(line)}")
    said += [(PUBLISHED_TEXT, "")]
    said += [(f"Warning: {warning}", "") for warning in warnings + warnings_in(executed)]
    return write_run(notebook.committed, saved, said)


def _without_folders(name: str, value: Any) -> str:
    """A parameter's line of code for a page that may be passed on: a table by its file's name."""
    is_file = name.endswith("_table") and isinstance(value, str)
    return f"{name} = {Path(value).name if is_file else value!r}"
