"""A real notebook in an IPython shell of this process, whose cells can be edited and rerun.

    bat = opened("bat_side_impact")
    bat.edit("epsilon = [0.0, 1.0]", "epsilon = [-1, 1]")
    shown = bat.run("judge.table_1(")

A cell is named by a piece of its source that no other code cell has.
"""

import os
import sys
from contextlib import chdir, contextmanager
from copy import deepcopy
from functools import cache
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from unittest.mock import patch

import jupytext
from helpers import ROOT
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output
from traitlets.config import Config

from relialib_compendium.display import plots

PAPERS = BAT, BEETLE, IMMUNE = "bat_side_impact", "beetle_beam", "immune_cantilever"
NOTEBOOKS = ("primer", *PAPERS)
COMPARISON = "teaching.compare("  # the cell that compares the written-out search with the library's
SMALL = "\nn_runs, n_samples = 9, 100_000"  # ends the parameters' cell
NO_PICTURE = b"\x89PNG\r\n\x1a\n"
WIDGET = "application/vnd.jupyter.widget-view+json"


def sources(name, kind):
    cells = jupytext.read(ROOT / f"notebooks/{name}.py").cells
    return [cell.source for cell in cells if cell.cell_type == kind]


def opened(name, renders=False):
    """The notebook as it is after running from top to bottom, whatever an earlier test did to it.

    Unless it `renders`, its figures are made but not turned into pictures, which takes long.
    """
    notebook = _run_once(name)
    notebook.restore()
    notebook.renders = renders
    return notebook


@cache
def _run_once(name):
    return Notebook(name)


class Notebook:
    """`names` holds its variables, and `twice` what each cell showed when it was first run, and
    when it was run again at once."""

    def __init__(self, name):
        self.cells = sources(name, "code")
        self.cells[0] += SMALL
        self.renders = True
        self._folder = TemporaryDirectory()
        main, no_history = sys.modules["__main__"], Config(HistoryManager={"enabled": False})
        self._shell = InteractiveShell(ipython_dir=self._folder.name, config=no_history)
        sys.modules["__main__"] = main  # a new shell puts its own there
        self._shell.display_trap.hook = lambda value: value is None or display(value)
        self.names = self._shell.user_ns
        self.twice = [(cell, self.execute(cell), self.execute(cell)) for cell in self.cells]
        self._saved = list(self.cells), dict(self.names), self._copy(self._ledger_state())

    @property
    def banner(self):
        """What the ledger says of the inputs."""
        return repr(self.names["ledger"])

    def restore(self):
        cells, names, ledger_state = self._saved
        self.cells = list(cells)
        self.names.clear()
        self.names.update(names)
        if ledger_state:
            self._ledger_state().update(self._copy(ledger_state))

    def edit(self, old, new):
        """Edit the cell that holds `old`, and run it."""
        index = self._index(old)
        self.cells[index] = self.cells[index].replace(old, new)
        return self.execute(self.cells[index])

    def run(self, *cells):
        """Run these cells, and give what the last one shows."""
        return [self.execute(self.cells[self._index(cell)]) for cell in cells][-1]

    def run_from(self, cell):
        """Run this cell and all below it."""
        for source in self.cells[self._index(cell) :]:
            self.execute(source)

    def execute(self, source):
        """Run any code as a new cell. Give its outputs, their text, its figures and their stamps."""
        render = plots.png if self.renders else lambda *_: NO_PICTURE
        with (
            self._as_kernel(),
            patch.object(plots, "png", wraps=render) as png,
            capture_output() as captured,
        ):
            result = self._shell.run_cell(source)
        result.raise_error()
        assert "Error in callback" not in captured.stdout, captured.stdout
        bundles = [output.data for output in captured.outputs if not output.update]
        bundles = [{kind: x for kind, x in each.items() if kind != WIDGET} for each in bundles]
        return SimpleNamespace(
            outputs=[captured.stdout, captured.stderr, *bundles],
            text=captured.stdout + "".join(each.get("text/plain", "") for each in bundles),
            figures=[call.args[0] for call in png.call_args_list],
            stamps=[call.args[1] if call.args[1:] else "" for call in png.call_args_list],
        )

    @contextmanager
    def _as_kernel(self):
        """Be the process's only shell for a while, so that other tests never see one."""
        with (
            chdir(ROOT / "notebooks"),
            patch.dict("os.environ"),
            patch.object(InteractiveShell, "_instance", self._shell),
        ):
            os.environ.pop("RELIALIB_OUTPUT", None)  # only the command sets it
            yield

    def _index(self, text):
        found = [index for index, source in enumerate(self.cells) if text in source]
        assert len(found) == 1, f"{len(found)} code cells hold {text!r}"
        return found[0]

    def _ledger_state(self):
        return vars(self.names["ledger"]) if "ledger" in self.names else {}

    def _copy(self, state):
        """A deep copy that still looks at the notebook's own variables."""
        return deepcopy(state, {id(self.names): self.names})
