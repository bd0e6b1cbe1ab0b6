"""A pytest plugin that writes down the cells that fail nbval, and mends two faults of nbval 0.11.

That refuses a byte order mark, and waits 2,000 s for a dead kernel.
"""

import math
import re
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

import nbformat
from nbval.kernel import RunningKernel

from ..display.html import visible_text
from ..verdicts.records import output_folder
from .notebook import place, read, texts
from .outcomes import MOST_SHOWN

_await_reply = RunningKernel.await_reply


def pytest_runtest_makereport(item: Any, call: Any) -> None:
    """Name each of the first cells that fail in a file of its own, with the rows that differ."""
    number = item.session.testsfailed
    if not call.excinfo or number >= MOST_SHOWN:
        return
    cells = item.parent.nb.cells
    where = place(cells[: cells.index(item.cell) + 1])
    old = _rows(item.cell.outputs)
    new = _rows(item.test_outputs or [])
    lines = [f"nbval: the output differs, or the cell fails, in {item.path.stem}, {where}"]
    lines += [f"old: {row}" for row in old if row not in new][:MOST_SHOWN]
    lines += [f"new: {row}" for row in new if row not in old][:MOST_SHOWN]
    (output_folder("failures") / f"{number}.txt").write_text("\n    ".join(lines), "utf-8")


def _rows(outputs: list[Any]) -> list[str]:
    """The lines of a cell's outputs, as a reader sees them."""
    rows = []
    for output in outputs:
        stream, plain, html = texts(output)
        rows += (stream + plain).splitlines()
        rows += map(visible_text, re.sub(r"</t[dh]>|<br>|<sup>", "  ", html).splitlines())
    return rows


def _while_alive(kernel: Any, message: str, timeout: float) -> None:
    for _ in range(math.ceil(timeout)):
        if not kernel.is_alive():
            raise RuntimeError("the kernel died")
        with suppress(Empty):
            return _await_reply(kernel, message, timeout=1)
    raise Empty  # at which nbval interrupts the cell


RunningKernel.await_reply = _while_alive
nbformat.read = lambda path, as_version: read(Path(path))  # type: ignore[assignment, misc]
