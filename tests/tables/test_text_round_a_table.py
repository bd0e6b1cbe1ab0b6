"""Text round a table never refuses it, and is quoted only if a word in it may bear on the numbers."""

import pytest

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

TABLE = "name,distribution,mean,std\nR,lognormal,300,30\nS,normal,150,20\n"
WANTED = {"R": rl.LogNormal(300, 30), "S": rl.Normal(150, 20)}


def placed(text):
    """The text as a caption, as a footnote, and as a remark in a row."""
    remark = TABLE.replace("std\n", "std,remarks\n").replace(",30\n", f',30,"{text}"\n')
    return f"{text}\n{TABLE}", TABLE + text, remark


@pytest.mark.parametrize(
    "text",
    [
        "Random variables of the culvert",
        "Table 10-2. Quay wall, berth 7 (Wu et al., 2020)",
        "Source: Wu, Struct. Safety, 12, 345, 2001",
        "Note: N, normal; LN, lognormal",
        "Relative density of the fill",
        "Mean values are taken from mill tests",
        "表2 涵洞的随机变量",
    ],
)
def test_other_text_passes_in_silence(file, text):
    for table in placed(text):
        assert rl.read_variables(file(table)) == WANTED


@pytest.mark.parametrize(
    "text",
    [
        "Loads (×10³ N)",
        "Note: standard deviations in percent",
        "Mean and std of ln(R)",
        "R is truncated at zero",
        "Note: N(μ, σ²)",
        "Note: r(R, S) = 0.6",
        "R and S are correlated",
        "The deviations are in mm",
        "The scatter is the full range",
        "Means and relative standard deviations",
    ],
)
def test_one_warning_quotes_text_that_may_bear_on_the_numbers(file, text):
    for table in placed(text):
        with pytest.warns(UserWarning, match="may bear on the numbers") as given:
            assert rl.read_variables(file(table)) == WANTED
        assert len(given) == 1 and text in str(given[0].message)
        assert given[0].filename == __file__


def test_talk_of_a_cov_matters_only_over_standard_deviations(file):
    note = "Note: cov = std divided by mean"
    assert rl.read_variables(file(f"name,type,mean,cov\nR,N,300,0.1\n{note}"))["R"].std == 30
    with pytest.warns(UserWarning, match=f"row 4: the note '{note}'"):
        rl.read_variables(file(TABLE + note))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (TABLE + "Snow", "row 4: 'Snow' was taken for a note, and not for a row"),
        (TABLE + "Length of span,konst,2000,", "row 4: .* was taken for a note"),
        (",,GPa,MPa\n" + TABLE, "row 1: 'GPa, MPa' above the header"),
        (",,Geometric,Geometric\n" + TABLE, "row 1: the note 'Geometric mean, Geometric std'"),
    ],
)
def test_a_line_that_may_be_part_of_the_table_is_quoted(file, text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert rl.read_variables(file(text)) == WANTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TABLE + "Annual wind speed,Frechet,25 m/s,5 m/s", "row 4: unknown distribution"),
        (TABLE + "Annual wind speed Gumbel 25 5", "row 4: missing distribution"),
        ("Q,normal,5,1\n" + TABLE, "row 1: this looks like data"),
    ],
)
def test_a_row_is_not_taken_for_text(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(text))
