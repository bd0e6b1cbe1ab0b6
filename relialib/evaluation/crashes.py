"""Whether a Pf rests on crashes: points where g raised or was NaN, under on_error="failure"."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from .._checks import Array

WARNING = (
    'most of Pf seems to come from points where g raised or was NaN, which on_error="failure" '
    "counts as failure. If those are crashes of the solver and not failures of the structure, Pf is "
    'too large and beta too small. Pass on_error="raise" to see the first of them.'
)


@dataclass
class NearestFailures:
    """How far from the origin the nearest crash lies, and the nearest failure that g returned.

    A search or an importance sampler chooses its points, so the share of crashes among them says
    little about their share of Pf. The distances say more: Φ(−distance) is the first-order
    probability of each kind of failure.
    """

    crash: float = math.inf
    returned: float = math.inf

    def add(self, u: Array, values: Array) -> None:
        """Take in the points u, and g at each, which is NaN at a crash."""
        distances = np.linalg.norm(u, axis=0)
        self.crash = min(self.crash, distances[np.isnan(values)].min(initial=math.inf))
        self.returned = min(self.returned, distances[values <= 0].min(initial=math.inf))

    def crashes_dominate(self, crash_rate: float) -> bool:
        """Whether crashes are near enough, and frequent enough, to make up half of Pf."""
        return bool(min(ndtr(-self.crash), crash_rate) > ndtr(-self.returned) / 2)
