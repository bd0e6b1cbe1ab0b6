"""A progress bar that only a person sees: never a log, papermill or nbval."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

DELAY = 2.0  # seconds; a shorter run shows nothing
WIDTH = 30  # of the bar, in characters


def _screen() -> Callable[[str], None] | None:
    """A function that shows one line, replacing the one before. It is None if no one is watching."""
    shell: Any = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if not hasattr(shell, "kernel"):
        return _in_terminal() if sys.stderr is not None and sys.stderr.isatty() else None
    # A live front end lets a cell ask for input, and papermill and nbval do not.
    request = shell.kernel.get_parent() if hasattr(shell.kernel, "get_parent") else {}
    from_widget = request.get("msg_type") == "comm_msg"
    return _in_notebook() if from_widget or request.get("content", {}).get("allow_stdin") else None


def _in_terminal() -> Callable[[str], None]:
    width = 0

    def show(line: str) -> None:
        nonlocal width
        width = max(width, len(line))
        print("\r" + line.ljust(width), end="" if line else "\r", file=sys.stderr, flush=True)

    return show


def _in_notebook() -> Callable[[str], None]:
    """Show the line as an output of its own, as wiping printed text would leave spaces behind."""
    from IPython.display import DisplayHandle

    handle = DisplayHandle()
    send = handle.display

    def show(line: str) -> None:
        nonlocal send
        send({"text/plain": line} if line else {}, raw=True)
        send = handle.update

    return show


@contextmanager
def progress_bar(total: float | None, *, at_most: bool = False) -> Iterator[Callable[[int], None]]:
    """Show the calls made out of `total`, which is only a budget if `at_most`, and then wipe them."""
    show = _screen()
    start = time.monotonic()
    due = start + DELAY
    is_shown = False

    def update(done: int) -> None:
        nonlocal due, is_shown
        now = time.monotonic()
        if show and done and now >= due:
            show(_line(done, total, at_most, now - start))
            is_shown = True
            due = now + 0.2

    try:
        yield update
    finally:
        if show and is_shown:
            show("")  # wipes the line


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
