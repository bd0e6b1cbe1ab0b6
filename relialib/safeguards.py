"""Our safeguards round the multiplier method. None of them is in the papers.

A round minimises M(u) = ‖u‖² + λh + (r/2)h², where h = g / unit, and then sets λ ← λ + r·h.
Only the search ever moves the point. Between rounds the box closes in, and g's slope is measured,
for three things: the unit, a bound on λ, and the stopping test.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._checks import Array, between, generator, positive, whole
from .evaluator import Evaluator, check_origin
from .multiplier import augmented_lagrangian
from .results import FormResult, form_result
from .searches.population import Best, Box, Dice, Search
from .tangent import tangent
from .variables import REACH


def safeguarded(
    g: Evaluator,
    search: Search,
    seeds: Sequence[int],
    *,
    penalty: float = 100.0,  # r
    rescale: bool = True,  # measure g in units of its slope; False takes g as it is
    multiplier: bool = True,  # False keeps λ = 0, which is the plain penalty method
    box: float = 5.0,  # the first round searches ±box around the origin
    shrink: float = 0.4,  # each later one searches this fraction of the last, around the best point
    tolerance: float = 1e-3,  # of the stopping test, relative to β
    max_rounds: int = 30,
    watch: Callable[[Array], None] | None = None,  # gets the population, in u, at every iteration
    **settings: Any,
) -> list[FormResult]:
    """One result per seed. The runs advance together, but each is what it would be alone."""
    r, box = positive("penalty", penalty), positive("box", box)
    between("shrink", shrink, 0.01, 1)
    positive("tolerance", tolerance)
    generators = [generator(seed) for seed in seeds]
    check_origin(g0 := g.at_origin())
    sign, calls = -1.0 if g0 < 0 else 1.0, g.calls

    # The state of the runs still going, with one row per run.
    going = np.arange(len(seeds))
    u, g_u = np.zeros((g.dim, len(seeds), 1)), np.full((len(seeds), 1), g0)
    lam, zoom = np.zeros_like(g_u), np.ones_like(g_u)
    unit = np.full_like(g_u, abs(g0) / 3 if rescale and 0 < abs(g0) < np.inf else 1.0)
    paths: list[list[Array]] = [[] for _ in seeds]
    spent: list[int] = []
    results: dict[int, FormResult] = {}

    def merit(points: Array, values: Array) -> Array:
        return augmented_lagrangian(np.sum(points**2, axis=0), values / unit, lam, r)

    def evaluate(points: Array) -> Array:
        nonlocal calls
        calls += points.shape[2]
        return g(points)

    def f(y: Array) -> Array:
        points = u + zoom * y
        return merit(points, evaluate(points))

    for round_ in range(1, whole("max_rounds", max_rounds) + 1):
        with np.errstate(all="ignore"):
            dice = Dice([generators[run] for run in going])
            best, path = Best(np.zeros_like(u), merit(u, g_u)), []
            for step in search(f, Box([-box] * g.dim, [box] * g.dim), dice, **settings):
                best = best.improved_by(*step.best)
                path.append(u + zoom * best.x)
                spent.append(calls)
                if watch:
                    watch(u + zoom * step.population)
            before, u = u, path[-1]

            g_u, slope, normal = (x[..., None] for x in tangent(evaluate, u[..., 0], 1e-4))
            distance, gap = np.linalg.norm(u, axis=0), np.abs(g_u) / slope
            allowed = tolerance * np.maximum(distance, 0.01)
            # A kink beside a much steeper branch makes the gap look tiny too, so step across it.
            beyond = evaluate(u - 2 * allowed * np.nan_to_num(np.sign(g_u) * normal))
            errors = {
                "the best point is not on the limit state": np.where(
                    np.sign(beyond) * np.sign(g_u) > 0, np.inf, gap
                ),
                "the best point is not a smooth nearest point": distance
                + sign * np.sum(normal * u, axis=0),
                "β is still changing": np.abs(distance - np.linalg.norm(before, axis=0)),
            }
            unmet = ~(np.array(list(errors.values())) <= allowed)

            # A best point at the box's edge is not yet a minimum of M: look wider, and leave λ.
            at_edge = np.abs(best.x).max(axis=0) > 0.8 * box
            zoom = zoom * np.where(at_edge, 2, shrink)
            # The next box should also reach the limit state.
            zoom = np.minimum(np.fmax(zoom, np.minimum(2 * gap / box, 1)), REACH / box)
            sloped = (slope > 0) & (slope < np.inf)
            if rescale:
                unit = np.where(sloped, slope, unit)
            if multiplier:
                bound = 4 * distance * unit / slope  # twice the λ that a solution here would have
                updated = np.clip(lam + r * g_u / unit, -bound, bound)
                lam = np.where(sloped & ~at_edge, updated, lam)

        keep = unmet.any(axis=(0, 2)) & (round_ < max_rounds)
        for row, (run, steps) in enumerate(zip(going, np.concatenate(path, axis=2).swapaxes(0, 1))):
            paths[run].append(steps)
            if not keep[row]:
                reasons = [text for text, wrong in zip(errors, unmet[:, row, 0]) if wrong]
                message = f"after {round_} round(s), {reasons[0]}" if reasons else ""
                results[int(run)] = form_result(
                    g.problem, search.__name__, sign, [u[:, row, 0]], np.hstack(paths[run]),
                    spent, calls, message, normal[:, row, 0],
                )  # fmt: skip
        going, u = going[keep], u[:, keep]
        g_u, lam, zoom, unit = g_u[keep], lam[keep], zoom[keep], unit[keep]
        if not keep.any():
            break
    return [results[run] for run in range(len(seeds))]
