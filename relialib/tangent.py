"""Finite differences of g: its values round a point, and its tangent plane there."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ._checks import Array

WIDEST_STEP = 0.6  # in u: beyond it a difference no longer measures the slope at a point


def around(g: Callable[[Array], Array], u: Array, *offsets: Array) -> list[Array]:
    """g at u plus each column of each array of offsets, with one batch of calls for each array."""
    return [g(u[..., None] + batch) for batch in offsets]


def tangent(g: Callable[[Array], Array], u: Array, h: float) -> tuple[Array, Array, Array]:
    """g at u, and its gradient's length and direction, by central differences with the step h.

    u is one point, or a column per point. Where g has no slope, the direction is NaN.
    """
    dim = len(u)
    offsets = _offsets(dim, h)
    values = around(g, u, offsets if u.ndim == 1 else offsets[:, None])[0].T
    with np.errstate(all="ignore"):
        gradient = (values[1 : dim + 1] - values[dim + 1 :]) / (2 * h)
        slope = np.hypot.reduce(np.abs(gradient), axis=0)
        return values[0], slope, gradient / slope


@cache
def _offsets(dim: int, h: float) -> Array:
    return h * np.hstack([np.zeros((dim, 1)), np.eye(dim), -np.eye(dim)])


def step_for(size: float) -> float:
    """The central-difference step that balances this noise against a third derivative of 0.2."""
    return min(2.5 * size ** (1 / 3), WIDEST_STEP)
