"""Every title, cell and note of a table of variables is understood, or else reported."""

import openpyxl
import pytest
from openpyxl.comments import Comment

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

HEAD = "Variable,Distribution,Mean,Std\n"
ROWS = "R,Lognormal,300,30\nS,Gumbel,150,37.5\n"
WANTED = {"R": rl.LogNormal(300, 30), "S": rl.Gumbel(150, 37.5)}


def under(titles, first="300,30", second="150,37.5"):
    return f"Variable,Distribution,{titles}\nR,Lognormal,{first}\nS,Gumbel,{second}\n"


@pytest.mark.parametrize(
    "header",
    [
        "Random variables,Probability distribution,Mean value,Standard deviation",
        "Basic variable X,Type of distribution,Mean μ_X,Std. Dev. σ_X",
        "Input parameter,Distr.,Mean (μ),Standard deviation (SD)",
        "Symbol,PDF,Mean [MPa],St. dev. [N/mm²]",
        "Variable (unit),Dist. type,Mean in kN,Std in KN",
        "Quantity,Distribution,Mean (t),Std (t)",
        "Var.,Distribution,Mean (MPa√m),Std (MPa√m)",
        "Name,Distribution,Mean (kN-m),Std (kNm)",
        "Name,Distribution,mean_mm,std_mm",
        "随机变量,分布类型,均值μ/MPa,标准差σ/MPa",
        "Zufallsvariable,Verteilung,Mittelwert,Standardabweichung",
    ],
)
def test_common_headers(file, header):
    assert rl.read_variables(file(f"{header}\n{ROWS}")) == WANTED


@pytest.mark.parametrize(
    "title",
    ["σ/μ", "σ_x / μ_x", r"$\sigma/\mu$", "Std/Mean", "C.O.V.", "V_x", "δ", "CoV [-]", "COV (σ/μ)"],
)
def test_a_coefficient_of_variation(file, title):
    assert rl.read_variables(file(under(f"μ,{title}", "300,0.1", "150,0.25"))) == WANTED


@pytest.mark.parametrize(
    "title",
    ["COV (percent)", "COV in %", "CV%", "cov/%", "σ/μ [%]", "COV per cent", "变异系数（％）"],
)
def test_a_coefficient_of_variation_in_percent(file, title):
    assert rl.read_variables(file(under(f"Mean,{title}", "300,10", "150,25"))) == WANTED


@pytest.mark.parametrize(
    ("titles", "cause"),
    [
        ("Mean,Std (10−2)", "power of ten"),
        ("Mean (103 kN),Std (103 kN)", "power of ten"),
        ("Mean (thousands),Std (thousands)", "power of ten"),
        ("Mean,COV (x100)", "power of ten"),
        ("Mean,Std ×10-3", "not understood: 'Std ×10-3'"),
        ("Mean,COV (‰)", "a cov has no unit"),
        ("Mean,COV (per mille)", "'per mille' is not understood"),
        ("Mean,Std (percent)", r"call it 'cov \(%\)'"),
        ("Mean,Std (% of mean)", "'% of mean' is not understood"),
        ("Mean,Std (relative)", "'relative' is not understood"),
        ("Mean,Std (COV)", "'COV' is not understood"),
        ("Mean,Std/COV", "not understood: 'Std/COV'"),
        ("Mean,3σ", "not understood: '3σ'"),
        ("Mean,μ/σ", "not understood: 'μ/σ'"),
        ("Mean/Nominal,COV", "not understood: 'Mean/Nominal'"),
        ("Mean (t),Std (kg)", "its unit is not that of"),
        ("Mean (MN),Std (mN)", "its unit is not that of"),
        ("Mean (m),Variance (mm²)", "its unit is not that of"),
        ("Mean (or lower bound),Std (or upper bound)", "'or lower bound' is not understood"),
        ("μ_ln,σ_ln", "not understood: 'μ_ln', 'σ_ln'"),
        ("Mean (of lnX),Std (of lnX)", "logarithm"),
        ("Parameter 1,Parameter 2", "not understood: 'Parameter 1', 'Parameter 2'"),
    ],
)
def test_a_title_is_understood_as_a_whole(file, titles, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(under(titles)))


@pytest.mark.parametrize(
    "text",
    [
        "Variable,Symbol,Distribution,Mean,Std\nYield strength,R,LN,300,30\nLoad,S,Gumbel,150,37.5",
        "Name,Variable,Type,Mean,Std\nYield strength,R,LN,300,30\nLoad,S,Gumbel,150,37.5",
        "No.,Symbol,Meaning,Type,Mean,Std\n1,R,Strength,LN,300,30\n2,S,Load,Gumbel (Type I),150,37.5",
        "Table 3. Means and standard deviations of the variables\n" + HEAD + ROWS,
        "**Table 10-2.** Statistics of the variables (Wu et al., 2020)\n" + HEAD + ROWS,
        under("Mean,Std,Description", "300,30,Model error (%)", "150,37.5,Location of the load"),
        "表1 随机变量的统计参数\n" + HEAD + ROWS,
        HEAD + ROWS + "Note: LN = lognormal; Std = standard deviation.\nSource: Wu, 2020\n",
        HEAD + ROWS + "All variables are independent.\nAll stresses in MPa\n",
    ],
)
def test_words_that_leave_the_numbers_as_they_are(file, text):
    assert rl.read_variables(file(text)) == WANTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + ROWS + "Annual wind speed,Frechet,25 m/s,5 m/s", "row 4: unknown distribution"),
        (HEAD + ROWS + "Annual wind speed,Frechet,,", "row 4: unknown distribution"),
        (HEAD + ROWS + "From wind tunnel,Beta,,", "row 4: unknown distribution"),
        (HEAD + ROWS + "Data scatter,Student,see text,see text", "row 4: unknown distribution"),
        (HEAD + ROWS + "Annual wind speed Gumbel 25 5", "row 4: missing distribution"),
        (HEAD + ROWS + "Note: standard deviations in percent", "row 4: the note .* changes"),
        (HEAD + ROWS + "* Mean and std of ln(R)", "row 4: the note .* changes"),
        ("Table 1. Loads (×10³ N)\n" + HEAD + ROWS, "row 1: the note .* changes"),
        ("All values in thousands\n" + HEAD + ROWS, "row 1: the note .* changes"),
        ("Q,Normal,5,\n" + HEAD + ROWS, "row 1: this looks like data"),
        ("Name,R\nType,LN\nMean,300\nStd,10\nStd in % of the mean", "row 5: the note .* changes"),
        (under("Mean,Std,Note", "300,30,", "150,25,std in %"), "row 3: the remark .* changes"),
        (under("Mean,Std,Unit", "300,30,10^3 N", "150,25,N"), "row 2: .*power of ten"),
        (under("Mean,Std (mm),Unit", "3,30,m", "150,25,mm"), "row 2: the unit 'm' is not that of"),
        (HEAD + "L,Uniform,119.75,120.25", "row 2: .*may be the two ends"),
        ("Variable,Symbol,Type,Mean,Std\nModulus (10^5 MPa),E,N,2,1", "row 2: .*power of ten"),
        ("Variable,Kind,Mean,Std\n" + ROWS, r"Row 1 comes nearest.*not understood: \['Kind'\]"),
    ],
)
def test_a_refusal_names_the_place_and_shows_a_table_that_works(file, text, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        rl.read_variables(file(text))
    example = str(refusal.value).partition("A table that would work:\n")[2]
    assert list(rl.read_variables(file(example))) == ["R", "S", "L"]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (HEAD + ROWS + "R and S have a correlation of 0.3", "row 4: the note 'R and S"),
        (HEAD + ROWS + "Note: S acts twice", "row 4: the note 'Note: S acts twice'"),
        ("Table 1. Variables, truncated at zero\n" + HEAD + ROWS, "row 1: the note"),
        ("The last column gives tolerances\n" + HEAD + ROWS, "row 1: the note"),
        (",,GPa,MPa\n" + HEAD + ROWS, "row 1: the note 'GPa, MPa'"),
        (under("Mean,Std,Note", "300,30,", "150,37.5,truncated"), "row 3: the remark 'truncated'"),
        (under("Mean,Std,Bias", "300,30,1.1", "150,37.5,1"), "column 'Bias' is not used"),
        (under("Mean (stone),Std (stone)"), "'stone' is not understood"),
        ("Table 1. Variables (second column reduced)\n" + HEAD + ROWS, "row 1: the note"),
        ("Table 1. Variables. S acts twice\n" + HEAD + ROWS, "row 1: the note"),
        (under("Mean,Std,Note", "300,30,5", "150,37.5,"), "row 2: the remark '5' is a number"),
        ("Q,Frechet,25 m/s,5 m/s\n" + HEAD + ROWS, "row 1: the note 'Q, Frechet"),
        (under("Mean,Std,Unit", "300,30,m (std in mm)", "150,37.5,m"), "row 2: the unit"),
        (under("Mean,σ/m"), "'σ/m' has a unit and 'Mean' has none"),
    ],
)
def test_what_the_table_can_be_read_without_gives_a_warning_at_the_call(file, text, doubt):
    with pytest.warns(UserWarning, match=doubt) as given:
        assert rl.read_variables(file(text)) == WANTED
    assert {warning.filename for warning in given} == {__file__}


def test_a_numbered_name_is_not_a_factor(file):
    text = HEAD + "x10 (mm),N,1,1\nx(100),N,1,1\nv (100 years),N,1,1"
    assert list(rl.read_variables(file(text))) == ["x10", "x(100)", "v (100 years)"]
    assert rl.read_runs(file("x10 (mm),y\n1,5\n2,7"), ["x10"])[0]["x10"].tolist() == [1, 2]


def test_a_comment_on_a_workbooks_cell_is_reported(tmp_path):
    book = openpyxl.Workbook()
    for line in (HEAD + ROWS).splitlines():
        book.active.append(line.split(","))
    book.active["D2"].comment = Comment("from two tests only", "Wu")
    book.save(tmp_path / "table.xlsx")
    with pytest.warns(UserWarning, match="row 2: the note 'comment on D2: from two tests only'"):
        rl.read_variables(tmp_path / "table.xlsx")
