"""`estimate_pf`: explore, learn a sampling density, then freeze it and sample.

This is adaptive importance sampling of the cross-entropy kind. Starting it from both the design
points and a subset simulation is ours.
"""

import math
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from .._checks import Array, between, generator, whole
from ..design_point.default.multistart import Multistart
from ..evaluation.evaluator import Evaluator, failures
from ..model.problem import Problem
from ..results import SimulationResult, checked
from .mixture import Mixture, fit_mixture
from .monte_carlo import counted
from .subset import CHAINS, STEPS, subset_simulation

BATCH = 1000  # samples at a time: enough to keep workers busy, and to fit a density to
COMMON = 0.05  # from this Pf up, counting reaches 5% in under 8,000 calls
DISAGREE = 30  # a rough Pf this many times ours is beyond a subset simulation's own error
LEAST = 4000  # final samples: fewer, and the variance is itself too uncertain to stop on


def estimate_pf(
    problem: Problem,
    cov: float = 0.05,
    *,
    seed: int = 0,
    max_calls: float = 200_000,
    strict: bool = True,
    workers: int | None = None,
    executor: Executor | None = None,
) -> SimulationResult:
    """Estimate Pf, however small, by importance sampling round every failure region found.

    Parameters
    ----------
    cov
        The standard error to reach, as a share of Pf.
    max_calls
        The budget, search included. It is never exceeded.
    strict
        Whether to raise `ConvergenceError` if `cov` is not reached. If False, the partial result
        is returned, with `converged` false.

    Notes
    -----
    The interval covers sampling error. It cannot cover a failure region that neither the search
    for design points nor the subset simulation met.
    """
    between("cov", cov, 1e-6, 1)
    budget, rng = whole("max_calls", max_calls, 100), generator(seed, 0)
    with Evaluator(problem, workers, executor) as g:
        search = Multistart(g, seed, None, budget // 2)
        u = rng.standard_normal((g.dim, min(BATCH, budget // 5)))
        values = g(u)
        failed, n = failures(problem, u, values), len(values)
        if failed >= COMMON * n:
            result = _plain(g, failed, n, cov, budget, rng)
        else:
            sampled = _rare(g, search, u, values, cov, budget, rng)
            result = sampled or counted(failed, n)
    return checked(_held_to(cov, replace(result, calls=g.calls)), strict)


def _held_to(cov: float, result: SimulationResult) -> SimulationResult:
    if not result.converged or result.cov <= cov:
        return result
    short = f"the coefficient of variation is {result.cov:.2g}, not {cov:g}, after {result.calls:,} calls"
    return replace(
        result, converged=False, message=short if result.pf else "no failure region in reach"
    )


def _rare(
    g: Evaluator,
    search: Multistart,
    u: Array,
    values: Array,
    cov: float,
    budget: int,
    rng: np.random.Generator,
) -> SimulationResult | None:
    """Find the failure regions, and sample round them if there are any."""
    search.run()
    points = [p.u for p in search.found] if search.margin.sign > 0 else []
    levels = min((budget - g.calls) // (4 * CHAINS * STEPS), 25 if points else 100)
    failing, rough = subset_simulation(g, u, values, levels, rng) if levels > 2 else (u[:, :0], 0)
    if not (points or failing.size):
        return None
    mixture = _learn(g, failing, points, (budget - g.calls) // 3, rng)
    result = _sample(g, mixture, cov, budget, rng)
    if rough > DISAGREE * result.ci[1] > 0:
        message = f"subset simulation points to a much larger Pf, about {rough:.0e}"
        return replace(result, converged=False, message=message)
    return result


def _plain(
    g: Evaluator, failed: int, n: int, cov: float, budget: int, rng: np.random.Generator
) -> SimulationResult:
    """Failure is common, so nothing is safer than counting."""
    while counted(failed, n).cov > cov and g.calls < budget:
        u = rng.standard_normal((g.dim, _batch(n, budget - g.calls)))
        failed, n = failed + failures(g.problem, u, g(u)), n + u.shape[1]
    return counted(failed, n)


def _batch(done: int, left: int) -> int:
    return min(max(BATCH, done // 10), 20 * BATCH, left)


def _learn(
    g: Evaluator, failing: Array, points: list[Array], calls: int, rng: np.random.Generator
) -> Mixture:
    """Refit the mixture to its own failed samples until enough of them carry weight."""
    mixture = fit_mixture(failing, np.ones(failing.shape[1]), 0.03, points)
    size, u, weights = BATCH + 20 * g.dim, failing[:, :0], np.zeros(0)
    for _ in range(min(8, calls // size)):
        drawn, log_weights = mixture.draw(size, rng)
        if not (failed := g(drawn) <= 0).any():
            continue
        # Pool the rounds, each by its effective size, with no one sample allowed to dominate.
        new = np.exp(log_weights[failed] - log_weights[failed].max())
        new = np.minimum(new, np.sort(new)[-max(1, math.isqrt(len(new)) // 2)])
        u = np.hstack([u, drawn[:, failed]])
        weights = np.hstack([weights, new * new.sum() / np.sum(new**2)])
        if weights.sum() >= 10:
            mixture = fit_mixture(u, weights, 1.0, points)
        if weights.sum() > 200 + 10 * g.dim:
            break
    return mixture


def _sample(
    g: Evaluator, mixture: Mixture, cov: float, budget: int, rng: np.random.Generator
) -> SimulationResult:
    """Only these samples enter the estimate: they are independent, so the interval is simple."""
    n, error = 0, math.inf
    log_sum = log_squares = log_undefined = -math.inf
    while g.calls < budget and (n < LEAST or error > cov):
        u, log_weights = mixture.draw(_batch(n, budget - g.calls), rng)
        values = g(u)
        n += len(values)
        log_sum = np.logaddexp.reduce(log_weights[values <= 0], initial=log_sum)
        log_squares = np.logaddexp.reduce(2 * log_weights[values <= 0], initial=log_squares)
        # NaN is not safe. Where it is too improbable to matter, it only widens the interval.
        log_undefined = np.logaddexp.reduce(log_weights[np.isnan(values)], initial=log_undefined)
        if log_undefined > log_sum + math.log(cov / 10):
            failures(g.problem, u, values)
        if log_sum > -math.inf:
            error = math.sqrt(max(math.exp(log_squares - 2 * log_sum) - 1 / n, 0))
    pf = min(1.0, math.exp(log_sum) / n)
    if pf == 0:
        return SimulationResult("importance sampling", 0.0, (0.0, 1.0), math.inf, n)
    factor = math.exp(1.96 * error)
    ci = pf / factor, min(1.0, pf * factor + math.exp(log_undefined) / n)
    return SimulationResult("importance sampling", pf, ci, error, n)
