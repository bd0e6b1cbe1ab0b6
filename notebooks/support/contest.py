"""The contestants of `comparison`, and the one rule that scores them all.

Each run becomes a trace: the calls of g spent so far, and the point that it would report then.
"""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution, minimize

import relialib as rl

from .benchmark import CHALLENGE, PAPERS, Case

Trace = list[tuple[int, np.ndarray]]


class Entry(NamedTuple):
    """A search, its settings, and the calls of g that it spends in one run and in one iteration."""

    search: str
    settings: dict[str, Any]
    per_run: int
    per_iteration: int


CONTROL = Entry("random", {"population": 50, "iterations": 55}, 2800, 50)
PRINTED = {
    "immune": Entry("immune", {"iterations": 10}, 2800, 275),
    "bats": Entry("bat", {}, 5050, 50),
    "beetles": Entry("beetle", {}, 60_200, 600),
}
PLAIN = PRINTED | {"random sampling": CONTROL}
SAFEGUARDED = {  # the searches as `rl.form` runs them
    "immune + safeguards": Entry("immune", {}, 2800, 275),
    "Yang's bats + safeguards": Entry("bat", {}, 5050, 50),
    "50 beetles + safeguards": Entry("beetle", {}, 4550, 150),
    "random + safeguards": CONTROL,
}
OTHERS = ("HL-RF", "SLSQP multistart", "differential evolution", "our default")
METHODS = (*PLAIN, *SAFEGUARDED, *OTHERS)
CASES = PAPERS | CHALLENGE
TOLERANCE = 0.005


class OverBudget(Exception):
    pass


class Counted:
    """g in standard normal space, scaled to 1 at the origin, for SciPy's optimisers."""

    def __init__(self, problem, budget=np.inf):
        self.problem = problem
        self.budget = budget
        self.calls = 0
        self.unit = 1.0
        self.dim = len(problem.names)
        self.unit = self(np.zeros(self.dim))[0]

    def __call__(self, u):
        u = np.reshape(u, (self.dim, -1))
        self.calls += u.shape[1]
        if self.calls > self.budget:
            raise OverBudget
        with np.errstate(all="ignore"):
            return self.problem.g(**self.problem.to_x(u)) / self.unit


def slsqp(problem, seed, budget, starts=15):
    g = Counted(problem, budget)
    rng = np.random.default_rng(seed)
    trace = []

    def gradient(u):
        values = g(u[:, None] + 1e-7 * np.eye(g.dim, g.dim + 1))
        return (values[:-1] - values[-1]) / 1e-7

    surface = {"type": "eq", "fun": g, "jac": gradient}
    with suppress(OverBudget):
        for start in 2 * rng.standard_normal((starts, g.dim)):
            end = minimize(lambda u: (u @ u, 2 * u), start, jac=True, constraints=surface).x
            best = trace[-1][1] if trace else np.full(g.dim, np.inf)
            if abs(g(end)[0]) < 1e-4 and end @ end < best @ best:
                trace.append((g.calls, end))
    return trace


def evolution(problem: rl.Problem, seed: int, budget: int) -> Trace:
    g = Counted(problem, budget)
    trace = []

    def margin(u: np.ndarray) -> np.ndarray:
        # SciPy asks again for its best point whenever it reports; that is not charged.
        if np.ndim(u) == 1:
            g.calls -= 1
            return g(u)
        return g(u)[None]

    with suppress(OverBudget), warnings.catch_warnings(action="ignore"):
        differential_evolution(
            lambda u: np.sum(u**2, axis=0),
            [(-6, 6)] * g.dim,
            constraints=NonlinearConstraint(margin, -np.inf, 0),
            callback=lambda intermediate_result: trace.append((g.calls, intermediate_result.x)),
            tol=1e-3,
            polish=False,
            vectorized=True,
            updating="deferred",
            rng=seed,
        )
    return trace


def plain(
    problem: rl.Problem, entry: Entry, seeds: Sequence[int], budget: int, rescale=False, **loop: Any
) -> list[Trace]:
    """Run a search with none of our safeguards, until it has spent the budget.

    `rescale` scales g so that |g| = 3 at the origin, as our safeguards do at their start. λ stays
    0, unless `loop` holds a setting of `as_printed` that updates it.
    """
    # To multiply g by a factor is to multiply r by its square.
    penalty = 1000 * (3 / Counted(problem).unit) ** 2 if rescale else 1000
    if "update_every" in loop or entry.per_run > budget:  # one population lasts the whole budget
        loop["iterations"] = ceil(budget / entry.per_iteration)
    else:
        loop = {"rounds": ceil(budget / entry.per_run), "multiplier": False} | loop
    settings = entry.settings | loop | {"penalty": penalty, "check_median": False}
    runs = rl.as_printed(problem, entry.search, seeds, **settings)
    return [list(zip(runs.calls, path.T)) for path in runs.paths]


def traces(
    problem: rl.Problem, method: str, seeds: Sequence[int], budget: int, **choices: Any
) -> list[Trace]:
    """A trace per seed, for one of `METHODS`. The `choices` are those of `plain`."""
    if method in PLAIN:
        return plain(problem, PLAIN[method], seeds, budget, **choices)
    if method == "SLSQP multistart":
        return [slsqp(problem, seed, budget) for seed in seeds]
    if method == "differential evolution":
        return [evolution(problem, seed, budget) for seed in seeds]
    if method in SAFEGUARDED:
        entry = SAFEGUARDED[method]
        rounds = ceil(budget / entry.per_run)
        results = rl.form_runs(
            problem, entry.search, seeds, max_rounds=rounds, check=False, **entry.settings
        )
    elif method == "HL-RF":
        results = [
            rl.fosm(problem, check=False, strict=False)
        ]  # it draws no random numbers, so one run stands for every seed
    else:
        results = [rl.form(problem, seed=seed, strict=False, max_calls=budget) for seed in seeds]
    return [list(zip(result.history_calls, result.path.T)) for result in results]


def solved(case: Case, trace: Trace, budget: int) -> bool:
    """Whether the last point within the budget has the right β and is at the limit state."""
    affordable = [u for calls, u in trace if calls <= budget]
    if not affordable or not abs(np.linalg.norm(affordable[-1] / case.beta) - 1) <= TOLERANCE:
        return False
    u = affordable[-1][:, None]
    g = Counted(case.problem)
    steps = TOLERANCE * abs(case.beta) * np.hstack([np.eye(g.dim, g.dim + 1), -np.eye(g.dim)])
    return bool(np.any(g(np.hstack([u + steps, (1 + TOLERANCE) * u + steps])) <= 0))


def success(
    name: str, method: str, seeds: Sequence[int], budgets: Sequence[int], **choices: Any
) -> np.ndarray:
    """The share of the seeds that have solved a case, at each budget."""
    runs = traces(CASES[name].problem, method, seeds, max(budgets), **choices)
    outcomes = [[solved(CASES[name], run, budget) for budget in budgets] for run in runs]
    return np.mean(outcomes, axis=0)
