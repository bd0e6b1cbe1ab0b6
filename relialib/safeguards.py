"""Our safeguards round the multiplier method (Hestenes, 1969). None of them is in the papers.

A round minimises M(u) = ‖u‖² + λh + (r/2)h², where h = g / unit, and then sets λ ← λ + r·h.
Only the search ever moves the point. Between rounds the box closes in, as in Luus and Jaakola's
random search (1973), and g's slope is measured for the unit, a bound on λ, and the stopping test.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ._checks import Array, Function, Mask, between, generator, positive, whole
from .evaluator import Evaluator, check_origin
from .multiplier import augmented_lagrangian
from .penalty import TYPICAL_BETA
from .results import FormResult, form_result
from .searches.population import Best, Box, RandomStreams, Search, Step
from .tangent import tangent
from .variables import REACH

STEP = 1e-4  # of the central differences, in u: a tenth of the usual tolerance on β
EDGE = 0.8  # a best point beyond this share of the box may have a better one outside it
LEAST_BETA = 0.01  # a tolerance relative to a smaller β could never be met


@dataclass
class _State:
    """The runs that are still going, with a row for each."""

    run: np.ndarray  # the run's place among the seeds
    u: Array  # the best point, on which the next box is centred
    g: Array  # the value of g at that point
    lam: Array  # the multiplier λ
    zoom: Array  # the next box's size, as a share of the first's
    unit: Array  # what g is divided by in M

    def keep(self, rows: Mask) -> "_State":
        return _State(*(getattr(self, f.name)[..., rows, :] for f in fields(self)))


class _Plane(NamedTuple):
    """The limit state's tangent plane at each run's best point."""

    slope: Array
    normal: Array
    distance: Array  # of the point from the origin
    gap: Array  # of the point from the limit state


class _PerRun:
    """g, counting the calls that one run makes, and the undefined points that each has met."""

    def __init__(self, g: Evaluator, runs: int) -> None:
        self.g = g
        self.calls = g.calls
        self.undefined = np.full(runs, g.undefined)

    def __call__(self, points: Array) -> Array:
        self.calls += points.shape[2]
        before = self.g.undefined
        values = self.g(points)
        if self.g.undefined > before:
            self.undefined += np.sum(np.isnan(values) | (values == -np.inf), axis=1)
        return values


def safeguarded(
    g: Evaluator,
    search: Search,
    seeds: Sequence[int],
    *,
    penalty: float = 100.0,
    rescale: bool = True,
    multiplier: bool = True,
    box: float = 5.0,
    shrink: float = 0.4,
    tolerance: float = 1e-3,
    max_rounds: int = 30,
    **settings: Any,
) -> list[FormResult]:
    """Run a search inside the multiplier method for each seed; each run is as it would be alone."""
    r, box = positive("penalty", penalty), positive("box", box)
    between("shrink", shrink, 0.01, 1)
    positive("tolerance", tolerance)
    generators = [generator(seed) for seed in seeds]
    g0 = g.at_origin()
    check_origin(g0)
    sign = -1.0 if g0 < 0 else 1.0
    counted = _PerRun(g, len(seeds))
    state = _start(g.dim, len(seeds), g0, rescale=rescale)
    region = Box([-box] * g.dim, [box] * g.dim)
    paths: list[list[Array]] = [[] for _ in seeds]
    spent: list[int] = []
    results: dict[int, FormResult] = {}

    for round_ in range(1, whole("max_rounds", max_rounds) + 1):
        streams = RandomStreams([generators[run] for run in state.run[:, 0]])
        minimise = partial(search, box=region, dice=streams, **settings)
        path = []
        with np.errstate(all="ignore"):
            for _, best in _round(counted, minimise, state, r):
                path.append(state.u + state.zoom * best.x)
                spent.append(counted.calls)
            before, state.u = state.u, path[-1]
            state.g, plane = _measure(counted, state.u)
            faults = _stopping_test(counted, state, plane, before, sign, tolerance)
            at_edge = np.abs(best.x).max(axis=0) > EDGE * box
            state.zoom = _next_zoom(state.zoom, at_edge, plane.gap, box, shrink)
            _update(state, plane, at_edge, r, rescale=rescale, multiplier=multiplier)

        going = np.array([bool(fault) and round_ < max_rounds for fault in faults])
        for row, steps in enumerate(np.concatenate(path, axis=2).swapaxes(0, 1)):
            run = int(state.run[row, 0])
            paths[run].append(steps)
            if not going[row]:
                results[run] = form_result(
                    g.problem,
                    method=search.__name__,
                    sign=sign,
                    points=[state.u[:, row, 0]],
                    path=np.hstack(paths[run]),
                    history_calls=spent,
                    calls=counted.calls,
                    message=f"after {round_} round(s), {faults[row]}" if faults[row] else "",
                    normal=plane.normal[:, row, 0],
                    undefined=int(counted.undefined[row]),
                )
        if not going.any():
            break
        state, counted.undefined = state.keep(going), counted.undefined[going]
    return [results[run] for run in range(len(seeds))]


def _start(dim: int, runs: int, g0: float, *, rescale: bool) -> _State:
    unit = abs(g0) / TYPICAL_BETA if rescale and 0 < abs(g0) < np.inf else 1.0
    g, lam, zoom, units = (np.full((runs, 1), x) for x in (g0, 0.0, 1.0, unit))
    return _State(np.arange(runs)[:, None], np.zeros((dim, runs, 1)), g, lam, zoom, units)


def _round(g: Function, minimise: Search, state: _State, r: float) -> Iterator[Step]:
    """Search the box u = best point + zoom·y over y, and keep that point unless the search beats it."""

    def merit(u: Array, values: Array) -> Array:
        return augmented_lagrangian(np.sum(u**2, axis=0), values / state.unit, state.lam, r)

    def M(y: Array) -> Array:
        u = state.u + state.zoom * y
        return merit(u, g(u))

    best = Best(np.zeros_like(state.u), merit(state.u, state.g))
    for step in minimise(M):
        best = best.improved_by(*step.best)
        yield Step(step.population, best)


def _measure(g: Function, u: Array) -> tuple[Array, _Plane]:
    value, slope, normal = (x[..., None] for x in tangent(g, u[..., 0], STEP))
    return value, _Plane(slope, normal, np.linalg.norm(u, axis=0), np.abs(value) / slope)


def _stopping_test(
    g: Function, state: _State, plane: _Plane, before: Array, sign: float, tolerance: float
) -> list[str]:
    """For each run, the first condition that it does not meet, if any."""
    allowed = tolerance * np.maximum(plane.distance, LEAST_BETA)
    # Beside a kink with a much steeper branch the gap looks tiny too. So check that g does change
    # sign a small step farther on.
    beyond = g(state.u - 2 * allowed * np.nan_to_num(np.sign(state.g) * plane.normal))
    gap = np.where(np.sign(beyond) * np.sign(state.g) > 0, np.inf, plane.gap)
    # This is 0 where the normal passes through the origin, as it does at a smooth nearest point.
    misalignment = plane.distance + sign * np.sum(plane.normal * state.u, axis=0)
    change = np.abs(plane.distance - np.linalg.norm(before, axis=0))
    faults = [
        "the best point is not on the limit state",
        "the best point is not a smooth nearest point",
        "beta is still changing",
    ]
    unmet = [~(x[:, 0] <= allowed[:, 0]) for x in (gap, misalignment, change)]
    return np.select(unmet, faults, "").tolist()


def _next_zoom(zoom: Array, at_edge: Mask, gap: Array, box: float, shrink: float) -> Array:
    """Shrink the box, or double it if the best point is at its edge, and keep g = 0 in reach."""
    zoom = zoom * np.where(at_edge, 2, shrink)
    return np.minimum(np.fmax(zoom, np.minimum(2 * gap / box, 1)), REACH / box)


def _update(
    state: _State, plane: _Plane, at_edge: Mask, r: float, *, rescale: bool, multiplier: bool
) -> None:
    """Set g's unit and λ. A best point at the box's edge is not yet a minimum of M, so λ waits."""
    sloped = (plane.slope > 0) & (plane.slope < np.inf)
    if rescale:
        state.unit = np.where(sloped, plane.slope, state.unit)
    if multiplier:
        bound = 4 * plane.distance * state.unit / plane.slope  # twice the λ of a solution here
        updated = np.clip(state.lam + r * state.g / state.unit, -bound, bound)
        state.lam = np.where(sloped & ~at_edge, updated, state.lam)
