"""Points at which to look for failure regions that the first descent would not reach."""

import math
from bisect import bisect_left
from functools import lru_cache

import numpy as np
import scipy
from scipy.special import betainc, ndtr, ndtri

from .._checks import Array
from ..variables import REACH
from .margin import length

BITS = 30  # of a Sobol coordinate
SHELL = 1.2  # a shell of probes lies at this multiple of the radius in question
# A point at the distance hypot(β, 3.5) is 500 times less likely than one at β. None farther matters.
RELEVANT_DISTANCE = 3.5
# A random direction has a cosine above 1.3/√dim with a given direction a tenth of the time.
TOP_DECILE_COSINE = 1.3


def sobol_points(dim: int, count: int, rng: np.random.Generator) -> Array:
    """Evenly spread rows in the unit cube. A random digital shift makes each of them uniform."""
    return (_sobol_digits(dim, count) ^ rng.integers(2**BITS, size=dim)) / 2**BITS


@lru_cache(maxsize=16)
def _sobol_digits(dim: int, count: int) -> np.ndarray:
    sequence = scipy.stats.qmc.Sobol(dim, bits=BITS, rng=np.random.default_rng(0))
    return (sequence.random_base2(math.ceil(math.log2(count)))[:count] * 2**BITS).astype(np.int64)


def shell_probes(dim: int, count: int, radius: float, rng: np.random.Generator) -> Array:
    """Evenly spread columns on a sphere, and the two on each axis."""
    u = np.hstack([_directions(sobol_points(dim, count, rng)), np.eye(dim), -np.eye(dim)])
    return np.clip(radius * u, -REACH, REACH)


def _directions(uniform: Array) -> Array:
    normal = ndtri(np.clip(uniform, 1e-9, 1)).T
    return normal / np.linalg.norm(normal, axis=0)


def sobol_probes(
    dim: int, count: int, radius: float, rng: np.random.Generator, *, with_axes: bool
) -> Array:
    """Evenly spread points inside, just outside and far outside a ball: columns, nearest first."""
    sobol = sobol_points(dim + 1, count, rng)
    # In many dimensions a random direction meets a half-space only some √dim times farther out.
    far = math.hypot(radius, RELEVANT_DISTANCE) * max(SHELL, math.sqrt(dim) / TOP_DECILE_COSINE)
    # Half lie inside the ball, a quarter on the shell, and a quarter beyond it.
    shares = [0, 0.1 if dim <= 3 else 0.25, 0.5, 0.5, 0.75, 1]
    radii = np.interp(sobol[:, 0], shares, [*radius * np.array([0.2, 0.55, 1, SHELL, SHELL]), far])
    u = _directions(sobol[:, 1:]) * radii
    if with_axes:  # the two points at which each axis meets the shell
        u = np.hstack([u, SHELL * radius * np.eye(dim), -SHELL * radius * np.eye(dim)])
    order = np.argsort(np.linalg.norm(u, axis=0).round(9), kind="stable")
    return np.clip(u[:, order], -REACH, REACH)


def local_minima(u: Array, values: Array) -> np.ndarray:
    """The indices of the columns with a lower value than all their neighbours, lowest first.

    This is the selection of Törn's topographical multistart. A steep overall slope can hide a
    local minimum from it, so the column farthest below the best-fitting plane is put first.
    """
    if len(values) < 2:
        return np.arange(len(values))
    neighbours = _nearest(u, min(len(values) - 1, 2 + 2 * min(len(u), 4)))
    lowest = np.flatnonzero(values < values[neighbours].min(axis=1))
    lowest = lowest[np.argsort(values[lowest], kind="stable")]
    plane = np.vstack([np.ones(len(values)), u]).T
    gram = plane.T @ plane
    ridge = 1e-12 * gram.max() * np.eye(len(gram))  # in case the points are too few for a plane
    residuals = values - plane @ np.linalg.solve(gram + ridge, plane.T @ values)
    is_hidden = residuals.min() < -1e-6 and residuals.argmin() not in lowest
    return np.r_[residuals.argmin(), lowest] if is_hidden else lowest


def _nearest(u: Array, count: int) -> np.ndarray:
    """Each column's nearest neighbours. In many dimensions a matrix product beats a k-d tree."""
    squares = np.sum(u**2, axis=0)
    rows = []
    for block in np.array_split(np.arange(len(squares)), 1 + len(squares) // 500):
        distances = squares - 2 * u[:, block].T @ u
        distances[np.arange(len(block)), block] = np.inf
        rows.append(np.argpartition(distances, count - 1, axis=1)[:, :count].copy())
    return np.vstack(rows)


def mirror_images(u: Array, axis: Array) -> Array:
    """Where symmetry would put copies of u: mirrored in the origin, the axis and each coordinate."""
    axis = axis / max(length(axis), 1e-150)
    return np.vstack([-u, 2 * (axis @ u) * axis - u, u - 2 * np.diag(u)])


def unseen_probability(radii: Array, dim: int) -> float:
    """A 95% upper bound on the probability of a flat failure region that every probe missed.

    A half-space cuts a cap from the sphere on which a probe lies, and the cap's share of the sphere
    is the chance that the probe fails. The bound is the probability of the farthest half-space that
    probes at these radii would all miss less than one time in 20.
    """
    radii, counts = np.unique(np.floor(10 * radii) / 10, return_counts=True)

    def could_be_missed(distance: float) -> bool:
        cosine = distance / np.maximum(radii, 1e-9)
        caps = betainc(max(dim - 1, 1e-9) / 2, 0.5, np.maximum(1 - cosine**2, 0)) / 2
        return bool(np.log1p(-caps) @ counts >= math.log(0.05))

    distances = np.linspace(0, REACH, 371)
    return float(ndtr(-distances[max(bisect_left(distances, True, key=could_be_missed) - 1, 0)]))
