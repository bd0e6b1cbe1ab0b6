"""Descent to a locally nearest point at a corner or a jump: Veinott's supporting hyperplanes.

From an anchor inside the region across the limit state, walk toward the best guess until the edge,
and add the tangent plane there. The next guess is the nearest point behind all the planes. The
restarts, for a region that is not convex, are ours.
"""

import numpy as np

from ..._checks import Array
from ...evaluation.tangent import tangent
from .descent import Descent
from .margin import Margin, length

TOLERANCE = 1e-5  # on β
SPREADS = (0.05, 0.25, 0.005)  # of the clouds that look for an anchor, as shares of the distance
CLOUD = 12  # points in each: enough to meet a corner that holds a fifth of the directions
RESTARTS = 40  # each brings the anchor up to five times nearer; few problems need ten
APPROACH = 0.2  # the share of its distance from the best point that a new anchor keeps
CLOSE = 0.02  # in u: from an anchor this near, the planes see no curvature that matters


def interior_point(margin: Margin, near: Array, rng: np.random.Generator) -> Array | None:
    """A point well across the limit state and close to `near`, if there is one."""
    for spread in SPREADS:
        size = spread * max(length(near), 0.1) / np.sqrt(margin.dim)
        cloud = (1 + spread) * near[:, None] + size * rng.standard_normal((margin.dim, CLOUD))
        cloud[:, 0] = (1 + spread) * near
        across = cloud[:, margin(cloud) < 0]
        if across.size:
            return across.mean(axis=1) if margin.at(across.mean(axis=1)) < 0 else across[:, 0]
    return None


def cutting_planes(margin: Margin, anchor: Array) -> Descent:
    """Repeat with fresh planes from ever closer anchors, as far planes misjudge a curved edge."""
    best = anchor
    for _ in range(RESTARTS):
        found, closed = _one_pass(margin, anchor)
        gain, best = length(best) - length(found), min(best, found, key=length)
        if gain < margin.within_noise(TOLERANCE) and length(anchor - best) < max(
            CLOSE, margin.noise.step
        ):
            return Descent(best, closed)
        outward = 1 + APPROACH * min(length(anchor - best), SPREADS[0])
        closer = (best + APPROACH * (anchor - best), best * outward)
        anchor = next((point for point in closer if margin.at(point) < 0), best)
    return Descent(best, False)


def _one_pass(margin: Margin, anchor: Array) -> tuple[Array, bool]:
    """The nearest point across that was met, and whether the planes leave room for no nearer."""
    from scipy.optimize import nnls

    planes, guess, best = [], np.zeros(margin.dim), anchor
    for _ in range(20 + 3 * margin.dim):
        edge = margin.crossing(guess, anchor)
        best = min(best, edge, key=length)
        if length(best) - length(guess) < margin.within_noise(TOLERANCE):
            return best, True
        normal = _normal(margin, edge, anchor)
        if not np.isfinite(normal).all():
            break
        planes.append([*normal, normal @ edge])
        # The nearest point behind the planes, by Lawson and Hanson's least-distance method.
        matrix, target = np.transpose(planes), np.eye(margin.dim + 1)[-1]
        residual = matrix @ nnls(matrix, target, maxiter=100 * len(planes))[0] - target
        if residual[-1] > -1e-9:
            break
        guess = -residual[:-1] / residual[-1]
        if margin.at(guess) < 0:
            return min(best, guess, key=length), True
    return best, False


def _normal(margin: Margin, edge: Array, anchor: Array) -> Array:
    """The unit normal of the limit state at `edge`, pointing across it."""
    inward = anchor - edge
    if margin.noise.size:  # only a wide difference can see through noise, and it sees a jump too
        return -tangent(margin, edge, margin.noise.step / 3)[2]
    if not inward.any():
        return np.full(margin.dim, np.nan)
    step = 1e-3 * length(inward)
    offsets = step * np.eye(margin.dim)
    ahead, behind = margin(edge[:, None] + offsets), margin(edge[:, None] - offsets)
    normal = behind - ahead
    if not length(ahead + behind - 2 * margin.at(edge)) < 0.01 * length(normal):
        # A jump has no gradient: fit the plane through neighbouring points of the edge instead.
        sideways = step * np.linalg.svd(inward[None])[2][1:]
        chords = [margin.crossing(edge - inward / 2 + side, anchor) - edge for side in sideways]
        normal = np.linalg.svd([*chords, 0 * edge])[2][-1]
        normal *= np.copysign(1, normal @ inward)
    return normal / length(normal)
