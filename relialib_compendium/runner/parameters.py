"""Checking `name=value` against a notebook's parameters cell, before any kernel starts.

A parameter's default gives its type, and a comment that ends as `in [0, 1]` or `in (0, inf)` its
range. Text whose name ends in `_table` is the path of a file.
"""

import ast
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import papermill

from . import RunError

TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Parameter(NamedTuple):
    name: str
    default: Any
    comment: str

    def parse(self, text: str) -> Any:
        """The value that `text` stands for. A ValueError says what was wanted instead."""
        if self.name.endswith("_table") and isinstance(self.default, str | None):
            if not (path := Path(text).expanduser()).is_file():
                raise ValueError(f"an existing file, which is looked for from {Path.cwd()}")
            return str(path.resolve())
        if not isinstance(self.default, list | tuple):
            return self._single(text, self.default)
        parts = text.strip("[]()").split(",")
        if len(parts) != len(self.default):
            raise ValueError(f"{len(self.default)} values with commas between them")
        return [self._single(part.strip(), default) for part, default in zip(parts, self.default)]

    def _single(self, text: str, default: Any) -> Any:
        if isinstance(default, str):
            return text
        if isinstance(default, bool):
            if text.lower() not in TRUTHS:
                raise ValueError("true or false")
            return TRUTHS[text.lower()]
        return self._number(text, whole=isinstance(default, int))

    def _number(self, text: str, whole: bool) -> float:
        stated = re.search(r"in (([(\[])(\S+), (\S+)([)\]]))$", self.comment)
        span, opening, low, high, closing = (
            stated.groups() if stated else ("", "(", "-inf", "inf", ")")
        )
        kind = "a whole number" if whole else "a number"
        wanted = ValueError(f"{kind} in {span}" if span else kind)
        try:
            value = int(text) if whole and text.isdecimal() else float(text)
        except ValueError:
            raise wanted from None
        above = value >= float(low) if opening == "[" else value > float(low)
        below = value <= float(high) if closing == "]" else value < float(high)
        if not (above and below) or (whole and value % 1 != 0):
            raise wanted
        return int(value) if whole else value


def declared(notebook: Any) -> dict[str, Parameter]:
    """The parameters that papermill finds in a notebook."""
    return {
        name: Parameter(name, ast.literal_eval(found["default"]), found["help"])
        for name, found in papermill.inspect_notebook(notebook).items()
    }


def parse(assignments: Sequence[str], parameters: dict[str, Parameter]) -> dict[str, Any]:
    """The value of each parameter that is assigned, if all are within their ranges."""
    values = {}
    for assignment in assignments:
        name, equals, text = assignment.partition("=")
        if not equals or name not in parameters:
            cause = f"unknown parameter {name!r}" if equals else f"{assignment!r} is not name=value"
            raise RunError(f"{cause}. {_listing(parameters)}")
        if name in values:
            raise RunError(f"{name} is given twice")
        try:
            values[name] = parameters[name].parse(text)
        except ValueError as wanted:
            cause = f"{name} must be {wanted}, not {text!r}"
            raise RunError(f"{cause}. {_listing(parameters)}") from None
    return values


def _listing(parameters: dict[str, Parameter]) -> str:
    lines = [f"{p.name} = {p.default!r}  # {p.comment}" for p in parameters.values()]
    return "\n  ".join(["The valid parameters are:", *lines])
