"""Text round a table passes, unless it would change the numbers: then it is quoted in a refusal."""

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
        "Adapted from Wu et al., 2020",
        "The variables are uncorrelated",
        "A section of 200 × 100 mm",
        "The 5th percentile is not used",
        "表2 涵洞的随机变量",
    ],
)
def test_other_text_passes_in_silence(file, text):
    for table in placed(text):
        assert rl.read_variables(file(table)) == WANTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Loads (×10³ N)", "a factor"),
        ("Note: S ×1000", "a factor"),
        ("S is in thousands", "a factor"),
        ("Note: standard deviations in percent", "a percentage"),
        ("Deviations in %", "a percentage"),
        ("Means and relative standard deviations", "a percentage"),
        ("Mean and std of ln(R)", "a logarithm"),
        ("R is truncated at zero", "a truncation"),
        ("Note: r(R; S) = 0.6", "correlations"),
        ("R and S are correlated", "correlations"),
    ],
)
def test_text_that_would_change_the_numbers_is_quoted_in_a_refusal(file, text, cause):
    for table in placed(text):
        with pytest.raises(ValueError, match=cause) as refusal:
            rl.read_variables(file(table))
        assert text in str(refusal.value)


def test_subheadings_and_a_remark_with_a_figure_in_percent_pass(file):
    assert rl.read_variables(file(TABLE.replace("\nS", "\nLoads\nS"))) == WANTED
    assert rl.read_variables(file(placed("Nominal is the 5% fractile")[2])) == WANTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TABLE + "Annual wind speed,Frechet,25 m/s,5 m/s", "row 4: .*unknown distribution"),
        (TABLE + "Annual wind speed Gumbel 25 5", "row 4: missing .*distribution"),
        (TABLE + "Length of span,konst,2000,", "row 4: .*unknown distribution"),
        ("Q,normal,5,1\n" + TABLE, "row 1: this looks like data"),
        (",,GPa,MPa\n" + TABLE, "row 1: this looks like data or units"),
        (",,Geometric,Geometric\n" + TABLE, "row 1: .*a logarithm"),
        (TABLE + "\n,R,S\nR,1,0.5\nS,0.5,1", "row 5: a second block.*correlations"),
        (TABLE + "\nR,S,0.5", "row 5: a second block.*correlations"),
        (TABLE + "\nLoad case,Peak value,Low value,Time\nA,1,2,3", "row 6: a second block"),
        ("name,type,mean,std,R,S\nR,N,3,1,1,0.5\nS,N,2,1,0.5,1", "row 1: .*correlations"),
    ],
)
def test_what_is_no_note_is_not_passed_over(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(text))
