"""g in standard normal space, as the analyses see it: counted, and spread over workers."""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from functools import cache, cached_property, partial
from typing import Self

import numpy as np

from ._by_name import has_initializer, with_g_by_name
from ._checks import Array
from ._crashes import Crashes
from ._workers import Workers
from .display import point_text
from .limit_state import LimitState, Values
from .probe import probe, trial_scores
from .problem import Problem, check_problem, with_g

BLOCK = 2**15  # points per call of a vectorised g; never depends on the workers
TASK_SECONDS = 0.2  # of a scalar g's calls per task: worth sending, yet quick to cancel


@cache
def _keep_freed_memory() -> None:
    """Make glibc reuse g's temporary arrays, which saves a search up to a tenth of its time.

    glibc returns large blocks to the system at once, until it has seen a larger one freed. So we
    allocate and free 16 MB, once, and never touch it.
    """
    np.empty(2**21)


class Evaluator:
    """g as a function of standard normal points u. Use it in a `with` block.

    It first probes g if need be, at the points `probe_at` if given, and its `problem` holds the answer.
    It counts the points in `calls`, and in `undefined` those at which g was NaN or raised. Only plain
    Monte Carlo sets `failed`, for the check on crashes.
    """

    def __init__(
        self,
        problem: Problem,
        workers: int | None = None,
        executor: Executor | None = None,
        probe_at: Values | None = None,
    ) -> None:
        check_problem(problem)
        _keep_freed_memory()
        self.workers = Workers(workers, executor)
        self.dim = len(problem.names)
        if has_initializer(executor):
            problem = with_g_by_name(problem)
        self.calls = 0
        if problem.vectorized is None:
            x = probe_at or problem.from_scores(trial_scores(self.dim))
            ((settings, self.calls),) = self.workers.map(partial(probe, problem.limit_state), [x])
            problem = with_g(problem, **settings)
        self.probe_calls = self.calls
        self.problem = problem
        self.undefined = 0
        self.failed: int | None = None
        self._crashes = Crashes() if problem.on_error == "failure" else None
        self.on_progress: Callable[[int], None] = lambda calls: None
        self._points_per_task = 1

    @property
    def one_at_a_time(self) -> bool:
        """Whether the probe has found that g must get one point at a time."""
        return bool(self.problem.limit_state.form)

    def __call__(self, u: Array) -> Array:
        """Evaluate g at the points `u`, of shape `(dim, ...)`. The values have the shape `(...)`."""
        return self._evaluate(self.problem.limit_state, u)

    def tolerantly(self, u: Array) -> Array:
        """Evaluate g at `u`, with NaN where it raises, so that an extra check cannot end the run."""
        try:
            return self._evaluate(self._tolerant_g, u)
        except (Exception, SystemExit):  # g exits, or returns no number
            return np.full(u.shape[1:], np.nan)

    @cached_property
    def _tolerant_g(self) -> LimitState:
        return self.problem.limit_state.tolerant()

    def _evaluate(self, g: LimitState, u: Array) -> Array:
        flat = u.reshape(self.dim, -1)
        to_x = partial(self.problem.to_x, flat)
        values = self.unsettled(g, to_x(), to_x)
        if self._crashes:
            self._crashes.add(flat, values)
        values, undefined = g.settle(values, to_x)
        self.undefined += undefined
        return values.reshape(u.shape[1:]).copy()  # g may reuse its array

    def unsettled(self, g: LimitState, x: Values, again: Callable[[], Values]) -> Array:
        """g at the points x, with NaN where it is undefined. g may change x, which `again` makes anew."""
        size = len(x[g.arguments[0]])
        if g.vectorized and self.workers.executor is None and 0 < size <= BLOCK:
            values = g(x, again)
            self.calls += size
            self.on_progress(self.calls)
            return values
        values = np.empty(size)
        done = 0
        tasks = self._tasks(x, size)
        for part, seconds in self.workers.map(partial(_timed, g), tasks):
            values[done : done + len(part)] = part
            done += len(part)
            self.calls += len(part)
            self.on_progress(self.calls)
            # Size a scalar g's next task by this one's speed, and let it grow at most fourfold.
            affordable = int(TASK_SECONDS * len(part) / max(seconds, 1e-9))
            self._points_per_task = max(1, min(affordable, 4 * self._points_per_task, BLOCK))
        return values

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.workers.close()
        if self._crashes and self.undefined and not exception[0]:
            self._crashes.check(self.calls - self.probe_calls, self.undefined, self.failed)

    def _tasks(self, x: Mapping[str, Array], size: int) -> Iterator[dict[str, Array]]:
        start = 0
        share = math.ceil(size / self.workers.count)
        while start < size:
            stop = start + (BLOCK if self.problem.vectorized else min(self._points_per_task, share))
            yield {name: row[start:stop] for name, row in x.items()}
            start = stop

    def at_origin(self) -> float:
        """g at u = 0, whose sign is the sign of β."""
        return float(self(np.zeros(self.dim)))


def _timed(g: LimitState, x: Mapping[str, Array]) -> tuple[Array, float]:
    start = time.perf_counter()
    return g(x), time.perf_counter() - start


def check_origin(g0: float) -> None:
    """Raise `ValueError` if `g0`, the value of g at the origin, is NaN."""
    if np.isnan(g0):
        raise ValueError("g is NaN or undefined at the variables' medians, so β has no sign")


def undefined_sample(problem: Problem, u: Array) -> ValueError:
    """The error for a sample `u` at which g has no value."""
    point = point_text(problem.point_at(u), "")
    or_raised = "" if problem.on_error == "raise" else ", or raised"
    return ValueError(
        f"g returned NaN at {point}{or_raised}. A simulation "
        'cannot count that as safe. If it is failure, pass on_error="failure" to Problem; '
        "otherwise make g return a value there, or use a distribution that excludes it."
    )
