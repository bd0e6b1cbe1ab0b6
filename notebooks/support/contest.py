"""The contestants of `comparison`, and the one rule that scores them all.

Each run becomes a trace: the calls of g spent so far, and the point that it would report then.
"""

import warnings
from contextlib import suppress

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution, minimize

import relialib as rl
from relialib.compendium.runs import as_printed

from .benchmark import CHALLENGE, PAPERS

CASES = PAPERS | CHALLENGE
SEARCHES = ("immune", "bat", "beetle")
WITH_CONTROL = (*SEARCHES, "random")
PLAIN = tuple(f"plain {search}" for search in WITH_CONTROL)  # the papers' loop, with no safeguard
OTHERS = ("HL-RF", "SLSQP multistart", "differential evolution", "default")
METHODS = (*PLAIN, *WITH_CONTROL, *OTHERS)
TOLERANCE = 0.005
ROUND = {"immune": 2800, "bat": 5050, "beetle": 4550, "random": 2800}  # calls of g in one


class OverBudget(Exception):
    pass


class Counted:
    """g in standard normal space, scaled to 1 at the origin, for SciPy's optimisers."""

    def __init__(self, problem, budget=np.inf):
        self.problem, self.budget, self.calls, self.unit = problem, budget, 0, 1.0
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
    g, rng, trace = Counted(problem, budget), np.random.default_rng(seed), []

    def gradient(u):
        values = g(u[:, None] + 1e-7 * np.eye(g.dim, g.dim + 1))
        return (values[:-1] - values[-1]) / 1e-7

    surface = {"type": "eq", "fun": g, "jac": gradient}
    with suppress(OverBudget):
        for start in 2 * rng.standard_normal((starts, g.dim)):
            end = minimize(lambda u: (u @ u, 2 * u), start, jac=True, constraints=surface).x
            if abs(g(end)[0]) < 1e-4 and (not trace or end @ end < trace[-1][1] @ trace[-1][1]):
                trace.append((g.calls, end))
    return trace


def evolution(problem, seed, budget):
    g, trace = Counted(problem, budget), []

    def margin(u):
        # SciPy asks again for its best point whenever it reports; that is not charged.
        g.calls -= np.ndim(u) == 1
        return g(u) if np.ndim(u) == 1 else g(u)[None]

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


def traces(problem, method, seeds, budget, **settings):
    if method == "SLSQP multistart":
        return [slsqp(problem, seed, budget) for seed in seeds]
    if method == "differential evolution":
        return [evolution(problem, seed, budget) for seed in seeds]
    if method.endswith("random"):
        settings |= {"population": 50, "iterations": ROUND["random"] // 50 - 1}
    if method in PLAIN:
        search = method.removeprefix("plain ")
        loop = {"penalty": 1000, "rounds": -(-budget // ROUND[search])} | settings
        runs = as_printed(problem, search, seeds, **loop)
        return [list(zip(runs.calls, path.T)) for path in runs.paths]
    if method in WITH_CONTROL:
        rounds = -(-budget // ROUND[method])
        results = rl.form_runs(problem, method, seeds, max_rounds=rounds, **settings)
    elif method == "HL-RF":
        results = [rl.form(problem, "hlrf", strict=False)] * len(seeds)
    else:
        results = [rl.form(problem, seed=seed, strict=False, max_calls=budget) for seed in seeds]
    return [list(zip(result.history_calls, result.path.T)) for result in results]


def solved(case, trace, budget):
    """Whether the last point within the budget has the right β and is at the limit state."""
    affordable = [u for calls, u in trace if calls <= budget]
    if not affordable or not abs(np.linalg.norm(affordable[-1] / case.beta) - 1) <= TOLERANCE:
        return False
    u, g = affordable[-1][:, None], Counted(case.problem)
    steps = TOLERANCE * abs(case.beta) * np.hstack([np.eye(g.dim, g.dim + 1), -np.eye(g.dim)])
    return bool(np.any(g(np.hstack([u + steps, (1 + TOLERANCE) * u + steps])) <= 0))


def success(name, method, seeds, budgets, **settings):
    """The share of the seeds that have solved a case, at each budget."""
    runs = traces(CASES[name].problem, method, seeds, max(budgets), **settings)
    return np.mean(
        [[solved(CASES[name], run, budget) for budget in budgets] for run in runs], axis=0
    )
