"""What the stages of one `estimate_pf` share: its target, its budget, and its plain samples."""

from dataclasses import dataclass, replace

import numpy as np

from .._checks import Array
from ..evaluator import Evaluator, undefined_sample
from ..monte_carlo import counted
from ..results import SimulationResult

BATCH = 1000  # samples at a time: enough to keep workers busy, and to fit a density to


@dataclass
class Run:
    """A sample at which g is NaN is an error at once if `strict`. If not, it marks the result."""

    g: Evaluator
    cov: float
    budget: int
    rng: np.random.Generator
    strict: bool
    samples: int = 0  # the plain ones so far, of which so many have failed and so many were NaN
    failed: int = 0
    undefined: int = 0
    complaint: str = ""  # of the first NaN

    @property
    def calls_left(self) -> int:
        return self.budget - self.g.calls

    def batch_size(self, done: int) -> int:
        """A tenth of the samples so far, so as to stop in time, and within about 16 MB."""
        wanted = max(BATCH, min(done // 10, 20 * BATCH, 2**21 // self.g.dim))
        return min(wanted, self.calls_left)

    def sample_plainly(self, n: int) -> tuple[Array, Array]:
        """Count n more samples of plain Monte Carlo, and give them with g's values."""
        u = self.rng.standard_normal((self.g.dim, n))
        values = self.g(u)
        self.report_nan(u, values)
        self.samples += n
        self.failed += int(np.sum(values <= 0))
        self.undefined += int(np.sum(np.isnan(values)))
        return u, values

    def report_nan(self, u: Array, values: Array) -> None:
        if np.isnan(values).any():
            error = undefined_sample(self.g.problem, u[:, np.isnan(values).argmax()])
            if self.strict:
                raise error
            self.complaint = self.complaint or str(error).removesuffix(".")

    def marked(self, result: SimulationResult) -> SimulationResult:
        """If g was NaN, mark the result as not converged, and widen its interval as if NaN failed."""
        if not self.complaint:
            return result
        low, high = result.ci
        if self.undefined:
            high = min(1.0, high + counted(self.undefined, self.samples).ci[1])
        message = f"Pf is only for the points where g is defined. {self.complaint}"
        return replace(result, ci=(low, high), converged=False, message=message)
