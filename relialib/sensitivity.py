"""How β moves with each variable's mean and deviation (Hohenbichler and Rackwitz, 1986).

To first order the design point stays where it is in x, and only its image in standard normal space
moves. So g is not called. The exception is very strong correlation, under which α is too inexact to
give g's slope by each variable, and that is measured.
"""

import dataclasses
import warnings

import numpy as np

from . import nataf
from ._checks import Array
from .problem import Problem
from .tangent import step_for
from .variables import ByMoments, Normal, Variable

STEP = 1e-5  # of the central differences: in z, and as a share of the deviation
# Undoing the correlation multiplies the error of α by up to the condition number of its factor.
# We allow these for an exact α, and for the rough one that noise or a population search leaves.
# For two variables they correspond to ρ = 0.998 and ρ = 0.88.
CONDITION_IF_EXACT = 30
CONDITION_IF_ROUGH = 4
MISMATCH = 0.1  # an angle between g's gradient and α that no error of a search explains


def direction_by_variable(
    problem: Problem, u: Array, alpha: Array, noise: float, exact: bool
) -> Array:
    """The direction toward failure by each variable's own normal score z; or NaN, with a warning."""
    if problem.cholesky_factor is None or not np.isfinite(u).all():
        return problem.by_own_scores(alpha)
    factor = problem.cholesky_factor[: len(u)]
    if np.linalg.cond(factor) <= (CONDITION_IF_EXACT if exact else CONDITION_IF_ROUGH):
        return problem.by_own_scores(alpha)
    step = max(step_for(noise), STEP)
    ahead, behind = _changes_of_g(problem, u, step)
    with np.errstate(all="ignore"):
        fall = (behind - ahead) / np.abs(behind - ahead).max()
        direction = fall / np.linalg.norm(factor.T @ fall)
        bend = np.abs(ahead + behind).max() / np.abs(ahead - behind).max()
    if bend < max(0.05, step) and np.linalg.norm(factor.T @ direction - alpha) < MISMATCH:
        return direction
    warnings.warn(
        "the sensitivities are NaN: strongly correlated variables can be told apart only by g's "
        "slope at the design point, and g has a corner, a jump or too much noise there, or is "
        "undefined",
        RuntimeWarning,
        stacklevel=2,
    )
    return np.full(len(u), np.nan)


def _changes_of_g(problem: Problem, u: Array, step: float) -> tuple[Array, Array]:
    """How g changes from u as each variable's score alone moves a step ahead, and a step behind."""
    n = len(u)
    x = problem.to_x(np.tile(u[:, None], 2 * n + 1))
    for i, (name, z) in enumerate(zip(problem.names, problem.own_scores(u))):
        x[name][[i, n + i]] = problem.random_variables[name].from_u(z + np.array([step, -step]))
    values = problem.limit_state.tolerant()(x)
    with np.errstate(invalid="ignore"):
        return values[:n] - values[-1], values[n:-1] - values[-1]


def sensitivities(
    problem: Problem, beta: float, alpha: Array, by_z: Array
) -> dict[str, dict[str, float]]:
    """Each variable's dβ/dμ and dβ/dσ, with Pearson's correlations held fixed."""
    result: dict[str, dict[str, float]] = {}
    with np.errstate(all="ignore"):
        scores = problem.own_scores(beta * alpha)
        for i, name in enumerate(problem.names):
            variable, z, result[name] = problem.random_variables[name], scores[i], {}
            slope = (variable.from_u(z + STEP) - variable.from_u(z - STEP)) / (2 * STEP)
            for moment in ("mean", "std"):
                shift = _shift(variable, z, moment) / slope
                shift += beta * _correlation_shift(problem, i, moment) @ by_z
                result[name][moment] = float(-by_z[i] * shift)
    return {name: {"mean": 0.0, "std": 0.0} for name in problem.random_variables} | result


def _nudged(variable: ByMoments, moment: str) -> list[ByMoments]:
    """The variable with its "mean" or "std" slightly raised, and slightly lowered."""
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
    name = problem.names[i]
    row = np.zeros(len(problem.names))
    variable = problem.random_variables[name]
    if problem.pearson_matrix is None:
        return row
    if isinstance(variable, Normal) or not isinstance(variable, ByMoments):  # its shape is fixed
        return row
    j = np.setdiff1d(np.flatnonzero(problem.pearson_matrix[i, : len(row)]), i)
    pairs = np.full_like(j, i), j, problem.pearson_matrix[i, j]
    above, below = (
        nataf.normal_correlations(problem.random_variables | {name: nudged}, *pairs)
        for nudged in _nudged(variable, moment)
    )
    row[j] = (above - below) / (2 * STEP * variable.std)
    return row
