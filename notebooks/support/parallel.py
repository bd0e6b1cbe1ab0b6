"""Running many jobs on the processors that this process may use."""

import multiprocessing
import operator
import os
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor

MOST_WORKERS = 8  # a container may see all of its host's processors, and be allowed few


def results(jobs: Mapping[object, Callable]) -> dict:
    """Call each of the `jobs`, and give its result under the same key."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with ProcessPoolExecutor(min(cores, MOST_WORKERS), initializer=_end_with_parent) as pool:
        return dict(zip(jobs, pool.map(operator.call, jobs.values())))


def _end_with_parent() -> None:
    """A killed kernel cannot stop its workers, so each watches for that itself."""

    def watch() -> None:
        multiprocessing.parent_process().join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
