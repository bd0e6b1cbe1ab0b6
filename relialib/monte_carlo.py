"""Plain Monte Carlo, in blocks, so that memory does not grow with the number of samples."""

import math
import warnings
from collections.abc import Callable, Generator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv

from ._checks import Array, generator, whole
from ._progress import progress_bar
from ._workers import Workers, cores
from .evaluator import Evaluator, undefined_sample
from .limit_state import Values
from .problem import Problem
from .results import SimulationResult

TASK = 32  # blocks that a worker takes at a time, if it also calls g
DRAW = 2**18  # random numbers that a thread draws at a time for the caller, which is 2 MB
MOST_THREADS = 8
MOST_UNDEFINED = 0.01  # the share of the samples that on_error="undefined" may leave out


def monte_carlo(
    problem: Problem,
    n: float = 10**6,
    *,
    seed: int = 0,
    workers: int | None = None,
    executor: Executor | None = None,
) -> SimulationResult:
    """Estimate the probability of failure by counting the failures among `n` random samples.

    Parameters
    ----------
    problem
        The limit state and its variables.
    n, seed
        The number of samples, and their seed. The result depends on these two alone.
    workers, executor
        Threads, or any `concurrent.futures.Executor`, to draw samples and call g on. With neither,
        g is called only on the caller's own thread, and up to 8 other threads draw the samples.

    Returns
    -------
    SimulationResult
        Its interval is Clopper and Pearson's exact one, so no failures at all gives an upper bound.

    Notes
    -----
    Under `on_error="undefined"`, one sample or up to 1% of them may be undefined. They are left
    out of Pf with a warning, and the interval holds whether they are safe or failed.

    References
    ----------
    C. J. Clopper and E. S. Pearson (1934), "The use of confidence or fiducial limits illustrated in
    the case of the binomial", Biometrika 26, 404-413.
    """
    n = whole("n", n)
    with Evaluator(problem, workers, executor) as g, progress_bar(n) as g.on_progress:
        samples = _Samples(g.problem, seed, n)
        if g.problem.vectorized and g.workers.executor:
            counts = _count_on_workers(samples, g.workers)
        else:
            draws_ahead = workers is None and executor is None
            counts = _count_here(samples, g, min(cores(), MOST_THREADS) if draws_ahead else 1)
        total = _Count()
        with closing(counts):
            for count in counts:
                total = total.plus(count)
                _check_undefined(problem, total, n)
                g.on_progress(total.samples)
        g.calls = g.probe_calls + total.samples
        g.failed = total.failed
        g.undefined = total.undefined
    result = _with_samples_left_out(total) if total.left_out else counted(total.failed, n)
    return replace(result, undefined=total.undefined, one_at_a_time=g.one_at_a_time)


def counted(failed: int, n: int) -> SimulationResult:
    """Estimate Pf from the failures among n samples, with Clopper and Pearson's exact interval."""
    low = float(betaincinv(failed, n - failed + 1, 0.025)) if failed else 0.0
    high = float(betaincinv(failed + 1, n - failed, 0.975)) if failed < n else 1.0
    cov = math.sqrt((n - failed) / (n * failed)) if failed else math.inf
    return SimulationResult("Monte Carlo", failed / n, (low, high), cov, n)


@dataclass(frozen=True)
class _Samples:
    """The n samples in blocks. Each has its own stream, so it does not matter who draws it."""

    problem: Problem
    seed: int
    n: int

    @property
    def block_size(self) -> int:
        """The samples per block: few enough to stay in the processor's cache."""
        return min(2**14, max(2**10, 2**18 // len(self.problem.names)))

    @property
    def blocks(self) -> range:
        return range(math.ceil(self.n / self.block_size))

    def groups(self, size: int) -> Generator[range, None, None]:
        return (self.blocks[start : start + size] for start in self.blocks[::size])

    def u(self, block: int) -> Array:
        return self._normals(block, generator(self.seed, block))

    def x(self, blocks: range) -> Generator[tuple[int, Values], None, None]:
        """Each block's number, and the variables' values in new arrays for g to keep."""
        # Make all the generators first: that is twice as quick as making each between two draws.
        streams = {block: generator(self.seed, block) for block in blocks}
        for block, rng in streams.items():
            yield block, self.problem.to_x_in_place(self._normals(block, rng))

    def _normals(self, block: int, rng: np.random.Generator) -> Array:
        size = min(self.block_size, self.n - block * self.block_size)
        return rng.standard_normal((len(self.problem.names), size))


class _Count(NamedTuple):
    """The outcomes among some samples, counted."""

    samples: int = 0
    failed: int = 0
    undefined: int = 0  # g raised or was NaN
    left_out: int = 0  # undefined, and not counted as failed
    first_left_out: Array | None = None  # in u

    def plus(self, other: "_Count") -> "_Count":
        return _Count(
            self.samples + other.samples,
            self.failed + other.failed,
            self.undefined + other.undefined,
            self.left_out + other.left_out,
            self.first_left_out if self.left_out else other.first_left_out,
        )


def _count_here(samples: _Samples, g: Evaluator, threads: int) -> Generator[_Count, None, None]:
    """So many threads draw the samples ahead, and g is called from here."""
    step = max(1, DRAW // (samples.block_size * g.dim))
    evaluate = partial(g.unsettled, g.problem.limit_state)
    with closing(Workers(min(threads, math.ceil(len(samples.blocks) / step)))) as drawers:
        draw = samples.x if drawers.executor is None else lambda blocks: list(samples.x(blocks))
        for drawn in drawers.map(draw, samples.groups(step)):
            for block, x in drawn:
                yield _count_block(samples, block, x, evaluate)


def _count_on_workers(samples: _Samples, workers: Workers) -> Generator[_Count, None, None]:
    """The workers draw their own samples: only block numbers and counts are sent."""
    step = max(1, min(len(samples.blocks) // (8 * workers.count), TASK))
    yield from workers.map(partial(_count_blocks, samples), samples.groups(step))


def _count_blocks(samples: _Samples, blocks: range) -> _Count:
    total = _Count()
    for block, x in samples.x(blocks):
        total = total.plus(_count_block(samples, block, x, samples.problem.limit_state))
        _check_undefined(samples.problem, total, samples.n)
    return total


def _count_block(samples: _Samples, block: int, x: Values, g: Callable[..., Array]) -> _Count:
    """Call g on one block. g may change x, so x is drawn anew if it is needed again."""
    problem = samples.problem

    def again() -> Values:
        return problem.to_x(samples.u(block))

    values = g(x, again)
    return _tally(samples, block, *problem.limit_state.settle(values, again))


def _tally(samples: _Samples, block: int, values: Array, undefined: int) -> _Count:
    failed = int(np.count_nonzero(values <= 0))
    if not undefined or not np.isnan(values).any():
        return _Count(len(values), failed, undefined)
    left_out = np.flatnonzero(np.isnan(values))
    return _Count(len(values), failed, undefined, len(left_out), samples.u(block)[:, left_out[0]])


def _check_undefined(problem: Problem, count: _Count, n: int) -> None:
    """Raise `ValueError` as soon as more samples are undefined than may be left out."""
    allowed = 0
    if problem.on_error == "undefined" and n > 1:
        allowed = max(1, int(MOST_UNDEFINED * n))
    if count.first_left_out is not None and count.left_out > allowed:
        raise undefined_sample(problem, count.first_left_out)


def _with_samples_left_out(count: _Count) -> SimulationResult:
    """Pf among the other samples, with an interval that holds whatever those left out are."""
    n = count.samples
    failed = count.failed
    left_out = count.left_out
    if_safe = counted(failed, n)
    if_failed = counted(failed + left_out, n)
    warnings.warn(
        f"g raised or was NaN at {left_out:,} of {n:,} samples, which are left out. Pf would be "
        f"{if_safe.pf:.3g} if they are safe and {if_failed.pf:.3g} if they fail; the interval "
        "covers both.",
        RuntimeWarning,
        stacklevel=3,
    )
    ci = if_safe.ci[0], if_failed.ci[1]
    return replace(counted(failed, n - left_out), ci=ci, calls=n)
