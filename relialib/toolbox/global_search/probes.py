"""Points at which to look for failure regions that a descent would not lead to."""

import math

import numpy as np
from scipy.special import betainc, ndtr, ndtri

from ..._checks import Array
from ...model.variables import REACH
from .margin import length

SHELL = 1.2  # a shell of probes lies at this multiple of the radius in question
RELEVANT = (
    3.5  # a point at hypot(β, 3.5) is 500 times less likely than one at β: none farther matters
)
BLIND = 1.3  # a random direction has a cosine above 1.3/√dim with a given one a tenth of the time


def sobol_probes(
    dim: int, count: int, radius: float, rng: np.random.Generator, axes: bool
) -> Array:
    """Evenly spread columns inside, just outside and far outside a ball, nearest first."""
    from scipy.stats import qmc

    sobol = qmc.Sobol(dim + 1, rng=rng).random_base2(math.ceil(math.log2(count)))[:count]
    directions = ndtri(np.clip(sobol[:, 1:], 1e-9, 1)).T
    # In many dimensions a random direction meets a half-space only some √dim times farther out.
    far = math.hypot(radius, RELEVANT) * max(SHELL, math.sqrt(dim) / BLIND)
    # Half lie inside the ball, a quarter on the shell, and a quarter beyond it.
    shares = [0, 0.1 if dim <= 3 else 0.25, 0.5, 0.5, 0.75, 1]
    radii = np.interp(sobol[:, 0], shares, [*radius * np.array([0.2, 0.55, 1, SHELL, SHELL]), far])
    u = directions * radii / np.linalg.norm(directions, axis=0)
    if axes:
        u = np.hstack([u, SHELL * radius * np.eye(dim), -SHELL * radius * np.eye(dim)])
    order = np.argsort(np.linalg.norm(u, axis=0).round(9), kind="stable")
    return np.clip(u[:, order], -REACH, REACH)


def local_minima(u: Array, values: Array) -> np.ndarray:
    """The indices of the columns with a lower value than all their neighbours, lowest first.

    This is the selection of Törn's topographical multistart. Before them comes the one farthest
    below the best-fitting plane, as a slope can mask a dip.
    """
    if len(values) < 2:
        return np.arange(len(values))
    neighbours = _nearest(u, min(len(values) - 1, 2 + 2 * min(len(u), 4)))
    lowest = np.flatnonzero(values < values[neighbours].min(axis=1))
    lowest = lowest[np.argsort(values[lowest], kind="stable")]
    plane = np.vstack([np.ones(len(values)), u]).T
    gram = plane.T @ plane  # with the least of ridges, in case the points are too few
    below = values - plane @ np.linalg.solve(
        gram + 1e-12 * gram.max() * np.eye(len(gram)), plane.T @ values
    )
    masked = below.min() < -1e-6 and below.argmin() not in lowest
    return np.r_[below.argmin(), lowest] if masked else lowest


def _nearest(u: Array, count: int) -> np.ndarray:
    """Each column's nearest others. In many dimensions a product beats a tree."""
    squares, rows = np.sum(u**2, axis=0), []
    for block in np.array_split(np.arange(len(squares)), 1 + len(squares) // 500):
        distances = squares - 2 * u[:, block].T @ u
        distances[np.arange(len(block)), block] = np.inf
        rows.append(np.argpartition(distances, count - 1, axis=1)[:, :count].copy())
    return np.vstack(rows)


def mirror_images(u: Array, axis: Array) -> Array:
    """Where symmetry would put a twin of u: across the origin, an axis or a coordinate plane."""
    axis = axis / max(length(axis), 1e-150)
    return np.vstack([-u, 2 * (axis @ u) * axis - u, u - 2 * np.diag(u)])


def unseen_probability(radii: Array, dim: int) -> float:
    """The greatest probability of a half-space that probes at these radii miss one time in 20."""
    distance = np.linspace(0, REACH, 371)[:, None]
    radii, counts = np.unique(np.floor(10 * radii) / 10, return_counts=True)
    cosine = distance / np.maximum(radii, 1e-9)
    caps = betainc(max(dim - 1, 1e-9) / 2, 0.5, np.maximum(1 - cosine**2, 0)) / 2
    met = np.log1p(-caps) @ counts < math.log(0.05)
    return float(ndtr(-distance[met].max(initial=0)))
