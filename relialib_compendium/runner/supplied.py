"""Showing a supplied table as the notebook understood it.

Only the notebook knows which reader a table is for, and with which arguments. So its kernel loads
this module as an IPython extension, which writes down what each call of a reader returns.
"""

import dataclasses
import functools
import json
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import relialib

from ..display.plain_text import aligned
from ..verdicts.records import output_folder

FOLDER = "tables"  # among a run's outputs
LOG = "understood.jsonl"
MOST_RUNS = 60  # of a longer table, the middle is left out


def understood(output: Path, files: Iterable[str]) -> list[str]:
    """A paragraph for each way in which the run into `output` read one of these files."""
    log = output / FOLDER / LOG
    lines = log.read_text("utf-8").splitlines() if log.exists() else []
    readings = [json.loads(line) for line in dict.fromkeys(lines)]
    return [
        f"{Path(file).name} was read as {description}"
        for file in dict.fromkeys(files)
        for path, description in readings
        if path == file
    ]


def load_ipython_extension(shell: Any) -> None:
    """Put a logging reader in the place of each public one. IPython calls this in the kernel."""
    for name, describe in (("read_variables", _variables), ("read_runs", _runs)):
        setattr(relialib, name, _logging(getattr(relialib, name), describe))


def _logging(reader: Callable[..., Any], describe: Callable[[Any], str]) -> Callable[..., Any]:
    @functools.wraps(reader)
    def read(path: Any, *arguments: Any, **options: Any) -> Any:
        table = reader(path, *arguments, **options)
        if isinstance(path, str | os.PathLike):  # and not a DataFrame
            with (output_folder(FOLDER) / LOG).open("a", encoding="utf-8") as log:
                print(json.dumps([str(Path(path).resolve()), describe(table)]), file=log)
        return table

    return read


def _variables(variables: Mapping[str, Any]) -> str:
    rows = [[name, _variable(x), getattr(x, "unit", "")] for name, x in variables.items()]
    return f"these variables:\n{_indented(rows)}"


def _variable(variable: Any) -> str:
    if not dataclasses.is_dataclass(variable):
        return f"the constant {_number(variable)}"
    names = [field.name for field in dataclasses.fields(variable) if field.repr]
    values = ", ".join(f"{name} {_number(getattr(variable, name))}" for name in names)
    return f"{type(variable).__name__} with {values}"


def _runs(table: tuple[Mapping[str, Any], Any]) -> str:
    inputs, response = table
    runs = zip(*inputs.values(), response)
    rows = [[str(number), *map(_number, run)] for number, run in enumerate(runs, 1)]
    header = ["run", *inputs, "response"]
    if len(rows) > MOST_RUNS:
        rows = [*rows[: MOST_RUNS // 2], ["..."] * len(header), *rows[-MOST_RUNS // 2 :]]
    return f"these {len(response):,} runs:\n{_indented([header, *rows])}"


def _number(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _indented(rows: list[list[str]]) -> str:
    return "\n".join(f"  {line}" for line in aligned(rows))
