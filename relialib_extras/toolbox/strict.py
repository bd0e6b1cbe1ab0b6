"""What `strict=` means."""

from typing import TypeVar

from relialib.results import ConvergenceError, FormResult, SimulationResult

Result = TypeVar("Result", FormResult, SimulationResult)


def checked(result: Result, strict: bool) -> Result:
    """Return `result`, but raise `ConvergenceError` if it has not converged and `strict` is true."""
    if strict and not result.converged:
        advice = "Pass strict=False for the partial result."
        raise ConvergenceError(f"{result.method}: {result.message}. {advice}", result)
    return result
