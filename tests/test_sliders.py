"""The sliders' callbacks, called as the browser would call them."""

from unittest.mock import patch

import ipywidgets as widgets
import pytest
from live import BAT, BEETLE, NOTEBOOKS, opened

CELL = "sliders("


def sliders_of(notebook):
    """Run the sliders' cell. Give the sliders by name, and the label that shows an error."""
    with patch.object(widgets, "VBox", wraps=widgets.VBox) as box:
        notebook.run(CELL)
    *rows, error = box.call_args.args[0]
    controls = [getattr(row, "children", [row])[0] for row in rows]
    return {control.description: control for control in controls}, error


def moved(notebook, control, index):
    """What the picture shows once the slider has moved, or nothing if it was not redrawn."""
    notebook.names["control"] = control
    figures = notebook.execute(f"control.index = {index}").figures
    return [line.get_xydata().tobytes() for f in figures for ax in f.axes for line in ax.lines]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_each_slider_changes_the_picture(name):
    notebook = opened(name)
    controls, error = sliders_of(notebook)
    assert len(controls) >= 2
    for control in controls.values():
        start = control.index
        there = moved(notebook, control, 0 if start else len(control.options) - 1)
        back = moved(notebook, control, start)
        assert there and back and there != back and error.value == "", control.description


def test_an_error_in_the_search_is_shown_until_the_slider_goes_back():
    notebook = opened(BAT)
    notebook.edit("r_pulse = 0.0", "r_pulse = np.zeros(50)")
    controls, error = sliders_of(notebook)
    start = controls["bats"].index
    assert not moved(notebook, controls["bats"], 0)
    assert "out of date" in error.value and "ValueError" in error.value
    assert moved(notebook, controls["bats"], start) and error.value == ""


def test_the_title_has_the_sliders_values():
    notebook = opened("primer")
    notebook.names["control"] = sliders_of(notebook)[0]["λ"]
    (figure,) = notebook.execute("control.value = 0.46").figures
    assert figure.get_suptitle().endswith("(r = 0.04, λ = 0.46)")


def test_one_number_may_be_the_inertia():
    notebook = opened(BEETLE)
    notebook.edit("inertia = [0.8, 0.8]", "inertia = 0.5")
    controls, _ = sliders_of(notebook)
    assert controls["inertia"].value == 0.5


def test_the_picture_is_an_output_of_its_own_which_needs_no_kernel():
    *_, controls, picture = opened(BAT, renders=True).run(CELL).outputs
    assert "live notebook" in controls["text/plain"] and "image/png" in picture
