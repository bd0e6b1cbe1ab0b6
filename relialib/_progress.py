"""A progress bar that only a person sees: never a log, papermill or nbval."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

DELAY = 2.0  # seconds; a shorter run shows nothing
WIDTH = 30  # of the bar, in characters


def _screen() -> TextIO | None:
    """The stream that a person is watching, if any. In a notebook, stderr would leave a pink box."""
    shell: Any = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        # A live front end lets a cell ask for input, and papermill and nbval do not.
        request = shell.kernel.get_parent() if hasattr(shell.kernel, "get_parent") else {}
        from_widget = request.get("msg_type") == "comm_msg"
        return sys.stdout if from_widget or request.get("content", {}).get("allow_stdin") else None
    return sys.stderr if sys.stderr is not None and sys.stderr.isatty() else None


@contextmanager
def progress_bar(total: float | None, *, at_most: bool = False) -> Iterator[Callable[[int], None]]:
    """Show the calls made out of `total`, which is only a budget if `at_most`, and then wipe them."""
    start, screen, line = time.monotonic(), _screen(), ""
    due = start + DELAY

    def update(done: int) -> None:
        nonlocal due, line
        now = time.monotonic()
        if screen is not None and done and now >= due:
            line = _line(done, total, at_most, now - start).ljust(len(line))
            print("\r" + line, end="", file=screen, flush=True)
            due = now + 0.2

    try:
        yield update
    finally:
        if line:
            print("\r" + " " * len(line), end="\r", file=screen, flush=True)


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
