"""Checking `name=value` against a notebook's parameters cell, before any kernel starts.

A parameter's default gives its type, and a comment that ends as `in [0, 1]` or `in (0, inf)` its
range. Text whose name ends in `_table` is the path of a file. A line such as
`# Limit: n_runs * iterations <= 1e7` bounds several parameters together, from any code cell.
"""

import ast
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from . import RunError

TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Limit(NamedTuple):
    """The most that a Python expression in several parameters may come to."""

    expression: str
    most: str

    @property
    def names(self) -> list[str]:
        return re.findall(r"\w+", self.expression)

    def check(self, values: Mapping[str, Any]) -> None:
        try:
            size = eval(self.expression, dict(values))  # the notebook's own code, like its cells
            within = size <= float(self.most)
        except Exception as error:
            raise RunError(f"the limit on {self.expression} cannot be checked: {error}") from None
        if not within:
            given = ", ".join(f"{name} = {values[name]}" for name in values if name in self.names)
            raise RunError(
                f"{self.expression} must be at most {self.most}, but is {size:,} with {given}"
            )


class Parameter(NamedTuple):
    name: str
    default: Any
    comment: str
    limits: tuple[Limit, ...] = ()  # those that it takes part in

    @property
    def is_table(self) -> bool:
        return self.name.endswith("_table") and isinstance(self.default, str | None)

    def parse(self, text: str) -> Any:
        """The value that `text` stands for. A ValueError says what was wanted instead."""
        if self.is_table:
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


def declared(cell: str, other_code: str = "") -> dict[str, Parameter]:
    """The parameters of a cell with one `name = literal  # comment` to a line.

    Their limits may be in that cell or in the notebook's `other_code`.
    """
    stated = re.findall(r"(?m)^# Limit: (.+) <= (\S+) *$", f"{cell}\n{other_code}")
    limits = [Limit(expression, most) for expression, most in stated]
    parameters = {}
    for name, rest in re.findall(r"(?m)^(\w+) = +(.+)$", cell):
        literal = ast.parse(rest, mode="eval").body  # a text may hold a # of its own
        after_literal = rest.encode()[literal.end_col_offset :].decode()
        comment = after_literal.partition("#")[2].strip()
        its_limits = tuple(limit for limit in limits if name in limit.names)
        parameters[name] = Parameter(name, ast.literal_eval(literal), comment, its_limits)
    return parameters


def parse(assignments: Sequence[str], parameters: dict[str, Parameter]) -> dict[str, Any]:
    """The value of each parameter that is assigned, if all are within their ranges and limits."""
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
    defaults = {name: parameter.default for name, parameter in parameters.items()}
    for name in values:
        for limit in parameters[name].limits:
            limit.check(defaults | values)
    return values


def _listing(parameters: dict[str, Parameter]) -> str:
    lines = [f"{p.name} = {p.default!r}  # {p.comment}" for p in parameters.values()]
    limits = dict.fromkeys(limit for p in parameters.values() for limit in p.limits)
    lines += [f"# Limit: {limit.expression} <= {limit.most}" for limit in limits]
    return "\n  ".join(["The valid parameters are:", *lines])
