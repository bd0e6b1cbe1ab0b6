"""The names, distributions and numbers in a table of variables."""

import pickle

import numpy as np
import pytest
from scipy import stats

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

HEAD = "name;distribution;mean;std;cov;lower;upper\n"


@pytest.mark.parametrize(
    ("cells", "law"),
    [
        ("GU;50;8", stats.gumbel_r(50 - 0.5772157 * 6.237574, 6.237574)),
        ("Extreme Type I (Gumbel);50;;16%", stats.gumbel_r(50 - 0.5772157 * 6.237574, 6.237574)),
        ("exponential;4", stats.expon(scale=4)),
        ("gamma;6;3", stats.gamma(4, scale=1.5)),
        ("uniform;10;2", stats.uniform(10 - 12**0.5, 48**0.5)),
        ("uniform;10;0.577;-;9;11", stats.uniform(9, 2)),
    ],
)
def test_each_family_is_the_one_that_scipy_knows(file, cells, law):
    u = np.array([-3, 0, 3.0])
    variable = rl.read_variables(file(f"{HEAD}x;{cells}"))["x"]
    assert variable.from_u(u) == pytest.approx(law.ppf(stats.norm.cdf(u)))


def test_the_ways_to_write_a_number(file):
    cells = ["3×10^2", "3 x 10²", "3000 × 10−1", "0.3D+03", "３００", "300°", "300 MPa", "300ᵃ"]
    rows = [f"x{i};normal;{cell};0" for i, cell in enumerate(cells)]
    assert list(rl.read_variables(file(HEAD + "\n".join(rows))).values()) == [300] * len(cells)


def test_a_name_loses_its_markup_and_its_unit_but_nothing_else(file):
    labels = [r"\(F_y\)", "P<sub>x</sub>", "E&nbsp;[GPa]", "b/mm", "b/t", "x(100)", "x10 (mm)"]
    rows = [f"{label},N,1,1" for label in labels]
    variables = rl.read_variables(file("\n".join(["name,type,mean,std", *rows])))
    assert list(variables) == ["Fy", "Px", "E", "b", "b/t", "x(100)", "x10"]
    assert variables["E"].unit == "GPa"


@pytest.mark.parametrize("cells", ["constant;3,5", "normal;3,5;0", "lognormal;3,5;;0%"])
def test_a_constant_is_a_plain_number_that_keeps_its_unit(file, cells):
    span = rl.read_variables(file(f"{HEAD}l [cm];{cells}"))["l"]
    for each in (span, pickle.loads(pickle.dumps(span))):
        assert (each, repr(each), each.unit) == (3.5, "3.5", "cm")
    problem = rl.Problem(lambda R, l: R - l, {"R": rl.Normal(5.5, 1), "l": span})
    assert rl.fosm(problem).beta == pytest.approx(2)


def test_a_cov_over_one_is_read_with_its_sign(file):
    assert rl.read_variables(file(f"{HEAD}b;LN;300;;150%")) == {"b": rl.LogNormal(300, 450)}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("L;normal;2,500;300", "row 2: 'mean' is '2,500', which is ambiguous"),
        ("L;normal;1;1\n\nL;normal;2;1", "row 4: duplicate name 'L'"),
        ("L;normal;1;", "row 2: missing value"),
        ("L;normal;1;1\nDead load;normal;;", "row 3: missing value.*Dead load"),
        (";normal;1;1", "row 2: the name is missing"),
        ("E1, E2;N;5;1", "row 2: .*not that of one variable.*E1, E2"),
        ("P1–P3;N;5;1", "row 2: .*not that of one variable"),
        ("#S;N;5;1", "row 2: .*not that of one variable"),
        ("E/10^5 MPa;N;2;1", "row 2: .*holds a factor"),
        ("L;Gumbel (min);1;1", r"row 2: .*unknown distribution.*Gumbel \(min\)"),
        ("L;normal;1;1\n\nm;Frechet;1;1", "row 4: .*unknown distribution"),
        ("m;Frechet;1;1\nL;normal;1;1", "row 2: .*unknown distribution"),
        ("L;normal;1;-1", "row 2: its std must be positive"),
        ("L;normal;0;;0.1", "row 2: .*a mean that is not 0"),
        ("L;normal;2.1×1011;1", "row 2: .*not a number"),
        ("L;normal;1e999;1", "row 2: .*not a number"),
        ("L;constant;1;2", "row 2: .*constant give unlike deviations"),
        ("L;exponential;4;1", "row 2: .*exponential give unlike deviations"),
        ("L;uniform;10;1;;9;11", "row 2: .*unlike deviations"),
        ("L;uniform;9.5;;;9;11", "row 2: its mean is not midway"),
        ("L;uniform;119.75;120.25", "row 2: its std exceeds its mean"),
        ("L;uniform;0;1", "row 2: its std exceeds its mean"),
        ("L;normal;5;1;;0;", "row 2: .*no use for lower"),
        ("b;N;300;;1.5", "row 2: a cov over 1 needs a % sign: write 1.5% or 150%"),
        ("L;normal;4;10%", "row 2: only some numbers are in percent"),
        ("L;normal;3 m;15 mm", "row 2: .*unlike units"),
        ("m;N;4;1\nk/m;N;4;1", "row 3: 'k/m' is ambiguous"),
        ("L;normal;1;1;;;;7", "row 2: more cells"),
        ('L;normal;1;"1\nM;normal;1;1', "row 2: a quotation mark"),
        ("", "row 1: no rows"),
    ],
)
def test_a_fault_is_named_with_its_file_and_row(file, rows, cause):
    with pytest.raises(ValueError, match=rf"table\.txt. {cause}"):
        rl.read_variables(file(f"{HEAD}{rows}\n"))


@pytest.mark.parametrize(
    "text", ["name,type,mean,std\nE,normal,210,050", "name type mean std\nE constant 210 000"]
)
def test_a_number_that_is_split_at_its_thousands_is_refused(file, text):
    with pytest.raises(ValueError, match="thousands mark"):
        rl.read_variables(file(text))
