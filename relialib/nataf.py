"""Nataf's model: the correlation of normals that gives the variables the correlation asked for.

P.-L. Liu and A. Der Kiureghian (1986), "Multivariate distribution models with prescribed marginals
and covariances", Probabilistic Engineering Mechanics 1, 105-112.
"""

import warnings
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import hermite_e, polynomial
from scipy.special import factorial

from ._checks import Array, finite
from .variables import Normal, Variable

Pairs = dict[tuple[str, str], float]
ROUNDING = 1e-7  # two correlations this close are the same one, even in single precision
TERMS = 40  # of a variable's Hermite series: a lognormal with a cov of 10 needs 25
SINGULAR = 1e-10  # the least eigenvalue, which keeps Cholesky's method from breaking down
NOTICED = 1e-3  # warn if making the matrix positive definite changes a correlation by more
REFUSED = 1e-2  # and raise if it changes one by more than this
DOUBTFUL = 5e-3  # raise too if the series may miss a correlation by more than this


def as_pairs(correlation: Any, names: Sequence[str], random: Sequence[str]) -> Pairs:
    """Turn a dict, a DataFrame, or a matrix of all `names` or the `random` ones, into pairs."""
    if isinstance(correlation, Mapping):
        return dict(correlation)
    if hasattr(correlation, "columns") and set(correlation.columns) & set(names):
        random = list(correlation.columns)  # a DataFrame names its own order
        if set(correlation.index) == set(random):
            correlation = correlation.loc[random]
    try:
        matrix = np.array(correlation, dtype=float)
    except (TypeError, ValueError):
        matrix = np.zeros(0)
    order = random if matrix.shape == (len(random),) * 2 else names
    if matrix.shape != (len(order),) * 2:
        raise ValueError(
            "correlation must be a dict by pair, such as {('R', 'S'): 0.3}, or a matrix with a row "
            f"and a column for each of the {len(random)} random variables, not of shape {matrix.shape}"
        )
    faults = {
        "must have ones on its diagonal, unlike a covariance matrix": np.diag(np.diag(matrix) - 1),
        "must be symmetric, and hold numbers": matrix - matrix.T,
    }
    for fault, gaps in faults.items():
        wrong = np.argwhere(~(np.abs(gaps) <= ROUNDING))  # written so that NaN is wrong too
        if len(wrong):
            i, j = wrong[0]
            raise ValueError(
                f"the correlation matrix {fault}: it has {matrix[i, j]} for {order[i]!r} and {order[j]!r}"
            )
    correlated = np.argwhere(np.triu(matrix, 1)).tolist()
    return {(order[i], order[j]): matrix.item(i, j) for i, j in correlated}


def pearson_matrix(names: Sequence[str], correlation: Pairs) -> Array:
    """Check the correlations, and arrange them as a matrix in the order of `names`."""
    index = {name: i for i, name in enumerate(names)}
    matrix = np.eye(len(names))
    for pair, rho in correlation.items():
        if not isinstance(pair, tuple) or len(pair) != 2 or pair[0] == pair[1]:
            raise ValueError(f"a correlation's key must name two different variables, not {pair!r}")
        a, b = pair
        label = f"the correlation of {a!r} and {b!r}"
        for name in pair:
            if name not in index:
                raise ValueError(f"{label}: {name!r} is none of the random variables {list(index)}")
        if abs(finite(label, rho)) > 1 + ROUNDING:
            raise ValueError(f"{label} must lie between -1 and 1, not {rho}")
        if abs(finite(label, correlation.get((b, a), rho)) - rho) > ROUNDING:
            raise ValueError(f"{label} is given twice, as {rho} and {correlation[b, a]}")
        matrix[index[a], index[b]] = matrix[index[b], index[a]] = rho
    return matrix


def cholesky(variables: Mapping[str, Variable], pearson: Array) -> Array:
    """The lower triangle L for which z = L·u, with u independent, has Nataf's correlation."""
    matrix = pearson.copy()
    i, j = np.nonzero(np.triu(pearson, 1))
    matrix[i, j] = matrix[j, i] = normal_correlations(variables, i, j, pearson[i, j])
    return np.linalg.cholesky(_positive_definite(matrix, list(variables))).astype(float)


def normal_correlations(variables: Mapping[str, Variable], i: Any, j: Any, rho: Array) -> Array:
    """For each pair `i[k]`, `j[k]` of variables, the r of normal scores that gives them `rho[k]`.

    By Mehler's formula ρ = Σ aₖ·bₖ·rᵏ, where a and b are the variables' Hermite coefficients.
    """
    names = list(variables)
    laws = list(variables.values())
    if all(isinstance(laws[k], Normal) for k in {*i.tolist(), *j.tolist()}):
        return rho
    series = np.zeros((TERMS + 2, len(laws)))
    for k in {*i.tolist(), *j.tolist()}:
        if laws[k].discrete or not np.isfinite(laws[k].moments[1]):
            lack = "is discrete" if laws[k].discrete else "has no finite variance"
            raise ValueError(f"Nataf's model cannot correlate {names[k]!r}: {laws[k]} {lack}")
        series[:, k] = _hermite_series(laws[k])
    products = series[:, i] * series[:, j]
    least, most = np.transpose(polynomial.polyval(np.array([-1, 1]), products))
    impossible = np.flatnonzero((rho < least - ROUNDING) | (rho > most + ROUNDING))
    if len(impossible):
        k = impossible[0]
        raise ValueError(
            f"the correlation of {names[i[k]]!r} and {names[j[k]]!r} cannot be {rho[k]}: it is "
            f"impossible for {laws[i[k]]} and {laws[j[k]]}, which allow {least[k]:.3f} to {most[k]:.3f}"
        )
    r = np.zeros_like(rho)
    for halving in range(1, 50):  # bisection, of all pairs at once
        r += np.sign(rho - polynomial.polyval(r, products, tensor=False)) / 2**halving
    # The last term stands in for all later ones, so the error is about its size. ρ = ±1 has none.
    doubts = np.abs(products[-1] * r ** (TERMS + 1)) * (np.abs(rho) < 1)
    if doubts.max() > DOUBTFUL:
        k = doubts.argmax()
        raise ValueError(
            f"Nataf's model cannot give {names[i[k]]!r} and {names[j[k]]!r} a correlation as strong "
            f"as {rho[k]}. Both distributions jump, as one with a gap or a far outlier does."
        )
    return r


def _hermite_series(variable: Variable) -> Array:
    """The standardised variable's coefficients, and then one that holds the rest of its variance."""
    mean, std = variable.moments
    for smooth in (True, False):
        nodes, projection = _quadrature(smooth)
        # x is infinite or NaN only far out in a tail, where the nodes have next to no weight.
        series = projection @ np.nan_to_num(variable.from_u(nodes) - mean, posinf=0, neginf=0)
        series[0] = 0
        if abs(np.linalg.norm(series) / std - 1) < 1e-6:
            return np.append(series / np.linalg.norm(series), 0)
    series = np.append(series, max(std**2 - np.sum(series**2), 0) ** 0.5)
    return series / np.linalg.norm(series)


@cache
def _quadrature(smooth: bool) -> tuple[Array, Array]:
    """Nodes in u, and the matrix that takes values there to orthonormal coefficients.

    Gauss-Hermite's few nodes suit a `smooth` variable, but would step over a gap or an outlier.
    """
    grid = np.linspace(-9, 9, 18_000)
    nodes, weights = hermite_e.hermegauss(96) if smooth else (grid, np.exp(-(grid**2) / 2))
    near = np.abs(nodes) < 13  # the others weigh less than 1e-36
    basis = hermite_e.hermevander(nodes[near], TERMS) / np.sqrt(factorial(np.arange(TERMS + 1)))
    return nodes[near], basis.T * weights[near] / weights.sum()


def _positive_definite(matrix: Array, names: list[str]) -> Array:
    """Raise the eigenvalues that rounding, or the map to normals, has taken to zero or below."""
    values, vectors = np.linalg.eigh(matrix)
    if values[0] >= SINGULAR:
        return matrix
    mended = (vectors * np.maximum(values, SINGULAR)) @ vectors.T
    mended /= np.sqrt(np.outer(np.diag(mended), np.diag(mended)))
    changes = np.abs(mended - matrix)
    i, j = np.unravel_index(changes.argmax(), changes.shape)
    change = f"the one between {names[i]!r} and {names[j]!r} by {changes.max():.2g}"
    if changes.max() > REFUSED:
        text = f"the correlations are impossible together. We would have to change {change}"
        raise ValueError(text)
    if changes.max() > NOTICED:
        text = f"the correlations did not quite fit, so we mended them by changing {change}"
        warnings.warn(text, RuntimeWarning, stacklevel=4)
    return mended
