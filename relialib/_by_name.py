"""Sending g by its name to a process pool that has an initializer.

cloudpickle would send a script's g with the script's globals, in place of those that the
initializer has set in each worker.
"""

import pickle
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from typing import Any

from .problem import Problem, with_g


class _ByName:
    """g, which any pickler now sends as `pickle` does."""

    def __init__(self, g: Callable[..., Any]) -> None:
        self.__wrapped__ = g
        self._pickled = pickle.dumps(g)

    def __call__(self, /, **x: Any) -> Any:
        return self.__wrapped__(**x)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (self._pickled,)


def with_g_by_name(problem: Problem) -> Problem:
    """The same problem with a g that is sent by name."""
    try:
        g = _ByName(problem.g)
    except Exception:  # pickle raises many kinds
        raise ValueError(
            "g would take this script's globals to the workers, and not see what the pool's "
            "initializer has set. Define g with def, at the top level."
        ) from None
    return with_g(problem, function=g)


def has_initializer(executor: Executor | None) -> bool:
    """Whether this is a process pool with an initializer, which it has no public way to tell."""
    return isinstance(executor, ProcessPoolExecutor) and bool(vars(executor).get("_initializer"))
