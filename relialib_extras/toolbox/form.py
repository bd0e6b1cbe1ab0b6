"""First-order reliability: one entry point for every way of finding the design point."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

from relialib._checks import whole
from relialib._progress import progress_bar
from relialib.evaluator import Evaluator
from relialib.problem import Problem, check_continuous
from relialib.results import FormResult, checked
from relialib.searches import SEARCHES

from .checked_hlrf import checked_hlrf
from .global_search.default import default_search
from .safeguards import safeguarded


def form(
    problem: Problem,
    method: str | None = None,
    *,
    seed: int = 0,
    strict: bool = True,
    workers: int | None = None,
    executor: Executor | None = None,
    **settings: Any,
) -> FormResult:
    """Find the point of the limit state nearest to the origin of standard normal space.

    Parameters
    ----------
    problem
        The limit state and its variables.
    method
        None for the dependable default, a global search. "hlrf" for the classic local iteration.
        "immune", "bat" or "beetle" for that population search inside the multiplier method, with
        our safeguards; "random" for uniform sampling there, as a control.
    seed
        The seed of the search's random numbers.
    strict
        Whether to raise `ConvergenceError` if the method does not converge. If False, the partial
        result is returned, with `converged` false.
    workers, executor
        Threads, or any `concurrent.futures.Executor`, to evaluate g on. Neither changes the result.
    **settings
        The method's own settings, which are listed below. A wrong name is answered with the valid
        ones. Distances are in standard normal space, u.

    Returns
    -------
    FormResult
        β, the design points, and each variable's importance.

    Other Parameters
    ----------------
    probes : int, optional
        Default search. The number of sample points at which it looks for other failure regions, at
        least 16. More of them find smaller regions. By default 64 for one variable, 256 for two or
        three, and 512 for more.
    max_calls : int, default 100_000
        Default search. The most points at which g is evaluated, at least 10.
    step : float, optional
        Default search and "hlrf". The step of the finite differences. By default it is chosen to
        suit g's noise or rounding, which is measured. ("beetle" has a `step` of its own, below.)
    tolerance : float
        "hlrf": it stops at a step shorter than this, by default 1e-6. Population searches: the
        error allowed in the stopping test, as a share of β, by default 1e-3.
    max_iterations : int, default 100
        "hlrf". Each iteration takes 2n + 1 calls of g for n variables.
    penalty : float, default 100
        Population searches, as are all the settings from here on. Each round of the multiplier
        method minimises ‖u‖² + λg + (r/2)g², and then updates λ. This is r.
    rescale : bool, default True
        Whether to divide g by its slope, so that its units do not matter. False takes g as it is.
    multiplier : bool, default True
        Whether to update λ. False keeps λ = 0, which is the plain penalty method.
    box : float, default 5
        The first round searches from −box to +box on each axis.
    shrink : float, default 0.4
        Each later round searches a box of this share of the last one's width, round the best point.
    max_rounds : int, default 30
        The most rounds of the multiplier method.
    watch : callable, optional
        Called at every iteration with the population, an array of the shape
        `(variables, runs, members)` in u.
    population : int, default 50
        The number of members.
    iterations : int
        The iterations in each round: by default 10 for "immune", 30 for "beetle", and 100 for "bat"
        and "random".
    mutation, incentive, similarity, clones, mutation_range, mutation_shrinks
        "immune". See `help(rl.searches.immune)`.
    frequency, loudness, pulse_rate, alpha, gamma, epsilon, walk_from_best, always_move, always_fade
        "bat". See `help(rl.searches.bat)`.
    inertia, self_learning, group_learning, blend, step, step_decay, step_ratio, lag
        "beetle". See `help(rl.searches.beetle)`.
    draws : int, optional
        "random". The points drawn in each iteration, if not `population`.

    Raises
    ------
    ConvergenceError
        If the method does not converge and `strict` is true. Its `result` is the partial result.
    ValueError
        If the method or a setting is not valid, or a variable is discrete or an `Interval`.

    Notes
    -----
    The default search runs SciPy's SLSQP from near the origin. It then samples g for other failure
    regions, and runs SLSQP again from each promising point. It allows for noise, corners and jumps.

    No method can prove that a black box has no nearer point, and Φ(−β) ignores curvature and all
    other design points. `estimate_pf` checks it.

    References
    ----------
    A. M. Hasofer and N. C. Lind (1974), "Exact and invariant second-moment code format", Journal of
    the Engineering Mechanics Division (ASCE) 100, 111–121.

    R. Rackwitz and B. Fiessler (1978), "Structural reliability under combined random load
    sequences", Computers & Structures 9, 489–494.

    Examples
    --------
    A resistance R and a load S, for which β = (200 − 100) / √(20² + 15²) = 4:

    >>> import relialib as rl
    >>> problem = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(200, 20), "S": rl.Normal(100, 15)})
    >>> result = rl.form(problem)
    >>> print(f"beta = {result.beta:.3f}, Pf = {result.pf:.1e}")
    beta = 4.000, Pf = 3.2e-05
    >>> print(f"R = {result.design_point['R']:.0f}, importance {result.importance['R']:.0%}")
    R = 136, importance 64%

    Another method, with one of its settings:

    >>> print(f"{rl.form(problem, 'bat', population=30).beta:.1f}")
    4.0
    """
    if method in SEARCHES:
        runs = form_runs(problem, method, [seed], workers=workers, executor=executor, **settings)
        return checked(runs[0], strict=strict)
    if method not in (None, "hlrf"):
        raise ValueError(f"method must be None or one of {['hlrf', *SEARCHES]}, not {method!r}")
    check_continuous(problem)
    is_hlrf = method == "hlrf"
    _check_names(settings, checked_hlrf if is_hlrf else default_search)
    bar = progress_bar(_most_calls(problem, method, settings), at_most=True)
    with Evaluator(problem, workers, executor) as g, bar as g.on_progress:
        result = checked_hlrf(g, **settings) if is_hlrf else default_search(g, seed, **settings)
    return checked(result, strict=strict)


def form_runs(
    problem: Problem,
    method: str,
    seeds: Iterable[int],
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    **settings: Any,
) -> list[FormResult]:
    """Run a population search once for each of many seeds.

    Each result is that of `form(problem, method, seed=s, strict=False)`. The runs advance together,
    which is much faster than a loop.

    Parameters
    ----------
    problem, workers, executor, **settings
        As for `form`.
    method
        "immune", "bat", "beetle" or "random".
    seeds
        A seed for each run.

    Returns
    -------
    list of FormResult
        One for each seed. Check `converged` on each.

    Examples
    --------
    >>> import relialib as rl
    >>> problem = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(200, 20), "S": rl.Normal(100, 15)})
    >>> runs = rl.form_runs(problem, "immune", seeds=range(3))
    >>> [round(run.beta, 1) for run in runs if run.converged]
    [4.0, 4.0, 4.0]
    """
    if method not in SEARCHES:
        raise ValueError(f"method must be one of {list(SEARCHES)}, not {method!r}")
    if isinstance(seeds, Iterable):
        seeds = list(seeds)
    if not isinstance(seeds, list) or not seeds:
        raise ValueError(f"seeds must hold at least one seed, such as range(100), not {seeds!r}")
    check_continuous(problem)
    _check_names(settings, SEARCHES[method], safeguarded)
    with Evaluator(problem, workers, executor) as g, progress_bar(None) as g.on_progress:
        return safeguarded(g, SEARCHES[method], seeds, **settings)


def _most_calls(problem: Problem, method: str | None, settings: Mapping[str, Any]) -> int:
    """For the progress bar: the default search's budget, or the calls of all HL-RF's iterations."""
    if method is None:
        budget = settings.get("max_calls", _default(default_search, "max_calls"))
        return whole("max_calls", budget, 10)
    iterations = settings.get("max_iterations", _default(checked_hlrf, "max_iterations"))
    return whole("max_iterations", iterations) * (2 * len(problem.names) + 1)


def _default(function: Callable[..., Any], name: str) -> Any:
    return (function.__kwdefaults__ or {})[name]


def _check_names(settings: Mapping[str, Any], *functions: Callable[..., Any]) -> None:
    """Refuse a setting that is no keyword-only argument of any of these functions."""
    parameters = [p for f in functions for p in inspect.signature(f).parameters.values()]
    valid = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    unknown = [name for name in settings if name not in valid]
    if unknown:
        raise ValueError(f"unknown setting {unknown}; this method takes {valid}")
