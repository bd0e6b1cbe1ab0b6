"""Nataf's model: the correlation of normals that gives the variables the correlation asked for."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from .._checks import Array, finite
from .variables import FromScipy, Normal, Variable


def cholesky(
    variables: Mapping[str, Variable], correlation: Mapping[tuple[str, str], float]
) -> Array:
    """The lower triangle L for which z = L·u, u independent, has Nataf's correlation."""
    index = {name: i for i, name in enumerate(variables)}
    matrix = np.eye(len(index))
    for pair, rho in correlation.items():
        if not isinstance(pair, tuple) or len(pair) != 2 or pair[0] == pair[1]:
            raise ValueError(f"a correlation's key must name two different variables, not {pair!r}")
        a, b = pair
        label = f"the correlation of {a!r} and {b!r}"
        for name in pair:
            if name not in index:
                raise ValueError(f"{label}: {name!r} is none of the random variables {list(index)}")
        if abs(finite(label, rho)) >= 1:
            raise ValueError(f"{label} must lie strictly between -1 and 1, not {rho}")
        if correlation.get((b, a), rho) != rho:
            raise ValueError(f"{label} is given twice, as {rho} and {correlation[b, a]}")
        i, j = index[a], index[b]
        matrix[i, j] = matrix[j, i] = _normal_correlation(variables[a], variables[b], rho, label)
    try:
        return np.linalg.cholesky(matrix).astype(float)
    except np.linalg.LinAlgError:
        raise ValueError(
            f"the correlations {dict(correlation)} are impossible together: "
            "their matrix in normal space is not positive definite"
        ) from None


@lru_cache(maxsize=1)
def _quadrature() -> tuple[Array, Array]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(96)
    near = np.abs(nodes) < 11  # the others weigh less than 1e-26
    return nodes[near], weights[near] / weights.sum()


def _normal_correlation(a: Variable, b: Variable, rho: float, label: str) -> float:
    if rho == 0 or (isinstance(a, Normal) and isinstance(b, Normal)):
        return rho
    from scipy.optimize import brentq

    for variable in (a, b):
        if isinstance(variable, FromScipy) and not np.isfinite(variable.frozen.var()):
            raise ValueError(f"{label} is undefined: {variable} has no finite variance")
    nodes, weights = _quadrature()

    def standardised(variable: Variable, z: Array) -> Array:
        x = np.nan_to_num(variable.from_u(nodes))  # NaN only in tails of no weight
        mean = weights @ x
        return np.nan_to_num(variable.from_u(z) - mean) / np.sqrt(weights @ (x - mean) ** 2)

    def pearson(r: float) -> float:
        z = r * nodes[:, None] + np.sqrt(1 - r**2) * nodes
        return float((weights * standardised(a, nodes)) @ standardised(b, z) @ weights)

    least, most = pearson(-1), pearson(1)
    if not least < rho < most:
        raise ValueError(
            f"{label} cannot be {rho}: it is impossible for {a} and {b}, "
            f"which allow {least:.3f} to {most:.3f}"
        )
    return brentq(lambda r: pearson(r) - rho, -1, 1)
