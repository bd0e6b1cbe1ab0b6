"""The range of β when some inputs are known only to lie in intervals."""

import dataclasses
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import Array, between, generator, whole
from .as_printed import Runs
from .display import Tabular, point_text
from .evaluator import Evaluator
from .form import form
from .global_search.nearby import nearby_search
from .problem import Problem, check_problem
from .results import ONE_AT_A_TIME, ConvergenceError, FormResult
from .variables import REACH, ByMoments, Interval

STARTS = 3  # local searches toward each extreme
FEW_INPUTS = 5  # more inputs than this get twice the samples
ALL_CORNERS = 8  # with at most this many inputs, every corner of their box is tried
LEAST_SEARCH = 10  # the smallest budget that `form` takes
MOST_TO_FOLLOW = 2000  # calls for one β, beyond which a global search is no dearer
NEXT_TO = 1e-3  # in the unit box: a finite difference's step is shorter than this
Place = tuple[float, ...]  # in the unit box
Input = tuple[str, str]  # a variable's name, and "mean", "std", or "" for an interval


@dataclass(frozen=True, repr=False)
class BetaRange(Tabular):
    """The least and the greatest signed β, with the inputs `at_lower` and `at_upper` that give them.

    `calls` counts the points at which g was evaluated, and `undefined` those where it gave no value.
    """

    lower: float
    upper: float
    at_lower: dict[str, float]
    at_upper: dict[str, float]
    calls: int
    undefined: int = 0
    one_at_a_time: bool = dataclasses.field(default=False, compare=False)

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            (f"least β = {self.lower:z.4f}", point_text(self.at_lower, "z.5g")),
            (f"greatest β = {self.upper:z.4f}", point_text(self.at_upper, "z.5g")),
        ]
        if self.one_at_a_time:
            rows += [("g was given", ONE_AT_A_TIME)]
        if self.undefined:
            rows += [("g raised or was NaN", f"at {self.undefined:,} points")]
        return rows


def beta_range(
    problem: Problem,
    *,
    mean: float = 0.0,
    std: float = 0.0,
    seed: int = 0,
    solver: Callable[[Problem], FormResult | Runs] | None = None,
    total_calls: int | None = None,
    **options: Any,
) -> BetaRange:
    """Find the least and the greatest β over every `Interval` among the variables.

    The box of the inputs is sampled, and the best samples are refined. With up to eight inputs,
    every corner is tried too. A dip much narrower than the samples' spacing can be missed, so the
    true range is at least as wide as the one returned. Inputs that leave no failure region in reach
    give β = inf.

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
        A function that gives each β, such as the papers' plain `fosm`. If it returns the `Runs` of
        `as_printed`, their median is taken. If it refuses one β, the range is refused.
        By default `form` solves the centre and the two ends of the range. Elsewhere we
        descend from the centre's design points, and call `form` only if that leaves doubt.
    total_calls
        The most calls of g for all the β together, of which a range takes 35 or more. A `solver` or
        a `method` cannot be stopped midway, so its last β may go past this.
    **options
        Passed to `form`. So `max_calls` is the budget for each β, and `method="hlrf"` with
        `check=False` is much quicker where it is safe.

    Returns
    -------
    BetaRange
        The least and the greatest β, and the inputs at each.

    Raises
    ------
    ConvergenceError
        If one β is not found. Also if `total_calls` runs out: its `result` is then the range so far.
    """
    check_problem(problem)
    if solver and options:
        raise ValueError(f"{list(options)} are settings of form, and cannot go with a solver")
    shares = {"mean": between("mean", mean, 0, 0.99), "std": between("std", std, 0, 0.99)}
    budget = math.inf if total_calls is None else whole("total_calls", total_calls, LEAST_SEARCH)
    each = options.get("max_calls")

    def solve(fixed: Problem, calls_left: float) -> FormResult | Runs:
        if solver:
            return solver(fixed)
        must_stop_sooner = calls_left < (each or math.inf) and not options.get("method")
        limit: dict[str, Any] = {"max_calls": calls_left} if must_stop_sooner else {}
        return form(fixed, seed=seed, strict=False, **options | limit)

    def follow(fixed: Problem, starts: list[Array], calls_left: float, looks: bool) -> FormResult:
        with Evaluator(fixed, options.get("workers"), options.get("executor")) as g:
            most = int(min(calls_left, each or MOST_TO_FOLLOW))
            return nearby_search(g, starts, most, rng if looks else None)

    rng = generator(seed, 1)
    is_default = not solver and options.keys() <= {"workers", "executor", "max_calls"}
    ends = _uncertain_inputs(problem, shares)
    betas = _Betas(problem, ends, solve, follow if is_default else None, budget)
    if not betas.dim:
        raise ValueError(
            "nothing varies, so β has no range: give an Interval among the variables, or mean= or std="
        )
    _explore(betas, betas.dim, seed)
    if not betas.ends_are_confirmed():
        betas.stop_following()
        _explore(betas, betas.dim, seed)
    return betas.range()


class _Betas:
    """β as a function of a point t of the unit box, whose axes are the uncertain inputs.

    With `follow`, it descends from the first t's design points, and solves only if that fails.
    """

    def __init__(
        self,
        problem: Problem,
        ends: dict[Input, tuple[float, float]],
        solve: Callable[[Problem, float], FormResult | Runs],
        follow: Callable[[Problem, list[Array], float, bool], FormResult] | None,
        budget: float,
    ) -> None:
        self._problem = problem
        self._names = list(ends)
        self._solve = solve
        self._follow = follow
        self._starts: dict[Place, list[Array]] = {}  # the design points at each t
        self._followed: set[Place] = set()
        self._costliest = 0  # the most calls that one β has taken
        self._budget = budget
        self._low, self._high = np.reshape(list(ends.values()), (-1, 2)).T
        is_used = np.array([name in problem.limit_state.arguments for name, _ in ends], dtype=bool)
        self._is_axis = is_used & (self._low < self._high)
        self._found: dict[Place, float] = {}
        self.dim = int(self._is_axis.sum())
        self.calls = 0
        self.undefined = 0
        self.one_at_a_time = False

    def __call__(self, t: Array) -> float:
        if tuple(t) not in self._found:
            beta = self._by_following(tuple(t))
            self._found[tuple(t)] = self._beta(tuple(t)) if beta is None else beta
        return float(np.nan_to_num(self._found[tuple(t)], posinf=REACH, neginf=-REACH))

    def ends_are_confirmed(self) -> bool:
        """Whether a global search agrees at the least and the greatest β."""
        ends = [t for t in dict.fromkeys(self._ends()) if t in self._followed]
        return all(abs(self._beta(t) - self._found[t]) < 1e-3 for t in ends)

    def stop_following(self) -> None:
        self._follow = None
        self._found = {t: beta for t, beta in self._found.items() if t not in self._followed}

    def range(self) -> BetaRange:
        found = self._found
        least, most = self._ends()
        places = _labelled(self._inputs(least)), _labelled(self._inputs(most))
        return BetaRange(
            found[least], found[most], *places, self.calls, self.undefined, self.one_at_a_time
        )

    def _ends(self) -> tuple[Place, Place]:
        """Where the least and the greatest β were found."""
        found = self._found
        return min(found, key=found.__getitem__), max(found, key=found.__getitem__)

    def _inputs(self, t: Any) -> dict[Input, float]:
        place = np.zeros(len(self._names))
        place[self._is_axis] = t
        return dict(zip(self._names, (self._low + place * (self._high - self._low)).tolist()))

    def _by_following(self, t: Place) -> float | None:
        left = self._budget - self.calls
        if not (self._follow and self._starts and left >= LEAST_SEARCH):
            return None
        places = list(self._starts)
        distances = np.abs(np.subtract(places, t)).max(axis=1)
        is_next_to_one = distances.min() < NEXT_TO
        starts = self._starts[places[distances.argmin() if is_next_to_one else 0]]
        fixed = _fixed(self._problem, self._inputs(t))
        result = self._follow(fixed, starts, left, not is_next_to_one)
        self._count(result, result.calls)
        if not result.converged:
            return None
        self._followed.add(t)
        self._remember(t, fixed, result)
        return result.beta

    def _remember(self, t: Place, fixed: Problem, result: FormResult) -> None:
        """Keep the design points to start from, unless noise would mislead a lone descent."""
        starts = [fixed.to_u(point) for point in result.design_points]
        if starts and np.isfinite(starts).all() and not result.noise:
            self._starts[t] = starts

    def _count(self, result: FormResult | Runs, calls: int) -> None:
        self.calls += calls
        self._costliest = max(self._costliest, calls)
        self.undefined += result.undefined
        self.one_at_a_time |= result.one_at_a_time

    def _beta(self, t: Place) -> float:
        inputs = self._inputs(t)
        left = self._budget - self.calls
        if left >= LEAST_SEARCH:
            had_less_than_usual = left < self._costliest
            fixed = _fixed(self._problem, inputs)
            try:
                result = self._solve(fixed, left)
            except ConvergenceError as refusal:
                if not isinstance(refusal.result, FormResult | Runs):
                    raise
                result = refusal.result
            if isinstance(result, Runs):
                self._count(result, result.calls[-1] * len(result.beta))
                if result.converged:
                    return result.median
            else:
                self._count(result, result.calls)
                if result.converged or result.out_of_reach:
                    if self._follow:
                        self._remember(t, fixed, result)
                    return result.beta
            if not had_less_than_usual:
                where = point_text(_labelled(inputs))
                raise ConvergenceError(f"at {where}: {result.method}: {result.message}", result)
        raise ConvergenceError(
            f"total_calls={self._budget:,} ran out after {len(self._found)} value(s) of beta, and a "
            "range takes 35 or more. The error's result is the range so far, which may be too narrow.",
            self.range(),
        )


def _explore(beta: Callable[[Array], float], dim: int, seed: int) -> None:
    """Sample β over the inputs, scaled to the unit box, and refine the lowest and highest samples."""
    from scipy.stats import qmc

    samples = qmc.Sobol(dim, rng=generator(seed)).random_base2(5 if dim <= FEW_INPUTS else 6)
    corners = itertools.product((0.0, 1.0), repeat=dim) if dim <= ALL_CORNERS else []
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
) -> dict[Input, tuple[float, float]]:
    """The lower and the upper end of each input."""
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


def _fixed(problem: Problem, inputs: dict[Input, float]) -> Problem:
    variables: dict[str, Any] = dict(problem.variables)
    for (name, moment), x in inputs.items():
        variables[name] = dataclasses.replace(variables[name], **{moment: x}) if moment else x
    return problem.replace(**variables)


def _labelled(inputs: dict[Input, float]) -> dict[str, float]:
    return {f"{name} {moment}".strip(): x for (name, moment), x in inputs.items()}


def _apart(ranked: Array) -> list[Array]:
    """Choose the first `STARTS` rows that differ from each other by over 0.1 in some input."""
    chosen: list[Array] = []
    for t in ranked:
        if len(chosen) < STARTS and all(np.abs(t - other).max() > 0.1 for other in chosen):
            chosen.append(t)
    return chosen
