"""The names, distributions and numbers in a table of variables."""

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
    cells = ["3×10^2", "3 x 10²", "3000 × 10−1", "0.3D+03", "３００", "300°", "300 MPa"]
    rows = [f"x{i};normal;{cell};0" for i, cell in enumerate(cells)]
    assert list(rl.read_variables(file(HEAD + "\n".join(rows))).values()) == [300] * len(cells)


def test_a_name_loses_its_markup_and_its_unit_but_nothing_else(file):
    labels = [r"\(F_y\)", "P<sub>x</sub>", "E&nbsp;[GPa]", "b/mm", "b/t", "x(100)", "x10 (mm)"]
    rows = [f"{label},N,1,1" for label in labels]
    variables = rl.read_variables(file("\n".join(["name,type,mean,std", *rows])))
    assert list(variables) == ["Fy", "Px", "E", "b", "b/t", "x(100)", "x10"]
    assert variables["E"].unit == "GPa"


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("E1, E2;N;5;1", "'E1, E2' was read as the name of one variable"),
        ("P1–P3;N;5;1", "'P1–P3' was read as the name of one variable"),
        ("#S;N;5;1", "'#S' was read as the name of one variable"),
        ("E/10^5 MPa;N;2;1", "the factor in .* was not applied"),
        ("L;uniform;119.75;120.25", "if they are its ends"),
        ("b;N;300;;1.5", "a cov of 1.5 is 150%"),
        ("b;LN;300;;0.5\nR;LN;300;;10%", "'cov' is 0.5 among percentages"),
    ],
)
def test_a_row_that_may_mislead_gives_a_warning(file, rows, doubt):
    with pytest.warns(UserWarning, match=f"row 2: .*{doubt}"):
        assert len(rl.read_variables(file(HEAD + rows))) == len(rows.splitlines())


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("L;normal;2,500;300", "row 2: 'mean' is '2,500', which is ambiguous"),
        ("L;normal;1;1\n\nL;normal;2;1", "row 4: duplicate name 'L', also in row 2"),
        ("L;normal;1;", "row 2: missing value: 'L' needs std"),
        (";normal;1;1", "row 2: the name is missing"),
        ("L;Gumbel (min);1;1", "row 2: unknown distribution"),
        ("L;normal;1;-1", "row 2: variable 'L'.*must be positive"),
        ("L;normal;2.1×1011;1", "row 2: .*not a number"),
        ("L;constant;1;2", "row 2: .*no use for std"),
        ("L;exponential;4;1", "row 2: .*its std must be its mean"),
        ("L;uniform;10;1;;9;11", "row 2: the std and the ends of 'L' disagree"),
        ("L;normal;4;10%", "row 2: the std of 'L' is shown in percent"),
        ("L;normal;3 m;15 mm", "row 2: .*unlike units"),
        ("m;N;4;1\nk/m;N;4;1", "row 3: 'k/m' is ambiguous"),
        ("L;normal;1;1;;;;7", "row 2: more cells"),
        ('L;normal;1;"1\nM;normal;1;1', "row 2: a quotation mark"),
        ("", "row 1: no rows"),
    ],
)
def test_a_fault_is_named_with_its_file_and_row(file, rows, cause):
    with pytest.raises(ValueError, match=rf"table\.txt, {cause}"):
        rl.read_variables(file(f"{HEAD}{rows}\n"))


def test_a_number_that_may_be_split_at_its_thousands(file):
    with pytest.warns(UserWarning, match="'210' and '050' .* may be one number"):
        rl.read_variables(file("name,type,mean,std\nE,normal,210,050"))
    with pytest.raises(ValueError, match=r"'210' and '000' .* may be one number"):
        rl.read_variables(file("name type mean std\nE constant 210 000"))
