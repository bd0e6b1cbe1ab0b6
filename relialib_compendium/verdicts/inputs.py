"""`inputs.toml`: the parameter values that a paper prints, and those that we chose for it."""

import os
import tomllib
import warnings
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .records import Row

Groups = dict[str, dict[str, Any]]  # a pattern of claims: the parameters that bear on them
OUR_RUN = "our_run"  # the table [paper.our_run] has the seed and the sizes of the published run


class Chosen(NamedTuple):
    """A parameter from a table [paper."pattern".chosen], whose value the paper does not print.

    In a table .any_order, the paper prints the list's values, and we chose only their order.
    """

    value: Any
    only_its_order: bool = False

    def allows(self, given: Any) -> bool:
        """Whether another value is still within what the paper prints."""
        return not self.only_its_order or sorted(np.ravel(given)) == sorted(np.ravel(self.value))


class Change(NamedTuple):
    """One way in which a notebook's inputs are not those of `inputs.toml`."""

    claims: str  # the pattern of those that it affects
    what: str  # in words, such as "load = 70"
    parameter: str
    mark: str  # "changed", or "supplied" if it replaces a value that we chose

    def bears_on(self, claim: str) -> bool:
        """Whether this change affects the claim of that name."""
        return fnmatchcase(claim, self.claims)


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
                group = _with_chosen(entry)
                if fault := _fault(key, pattern, group, names[paper]):
                    spare.append(fault)
                else:
                    found[paper].setdefault(pattern, {}).update(_without_fingerprints(group))
    return found, [f"{path.name}: {fault}. That entry guards nothing." for fault in spare]


def _with_chosen(entry: Any) -> Any:
    """An entry with the parameters of its tables `chosen` and `any_order` among the printed ones."""
    for table in ("chosen", "any_order"):
        if isinstance(entry, dict) and isinstance(entry.get(table), dict):
            chosen = {name: Chosen(x, table == "any_order") for name, x in entry[table].items()}
            entry = chosen | {name: value for name, value in entry.items() if name != table}
    return entry


def _without_fingerprints(group: dict[str, Any]) -> dict[str, Any]:
    """Skip the keys of format version 2 that are no parameters."""
    return {name: value for name, value in group.items() if not name.endswith("_fingerprint")}


def _fault(key: str, pattern: str, group: Any, claims: list[str]) -> str:
    """Why an entry under a paper's key guards none of its claims, or else nothing."""
    if not isinstance(group, dict):
        return f'{pattern!r} needs a heading such as [{key}."example.*"]'
    if any(isinstance(value, dict) for value in group.values()):
        return (
            f'a pattern needs quotes, as in [{key}."{pattern}.*"], and then .chosen or .any_order'
        )
    if pattern != OUR_RUN and not any(fnmatchcase(claim, pattern) for claim in claims):
        return f'[{key}."{pattern}"] matches no claim in claims.csv'
    return ""


def parameters(groups: Groups) -> dict[str, Any]:
    """The printed or chosen value of each notebook parameter."""
    pairs = (pair for group in groups.values() for pair in group.items())
    return {name: _plain(value) for name, value in pairs}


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


def changes(groups: Groups, variables: Mapping[str, Any]) -> list[Change]:
    """Each parameter in which a notebook's variables are not the printed or the chosen ones."""
    found = []
    for pattern, group in groups.items():
        for name, value in group.items():
            given = variables.get(name)
            if not _same(name, given, _plain(value)):
                is_ours = isinstance(value, Chosen) and value.allows(given)
                mark = "supplied" if is_ours else "changed"
                found.append(Change(pattern, assignment(name, given), name, mark))
    return found


def assignment(name: str, value: Any) -> str:
    """A parameter in words, such as "load = 70"."""
    return f"{name} = {table_name(value) if name.endswith('_table') else value}"


def table_name(table: Any) -> str:
    """A table is known by its file's name, or else by its type, as "a DataFrame"."""
    return Path(table).name if isinstance(table, str | os.PathLike) else f"a {type(table).__name__}"


def in_words(changes: Sequence[Change], mark: str | None = None) -> str:
    """The changes, or only those with this `mark`, with commas between them."""
    return ", ".join(dict.fromkeys(each.what for each in changes if mark in (None, each.mark)))


def _plain(value: Any) -> Any:
    return value.value if isinstance(value, Chosen) else value


def _same(name: str, value: Any, printed: Any) -> bool:
    if name.endswith("_table") and isinstance(printed, str):
        return os.path.realpath(str(value)) == os.path.realpath(printed)
    return np.array_equal("" if value is None else value, printed)  # TOML has no None
