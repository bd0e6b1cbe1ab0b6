"""A design point of a noisy g, made more exact than any one call of g is."""

from collections.abc import Callable

import numpy as np

from .._checks import Array
from ..hlrf import next_point
from ..tangent import tangent
from .noise import Noise

TARGET_ERROR = 0.002  # of β: once from the direction of the point, and once from its distance
MOST_STEPS, MOST_POINTS = 12, 300  # noise that would need more is nearly too much to accept


def averaged(g: Callable[[Array], Array], u: Array, noise: Noise) -> tuple[Array, bool]:
    """Refine a design point by averaging out g's noise, and say whether g does cross zero there.

    HL-RF steps, shortened by 1/2, 1/3, ... (Robbins and Monro, 1951), settle its direction. A
    regression along the normal then settles its distance. Negligible noise costs no calls.
    """
    if noise.size < TARGET_ERROR / 100:
        return u, True
    error = np.linalg.norm(u) * noise.angle_error(len(u)) ** 2  # of β, from one normal
    steps = int(np.clip(np.ceil(error / TARGET_ERROR), 2, MOST_STEPS))
    v = u
    with np.errstate(all="ignore"):
        for k in range(2, 2 + steps):
            value, slope, normal = tangent(g, v, noise.step)
            v = v + (next_point(v, value, slope, normal) - v) / k
            if not np.isfinite(v).all():
                return u, True
    # On a sharply curved surface those steps overshoot, and the point that we began with is nearer.
    roots = [_root(g, point, normal, noise) for point in (u, v)]
    ends = [root for root in roots if root is not None]
    return min(ends, key=np.linalg.norm, default=u), bool(ends)


def _root(g: Callable[[Array], Array], u: Array, normal: Array, noise: Noise) -> Array | None:
    """Where a parabola through many values along the normal crosses zero, if it does nearby."""
    count = int(np.clip(2 * (noise.size / TARGET_ERROR) ** 2, 12, MOST_POINTS))
    t = max(15 * noise.size, 0.05) * np.linspace(-1, 1, count)  # spans several steps of a rounded g
    values = g(u[:, None] + normal[:, None] * t)
    if not np.isfinite(values).all():
        return None
    values = values / max(np.abs(values).max(), 1e-300)
    a, b, c = parabola = np.polyfit(t, values, 2)
    with np.errstate(all="ignore"):
        root = -2 * c / (b + np.copysign(np.sqrt(b**2 - 4 * a * c), b))  # stable as a goes to 0
    fits = np.std(values - np.polyval(parabola, t)) < 0.25 * np.std(values)
    return u + root * normal if fits and abs(root) < t[-1] else None
