"""A progress bar that only a person sees: never a log, papermill or nbval."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY = 2.0  # seconds; a shorter run shows nothing


def _watched() -> bool:
    """True at a terminal, or in a notebook whose front end can prompt, which no runner can."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return bool(getattr(getattr(shell, "kernel", None), "_allow_stdin", False))
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[int], None]]:
    """Give a function to call with the work done so far. The bar is wiped at the end."""
    start, watched, line = time.monotonic(), _watched(), ""
    due = start + DELAY

    def update(done: int) -> None:
        nonlocal due, line
        if watched and done and (now := time.monotonic()) >= due:
            left = (now - start) * (total - done) / done
            line = f"[{'#' * (30 * done // total):.<30}] {done / total:4.0%} {left:7.0f} s left"
            print("\r" + line, end="", file=sys.stderr, flush=True)
            due = now + 0.2

    try:
        yield update
    finally:
        if line:
            print("\r" + " " * len(line), end="\r", file=sys.stderr, flush=True)
