"""A table typed or pasted straight from a paper."""

import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import ROOT
from openpyxl.styles import Font
from scipy import stats

import relialib as rl

HEAD = "name,distribution,mean,std\n"
CLEAN = HEAD + "b,normal,100,15\nE,lognormal,2.1e11,12000\n"
WANTED = {"b": rl.Normal(100, 15), "E": rl.LogNormal(2.1e11, 12000)}
ROWS = [
    ["name", "distribution", "mean", "std"],
    ["b", "normal", 100, 15],
    ["E", "LN", 2.1e11, 12000],
]
MARKDOWN = """**Table 1.** The variables

| Variable | Distribution | Mean, $\\mu$ | SD |
|:---|---|--:|:-:|
| *b* (mm) | N | 100 | 15 |
| $E$ | **LN** | $2.1 \\times 10^{11}$ | 1.2×10<sup>4</sup> |

Source: our own tests
"""
TABLE_5 = """Table 5 The relationship between random variables

Parameter\tMean $\\mu_x$\tStandard deviation $\\sigma_x$\tDistribution type
b/mm\t100\t15\tNormal
h / mm\t200\t20\tNormal
L/mm\t2500\t300\tLognormal
parameter\tlower limit\tlower limit\tDistribution type
$P_x / N$\t47000\t53000\tInterval
$P_{y} / N$\t23000\t27000\tInterval
"""


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "t.txt").write_text(text, "utf-8")
        return rl.read_variables(tmp_path / "t.txt")

    return read


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("b,", "b/mm,").replace("E,", "E [N/m²],"),
        CLEAN.replace("b,", "b(mm),").replace("E,", "E / (kN·m^-2),"),
        CLEAN.replace(HEAD, HEAD + ",,[mm],[mm]\n"),
        CLEAN.replace(HEAD, HEAD + "Unit,-,MPa,MPa\n"),
        CLEAN.replace("2.1e11", "2.1×10^11").replace("12000", "1.2×10⁴"),
        CLEAN.replace("2.1e11", "2.1 x 10^11").replace("100", "10^2").replace("15", "150·10⁻¹"),
        CLEAN.replace("lognormal", "LN").replace("normal", "N"),
        CLEAN.replace("std", "Variance").replace(",15", ",225").replace("12000", "1.44e8"),
        CLEAN + "\nSource: Wu, Wang, Peng, Huang, 2020\n",
        MARKDOWN,
        f"```csv\n{CLEAN}Source: ours\n```\n",
        "Table 2\nVariable,b,E\nDistribution,N,LN\nMean,100,2.1e11\nSD,15,12000\nNote: SI, mm\n",
        "| | b/mm | E |\n|-|-|-|\n| Mean | 100 | 2.1e11 |\n| SD | 15 | 12000 |\n| Type | N | LN |",
        'name,type,mean,std,meaning\nb,N,100,15,"width, as built,\nat the wall, in 2020"\nE,LN,2.1e11,12000,',
    ],
)
def test_it_equals_the_clean_one(read, text):
    assert read(text) == WANTED


@pytest.mark.parametrize(
    "note", ["* Values at the wall", "All dimensions are nominal, not measured"]
)
def test_a_footnote_is_quoted_and_not_read_as_a_row(read, note):
    with pytest.warns(UserWarning, match="row 4: the note") as given:
        assert read(CLEAN + note) == WANTED
    assert note in str(given[0].message)


def test_the_immune_papers_table_5_as_it_stands(read):
    variables = read(TABLE_5)
    assert variables == rl.read_variables(ROOT / "data/cantilever.csv")
    assert [v.unit for v in variables.values()] == ["mm"] * 3 + ["N"] * 2
    with pytest.raises(ValueError, match=r"row 8: .*lower must be less than upper"):
        read(TABLE_5.replace("47000\t53000", "53000\t47000"))


def test_a_dataframe_either_way_round():
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0]).assign(lower=np.nan)
    named = frame.set_index("name")
    for each in (
        frame,
        frame.astype(str).drop(columns="lower"),
        named,
        named.rename_axis(None),
        named.T,
    ):
        assert rl.read_variables(each) == WANTED
    with pytest.raises(ValueError, match="the DataFrame, row 2: missing value: 'b' needs std"):
        rl.read_variables(frame.assign(std=[None, 1]))
    runs, response = rl.read_runs(pd.DataFrame({"t / mm": [1, 2], "a": [3, 4]}), ["t"])
    assert [*runs["t"], *response] == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("row", "law"),
    [
        ("Extreme Type I,50,8", stats.gumbel_r(50 - 0.5772157 * 6.237574, 6.237574)),
        ("Type 1 largest,50,8", stats.gumbel_r(50 - 0.5772157 * 6.237574, 6.237574)),
        ("exponential,4,", stats.expon(scale=4)),
        ("Exponential,4,4", stats.expon(scale=4)),
        ("gamma,6,3", stats.gamma(4, scale=1.5)),
        ("uniform,10,2", stats.uniform(10 - 12**0.5, 48**0.5)),
    ],
)
def test_each_family_is_the_one_that_scipy_knows(read, row, law):
    u = np.array([-3, 0, 3.0])
    assert read(f"{HEAD}x,{row}")["x"].from_u(u) == pytest.approx(law.ppf(stats.norm.cdf(u)))


def test_no_deviation_is_a_constant_and_a_ratio_keeps_its_name(read):
    variables = read(HEAD + "S,normal,370,0\nb/t,N,1,1\nx(1),N,1,1\nM (dead),N,1,1\nP_x,N,1,1")
    assert list(variables) == ["S", "b/t", "x(1)", "M (dead)", "P_x"] and variables["S"] == 370


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "x,exponential,4,1", "row 2: .*its std must be its mean"),
        (HEAD + "x,Type I smallest,4,1", "row 2: unknown distribution"),
        (HEAD + "x,N,2.1×1011,1", "row 2: 'mean' is '2.1×1011', which is not a number"),
        (HEAD + "x,N,4,10%", "row 2: the std of 'x' is shown in percent"),
        (HEAD + "m,N,4,1\nk/m,N,4,1", "row 3: 'k/m' is ambiguous"),
        (HEAD + "E/10^5 MPa,N,2,1", "row 2: .*power of ten"),
        (HEAD + ",,GPa,MPa\nE,N,210,9000", "row 1: .*its unit is not that of"),
        (HEAD + ",,kN,%\nP,N,210,10", "row 1: .*cov"),
        (CLEAN.replace("mean", "mean (×10³)"), "row 1: .*power of ten"),
        (CLEAN + "h\n", "row 4: missing distribution"),
        (CLEAN + "Yield strength of steel,normal\n", "row 4: missing value"),
        (CLEAN + "Length of the beam,konst,5\n", "row 4: unknown distribution"),
        (HEAD + "Note: in mm\nb,N,1,1", "row 2: missing distribution"),
        ("name,b,h\ntype,N,N\nmean,1,2\nstd,1,x", "column 3: 'std' is 'x'"),
        ('name,type,mean,std,unit\nb,N,1,1,"\nh,N,1,1,"\nL,N,1,1,m', "row 2: a quotation mark"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cell(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    return book


def test_what_lies_outside_the_table_does_not_reject_a_workbook(book, tmp_path):
    book.create_sheet().append(range(500))
    for far in ("XFD2", "A900000"):
        book.active[far].font = Font(bold=True)
    book.save(tmp_path / "t.xlsx")
    assert rl.read_variables(tmp_path / "t.xlsx") == WANTED


def test_a_deviation_shown_in_percent_is_not_taken_for_a_fraction(book, tmp_path):
    book.active["D2"], book.active["D2"].number_format = 0.1, "0%"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(ValueError, match="row 2: the std of 'b' is shown in percent"):
        rl.read_variables(tmp_path / "t.xlsx")


@pytest.mark.parametrize("stored", [b"<v></v>", b"<v>0</v>"])
@pytest.mark.parametrize("row", [["=A2", "=B2", "=C2", "=D2"], ["h", "N", 5, "=C4/10"]])
def test_formulas_that_were_never_calculated_are_not_dropped(book, tmp_path, row, stored):
    book.active.append(row)
    book.save(tmp_path / "first.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "first.xlsx") as old,
        zipfile.ZipFile(tmp_path / "t.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"<v />", b"<v></v>").replace(b"<v></v>", stored)
            )
    with pytest.raises(ValueError, match=r"row 4: .*never calculated"):
        rl.read_variables(tmp_path / "t.xlsx")
