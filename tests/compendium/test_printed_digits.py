"""Every rule allows for a printed number's rounding, and shows the digits by which it differs."""

import pytest
from helpers import standard

import relialib as rl
from relialib.monte_carlo import counted
from relialib_compendium.display.plain_text import results_table
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.rules import Printed, text

PLANE = standard(lambda u: 1.881 - 0.6 * u[0] - 0.8 * u[1], 2)  # Pf = 0.02999, at (1.129, 1.505)
TRUE = rl.form(PLANE, "hlrf")
RUNS = rl.as_printed(PLANE, "immune", range(100), penalty=1000)
RULES = {
    "search": lambda book: book.as_printed("x", RUNS, TRUE),
    "simulation": lambda book: book.sampled("x", counted(299_860, 10**7), TRUE.pf, 10**7),
    "not random": lambda book: book.deterministic("x", TRUE, TRUE),
    "reference": lambda book: book.by_reference("x", TRUE),
}


@pytest.fixture
def ledger(tmp_path):
    def make(**printed):
        rows = "".join(f"p.x.{kind},p,Table 1,{kind},{text},\n" for kind, text in printed.items())
        (tmp_path / "claims.csv").write_text("id,paper,location,quantity,printed,expected\n" + rows)
        (tmp_path / "inputs.toml").write_text("")
        return Ledger("p", {}, tmp_path)

    return make


def verdicts(book):
    return {row["verdict"] for row in book.verdicts.values()}


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    ("beta", "pf", "verdict"),
    [("1.9", "0.03", "reproduced"), ("2", "0.0", "reproduced"), ("1.90", "0.028", "differs")],
)
def test_beta_and_pf(ledger, rule, beta, pf, verdict):
    RULES[rule](book := ledger(beta=beta, pf=pf))
    assert verdicts(book) == {verdict}


def test_the_reason_for_a_rounded_beta_agrees_with_its_verdict(ledger):
    (book := ledger(beta="1.9")).as_printed("x", RUNS, TRUE)
    note = book.verdicts["x.beta"]["note"]
    assert "Allowing for the rounding" in note and "runs, 0% end" not in note
    (book := ledger(beta="1.8906")).as_printed("x", RUNS, TRUE)
    assert verdicts(book) == {"differs"} and "0.510% above" in book.verdicts["x.beta"]["note"]


@pytest.mark.parametrize(
    ("point", "verdict"),
    [
        ("1.1 1.5", "reproduced"),
        ("1 2", "reproduced"),
        ("1.2 1.4", "reproduced"),  # it has slid along the limit state
        ("1.100 1.500", "differs"),
        ("1.0 1.4", "differs"),
        ("0.5 2.0", "differs"),  # on the limit state, but too far
    ],
)
def test_a_design_point(ledger, point, verdict):
    (book := ledger(design_point=point)).point_as_printed("x.design_point", RUNS, TRUE)
    assert verdicts(book) == {verdict}


def test_a_design_point_that_is_rounded_to_the_end_of_a_variables_range(ledger):
    problem = rl.Problem(lambda a, b: a + b - 0.1, {"a": rl.Uniform(0, 1), "b": rl.Uniform(0, 1)})
    runs = rl.as_printed(
        problem, "beetle", range(100), penalty=1e6, population=30, check_median=False
    )
    book = ledger(design_point="0 0")
    book.point_as_printed("x.design_point", runs, rl.form(problem))
    assert verdicts(book) == {"reproduced"}


@pytest.mark.parametrize(("beta", "verdict"), [("1.9", "undetermined"), ("1.90", "inconsistent")])
def test_beta_against_pf_where_an_input_is_missing(ledger, beta, verdict):
    (book := ledger(beta=beta, pf="0.0300")).missing_input("x", "the load")
    assert verdicts(book) == {verdict}


@pytest.mark.parametrize(
    ("row", "verdict"), [("1.9 0.0300", "plausible"), ("1.90 0.0300", "inconsistent")]
)
def test_a_row_of_a_runs_history(ledger, row, verdict):
    (book := ledger(beta_and_pf=row)).after_iteration("x.beta_and_pf", RUNS, 100)
    assert verdicts(book) == {verdict}


@pytest.mark.parametrize(
    ("tolerance", "verdict"), [(0, "differs"), (1e-5, "differs"), (1e-3, "reproduced")]
)
def test_a_solvers_tolerance(ledger, tolerance, verdict):
    (book := ledger(beta="1.8812")).deterministic("x", TRUE, TRUE, tolerance=tolerance)
    assert verdicts(book) == {verdict}
    assert ("tolerance" in book.verdicts["x.beta"]["note"]) == bool(tolerance)


@pytest.mark.parametrize("tolerance", [-0.1, 1, float("nan")])
def test_a_tolerance_is_a_share(ledger, tolerance):
    with pytest.raises(ValueError, match="tolerance is a share"):
        ledger(beta="1.9").deterministic("x", TRUE, tolerance=tolerance)


@pytest.mark.parametrize(
    ("printed", "value", "shown"),
    [
        ("2.330217", 2.330249, "2.33025"),
        ("2.330217", 2.3302171, "2.330217"),
        ("2.3304", 2.330001, "2.3300"),
        ("2.33", 2.335004, "2.335004"),
        ("2287.2", 2287.41, "2287.4"),
        ("1.9", 2.33022, "2.3302"),
    ],
)
def test_enough_digits(printed, value, shown):
    assert text(value, beside=[Printed.parse(printed)]) == shown


def test_the_terminal_shows_the_digits_that_differ(ledger):
    book = ledger(beta="1.88102", pf="0.02998")
    book.deterministic("x.beta", 1.88104)
    book.deterministic("x.pf", 0.029991)
    line = results_table(list(book.verdicts.values()))[-1].split()
    assert "1.88104" in line and "0.029991" in line and "differs" in line
