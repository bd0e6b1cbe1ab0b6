"""Finding a nearer point that a descent has missed because g changes with an input in steps.

A thickness that is rounded to whole millimetres has no slope between two steps, so a descent leaves
it on the step where it started. If another step holds a nearer point, the default search descends
again from there. HL-RF's result is refused instead, but only if g jumps on the way to that point.
"""

from collections.abc import Iterator

import numpy as np

from .._checks import Array, Function
from ..evaluator import Evaluator
from ..problem import Problem
from .noise import NODES, Noise, roughness

NEARER = 0.02  # in u: a smaller error of β is not reported
LEAST_JUMP = 0.002  # in u: a step that moves the limit state by less than this is harmless
PAST_MEDIAN = 0.75  # in u: the test for roughness moves each input this far past its median
MINOR = 0.3  # an input with less than this share of the slope may have its main effect in steps
SHORT = 1e-3  # the share of a long move over which g's slope and curvature are measured
TRIALS = 32  # values of a suspect input at which a nearer point is sought
ZOOMS, PARTS = 6, 8  # to locate a jump, a segment is cut into eight parts, six times over


def stepped_input(g: Evaluator, u: Array, gradient: Array, sign: float, noise: Noise) -> str | None:
    """The name of an input whose steps hide a point nearer than u, if any. `sign` is that of β."""
    for name, move in moves_to_nearer_points(g.tolerantly, g.problem, u, gradient, sign, noise):
        if _jump(g.tolerantly, u, move, float(gradient @ move)) > _least_jump(gradient, noise):
            return name
    return None


def moves_to_nearer_points(
    g: Function, problem: Problem, u: Array, gradient: Array, sign: float, noise: Noise
) -> Iterator[tuple[str, Array]]:
    """Yield each input that may be rounded and leads to a nearer failure, with its move from u."""
    radius = float(np.linalg.norm(u)) - max(NEARER, 4 * noise.size)
    if radius <= 0:
        return
    slope, least_jump = np.hypot.reduce(np.abs(gradient)), _least_jump(gradient, noise)
    is_rough = _roughness_toward_the_medians(g, u) > slope * max(LEAST_JUMP, 2 * noise.size)
    for name, direction in zip(problem.names, _one_input_at_a_time(problem).T):
        is_minor = abs(gradient @ direction) < MINOR * slope
        if is_rough or (
            is_minor and _departs_from_parabola(g, u, radius * direction, sign, least_jump)
        ):
            move = _move_to_a_nearer_point(g, u, direction, radius, sign)
            if move:
                yield name, move * direction


def _least_jump(gradient: Array, noise: Noise) -> float:
    """The least change of g that counts as a step."""
    return float(np.hypot.reduce(np.abs(gradient))) * max(LEAST_JUMP, 8 * noise.size)


def _one_input_at_a_time(problem: Problem) -> Array:
    """A column for each input: the unit direction in u that moves it and leaves the others."""
    dim = len(problem.names)
    directions = np.linalg.inv(problem.own_scores(np.eye(dim))[:dim])
    return directions / np.linalg.norm(directions, axis=0)


def _roughness_toward_the_medians(g: Function, u: Array) -> float:
    """g's roughness along a line that moves every input. It shows steps on top of a slope."""
    end = -np.copysign(PAST_MEDIAN, u)
    return roughness(g(u[:, None] + (end - u)[:, None] * NODES))


def _departs_from_parabola(g: Function, u: Array, move: Array, sign: float, least: float) -> bool:
    """Whether a long move either way takes g much farther toward failure than a parabola predicts."""
    shares = np.array([-SHORT, 0, SHORT, -1, 1])
    behind, centre, ahead, *far = g(u[:, None] + np.outer(move, shares))
    with np.errstate(invalid="ignore"):
        linear = (ahead - behind) / (2 * SHORT) * shares[3:]
        quadratic = (ahead + behind - 2 * centre) / (2 * SHORT**2)
        departure = sign * (centre + linear + quadratic - np.array(far))
        # Written so that a NaN, which rules nothing out, counts as a departure.
        return not np.all(departure <= (np.abs(linear) + abs(quadratic)) / 2 + least)


def _move_to_a_nearer_point(
    g: Function, u: Array, direction: Array, radius: float, sign: float
) -> float:
    """The shortest move along the direction to a point beyond the limit state; 0 if none is found.

    The trial points lie on a half circle of this radius, in the plane of u and the direction.
    """
    rest = u - (u @ direction) * direction
    rest /= max(float(np.linalg.norm(rest)), 1e-12)
    along = radius * np.linspace(-1, 1, TRIALS)
    across = radius * np.sqrt(1 - (along / radius) ** 2)
    trials = np.outer(direction, along) + np.outer(rest, across)
    moves = along[sign * g(trials) < 0] - u @ direction
    return float(min(moves, key=abs, default=0.0))


def _jump(g: Function, start: Array, span: Array, smooth_rise: float) -> float:
    """The height of a jump of g on the segment from `start`, or nearly 0 if g is continuous.

    `smooth_rise` is the change over the span that g's slope explains. Each round keeps the part
    of the span whose change is explained least.
    """
    for _ in range(ZOOMS):
        values = g(start[:, None] + np.outer(span, np.linspace(0, 1, PARTS + 1)))
        span, smooth_rise = span / PARTS, smooth_rise / PARTS
        with np.errstate(invalid="ignore"):
            unexplained = np.nan_to_num(np.abs(np.diff(values) - smooth_rise), posinf=0)
        start = start + unexplained.argmax() * span
    return float(unexplained.max())
