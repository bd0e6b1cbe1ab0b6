"""Many seeded runs of a search as its paper prints it, and of the control beside it."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.special import ndtr

from ._changed import has_changed
from ._checks import Array, between, positive, whole
from .bounds import Bounds, extended, is_inside
from .display import Tabular
from .evaluator import Evaluator, check_origin
from .global_search.second_opinion import second_opinion
from .penalty import advice, penalty_by_slope
from .printed_loop import Loop
from .problem import Problem, check_problem, with_g
from .results import checked, closing_rows
from .searches import SEARCHES, own
from .searches.own import OwnSearch, PlainSearch
from .searches.population import Search

# Where the papers' settings are not the defaults of the searches themselves.
PAPERS: dict[str, dict[str, Any]] = {
    "immune": {"iterations": 100},
    "bat": {"always_move": True, "always_fade": True, "epsilon": (0, 1)},
    "beetle": {"population": 200, "iterations": 100, "inertia": 0.8},
}
BATCH = 100  # runs that advance together: with more, their arrays leave the processor's cache


@dataclass(frozen=True, eq=False, repr=False)
class Runs(Tabular):
    """What `as_printed` returns: one run of a search for each seed.

    Attributes
    ----------
    history, paths
        For each seed and iteration, the β of the best point so far, and that point in u.
    populations
        For the first seed alone, the population in u after each iteration.
    calls
        The calls of g that one run has spent after each iteration, or their median if they vary.
    settings
        The penalty, the region and the search's own settings, as they were used.
    checked
        Whether the median β was compared with that of `form`.
    message, note
        Why the median was refused, if it was; and else what was checked.
    one_at_a_time
        Whether g was found to need one point at a time.
    """

    problem: Problem
    method: str
    history: Array
    paths: Array
    populations: list[Array]
    calls: list[int]
    _control: "partial[Runs]"
    signed: bool = True
    settings: Mapping[str, Any] = field(default_factory=dict)
    checked: bool = False
    message: str = ""
    note: str = ""
    _visited: tuple[Array, Array] | None = None  # some points in u, and the values that g gave
    one_at_a_time: bool = False
    undefined: int = 0  # the points of all runs at which g raised or was NaN

    @property
    def converged(self) -> bool:
        """False if the second opinion has refused the median."""
        return not (self.checked and self.message)

    @property
    def beta(self) -> Array:
        """Each run's final β."""
        return self.history[:, -1]

    @property
    def u(self) -> Array:
        """Each run's final point in standard normal space, a row for each."""
        return self.paths[..., -1]

    @property
    def median(self) -> float:
        """The median of the runs' final β."""
        return float(np.median(self.beta))

    @property
    def typical(self) -> int:
        """The index of the run whose final β is the median, or next to it."""
        return int(np.argsort(self.beta, kind="stable")[len(self.beta) // 2])

    @property
    def pf(self) -> float:
        """The first-order probability of failure, Φ(−β), of the median β."""
        return float(ndtr(-self.median))

    @property
    def design_point(self) -> dict[str, float]:
        """Where the `typical` run ends, in the variables' own units."""
        return self.problem.point_at(self.u[self.typical])

    @cached_property
    def control(self) -> "Runs":
        """Uniform random sampling in the search's place: the same loop, region, seeds and calls.

        It is run on first use, and raises `ValueError` if g has changed by then.
        """
        if self._visited:
            with Loop.of(self.settings).evaluator(self.problem) as g:
                is_stale = has_changed(g.tolerantly, *self._visited)
            if is_stale:
                raise ValueError(
                    "g has changed since these runs were made, so their control would solve another "
                    "problem. Run them again, and use .control before you change what g reads."
                )
        return self._control()

    def _rows(self) -> list[tuple[str, str]]:
        low, high = np.percentile(self.beta, [5, 95])
        rows = [
            ("method", self.method),
            ("runs", f"{len(self.beta):,}"),
            ("median β", f"{self.median:z.4f}"),
            ("90% of the runs", f"{low:z.4f} to {high:z.4f}"),
        ]
        if "penalty" in self.settings:
            rows += [("penalty r", f"{self.settings['penalty']:.3g}")]
        rows += closing_rows(self, f"{self.calls[-1]:,} in each run")
        return rows if self.checked or self.note else [*rows, ("checked", "not at all")]


def as_printed(
    problem: Problem,
    method: str | PlainSearch,
    seeds: Iterable[int] = range(100),
    *,
    penalty: float | None = None,
    rounds: int = 1,
    multiplier: bool = True,
    penalty_growth: float = 1.0,
    box: float = 5.0,
    bounds: Bounds | None = None,
    update_every: int | None = None,
    walls: bool = True,
    signed: bool = True,
    strict: bool = True,
    check_median: bool = True,
    **settings: Any,
) -> Runs:
    """Run a search in the plain multiplier loop, once per seed.

    The region is fixed, g is in its own units, and a run ends when its iterations are spent. So it
    fails if r does not suit g. Plain `form(problem)` is the safer and quicker way to find β.

    Parameters
    ----------
    problem
        The limit state and its variables.
    method
        "immune", "bat", "beetle", "random", or your own search function: see the notes.
    seeds
        A seed for each run. A verdict needs at least 100 runs.
    penalty, rounds, multiplier
        The search minimises M = β² + λg + (r/2)g², with λ = 0 at first. These are r; how often the
        search is run, each time with a new population; and whether λ is updated in between.
        So with one round, `multiplier=True` does nothing. By default r is 1000/s², where s is
        g's slope at the origin, per standard deviation.
    update_every
        Instead of rounds: keep one population, and update λ after every so many iterations.
    penalty_growth
        The ratio by which r grows between two rounds, or at each of those updates.
    box, bounds
        The region is ±`box` in standard normal space. With `bounds`, each variable's lower and upper
        end, the search moves in the variables' own units instead.
    walls
        If False, the region only says where points are drawn, and a search may leave it.
    signed
        If False, β is the plain distance from the origin, as the papers define it.
    strict
        If False, runs that would be refused are returned, with the reason in their `message`.
    check_median
        Whether to compare the median β with that of `form(problem)`, inside any `bounds`. `calls`
        leaves the check out. "random" is the control, and is never checked.
    **settings
        The search's own keyword arguments. The defaults are the papers' settings, with the
        cantilever's 100 generations for the immune search.

    Returns
    -------
    Runs
        Every run's β and best point by iteration. Its `control` holds the same for uniform random
        sampling, with the same region, seeds and calls of g.

    Raises
    ------
    ConvergenceError
        If the median β is over 1% from that of `form(problem)`. It says what to try.

    Notes
    -----
    Your own search is a generator function for one run, `search(f, lower, upper, rng, **settings)`.
    `f` is M: it takes an array with a row for each point, and returns a value for each. `lower` and
    `upper` are the ends of the region, and `rng` is the run's NumPy generator. After each iteration
    the search yields its members, a row for each. Its result is the best point that `f` was given.

    It must keep its points in the region, unless `walls` is False. It may stop early, and evaluate
    any number of points in an iteration: the control follows each run. With `update_every`, `yield`
    returns True when λ has changed, and the search should then evaluate anew what it remembers.

    Examples
    --------
    This search scatters points ever closer round its best one. The rope's exact β is 2.667.

    >>> def shrinking(f, lower, upper, rng, members=40):
    ...     best = (lower + upper) / 2
    ...     for spread in np.geomspace(2, 0.01, 50):
    ...         x = np.clip(rng.normal(best, spread, (members, len(best))), lower, upper)
    ...         best = x[f(x).argmin()]
    ...         yield x
    >>> import relialib as rl
    >>> rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 12), "S": rl.Normal(60, 9)})
    >>> runs = rl.as_printed(rope, shrinking, range(20), penalty=10, members=100)
    >>> print(f"{runs.median:.1f}", runs.calls[-1], runs.control.calls[-1])
    2.7 5000 5000
    """
    check_problem(problem)
    name, search, settings = _search(method, settings)
    seeds = list(seeds)
    if not seeds:
        raise ValueError("seeds must hold at least one seed, such as range(1000)")
    rounds = whole("rounds", rounds)
    growth = between("penalty_growth", penalty_growth, 1, np.inf)
    r = np.nan if penalty is None else positive("penalty", penalty)
    bounds = _checked_bounds(problem, bounds) if bounds else None
    loop = Loop(r, growth, rounds, multiplier, box, bounds, update_every, walls, signed)

    region = loop.region(problem)
    size = 1 if isinstance(search, OwnSearch) else BATCH
    with loop.evaluator(problem) as g, np.errstate(all="ignore"):
        as_probed = with_g(g.problem, function=problem.g)
        inside = extended(as_probed, bounds) if bounds else as_probed
        with Evaluator(as_probed) as anywhere:
            at_origin = anywhere.at_origin()
        check_origin(at_origin)
        if penalty is None:
            loop = replace(loop, penalty=penalty_by_slope(inside, at_origin))
        groups = [seeds[i : i + size] for i in range(0, len(seeds), size)]
        batches = [loop.run(g, search, region, group) for group in groups]
    path = np.concatenate(_equally_long([batch.path for batch in batches]), axis=1)
    spent = _equally_long([batch.calls for batch in batches])
    calls = np.quantile(spent, 0.5, axis=0, method="lower").tolist()
    populations = batches[0].populations
    populations += populations[-1:] * (len(calls) - len(populations))

    sign = -1 if signed and at_origin < 0 else 1
    runs = Runs(
        problem=problem,
        method=name,
        history=sign * np.linalg.norm(path, axis=0),
        paths=path.swapaxes(0, 1),
        populations=populations,
        calls=calls,
        _control=_control(partial(as_printed, problem, seeds=seeds, **vars(loop)), search, calls),
        signed=signed,
        settings=deepcopy(vars(loop) | settings),
        _visited=batches[0].visited,
        one_at_a_time=g.one_at_a_time,
        undefined=g.undefined,
    )
    if check_median and method not in ("random", SEARCHES["random"], own.random):
        runs = _judged(runs, inside, loop)
    return checked(runs, strict)


def _judged(runs: Runs, problem: Problem, loop: Loop) -> Runs:
    """The runs with the second opinion on their median, and advice if it objects."""
    opinion = second_opinion(problem, runs.u)
    if not runs.signed:
        opinion = opinion._replace(beta=abs(opinion.beta))
    objection, note = opinion.judge(runs.median)
    if not objection:
        where = ", inside the bounds" if loop.bounds and opinion.is_sure else ""
        return replace(runs, checked=opinion.is_sure, note=note + where)

    sentences = [f"the median run {objection}"]
    if opinion.u is None:
        sentences += ["Check g, or use `rl.estimate_pf(problem)`"]
    elif loop.bounds and not is_inside(problem.point_at(opinion.u), loop.bounds):
        sentences += ["That is beyond the bounds, where g was only extrapolated, so try wider ones"]
    elif loop.walls and not loop.bounds and np.abs(opinion.u).max() > loop.box:
        sentences += [
            f"That design point lies outside the region of ±{loop.box:g}, so try a wider box"
        ]
    else:
        sentences += advice(problem, opinion.u, runs.median, loop.penalty)
    return replace(runs, checked=True, message=". ".join(sentences))


def _checked_bounds(problem: Problem, bounds: Bounds) -> Bounds:
    """A copy of the bounds on g's random variables, in their order. The control may run much later."""
    wrong = [k for k in problem.names if k not in bounds or not np.less(*bounds[k])]
    if wrong:
        raise ValueError(f"bounds needs a lower and a greater upper end for {wrong}")
    return {name: (bounds[name][0], bounds[name][1]) for name in problem.names}


def _control(same_loop: "partial[Runs]", search: Search, calls: list[int]) -> "partial[Runs]":
    """The call of `as_printed` in which random sampling spends the same `calls` as the search.

    A search of the library must have the settings `population` and `iterations`. It must evaluate
    `population` points at its start and after an update of λ, and equally many in every iteration.
    """
    if isinstance(search, OwnSearch):
        return partial(_control_of_own_search, same_loop, search.spent)
    settings = inspect.signature(search).parameters  # a partial's settings show as its defaults
    population = settings["population"].default
    iterations = settings["iterations"].default
    draws = calls[0] - population
    return partial(same_loop, "random", population=population, iterations=iterations, draws=draws)


def _control_of_own_search(same_loop: "partial[Runs]", spent: list[list[int]]) -> Runs:
    return same_loop(own.random, budgets=iter(spent))


def _search(
    method: str | PlainSearch, settings: dict[str, Any]
) -> tuple[str, Search, dict[str, Any]]:
    """The search's name, the search with its settings filled in, and those settings."""
    for name, search in SEARCHES.items():
        if method in (name, search):
            settings = PAPERS.get(name, {}) | settings
            return name, partial(search, **settings), settings
    if not callable(method):
        raise ValueError(
            f"method must be one of {list(SEARCHES)}, or your own search function, not {method!r}"
        )
    search = OwnSearch(method, settings)
    return search.name, search, settings


def _equally_long(by_iteration: Sequence[Array]) -> list[Array]:
    """Extend the arrays of runs that stopped early, by repeating their last iteration."""
    longest = max(array.shape[-1] for array in by_iteration)
    return [
        array if array.shape[-1] == longest else array.take(range(longest), axis=-1, mode="clip")
        for array in by_iteration
    ]
