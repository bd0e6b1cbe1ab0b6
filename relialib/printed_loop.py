"""The plain multiplier loop in its region, which a search and its control share."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ._checks import Array, generator, positive, whole
from .bounds import Bounds, walled
from .evaluator import Evaluator
from .multiplier import multiplier_method, with_one_population
from .probe import trial_scores
from .problem import Problem
from .searches import Box, RandomStreams
from .searches.population import Search, Step

REMEMBERED = 40  # points that g was given; `control` tries them again to see if g has changed


class Batch(NamedTuple):
    """Some runs that advanced together. All is in u, with an entry for each iteration."""

    path: Array  # each run's best point
    calls: Array  # of g by one run, so far
    populations: list[Array]  # of the first run
    visited: tuple[Array, Array]  # that run's first points, and g there


@dataclass(frozen=True)
class Loop:
    """The arguments of `as_printed` that a search and its control share."""

    penalty: float
    penalty_growth: float
    rounds: int
    multiplier: bool
    box: float
    bounds: Bounds | None
    update_every: int | None
    walls: bool
    signed: bool

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Loop":
        return cls(*(settings[each.name] for each in fields(cls)))

    def evaluator(self, problem: Problem) -> Evaluator:
        """g as the search calls it, which is inside the region, from its probe on."""
        scores = trial_scores(len(problem.names))
        if not self.bounds:
            return Evaluator(problem, probe_at=problem.to_x(scores * min(self.box / 5, 1)))
        x = problem.from_scores(scores)
        for (name, ends), z in zip(self.bounds.items(), scores):
            x[name] = np.interp(z, (-5, 5), ends)
        return Evaluator(walled(problem, self.bounds) if self.walls else problem, probe_at=x)

    def run(self, g: Evaluator, search: Search, region: Box, seeds: list[int]) -> Batch:
        problem = g.problem
        calls_before = g.calls
        points: list[Array] = []
        values: list[float] = []

        def to_u(x: Array) -> Array:
            return problem.to_u(dict(zip(problem.names, x))) if self.bounds else x

        def beta_squared(x: Array) -> Array:
            return np.sum(to_u(x) ** 2, axis=0)

        def limit_state(x: Array) -> Array:
            u = to_u(x)
            g_at_u = g(u)
            room = REMEMBERED - len(values)
            if room:
                points.extend(u[:, 0, :room].T.copy())
                values.extend(g_at_u[0, :room])
            return g_at_u

        dice = RandomStreams([generator(seed) for seed in seeds])
        best = []
        calls = []
        populations = []
        for step in self._method()(beta_squared, limit_state, search, region, dice):
            best.append(step.best.x)
            calls.append((g.calls - calls_before) // len(seeds))
            populations.append(to_u(step.population[:, 0].copy()))
        path = to_u(np.concatenate(best, axis=2))
        return Batch(path, np.array(calls), populations, (np.transpose(points), np.array(values)))

    def _method(self) -> Callable[..., Iterator[Step]]:
        penalty: dict[str, Any] = {"r": self.penalty, "penalty_growth": self.penalty_growth}
        if self.update_every is None:
            return partial(
                multiplier_method, **penalty, rounds=self.rounds, multiplier=self.multiplier
            )
        if self.rounds > 1 or not self.multiplier:
            raise ValueError("update_every takes the place of rounds and multiplier: give it alone")
        every = whole("update_every", self.update_every)
        return partial(with_one_population, **penalty, every=every)

    def region(self, problem: Problem) -> Box:
        if self.bounds:
            lower, upper = zip(*self.bounds.values())
            return Box(lower, upper, self.walls)
        ends = np.full(len(problem.names), positive("box", self.box))
        return Box(-ends, ends, self.walls)
