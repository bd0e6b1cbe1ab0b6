"""Each exercise's check, against the untouched code, the folded solution and wrong answers."""

import re
from itertools import pairwise

import jupytext
import pytest
from helpers import ROOT
from live import BAT, BEETLE, COMPARISON, IMMUNE, NOTEBOOKS, PAPERS, opened

# What a student might write in place of the lines that the solution replaces, and the hint for it.
WRONG = {
    (BAT, 1): {
        "A = A / alpha": "stay as it is",
        "A = 0.99 * A": "stay as it is",
        "A = A if t < 50 else alpha * A": "stay as it is",
        "return A, 0.0": "pulse rate",
        "return A, t": "pulse rate",
        "A = B": "NameError",
    },
    (BAT, 2): {
        "return best - eps * np.mean(A)": "−Ā to Ā",
        "return best + (2 * eps[:, :1] - 1) * np.mean(A)": "−Ā to Ā",
        "return best + (eps - 0.5) * np.mean(A)": "−Ā to Ā",
        "return best + (2 * eps - 1)": "−Ā to Ā",
        "return best + eps - np.mean(A)": "−Ā to Ā",
        "return best + (eps - 0.5)": "−Ā to Ā",
        "return best + (2 * eps - 1) * A": "ValueError: operands",
    },
    (BAT, 3): {"r = 1e6": "stops short", "r = 1e14": "stalls"},
    (BEETLE, 1): {"return V": "still move", "return 0 * M(ahead)[..., None] * V": "still called"},
    (BEETLE, 2): {
        "return w * V + group_learning * r2 * (P_g - X)": "whole pull",
        "return w * V": "other two",
        "return self_learning * r1 * (P - X)": "other two",
        "return w * V + self_learning * r1 * (P - X) + group_learning * r2 * (-X)": "whole pull",
        "return w * V + self_learning * r1 * P": "other two",
        "return w * V + self_learning * r1 * (P - X) + group_learning * r2 * (P - X)": "whole pull",
    },
    (BEETLE, 3): {
        "r = 1e-14": "stops short",
        "r = 1e-3": "r = 0.001, the median of nine runs stalls",
        "r = 2*10^-12": "is -32",
    },
    (IMMUNE, 1): {
        "reach = 2.5 * t": "−2.5 to 2.5",
        "reach = 2": "−2.5 to 2.5",
        "reach, Pm = 2.5, 0.5": "chance",
        "return np.where(rng.random(copies.shape) < Pm, rng.uniform(-2.5, 2.5, copies.shape), copies)": "from where it is",
    },
    (IMMUNE, 2): {
        "return aff * np.exp(incentive * den)": "crowd",
        "return den": "crowd",
        "return 1 / (1 + M(ab) + M(best))": "crowd",
        "return 1 / (1 + M(ab))": "crowd",
    },
    (IMMUNE, 3): {"width = 170": "less safe", "width = 300": "β = 6.015, so less material"},
    ("primer", 1): {
        "u, before = (gradient @ u - G(u)) / (gradient @ gradient) * gradient / 2, u": "halfway",
        "before = u; u -= (u - (gradient @ u - G(u)) / (gradient @ gradient) * gradient) / 2": "halfway",
    },
    ("primer", 2): {"lam, r = lam + r * G(u), 4 * r": "stay at 0", "r = 2 * r": "should use"},
}
# Right answers that are not the solution's.
ALSO_RIGHT = {
    (BAT, 1): ["A = loudness", "A = np.ones(len(A))"],
    (BAT, 2): ["return best + (1 - 2 * eps) * A[:, None]"],
    (BAT, 3): ["r = 1e9"],
    (BEETLE, 2): ["return 0.8 * V + 0.5 * r2 * (P - X)"],
    (BEETLE, 3): ["r = 1e-11"],
    (IMMUNE, 1): ["reach = 2.5; rng.random(3)", "reach, Pm = 2.5, 0.7"],
    ("primer", 1): [
        "before = u.copy(); u -= (u - (gradient @ u - G(u)) / (gradient @ gradient) * gradient) / 2"
    ],
}
# How many of 100 runs succeed after the solution, as its prose says.
SUCCESSES = {
    (BAT, 1): (0, 60),
    (BAT, 2): (96, 100),
    (BEETLE, 1): (81, 94),
    (BEETLE, 2): (81, 94),
    (IMMUNE, 1): (0, 74),
    (IMMUNE, 2): (81, 100),
}


def exercises():
    """By notebook and number: the lines that the solution replaces, its own, and the check's cell."""
    found = {}
    for name in NOTEBOOKS:
        cells = [cell.source for cell in jupytext.read(ROOT / f"notebooks/{name}.py").cells]
        folded = [pair for pair in pairwise(cells) if "<details>" in pair[0]]
        for number, (text, check) in enumerate(folded, 1):
            (new,) = re.findall(r"```python\n(.*?)\n```", text, re.DOTALL)  # just as it is shown
            old = new.splitlines()[0].replace("# In place of: ", "")
            found[name, number] = old, new, check.splitlines()[-1]
    return found


EXERCISES = exercises()


def checked(name, number, answer):
    """Edit the one cell, as a student would, and run the check."""
    notebook, (old, _, check) = opened(name), EXERCISES[name, number]
    notebook.edit(old, answer)
    return notebook.run(check).text


def test_every_notebook_has_exercises_and_each_has_a_wrong_answer_here():
    assert {(name, number) for name in NOTEBOOKS for number in (1, 2)} <= set(EXERCISES)
    assert set(WRONG) == set(EXERCISES)


@pytest.mark.parametrize(("name", "number"), EXERCISES)
def test_the_untouched_code_is_not_yet_right(name, number):
    assert checked(name, number, EXERCISES[name, number][0]).startswith("Not yet.")


@pytest.mark.parametrize(("name", "number"), EXERCISES)
def test_the_solution_is_right_and_does_what_it_says(name, number):
    said = checked(name, number, EXERCISES[name, number][1])
    assert said.startswith("Right.")
    if "of 100" in said:
        least, most = SUCCESSES[name, number]
        assert least <= int(re.search(r"(\d+) of 100", said)[1]) <= most
        assert int(re.search(r"Unedited, (\d+) do", said)[1]) > 75


@pytest.mark.parametrize("name", PAPERS)
def test_the_unedited_count_is_that_of_the_notebooks_own_search(name):
    now, unedited = re.findall(
        r"(?:Now|Unedited,) (\d+)", opened(name).execute("count_successes()").text
    )
    assert abs(int(now) - int(unedited)) <= 1  # rounding may part a run from the library's


def test_after_half_steps_the_parabola_is_seen_to_settle():
    notebook, (old, new, check) = opened("primer"), EXERCISES["primer", 1]
    assert not notebook.run(check).figures
    notebook.edit(old, new)
    assert "settles at β = 2.75" in notebook.run(check).figures[0].get_suptitle()


@pytest.mark.parametrize(("name", "number"), WRONG)
def test_a_wrong_answer_gets_its_hint(name, number):
    indent = re.match(" *", EXERCISES[name, number][0])[0]
    for answer, hint in WRONG[name, number].items():
        said = checked(name, number, indent + answer)
        assert said.startswith("Not yet.") and hint in said, answer


@pytest.mark.parametrize(("name", "number"), ALSO_RIGHT)
def test_another_right_answer_is_right(name, number):
    indent = re.match(" *", EXERCISES[name, number][0])[0]
    for answer in ALSO_RIGHT[name, number]:
        assert checked(name, number, indent + answer).startswith("Right."), answer


@pytest.mark.parametrize("name", PAPERS)
def test_with_a_solution_in_place_the_rest_of_the_notebook_runs_and_says_so(name):
    notebook, (old, new, _) = opened(name), EXERCISES[name, 1]
    notebook.edit(old, new)
    assert "DIFFER" in notebook.run(COMPARISON).text
    notebook.run_from(COMPARISON)
    assert "CHANGED" not in notebook.banner


def own_structure(name, *edits):
    """The notebook, and its cell of part 5 with the solution and these edits."""
    notebook, (old, new, _) = opened(name), EXERCISES[name, 3]
    (cell,) = (source for source in notebook.cells if "exercises.finds(" in source)
    for before, after in [(old, new), *edits]:
        assert before in cell
        cell = cell.replace(before, after)
    return notebook, cell


@pytest.mark.parametrize(
    ("name", "edit", "beta"),
    [(BAT, ("4**4", "5**4"), "-1.625"), (BEETLE, ("250e6", "140e6"), "-1.")],
)
def test_a_structure_that_fails_at_its_means(name, edit, beta):
    notebook, cell = own_structure(name, edit)
    said = notebook.execute(cell).text
    assert said.startswith("Right.") and f"β is {beta}" in said and "negative" in said
    assert "Raise r" in notebook.execute(cell.replace("r = 1000 /", "r = 1 /")).text


@pytest.mark.parametrize(("name", "edit"), [(BAT, ("0.016", "0.03")), (BEETLE, ("250e6", "450e6"))])
def test_a_design_point_outside_the_region_is_told_until_the_region_is_wider(name, edit):
    notebook, cell = own_structure(name, edit)
    assert "outside the search's region of ±5," in notebook.execute(cell).text
    for source in notebook.cells:
        if "-5, 5" in source and "def " in source:
            notebook.execute(source.replace("-5, 5", "-10, 10"))
    assert notebook.execute(cell).text.startswith("Right.")


@pytest.mark.parametrize(
    ("name", "edit"),
    [(BAT, ("6.7e-5", "(6.7e-5 + 3e-6 * u3)")), (BEETLE, ("250e6", "250e6 + 15e6 * u3"))],
)
def test_a_structure_of_three_variables(name, edit):
    notebook, cell = own_structure(name, edit, ("u1, u2", "u1, u2, u3"), ("dim = 2", "dim = 3"))
    said = notebook.execute(cell).text
    assert said.startswith("Right."), said
