"""Plain Monte Carlo, in blocks, so that memory does not grow with the number of samples."""

import math
import threading
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from scipy.special import betaincinv

from .._checks import Array, generator, whole
from ..evaluation.evaluator import Evaluator, failures
from ..evaluation.progress import progress_bar
from ..evaluation.workers import cores
from ..model.problem import Problem, check_problem
from ..results import SimulationResult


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
    need not be thread-safe.
    """
    n = whole("n", n)
    check_problem(problem)
    lock = None
    if workers is None and executor is None and problem.vectorized:
        workers, lock = min(cores(), 8), None if problem._g.is_formula() else threading.Lock()
    with Evaluator(problem, workers, executor) as g, progress_bar(n) as show:
        size = min(2**14, max(2**10, 2**18 // g.dim))  # a block stays in the processor's cache
        blocks = range(math.ceil(n / size))
        draw = partial(_draw, seed, g.dim, size, n)
        failed = 0
        if problem.vectorized:
            # The workers draw their own samples: only block numbers and counts travel.
            step = max(1, min(len(blocks) // (8 * g.count), 32 if executor else 4))
            tasks = (blocks[start : start + step] for start in blocks[::step])
            for done, count in enumerate(g.map(partial(_count, problem, draw, lock), tasks), 1):
                failed += count
                show(min(n, done * step * size))
        else:
            g.on_progress = show
            for u in map(draw, blocks):
                failed += failures(problem, u, g(u))
    return counted(failed, n)


def counted(failed: int, n: int) -> SimulationResult:
    """The result of seeing `failed` failures in n independent samples."""
    low = float(betaincinv(failed, n - failed + 1, 0.025)) if failed else 0.0
    high = float(betaincinv(failed + 1, n - failed, 0.975)) if failed < n else 1.0
    cov = math.sqrt((n - failed) / (n * failed)) if failed else math.inf
    return SimulationResult("Monte Carlo", failed / n, (low, high), cov, n)


def _draw(seed: int, dim: int, size: int, n: int, block: int) -> Array:
    """Each block has its own stream, so it does not matter who draws it, or when."""
    return generator(seed, block).standard_normal((dim, min(size, n - block * size)))


def _count(
    problem: Problem, draw: partial[Array], lock: AbstractContextManager | None, blocks: range
) -> int:
    failed = 0
    for u in map(draw, blocks):
        x = problem.to_x(u)
        with lock or nullcontext():
            g = problem._g(x, again=partial(problem.to_x, u))
        failed += failures(problem, u, g)
    return failed
