"""The iteration of Hasofer, Lind, Rackwitz and Fiessler, with no safeguard: the papers' "FOSM".

It may cycle, and where it stops may be a saddle or not the nearest point.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ._checks import Array

# At a point u: g, the length of its gradient, and the gradient's direction.
Tangent = Callable[[Array], tuple[Array, Array, Array]]


def next_point(u: Array, g: Array, slope: Array, normal: Array) -> Array:
    """One step of HL-RF: the point nearest to the origin on g's tangent plane at u."""
    return (normal @ u - g / slope) * normal


def hlrf(tangent: Tangent, u: Array, tolerance: float) -> Iterator[tuple[Array, Array]]:
    """Repeat `next_point` until a step is tiny. If it cycles it never ends, so limit the steps.

    Parameters
    ----------
    tangent
        A function that gives g, the length of its gradient and the gradient's direction at a point.
    u
        The starting point in standard normal space.
    tolerance
        The iteration ends after a step shorter than this.

    Yields
    ------
    u, normal : ndarray
        Each new point, and the gradient's direction that led to it.

    References
    ----------
    A. M. Hasofer and N. C. Lind (1974), "Exact and invariant second-moment code format", Journal of
    the Engineering Mechanics Division 100, 111-121.

    R. Rackwitz and B. Fiessler (1978), "Structural reliability under combined random load
    sequences", Computers & Structures 9, 489-494.

    Examples
    --------
    >>> normal = np.array([-0.6, -0.8])
    >>> *_, (u, _) = hlrf(lambda u: (5 + normal @ u, 1.0, normal), np.zeros(2), 1e-6)
    >>> u.round(3).tolist()
    [3.0, 4.0]
    """
    step = np.inf
    while step >= tolerance:
        g, slope, normal = tangent(u)
        u, before = next_point(u, g, slope, normal), u
        step = float(np.linalg.norm(u - before))
        yield u, normal
