"""Units as papers type them."""

import pandas as pd
import pytest
from support import units

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("spellings", "wanted", "factor"),
    [
        ("N·mm-1;kN·m⁻¹;KN/m;kn/M;Nmm-1;kNm^-1;N mm−1;N∙mm^{-1};[kN/m]", "N/mm", 1),
        ("MN/m;kN/mm", "N/mm", 1000),
        ("mN/mm;N/m", "N/mm", 0.001),
        ("tf/m", "N/mm", 9.80665),
        ("MPa;mpa;MPA;Mpa;mPa;N/mm2;N/MM2;n/mm²;N/mm$^2$;Nmm-2;MN/m2;megapascals", "MPa", 1),
        ("GPa;gpa;KN/mm2", "MPa", 1000),
        ("kgf/cm²;KGF/CM2", "MPa", 0.0980665),
        ("ksi;KSI;kip/in2", "MPa", 6.894757),
        ("mm;MM;Mm;millimetres", "mm", 1),
        ("m;M", "mm", 1000),
        ("in;IN;in.;inches", "mm", 25.4),
    ],
)
def test_a_unit_is_understood_however_it_is_typed(spellings, wanted, factor):
    for stated in spellings.split(";"):
        assert units.factor(stated, wanted) == pytest.approx(factor), stated


@pytest.mark.parametrize(
    ("spellings", "wanted"),
    [
        ("kN;Nm;t/m;kg/m;lb/ft;mn/m;MPa", "N/mm"),
        ("10^3 MPa;10⁶ Pa;MPa, %;MPa/%;N/mm³;kg/cm2", "MPa"),
        (";-;?;(;Nm;g;mm2;10 mm;mm/10;degC;cubits", "mm"),
    ],
)
def test_a_unit_that_is_unknown_or_of_another_kind_has_no_factor(spellings, wanted):
    for stated in spellings.split(";"):
        assert units.factor(stated, wanted) is None, stated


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
