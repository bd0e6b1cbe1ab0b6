"""A caption or a remark passes only if its words are known; a description may name anything."""

import re

import pytest

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

TABLE = "Variable,Distribution,Mean,Std\nR,Lognormal,300,30\n"
WANTED = {"R": rl.LogNormal(300, 30)}


def beside(title, text):
    return f"Variable,Distribution,Mean,Std,{title}\nR,Lognormal,300,30,{text}\n"


@pytest.mark.parametrize(
    "caption",
    [
        "Table 5. Statistics of the random variables",
        "Table 3 Statistical properties of random variables for Example 2.1",
        "Table 2: Distribution parameters of the Burro Creek arch bridge [12]",
        "Random variables of the limit state function (Example 3)",
        "Input data for the ten-bar truss",
        "表2 悬臂梁的随机变量及其分布",
    ],
)
def test_a_caption_that_only_names_the_table(file, caption):
    assert rl.read_variables(file(f"{caption}\n{TABLE}")) == WANTED


@pytest.mark.parametrize(
    "caption",
    [
        "Table 2. Means and relative standard deviations",
        "Table 2. Geometric mean and geometric standard deviation",
        "Table 2. Mean values and 3-sigma deviations",
        "Table 2. Parameters of the equivalent normal model",
        "Table 2. Random variables in standard normal space",
        "Table 2. Design values of the variables",
        "Table 2. Random variables (relative std after Wu 2020)",
        "Tableau 2. Écarts-types relatifs",
    ],
)
def test_any_other_caption_is_quoted(file, caption):
    with pytest.warns(UserWarning, match=re.escape(caption)):
        rl.read_variables(file(f"{caption}\n{TABLE}"))


@pytest.mark.parametrize("title", ["Remarks", "Description"])
@pytest.mark.parametrize(
    "text", ["relative std", "Gumbel for minimum", "cut off at 250", "3 sigma"]
)
def test_words_on_the_distribution_are_quoted(file, title, text):
    with pytest.warns(UserWarning, match=f"row 2: the remark '{text}'"):
        rl.read_variables(file(beside(title, text)))


def test_unknown_words_pass_only_as_a_description(file):
    assert rl.read_variables(file(beside("Description", "Relative density of the fill"))) == WANTED
    with pytest.warns(UserWarning, match="the remark 'never under 250'"):
        rl.read_variables(file(beside("Note", "never under 250")))


@pytest.mark.parametrize("text", ["-", "MPa", "[12]", "Wu et al. (2020)", "Source: JCSS"])
def test_a_known_remark(file, text):
    assert rl.read_variables(file(beside("Remarks", text))) == WANTED


@pytest.mark.parametrize("title", ["Remarks", "Description"])
def test_a_remark_on_a_run(file, title):
    path = file(f"t,a,{title}\n0.8,1184,OK\n1.1,0,no convergence\n")
    with pytest.warns(UserWarning, match="row 3: the remark 'no convergence'"):
        rl.read_runs(path, ["t"])
