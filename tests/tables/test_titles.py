"""Which column holds what, and in which unit."""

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
        "name,notation,type,mean,std\nR,f_y,LN,300,30",
        "Variable,Type,Distribution,Mean,Std\nR,Random,LN,300,30",
        under("Mean,Coefficient of\n,,(MPa),variation", "300,0.1"),
        under("Mean [MPa],St. dev. [N/mm²]"),
        under("Mean (μ),Standard deviation (σ)"),
        under("Mean,Std†", "300ᵃ,30*"),
        under("Mean,Std,Bias", "300,30,1.1"),
        *(under(f"{spare},Mean,Std", "330,300,30") for spare in ("Mean+σ", "Mean/σ", "σ*")),
        under("μ,σ/μ", "300,0.1"),
        under("Mean,COV in %", "300,10"),
        under("Mean,Variance", "300,900"),
    ],
)
def test_it_is_read(file, text):
    assert rl.read_variables(file(text)) == WANTED


@pytest.mark.parametrize(
    "text",
    [
        under("Mean (kgf/cm²),Std (kgf/cm2)"),
        under("Mean / kgf/cm²,Variance [(kgf/cm²)²]", "300,900"),
        under("Mean,Std\n,,kgf/cm²,kgf/cm²"),
        under("Mean,Std,Unit", "300,30,kgf/cm²"),
        under("Mean,Std", "300 kgf/cm²,30"),
        under("Mean,Std").replace("\nR", "\nR (kgf/cm²)"),
        "Name,Symbol,Type,Mean,Std\nStrength [kgf/cm²],R,LN,300,30",
    ],
)
def test_the_unit_is_kept_wherever_it_stands(file, text):
    variables = rl.read_variables(file(text))
    assert variables == WANTED and variables["R"].unit == "kgf/cm²"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (under("Mean,Std (10−2)"), "holds a number"),
        (under("Mean (10 kN),Std (10 kN)"), "holds a number"),
        (under("Mean (10^3 N),Std (10^3 N)"), "holds a factor"),
        (under("Mean,Std,Unit", "300,30,10^3 N"), "holds a factor"),
        (under("Mean,Std (%)"), r"'cov \(%\)'"),
        (under("Mean,Std (relative)"), "holds a percentage"),
        (",,,Relative\n" + under("Mean,Std", "300,0.1"), "holds a percentage"),
        (under("Mean (ln),Std (ln)"), "holds a logarithm"),
        (under("Mean (geom.),Std (geom.)"), "holds a logarithm"),
        (under("μ_Y,σ_Y"), "needs a number under 'mean'"),
        (under("μ*,σ*"), "needs a number under 'mean'"),
        (under("Mean (MN),Std (mN)"), "unlike units"),
        (under("Mean,Std (mm)"), "unlike units"),
        (under("Mean (m),Variance (mm²)"), "unlike units"),
        (under("Mean (MPa),Std (MPa),Unit", "300,30,GPa"), "unlike units"),
        (under("Mean,Std,SD", "300,30,40"), "'SD' is the second column that means 'std'"),
        (under("Mean,Std,COV", "300,30,0.2"), r"unlike deviations: \[30.0, 60.0\]"),
        ("Variable,Kind,Mean,Std\nR,LN,300,30", "name and distribution.*'Kind'"),
    ],
)
def test_it_is_refused(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(text))
