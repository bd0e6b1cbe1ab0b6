"""Only runs are read as runs, and only a response as the response."""

import pytest

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

RUNS = "run,t1,t2,a\n1,0.8,2.6,1184\n2,1.0,1.4,1231\n3,0.9,2.3,1200\n"
UNLABELLED = "t1,t2,a\n0.8,2.6,1184\n1.0,1.4,1231\n0.9,2.3,1200\n"


def response(path, **options):
    return rl.read_runs(path, ["t1", "t2"], **options)[1].tolist()


@pytest.mark.parametrize(
    "text",
    [
        RUNS.replace("run", "Design point"),
        RUNS.replace("\n1,", "\nbaseline,"),
        RUNS.replace("t1,t2,a", "$t_1$ (mm),T2 / mm,Peak force (kN)"),
        RUNS.replace("0.8", "0.8 mm").replace(",", "   "),
        RUNS.replace("a\n", "a\n-,mm,mm,g\n"),
        RUNS.replace("1231", "1231†"),
        RUNS.replace("\n3,", "\nWu et al. 2020,"),
        RUNS.replace(",a", ",a,status").replace("1231", "1231,ok"),
        "# " + UNLABELLED.replace(",", " "),
        "run   t1   t2     a\n  1  0.8  2.6  1184\n  2 1.00 1.40  1231\n  3  0.9  2.3  1200",
        f"Sled tests of the B-pillar\n{RUNS}Source: our own model",
    ],
)
def test_it_is_read(file, text):
    assert response(file(text)) == [1184, 1231, 1200]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RUNS + "Total,2.7,6.3,3615", "row 5: 'Total' marks a summary"),
        (RUNS + "Moyenne,1,2,1210", "row 5: 'Moyenne' marks a summary"),
        (RUNS.replace("\n2,", "\nmax,"), "row 3: 'max' marks a summary"),
        (RUNS.replace("\n2,", "\nAllowable,"), "row 3: 'Allowable' marks a summary"),
        (UNLABELLED + "0.1,0.62,23.9", "the sum or the std of the others"),
        (UNLABELLED.replace("a\n", "a\n2.7,6.3,3615\n"), "the sum or the std of the others"),
        ("case,t1,t2\n1,0.8,2.6\n2,1.0,1.4", "expected one response column"),
        ("Lauf,t1,t2\n1,0.8,2.6\n2,1.0,1.4", "expected one response column"),
        ("t1,t2,mass,a\n0.8,2.6,1,1184", r"one response column, but found \['mass', 'a'\]"),
        (RUNS.replace("t1", "t1/t"), "is a header with"),
        (RUNS.replace("t2", "t²"), "is a header with.*t²"),
        (RUNS.replace("run", "T1 (m)").replace("t1", "t1 (mm)"), "duplicate or ambiguous"),
        (RUNS.replace(",a", ",ln a"), "'ln a' holds a logarithm"),
        (RUNS.replace("t1", "t1 (10^-3 m)"), "holds a factor"),
        (RUNS.replace("t1", "t1 (0.1 mm)"), "the unit '0.1 mm' holds a number"),
        (RUNS.replace("0.8", "0.8 mm").replace("1.0", "1 m"), "row 3: 't1' is in m, but must"),
        (RUNS + "4,n/a,n/a,n/a", "row 5: the value of 't1' is missing"),
        (RUNS + "Note: a ×1000", "row 5: .*holds a factor"),
        (RUNS + "Old runs\n4,0.8,2.6,900", "row 6: a second block"),
        (RUNS + "run,t1 (m),t2 (m),a\n4,0.8,2.6,900", "row 6: a second block"),
    ],
)
def test_it_is_refused(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        response(file(text))


def test_a_prime_makes_another_title(file):
    design, primed = rl.read_runs(file("c (kPa),c' (kPa)\n5,3\n7,4"), ["c"])
    assert [*design["c"], *primed] == [5, 7, 3, 4]


def test_a_response_that_is_named_is_taken_as_it_stands(file):
    assert response(file("k,t1,t2\n1,0.8,2.6\n2,1.0,1.4"), response="k") == [1, 2]


def test_a_repeated_corner_or_a_numbered_centre_is_a_run(file):
    corners = "0,0,10\n0,2,12\n2,0,14\n2,2,16\n"
    assert len(response(file(f"t1,t2,a\n{corners}2,2,16"))) == 5
    numbered = [f"{run},{row}" for run, row in enumerate(["1,1,13", *corners.split()], 1)]
    assert len(response(file("\n".join(["run,t1,t2,a", *numbered])))) == 5
