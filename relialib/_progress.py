"""A progress bar that only a person sees: never a log, papermill or nbval."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

DELAY = 2.0  # seconds; a shorter run shows nothing
WIDTH = 30  # of the bar, in characters


def _watched() -> bool:
    """Whether a person is watching: at a terminal, or in a live notebook."""
    shell: Any = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        # A live front end lets a cell ask for input, and papermill and nbval do not.
        request = shell.kernel.get_parent() if hasattr(shell.kernel, "get_parent") else {}
        from_a_widget = request.get("msg_type") == "comm_msg"
        return from_a_widget or bool(request.get("content", {}).get("allow_stdin"))
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def progress_bar(total: float | None, *, at_most: bool = False) -> Iterator[Callable[[int], None]]:
    """Show the calls made out of `total`, which is only a budget if `at_most`, and then wipe them."""
    start, watched, line = time.monotonic(), _watched(), ""
    due = start + DELAY

    def update(done: int) -> None:
        nonlocal due, line
        now = time.monotonic()
        if watched and done and now >= due:
            line = _line(done, total, at_most, now - start).ljust(len(line))
            print("\r" + line, end="", file=sys.stderr, flush=True)
            due = now + 0.2

    try:
        yield update
    finally:
        if line:
            print("\r" + " " * len(line), end="\r", file=sys.stderr, flush=True)


def _line(done: int, total: float | None, at_most: bool, seconds: float) -> str:
    if total is None:
        moving_mark = "." * (int(seconds) % WIDTH) + "#"
        return f"[{moving_mark:.<{WIDTH}}] {done:,} calls in {seconds:.0f} s"
    total = max(total, done)
    bar = f"[{'#' * int(WIDTH * done // total):.<{WIDTH}}] {done / total:4.0%}"
    left = seconds * (total - done) / done
    if at_most:
        return f"{bar} {done:,} calls, at most {left:.0f} s left"
    return f"{bar} {left:7.0f} s left"
