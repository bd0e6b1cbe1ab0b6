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
        f"Sled tests of the B-pillar\n{RUNS}Source: our own model",
    ],
)
def test_it_is_read(file, text):
    assert response(file(text)) == [1184, 1231, 1200]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RUNS + "Total,2.7,6.3,3615", "row 5: 'Total' marks a summary"),
        ("case,t1,t2\n1,0.8,2.6\n2,1.0,1.4", "expected one response column"),
        (RUNS.replace("run", "mass"), r"one response column, but found \['mass', 'a'\]"),
        ("Lauf,t1,t2\n1,0.8,2.6\n2,1.0,1.4", "'Lauf' only counts the runs"),
        (RUNS.replace("t1", "t1/t"), "is a header with"),
        (RUNS.replace("0.8", "0.8 mm").replace("1.0", "1 m"), "row 3: 't1' is in 'm' here"),
        (RUNS + "4,n/a,n/a,n/a", "row 5: 't1' is 'n/a'"),
    ],
)
def test_a_refusal_shows_a_table_that_works(file, text, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        response(file(text))
    example = str(refusal.value).partition("A table that would work:\n")[2]
    assert response(file(example)) == [1184, 1231]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (RUNS.replace("\n2,", "\nmax,"), "row 3: the label 'max' may mark a summary"),
        (RUNS + "Moyenne,1,2,1210", "row 5: the label 'Moyenne' may mark a summary"),
        (UNLABELLED + "0.9,2.1,1210", "row 5: this is the mean"),
        (UNLABELLED + "0.1,0.62,23.9", "row 5: this is the standard deviation"),
        (UNLABELLED.replace("a\n", "a\n2.7,6.3,3615\n"), "row 2: this is the sum"),
        (RUNS.replace(",a", ",ln a"), "the title 'ln a' may bear"),
        (RUNS.replace("t1", "t1 (10^-3 m)"), "the title 't1 .* may bear"),
        (RUNS.replace("t1", "t1 (0.1 mm)"), r"the title 't1 \(0.1 mm\)' may bear"),
        (RUNS.replace(",a", ",acceleration (peak)"), "the title 'acceleration .* may bear"),
        (RUNS.replace("1231", "1231†"), "row 3: the mark on '1231†'"),
        (RUNS.replace("\n2,", "\nAllowable,"), "row 3: the label 'Allowable'"),
        (RUNS.replace("\n1,", "\nCapacity,"), "row 2: the label 'Capacity'"),
        (RUNS.replace("t2", "t²"), "'t²' was taken for 't2'"),
        (RUNS.replace(",a", ",t3"), "'t3' is titled like an input"),
        (RUNS + "Run 2 did not converge", "row 5: the note"),
        (RUNS.replace(",a", ",a,note").replace("1231", "1231,diverged"), "row 3: the remark"),
    ],
)
def test_a_doubt_gives_a_warning(file, text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert response(file(text))[-1] in (1200, 1210, 23.9)


def test_a_title_with_a_prime_serves_an_input_unless_another_has_none(file):
    with pytest.warns(UserWarning, match="was taken for"):
        design, _ = rl.read_runs(file("c' (kPa),f'c (MPa),F\n5,30,1.2\n7,35,1.4"), ["c", "fc"])
    assert [*design["c"], *design["fc"]] == [5, 7, 30, 35]
    design, primed = rl.read_runs(file("c (kPa),c' (kPa)\n5,3\n7,4"), ["c"])
    assert [*design["c"], *primed] == [5, 7, 3, 4]


def test_measurements_under_a_title_for_remarks_can_be_the_response(file):
    assert response(file("t1,t2,Reference\n0.8,2.6,11.5\n1.0,1.4,12.5")) == [11.5, 12.5]


def test_a_response_that_is_named_is_taken_as_it_stands(file):
    assert response(file("k,t1,t2\n1,0.8,2.6\n2,1.0,1.4"), response="k") == [1, 2]


def test_a_repeated_corner_or_a_numbered_centre_is_a_run(file):
    corners = "0,0,10\n0,2,12\n2,0,14\n2,2,16\n"
    assert len(response(file(f"t1,t2,a\n{corners}2,2,16"))) == 5
    numbered = [f"{run},{row}" for run, row in enumerate(["1,1,13", *corners.split()], 1)]
    assert len(response(file("\n".join(["run,t1,t2,a", *numbered])))) == 5
