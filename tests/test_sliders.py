"""The sliders' callbacks, called as the browser would call them."""

import pytest
from live import BAT, PAPERS, opened


def sliders_of(notebook):
    notebook.edit("Sliders(\n", "sliders = Sliders(\n")
    return notebook.names["sliders"]


@pytest.mark.parametrize("name", PAPERS)
def test_each_slider_changes_the_picture(name):
    sliders = sliders_of(opened(name, renders=True))
    pictures = [bytes(sliders.picture.value)]
    for control in (sliders.penalty, sliders.population, sliders.setting, sliders.seed):
        control.index = 0
        pictures.append(bytes(sliders.picture.value))
    sliders.iteration.value = 1
    pictures.append(bytes(sliders.picture.value))
    assert len(set(pictures)) == 6 and sliders.error.value == ""


def test_an_error_in_the_search_is_shown_until_the_slider_goes_back():
    notebook = opened(BAT, renders=True)
    notebook.edit("v = np.zeros((N, 2))", "v = np.zeros((50, 2))")
    sliders = sliders_of(notebook)
    first = bytes(sliders.picture.value)
    sliders.population.value = 10
    assert "out of date" in sliders.error.value and "ValueError" in sliders.error.value
    sliders.population.value = 50
    assert sliders.error.value == "" and bytes(sliders.picture.value) == first


def test_without_a_kernel_there_is_a_still_picture_which_an_edit_stamps():
    notebook = opened(BAT, renders=True)
    notebook.edit("epsilon = [0.0, 1.0]", "epsilon = [-1, 1]")
    shown = notebook.run("Sliders(\n")
    assert shown.outputs[-1]["image/png"].startswith(b"\x89PNG")
    assert "CHANGED INPUTS" in shown.stamps[0]
