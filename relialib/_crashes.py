"""Whether a Pf rests on crashes: points where g raised or was NaN, under on_error="failure"."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ._checks import Array

WARNING = (
    'most of Pf seems to come from points where g raised or was NaN, which on_error="failure" '
    "counts as failure. If those are crashes of the solver and not failures of the structure, Pf is "
    'too large and beta too small. Pass on_error="raise" to see the first of them.'
)


@dataclass
class Crashes:
    """How far from the origin the nearest crash lies, and the nearest failure that g returned.

    A search chooses its points, so the share of crashes among them says little about their share of
    Pf. The distances say more: Φ(−distance) is the first-order probability of each kind of failure.
    """

    crash: float = math.inf
    returned: float = math.inf

    def add(self, u: Array, values: Array) -> None:
        """Record the points `u` and g's `values` there, which are NaN at a crash."""
        distances = np.linalg.norm(u, axis=0)
        self.crash = min(self.crash, distances[np.isnan(values)].min(initial=math.inf))
        self.returned = min(self.returned, distances[values <= 0].min(initial=math.inf))

    def check(self, calls: int, crashed: int, failed: int | None) -> None:
        """Warn if crashes make up over half of Pf, and raise `ValueError` if g did nothing else.

        `failed` counts the failures among plain random samples, and is None for chosen points.
        """
        if crashed == calls:
            raise ValueError(
                f"g raised or was NaN at all {calls:,} points, which is more likely a fault of g "
                'than of the structure. Pass on_error="raise" to see it.'
            )
        if failed is None:  # crashes must be both near enough and frequent enough
            pf_of_crashes = min(ndtr(-self.crash), crashed / calls)
            mostly_crashes = pf_of_crashes > ndtr(-self.returned) / 2
        else:
            mostly_crashes = crashed > failed / 2
        if mostly_crashes:
            warnings.warn(WARNING, RuntimeWarning, stacklevel=4)
