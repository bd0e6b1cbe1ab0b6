"""No part of a header is lost: not its other line, a subscript, or a factor."""

import pytest

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

HEAD = "Variable,Distribution,Mean,Std\n"


@pytest.mark.parametrize(
    ("header", "deviation"),
    [
        (",,,Relative\nVariable,Distribution,Mean,standard deviation", 0.1),
        ("Table 1. Variables\n,,,Relative\n\nVariable,Distribution,Mean,standard deviation", 0.1),
        ("Random,Distribution,Mean,Standard\nvariable,type,value,deviation", 30),
        ("Variable,Distribution,Mean,Coefficient of\n,,(MPa),variation", 0.1),
        (",,Parameters,\nVariable,Distribution,Mean,Std", 30),
        ("X,Distribution,μX,σX", 30),
        ("Variable,Distribution,Mean,%CV", 10),
        ("Variable,Distribution,μ/N,σ (N)", 30),
        ("Variable,Distribution,mu_MPa,sigma_MPa", 30),
    ],
)
def test_it_is_read(file, header, deviation):
    path = file(f"{header}\nR,Lognormal,300,{deviation}")
    assert rl.read_variables(path) == {"R": rl.LogNormal(300, 30)}


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        (",,Characteristic,\nVariable,Distribution,value,Std", "'Characteristic value'"),
        (",,Geometric,Geometric\n" + HEAD, "'Geometric Mean', 'Geometric Std'"),
        (HEAD + ",,×10³,×10³", "row 2: '×10³' under 'Mean': put the power of ten"),
        ("Variable,Distribution,Mean,Var.", "not understood: 'Var.'"),
        *(
            (f"Variable,Distribution,μ{mark},σ{mark}", "were not understood: .μ")
            for mark in ("_Y", "N", " N", "g", "*", "'", "_N (MPa)")
        ),
    ],
)
def test_it_is_refused(file, header, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(f"{header}\nR,Lognormal,5.7,0.1"))


@pytest.mark.parametrize(
    ("header", "doubt"),
    [
        (",,Reduced,\n" + HEAD, "row 1: the note 'Reduced'"),
        ("Variable,Distribution,μ(Y),σ(Y)", "'Y' is not understood"),
    ],
)
def test_it_is_quoted(file, header, doubt):
    with pytest.warns(UserWarning, match=doubt):
        rl.read_variables(file(f"{header}\nR,Lognormal,5.7,0.1"))


@pytest.mark.parametrize("name_and_unit", ["I,E+06 mm4", "E,1010 Pa", "E (1011 Pa),", "10^-3 A,"])
def test_a_factor_in_a_name_or_unit_is_refused(file, name_and_unit):
    with pytest.raises(ValueError, match=r"row 2: .*power of ten"):
        rl.read_variables(file(f"Name,Unit,Type,Mean,Std\n{name_and_unit},N,2.1,0.1"))


def test_any_other_number_in_a_unit_is_quoted(file):
    with pytest.warns(UserWarning, match="the unit '0.01 mm'"):
        rl.read_variables(file("Name,Unit,Type,Mean,Std\nt,0.01 mm,N,2.1,0.1"))
