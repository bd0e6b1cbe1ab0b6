"""A variable answers to its name, and to its label as the table printed it."""

import copy
import doctest
import pickle

import pytest

import relialib as rl
from relialib_extras.tables import runs, variables

WANTED = {"fy": rl.Normal(300, 30), "S": rl.Normal(150, 40)}


@pytest.fixture
def read(file):
    return rl.read_variables(file("name,type,mean,std\nfy [MPa],N,300,30\nS/MPa,N,150,40"))


def test_either_key_finds_the_variable(read):
    for each in (
        read,
        read.copy(),
        read | {},
        copy.deepcopy(read),
        pickle.loads(pickle.dumps(read)),
    ):
        assert each["fy [MPa]"] == each.get("fy [MPa]") == each["fy"] == WANTED["fy"]
        assert "S/MPa" in each and "S" in each
        assert "fy [GPa]" not in each and each.get("fy [GPa]") is None


def test_it_lists_and_shows_each_variable_once(read):
    assert read == WANTED and repr(read) == repr(WANTED)


def test_a_change_by_label_changes_the_variable(read):
    assert read | {"fy [MPa]": 5} == WANTED | {"fy": 5}
    read["fy [MPa]"] = 7
    read.pop("S/MPa")
    assert read == {"fy": 7}
    read.copy().update({"fy [MPa]": 8})
    assert read.setdefault("fy [MPa]", 9) == 7 and read == {"fy": 7}


def test_a_problem_takes_it(read):
    assert rl.Problem(lambda fy, S: fy - S, read).names == ("fy", "S")
    chosen = {label: read[label] for label in ("fy [MPa]", "S/MPa")}
    problem = rl.Problem(lambda **x: x["fy [MPa]"] - x["S/MPa"], chosen)
    assert rl.form(problem).beta == pytest.approx(3)


@pytest.mark.parametrize("module", [variables, runs])
def test_the_example_in_the_docstring_runs(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed
