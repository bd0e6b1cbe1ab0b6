"""Running tasks here, on threads or on any executor, in order and with few in flight."""

import os
import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from importlib import import_module
from typing import Any, TypeVar
from uuid import uuid4

from ._checks import whole

T = TypeVar("T")


def cores() -> int:
    """Count the processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def pickled(thing: Any, name: str) -> bytes:
    """Pickle for another process, with cloudpickle. If that fails, as on a lock, use plain pickle."""
    for module in ("cloudpickle", "pickle"):
        try:
            return import_module(module).dumps(thing)
        except Exception as error:  # a ctypes function raises ValueError, and a lock RuntimeError
            cause = error
    raise ValueError(
        f"{name} cannot be sent to another process ({cause}). Define it at the top level of a "
        "module, install cloudpickle, or use threads with workers=."
    )


class Workers:
    """Runs tasks on this thread, on `workers` threads, or on the caller's own `executor`.

    With an executor, `workers` is the number of tasks that it can run at once.
    """

    def __init__(self, workers: int | None = None, executor: Executor | None = None) -> None:
        if executor is not None and not isinstance(executor, Executor):
            raise ValueError(
                f"executor must be a concurrent.futures.Executor, not {executor!r}; "
                "for Dask, pass client.get_executor()"
            )
        if workers is None:  # an executor has no public way to tell its size
            workers = 1 if executor is None else getattr(executor, "_max_workers", cores())
        self.count = whole("workers", workers)
        self._own = ThreadPoolExecutor(self.count) if executor is None and self.count > 1 else None
        self.executor = executor or self._own

    def map(self, function: Callable[[Any], T], tasks: Iterable[Any]) -> Iterator[T]:
        """Apply `function` to the `tasks`, in order, with at most two per worker in flight."""
        if self.executor is None:
            yield from map(function, tasks)
            return
        in_flight: deque[Future[T]] = deque()
        try:
            for task in tasks:
                in_flight.append(
                    self.executor.submit(_run, function, task, os.getpid(), uuid4().hex)
                )
                if len(in_flight) >= 2 * self.count:
                    yield in_flight.popleft().result()
            while in_flight:
                yield in_flight.popleft().result()
        finally:
            for future in in_flight:
                future.cancel()

    def close(self) -> None:
        """Stop our own threads. A caller's executor is left running."""
        if self._own:
            self._own.shutdown(wait=False, cancel_futures=True)


def _run(function: Callable[[Any], T], task: Any, caller: int, ticket: str) -> T:
    """Run one task. An exception that cannot be unpickled would break a whole process pool.

    The `ticket` makes each task unlike any other. Dask would answer an equal one from memory,
    though g may read a file that has changed since.
    """
    try:
        return function(task)
    except Exception as error:
        if os.getpid() == caller or _can_be_pickled(error):
            raise
        substitute = RuntimeError(f"{type(error).__name__}: {error}")
        vars(substitute).update(
            {k: v for k, v in vars(error).items() if k in ("point", "__notes__")}
        )
    raise substitute  # outside `except`, so that the original is not attached as its context


def _can_be_pickled(error: Exception) -> bool:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return False
    return True
