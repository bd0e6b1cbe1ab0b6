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

import nbformat

from ..display.html import visible_text
from ..verdicts.published import REFRESHING
from . import RunError
from .notebook import Notebook, place

MOST_SHOWN = 5  # of the cells that fail, and of the rows that differ
# So that nbval shows the whole of a difference.
PYTEST_SETTINGS = "[pytest]\ntruncation_limit_lines = 0\ntruncation_limit_chars = 0\n"
KERNEL_SETTINGS = """
import warnings

warnings.formatwarning = lambda message, *place: f"Warning: {message}\\n"
c.InteractiveShellApp.extensions = ["relialib_compendium.display.style"]
# IPython's own exit() and quit() raise nothing, and stop the kernel some cells later.
c.InteractiveShellApp.exec_lines = ["from sys import exit, exit as quit"]
"""


def _prepare(output: Path, refreshing: bool = False) -> None:
    """Give the next kernel its output folder and our style. List the fonts now, or it may warn."""
    os.environ["RELIALIB_OUTPUT"] = str(output)
    os.environ[REFRESHING] = "1" if refreshing else ""
    os.environ["IPYTHONDIR"] = str(output / "ipython")  # not the user's start-up files or history
    (profile := output / "ipython" / "profile_default").mkdir(parents=True, exist_ok=True)
    (profile / "ipython_config.py").write_text(KERNEL_SETTINGS, "utf-8")
    if not any(Path(os.environ["MPLCONFIGDIR"]).glob("fontlist*.json")):
        list_fonts()


def list_fonts() -> None:
    """Have matplotlib write its list of fonts into the folder that MPLCONFIGDIR names."""
    subprocess.run([sys.executable, "-c", "import matplotlib.font_manager"], capture_output=True)


def execute(
    notebook: Notebook,
    output: Path,
    parameters: dict[str, Any],
    extensions: Sequence[str] = (),
    refreshing: bool = False,
) -> Any:
    """Run a notebook's script into `output`, and return the executed notebook.

    The kernel first loads the modules that `extensions` names, as IPython extensions. A run that
    is `refreshing` the published verdicts is not compared with them.
    """
    import papermill

    _prepare(output, refreshing)
    logging.getLogger("papermill").setLevel(logging.ERROR)
    target, start = output / notebook.committed.name, time.monotonic()
    nbformat.write(notebook.source, target)
    template = str(target).replace("{", "{{").replace("}", "}}")  # papermill formats its paths
    kernel_options = ["--IPKernelApp.log_level=ERROR"]
    kernel_options += [f"--IPKernelApp.extra_extensions={name}" for name in extensions]
    sources, reached = [cell.source for cell in notebook.source.cells], 0

    def track(cell: Any, **_: Any) -> None:
        nonlocal reached
        if cell.source in sources[reached:]:  # the cell that papermill injects is not
            reached = sources.index(cell.source, reached)

    print(f"  running {notebook.name} ...", end=" ", flush=True)
    try:
        executed = papermill.execute_notebook(
            template,
            template,
            parameters,
            kernel_name="python3",
            language="python",
            cwd=notebook.script.parent,
            progress_bar=False,
            request_save_on_cell_execute=False,
            on_cell_start=track,
            shutdown_kernel="immediate",
            extra_arguments=kernel_options,
        )
        # papermill stops at sys.exit(), and calls that a success.
        if any(cell.metadata.papermill.exception for cell in executed.cells):
            raise RuntimeError("the cell exits, and a notebook must run to its end")
    except KeyboardInterrupt:
        raise KeyboardInterrupt(
            f"in {notebook.name}, at {place(notebook.source, reached)}"
        ) from None
    except Exception as error:
        print("failed")
        kind = getattr(error, "ename", type(error).__name__)
        cause = f"{kind}: {getattr(error, 'evalue', error)}"
        raise RunError(
            f"{notebook.name} failed at {place(notebook.source, reached)}\n  {cause}\n"
            f"The partial run is {target}"
        ) from error
    print(f"{time.monotonic() - start:.0f} s")
    for warning in warnings_in(executed):
        print(f"  warning: {warning}")
    return executed


def warnings_in(executed: Any) -> list[str]:
    """The warnings that a notebook's cells gave."""
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    text = "\n".join(output.text for output in outputs if output.get("name") == "stderr")
    return re.findall(r"Warning: (.*)", text)


@contextmanager
def nbval(notebooks: Sequence[Notebook], output: Path) -> Iterator[Callable[[], list[str]]]:
    """Start nbval in the background. Gives a function that waits for it and lists its failures."""
    for notebook in notebooks:
        notebook.executed()  # raises for a drifted or empty one, which nbval would pass
    _prepare(output)
    log = output / "nbval.log"
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-v", "-rf"]
    settings = output / "pytest.ini"  # and not those of a folder above
    settings.write_text(PYTEST_SETTINGS)
    command += ["-c", str(settings), "--rootdir", ".", "--confcutdir", ".", "--noconftest"]
    command += ["--color=no", "-p", "no:cacheprovider", "-p", f"{__package__}.nbval_mends"]
    command += ["--disable-plugin-autoload", "-p", "nbval.plugin"]  # not whatever else is installed
    with log.open("w") as file:
        process = subprocess.Popen(
            [*command, *(notebook.committed.name for notebook in notebooks)],
            cwd=notebooks[0].script.parent,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=subprocess.STDOUT,
        )

    def wait() -> list[str]:
        print("  checking the committed notebooks with nbval ...", end=" ", flush=True)
        try:
            code = process.wait()
        except KeyboardInterrupt:
            started = re.findall(r"(?m)^(\S+)::Cell (\d+)", log.read_text("utf-8", "replace"))
            where = _cell(notebooks, *started[-1]) if started else "its start"
            raise KeyboardInterrupt(f"in nbval, at {where}") from None
        print(log.read_text("utf-8", "replace").strip().rpartition("\n")[2].strip("= "))
        return [*_failures(log, notebooks), f"nbval did not pass; see {log}"] if code else []

    try:
        yield wait
    finally:
        if process.poll() is None:
            # An interrupt lets pytest shut its kernel down.
            process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
            try:
                process.wait(3)
            except subprocess.TimeoutExpired:
                process.kill()


def _failures(log: Path, notebooks: Sequence[Notebook]) -> Iterator[str]:
    """The first cells that failed, each with the first lines that differ."""
    text = re.sub(r"\x1b\[[\d;]*m", "", log.read_text("utf-8", "replace"))  # without colours
    failed = re.findall(r"(?m)^FAILED (\S+)::Cell (\d+)", text)
    _, *reports = re.split(r"(?m)^_+ .*::Cell \d+ _+$", text.partition(" short test summary ")[0])
    for cell, report in zip(failed[:MOST_SHOWN], reports):
        yield f"nbval: the output differs, or the cell fails, in {_cell(notebooks, *cell)}"
        difference = report.partition("reference_output == test_output failed")[2]
        for age, sign in (("old", r"\+"), ("new", "-")):
            for line in re.findall(rf"(?m)^  {sign} (.*)", difference)[:MOST_SHOWN]:
                if "mismatch 'text/html'" in report:
                    line = visible_text(re.sub(r"</t[dh]>|<br>|<sup>", "  ", line))
                yield f"  {age}: {line.strip()}"


def _cell(notebooks: Sequence[Notebook], file: str, number: str) -> str:
    """Name a cell of nbval's log, which counts code cells only, and from 0."""
    name = Path(file.replace("::", ".")).stem  # while a cell runs, the log has :: for a dot
    notebook = next(each for each in notebooks if each.name == name)
    code = [index for index, cell in enumerate(notebook.source.cells) if cell.cell_type == "code"]
    return f"{notebook.name}, {place(notebook.source, code[int(number)])}"
