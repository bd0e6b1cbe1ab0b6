"""No verdict without evidence: each case is right, undetermined with its reason, or an error."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import standard

from relialib.as_printed import as_printed
from relialib.form import form
from relialib.fosm import fosm
from relialib.monte_carlo import counted
from relialib_compendium.verdicts import wording
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import read_claims, verdicts_csv

PLANE = standard(lambda u: 3 - u[0], 2)
TRUE = (3.0, np.array([3.0, 0.0]))


@pytest.fixture
def ledger(tmp_path):
    def make(inputs="", paper="p", **printed):
        rows = "".join(f"p.x.{name},p,,{name},{text},differs\n" for name, text in printed.items())
        (tmp_path / "claims.csv").write_text("id,paper,location,quantity,printed,expected\n" + rows)
        (tmp_path / "inputs.toml").write_text(inputs, "utf-8")
        return Ledger(paper, {"load": 1}, tmp_path)

    return make


def test_a_saddle_that_the_reference_contradicts_reproduces_nothing(ledger):
    saddle = fosm(standard(lambda u: 3 - u[0] - u[1] ** 2, 2), check=False)
    assert saddle.converged and saddle.beta == pytest.approx(3)
    (book := ledger(beta="3.000")).deterministic("x.beta", saddle.beta, np.sqrt(2.75))
    assert book.verdicts["x.beta"]["verdict"] == "undetermined"
    assert "disagrees with the reference" in book.verdicts["x.beta"]["note"]


def test_a_printed_pf_is_judged_by_beta_however_many_design_points_there_are(ledger):
    two_sided = form(standard(lambda u: 3 - np.abs(u[0]), 1))
    assert two_sided.pf == pytest.approx(0.0027, rel=1e-3)
    (book := ledger(pf="0.00135")).deterministic("x.pf", two_sided)
    assert book.verdicts["x.pf"]["verdict"] == "reproduced"


def test_a_rerun_that_is_not_a_number_proves_nothing(ledger):
    (book := ledger(beta="3.000")).deterministic("x.beta", np.nan)
    assert book.verdicts["x.beta"]["verdict"] == "undetermined"


@pytest.mark.parametrize(
    ("printed", "failures", "verdict"),
    [
        ("2.003", 227_500, "reproduced"),
        ("2.005", 227_500, "differs"),
        ("2.0", 230_000, "undetermined"),
    ],
)
def test_a_sampled_value(ledger, printed, failures, verdict):
    (book := ledger(beta=printed)).sampled("x.beta", counted(failures, 10**7), 0.02275, 10**7)
    assert book.verdicts["x.beta"]["verdict"] == verdict


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        (3, ["undetermined", "differs", "undetermined", "undetermined"]),
        (100, ["reproduced", "differs", "differs", "differs"]),
    ],
)
def test_a_few_runs_decide_nothing_but_the_reference_still_does(ledger, count, expected):
    runs = as_printed(PLANE, "immune", range(count), penalty=1000, iterations=10)
    book = ledger(beta="3.00", pf="0.02", iterations="40", statement="It is fast")
    book.as_printed("x", runs, TRUE)
    book.settling("x.iterations", runs)
    book.conclusion("x.statement", False, "fast", "It is slow.", runs=runs)
    assert [row["verdict"] for row in book.verdicts.values()] == expected
    assert ("Too few runs" in book.verdicts["x.iterations"]["note"]) == (count == 3)


@pytest.mark.parametrize(("elsewhere", "verdict"), [(True, "undetermined"), (False, "differs")])
def test_a_claim_fails_only_if_it_fails_under_every_reading(ledger, elsewhere, verdict):
    book = ledger(statement="It is fast")
    book.conclusion("x.statement", False, "fast", "It is slow.", unless={"at ±3": elsewhere})
    row = book.verdicts["x.statement"]
    assert row["verdict"] == verdict and ("holds at ±3" in row["note"]) == elsewhere


@pytest.mark.parametrize("seen", [True, False])
def test_a_cause_is_shown_only_when_the_run_shows_it(ledger, seen):
    (book := ledger(beta="2.0")).deterministic("x.beta", 3.0, 3.0)
    book.shown("x.*", "a slip.", when=seen)
    assert book.verdicts["x.beta"]["cause"] == ("Shown: a slip." if seen else "")


def test_causes_are_read_back_as_they_were_given(ledger):
    (book := ledger(beta="2.0")).deterministic("x.beta", 3.0, 3.0)
    for _ in range(2):
        book.conjectured("x.*", "a slip: β² for β.")
        book.shown("x.*", "it stalls.", when=True)
    row = book.verdicts["x.beta"]
    given = "Possible cause, not shown: a slip: β² for β. Cause, shown: it stalls."
    assert wording.reason(row) == f"{row['note']} {given}"
    assert wording.reason(row | {"cause": "a slip."}).endswith("not shown: a slip.")


@pytest.mark.parametrize(
    ("printed", "cause"), [("", "is empty"), ("n/a", "not a number"), ("1 2", "expected 1")]
)
def test_a_printed_value_that_cannot_be_judged_is_an_error(ledger, printed, cause):
    with pytest.raises(ValueError, match=rf"claims.csv, p.x.beta: .*{cause}"):
        ledger(beta=printed).deterministic("x.beta", 3.0)


@pytest.mark.parametrize(
    ("old", "new", "refused"),
    [
        ("2.330", "2.33", True),
        ("9.7580e-04", "9.76E-04", True),
        ("1.6e-9", "1.60E-09", True),
        ("1.50 2.0", "1.5 2.0", True),
        ("4.05e-21", "4.05E-21", False),
        ("2.330", "2.331", False),
    ],
)
def test_digits_that_a_spreadsheet_changed_are_refused(ledger, tmp_path, old, new, refused):
    (book := ledger(beta=old)).cross_check("x.beta", {}, "Missing.")
    (tmp_path / "verdicts.csv").write_bytes(verdicts_csv(book.verdicts.values()))
    claims = tmp_path / "claims.csv"
    claims.write_text(claims.read_text().replace(old, new))
    if refused:
        with pytest.raises(ValueError, match=rf"claims.csv: .*p.x.beta: {old} has become {new}"):
            read_claims(claims)
    else:
        assert read_claims(claims)["p.x.beta"]["printed"] == new


@pytest.mark.parametrize(
    ("inputs", "cause"), [('[p."x.*"]\nlaod = 1', "no parameter 'laod'"), ("[p", "Expected")]
)
def test_inputs_that_cannot_be_compared_are_an_error(ledger, inputs, cause):
    with pytest.raises(ValueError, match=rf"inputs.toml: .*{cause}"):
        ledger(inputs, beta="2")


@pytest.mark.parametrize(
    ("spare", "cause"),
    [
        ('[q."x.*"]\nload = 1', "no paper is called 'q'"),
        ('[p."y.*"]\nspan = 1', "matches no claim"),
        ("[p.x.beta]\nload = 1", "needs quotes"),
        ("[p]\nload = 1", "needs a heading"),
        ('title = "mine"', "needs a heading"),
    ],
)
def test_a_spare_entry_is_warned_of_and_the_others_still_guard(ledger, spare, cause):
    with pytest.warns(UserWarning, match=rf"inputs.toml: .*{cause}"):
        book = ledger(f'{spare}\n[p."x.*"]\nload = 2', beta="2")
    assert book.changed("x.beta") == "load = 1"


@pytest.mark.parametrize("more", ["", '[p."x.*"]', '[p."*"]\nload = 1'])
def test_a_papers_key_guards_its_claims_in_any_case(ledger, more):
    (book := ledger(f'[P."x.*"]\nload = 2\n{more}', beta="2")).deterministic("x.beta", 2, 2)
    assert book.verdicts["x.beta"]["inputs"] == "changed"
    assert [change.parameter for change in book.changes("x.beta")] == ["load"]


def test_inputs_may_have_a_byte_order_mark(ledger):
    assert ledger('\ufeff[p."x.*"]\nload = 2', beta="2").changed("x.beta") == "load = 1"


def test_a_mistyped_paper_pattern_or_claim_is_an_error(ledger):
    with pytest.raises(ValueError, match=r"claims.csv: no paper is called 'q'"):
        ledger(paper="q", beta="2")
    book = ledger(beta="2")
    for mistake in (
        lambda: book.in_text("Text", "y.*"),
        lambda: book.in_text("Text", "p.x.*"),
        lambda: book.supply("y.*", "table.csv"),
        lambda: book.conjectured("y.*", "a slip."),
        lambda: book.deterministic("x.bate", 2),
    ):
        with pytest.raises(ValueError, match=r"claims.csv: .* no claim"):
            mistake()


def runs_with(history):
    """Runs on the plane whose β went as in `history`, which has a row for each."""
    runs = as_printed(PLANE, "random", [0], penalty=1, iterations=1)
    paths = np.stack([history, np.zeros_like(history)], axis=1)
    return replace(runs, history=history, paths=paths)


def test_a_right_value_that_the_median_run_misses_is_only_plausible(ledger):
    runs = runs_with(np.linspace(2.95, 3.5, 100)[:, None])
    book = ledger(beta="3.00", pf="0.00135", design_point="3.00 0.00")
    book.as_printed("x", runs, TRUE)
    book.point_as_printed("x.design_point", runs, TRUE)
    assert [row["verdict"] for row in book.verdicts.values()] == ["plausible"] * 3


@pytest.mark.parametrize(
    ("counts", "verdict"), [("2 3", "plausible"), ("2 9", "differs"), ("9 3", "differs")]
)
def test_each_of_two_counts_must_lie_among_the_runs(ledger, counts, verdict):
    runs = runs_with(np.tile([4, 3.01, 3, 3], (100, 1)))
    (book := ledger(iterations=counts)).settling("x.iterations", runs, [0.01, 0])
    assert book.verdicts["x.iterations"]["verdict"] == verdict


@pytest.mark.parametrize(("printed", "verdict"), [("3.993", "plausible"), ("3.997", "differs")])
def test_only_the_central_99_percent_of_the_runs_are_plausible(ledger, printed, verdict):
    runs = runs_with(np.linspace(3, 4, 1001)[:, None])
    (book := ledger(beta=printed)).after_iteration("x.beta", runs, 1)
    assert book.verdicts["x.beta"]["verdict"] == verdict
