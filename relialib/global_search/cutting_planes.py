"""Descent to a locally nearest point at a corner or a jump: Veinott's supporting hyperplanes (1967).

Find where the segment from the best guess to the anchor meets the limit state, and add the tangent
plane there. The next guess is the nearest point behind all the planes.
"""

import numpy as np
import scipy

from .._checks import Array
from ..tangent import around, tangent
from .descent import Descent
from .margin import Margin, length

TOLERANCE = 1e-5  # on β
# An anchor is sought in clouds of random points, with these spreads as shares of the distance.
SPREADS = (0.05, 0.25, 0.005)
CLOUD = 12  # points in a cloud: enough to meet a corner that holds a fifth of the directions
RESTARTS = 40  # each brings the anchor up to five times nearer; few problems need ten
APPROACH = 0.2  # the share of its distance from the best point that a new anchor keeps
CLOSE = 0.02  # in u: from an anchor this near, the planes see no curvature that matters


def interior_point(margin: Margin, near: Array, rng: np.random.Generator) -> Array | None:
    """A point well inside the failure region and close to `near`, if there is one."""
    for spread in SPREADS:
        size = spread * max(length(near), 0.1) / np.sqrt(margin.dim)
        cloud = (1 + spread) * near[:, None] + size * rng.standard_normal((margin.dim, CLOUD))
        cloud[:, 0] = (1 + spread) * near
        failing = cloud[:, margin(cloud) < 0]
        if failing.size:
            centre = failing.mean(axis=1)
            return centre if margin.at(centre) < 0 else failing[:, 0]
    return None


def cutting_planes(margin: Margin, anchor: Array) -> Descent:
    """Find the locally nearest point of the failure region that holds `anchor`.

    Planes from far away misjudge a curved limit state. So we add restarts: the method is repeated
    with fresh planes from ever closer anchors, until β stops falling.
    """
    best = anchor
    for _ in range(RESTARTS):
        found, converged = _one_pass(margin, anchor)
        gain = length(best) - length(found)
        best = min(best, found, key=length)
        anchor_is_close = length(anchor - best) < max(CLOSE, margin.noise.step)
        if gain < margin.within_noise(TOLERANCE) and anchor_is_close:
            return Descent(best, converged)
        # The next anchor lies between this one and the best point, or else just behind that point.
        outward = 1 + APPROACH * min(length(anchor - best), SPREADS[0])
        closer = (best + APPROACH * (anchor - best), best * outward)
        anchor = next((point for point in closer if margin.at(point) < 0), best)
    return Descent(best, converged=False)


def _one_pass(margin: Margin, anchor: Array) -> Descent:
    """Add planes until they leave no room for a point nearer than the nearest failure met."""
    planes = []
    guess = np.zeros(margin.dim)
    best = anchor
    for _ in range(20 + 3 * margin.dim):
        edge = margin.crossing(guess, anchor)
        best = min(best, edge, key=length)
        if length(best) - length(guess) < margin.within_noise(TOLERANCE):
            return Descent(best, converged=True)
        normal = _normal(margin, edge, anchor)
        if not np.isfinite(normal).all():
            break
        planes.append([*normal, normal @ edge])
        # The nearest point behind the planes, by Lawson and Hanson's least-distance method.
        matrix = np.transpose(planes)
        target = np.eye(margin.dim + 1)[-1]
        weights, _ = scipy.optimize.nnls(matrix, target, maxiter=100 * len(planes))
        residual = matrix @ weights - target
        if residual[-1] > -1e-9:
            break
        guess = -residual[:-1] / residual[-1]
        if margin.at(guess) < 0:
            return Descent(min(best, guess, key=length), converged=True)
    return Descent(best, converged=False)


def _normal(margin: Margin, edge: Array, anchor: Array) -> Array:
    """The unit normal of the limit state at `edge`, pointing into the failure region."""
    inward = anchor - edge
    if margin.noise.size:  # noise needs a wide difference, which also serves at a jump
        _, _, ascent = tangent(margin, edge, margin.noise.step / 3)
        return -ascent
    if not inward.any():
        return np.full(margin.dim, np.nan)
    step = 1e-3 * length(inward)
    offsets = step * np.eye(margin.dim)
    ahead, behind = around(margin, edge, offsets, -offsets)
    normal = behind - ahead
    is_smooth = length(ahead + behind - 2 * margin.at(edge)) < 0.01 * length(normal)
    if not is_smooth:
        # A jump has no gradient: fit the plane through neighbouring points of the edge instead.
        sideways = step * np.linalg.svd(inward[None])[2][1:]
        chords = [margin.crossing(edge - inward / 2 + side, anchor) - edge for side in sideways]
        normal = np.linalg.svd([*chords, 0 * edge])[2][-1]
        normal *= np.copysign(1, normal @ inward)
    return normal / length(normal)
