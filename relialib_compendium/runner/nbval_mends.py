"""A pytest plugin: nbval alone refuses a byte order mark, and waits 2,000 s for a dead kernel."""

import math
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

import nbformat
from nbval.kernel import RunningKernel

_await_reply = RunningKernel.await_reply


def _while_alive(kernel: Any, message: str, timeout: float) -> None:
    for _ in range(math.ceil(timeout)):
        if not kernel.is_alive():
            raise RuntimeError("the kernel died")
        with suppress(Empty):
            return _await_reply(kernel, message, timeout=1)
    raise Empty  # at which nbval interrupts the cell


def _read(path: str, as_version: int) -> Any:
    return nbformat.reads(Path(path).read_text("utf-8-sig"), as_version)


RunningKernel.await_reply = _while_alive
nbformat.read = _read  # type: ignore[assignment]
