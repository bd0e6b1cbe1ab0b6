"""A second opinion on where a search has ended, from plain `form`. It changes no result."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from contextvars import ContextVar
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._checks import Array
from ..evaluator import Evaluator
from ..problem import Problem, check_continuous, with_g
from ..results import DesignPointWarning, FormResult
from ..tangent import tangent
from .default import default_search

TOLERANCE = 0.01  # of β
LEAST_TOLERANCE = 0.002  # in u: one relative to a β near zero could never be met
SUITABLE = 1000  # r times the square of g's slope, at which λ = 0 leaves β short by 0.2%
# Suspect unlike units if g is this many times steeper at the design point than on the way there.
UNLIKE = 10

Bounds = Mapping[str, tuple[float, float]]
_postponed: ContextVar["list[Check] | None"] = ContextVar("postponed", default=None)


class Outcome(NamedTuple):
    """Whether a β was `checked`. A warning goes in `message`, and a pass goes in `note`."""

    checked: bool = False
    message: str = ""
    note: str = ""


@dataclass(frozen=True)
class Check:
    """A search's `beta`, to be compared with that of `form`. `ends` has a row for each run's point.

    Only `as_printed` gives its `penalty` and its region, and gets advice on them.
    """

    subject: str  # what a message calls the search
    problem: Problem
    beta: float
    ends: Array
    signed: bool = True
    penalty: float | None = None
    box: float = np.inf
    bounds: Bounds | None = None
    workers: int | None = None
    executor: Executor | None = None

    def run(self) -> Outcome:
        """Compare, and warn unless the two agree. Nothing that g does here ends the run."""
        waiting = _postponed.get()
        if waiting is not None:
            waiting.append(self)
            return Outcome()
        try:
            with warnings.catch_warnings(), np.errstate(all="ignore"):
                warnings.filterwarnings("ignore", module=__name__)  # those that the search gives us
                outcome = self._compare()
        except (Exception, SystemExit) as error:
            outcome = self._not_checked(f"raises {type(error).__name__}: {error}")
        if outcome.message:
            warnings.warn(outcome.message, DesignPointWarning, stacklevel=3)
        return outcome

    def _compare(self) -> Outcome:
        bounds = {k: self.bounds[k] for k in self.problem.names} if self.bounds else {}
        problem = _extended(self.problem, bounds) if bounds else self.problem
        check_continuous(problem)
        with Evaluator(problem, self.workers, self.executor) as g:
            found = default_search(g, seed=0)
        if not _is_inside(problem.point_at((1 + TOLERANCE) * found.u), bounds):
            return self._not_checked("points beyond the bounds, so try wider ones")
        if not found.converged:
            return self._not_checked(f"does not converge: {found.message}")

        beta = found.beta if self.signed else abs(found.beta)
        where = ", inside the bounds" if bounds else ""
        slack = max(TOLERANCE * abs(beta), LEAST_TOLERANCE)
        with Evaluator(problem, self.workers, self.executor) as g:
            nearer = self._nearest_crossing(g, found, slack)
            if nearer < np.inf:
                reason = f"finds {beta:z.2f}, but a run has met the limit state at {nearer:.2f}"
                return self._not_checked(reason)
            if abs(self.beta - beta) <= slack:
                return Outcome(True, note=f"rl.form(problem) agrees to 1% in β{where}")
            digits = 2 if abs(self.beta - beta) > 0.02 else 3
            sentences = [
                f"{self.subject} ends at β = {self.beta:z.{digits}f}, "
                f"but `rl.form(problem)` finds {beta:z.{digits}f}{where}.",
                *self._advice(g.tolerantly, found),
                "Plain `rl.form(problem)` is the safer way to find β.",
            ]
        return Outcome(True, " ".join(sentences))

    def _not_checked(self, reason: str) -> Outcome:
        opening = f"{self.subject} ends at β = {self.beta:z.2f}, which is not checked"
        return Outcome(message=f"{opening}: `rl.form(problem)` {reason.removesuffix('.')}.")

    def _nearest_crossing(self, g: Evaluator, found: FormResult, slack: float) -> float:
        """The distance of the nearest run that proves `form` wrong, or infinity if none does.

        A run proves it if g has changed sign just beyond its end, and that is nearer than β.
        """
        distances = np.linalg.norm(self.ends, axis=1)
        is_nearer = (1 + TOLERANCE) * distances < abs(found.beta) - slack
        beyond = g.tolerantly((1 + TOLERANCE) * self.ends[is_nearer].T)
        has_crossed = np.sign(found.beta) * beyond < 0
        return distances[is_nearer][has_crossed].min(initial=np.inf)

    def _advice(self, g: Callable[[Array], Array], found: FormResult) -> Iterator[str]:
        """What to change. It depends on the true design point alone, so it cannot go in a circle."""
        if self.penalty is None:
            return
        is_outside = np.abs(found.u).max() > self.box
        if is_outside:
            yield "That design point lies outside the region, so try a wider box."
        _, slope, _ = tangent(g, found.u, 0.01)
        mean_slope = np.abs(g(np.zeros_like(found.u)) / found.beta)
        suitable = SUITABLE / slope**2
        if slope > UNLIKE * mean_slope:
            yield (
                f"g changes by {slope:.2g} per standard deviation there, but by {mean_slope:.2g} "
                "on the way from the origin. If it has several failure modes, they seem to be in "
                "unlike units, which no r suits: divide each by its own scale."
            )
        if slope > UNLIKE**2 * mean_slope:  # too steep for a single mode, so suggest no r
            return
        if 0 < suitable < np.inf and not 1 / 2 < suitable / self.penalty < 2:
            yield (
                f"The penalty r must suit the units of g, which there changes by {slope:.3g} per "
                f"standard deviation: try penalty={suitable:.1g}."
            )
        elif not is_outside:
            yield "Try more iterations, or a larger population."


@contextmanager
def postponed() -> Iterator[list[Check]]:
    """Gather the checks that fall due in this block, so that the caller can run only some."""
    waiting: list[Check] = []
    token = _postponed.set(waiting)
    try:
        yield waiting
    finally:
        _postponed.reset(token)


def _is_inside(x: Mapping[str, Any], bounds: Bounds) -> bool:
    return all(np.all((low <= x[k]) & (x[k] <= high)) for k, (low, high) in bounds.items())


def _extended(problem: Problem, bounds: Bounds) -> Problem:
    """The same problem, but beyond the bounds g is not called, and goes on in a straight line.

    That line runs from a point's mirror image inside the bounds, through their edge.
    """

    def g(**x: Any) -> Any:
        if _is_inside(x, bounds):
            return problem.g(**x)
        edge = {k: np.clip(x[k], *ends) for k, ends in bounds.items()}
        mirrored = {k: np.clip(2 * edge[k] - x[k], *ends) for k, ends in bounds.items()}
        at_mirror = np.copy(problem.g(**deepcopy(x) | mirrored))  # g may reuse its arrays
        return np.multiply(2, problem.g(**x | edge)) - at_mirror

    return with_g(problem, g)
