"""The iteration of Hasofer, Lind, Rackwitz and Fiessler, with no safeguard: the papers' "FOSM".

It may cycle, and where it stops may be a saddle or not the nearest point.
"""

from collections.abc import Callable, Iterator

import numpy as np

from .._checks import Array

# At a point u: g, the length of its gradient, and the gradient's direction.
Tangent = Callable[[Array], tuple[Array, Array, Array]]


def next_point(u: Array, g: Array, slope: Array, normal: Array) -> Array:
    """Replace g by its tangent plane at u, and find that plane's nearest point to the origin."""
    return (normal @ u - g / slope) * normal


def hlrf(tangent: Tangent, u: Array, tolerance: float) -> Iterator[tuple[Array, Array]]:
    """From u, yield each new point with the normal that led to it, until a step is tiny."""
    step = np.inf
    while step >= tolerance:
        g, slope, normal = tangent(u)
        u, before = next_point(u, g, slope, normal), u
        step = float(np.linalg.norm(u - before))
        yield u, normal
