"""A design point of a noisy g, made more exact than any one call of g is."""

from collections.abc import Callable

import numpy as np

from .._checks import Array
from ..design_point.hlrf import next_point
from ..evaluation.tangent import tangent
from .noise import Noise

GOAL = 0.002  # the error of β to aim for, from the direction and from the distance
MOST_STEPS, MOST_POINTS = 12, 300  # noise that needs more is close to being refused


def averaged(g: Callable[[Array], Array], u: Array, noise: Noise) -> tuple[Array, bool]:
    """From near a design point: Robbins and Monro's ever shorter steps, and then a regression.

    Also says whether that found the limit state there, or noise only made it look like one.
    """
    if noise.size < GOAL / 100:
        return u, True
    too_far = np.linalg.norm(u) * noise.tilt(len(u)) ** 2  # what one wrong normal adds to β
    v = u
    with np.errstate(all="ignore"):
        for k in range(2, 2 + int(np.clip(np.ceil(too_far / GOAL), 2, MOST_STEPS))):
            value, slope, normal = tangent(g, v, noise.step)
            v = v + (next_point(v, value, slope, normal) - v) / k
            if not np.isfinite(v).all():
                return u, True
    # On a sharply curved surface those steps overshoot, and the point that we began with is nearer.
    ends = [end for point in (u, v) if (end := _root(g, point, normal, noise)) is not None]
    return min(ends, key=np.linalg.norm, default=u), bool(ends)


def _root(g: Callable[[Array], Array], u: Array, normal: Array, noise: Noise) -> Array | None:
    """Where a parabola through many values along the normal crosses zero, if it does nearby."""
    count = int(np.clip(2 * (noise.size / GOAL) ** 2, 12, MOST_POINTS))
    t = max(15 * noise.size, 0.05) * np.linspace(-1, 1, count)  # several stairs of a rounded g
    if not np.isfinite(values := g(u[:, None] + normal[:, None] * t)).all():
        return None
    values = values / max(np.abs(values).max(), 1e-300)
    a, b, c = parabola = np.polyfit(t, values, 2)
    with np.errstate(all="ignore"):
        root = -2 * c / (b + np.copysign(np.sqrt(b**2 - 4 * a * c), b))  # holds as a goes to 0
    fits = np.std(values - np.polyval(parabola, t)) < 0.25 * np.std(values)
    return u + root * normal if fits and abs(root) < t[-1] else None
