"""The gate that every β must pass: a second opinion from the default search."""

import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._checks import Array
from ..evaluator import Evaluator
from ..problem import Problem, check_continuous, with_g
from ..results import FormResult
from .default import default_search
from .noise import TOO_MUCH

TOLERANCE = 0.01  # of β
LEAST_TOLERANCE = 0.002  # in u: one relative to a β near zero could never be met
ADVICE = "Plain `rl.form(problem)` is the safer way to find β"


class Opinion(NamedTuple):
    """The nearest known point `u` of the limit state, its `beta`, and words on how it was `found`.

    Unless the opinion `is_sure`, the true β may be smaller still. If no point is known, `beta` is NaN
    and `found` says why. An opinion that is sure and has no β means that g is too noisy to have one.
    """

    found: str
    beta: float = np.nan
    u: Array | None = None
    is_sure: bool = False

    def judge(self, beta: float) -> tuple[str, str]:
        """An objection to this β, or else a note that says what was checked."""
        if self.is_sure and np.isnan(self.beta):
            return f"ends at β = {beta:z.2f}, but {self.found}", ""
        gap = abs(beta - self.beta)
        if gap > _slack(self.beta) and (self.is_sure or abs(beta) > abs(self.beta)):
            digits = 2 if gap > 0.02 else 3
            return f"ends at β = {beta:z.{digits}f}, but {self.found} {self.beta:z.{digits}f}", ""
        if self.is_sure:
            return "", f"to 1% in β: {self.found} {self.beta:z.2f}"
        return "", f"not at all, as {self.found}" + ("" if self.u is None else f" {self.beta:z.2f}")


def judged(
    g: Evaluator, results: list[FormResult], workers: int | None, executor: Executor | None
) -> list[FormResult]:
    """The results after one second opinion. Those that it contradicts have not converged."""
    ends = np.array([result.u for result in results])
    opinion = second_opinion(g.problem, ends, workers, executor)
    marked = []
    for result in results:
        objection, note = opinion.judge(result.beta)
        faults = [result.message, objection and f"it {objection}"]
        if message := "; ".join(filter(None, faults)):
            result = replace(result, converged=False, message=f"{message}. {ADVICE}")
        marked.append(replace(result, note=note))
    return marked


def second_opinion(
    problem: Problem,
    ends: Array,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Opinion:
    """Find β by the default search, helped by the rows `ends` at which other searches have ended.

    Nothing that g does here ends the run.
    """
    try:
        check_continuous(problem)
        with quietly(), Evaluator(tolerant(problem), workers, executor) as g:
            return _opinion(g, default_search(g, seed=0), ends)
    except (Exception, SystemExit) as error:
        return Opinion(f"`rl.form(problem)` raises {type(error).__name__}: {error}")


def _opinion(g: Evaluator, found: FormResult, ends: Array) -> Opinion:
    if found.noise > TOO_MUCH:
        return Opinion(found.message, is_sure=True)

    # A run proves the default search wrong if g has changed sign just beyond its end, nearer than β.
    sign = np.copysign(1, found.beta)
    distances = np.linalg.norm(ends, axis=1)
    farthest = abs(found.beta) - _slack(found.beta)
    nearer = ends[(1 + TOLERANCE) * distances < farthest]
    crossed = nearer[sign * g((1 + TOLERANCE) * nearer.T) < 0]
    if len(crossed):
        u = min(crossed, key=np.linalg.norm)
        source = f"`rl.form(problem)` finds only {found.beta:z.2f}, and a run meets g = 0 at"
        return Opinion(source, sign * float(np.linalg.norm(u)), u)
    if found.out_of_reach:
        source = "`rl.form(problem)` finds no limit state in reach, so β is"
        return Opinion(source, found.beta, is_sure=True)
    if found.converged:
        return Opinion("`rl.form(problem)` finds", found.beta, found.u, is_sure=True)
    if found.design_points:
        return Opinion("`rl.form(problem)` does not converge, and stops at", found.beta, found.u)
    return Opinion(f"`rl.form(problem)` does not converge: {found.message}")


def _slack(beta: float) -> float:
    return max(TOLERANCE * abs(beta), LEAST_TOLERANCE) if np.isfinite(beta) else 0.0


def tolerant(problem: Problem) -> Problem:
    """The same problem, in which a crash of g is an undefined point unless it is a failure."""
    return with_g(problem, on_error=problem.limit_state.tolerant().on_error)


@contextmanager
def quietly() -> Iterator[None]:
    """Keep a check's own warnings from the user, who did not ask for that analysis."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield
