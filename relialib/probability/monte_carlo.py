"""Plain Monte Carlo, in blocks, so that memory does not grow with the number of samples."""

import math
import threading
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import betaincinv

from .._checks import Array, generator, whole
from ..evaluation.evaluator import Evaluator, check_unmixed, failures
from ..evaluation.progress import progress_bar
from ..evaluation.workers import cores
from ..model.problem import Problem, check_problem
from ..results import SimulationResult

TASK = 32  # blocks that a worker takes at a time


def monte_carlo(
    problem: Problem,
    n: float = 10**6,
    *,
    seed: int = 0,
    workers: int | None = None,
    executor: Executor | None = None,
) -> SimulationResult:
    """Count the failures among `n` samples.

    The interval is Clopper and Pearson's exact one, so no failures at all gives an upper bound.
    The result depends on `n` and `seed` alone, never on `workers` or `executor`. With neither,
    up to 8 cores draw samples, but only one at a time calls g unless it is a plain formula. So g
    need not be thread-safe. Two of the samples are also given to g alone, to catch a g that mixes
    its points; `calls` counts each sample once.
    """
    n = whole("n", n)
    check_problem(problem)
    lock, formula = None, problem._g.is_formula()
    if workers is None and executor is None and problem.vectorized:
        workers, lock = min(cores(), 8), None if formula else threading.Lock()
    with Evaluator(problem, workers, executor) as g, progress_bar(n) as show:
        size = min(2**14, max(2**10, 2**18 // g.dim))  # a block stays in the processor's cache
        blocks = range(math.ceil(n / size))
        sizes = seed, n, size
        failed = 0
        if problem.vectorized:
            # The workers draw their own samples: only block numbers and counts travel.
            step = max(1, min(len(blocks) // (8 * g.count), TASK))
            tasks = (blocks[start : start + step] for start in blocks[::step])
            for done, counts in enumerate(
                g.map(partial(_count, problem, sizes, formula, lock), tasks), 1
            ):
                failed, g.undefined = failed + counts[0], g.undefined + counts[1]
                g.calls = min(n, done * step * size)
                show(g.calls)
        else:
            g.on_progress = show
            for u in _draw(g.dim, *sizes, blocks):
                failed += failures(problem, u, g(u))
    return replace(counted(failed, n), undefined=g.undefined)


def counted(failed: int, n: int) -> SimulationResult:
    """The result of seeing `failed` failures in n independent samples."""
    low = float(betaincinv(failed, n - failed + 1, 0.025)) if failed else 0.0
    high = float(betaincinv(failed + 1, n - failed, 0.975)) if failed < n else 1.0
    cov = math.sqrt((n - failed) / (n * failed)) if failed else math.inf
    return SimulationResult("Monte Carlo", failed / n, (low, high), cov, n)


def _draw(dim: int, seed: int, n: int, size: int, blocks: range) -> Iterator[Array]:
    """Each block has its own stream, so it does not matter who draws it, or when.

    All of them share one buffer, so a block is good only until the next is drawn.
    """
    buffer = np.empty(dim * size)
    for start in range(0, len(blocks), TASK):
        # Seeding is twice as quick in a row, before the samples push its code out of the cache.
        streams = {block: generator(seed, block) for block in blocks[start : start + TASK]}
        for block, rng in streams.items():
            yield rng.standard_normal(
                out=buffer[: dim * min(size, n - block * size)].reshape(dim, -1)
            )


def _count(
    problem: Problem,
    sizes: tuple[int, int, int],
    formula: bool,
    lock: AbstractContextManager | None,
    blocks: range,
) -> tuple[int, int]:
    """The failed samples among some blocks, and the undefined ones."""
    draw, failed, undefined = partial(_draw, len(problem.names), *sizes), 0, 0
    for block, u in zip(blocks, draw(blocks)):
        # The values may take the place of u, so whoever needs either again has to draw it anew.
        def again(block: int = block) -> dict[str, Array]:
            return problem.to_x(next(draw(range(block, block + 1))))

        x = problem._overwrite(u) if formula else problem.to_x(u)  # another g may keep its arrays
        with lock or nullcontext():
            g = problem._g(x, again)
            if block == 0:
                u = next(draw(range(1)))
                for i in range(min(2, len(g))):
                    check_unmixed(lambda u: problem._g(problem.to_x(u)), problem, u, g, i)
        if np.isnan(g.min()):
            g, count = problem._g.settle(g, again)
            failures(problem, next(draw(range(block, block + 1))), g)
            undefined += count
        failed += int(np.count_nonzero(g <= 0))
    return failed, undefined
