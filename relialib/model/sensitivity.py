"""How β moves with each variable's mean and deviation, from the design point alone.

This is Hohenbichler and Rackwitz's result: to first order the design point stays where it is in x,
and only its image in standard normal space moves. So g is not called.
"""

import dataclasses

import numpy as np

from .._checks import Array
from . import nataf
from .problem import Problem
from .variables import ByMoments, Normal, Variable

STEP = 1e-5  # of the central differences: in z, and as a share of the deviation


def sensitivities(problem: Problem, beta: float, alpha: Array) -> dict[str, dict[str, float]]:
    """dβ/dμ and dβ/dσ, by variable. With correlation, Pearson's coefficients are held fixed."""
    by_z = problem._by_variable(alpha)
    result: dict[str, dict[str, float]] = {}
    with np.errstate(all="ignore"):
        scores = problem._scores(beta * alpha)
        for i, name in enumerate(problem.names):
            variable, z, result[name] = problem._random[name], scores[i], {}
            slope = (variable.from_u(z + STEP) - variable.from_u(z - STEP)) / (2 * STEP)
            for moment in ("mean", "std"):
                shift = _shift(variable, z, moment) / slope
                shift += beta * _correlation_shift(problem, i, moment) @ by_z
                result[name][moment] = float(-by_z[i] * shift)
    return {name: {"mean": 0.0, "std": 0.0} for name in problem._random} | result


def _nudged(variable: ByMoments, moment: str) -> list[ByMoments]:
    value = getattr(variable, moment)
    return [
        dataclasses.replace(variable, **{moment: value + s * variable.std}) for s in (STEP, -STEP)
    ]


def _shift(variable: Variable, z: Array, moment: str) -> Array | float:
    """dx/dμ or dx/dσ at a fixed z. A family that we do not know is moved and stretched as a whole."""
    mean, std = variable.moments
    if not isinstance(variable, ByMoments):
        return 1.0 if moment == "mean" else (variable.from_u(z) - mean) / std
    above, below = _nudged(variable, moment)
    return (above.from_u(z) - below.from_u(z)) / (2 * STEP * std)


def _correlation_shift(problem: Problem, i: int, moment: str) -> Array:
    """How the i-th row of the normals' correlation moves, as a variable changes its shape."""
    name, row = problem.names[i], np.zeros(len(problem.names))
    variable = problem._random[name]
    if (
        problem._pearson is None
        or not isinstance(variable, ByMoments)
        or isinstance(variable, Normal)
    ):
        return row
    j = np.setdiff1d(np.flatnonzero(problem._pearson[i, : len(row)]), i)
    above, below = (
        nataf.normal_correlations(problem._random | {name: v}, 0 * j + i, j, problem._pearson[i, j])
        for v in _nudged(variable, moment)
    )
    row[j] = (above - below) / (2 * STEP * variable.std)
    return row
