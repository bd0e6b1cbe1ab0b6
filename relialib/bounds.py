"""Keeping the calls of g inside a user's bounds on the variables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .problem import Problem, with_g

Bounds = Mapping[str, tuple[float, float]]


def is_inside(x: Mapping[str, Any], bounds: Bounds) -> bool:
    return all(np.all((low <= x[k]) & (x[k] <= high)) for k, (low, high) in bounds.items())


def clipped(x: Mapping[str, Any], bounds: Bounds) -> dict[str, Any]:
    return {k: np.clip(value, *bounds[k]) if k in bounds else value for k, value in x.items()}


def extended(problem: Problem, bounds: Bounds) -> Problem:
    """The same problem, but beyond the bounds g is not called, and goes on in a straight line.

    That line runs from a point's mirror image inside the bounds, through their edge.
    """
    call = problem.limit_state.call

    def g(**x: Any) -> Any:
        if is_inside(x, bounds):
            return call(x)
        edge = clipped(x, bounds)
        mirrored = clipped({k: 2 * edge[k] - x[k] for k in x}, bounds)
        at_mirror = np.copy(call(mirrored))  # g may reuse its arrays
        return np.multiply(2, call(edge)) - at_mirror

    return with_g(problem, function=g)


def walled(problem: Problem, bounds: Bounds) -> Problem:
    """The same problem, but a point that rounding has taken past the bounds is put back on them."""
    return with_g(problem, function=lambda **x: problem.limit_state.call(clipped(x, bounds)))
