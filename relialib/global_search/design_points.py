"""The distinct design points that a search has found so far."""

import math

import numpy as np

from .._checks import Array
from ..variables import REACH
from .averaging import TARGET_ERROR
from .descent import Descent
from .margin import Margin, length

MOST_POINTS = 64  # the search needs a limit, as a sphere has infinitely many design points
SAME_POINT = 0.03  # points nearer to each other than this share of β are one design point
LEAST_GAIN = 1e-4  # a smaller gain in β is within the error of a descent


class DesignPoints:
    """The ends of the descents, nearest first and without repeats. All but the first converged."""

    def __init__(self, margin: Margin) -> None:
        self.margin = margin
        self.points: list[Descent] = []
        self.path: list[Array] = []  # the nearest point, after each one was added
        self.path_calls: list[int] = []  # the calls of g spent by then

    @property
    def beta(self) -> float:
        """The distance to the nearest point, or infinity if there is none."""
        return length(self.points[0].u) if self.points else math.inf

    @property
    def is_full(self) -> bool:
        return len(self.points) >= MOST_POINTS

    @property
    def least_gain(self) -> float:
        """The least gain in β that the errors of a descent and of g's noise cannot explain."""
        error_of_averaging = min(2 * TARGET_ERROR, 100 * self.margin.noise.size)
        return self.margin.within_noise(LEAST_GAIN) + error_of_averaging

    @property
    def resolution(self) -> float:
        """`SAME_POINT`, widened to what g's noise lets us tell apart."""
        noise = self.margin.noise
        return max(SAME_POINT, 6 * noise.angle_error(self.margin.dim), noise.step / 3)

    def includes(self, u: Array) -> bool:
        """Whether u is one of the design points, to within the `resolution`."""
        return any(
            length(u - point.u) < self.resolution * length(point.u)
            for point in self.points
            if point.converged
        )

    def depth(self, u: Array) -> Array:
        """How far u, or each row, lies toward the known regions: 1 on a design point's plane."""
        if not self.points:
            return np.zeros(u.shape[:-1])
        return np.max([u @ p.u / (p.u @ p.u) for p in self.points], axis=0)

    def unexplained(self, failing: Array) -> Array:
        """Those rows that lie behind the tangent plane of no design point, the least deep first."""
        depth = self.depth(failing)
        return failing[np.argsort(depth, kind="stable")[: np.count_nonzero(depth < 1)]]

    def nearer_failure_was_seen(self) -> bool:
        """Whether g has failed at a point that is nearer than every design point."""
        return length(self.margin.nearest_failure) < min(self.beta - self.least_gain, REACH)

    def add(self, new: Descent) -> bool:
        """Take in the end of a descent, and return whether it is a new design point."""
        repeats: list[Descent] = []
        others: list[Descent] = []
        for point in self.points:
            if length(new.u - point.u) <= self.resolution * length(point.u):
                repeats.append(point)
            else:
                others.append(point)

        def rank(point: Descent) -> float:
            """Prefer a descent that converged, unless another ended clearly nearer."""
            return length(point.u) - (self.least_gain if point.converged else 0)

        kept = min([*repeats, new], key=rank)
        nearest, *farther = sorted([*others, kept], key=lambda point: round(length(point.u), 6))
        self.points = [nearest, *(point for point in farther if point.converged)][:MOST_POINTS]
        self.path.append(nearest.u)
        self.path_calls.append(self.margin.g.calls)
        return new.converged and not repeats

    def drop_points_that_hold(self) -> None:
        """Remove the points just beyond which g is safe, as where steps were averaged out."""
        self.points = [point for point in self.points if self.margin.at(1.002 * point.u) < 0]

    def drop_saddles(self) -> None:
        """Remove the farther points that are stationary, but not locally nearest."""
        self.points[1:] = [point for point in self.points[1:] if not self._is_saddle(point.u)]

    def _is_saddle(self, u: Array) -> bool:
        """Whether the limit state comes nearer still on turning from u toward the nearest point."""
        turn = 0.5 if self.margin.noise.size else 0.02
        turned = u + turn * (self.points[0].u - u)
        turned *= (length(u) - self.margin.within_noise(1e-7)) / length(turned)
        return length(u) > self.beta + self.least_gain and self.margin.at(turned) < 0
