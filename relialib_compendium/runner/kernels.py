"""Executing notebooks: afresh with papermill, and against their committed outputs with nbval."""

import logging
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import papermill

from . import RunError
from .notebook import Notebook, is_injected, outputs, place

HERE = Path(__file__).parent


def execute(notebook: Notebook, output: Path, parameters: dict[str, Any]) -> Any:
    """Run a notebook's script into `output`, and return the executed notebook."""
    _prepare(output)
    target = output / notebook.committed.name
    started: list[Any] = []
    start = time.monotonic()
    print(f"  running {notebook.name} ...", end=" ", flush=True)
    try:
        executed = papermill.execute_notebook(
            notebook.source,
            str(target).replace("{", "{{").replace("}", "}}"),  # papermill formats its paths
            parameters,
            cwd=notebook.script.parent,
            progress_bar=False,
            request_save_on_cell_execute=False,
            on_cell_start=lambda cell, **_: started.append(cell),
            shutdown_kernel="immediate",
            extra_arguments=["--IPKernelApp.log_level=ERROR"],
        )
        # papermill stops at sys.exit(), and calls that a success.
        if any(cell.metadata.papermill.exception for cell in executed.cells):
            raise RuntimeError("the cell exits, and a notebook must run to its end")
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"in {notebook.name}, at {_last(started)}") from None
    except Exception as error:
        print("failed")
        kind = getattr(error, "ename", type(error).__name__)
        raise RunError(
            f"{notebook.name} failed at {_last(started)}\n"
            f"  {kind}: {getattr(error, 'evalue', error)}\nThe partial run is {target}"
        ) from error
    print(f"{time.monotonic() - start:.0f} s")
    for warning in warnings_in(executed):
        print(f"  warning: {warning}")
    return executed


@contextmanager
def nbval(notebooks: Sequence[Notebook], output: Path) -> Iterator[Callable[[], list[str]]]:
    """Start nbval in the background. Gives a function that waits for it and lists its failures."""
    for notebook in notebooks:
        notebook.executed()  # raises for a drifted or empty one, which nbval would pass
    _prepare(output)
    log = output / "nbval.log"
    files = [notebook.committed.name for notebook in notebooks]
    with log.open("w") as file:
        process = subprocess.Popen(
            [sys.executable, "-m", "pytest", "-c", HERE / "nbval.ini", *files],
            cwd=notebooks[0].script.parent,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
        )

    def wait() -> list[str]:
        print("  checking the committed notebooks with nbval ...", end=" ", flush=True)
        if process.wait() == 0:
            print("passed")
            return []
        print("failed")
        cells = [path.read_text("utf-8") for path in sorted(output.glob("failures/*"))]
        return [*cells, f"nbval did not pass; see {log}"]

    try:
        yield wait
    finally:
        # An interrupt lets pytest shut its kernel down. One that has ended gets no signal.
        process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
        try:
            process.wait(3)
        except subprocess.TimeoutExpired:
            process.kill()


def warnings_in(executed: Any) -> list[str]:
    """The warnings that a notebook's cells gave."""
    texts = [output.text for output in outputs(executed) if output.get("name") == "stderr"]
    return re.findall(r"Warning: (.*)", "\n".join(texts))


def _last(started: list[Any]) -> str:
    """Name the cell that was running, by its number in the script."""
    cells = [cell for cell in started if not is_injected(cell)]
    return place(cells) if cells else "its start"


def _prepare(output: Path) -> None:
    """Give the next kernel its output folder and our style. List the fonts now, or it may warn."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    ipython = output / "ipython"  # not the user's start-up files or history
    ipython.mkdir(parents=True, exist_ok=True)
    os.environ.update(
        RELIALIB_OUTPUT=str(output),
        IPYTHONDIR=str(ipython),
        PYTHONSTARTUP=str(HERE / "in_kernel.py"),
    )
    if not any(Path(os.environ["MPLCONFIGDIR"]).glob("fontlist*.json")):
        list_fonts()


def list_fonts() -> None:
    """Have matplotlib write its list of fonts into the folder that MPLCONFIGDIR names."""
    subprocess.run([sys.executable, "-m", "matplotlib.font_manager"], capture_output=True)
