"""Following many starts together, in few batches, to see which deserve a descent of their own."""

import numpy as np

from .._checks import Array, Mask
from .descent import STEP
from .design_points import DesignPoints
from .margin import Margin

MOST_STEPS = 12
# A step is trusted if it ends this near the limit state, as a share of its distance.
ON_SURFACE = 0.05
NEAR = 0.15  # as a share of β: a start that closes in on a known point from here will end there
CLOSING_IN = 0.85  # the most of its distance from that point that such a step leaves


def edges_toward(margin: Margin, failing: Array, tolerance: float) -> Array:
    """For each failing column, a failing point on the ray to it, within `tolerance` of the edge."""
    holds = np.zeros(failing.shape[1])
    width = 1.0
    farthest = _lengths(failing).max()
    while width * farthest > tolerance:
        width /= 3
        shares = np.add.outer([width, 2 * width], holds)
        points = (failing[:, None] * shares).reshape(margin.dim, -1)
        first_fails, second_fails = margin(points).reshape(2, -1) < 0
        holds += width * np.where(first_fails, 0, np.where(second_fails, 1, 2))
    return failing * (holds + width)


@np.errstate(all="ignore")
def planes_at(margin: Margin, u: Array) -> tuple[Array, Array]:
    """For each column, how far ahead its tangent plane lies, and that plane's point nearest the origin."""
    step = margin.noise.step or STEP
    offsets = step * np.eye(margin.dim, margin.dim + 1, 1)
    points = u[:, None] + offsets[..., None]
    values = margin(points.reshape(margin.dim, -1)).reshape(margin.dim + 1, -1)
    fall = (values[0] - values[1:]) / step
    slope = _lengths(fall)
    gap = values[0] / slope
    return gap, (np.sum(fall * u, axis=0) / slope + gap) * fall / slope


@np.errstate(all="ignore")
def lead_to_known_points(found: DesignPoints, starts: Array, fails: Mask) -> Mask:
    """Which columns HL-RF takes to a known design point, along a smooth piece of the limit state.

    One that leaves the surface may have met a jump or another failure mode, and is not cleared.
    """
    is_cleared = np.zeros(starts.shape[1], dtype=bool)
    known = np.transpose([point.u for point in found.points if point.converged])
    if not known.size or found.margin.noise.step:
        return is_cleared
    u = starts.copy()
    if fails.any():
        tolerance = ON_SURFACE * max(found.beta, 0.01) / 2
        u[:, fails] = edges_toward(found.margin, u[:, fails], tolerance)
    going = np.arange(starts.shape[1])
    for step in range(MOST_STEPS):
        gap, foot = planes_at(found.margin, u)
        stray = gap if step else np.abs(gap) * fails
        is_trusted = (stray < ON_SURFACE * _lengths(u)) & (_lengths(foot) < 2 * _lengths(u))
        before = _shares_of_beta(u, known)
        after = _shares_of_beta(foot, known)
        is_there = (after < found.resolution) | (after < np.minimum(NEAR, CLOSING_IN * before))
        # The first step from a safe point shows nothing until the next has seen where it landed.
        has_arrived = is_trusted & is_there.any(axis=0) & (step > 0 or fails)
        is_cleared[going[has_arrived]] = True
        goes_on = is_trusted & ~has_arrived
        if not goes_on.any():
            break
        going = going[goes_on]
        u = foot[:, goes_on]
    return is_cleared


def _shares_of_beta(u: Array, known: Array) -> Array:
    """Each column's distance from each known point, over that point's β. A row is a known point."""
    return _lengths(u[:, None] - known[..., None]) / _lengths(known)[:, None]


def _lengths(columns: Array) -> Array:
    return np.sqrt(np.einsum("i...,i...->...", columns, columns))
