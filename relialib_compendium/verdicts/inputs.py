"""`inputs.toml`: the parameter values that a paper prints, and those that we chose for it."""

import os
import tomllib
import warnings
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .records import Row

OUR_RUN = "our_run"  # the table [paper.our_run] has the seed and the sizes of the published run
OURS = ("any_order", "chosen")  # the tables under a pattern that hold our choices


class Input(NamedTuple):
    """A parameter's value, which is "printed", "chosen" by us, or printed in "any_order"."""

    value: Any
    kind: str

    def mark(self, given: Any) -> str:
        """Another value is "supplied" if it is within what the paper prints, and else "changed"."""
        if self.kind == "any_order" and sorted(np.ravel(given)) == sorted(np.ravel(self.value)):
            return "supplied"
        return "supplied" if self.kind == "chosen" else "changed"


Groups = dict[str, dict[str, Input]]  # a pattern of claims: the parameters that bear on them


class Change(NamedTuple):
    """One way in which a notebook's inputs are not those of `inputs.toml`."""

    what: str  # in words, such as "load = 70"
    parameter: str
    mark: str  # "changed", or "supplied" if it replaces a value that we chose


def read_inputs(path: Path, paper: str, claims: Iterable[Row]) -> Groups:
    """Read one paper's inputs, and warn of each spare entry of any paper.

    Among the patterns may be `OUR_RUN`, whose parameters bear on no claim.
    """
    groups, spare = read_all(path, claims)
    for message in spare:
        warnings.warn(message, stacklevel=3)
    return groups.get(paper, {})


def read_all(path: Path, claims: Iterable[Row]) -> tuple[dict[str, Groups], list[str]]:
    """Every paper's inputs, and a sentence on each spare entry: one that guards no claim.

    A paper's key may be in any letter case. A spare entry may be a slip, and is left out.
    """
    try:
        papers = tomllib.loads(path.read_text("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise ValueError(f"{path}: {error}") from None
    names: dict[str, list[str]] = {}
    for row in claims:
        names.setdefault(row["paper"], []).append(row["id"].removeprefix(f"{row['paper']}."))
    found: dict[str, Groups] = {paper: {} for paper in names}
    spare = []
    in_any_case = {paper.casefold(): paper for paper in names}
    for key, groups in papers.items():
        paper = key if key in names else in_any_case.get(key.casefold())
        if not isinstance(groups, dict):
            spare.append(f"{key!r} needs a heading that names a paper and its claims")
        elif paper is None:
            spare.append(f"no paper is called {key!r}; claims.csv has {list(names)}")
        else:
            for pattern, entry in groups.items():
                if fault := _fault(key, pattern, entry, names[paper]):
                    spare.append(fault)
                else:
                    found[paper].setdefault(pattern, {}).update(_group(entry))
    return found, [f"{path.name}: {fault}. That entry guards nothing." for fault in spare]


def _group(entry: dict[str, Any]) -> dict[str, Input]:
    """The parameters under one pattern. The fingerprints of format version 2 are none."""
    tables = {kind: entry.pop(kind, {}) for kind in OURS} | {"printed": entry}
    return {
        name: Input(value, kind)
        for kind, table in tables.items()
        for name, value in table.items()
        if not name.endswith("_fingerprint")
    }


def _fault(key: str, pattern: str, entry: Any, claims: list[str]) -> str:
    """Why an entry under a paper's key guards none of its claims, or else nothing."""
    if not isinstance(entry, dict):
        return f'{pattern!r} needs a heading such as [{key}."example.*"]'
    if any(isinstance(value, dict) != (name in OURS) for name, value in entry.items()):
        return (
            f'a pattern needs quotes, as in [{key}."{pattern}.*"], and then .chosen or .any_order'
        )
    if pattern != OUR_RUN and not any(fnmatchcase(claim, pattern) for claim in claims):
        return f'[{key}."{pattern}"] matches no claim in claims.csv'
    return ""


def parameters(groups: Groups) -> dict[str, Any]:
    """The printed or chosen value of each notebook parameter."""
    return {name: each.value for group in groups.values() for name, each in group.items()}


def check_kinds(expected: Mapping[str, Any], variables: Mapping[str, Any]) -> None:
    """Refuse text in the place of a list, a number or a truth value, as papermill may give it."""
    for name, value in expected.items():
        given = variables[name]
        if (
            isinstance(given, list)
            and str in map(type, given)
            and np.issubdtype(np.array(value).dtype, np.number)
        ):
            raise ValueError(
                f"{name} has text in it: {given}. papermill's -y takes 9e-1 for text, "
                "so write such a number as 0.9 or 9.0e-1"
            )
        is_harmless = isinstance(value, str) or (isinstance(value, bool) and given == "true")
        if isinstance(given, str) and not is_harmless:
            advice = f"write it as in -p {name} {value}"  # -y takes 1e4 for text
            if isinstance(value, list):
                advice = f'pass a list by -y and not -p, as in -y "{name}: {value}"'
            raise ValueError(f"{name} is the text {given!r}. With papermill, {advice}")


def changes(groups: Groups, variables: Mapping[str, Any], claim: str | None = None) -> list[Change]:
    """Each parameter that has not its printed or chosen value: all, or those of one claim."""
    found = []
    for pattern, group in groups.items():
        if claim is None or fnmatchcase(claim, pattern):
            for name, expected in group.items():
                given = variables.get(name)
                if not _same(name, given, expected.value):
                    found.append(Change(assignment(name, given), name, expected.mark(given)))
    return found


def assignment(name: str, value: Any) -> str:
    """A parameter in words, such as "load = 70"."""
    return f"{name} = {table_name(value) if name.endswith('_table') else value}"


def table_name(table: Any) -> str:
    """A table is known by its file's name, or else by its type, as "a DataFrame"."""
    return Path(table).name if isinstance(table, str | os.PathLike) else f"a {type(table).__name__}"


def _same(name: str, value: Any, printed: Any) -> bool:
    if name.endswith("_table") and isinstance(printed, str):
        return os.path.realpath(str(value)) == os.path.realpath(printed)
    if np.isscalar(value) and isinstance(printed, list):  # one number stands for each entry
        value = [value] * len(printed)
    return np.array_equal("" if value is None else value, printed)  # TOML has no None
