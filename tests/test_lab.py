"""A student's session in real JupyterLab."""

import os

import pytest
from helpers import ROOT, committed_to_git, git, relialib, unpacked_wheel
from lab import jupyterlab
from selenium.webdriver.common.keys import Keys

from relialib_compendium.runner.cli import init
from relialib_compendium.runner.notebook import find
from relialib_compendium.runner.saving import WIDGET_VIEW


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    init(folder := tmp_path_factory.mktemp("lab"))
    return committed_to_git(folder)


@pytest.fixture(scope="module")
def lab(root, browser):
    with jupyterlab(root, browser) as page:
        yield page


def open_and_save(lab, root, name):
    """Do what JupyterLab does by itself after two minutes. Give the files that then differ."""
    twin = root / f"notebooks/{name}.ipynb"
    lab.open(name)
    written = twin.stat().st_mtime_ns
    lab.save()
    assert twin.stat().st_mtime_ns != written
    lab.close()
    return git(root, "diff", "--", f"notebooks/{name}.*")


def test_a_plain_jupyter_lab_saves_as_ours_does_once_the_wheel_is_installed(browser, tmp_path):
    """This comes first, as it needs the browser to itself."""
    site = unpacked_wheel(tmp_path)
    (settings,) = site.glob("*.data/data/etc/jupyter")  # which pip puts under sys.prefix
    init(root := tmp_path / "mine")
    committed_to_git(root)
    start = ["jupyterlab", "--allow-root", "--LabApp.default_url=/lab/tree/notebooks/primer.ipynb"]
    installed = {"PYTHONPATH": str(site), "JUPYTER_CONFIG_PATH": str(settings)}
    with jupyterlab(root, browser, start, **installed) as lab:
        assert open_and_save(lab, root, "primer") == ""


def test_it_opens_on_the_primer(lab):
    assert lab.first == "notebooks/primer.ipynb"
    assert lab.script("return notebook.widgets.length") > 1


@pytest.mark.parametrize("name", [notebook.name for notebook in find(ROOT)])
def test_a_notebook_opens_after_git_restore_and_saving_it_changes_nothing(lab, root, name):
    os.utime(root / f"notebooks/{name}.py", (0, 0))  # git rewrites only the .ipynb that differs
    assert open_and_save(lab, root, name) == ""
    assert git(root, "status", "--porcelain") == ""


def test_a_progress_bar_is_seen_and_leaves_no_trace_in_the_saved_notebook(lab, root):
    lab.open("primer")
    slow_host = "import relialib._progress; relialib._progress.DELAY = 0"
    lab.script("await kernel.requestExecute({code: arguments[0], silent: true}).done", slow_host)
    lab.script(
        """window.bars = [];
        kernel.iopubMessage.connect((_, m) => window.bars.push(m.content.data?.["text/plain"]))"""
    )
    lab.run_all()
    assert any("s left" in (text or "") for text in lab.script("return window.bars"))
    assert "s left" not in lab.output(lab.cell("rl.monte_carlo(rope"), showing="calls of g")
    lab.save()
    lab.close()
    assert git(root, "diff", "--", "notebooks/primer.*") == ""


def test_a_saved_experiment_is_kept_and_explained_but_not_published(lab, root, tmp_path):
    lab.open("primer")
    parameters = lab.cell("seed = 1  #")
    lab.replace(parameters, "seed = 1  #", "print(6 * 7)\nseed = 1  #")
    lab.run_all()
    assert lab.output(parameters, showing="42").strip() == "42"
    lab.replace(parameters, "6 * 7", "6 / 0")
    lab.run(parameters)
    lab.theme("Dark")
    assert "division by zero" in lab.output(parameters, showing="ZeroDivisionError")
    lab.screenshot(tmp_path / "dark.png", parameters)
    lab.save()
    assert "6 / 0" in (root / "notebooks/primer.py").read_text("utf-8")

    complaint = relialib(root, "report").stderr
    assert "shows a ZeroDivisionError" in complaint and "relialib restore" in complaint


def test_a_slider_redraws_an_edit_is_marked_and_both_are_there_on_reopening(lab, root):
    lab.open("bat_side_impact")
    parameters = lab.cell("seed = 1  #")
    sliders, table = lab.cell("sliders("), lab.cell("judge.table_1(")
    lab.replace(parameters, "n_runs = 1000", "n_runs = 9")  # only for speed
    lab.replace(parameters, "n_samples = 10_000_000", "n_samples = 100_000")
    lab.run_to(table)
    assert "hanged inputs" not in lab.output(table, showing="Table 1")

    cell = lab.element(sliders)
    picture = "arguments[0].querySelector('.jp-OutputArea img')"
    handle = "arguments[0].querySelector('.noUi-handle')"
    lab.wait_for(f"{picture}?.naturalWidth && {handle}", cell)
    before = lab.script(f"return {picture}.src", cell)
    _, penalty, *_ = cell.find_elements("css selector", ".noUi-handle")
    penalty.send_keys(Keys.ARROW_LEFT)
    lab.wait_for(f"{picture}?.naturalWidth && {picture}.src !== arguments[1]", cell, before)
    redrawn = lab.script(f"return {picture}.src", cell)

    lab.replace(parameters, "epsilon = [0.0, 1.0]", "epsilon = [-1, 1]")
    lab.run(parameters)
    lab.run(table)
    lab.save()
    lab.close()
    assert "epsilon = [-1, 1]" in (root / "notebooks/bat_side_impact.py").read_text("utf-8")
    assert WIDGET_VIEW not in (root / "notebooks/bat_side_impact.ipynb").read_text("utf-8")

    lab.open("bat_side_impact")
    assert "Changed inputs (epsilon = [-1, 1])" in lab.output(table, showing="Table 1")
    lab.wait_for(f"{picture}?.src === arguments[1]", lab.element(sliders), redrawn)
    assert "widget" not in lab.output(sliders, showing="sliders appear here")
