"""First-order reliability: one entry point for every way of finding the design point."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

from ._progress import progress_bar
from .evaluator import Evaluator
from .fosm import hlrf_search
from .global_search.default import default_search
from .global_search.second_opinion import judged
from .problem import Problem, check_continuous
from .results import FormResult, checked
from .safeguards import safeguarded
from .searches import SEARCHES


def form(
    problem: Problem,
    method: str | None = None,
    *,
    seed: int = 0,
    strict: bool = True,
    check: bool = True,
    workers: int | None = None,
    executor: Executor | None = None,
    **settings: Any,
) -> FormResult:
    """Find the point of the limit state nearest to the origin of standard normal space, u.

    No method can prove that a black box has no nearer point, and a first-order Pf ignores
    curvature. `estimate_pf` checks it. docs/api.md has the methods and their limits.

    Parameters
    ----------
    problem
        The limit state and its variables, none of which may be discrete or an `Interval`.
    method
        None for the default, a global search. "hlrf" for the local iteration of Hasofer and Lind
        (1974) and Rackwitz and Fiessler (1978). "immune", "bat" or "beetle" for that population
        search inside the multiplier method, with our safeguards; "random" for its control.
    seed
        The seed of the search's random numbers.
    strict
        Whether to raise `ConvergenceError` if the method does not converge, or fails the `check`.
        If False, the result is returned, with `converged` false.
    check
        Whether to compare any other method's β with the default's, and refuse it if they are over
        1% apart. `calls` leaves the check out.
    workers, executor
        Threads, or any `concurrent.futures.Executor`, to evaluate g on. Neither changes the result.
    **settings
        The method's own settings, which are listed below. Distances are in u.

    Returns
    -------
    FormResult
        β, the design points, and each variable's importance.

    Other Parameters
    ----------------
    probes : int, optional
        Default search. The points at which it looks for other failure regions, at least 16. More
        find smaller regions. By default 64 for one variable, 256 for two or three, 512 for more.
    max_calls : int, default 100_000
        Default search. The most points at which g is evaluated, at least 10.
    step : float, optional
        Default search and "hlrf". The difference step; by default it suits g's measured noise.
    tolerance : float
        "hlrf": it stops at a step shorter than this, by default 1e-6. Population searches: the
        error allowed in the stopping test, as a share of β, by default 1e-3.
    max_iterations : int, default 100
        "hlrf". Each iteration takes 2n + 1 calls of g for n variables.
    penalty : float, default 100
        Population searches, as are all the settings from here on. Each of at most `max_rounds`
        rounds (30) minimises ‖u‖² + λg + (r/2)g², and then updates λ. This is r.
    rescale, multiplier : bool, default True
        Whether to divide g by its slope, so that its units do not matter; and whether to update λ.
    box, shrink : float, default 5 and 0.4
        The first round searches ±box, and each later one a box `shrink` times as wide as the last.
    population, iterations
        These and the search's other settings go to it: see `help(rl.searches.bat)`, for example.

    Examples
    --------
    >>> import relialib as rl
    >>> problem = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(200, 20), "S": rl.Normal(100, 15)})
    >>> result = rl.form(problem)
    >>> print(f"beta = {result.beta:.3f} at R = {result.design_point['R']:.0f}")
    beta = 4.000 at R = 136
    """
    if method in SEARCHES:
        pool: dict[str, Any] = {"workers": workers, "executor": executor}
        (result,) = form_runs(problem, method, [seed], check=check, **pool, **settings)
        return checked(result, strict)
    if method not in (None, "hlrf"):
        raise ValueError(f"method must be None or one of {['hlrf', *SEARCHES]}, not {method!r}")
    check_continuous(problem)
    _check_names(settings, hlrf_search if method else default_search)
    with Evaluator(problem, workers, executor) as g:
        result = hlrf_search(g, **settings) if method else default_search(g, seed, **settings)
    if method and check:
        (result,) = judged(g, [result], workers, executor)
    return checked(result, strict)


def form_runs(
    problem: Problem,
    method: str,
    seeds: Iterable[int],
    *,
    check: bool = True,
    workers: int | None = None,
    executor: Executor | None = None,
    **settings: Any,
) -> list[FormResult]:
    """Run a population search for many seeds together, which is much faster than a loop.

    Parameters
    ----------
    problem, check, workers, executor, **settings
        As for `form`. One second opinion serves all the runs.
    method, seeds
        "immune", "bat", "beetle" or "random", and a seed for each run.

    Returns
    -------
    list of FormResult
        For each seed s, that of `form(problem, method, seed=s, strict=False)`. Check `converged`.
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
        results = safeguarded(g, SEARCHES[method], seeds, **settings)
    return judged(g, results, workers, executor) if check else results


def _check_names(settings: Mapping[str, Any], *functions: Callable[..., Any]) -> None:
    """Refuse a setting that is no keyword-only argument of any of these functions."""
    parameters = [p for f in functions for p in inspect.signature(f).parameters.values()]
    valid = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    unknown = [name for name in settings if name not in valid]
    if unknown:
        raise ValueError(f"unknown setting {unknown}; this method takes {valid}")
