"""Many seeded runs of a search as its paper prints it, and of the control beside it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from .._checks import Array, generator, positive, whole
from ..design_point.multiplier import multiplier_method
from ..evaluation.evaluator import Evaluator, check_origin
from ..model.problem import Problem
from ..searches import SEARCHES, Box, RandomStreams

BATCH = 100  # runs that advance together: with more, their arrays leave the processor's cache


@dataclass(frozen=True, eq=False)
class Runs:
    """What `as_printed` returns. `history`, `paths` and `u` have an entry per seed.

    Attributes
    ----------
    history
        The signed β of the best point, with a column per iteration.
    paths, u
        That point in standard normal space, with a column per iteration, and where it ended.
    populations
        For the first seed alone, the population in u after each iteration.
    calls
        The calls of g that one run has spent, after each iteration.
    """

    problem: Problem
    method: str
    history: Array
    paths: Array
    populations: list[Array]
    calls: list[int]
    _control: "partial[Runs]"

    @property
    def beta(self) -> Array:
        return self.history[:, -1]

    @property
    def u(self) -> Array:
        return self.paths[..., -1]

    @property
    def median(self) -> float:
        return float(np.median(self.beta))

    @cached_property
    def control(self) -> "Runs":
        """Uniform random sampling in the search's place: the same loop, region, seeds and calls."""
        return self._control()


def as_printed(
    problem: Problem,
    method: str,
    seeds: Iterable[int],
    *,
    penalty: float,
    rounds: int = 1,
    multiplier: bool = True,
    box: float = 5.0,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    **settings: Any,
) -> Runs:
    """Run a search in the papers' plain multiplier loop, once per seed.

    The region is fixed, g is in its own units, and a run ends when its iterations are spent, so
    nothing says that it has found the design point. For a result to rely on, use `form`.

    Parameters
    ----------
    penalty, rounds, multiplier
        r; how often the search is run; and whether λ is updated in between.
    box, bounds
        The region is ±`box` in standard normal space. With `bounds`, each variable's lower and upper
        end, the search moves in the variables' own units instead.
    **settings
        The search's own.
    """
    if method not in SEARCHES:
        raise ValueError(f"method must be one of {list(SEARCHES)}, not {method!r}")
    if not (seeds := list(seeds)):
        raise ValueError("seeds must hold at least one seed, such as range(1000)")
    r, rounds = positive("penalty", penalty), whole("rounds", rounds)
    region, search = _region(problem, box, bounds), partial(SEARCHES[method], **settings)
    sizes: list[int] = []  # of the batches that one run gives to g

    def to_u(x: Array) -> Array:
        return problem.to_u(dict(zip(problem.names, x))) if bounds else x

    def beta_squared(x: Array) -> Array:
        return np.sum(to_u(x) ** 2, axis=0)

    def g(x: Array) -> Array:
        sizes.append(x.shape[2])
        return evaluate(to_u(x))

    paths: list[Array] = []
    populations: list[Array] = []
    with Evaluator(problem) as evaluate, np.errstate(all="ignore"):
        check_origin(g0 := evaluate.at_origin())
        for start in range(0, len(seeds), BATCH):
            sizes.clear()
            dice = RandomStreams([generator(seed) for seed in seeds[start : start + BATCH]])
            steps = multiplier_method(beta_squared, g, search, region, dice, r, rounds, multiplier)
            points, first, calls = zip(
                *((s.best.x, s.population[:, 0].copy(), sum(sizes)) for s in steps)
            )
            paths.append(to_u(np.concatenate(points, axis=2)))
            populations = populations or list(map(to_u, first))
    path = np.concatenate(paths, axis=1)

    same = {
        "population": sizes[0],
        "draws": calls[0] - sizes[0],
        "iterations": len(calls) // rounds,
    }
    loop: dict[str, Any] = {
        "penalty": r,
        "rounds": rounds,
        "multiplier": multiplier,
        "box": box,
        "bounds": bounds,
    }
    control = partial(as_printed, problem, "random", seeds, **loop, **same)
    history = (-1 if g0 < 0 else 1) * np.linalg.norm(path, axis=0)
    return Runs(problem, method, history, path.swapaxes(0, 1), populations, list(calls), control)


def _region(problem: Problem, box: float, bounds: Mapping[str, tuple[float, float]] | None) -> Box:
    if not bounds:
        ends = np.full(len(problem.names), positive("box", box))
        return Box(-ends, ends)
    if wrong := [k for k in problem.names if k not in bounds or not np.less(*bounds[k])]:
        raise ValueError(f"bounds needs a lower and a greater upper end for {wrong}")
    return Box(*zip(*(bounds[name] for name in problem.names)))
