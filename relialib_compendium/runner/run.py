"""`run`: one notebook with other parameters."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..report.build import write_run
from ..verdicts import inputs
from ..verdicts.records import verdicts_csv
from . import RunError, locks, outcomes, parameters, supplied
from .kernels import execute, warnings_in
from .notebook import Notebook, find, read
from .summary import notice, summary, wrapped

PUBLISHED_TEXT = (
    "The text below describes the published run. The outputs of the cells are this run's."
)


def run(root: Path, name: str, assignments: Sequence[str]) -> None:
    """A run with other parameters reports its verdicts, but is not held to the expected ones."""
    (notebook,) = find(root, [name])
    page = Path("build", "run", notebook.name, f"{notebook.name}.html")
    lock = root / "build" / "locks" / f"run-{notebook.name}"
    try:
        values = parameters.parse(assignments, notebook.parameters)
        with locks.exclusive(lock, f"another run of {notebook.name}"):
            _run(root, notebook, values)
    except RunError as error:
        if (root / page).exists():
            raise RunError(
                f"{error}\nThe page {page} is still that of the previous run."
            ) from error
        raise


def _run(root: Path, notebook: Notebook, values: dict[str, Any]) -> None:
    output, claims = root / "build" / "run" / notebook.name, outcomes.checked_claims(root)
    outcomes.clear(output / "figures", output / "verdicts", output / supplied.FOLDER)
    # The last page stays until there is a new one.
    (output / "verdicts.csv").unlink(missing_ok=True)
    warnings = []
    with suppress(RunError):  # a run needs no twin
        if drift := notebook.drift(read(notebook.committed)):
            warnings.append(f"{drift}. This runs the script, without any edit to the .ipynb.")
            print(f"  warning: {warnings[0]}")
    tables = [value for name, value in values.items() if notebook.parameters[name].is_table]
    try:
        executed = execute(notebook, output, values, [supplied.__name__] if tables else [])
    finally:  # how a table was read may be why the notebook failed
        for reading in supplied.understood(output, tables):
            print(f"\n{reading}")
    changes = []
    if verdicts := outcomes.collect(output, claims):
        (output / "verdicts.csv").write_bytes(verdicts_csv(verdicts.values()))
        rows = outcomes.marked(root, verdicts)
        given = ", ".join(inputs.assignment(name, value) for name, value in values.items())
        changes = list(notice(rows, given))
        print("", *(text for text, _ in changes), summary(rows), sep="\n")
        on_the_paper = {name: row for name, row in verdicts.items() if row["inputs"] in ("", "own")}
        for line in outcomes.to_enter(on_the_paper, claims):
            print(f"\n{wrapped(line)}")
    changes += [(PUBLISHED_TEXT, "")]
    changes += [(f"Warning: {warning}", "") for warning in warnings + warnings_in(executed)]
    page = write_run(notebook.committed, output / notebook.committed.name, changes)
    print(f"\nOpen {page.relative_to(root)}")
    print(f"The notebook and its outputs are in {output.relative_to(root)}/.")
