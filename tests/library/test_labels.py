"""A program may still call a table's variables by their printed labels."""

import pytest

import relialib as rl


@pytest.fixture
def variables(tmp_path):
    table = tmp_path / "variables.csv"
    table.write_text("name,distribution,mean,std\nR [kN],normal,100,8\nS [kN],normal,70,6\n")
    return rl.read_variables(table)


def test_a_g_may_ask_for_labels_or_for_names(variables):
    for g in (lambda **x: x["R [kN]"] - x["S [kN]"], lambda **x: x["R"] - x["S"]):
        assert rl.form(rl.Problem(g, variables)).beta == pytest.approx(3)
    with pytest.raises(KeyError, match="misspelt"):
        rl.form(rl.Problem(lambda **x: x["misspelt"], variables))


def test_correlations_and_replacements_take_labels(variables):
    problem = rl.Problem(lambda R, S: R - S, variables, {("R [kN]", "S [kN]"): 0.5})
    assert rl.form(problem).beta == pytest.approx(30 / 52**0.5)
    twice = rl.Problem(problem.g, variables).replace(**{"S [kN]": 0}).replace(**{"S [kN]": 60})
    assert rl.form(twice).beta == pytest.approx(5)
