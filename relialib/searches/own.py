"""Fitting a user's search, written for one run in plain NumPy, into the multiplier loop."""

import inspect
from collections.abc import Callable, Generator, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, Function
from .population import Best, Box, RandomStreams, Step, Steps

PlainSearch = Callable[..., Iterator[Any]]  # search(f, lower, upper, rng, **settings)
CONTRACT = (
    "A search is called as search(f, lower, upper, rng, **settings), and yields its members "
    "after each iteration."
)


class OwnSearch:
    """A user's search, made to be called as the library's are. `as_printed` describes it.

    `spent` holds, for each time that it has been run, the points that it evaluated in each iteration.
    """

    def __init__(self, search: PlainSearch, settings: Mapping[str, Any]) -> None:
        self.name: str = getattr(search, "__name__", "the search")
        self.spent: list[list[int]] = []
        self._search = search
        self._settings = settings
        try:
            inspect.signature(search).bind("f", "lower", "upper", "rng", **settings)
        except TypeError as error:
            raise ValueError(f"{self.name}: {error}. {CONTRACT}") from None

    def __call__(self, f: Function, box: Box, streams: RandomStreams) -> Steps:
        objective = _Objective(f, box, self.name)
        (rng,) = streams.generators
        lower = box.lower.flatten()
        upper = box.upper.flatten()
        iterations = self._search(objective, lower, upper, rng, **self._settings)
        if not isinstance(iterations, Generator):
            raise ValueError(f"{self.name} must use yield, and not return. {CONTRACT}")

        spent: list[int] = []
        self.spent.append(spent)
        f_has_changed = None
        while True:
            before = objective.calls
            try:
                members = iterations.send(f_has_changed)
            except StopIteration:
                break
            if objective.best is None:
                raise ValueError(f"{self.name} must call f before it first yields")
            spent.append(objective.calls - before)
            population = _as_one_run(members, box.dim, f"{self.name} must yield its members as")
            f_has_changed = yield Step(population, objective.best)
            if f_has_changed:
                objective.best = objective.best.rescored(f)
        if not spent:
            raise ValueError(f"{self.name} ended before it yielded anything. {CONTRACT}")
        if objective.calls > before and not f_has_changed:
            raise ValueError(
                f"{self.name} called f after it last yielded, so those points would not count. "
                "Yield once more at its end."
            )


class _Objective:
    """The f that a user's search is given. It counts the points, and remembers the best."""

    def __init__(self, f: Function, box: Box, name: str) -> None:
        self._f = f
        self._box = box
        self._name = name
        self.calls = 0
        self.best: Best | None = None

    def __call__(self, points: ArrayLike) -> Array | float:
        x = _as_one_run(points, self._box.dim, f"{self._name} must give f")
        if not x.size:
            return np.empty(0)
        if self._box.walls and np.any((x < self._box.lower) | (x > self._box.upper)):
            raise ValueError(
                f"{self._name} gave f a point outside the region. Use np.clip(x, lower, upper), "
                "or pass walls=False if the paper lets its search leave the region."
            )
        values = self._f(x)
        self.calls += values.size
        self.best = Best.of(x, values) if self.best is None else self.best.improved_by(x, values)
        return values[0] if np.ndim(points) == 2 else float(values[0, 0])


def _as_one_run(points: Any, dim: int, demand: str) -> Array:
    """A copy of some points, a row for each, in the library's shape `(dim, 1, members)`."""
    try:
        x = np.array(points, dtype=float)
    except (TypeError, ValueError):
        found = f"this {type(points).__name__}"
    else:
        if x.ndim in (1, 2) and x.shape[-1] == dim:
            return x.T.reshape(dim, 1, x.size // dim)
        found = "None" if points is None else f"an array of shape {x.shape}"
    raise ValueError(
        f"{demand} an array of shape (members, {dim}), with a row for each point and a column for "
        f"each random variable, and not {found}"
    )


def random(
    f: Function, lower: Array, upper: Array, rng: np.random.Generator, budgets: Iterator[list[int]]
) -> Iterator[Array]:
    """The control of a user's search: each run draws as many points as the next of the `budgets`."""
    for count in next(budgets):
        x = rng.uniform(lower, upper, (count, len(lower)))
        f(x)
        yield x
