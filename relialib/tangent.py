"""g's tangent plane at a point, by central differences."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ._checks import Array


def tangent(g: Callable[[Array], Array], u: Array, h: float) -> tuple[Array, Array, Array]:
    """Measure g and its gradient by central differences, in one batch of 2n + 1 calls per point.

    Parameters
    ----------
    g, u, h
        The limit state as a function of u; one point, or a column per point; and the step.

    Returns
    -------
    value, slope, normal : ndarray
        g at u, and its gradient's length and direction. Where g has no slope, the direction is NaN.
    """
    dim, offsets = len(u), _offsets(len(u), h)
    values = g(u[..., None] + (offsets if u.ndim == 1 else offsets[:, None])).T
    with np.errstate(all="ignore"):
        gradient = (values[1 : dim + 1] - values[dim + 1 :]) / (2 * h)
        slope = np.hypot.reduce(np.abs(gradient), axis=0)
        return values[0], slope, gradient / slope


@cache
def _offsets(dim: int, h: float) -> Array:
    return h * np.hstack([np.zeros((dim, 1)), np.eye(dim), -np.eye(dim)])
