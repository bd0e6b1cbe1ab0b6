"""Checking `name=value` against a parameters cell."""

import nbformat
import pytest
from helpers import ROOT, relialib, run_cells

from relialib_compendium.runner import RunError, parameters
from relialib_compendium.runner.notebook import find
from relialib_compendium.runner.saving import METADATA

CELL = """
label = "run 1, β"  # of the plot
fast = False
show_table = True  # no file, despite its name
axes = ("x", "y")
width = 2  # in [1, 100]
height = 3  # in [1, 100]
"""


def declared(source):
    cell = nbformat.v4.new_code_cell(source, metadata={"tags": ["parameters"]})
    return parameters.declared(nbformat.v4.new_notebook(cells=[cell], metadata=METADATA))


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
    for notebook in find(ROOT):
        (cell,) = [c for c in notebook.source.cells if "parameters" in c.metadata.get("tags", [])]
        exec(cell.source, {}, defaults := {})
        assert {name: p.default for name, p in notebook.parameters.items()} == defaults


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
    (given,) = parameters.parse([assignment], declared(CELL)).values()
    assert repr(given) == repr(value)


@pytest.mark.parametrize(
    ("assignments", "complaint"),
    [
        ("fast=maybe", "fast must be true or false"),
        ("width=101", r"(?s)in \[1, 100\], not '101'.*height = 3"),
    ],
)
def test_a_refusal_says_what_is_allowed(assignments, complaint):
    with pytest.raises(RunError, match=complaint):
        parameters.parse(assignments.split(), declared(CELL))


def test_every_count_has_an_upper_limit_and_every_default_is_within_the_limits():
    for notebook in find(ROOT):
        declared = notebook.parameters
        for name, parameter in declared.items():
            if type(parameter.default) is int and name != "seed":
                assert parameters.parse([f"{name}={parameter.default}"], declared)
                with pytest.raises(RunError, match=f"{name} must be a whole number in"):
                    parameters.parse([f"{name}=1e12"], declared)


@pytest.mark.parametrize(
    ("notebook", "too_much"),
    [
        ("immune_cantilever", {"population": 10_000}),
        ("immune_cantilever", {"population": 1000, "clones": 1e4}),
        ("bat_side_impact", {"n_runs": 1e5, "iterations": 1e4}),
        ("bat_side_impact", {"population": 1e4, "iterations": "1e4"}),
        ("beetle_beam", {"beam_population": 1e6}),
    ],
)
def test_counts_that_fill_the_memory_only_together_are_refused(notebook, too_much, monkeypatch):
    with pytest.raises(AssertionError, match="must be at most"):
        run_cells(notebook, monkeypatch, "no claim", **too_much)


def test_the_command_names_the_limit(compendium):
    done = relialib(compendium, "run", "bat_side_impact", "n_runs=1e5", "iterations=1e4")
    assert "n_runs × iterations must be at most 1.5e8" in done.stderr


def test_a_list_of_text_from_papermill_is_refused_with_the_way_that_works(monkeypatch):
    with pytest.raises(ValueError, match=r"inertia has text in it.*9\.0e-1"):
        run_cells("beetle_beam", monkeypatch, "no claim", inertia=["9e-1", "4e-1"])
