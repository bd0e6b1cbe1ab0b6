"""`inputs.toml`: the parameter values under which a result counts as the paper's."""

import os
import tomllib
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np

from .records import Row

Groups = dict[str, dict[str, Any]]  # a pattern of claims: the parameters that bear on them


def read_inputs(path: Path, paper: str, claims: Iterable[Row]) -> Groups:
    """Read one paper's groups of inputs.

    A heading that matches no claim would protect nothing, so it is an error, whichever paper it
    is for.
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


def changes(groups: Groups, parameters: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each parameter that has another value: the pattern of its claims, and "name = value"."""
    return [
        (pattern, f"{name} = {_shown(name, parameters[name])}")
        for pattern, group in groups.items()
        for name, value in group.items()
        if not _same(name, parameters[name], value)
    ]


def _is_table_of_tables(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(each, dict) for each in value.values())


def _same(name: str, value: Any, printed: Any) -> bool:
    if name.endswith("_table"):
        return os.path.realpath(value) == os.path.realpath(printed)
    return np.array_equal(value, printed)


def _shown(name: str, value: Any) -> Any:
    return Path(value).name if name.endswith("_table") else value
