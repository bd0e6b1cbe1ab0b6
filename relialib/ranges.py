"""The range of β when some inputs are known only to lie in intervals."""

import dataclasses
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import Array, between, generator, whole
from ._display import Tabular, point_text
from ._moved import moved
from .problem import Problem, check_problem
from .results import ConvergenceError, FormResult
from .variables import REACH, ByMoments, Interval

STARTS = 3  # local searches toward each extreme
FEW_INPUTS = 5  # with at most this many inputs, every corner of their box is tried
LEAST_SEARCH = 10  # the smallest budget that `form` takes


@dataclass(frozen=True, repr=False)
class BetaRange(Tabular):
    """The range of β that `beta_range` found.

    Attributes
    ----------
    lower, upper
        The least and the greatest signed β.
    at_lower, at_upper
        The values of the uncertain inputs at each.
    calls, undefined
        The number of points at which g was evaluated, and of those at which it was NaN or raised.
    """

    lower: float
    upper: float
    at_lower: dict[str, float]
    at_upper: dict[str, float]
    calls: int
    undefined: int = 0

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            (f"least β = {self.lower:z.4f}", point_text(self.at_lower, "z.5g")),
            (f"greatest β = {self.upper:z.4f}", point_text(self.at_upper, "z.5g")),
        ]
        if self.undefined:
            rows += [("g raised or was NaN", f"at {self.undefined:,} points")]
        return rows


def beta_range(
    problem: Problem,
    *,
    mean: float = 0.0,
    std: float = 0.0,
    seed: int = 0,
    solver: Callable[[Problem], FormResult] | None = None,
    **options: Any,
) -> BetaRange:
    """Find the least and the greatest β over every `Interval` among the variables.

    Parameters
    ----------
    problem
        The limit state and its variables.
    mean, std
        Also let each random variable's mean, or standard deviation, vary by this share of itself:
        0.02 is ±2%. The variables vary independently.
    seed
        The seed of the samples, and of `form`.
    solver
        A function that gives each β in the place of `form`, such as the papers' plain `fosm`.
    **options
        Passed to `form`, which gives each β. `method="hlrf"` is much quicker where it is safe.
        `max_calls` bounds the calls of g for all the β together.

    Returns
    -------
    BetaRange
        The least and the greatest β, and the inputs at each.

    Raises
    ------
    ConvergenceError
        If one β is not found, or `max_calls` runs out. In the second case its `result` is the
        range of the β found by then.

    Notes
    -----
    The box is sampled, corners included, and the best samples are refined. A dip much narrower than
    the samples' spacing can be missed, so the true range is at least as wide as the one returned.
    Inputs that leave no failure region in reach give β = inf.

    Examples
    --------
    >>> import relialib as rl
    >>> rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 10), "S": rl.Interval(60, 80)})
    >>> found = rl.beta_range(rope, method="hlrf")
    >>> round(found.lower, 3), round(found.upper, 3), found.at_lower
    (2.0, 4.0, {'S': 80.0})
    """
    check_problem(problem)
    if solver is None:
        form = moved("relialib.form")

        def solver(problem: Problem, /) -> FormResult:
            if "max_calls" in options:
                options["max_calls"] = budget - calls
            return form(problem, seed=seed, strict=False, **options)

    elif options:
        raise ValueError(f"{list(options)} are settings of form, and cannot go with a solver")
    shares = {"mean": between("mean", mean, 0, 0.99), "std": between("std", std, 0, 0.99)}
    budget = math.inf
    if "max_calls" in options:
        budget = whole("max_calls", options["max_calls"], LEAST_SEARCH)
    ends = _uncertain_inputs(problem, shares)
    low, high = np.reshape(list(ends.values()), (-1, 2)).T
    # An interval of no width is a constant, so it is no axis of the box that is explored.
    is_axis = np.array([bool(moment) for _, moment in ends], dtype=bool) | (low < high)
    betas: dict[tuple[float, ...], float] = {}
    calls = undefined = 0

    def inputs(t: Any) -> dict[tuple[str, str], float]:
        place = np.zeros(len(ends))
        place[is_axis] = t
        return dict(zip(ends, (low + place * (high - low)).tolist()))

    def range_so_far() -> BetaRange:
        least, most = min(betas, key=betas.__getitem__), max(betas, key=betas.__getitem__)
        places = _labelled(inputs(least)), _labelled(inputs(most))
        return BetaRange(betas[least], betas[most], *places, calls, undefined)

    def out_of_calls() -> ConvergenceError:
        return ConvergenceError(
            f"max_calls={budget:,} ran out after {len(betas)} value(s) of beta, and a range takes 35 "
            "or more. The error's result is the range so far, which may be too narrow.",
            range_so_far(),
        )

    def beta(t: Array) -> float:
        nonlocal calls, undefined
        if tuple(t) not in betas:
            left = budget - calls
            if left < LEAST_SEARCH:
                raise out_of_calls()
            had_less_than_usual = bool(betas) and left < calls / len(betas)
            result = solver(_fixed(problem, inputs(t)))
            calls, undefined = calls + result.calls, undefined + result.undefined
            if not (result.converged or result.out_of_reach):
                if had_less_than_usual:
                    raise out_of_calls()
                where = point_text(_labelled(inputs(t)))
                raise ConvergenceError(f"at {where}: {result.method}: {result.message}", result)
            betas[tuple(t)] = result.beta
        return float(np.nan_to_num(betas[tuple(t)], posinf=REACH, neginf=-REACH))

    _explore(beta, int(is_axis.sum()), seed)
    return range_so_far()


def _explore(beta: Callable[[Array], float], dim: int, seed: int) -> None:
    """Sample β over the inputs, scaled to the unit box, and refine the lowest and highest samples."""
    from scipy.stats import qmc

    if not dim:
        beta(np.zeros(0))
        return
    samples = qmc.Sobol(dim, rng=generator(seed)).random_base2(5 if dim <= FEW_INPUTS else 6)
    corners = itertools.product((0.0, 1.0), repeat=dim) if dim <= FEW_INPUTS else []
    grid = np.array([[0.5] * dim, *corners, *samples])
    values = np.array([beta(t) for t in grid])
    spread = max(float(np.ptp(values)), 1e-3)
    for direction in (1, -1):
        for start in _apart(grid[np.argsort(direction * values, kind="stable")]):
            _refine(beta, direction * spread, start)


def _refine(beta: Callable[[Array], float], scale: float, t: Array) -> None:
    """Minimise β / scale from t. If moving one input to an end is better still, restart there."""
    from scipy.optimize import minimize

    def f(t: Array) -> float:
        return beta(t) / scale

    options = {"eps": 1e-4, "ftol": 1e-7, "maxiter": 30, "maxls": 10}
    for _ in range(3):
        t = settled = minimize(f, t, method="L-BFGS-B", bounds=[(0, 1)] * len(t), options=options).x
        for axis in np.eye(len(t), dtype=bool):
            t = min(t, np.where(axis, 0.0, t), np.where(axis, 1.0, t), key=f)
        if t is settled:
            return


def _uncertain_inputs(
    problem: Problem, shares: dict[str, float]
) -> dict[tuple[str, str], tuple[float, float]]:
    """The ends of each input, keyed by variable and by "mean", "std" or "" for an interval."""
    ends = {}
    for name, variable in problem.variables.items():
        if isinstance(variable, Interval):
            ends[name, ""] = variable.lower, variable.upper
        for moment, share in shares.items():
            if share and name in problem.names:
                if not isinstance(variable, ByMoments):
                    raise ValueError(f"variable {name!r} is not given by a {moment} to vary")
                value = getattr(variable, moment)
                ends[name, moment] = value - share * abs(value), value + share * abs(value)
    return ends


def _fixed(problem: Problem, inputs: dict[tuple[str, str], float]) -> Problem:
    variables: dict[str, Any] = dict(problem.variables)
    for (name, moment), x in inputs.items():
        variables[name] = dataclasses.replace(variables[name], **{moment: x}) if moment else x
    return problem.replace(**variables)


def _labelled(inputs: dict[tuple[str, str], float]) -> dict[str, float]:
    return {f"{name} {moment}".strip(): x for (name, moment), x in inputs.items()}


def _apart(ranked: Array) -> list[Array]:
    """Choose the first `STARTS` rows that differ from each other by over 0.1 in some input."""
    chosen: list[Array] = []
    for t in ranked:
        if len(chosen) < STARTS and all(np.abs(t - other).max() > 0.1 for other in chosen):
            chosen.append(t)
    return chosen
