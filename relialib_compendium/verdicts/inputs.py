"""`inputs.toml`: the parameter values under which a result counts as the paper's."""

import os
import tomllib
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .fingerprint import matches
from .records import Row

Groups = dict[str, dict[str, Any]]  # a pattern of claims: the parameters that bear on them
FINGERPRINT = "_fingerprint"  # NAME_fingerprint guards the variable NAME, and is no parameter


class Change(NamedTuple):
    """One way in which a notebook's inputs are not the paper's.

    Attributes
    ----------
    claims
        The pattern of the claims that it affects.
    what
        The change in words, such as "load = 70".
    of_a_parameter
        True for a changed parameter, and False for an edit to the code.
    """

    claims: str
    what: str
    of_a_parameter: bool

    def bears_on(self, claim: str) -> bool:
        """Check whether this change affects a claim.

        Parameters
        ----------
        claim
            The claim's id, without the paper's key.

        Returns
        -------
        bool
            Whether it matches the pattern.
        """
        return fnmatchcase(claim, self.claims)


def read_inputs(path: Path, paper: str, claims: Iterable[Row]) -> Groups:
    """Read one paper's inputs, and check the headings of all papers.

    A heading that matches no claim would protect nothing, so it is an error.

    Parameters
    ----------
    path
        The file `inputs.toml`.
    paper
        The paper's key.
    claims
        The claims of every paper.

    Returns
    -------
    dict
        For each pattern of claims, the values that they depend on, by name.
    """
    try:
        papers = tomllib.loads(path.read_text("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise ValueError(f"{path}: {error}") from None
    names: dict[str, list[str]] = {}
    for row in claims:
        names.setdefault(row["paper"], []).append(row["id"].removeprefix(f"{row['paper']}."))
    for key, groups in papers.items():
        if key not in names:
            raise ValueError(f"{path}: no paper is called {key!r}; claims.csv has {list(names)}")
        if not _is_table_of_tables(groups):
            raise ValueError(f'{path}: each value needs a heading such as [{key}."example.*"]')
        for pattern, group in groups.items():
            if not any(fnmatchcase(name, pattern) for name in names[key]):
                raise ValueError(f'{path}: [{key}."{pattern}"] matches no claim in claims.csv')
            if any(isinstance(value, dict) for value in group.values()):
                raise ValueError(f'{path}: a pattern needs quotes, as in [{key}."{pattern}.*"]')
    return papers.get(paper, {})


def parameters(groups: Groups) -> dict[str, Any]:
    """Gather the paper's value of each notebook parameter.

    Parameters
    ----------
    groups
        The result of `read_inputs`.

    Returns
    -------
    dict
        The values by name, without the fingerprints.
    """
    pairs = (pair for group in groups.values() for pair in group.items())
    return {name: value for name, value in pairs if not name.endswith(FINGERPRINT)}


def changes(groups: Groups, variables: Mapping[str, Any]) -> list[Change]:
    """Compare a notebook's variables with the paper's inputs.

    Parameters
    ----------
    groups, variables
        The result of `read_inputs`, and the notebook's globals.

    Returns
    -------
    list of Change
        One for each parameter or fingerprint that differs.
    """
    found = []
    for pattern, group in groups.items():
        changed = [
            f"{name} = {_shown(name, variables.get(name))}"
            for name, value in parameters({pattern: group}).items()
            if not _same(name, variables.get(name), value)
        ]
        found += [Change(pattern, what, of_a_parameter=True) for what in changed]
        found += [Change(pattern, what, of_a_parameter=False) for what in _edited(group, variables)]
    return found


def _edited(group: Mapping[str, Any], variables: Mapping[str, Any]) -> list[str]:
    """The limit states and runs that are defined by now, and have another fingerprint."""
    stored = {k.removesuffix(FINGERPRINT): x for k, x in group.items() if k.endswith(FINGERPRINT)}
    return [
        f"an edit to {name}"
        for name, value in stored.items()
        if name in variables and not matches(variables[name], value)
    ]


def never_defined(groups: Groups, variables: Mapping[str, Any]) -> list[str]:
    """Find the fingerprints of variables that the notebook does not have.

    Parameters
    ----------
    groups, variables
        The result of `read_inputs`, and the notebook's globals.

    Returns
    -------
    list of str
        Their names in `inputs.toml`.
    """
    names = (k for group in groups.values() for k in group if k.endswith(FINGERPRINT))
    return [name for name in names if name.removesuffix(FINGERPRINT) not in variables]


def _is_table_of_tables(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(each, dict) for each in value.values())


def _same(name: str, value: Any, printed: Any) -> bool:
    if name.endswith("_table") and isinstance(printed, str):
        return os.path.realpath(str(value)) == os.path.realpath(printed)
    return np.array_equal(value, printed)


def _shown(name: str, value: Any) -> Any:
    return Path(str(value)).name if name.endswith("_table") else value
