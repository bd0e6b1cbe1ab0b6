"""Checking `name=value` against a parameters cell. No kernel starts here."""

import pytest
from helpers import ROOT

from relialib_compendium.runner import RunError, parameters
from relialib_compendium.runner.notebook import Notebook, find

CELL = """
label = "run #1, β"  # of the plot
fast = False
show_table = True  # no file, despite its name
axes = ("x", "y")
width = 2  # in [1, 100]
height = 3  # in [1, 100]
# Limit: width * height <= 1e3
"""


def parsed(notebook, assignments):
    return parameters.parse(assignments.split(), find(ROOT, [notebook])[0].parameters)


@pytest.mark.parametrize(
    "bad",
    ["seed=-1", "seed=1.5", "seed", "n_samples=many", "penalty=0", "penalty=nan", "inertia=0.5",
     "inertia=0.5,2", "variables_table=absent.csv"],
)  # fmt: skip
def test_bad_values_are_refused(bad):
    with pytest.raises(RunError, match="valid parameters"):
        parameters.parse([bad], find(ROOT, ["beetle_beam"])[0].parameters)


def test_values_arrive_with_their_types():
    declared = find(ROOT, ["beetle_beam"])[0].parameters
    values = parameters.parse(["n_samples=1e6", "inertia=[0.9,0.4]", "penalty=3"], declared)
    assert repr(values) == "{'n_samples': 1000000, 'inertia': [0.9, 0.4], 'penalty': 3.0}"


def test_papermill_sees_every_parameter():
    from papermill import inspect_notebook

    for notebook in find(ROOT):
        assert list(inspect_notebook(str(notebook.committed))) == list(notebook.parameters) != []


@pytest.mark.parametrize(
    ("assignment", "value"),
    [
        ("label=a = 'b', $5", "a = 'b', $5"),
        ("label=12", "12"),
        ("label=", ""),
        ("fast=True", True),
        ("fast=1", True),
        ("show_table=false", False),
        ("axes=u, v", ["u", "v"]),
    ],
)
def test_text_and_truth_values_can_be_set(assignment, value):
    (given,) = parameters.parse([assignment], parameters.declared(CELL)).values()
    assert repr(given) == repr(value)


def test_a_hash_in_a_text_is_no_comment():
    assert parameters.declared(CELL)["label"][1:3] == ("run #1, β", "of the plot")


@pytest.mark.parametrize(
    ("assignments", "complaint"),
    [
        ("fast=maybe", "fast must be true or false"),
        ("width=101", r"(?s)in \[1, 100\], not '101'.*# Limit: width \* height <= 1e3"),
        ("width=50 height=21", "at most 1e3, but is 1,050 with width = 50, height = 21"),
    ],
)
def test_a_refusal_says_what_is_allowed(assignments, complaint):
    with pytest.raises(RunError, match=complaint):
        parameters.parse(assignments.split(), parameters.declared(CELL))


def test_a_limit_with_a_misspelt_name_is_reported():
    declared = parameters.declared(CELL.replace("* height", "* hieght"))
    with pytest.raises(RunError, match=r"cannot be checked.*hieght"):
        parameters.parse(["width=3"], declared)


def test_a_limit_holds_from_any_code_cell(tmp_path):
    cell, limit = CELL.split("# Limit")
    script = tmp_path / "plot.py"
    script.write_text(
        f'# %% tags=["parameters"]{cell}\n# %%\ndepth = 4\n\n# %%\n# Limit{limit}', "utf-8"
    )
    declared = Notebook(script).parameters
    assert "depth" not in declared
    assert parameters.parse(["width=50", "height=20"], declared)
    with pytest.raises(RunError, match="must be at most 1e3"):
        parameters.parse(["width=50", "height=21"], declared)


def test_every_count_has_an_upper_limit_and_every_default_is_within_the_limits():
    for notebook in find(ROOT):
        declared = notebook.parameters
        for name, parameter in declared.items():
            if type(parameter.default) is int and name != "seed":
                assert parameters.parse([f"{name}={parameter.default}"], declared)
                with pytest.raises(RunError, match=f"{name} must be a whole number in"):
                    parameters.parse([f"{name}=1e12"], declared)


@pytest.mark.parametrize(
    ("notebook", "too_much", "fits"),
    [
        ("immune_cantilever", "population=10000", "population=10000 n_runs=1"),
        ("immune_cantilever", "population=1000 clones=1e4", "clones=1e4"),
        ("bat_side_impact", "n_runs=1e5 iterations=1e4", "n_runs=1e5"),
        ("bat_side_impact", "population=1e4 iterations=1e4", "iterations=1e4"),
        ("beetle_beam", "beam_population=1e6", "beam_population=1e5"),
    ],
)
def test_counts_that_fill_the_memory_only_together_are_refused(notebook, too_much, fits):
    assert parsed(notebook, fits)
    with pytest.raises(RunError, match="must be at most"):
        parsed(notebook, too_much)
