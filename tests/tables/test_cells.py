"""No part of a number is lost: not its exponent, its thousands, its unit or its percent sign."""

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

HEAD = "Variable,Distribution,Mean,Std\n"
TITLES = ["Variable", "Distribution", "Mean"]


def raised(base, exponent):
    return CellRichText(base, TextBlock(InlineFont(vertAlign="superscript", sz=9), exponent))


@pytest.fixture
def book(tmp_path):
    def save(*rows, **formats):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for address, number_format in formats.items():
            book.active[address].number_format = number_format
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return save


def test_a_raised_exponent_in_a_workbook(book):
    row = [raised("k", "*"), "N", raised("10", "6"), raised("4×10", "−2")]
    path = book([*TITLES, raised("σ", "2")], row)
    assert rl.read_variables(path) == {"k*": rl.Normal(1e6, 0.2)}
    with pytest.raises(ValueError, match="power of ten"):
        rl.read_variables(book([*TITLES, "Std", "Unit"], ["E", "N", 2, 1, raised("10", "11")]))


@pytest.mark.parametrize(
    ("title", "shown", "std"),
    [
        ("CoV", '0.0"%"', 4.5),
        ("CoV", r"0.0\ \%", 4.5),
        ("Std", '0.0" mm"', 1.5),
        ("Std", r'_(* #,##0.0_);_(* \(#,##0.0\);_(* "-"??_);_(@_)', 1.5),
    ],
)
def test_a_number_format_is_read(book, title, shown, std):
    path = book([*TITLES, title], ["b", "N", 300, 1.5], C2='0" mm"', D2=shown)
    variable = rl.read_variables(path)["b"]
    assert (variable.mean, variable.std, variable.unit) == (300, pytest.approx(std), "mm")


@pytest.mark.parametrize(
    ("shown", "cause"),
    [('0" mm"', "its unit is not that of"), (r"0\%", "share of the mean"), ('0"×10³"', "power of")],
)
def test_a_number_format_is_refused(book, shown, cause):
    with pytest.raises(ValueError, match=f"row 2: .*{cause}"):
        rl.read_variables(book([*TITLES, "Std"], ["b", "N", 3, 15], C2='0" m"', D2=shown))


def test_the_number_formats_of_runs(book):
    rows = ["t", "a"], [1, 5], [2, 7]
    with pytest.raises(ValueError, match="row 3: 'a' is in 'kN' here and in 'N' above"):
        rl.read_runs(book(*rows, B2='0" N"', B3='0" kN"'), ["t"])
    with pytest.warns(UserWarning, match="row 3: 'a' is shown with 'k', which is not understood"):
        rl.read_runs(book(*rows, B3='0"k"'), ["t"])


def test_a_unit_after_a_number(file):
    variable = rl.read_variables(file(HEAD + "R,LN,3 × 10^2 MPa,30 N/mm²"))["R"]
    assert (variable, variable.unit) == (rl.LogNormal(300, 30), "MPa")


def test_a_uniform_variable_by_both_its_moments_and_its_ends(file):
    text = "Name,Type,Mean,Std,Min,Max\na,Uniform,10,0.577,9,11"
    assert rl.read_variables(file(text)) == {"a": rl.Uniform(9, 11)}
    with pytest.raises(ValueError, match="the std and the ends of 'a' disagree"):
        rl.read_variables(file(text.replace("0.577", "1")))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Variable Distribution Mean Std\nE Constant 210 000", "'210' and '000' .* one number"),
        (HEAD + "E,Normal,210,050", "'210' and '050' .* one number"),
        (HEAD + "L,Normal,3 m,15 mm", r"row 2: column 'Std \(mm\)': its unit is not that of"),
        ("Name,Type,Mean (m),Std\nL,N,3 mm,1", "row 2: .* in 'mm' here and in 'm' above"),
        ("Name,Type,Mean,COV\nR,LN,300,10%\nb,LN,300,1.5", "row 3: .* write 1.5% or 150%"),
        ("Name,Type,Mean,Min,Max\na,Uniform,10 mm,9 m,11 m", "row 2: .*unlike units"),
        (HEAD + "X,,,\nP,N,1,1", "row 2: missing distribution for 'X'"),
        (HEAD + "Loads,,,\nP,N,1,1", "row 2: .*if it is a subheading"),
    ],
)
def test_it_is_refused(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(text))


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [("R,LN,300,10%\nb,LN,300,0.5", "write 0.5% or 50%"), ("b,N,300,1.5", "a cov of 1.5 is 150%")],
)
def test_a_cov_that_may_be_in_percent(file, rows, doubt):
    with pytest.warns(UserWarning, match=doubt):
        rl.read_variables(file(f"Name,Type,Mean,COV\n{rows}"))


def test_a_thin_space_does_not_end_a_cell(file):
    path = file("Name  Type      Mean     Std\nE     Constant  210\u202f000")
    assert rl.read_variables(path) == {"E": 210_000}
