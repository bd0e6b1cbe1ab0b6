"""A student's session in real JupyterLab."""

import pytest
from helpers import relialib
from lab import jupyterlab

from relialib.runner.cli import init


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
