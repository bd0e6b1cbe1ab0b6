"""Finding a nearer point that a descent has missed because g changes with some inputs in steps.

A thickness that is rounded to whole millimetres has no slope between two steps, so a descent leaves
it on the step where it started. We locate each such input's steps, and try all their combinations.
"""

import numpy as np
import scipy

from .._checks import Array
from .margin import Margin, length
from .noise import NODES, roughness

LEAST_JUMP = 0.004  # in u: a step that moves the limit state by less than this is harmless
PAST_MEDIAN = 0.75  # in u: the test for roughness moves each input this far past its median
MINOR = 0.3  # an input with less than this share of the slope may have its main effect in steps
SHORT = 1e-3  # the share of a long move over which g's slope and curvature are measured
TINY = 1e-6  # in u: over this distance only noise changes g by much
BEYOND = 1.1  # steps are sought to this multiple of β, which averaging may have made too small
# To locate its steps, an input's range is cut into segments, and the uneven ones are cut again.
SEGMENTS = 12
CUTS = np.array([0, 0.23, 0.64, 1])  # unequal, so that a staircase cannot look straight
ZOOMS = 10
MOST_SEGMENTS = 150
MOST_COMBINATIONS = 20_000
BISECTIONS = 16
KEPT = 8  # combinations that are followed to the limit state


class TooManySteps(Exception):
    """The steps of the rounded inputs have more combinations than can be tried."""


def nearest_on_any_step(margin: Margin, u: Array) -> Array | None:
    """The nearest point on any combination of steps, given a design point u. None without steps."""
    problem = margin.g.problem
    scores = problem.own_scores(np.eye(margin.dim))[: margin.dim]  # takes u to each input's own
    moves: Array = scipy.linalg.inv(
        scores
    )  # a column moves one input's score, and leaves the others
    suspects = _suspects(margin, u, moves)
    if not suspects or _is_noisy(margin, u):
        return None
    radius = BEYOND * length(u)

    def steps_of(inputs: list[int]) -> dict[int, Array]:
        found = {i: _steps(margin, u, scores[i], moves[:, i], radius) for i in inputs}
        return {i: steps for i, steps in found.items() if len(steps)}

    steps = steps_of(suspects)
    if not steps:
        return None
    steps |= steps_of([i for i in range(margin.dim) if i not in suspects])
    if problem.cholesky_factor is not None:  # then the nearest point may lie between two steps
        steps = {i: np.r_[z, np.arange(-radius, radius, 0.25)] for i, z in steps.items()}
    stepped = scores[list(steps)]
    starts = _combinations(stepped, list(steps.values()), radius)
    smooth = scipy.linalg.null_space(stepped)
    # The way in which the other inputs lead to failure depends a little on the steps, so repeat.
    ends: list[Array] = []
    for _ in range(3):
        direction = _downhill(margin, ends[0] if ends else u, smooth)
        starts, reached = _follow(margin, starts, direction, radius)
        ends = sorted([*ends, *reached.T], key=length)
    return ends[0] if ends else None


def _suspects(margin: Margin, u: Array, moves: Array) -> list[int]:
    """The inputs that may be rounded. A smooth g costs 13 calls, and 5 for each minor input."""
    beta = length(u)
    end = -np.copysign(PAST_MEDIAN, u)
    if roughness(margin(u[:, None] + (end - u)[:, None] * NODES)) > LEAST_JUMP / 2 / beta:
        return list(range(margin.dim))  # there may be steps on top of a slope
    directions = moves / np.linalg.norm(moves, axis=0)
    minor = np.flatnonzero(np.abs(u @ directions) < MINOR * beta)
    shares = np.array([-SHORT, 0, SHORT, -1, 1])[:, None]
    points = u[:, None, None] + beta * shares * directions[:, None, minor]
    values = margin(points.reshape(margin.dim, -1)).reshape(len(shares), -1)
    behind, centre, ahead = values[:3]
    linear = (ahead - behind) / (2 * SHORT) * shares[3:]
    quadratic = (ahead + behind - 2 * centre) / (2 * SHORT**2)
    # Suspect an input if a long move takes g much farther toward failure than a parabola predicts.
    departure = centre + linear + quadratic - values[3:]
    is_smooth = departure <= (np.abs(linear) + np.abs(quadratic)) / 2 + LEAST_JUMP / 2 / beta
    return minor[~is_smooth.all(axis=0)].tolist()


def _is_noisy(margin: Margin, u: Array) -> bool:
    """Whether g changes over a tiny distance, beside u, as much as a step would change it."""
    values = margin(0.9 * u[:, None] + TINY * np.arange(5))
    return bool(np.ptp(values) > LEAST_JUMP / 10 / length(u))


def _steps(margin: Margin, u: Array, score: Array, move: Array, radius: float) -> Array:
    """The scores of one input just past each of its steps toward failure. `score` takes u to it."""
    least = LEAST_JUMP / length(u)

    def along(base: Array, z: Array) -> Array:
        points = base[:, None] + np.outer(move, z - score @ base)
        return margin(points).reshape(z.shape)

    width = 2 * radius / SEGMENTS
    z = np.arange(SEGMENTS)[:, None] * width - radius + width * CUTS  # a row for each segment
    values = along(u, z)
    for _ in range(ZOOMS):
        changes = np.diff(values)
        uneven = np.ptp(changes / np.diff(CUTS), axis=1) / 3
        is_live = uneven > np.maximum(least, 0.1 * np.abs(changes).max(axis=1))
        if not 0 < is_live.sum() <= MOST_SEGMENTS:
            return np.zeros(0)
        ends = _neighbours(z[is_live])
        at_ends = _neighbours(values[is_live])
        z = ends[:, :1] + np.diff(ends) * CUTS
        values = np.column_stack([at_ends[:, 0], along(u, z[:, 1:3]), at_ends[:, 1]])

    # A rounded input has its steps at the same places, whatever the other inputs are.
    edges = z[np.abs(values[:, -1] - values[:, 0]) > least][:, [0, -1]]
    sides = along(0.8 * u + 0.1, edges)
    is_step = np.abs(sides[:, 1] - sides[:, 0]) > least / 2
    return edges[np.arange(len(edges)), sides.argmin(axis=1)][is_step]


def _neighbours(rows: Array) -> Array:
    """Each two neighbouring entries of each row, as a row."""
    return np.column_stack([rows[:, :-1].ravel(), rows[:, 1:].ravel()])


def _combinations(stepped: Array, steps: list[Array], radius: float) -> Array:
    """For each choice of a step or the median of every stepped input, the nearest point with it."""
    chosen = np.zeros((0, 1))
    for count, levels in enumerate(steps, 1):
        levels = np.r_[0, levels]
        chosen = np.vstack(
            [np.repeat(chosen, len(levels), axis=1), np.tile(levels, chosen.shape[1])]
        )
        points = np.linalg.pinv(stepped[:count]) @ chosen
        is_near = np.linalg.norm(points, axis=0) < radius
        if is_near.sum() > MOST_COMBINATIONS:
            raise TooManySteps
        chosen = chosen[:, is_near]
    return points[:, is_near]


def _downhill(margin: Margin, u: Array, smooth: Array) -> Array:
    """The unit direction among the `smooth` ones in which the margin falls, or 0 if there is none."""
    offsets = max(margin.noise.step / 3, 1e-3) * smooth
    fall = smooth @ np.nan_to_num(margin(u[:, None] - offsets) - margin(u[:, None] + offsets))
    return fall / (length(fall) or 1)


def _follow(margin: Margin, starts: Array, direction: Array, radius: float) -> tuple[Array, Array]:
    """Go from each start in one direction. Give the starts that fail soonest, and where they do."""

    def at(distance: Array | float) -> Array:
        """The points on those lines at a distance from the origin, or else their starts."""
        rest = np.sqrt(np.maximum(distance**2 - np.sum(starts**2, axis=0), 0))
        return starts + np.outer(direction, rest)

    starts = starts[:, margin(at(radius)) < 0]
    holds = np.linalg.norm(starts, axis=0)
    fails = np.full_like(holds, radius)
    for _ in range(BISECTIONS):
        middle = (holds + fails) / 2
        has_failed = margin(at(middle)) < 0
        holds = np.where(has_failed, holds, middle)
        fails = np.where(has_failed, middle, fails)
        in_the_race = holds <= np.sort(fails)[:KEPT].max(initial=0)
        starts, holds, fails = starts[:, in_the_race], holds[in_the_race], fails[in_the_race]
    return starts, at(fails)
