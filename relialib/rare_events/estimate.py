"""`estimate_pf`: explore, learn a sampling density, then freeze it and sample."""

import math
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from .._checks import Array, between, generator, whole
from .._progress import progress_bar
from ..evaluator import Evaluator
from ..global_search.multistart import MANY_POINTS, Multistart
from ..monte_carlo import counted
from ..problem import Problem
from ..results import SimulationResult, checked
from .mixture import Mixture, fit_mixture
from .run import BATCH, Run
from .sampling import Sampler
from .subset import STATES, Level, subset_simulation

COMMON = 0.05  # from this Pf up, counting reaches 5% in under 8,000 calls
VERY_COMMON = 0.3  # from this Pf up, counting is as good as importance sampling on any budget
DISAGREE = 30  # a subset simulation whose Pf is this many times ours is not off by chance
CHAINS, MANY_CHAINS = 50, 300  # of the subset simulation: usually, and among many design points
EFFICIENT = 0.2  # a density with this effective sample size per sample needs no refit
POOL = 2**23  # the most coordinates of samples that are kept for fitting, which is 64 MB
CHAIN_EFFICIENCY = 0.03  # the effective sample size per state of a subset simulation's chains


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

    If failure is common, this is plain Monte Carlo. Otherwise the density is learnt as in the
    cross-entropy method (Rubinstein and Kroese, 2004). Starting it from both the design points and
    a subset simulation is ours. The interval covers sampling error, and not a region that neither
    of those met. Under about 10,000 calls there is no subset simulation, and the `note` says so.

    Parameters
    ----------
    problem
        The limit state and its variables, which may be discrete.
    cov
        The coefficient of variation to reach: the standard error as a share of Pf.
    max_calls
        The most points at which g is evaluated, search included; at least 100.
    strict
        Whether to raise `ConvergenceError` if `cov` is not reached or a check casts doubt on the
        estimate, and `ValueError` if g is NaN at samples that matter. If False, the run goes on and
        its result has `converged` false.
    seed, workers, executor
        As for `form`.

    Returns
    -------
    SimulationResult
        Pf, its 95% confidence interval, the method that was used, and a note of what was checked.

    Examples
    --------
    >>> import relialib as rl
    >>> problem = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(200, 20), "S": rl.Normal(100, 15)})
    >>> result = rl.estimate_pf(problem, cov=0.02)  # the exact Pf is Φ(−4) = 3.17e-05
    >>> print(f"Pf = {result.pf:.0e}, by {result.method}")
    Pf = 3e-05, by importance sampling
    """
    between("cov", cov, 1e-6, 1)
    budget = whole("max_calls", max_calls, 100)
    rng = generator(seed, 0)
    bar = progress_bar(budget, at_most=True)
    with Evaluator(problem, workers, executor) as g, bar as g.on_progress:
        search = Multistart(
            g, seed, probes=None, max_calls=3 * budget // 5, probe_share=1 / 6, is_thorough=False
        )
        run = Run(g, cov, budget, rng, strict)
        u, values = run.sample_plainly(min(BATCH, max(budget // 25, 15)))
        failed = run.failed
        n = run.samples
        counting_is_affordable = failed >= COMMON * n and n < cov**2 * budget * failed
        is_common = counting_is_affordable or failed >= VERY_COMMON * n
        result = None if is_common else _rare(run, search, u, values)
        out_of_reach = search.finished and not search.found.points
        if result is None:
            # Failure is common, or no region was found to sample round. So go on counting, unless
            # neither a whole search nor any sample has met a failure.
            result = counted(0, n) if out_of_reach and not failed else _plain(run)
        result = replace(
            run.marked(result), calls=g.calls, undefined=g.undefined, one_at_a_time=g.one_at_a_time
        )
    return checked(_held_to(cov, result, out_of_reach=out_of_reach), strict=strict)


def _held_to(cov: float, result: SimulationResult, *, out_of_reach: bool) -> SimulationResult:
    """Mark the result as not converged, with the reason, if it has not reached `cov`."""
    if not result.converged or result.cov <= cov:
        return result
    if result.pf:
        message = f"the coefficient of variation is {result.cov:.2g}, not {cov:g}, after {result.calls:,} calls"
    elif out_of_reach:
        message = "no failure region in reach"
    else:
        message = f"{result.calls:,} calls were too few to find where g fails"
    return replace(result, converged=False, message=message)


def _rare(run: Run, search: Multistart, u: Array, values: Array) -> SimulationResult | None:
    """Find the failure regions, and sample round them. None if none was found."""
    search.run(calls_for_other_points=max(run.budget // 6, min(run.budget // 2, 2 * BATCH)))
    points = [p.u for p in search.found.points] if search.margin.sign > 0 else []
    failing, levels = _explore(run, u, values, len(points))
    if not (points or levels):
        return None
    sampler = Sampler(run, _fit_density(run, failing, points), failing, levels)
    result = sampler.estimate(incomplete=search.found_only_some_of_many)
    rough = math.prod(level.share for level in levels)  # the subset simulation's own estimate
    if levels and rough > DISAGREE * result.ci[1] > 0:
        message = f"subset simulation points to a much larger Pf, about {rough:.0e}"
    elif not levels and search.may_have_missed_regions:
        message = "the budget was too small to find every failure region, so Pf may be larger"
    else:
        return result
    return replace(result, converged=False, message=message)


def _explore(run: Run, u: Array, values: Array, points: int) -> tuple[Array, list[Level]]:
    """A subset simulation, on at most about a third of the calls, from the plain samples u."""
    g = run.g
    calls = run.calls_left
    rng = run.rng
    chains = MANY_CHAINS if points > MANY_POINTS and calls > 30 * MANY_CHAINS * STATES else CHAINS
    most = min(calls // (4 * chains * STATES), 25 if points else 100)
    if most < 3:
        return u[:, :0], []
    more = rng.standard_normal((g.dim, max(0, chains * STATES - len(values))))
    return subset_simulation(g, np.hstack([u, more]), np.r_[values, g(more)], chains, most, rng)


def _plain(run: Run) -> SimulationResult:
    """Go on with plain Monte Carlo, until it is precise enough or the budget is spent."""
    while counted(run.failed, run.samples).cov > run.cov and run.calls_left > 0:
        run.sample_plainly(run.batch_size(run.samples))
    return counted(run.failed, run.samples)


def _fit_density(run: Run, failing: Array, points: list[Array]) -> Mixture:
    """Refit the mixture to its own failed samples until their effective number is large enough."""
    mixture = fit_mixture(failing, np.ones(failing.shape[1]), CHAIN_EFFICIENCY, points)
    size = min(BATCH + 20 * run.g.dim, max(BATCH, POOL // 4 // run.g.dim))
    u = failing[:, :0]
    weights = np.zeros(0)
    for _ in range(min(8, run.calls_left // 3 // size)):
        drawn, log_weights = mixture.draw(size, run.rng)
        failed = run.g(drawn) <= 0
        if not failed.any():
            continue
        new = np.exp(log_weights[failed] - log_weights[failed].max())
        if new.sum() ** 2 > EFFICIENT * size * (new @ new):
            break
        # Pool the rounds, each weighted by its effective sample size. Cap the largest weights, so
        # that no single sample dominates the fit.
        new = np.minimum(new, np.sort(new)[-max(1, math.isqrt(len(new)) // 2)])
        u = np.hstack([u, drawn[:, failed]])
        weights = np.hstack([weights, new * new.sum() / np.sum(new**2)])
        if weights.sum() >= 10:
            mixture = fit_mixture(u, weights, efficiency=1.0, points=points)
        if weights.sum() > 200 + 10 * run.g.dim or u.size > POOL:
            break
    return mixture
