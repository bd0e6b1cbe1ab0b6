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
        *(RUNS.replace("run", title) for title in ("Case", "Test no.", "Design point", "#")),
        RUNS.replace("\n1,", "\nR1,").replace("\n2,", "\nR2,").replace("\n3,", "\nR10,"),
        RUNS.replace(",a", ",Simulation"),
        RUNS.replace(",a", ",g(x)"),
        RUNS.replace("t1,t2,a", "$t_1$ (mm),T2 / mm,Peak force (kN)"),
        RUNS.replace(",", "   "),
        RUNS.replace("1184", "1.184D+03").replace("0.8", "0.8 mm"),
        RUNS.replace("t1,", "t1 (mm),").replace(",", " "),
        RUNS.replace(",", " & ").replace("\n", " \\\\\n"),
        f"Table 4. Crash runs\n{RUNS}Source: our own model",
    ],
)
def test_it_is_read(file, text):
    assert response(file(text)) == [1184, 1231, 1200]


@pytest.mark.parametrize(
    "label", ["Total", "Mean", "Average of 3 runs", "Std. dev.", "MAX", "Σ", "σ", "平均值"]
)
def test_a_summary_is_not_a_run(file, label):
    with pytest.raises(ValueError, match=r"row 5: .* marks a summary"):
        response(file(f"{RUNS}{label},0.9,2.1,1205"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("case,t1,t2\n1,0.8,2.6\n2,1.0,1.4", "expected one response column"),
        ("Lauf,t1,t2\n1,0.8,2.6\n2,1.0,1.4", "'Lauf' only counts the runs"),
        (RUNS.replace(",a", ",a (×10³ N)"), "power of ten"),
        (RUNS.replace("t1", "t1 (10−3 m)"), "power of ten"),
        (RUNS.replace("t1", "t1 (log)"), "logarithms"),
        *(
            (RUNS.replace(",a", f",a{end}"), "power of ten")
            for end in ("/1000", " (E+03)", "_x100")
        ),
        (RUNS.replace(",a", ",a (log)"), "logarithms"),
        (RUNS.replace("t2", "t²"), "not understood: .*t²"),
        (RUNS.replace("t1", "t1'"), "not understood: .*t1'"),
        (RUNS.replace("\n1,", "\n,mm,mm,10³ N\n1,"), "row 2: '10³ N' under 'a'"),
        ("t1 t2 a\nlow high none", "'low high none' is not a row"),
        (RUNS + "Run that crashed,n/a,n/a,n/a", "row 5: 't1' is 'n/a'"),
        (RUNS + "Note: values multiplied by 100", "row 5: the note"),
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
        (RUNS + "Baseline,1,2,1210", "row 5: its label 'Baseline' is unlike the others"),
        (RUNS + ",1,2,1210", "row 5: its label '' is unlike the others"),
        (UNLABELLED + "2.7,6.3,3615", "row 5: this is the sum"),
        (UNLABELLED + "0.9,2.1,1205", "row 5: this is the mean"),
        (UNLABELLED + "0.9,2.1,1210", "row 5: this is the mean"),
        (UNLABELLED + "0.1,0.62,23.9", "row 5: this is the standard deviation"),
        (UNLABELLED + "0.8,1.4,1184\n1.0,2.6,1231", "this is the (minimum|maximum)"),
        (
            UNLABELLED.replace("a\n", "a\n0.9,2.1,1205\n"),
            "row 2: this is the mean of the rows below",
        ),
        ("case,t1,t2,a\nA,1,2,5\nB,2,1,6\nSkew,0.1,0.2,0.3", "row 4: its label 'Skew' is unlike"),
        (RUNS.replace(",a", ",log10(a)"), "may hold logarithms|is not understood"),
        (RUNS.replace(",a", ",ln a"), "'ln a' may hold logarithms"),
        (RUNS.replace(",a", ",a (reduced)"), r"'\(reduced\)' is not understood"),
        (RUNS.replace("t1", "t1*"), r"'\*' is not understood"),
        (RUNS.replace("t1", "t1 (coded)"), r"'\(coded\)' is not understood"),
        (RUNS.replace(",a", ",t3"), "'t3' is titled like an input"),
        (RUNS + "Run 2 did not converge", "row 5: the note"),
        (RUNS.replace(",a", ",a,note").replace("1231", "1231,diverged"), "row 3: the remark"),
    ],
)
def test_a_doubt_gives_a_warning(file, text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        response(file(text))


def test_measurements_under_a_title_for_remarks_can_be_the_response(file):
    assert response(file("t1,t2,Reference\n0.8,2.6,11.5\n1.0,1.4,12.5")) == [11.5, 12.5]


def test_a_response_that_is_named_is_taken_as_it_stands(file):
    assert response(file("k,t1,t2\n1,0.8,2.6\n2,1.0,1.4"), response="k") == [1, 2]


def test_a_repeated_corner_or_a_numbered_centre_is_a_run(file):
    corners = "0,0,10\n0,2,12\n2,0,14\n2,2,16\n"
    assert len(response(file(f"t1,t2,a\n{corners}2,2,16"))) == 5
    numbered = [f"{run},{row}" for run, row in enumerate(["1,1,13", *corners.split()], 1)]
    assert len(response(file("\n".join(["run,t1,t2,a", *numbered])))) == 5
