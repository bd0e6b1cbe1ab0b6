"""Many seeded runs of a search as its paper prints it, and of the control beside it."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from .._checks import Array, generator, positive, whole
from ..design_point.multiplier import multiplier_method, with_one_population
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
        The β of the best point, with a column per iteration.
    paths, u
        That point in standard normal space, with a column per iteration, and where it ended.
    populations
        For the first seed alone, the population in u after each iteration.
    calls
        The calls of g that one run has spent, after each iteration.
    signed
        Whether β is negative where the origin fails. If not, it is a plain distance.
    settings
        The penalty, the region and the search's own settings, as they were given.
    """

    problem: Problem
    method: str
    history: Array
    paths: Array
    populations: list[Array]
    calls: list[int]
    _control: "partial[Runs]"
    signed: bool = True
    settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def beta(self) -> Array:
        return self.history[:, -1]

    @property
    def u(self) -> Array:
        return self.paths[..., -1]

    @property
    def median(self) -> float:
        return float(np.median(self.beta))

    @property
    def typical(self) -> int:
        """The index of the run whose final β is the median, or next to it."""
        return int(np.argsort(self.beta, kind="stable")[len(self.beta) // 2])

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
    update_every: int | None = None,
    walls: bool = True,
    signed: bool = True,
    **settings: Any,
) -> Runs:
    """Run a search in the papers' plain multiplier loop, once per seed.

    The region is fixed, g is in its own units, and a run ends when its iterations are spent, so
    nothing says that it has found the design point. For a result to rely on, use `form`.

    Parameters
    ----------
    penalty, rounds, multiplier
        r; how often the search is run, each time with a new population; and whether λ is updated
        in between.
    update_every
        Instead of rounds: keep one population, and update λ after every so many iterations.
    box, bounds
        The region is ±`box` in standard normal space. With `bounds`, each variable's lower and upper
        end, the search moves in the variables' own units instead.
    walls
        If False, the region only says where points are drawn, and a search may leave it.
    signed
        If False, β is the plain distance from the origin, as the papers define it.
    **settings
        The search's own.
    """
    if method not in SEARCHES:
        raise ValueError(f"method must be one of {list(SEARCHES)}, not {method!r}")
    if not (seeds := list(seeds)):
        raise ValueError("seeds must hold at least one seed, such as range(1000)")
    r, rounds = positive("penalty", penalty), whole("rounds", rounds)
    if update_every is None:
        loop = partial(multiplier_method, r=r, rounds=rounds, multiplier=multiplier)
    elif rounds == 1 and multiplier:
        loop = partial(with_one_population, r=r, every=whole("update_every", update_every))
    else:
        raise ValueError("update_every takes the place of rounds and multiplier: give it alone")
    region, search = _region(problem, box, bounds, walls), partial(SEARCHES[method], **settings)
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
            steps = loop(beta_squared, g, search, region, dice)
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
    shared: dict[str, Any] = {
        "penalty": r,
        "rounds": rounds,
        "multiplier": multiplier,
        "box": box,
        "bounds": bounds,
        "update_every": update_every,
        "walls": walls,
        "signed": signed,
    }
    control = partial(as_printed, problem, "random", seeds, **shared, **same)
    history = (-1 if signed and g0 < 0 else 1) * np.linalg.norm(path, axis=0)
    given = deepcopy(shared | settings)
    by_run = path.swapaxes(0, 1)
    return Runs(problem, method, history, by_run, populations, list(calls), control, signed, given)


def _region(
    problem: Problem, box: float, bounds: Mapping[str, tuple[float, float]] | None, walls: bool
) -> Box:
    if not bounds:
        ends = np.full(len(problem.names), positive("box", box))
        return Box(-ends, ends, walls)
    if wrong := [k for k in problem.names if k not in bounds or not np.less(*bounds[k])]:
        raise ValueError(f"bounds needs a lower and a greater upper end for {wrong}")
    lower, upper = zip(*(bounds[name] for name in problem.names))
    return Box(lower, upper, walls)
