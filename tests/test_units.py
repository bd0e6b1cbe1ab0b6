"""The units that an author's table states must fit the notebook's formula."""

import pandas as pd
import pytest
from support import units

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")


def check_beam(stated):
    variables = {name: rl.Normal(1, 1, unit=unit) for name, unit in zip("qRlbh", stated.split(","))}
    units.check(variables, q=1, l=2, b=-1, h=-2, R=-1)


@pytest.mark.parametrize(
    "stated",
    [
        "N/mm,MPa,mm,mm,mm",
        "kN/m,N/mm²,mm,mm,mm",
        "kN/m,kN/m^2,m,m,m",
        "kip/in,ksi,in,in,in",
        ",,,,",
    ],
)
def test_units_that_fit_pass(stated):
    check_beam(stated)


@pytest.mark.parametrize(
    ("stated", "cause"),
    [
        ("N/mm,MPa,m,mm,mm", r"l in m, b in mm.*1e\+06"),
        ("kN/m,MPa,m,m,m", "factor of 1000"),
        ("N/mm,GPa,mm,mm,mm", "R in GPa"),
    ],
)
def test_units_that_do_not_fit_are_named(stated, cause):
    with pytest.raises(ValueError, match=cause):
        check_beam(stated)


@pytest.mark.parametrize("stated", [",,m,mm,mm", "t/m,MPa,mm,mm,mm"])
def test_units_that_cannot_be_checked_get_a_warning(stated):
    with pytest.warns(UserWarning, match="b in mm"):
        check_beam(stated)


@pytest.mark.parametrize("title", ["t", "t (mm)", "t / mm", "t [millimetres]"])
def test_runs_in_the_unit_asked_for_are_read(title):
    table = pd.DataFrame({title: [0.8, 1.1], "a (m/s²)": [1184, 1231]})
    assert rl.read_runs(table, ["t"], unit="mm")[0]["t"].tolist() == [0.8, 1.1]


@pytest.mark.parametrize(
    "column",
    [{"t (m)": [0.8, 1.1]}, {"t [inch]": [0.8, 1.1]}, {"run": [1, 2], "t": ["0.8 cm", "1.1 cm"]}],
)
def test_runs_in_another_unit_are_refused(column):
    with pytest.raises(ValueError, match="must be in mm"):
        rl.read_runs(pd.DataFrame(column | {"a": [1184, 1231]}), ["t"], unit="mm")
