"""Many seeded runs of a search as its paper prints it, and of the control beside it."""

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from ._checks import Array, generator, positive, whole
from .evaluator import Evaluator, check_origin
from .multiplier import multiplier_method, with_one_population
from .problem import Problem
from .searches import SEARCHES, Box, RandomStreams
from .searches.own import OwnSearch, PlainSearch, random_sampling
from .searches.population import Search

BATCH = 100  # runs that advance together: with more, their arrays leave the processor's cache


@dataclass(frozen=True, eq=False)
class Runs:
    """What `as_printed` returns. `history`, `paths` and `u` have an entry per seed.

    Attributes
    ----------
    problem, method
        The problem, and the name of the search.
    history
        The β of the best point, with a column per iteration.
    paths, u
        That point in standard normal space, with a column per iteration, and where it ended.
    populations
        For the first seed alone, the population in u after each iteration.
    calls
        The calls of g that one run has spent, after each iteration. If that varies from run to
        run, it is their median.
    signed
        Whether β is negative where the origin fails. If not, it is a plain distance.
    settings
        The penalty, the region and the search's own settings, as they were given.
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

    @cached_property
    def control(self) -> "Runs":
        """Uniform random sampling in the search's place: the same loop, region, seeds and calls."""
        return self._control()


def as_printed(
    problem: Problem,
    method: str | PlainSearch,
    seeds: Iterable[int],
    *,
    penalty: float,
    rounds: int = 1,
    multiplier: bool = True,
    box: float = 5.0,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    update_every: int | None = None,
    walls: bool = True,
    signed: bool = True,
    **settings: Any,
) -> Runs:
    """Run a search in the plain multiplier loop, once per seed.

    The region is fixed, g is in its own units, and a run ends when its iterations are spent, so
    nothing says that it has found the design point. For a result to rely on, use `form`.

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
    update_every
        Instead of rounds: keep one population, and update λ after every so many iterations.
    box, bounds
        The region is ±`box` in standard normal space. With `bounds`, each variable's lower and upper
        end, the search moves in the variables' own units instead.
    walls
        If False, the region only says where points are drawn, and a search may leave it.
    signed
        If False, β is the plain distance from the origin, as the papers define it.
    **settings
        The search's own keyword arguments.

    Returns
    -------
    Runs
        Every run's β and best point by iteration. Its `control` holds the same for uniform random
        sampling, with the same region, seeds and calls of g.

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
    A rope whose exact β is 40/15 = 2.667, with one of the library's searches:

    >>> import numpy as np
    >>> import relialib as rl
    >>> rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 12), "S": rl.Normal(60, 9)})
    >>> runs = as_printed(rope, "beetle", range(20), penalty=10, iterations=100)
    >>> print(f"{runs.median:.2f}")
    2.66

    And with a search of your own, which scatters points ever closer around its best one:

    >>> def shrinking(f, lower, upper, rng, members=40):
    ...     best = (lower + upper) / 2
    ...     for spread in np.geomspace(2, 0.01, 50):
    ...         x = np.clip(rng.normal(best, spread, (members, len(best))), lower, upper)
    ...         best = x[f(x).argmin()]
    ...         yield x
    >>> runs = as_printed(rope, shrinking, range(20), penalty=10, members=100)
    >>> print(f"{runs.median:.1f}", runs.calls[-1], runs.control.calls[-1])
    2.7 5000 5000
    """
    name, search = _search(method, settings)
    seeds = list(seeds)
    if not seeds:
        raise ValueError("seeds must hold at least one seed, such as range(1000)")
    r, rounds = positive("penalty", penalty), whole("rounds", rounds)
    if update_every is None:
        loop = partial(multiplier_method, r=r, rounds=rounds, multiplier=multiplier)
    elif rounds == 1 and multiplier:
        loop = partial(with_one_population, r=r, every=whole("update_every", update_every))
    else:
        raise ValueError("update_every takes the place of rounds and multiplier: give it alone")
    region = _region(problem, box, bounds, walls)
    batch = 1 if isinstance(search, OwnSearch) else BATCH
    sizes: list[int] = []  # the points of one run in each call of g

    def to_u(x: Array) -> Array:
        return problem.to_u(dict(zip(problem.names, x))) if bounds else x

    def beta_squared(x: Array) -> Array:
        return np.sum(to_u(x) ** 2, axis=0)

    def g(x: Array) -> Array:
        sizes.append(x.shape[2])
        return evaluate(to_u(x))

    paths: list[Array] = []
    spent: list[Array] = []
    populations: list[Array] = []
    with Evaluator(problem) as evaluate, np.errstate(all="ignore"):
        g_at_origin = evaluate.at_origin()
        check_origin(g_at_origin)
        for start in range(0, len(seeds), batch):
            sizes.clear()
            streams = RandomStreams([generator(seed) for seed in seeds[start : start + batch]])
            steps = loop(beta_squared, g, search, region, streams)
            points, first_run, calls_so_far = zip(
                *((s.best.x, s.population[:, 0].copy(), sum(sizes)) for s in steps)
            )
            paths.append(to_u(np.concatenate(points, axis=2)))
            spent.append(np.array(calls_so_far))
            populations = populations or list(map(to_u, first_run))
    path = np.concatenate(_equally_long(paths), axis=1)
    calls = np.quantile(_equally_long(spent), 0.5, axis=0, method="lower").tolist()
    populations += populations[-1:] * (len(calls) - len(populations))

    shared: dict[str, Any] = {
        "penalty": r,
        "rounds": rounds,
        "multiplier": multiplier,
        "box": box,
        "bounds": bounds,
        "update_every": update_every,
        "walls": walls,
        "signed": signed,
    }
    if isinstance(search, OwnSearch):
        control = partial(_control_of_own_search, problem, search.spent, seeds, shared)
    else:
        same_calls = {
            "population": sizes[0],
            "draws": calls[0] - sizes[0],
            "iterations": len(calls) // rounds,
        }
        control = partial(as_printed, problem, "random", seeds, **shared, **same_calls)
    sign = -1 if signed and g_at_origin < 0 else 1
    history = sign * np.linalg.norm(path, axis=0)
    given = deepcopy(shared | settings)
    by_run = path.swapaxes(0, 1)
    return Runs(problem, name, history, by_run, populations, calls, control, signed, given)


def _search(method: str | PlainSearch, settings: Mapping[str, Any]) -> tuple[str, Search]:
    """The search's name, and the search with its settings filled in."""
    for name, search in SEARCHES.items():
        if method in (name, search):
            return name, partial(search, **settings)
    if not callable(method):
        raise ValueError(
            f"method must be one of {list(SEARCHES)}, or your own search function, not {method!r}"
        )
    own = OwnSearch(method, settings)
    return own.name, own


def _control_of_own_search(
    problem: Problem, spent: Sequence[Sequence[int]], seeds: list[int], loop: Mapping[str, Any]
) -> Runs:
    return as_printed(problem, random_sampling(spent), seeds, **loop)


def _equally_long(by_iteration: Sequence[Array]) -> list[Array]:
    """Extend the arrays of runs that stopped early, by repeating their last iteration."""
    longest = max(array.shape[-1] for array in by_iteration)
    return [
        array if array.shape[-1] == longest else array.take(range(longest), axis=-1, mode="clip")
        for array in by_iteration
    ]


def _region(
    problem: Problem, box: float, bounds: Mapping[str, tuple[float, float]] | None, walls: bool
) -> Box:
    if not bounds:
        ends = np.full(len(problem.names), positive("box", box))
        return Box(-ends, ends, walls)
    if wrong := [k for k in problem.names if k not in bounds or not np.less(*bounds[k])]:
        raise ValueError(f"bounds needs a lower and a greater upper end for {wrong}")
    lower, upper = zip(*(bounds[name] for name in problem.names))
    return Box(lower, upper, walls)
