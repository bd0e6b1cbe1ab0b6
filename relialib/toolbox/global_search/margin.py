"""The safety margin as the default search sees it: 1 at the origin and negative across the limit state."""

import numpy as np

from ..._checks import Array
from ...evaluation.evaluator import Evaluator
from ..noise import Noise

HUGE = 1e100  # stands for an infinite margin, and can still be squared


class OutOfCalls(Exception):
    """The budget does not cover the next evaluation."""


class Margin:
    """A call gives the margin at each column of u, or NaN where g is undefined.

    "Across" means on the other side of the limit state than the origin, so it is the safe side if
    the origin fails. The margin remembers the nearest point across and the nearest undefined one.
    """

    def __init__(self, g: Evaluator, max_calls: int) -> None:
        self.g, self.dim, self.max_calls = g, g.dim, max_calls
        self.at_origin = g.at_origin()
        self.sign = 1.0 if self.at_origin > 0 else -1.0
        self.unit = abs(self.at_origin) if 0 < abs(self.at_origin) < np.inf else 1.0
        self.nearest_across = self.nearest_undefined = np.full(self.dim, np.inf)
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
        with np.errstate(over="ignore"):
            margin = self.sign * np.where(g == 0, -1e-300, np.clip(g / self.unit, -HUGE, HUGE))
        self.nearest_across = nearest_of(u[:, margin < 0], self.nearest_across)
        self.nearest_undefined = nearest_of(u[:, np.isnan(margin)], self.nearest_undefined)
        return margin

    def at(self, u: Array) -> float:
        return float(self(u[:, None])[0])

    def crossing(self, outside: Array, across: Array, tolerance: float = 1e-8) -> Array:
        """A point of the segment that is only just across, be the edge smooth, a jump or NaN."""
        from scipy.optimize import brentq

        last = 1.0

        def along(t: float) -> float:
            nonlocal last
            value = self.at(outside + t * (across - outside))
            if value < 0:
                last = min(last, t)
            return 1.0 if np.isnan(value) else -1.0 if value <= -HUGE else value

        ends = {0.0: along(0.0), 1.0: along(1.0)}
        if np.sign(ends[0]) * np.sign(ends[1]) < 0:
            tolerance = max(tolerance, self.noise.size / max(length(across - outside), 1e-9))
            brentq(
                lambda t: ends.pop(t) if t in ends else along(t), 0, 1, xtol=tolerance, disp=False
            )
        return outside + last * (across - outside)

    def jumps_at(self, edge: Array) -> bool:
        """Whether the margin falls far more just before a rough `crossing` than on either side."""
        falls = np.abs(np.diff(self(edge[:, None] * (1 + 0.01 * np.array([-2, -1, 0, 1])))))
        return bool(falls[1] > 10 * (falls[0] + falls[2]))

    def at_domain_edge(self, undefined: Array, within: float) -> Array | None:
        """A point across between the origin and an undefined point, if bisection meets one."""
        low, high = 0.0, 1.0
        while high - low > 1e-9 and low * length(undefined) < within:
            middle = (low + high) / 2
            if (value := self.at(middle * undefined)) < 0:
                return middle * undefined
            low, high = (low, middle) if np.isnan(value) else (middle, high)
        return None


def length(u: Array) -> float:
    return float(np.linalg.norm(u))


def nearest_of(columns: Array, incumbent: Array) -> Array:
    if not columns.size:
        return incumbent
    return min(incumbent, columns[:, np.sum(columns**2, axis=0).argmin()].copy(), key=length)
