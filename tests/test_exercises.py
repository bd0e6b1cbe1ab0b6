"""The folded solutions: make the edit that each shows, and run its assertion."""

import re

import pytest
from live import BEETLE, IMMUNE, NOTEBOOKS, PAPERS, opened, sources

EXERCISES = {
    name: [text for text in sources(name, "markdown") if "<details>" in text] for name in NOTEBOOKS
}
NUMBERED = [(name, n) for name, texts in EXERCISES.items() for n in range(1, len(texts) + 1)]
MAKES_NO_DIFFERENCE = {(BEETLE, 3), (IMMUNE, 2)}  # which is their lesson


def block(language, exercise):
    (code,) = re.findall(rf"```{language}\n(.*?)\n```", exercise, re.DOTALL)
    return code


def lines(sign, exercise):
    return "\n".join(line[1:] for line in block("diff", exercise).splitlines() if line[0] == sign)


def holds(notebook, exercise):
    try:
        notebook.execute(block("python", exercise))
    except AssertionError:
        return False
    return True


def test_every_notebook_has_exercises_that_assert_something():
    for exercises in EXERCISES.values():
        assert len(exercises) >= 2
        assert all("assert " in block("python", exercise) for exercise in exercises)


@pytest.mark.parametrize(("name", "number"), NUMBERED)
def test_the_solution_does_what_it_says(name, number):
    notebook, exercise = opened(name), EXERCISES[name][number - 1]
    notebook.edit(lines("-", exercise), lines("+", exercise))
    assert holds(notebook, exercise)
    if name in PAPERS:
        assert "DIFFER" in notebook.run("teaching.compare(").text  # so the edit took effect
        assert "CHANGED" not in notebook.banner


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_without_the_edit_only_the_solutions_that_claim_no_change_hold(name):
    notebook = opened(name)
    if name in PAPERS:
        notebook.execute("from functools import cache; success = cache(success)")  # for speed
    for number, exercise in enumerate(EXERCISES[name], 1):
        assert holds(notebook, exercise) == ((name, number) in MAKES_NO_DIFFERENCE), exercise
