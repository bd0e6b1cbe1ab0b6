"""g as the default search sees it: 1 at the origin, and negative beyond the limit state."""

import math
import sys

import numpy as np
import scipy

from .._checks import Array
from ..evaluator import Evaluator
from .noise import Noise

HUGE = 1e100  # stands for an infinite margin, and can still be squared


class OutOfCalls(Exception):
    """The budget does not cover the next evaluation."""


class Margin:
    """A call gives the margin at each column of u, or NaN where g is undefined.

    If the origin itself fails, the margin has the opposite sign to g, so that the same code finds
    the nearest safe point. `sign` is that of β.
    """

    def __init__(self, g: Evaluator, max_calls: int) -> None:
        self.g = g
        self.dim = g.dim
        self.max_calls = max_calls
        self.at_origin = g.at_origin()
        self.sign = 1.0 if self.at_origin > 0 else -1.0
        self.unit = abs(self.at_origin) if 0 < abs(self.at_origin) < np.inf else 1.0
        # Of all the points evaluated so far, and infinitely far away while there is none:
        self.nearest_failure = self.nearest_undefined = np.full(self.dim, np.inf)
        self.noise = Noise()

    @property
    def calls_left(self) -> int:
        return self.max_calls - self.g.calls

    def within_noise(self, tolerance: float) -> float:
        """A tolerance on a distance in u, widened to what the noise lets us tell apart."""
        return max(tolerance, 4 * self.noise.size)

    def __call__(self, u: Array) -> Array:
        if u.shape[1] > self.calls_left:
            raise OutOfCalls
        g = self.g(u)
        most = min(HUGE * self.unit, sys.float_info.max)
        margin = np.minimum(np.maximum(g, -most), most) / (self.sign * self.unit)
        if not margin.min(initial=1) > 0:
            margin[g == 0] = -1e-300 * self.sign  # g = 0 is failure
            self.nearest_failure = nearest_of(u[:, margin < 0], self.nearest_failure)
            self.nearest_undefined = nearest_of(u[:, np.isnan(margin)], self.nearest_undefined)
        return margin

    def at(self, u: Array) -> float:
        return float(self(u[:, None])[0])

    def crossing(self, outside: Array, failing: Array, tolerance: float = 1e-8) -> Array:
        """The point that only just fails, on the segment from `outside` to `failing`.

        g may pass through zero there, or jump, or be NaN up to there. `tolerance` is a share of
        the segment.
        """
        seen: dict[float, float] = {}  # by the share of the segment

        def along(t: float) -> float:
            if t not in seen:
                value = self.at(outside + t * (failing - outside))
                seen[t] = 1.0 if np.isnan(value) else -1.0 if value <= -HUGE / 2 else value
            return seen[t]

        if np.sign(along(0.0)) * np.sign(along(1.0)) < 0:
            tolerance = max(tolerance, self.noise.size / max(length(failing - outside), 1e-9))
            scipy.optimize.brentq(along, 0, 1, xtol=tolerance, disp=False)
        first_failing = min((t for t in seen if seen[t] < 0), default=1.0)
        return outside + first_failing * (failing - outside)

    def crossing_toward(self, failing: Array) -> Array:
        """Roughly where the ray from the origin to a failing point meets the limit state."""
        return self.crossing(np.zeros(self.dim), failing, tolerance=1e-3)

    def jumps_at(self, edge: Array) -> bool:
        """Whether the margin changes far more in the last 1% of the way to `edge` than beside it."""
        falls = np.abs(np.diff(self(edge[:, None] * (1 + 0.01 * np.array([-2, -1, 0, 1])))))
        return bool(falls[1] > 10 * (falls[0] + falls[2]))

    def failure_before_nan(self, undefined: Array, within: float) -> Array | None:
        """Bisect toward an undefined point for a failing one, up to the distance `within`."""
        low = 0.0
        high = 1.0
        while high - low > 1e-9 and low * length(undefined) < within:
            middle = (low + high) / 2
            value = self.at(middle * undefined)
            if value < 0:
                return middle * undefined
            low, high = (low, middle) if np.isnan(value) else (middle, high)
        return None


def length(u: Array) -> float:
    return math.sqrt(u.dot(u))


def nearest_of(columns: Array, so_far: Array) -> Array:
    """The point nearest to the origin, among the columns and the nearest one so far."""
    if not columns.size:
        return so_far
    return min(so_far, columns[:, (columns**2).sum(axis=0).argmin()].copy(), key=length)
