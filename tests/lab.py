"""Driving real JupyterLab in Chromium, as a student would.

    with jupyterlab(compendium, browser) as lab:
        lab.open("primer")
        lab.replace(lab.cell("seed = 1"), "seed = 1", "seed = 2")
        lab.run_all()

A cell is named by its index. Every method waits until what it started has finished.
"""

import json
import os
import secrets
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from helpers import ROOT
from selenium.webdriver.support.wait import WebDriverWait

PATIENCE = 300  # seconds for any one step, as the machine may be busy
NAMES = """
const app = window.jupyterapp, panel = app?.shell.currentWidget, notebook = panel?.content;
const kernel = panel?.sessionContext?.session?.kernel;
"""


@contextmanager
def jupyterlab(root, browser, start=("relialib", "lab", "--"), **variables):
    """Start `relialib lab` in a copy of the compendium, as make does, and show its first page.

    `start` may name another module to run, and `variables` are set in its environment.
    """
    token = secrets.token_hex()
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
    # JupyterLab is not to ask the internet for news, updates or extensions.
    options += [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"PYTHONPATH": str(ROOT), "JUPYTER_TOKEN": token} | variables
        for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
            environment[name] = home
        _decline_news(Path(home))
        command = [sys.executable, "-m", *start, *options]
        with subprocess.Popen(command, cwd=root, env=environment) as server:
            try:
                url = _until(lambda: _address(server, Path(home)), "the server to start")
                browser.set_script_timeout(PATIENCE)
                browser.get(f"{url}?token={token}")
                yield Lab(browser)
            finally:
                browser.execute_cdp_cmd("Page.navigate", {"url": "about:blank"})
                server.terminate()


class Lab:
    """A page of JupyterLab. All methods but `open` act on the notebook in front.

    `first` is the notebook that it started on.
    """

    def __init__(self, browser):
        self.browser = browser
        self.wait_for("app")
        self.script("await app.restored")
        self.first = self.path()  # or the notebook that opens first could still take the front

    def script(self, code, *arguments):
        """Run JavaScript that may await, and that knows `app`, `panel`, `notebook` and `kernel`."""
        return self.browser.execute_script(
            f"return (async () => {{ {NAMES} {code} }})()", *arguments
        )

    def wait_for(self, condition, *arguments):
        """Wait until a JavaScript expression is true."""
        _until(lambda: self.script(f"return Boolean({condition})", *arguments), condition)

    def command(self, name, **arguments):
        """Do what an entry of a menu does."""
        self.script("await app.commands.execute(arguments[0], arguments[1])", name, arguments)

    def path(self):
        """The file of the notebook in front, once there is one."""
        self.wait_for("panel?.context?.isReady")
        return self.script("return panel.context.path")

    def open(self, name):
        """Bring notebooks/`name`.ipynb to the front, and wait for its kernel."""
        path = f"notebooks/{name}.ipynb"
        self.command("docmanager:open", path=path)
        self.wait_for("panel?.context?.path === arguments[0] && kernel", path)
        self.script("await panel.context.ready; await kernel.info")
        self.wait_for("notebook.model.getMetadata('language_info')?.version")

    def cell(self, text):
        """The index of the only code cell whose source holds `text`."""
        cells = self.script("return notebook.model.toJSON().cells")
        found = [
            index
            for index, cell in enumerate(cells)
            if cell["cell_type"] == "code" and text in cell["source"]
        ]
        assert len(found) == 1, f"{len(found)} code cells hold {text!r}"
        return found[0]

    def replace(self, cell, old, new):
        """Edit a cell, without running it."""
        model = "notebook.widgets[arguments[0]].model.sharedModel"
        source = self.script(f"return {model}.getSource()", cell)
        assert old in source
        self.script(f"{model}.setSource(arguments[1])", cell, source.replace(old, new))

    def run(self, cell):
        self.script("notebook.deselectAll(); notebook.activeCellIndex = arguments[0]", cell)
        self.command("notebook:run-cell")

    def run_all(self):
        """Run every cell, none of which may raise."""
        self.command("notebook:run-all-cells")
        self._check_no_errors()

    def run_to(self, cell):
        """Run every cell down to this one, none of which may raise."""
        self.script("notebook.deselectAll(); notebook.activeCellIndex = arguments[0]", cell + 1)
        self.command("notebook:run-all-above")
        self._check_no_errors()

    def _check_no_errors(self):
        cells = self.script("return notebook.model.toJSON().cells")
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        errors = [output for output in outputs if output["output_type"] == "error"]
        assert not errors, f"{errors[0]['ename']}: {errors[0]['evalue']}"

    def element(self, cell):
        """Scroll to a cell and give its selenium element, in which to find a slider or a picture."""
        self.script("await notebook.scrollToItem(arguments[0], 'start')", cell)
        self.wait_for("notebook.widgets[arguments[0]].node.querySelector('.jp-InputArea')", cell)
        return self.script("return notebook.widgets[arguments[0]].node", cell)

    def output(self, cell, showing):
        """The text that the page shows under a cell, once that includes `showing`.

        A cell that has only just come into view reads as empty until the page has drawn it.
        """

        def drawn():
            outputs = self.element(cell).find_elements("css selector", ".jp-Cell-outputArea")
            text = "".join(output.get_attribute("innerText") for output in outputs)
            return showing in text and text

        return _until(drawn, f"cell {cell} to show {showing!r}")

    def save(self):
        self.command("docmanager:save")

    def close(self):
        """Close the notebook, which must be saved, and end its kernel."""
        self.script("await panel.sessionContext.shutdown(); panel.dispose()")

    def theme(self, name):
        """Switch to "Light" or "Dark"."""
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.wait_for("document.body.dataset.jpThemeName === arguments[0]", f"JupyterLab {name}")
        self.wait_for("!document.getElementById('jupyterlab-splash')")

    def screenshot(self, file, cell=None):
        """Save a PNG of the window, scrolled to a cell if one is given."""
        if cell is not None:
            self.element(cell)
        self.browser.save_screenshot(file)


def _until(condition, what):
    wait = WebDriverWait(None, PATIENCE, poll_frequency=0.1)
    return wait.until(lambda _: condition(), f"gave up waiting for {what}")


def _decline_news(config):
    """Answer the question that would otherwise cover a corner of the page."""
    (folder := config / "lab/user-settings/@jupyterlab/apputils-extension").mkdir(parents=True)
    (folder / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')


def _address(server, runtime):
    """The address that the server has written down, or None if it has not yet."""
    assert server.poll() is None, "JupyterLab has stopped"
    try:
        return json.loads((runtime / f"jpserver-{server.pid}.json").read_text())["url"]
    except (FileNotFoundError, json.JSONDecodeError):
        return None
