"""The samples that enter `estimate_pf`'s result. They are independent, so the interval is simple.

Importance sampling misses failures where its density is too low, and its own variance does not show
that. A subset simulation does not depend on that density, so its failures serve as a check. If many
of them would have a heavy importance weight, Pf is split in two: splitting estimates the part with
heavy weights, and importance sampling the rest. This check is ours.
"""

import math

import numpy as np

from .._checks import Array
from ..results import SimulationResult
from .mixture import Mixture
from .run import BATCH, Run
from .subset import Level, splitting

METHOD = "importance sampling"
LEAST = 4000  # samples of either kind: with fewer, the variance is too uncertain to stop on
HEAVY = 200  # a weight this many times Pf is heavy: one would move the mean of 4,000 samples by 5%
UNSEEN = 0.02  # the share of Pf under heavy weights that may be left to chance


class Tally:
    """The mean of independent values, in units of e^`scale`, which keeps their squares finite."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.n = 0
        self.sum = 0.0
        self.squares = 0.0
        self.calls = 0

    def add(self, logarithms: Array, n: int, calls: int) -> None:
        """Add n values, which cost so many calls. Give the logarithms of those that are not zero."""
        values = np.exp(np.minimum(logarithms - self.scale, 300))
        self.sum = self.sum + values.sum()
        self.squares = self.squares + values @ values
        self.n = self.n + n
        self.calls = self.calls + calls

    @property
    def mean(self) -> float:
        return self.sum / max(self.n, 1)

    @property
    def variance(self) -> float:
        return max(self.squares / max(self.n, 1) - self.mean**2, 0) / max(self.n, 1)


class Sampler:
    """Samples from a fixed density, checked by a subset simulation's `failing` and `levels`, if any."""

    def __init__(self, run: Run, mixture: Mixture, failing: Array, levels: list[Level]) -> None:
        self.run = run
        self.mixture = mixture
        self.levels = levels
        self.stratified = run.calls_left < LEAST  # with so few samples, it gives a safer interval
        self.subset_log_weights = mixture.log_weights(failing)
        self.heavy = math.inf  # the log weight beyond which failure is left to splitting
        self.arrived = 0  # the number of roots from which splitting has reached failure

    def estimate(self, *, incomplete: bool) -> SimulationResult:
        """Estimate Pf.

        `incomplete` says that the mixture is known to lack some of many design points. The chains of
        the subset simulation reach too few of those to serve as a check, so splitting always runs.
        """
        cov = self.run.cov
        first: list[tuple[Array, Array, int]] = []
        while len(first) * BATCH < LEAST and self.run.calls_left > 0:
            first.append(self._draw(0))
        failed = np.concatenate([logs for logs, *_ in first]) if first else np.zeros(0)
        if not len(failed):
            return SimulationResult(METHOD, 0.0, ci=(0.0, 1.0), cov=math.inf, calls=0)
        # The logarithm of a first estimate of Pf.
        scale = np.logaddexp.reduce(failed) - math.log(sum(n for *_, n in first))
        unseen = 0.0  # the share of the subset simulation's failures that have a heavy weight
        if self.levels:
            unseen = float(np.mean(self.subset_log_weights > scale + math.log(HEAVY)))
        if unseen > UNSEEN or (incomplete and self.levels):
            self.heavy = scale + math.log(HEAVY)
        # The parts of Pf from importance sampling and from splitting, and the probability of NaN.
        self.sampled = Tally(scale)
        self.split = Tally(scale)
        self.undefined = Tally(scale)
        for batch in first:
            self._add_batch(*batch)
        while self.run.calls_left > 0 and (self._split_needs_more() or self._error() > cov):
            if not self._splitting_gains_more():
                self._add_batch(*self._draw(self.sampled.n))
            elif not self._split():
                break
        return self._result(unseen)

    def _draw(self, done: int) -> tuple[Array, Array, int]:
        """The log weights of the failed and of the undefined samples of a batch, and its size."""
        n = self.run.batch_size(done)
        u, log_weights = self.mixture.draw(n, self.run.rng, stratified=self.stratified)
        values = self.run.g(u)
        failed = log_weights[values <= 0]
        undefined = log_weights[np.isnan(values)]
        # NaN is not safe. Where it is too improbable to matter, it only widens the interval.
        negligible = np.logaddexp.reduce(failed) + math.log(self.run.cov / 10)
        if np.logaddexp.reduce(undefined) > negligible:
            self.run.report_nan(u, values)
        return failed, undefined, n

    def _add_batch(self, failed: Array, undefined: Array, n: int) -> None:
        self.sampled.add(failed[failed <= self.heavy], n, n)
        self.undefined.add(undefined, n, n)

    def _split(self) -> bool:
        """Run one more batch of splitting, and return whether the budget allowed it."""
        g = self.run.g
        left = self.run.calls_left
        rng = self.run.rng
        n = min(BATCH, left // (2 * len(self.levels)))
        roots = rng.standard_normal((g.dim, n))
        if n < BATCH // 10:
            return False
        ended = splitting(g, roots, self.levels, left, rng)
        if ended is None:
            return False
        u, root, weight = ended
        self.arrived += len(np.unique(root))
        _, counts = np.unique(root[self.mixture.log_weights(u) > self.heavy], return_counts=True)
        self.split.add(np.log(counts * weight), n, left - self.run.calls_left)
        return True

    def _split_needs_more(self) -> bool:
        return self.heavy < math.inf and self.split.n < LEAST

    def _splitting_gains_more(self) -> bool:
        """Give the next samples to the part where they reduce the total variance most."""
        by_sampling = self.sampled.variance / max(self.sampled.calls, 1)
        by_splitting = self._split_variance() / max(self.split.calls, 1)
        return self._split_needs_more() or by_splitting > by_sampling

    def _split_variance(self) -> float:
        """The variance of the part from splitting, plus the effect of one more root that fails.

        If few roots reach failure, the sample variance alone may be 0 by chance.
        """
        if self.heavy == math.inf:
            return 0.0
        one_arrival = (self.sampled.mean + self.split.mean) / (self.arrived + 1)
        return self.split.variance + one_arrival**2

    def _error(self) -> float:
        """The coefficient of variation of the sum of both parts."""
        total = self.sampled.mean + self.split.mean
        variance = self.sampled.variance + self._split_variance()
        return math.sqrt(variance) / total if total else math.inf

    def _result(self, unseen: float) -> SimulationResult:
        unit = math.exp(self.sampled.scale)
        error = self._error()
        pf = min(1.0, unit * (self.sampled.mean + self.split.mean))
        factor = math.exp(1.96 * error)
        high = min(1.0, pf * factor + unit * self.undefined.mean) if pf else 1.0
        method = METHOD
        message = ""
        if not self.levels:
            note = "no subset simulation confirmed that the design points account for all failure"
        elif self.heavy == math.inf:
            note = f"the samples reach {1 - unseen:.0%} of the failures of a subset simulation"
        else:
            method += " and splitting"
            note = f"the samples miss {unseen:.0%} of the failures of a subset simulation"
            if unseen <= UNSEEN:
                note = "the samples may miss the design points that the search did not get to"
            if self._split_needs_more():
                message = f"{note}, and the budget does not cover those"
                high = 1.0
            note += ", which splitting counts"
        ci = pf / factor, high
        return SimulationResult(
            method, pf, ci, cov=error, calls=0, converged=not message, message=message, note=note
        )
