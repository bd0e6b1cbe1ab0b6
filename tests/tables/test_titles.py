"""Which column holds what, and in which unit."""

import re

import pytest

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

WANTED = {"R": rl.LogNormal(300, 30)}


def under(titles, cells="300,30"):
    return f"Variable,Distribution,{titles}\nR,Lognormal,{cells}\n"


@pytest.mark.parametrize(
    "text",
    [
        "Basic variable X,Type of distribution,Mean μ_X,Std. Dev. σ_X\nR,LN,300,30",
        "随机变量,分布类型,均值μ/MPa,标准差σ/MPa\nR,对数正态,300,30",
        "Variable,Symbol,Type,Mean,Std\nYield strength,R,LN,300,30",
        "name,quantity,type,mean,std\nR,Strength,LN,300,30",
        ",,,Relative\n" + under("Mean,standard deviation", "300,0.1"),
        under("Mean,Coefficient of\n,,(MPa),variation", "300,0.1"),
        under("Mean [MPa],St. dev. [N/mm²]"),
        under("Mean (m),Std (s)"),
        under("μ,σ/μ", "300,0.1"),
        under("Mean,COV in %", "300,10"),
        under("Mean,Variance", "300,900"),
    ],
)
def test_it_is_read(file, text):
    assert rl.read_variables(file(text)) == WANTED


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        *(
            (under(f"Mean ({words}),Std ({words})"), f"'{words}' may bear")
            for words in ("as built", "10 kN", "geom.", "Gaussian")
        ),
        *(
            (under(f"{spare},Mean,Std", "330,300,30"), f"column '{re.escape(spare)}' is not used")
            for spare in ("Mean+σ", "Mean/σ", "σ*", "Mean (ln)")
        ),
        (under("Mean,COV,σ*", "300,0.1,1.1"), r"'σ\*'"),
        (under("Mean,Std†"), "'Std†' may bear"),
        (under("Mean,Std", "300,30*"), r"the mark on '30\*'"),
        (under("Mean,Std", "300ᵃ,30"), "the mark on '300ᵃ'"),
        (under("Mean,Std (sample)"), "'sample' may bear"),
        (under("Mean (10^3 N),Std (10^3 N)"), r"'10\^3 N' may bear"),
        (under("μ*,σ*"), r"column '[μσ]\*'"),
        (under("Mean,σ/m"), "'σ/m' has a unit and 'Mean' has none"),
        (under("Mean,Std,Bias", "300,30,1.1"), "column 'Bias' is not used"),
        (under("Mean,Std,Avg", "300,30,280"), "column 'Avg' is not used"),
        (under("Mean,Std,V", "300,30,2"), r"under \['V'\] do not fit 'R'"),
        (under("Mean,Std,Unit", "300,30,10^3 N"), r"row 2: the unit '10\^3 N'"),
        (under("Mean,Std,Note", "300,30,5"), "row 2: the remark '5' is a number"),
        ("name,notation,type,mean,std\nR,f_y,LN,300,30", "from 'name', not 'notation'"),
    ],
)
def test_it_is_read_with_a_warning(file, text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert rl.read_variables(file(text)) == WANTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (under("Mean,Std (10−2)"), "put the factor into the numbers"),
        (under("Mean,Std (%)"), r"call it 'cov \(%\)'"),
        (under("Mean,Std (relative)"), "share of the mean"),
        (under("Mean (ln),Std (ln)"), "not of its logarithm"),
        (under("μ_Y,σ_Y"), "not understood: 'μ_Y', 'σ_Y'"),
        (under("Mean (MN),Std (mN)"), "unlike units"),
        (under("Mean (m),Variance (mm²)"), "its unit is not the mean's"),
        (under("Mean,Std,SD", "300,30,40"), "'Std' and 'SD' both mean 'std'"),
        (under("Mean,Std,COV", "300,30,0.2"), "the std and the cov of 'R' disagree"),
        ("Variable,Kind,Mean,Std\nR,LN,300,30", r"Row 1 comes nearest.*understood: \['Kind'\]"),
    ],
)
def test_a_refusal_shows_a_table_that_works(file, text, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        rl.read_variables(file(text))
    example = str(refusal.value).partition("A table that would work:\n")[2]
    assert list(rl.read_variables(file(example))) == ["R", "S", "L"]
