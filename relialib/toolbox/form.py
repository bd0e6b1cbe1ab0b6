"""First-order reliability: one entry point for every way of finding the design point."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

from .._checks import whole
from ..evaluation.evaluator import Evaluator
from ..evaluation.progress import progress_bar
from ..model.problem import Problem, check_continuous
from ..results import FormResult, checked
from ..searches import SEARCHES
from .checked_hlrf import checked_hlrf
from .global_search.multistart import default_search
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
        The method's own keyword arguments. A wrong name is answered with the valid ones. The default
        and "hlrf" take `step`, the difference step in u, which they otherwise find from g's noise.

    Returns
    -------
    FormResult
        β, the design points, and each variable's importance.

    Notes
    -----
    No method can prove that a black box has no nearer point, and Φ(−β) ignores curvature and all
    other design points. `estimate_pf` checks it.
    """
    if method in SEARCHES:
        runs = form_runs(problem, method, [seed], workers=workers, executor=executor, **settings)
        return checked(runs[0], strict)
    if method not in (None, "hlrf"):
        raise ValueError(f"method must be None or one of {['hlrf', *SEARCHES]}, not {method!r}")
    check_continuous(problem)
    _check_names(settings, checked_hlrf if method else default_search)
    bar = progress_bar(_most_calls(problem, method, settings), at_most=True)
    with Evaluator(problem, workers, executor) as g, bar as g.on_progress:
        result = checked_hlrf(g, **settings) if method else default_search(g, seed, **settings)
    return checked(result, strict)


def form_runs(
    problem: Problem,
    method: str,
    seeds: Iterable[int],
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    **settings: Any,
) -> list[FormResult]:
    """`form(problem, method, seed=s, strict=False)` for every seed, but much faster than a loop.

    Parameters
    ----------
    problem, workers, executor, **settings
        As for `form`.
    method
        One of the population searches.
    seeds
        A seed for each run.

    Returns
    -------
    list of FormResult
        One for each seed. Check `converged` on each.
    """
    if method not in SEARCHES:
        raise ValueError(f"method must be one of {list(SEARCHES)}, not {method!r}")
    if not isinstance(seeds, Iterable) or not (seeds := list(seeds)):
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
    parameters = [p for f in functions for p in inspect.signature(f).parameters.values()]
    valid = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    if unknown := [name for name in settings if name not in valid]:
        raise ValueError(f"unknown setting {unknown}; this method takes {valid}")
