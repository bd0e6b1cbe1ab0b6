"""What the searches share: the box, the random numbers, and the best point so far."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, Function

WORST = 1e300  # stands for an undefined value: finite, so that a search can subtract two


class RandomStreams:
    """Random numbers with one of the `generators` for each run, so that no run depends on another."""

    def __init__(self, generators: Sequence[np.random.Generator]) -> None:
        self.generators = generators
        self._stock = np.empty((len(generators), 0))

    def __call__(self, rows: int, members: int) -> Array:
        """Draw uniform numbers in [0, 1), of the shape (`rows`, runs, `members`)."""
        count = rows * members
        if self._stock.shape[1] < count:  # draw ahead, as each call of a generator is slow
            self._stock = np.empty((len(self.generators), count * max(1, 4096 // count)))
            for generator, row in zip(self.generators, self._stock):
                generator.random(out=row)
        numbers = self._stock[:, :count]
        self._stock = self._stock[:, count:]
        return np.ascontiguousarray(numbers.reshape(-1, rows, members).swapaxes(0, 1))


class Box:
    """The region that a search draws its points from, by each coordinate's `lower` and `upper` end.

    A single number serves all coordinates. With `walls`, a point that leaves is put back on the edge.
    """

    def __init__(self, lower: ArrayLike, upper: ArrayLike, walls: bool = True) -> None:
        advice = "Box takes all the lower ends and then all the upper ends, not (low, high) pairs"
        low = np.ravel(lower).astype(float)
        high = np.ravel(upper).astype(float)
        if low.size != high.size and 1 not in (low.size, high.size):
            raise ValueError(
                f"there are {low.size} lower ends and {high.size} upper ones. {advice}"
            )
        if not np.all(np.isfinite(low) & np.isfinite(high) & (low <= high)):
            raise ValueError(f"the ends {low} and {high} must be finite, and in order. {advice}")
        if np.all(low == high):
            raise ValueError(f"the box is a single point. {advice}")
        self.lower, self.upper = np.reshape(np.broadcast_arrays(low, high), (2, -1, 1, 1))
        self.dim = len(self.lower)
        self.width = self.upper - self.lower
        self.walls = walls

    def scatter(self, dice: RandomStreams, members: int) -> Array:
        """Draw `members` uniform points per run with `dice`, of the shape (dim, runs, members)."""
        return self.lower + self.width * dice(self.dim, members)

    def clip(self, x: Array) -> Array:
        """Return the points `x`, moved back into the box if it has walls."""
        return np.minimum(np.maximum(x, self.lower), self.upper) if self.walls else x


class Best(NamedTuple):
    """Each run's best point `x`, of shape (dim, runs, 1), and its `value`, of shape (runs, 1)."""

    x: Array
    value: Array

    @staticmethod
    def of(x: Array, values: Array) -> "Best":
        """Pick from each run's points `x` the one with the lowest of the `values`."""
        runs = np.arange(len(values))
        member = values.argmin(axis=1)
        return Best(x[:, runs, member, None], values[runs, member, None])

    def improved_by(self, x: Array, values: Array) -> "Best":
        """Return the better, for each run, of this point and the best of `x` with their `values`."""
        rival = Best.of(x, values)
        wins = rival.value < self.value
        return Best(np.where(wins, rival.x, self.x), np.where(wins, rival.value, self.value))

    def rescored(self, f: Callable[[Array], Array]) -> "Best":
        """Return the same point, with its value under a function `f` that has changed."""
        return Best(self.x, f(self.x))


class Step(NamedTuple):
    """What a search yields after an iteration: its `population`, and the `best` point so far."""

    population: Array
    best: Best


Steps = Generator[Step, bool | None, None]  # send it True when the function has changed
Search = Callable[..., Steps]


def worst_where_undefined(f: Function) -> Function:
    """The same function with `WORST` for NaN, which would otherwise stay the best value for ever."""
    return lambda x: np.fmin(f(x), WORST)
