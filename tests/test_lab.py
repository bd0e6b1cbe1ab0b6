"""A student's session in real JupyterLab."""

import pytest
from helpers import relialib
from lab import jupyterlab
from selenium.webdriver.common.keys import Keys

from relialib_compendium.runner.cli import init


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    init(folder := tmp_path_factory.mktemp("lab"))
    return folder


@pytest.fixture(scope="module")
def lab(root, browser):
    with jupyterlab(root, browser) as page:
        yield page


def test_it_opens_on_the_primer(lab):
    assert lab.path() == "notebooks/primer.ipynb"
    assert lab.script("return notebook.widgets.length") > 1


def test_opening_and_saving_changes_neither_file(lab, root):
    script, twin = root / "notebooks/comparison.py", root / "notebooks/comparison.ipynb"
    before, written = (script.read_bytes(), twin.read_bytes()), twin.stat().st_mtime_ns
    lab.open("comparison")
    lab.save()
    assert twin.stat().st_mtime_ns > written
    assert (script.read_bytes(), twin.read_bytes()) == before


def test_a_saved_experiment_is_kept_and_explained_but_not_published(lab, root, tmp_path):
    lab.open("primer")
    parameters = lab.cell("seed = 1  #")
    lab.replace(parameters, "seed = 1  #", "print(6 * 7)\nseed = 1  #")
    lab.run_all()
    assert lab.output(parameters).strip() == "42"
    lab.replace(parameters, "6 * 7", "6 / 0")
    lab.run(parameters)
    lab.theme("Dark")
    assert "ZeroDivisionError" in lab.output(parameters)
    lab.screenshot(tmp_path / "dark.png", parameters)
    lab.save()
    assert "6 / 0" in (root / "notebooks/primer.py").read_text("utf-8")

    complaint = relialib(root, "report").stderr
    assert "shows a ZeroDivisionError" in complaint and "mv notebooks" in complaint


def test_a_slider_redraws_and_an_edit_is_marked(lab, root):
    lab.open("bat_side_impact")
    parameters = lab.cell("seed = 1  #")
    sliders, table = lab.cell("Sliders(\n"), lab.cell("judge.table_1(")
    lab.replace(parameters, "n_runs = 1000", "n_runs = 9")  # only for speed
    lab.replace(parameters, "n_samples = 10_000_000", "n_samples = 100_000")
    lab.run_to(table)
    assert "hanged inputs" not in lab.output(table)

    cell = lab.element(sliders)
    picture = "arguments[0].querySelector('img.widget-image')"
    lab.wait_for(f"{picture}?.naturalWidth", cell)
    before = lab.script(f"return {picture}.src", cell)
    _, penalty, *_ = cell.find_elements("css selector", ".noUi-handle")
    penalty.send_keys(Keys.ARROW_LEFT)
    lab.wait_for(f"{picture}.src !== arguments[1] && {picture}.naturalWidth", cell, before)

    lab.replace(parameters, "epsilon = [0.0, 1.0]", "epsilon = [-1, 1]")
    lab.run(parameters)
    lab.run(table)
    assert "Changed inputs (epsilon = [-1, 1])" in lab.output(table)
    lab.save()
    assert "epsilon = [-1, 1]" in (root / "notebooks/bat_side_impact.py").read_text("utf-8")
    assert "Changed inputs" in (root / "notebooks/bat_side_impact.ipynb").read_text("utf-8")
