"""Checking and scoring a search that a notebook writes out in plain NumPy.

Such a search is called as `search(M, rng, members, setting)`. After each iteration it yields the
members before it, the members after it, the best point so far, and a dict of notes for the picture.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from relialib.as_printed import Runs
from relialib.searches import RandomStreams
from relialib_compendium.verdicts.rules import near

Step = tuple[np.ndarray, np.ndarray, np.ndarray, dict[str, Any]]
Objective = Callable[[np.ndarray], np.ndarray]
WrittenOutSearch = Callable[[Objective, Any, int, Any], Iterator[Step]]


class LibraryNumbers:
    """Stands in for a NumPy generator, and hands out the numbers that the library's run draws.

    The library draws all of an iteration's numbers in blocks with a row for each use.
    """

    def __init__(self, method: str, seed: int) -> None:
        self._method, self._blocks = method, 0
        self._draw = RandomStreams([np.random.Generator(np.random.SFC64(seed))])
        self._rows: list[np.ndarray] = []

    def random(self, shape: int | tuple[int, int]) -> np.ndarray:
        members, columns = (shape, 1) if isinstance(shape, int) else shape
        if len(self._rows) < columns:
            self._rows = self._next_block(members, columns)
        taken, self._rows = self._rows[:columns], self._rows[columns:]
        return np.transpose(taken).reshape(shape)

    def uniform(self, low: float, high: float, shape: int | tuple[int, int]) -> np.ndarray:
        return low + (high - low) * self.random(shape)

    def _next_block(self, members: int, columns: int) -> list[np.ndarray]:
        self._blocks += 1
        if self._method == "bat" and self._blocks > 1:
            frequency, pulse, _for_yangs_rule, *walk = self._draw(5, members)[:, 0]
            return [frequency, pulse, *walk]
        if self._method == "beetle" and self._blocks > 2:  # r1 and r2 come together
            return list(self._draw(2 * columns, members)[:, 0])
        return list(self._draw(columns, members)[:, 0])


def compare(steps: Iterable[Step], library: Runs) -> str:
    """Say whether a plain run has the library's members and best point, at every iteration."""
    steps = list(steps)
    if len(steps) != len(library.populations):
        return f"They DIFFER: {len(steps)} iterations here, {len(library.calls)} in the library."
    theirs = zip(library.populations, library.paths[0].T)
    for iteration, ((_, members, best, _), (population, its_best)) in enumerate(
        zip(steps, theirs), 1
    ):
        same_members = members.shape == population.T.shape and _close(members, population.T)
        if not (same_members and _close(best, its_best)):
            return f"They DIFFER from iteration {iteration} on. The verdicts use the library's."
    return (
        f"They agree: all {len(members)} members and the best point are in the same places, "
        f"at each of the {len(steps)} iterations."
    )


def _close(a: np.ndarray, b: np.ndarray) -> bool:
    return np.allclose(a, b, rtol=0, atol=1e-6)


def success(
    search: WrittenOutSearch, M: Objective, members: int, setting: Any, beta: float
) -> float:
    """The share of 100 runs of a plain search that end within 0.5% of the true `beta`."""
    hits = []
    for seed in range(100):
        *_, (_, _, best, _) = search(M, np.random.default_rng(seed), members, setting)
        hits.append(near(np.linalg.norm(best), abs(beta)))
    return float(np.mean(hits))
