"""What `estimate_pf` does about samples at which g is NaN, which are neither safe nor failed."""

from dataclasses import replace

import numpy as np

from relialib._checks import Array
from relialib.evaluator import failures
from relialib.monte_carlo import counted
from relialib.problem import Problem
from relialib.results import SimulationResult


class UndefinedSamples:
    """If `strict`, such a sample is an error at once. If not, the run goes on and is marked."""

    def __init__(self, problem: Problem, *, strict: bool) -> None:
        self._problem, self._strict = problem, strict
        self._complaint = ""
        self._plain_samples = self._plain_undefined = 0

    def report(self, u: Array, values: Array) -> None:
        """Take note of any NaN among these values."""
        try:
            failures(self._problem, u, values)
        except ValueError as error:
            if self._strict:
                raise
            self._complaint = self._complaint or str(error).removesuffix(".")

    def count_failures(self, u: Array, values: Array) -> int:
        """How many of these plain, unweighted samples fail."""
        self.report(u, values)
        self._plain_samples += len(values)
        self._plain_undefined += int(np.isnan(values).sum())
        return int(np.count_nonzero(values <= 0))

    def marked(self, result: SimulationResult) -> SimulationResult:
        """If g was NaN, mark the result as not converged, and widen its interval as if NaN failed."""
        if not self._complaint:
            return result
        low, high = result.ci
        if self._plain_undefined:
            high = min(1.0, high + counted(self._plain_undefined, self._plain_samples).ci[1])
        message = f"Pf is only for the points where g is defined. {self._complaint}"
        return replace(result, ci=(low, high), converged=False, message=message)
