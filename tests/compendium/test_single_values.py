"""A β without its Pf, a Pf without its β, and a `FormResult` as the reference."""

import dataclasses

import pytest
from helpers import standard

import relialib as rl
from relialib.as_printed import as_printed
from relialib.monte_carlo import counted
from relialib_compendium.verdicts.ledger import Ledger

PLANE = standard(lambda u: 2 - u[0], 2)
TRUE = rl.form(PLANE, "hlrf")
RUNS = as_printed(PLANE, "immune", range(100), penalty=1000)
RULES = {
    "search": lambda book, name: book.as_printed(name, RUNS, TRUE),
    "simulation": lambda book, name: book.sampled(name, counted(2275, 10**5), TRUE.pf, 10**5),
    "not random": lambda book, name: book.deterministic(name, TRUE, TRUE),
    "reference": lambda book, name: book.by_reference(name, TRUE),
    "missing": lambda book, name: book.missing_input(name, "the load"),
}
RIGHT, WRONG = {"beta": "2.00", "pf": "0.0228"}, {"beta": "2.50", "pf": "0.0062"}


@pytest.fixture
def ledger(tmp_path):
    def make(*claims):
        rows = "".join(f"p.{name},p,,{kind},{text},differs\n" for name, kind, text in claims)
        (tmp_path / "claims.csv").write_text("id,paper,location,quantity,printed,expected\n" + rows)
        (tmp_path / "inputs.toml").write_text("")
        return Ledger("p", {}, tmp_path)

    return make


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("quantity", ["beta", "pf"])
@pytest.mark.parametrize(("values", "verdict"), [(RIGHT, "reproduced"), (WRONG, "differs")])
def test_a_value_alone_is_judged_as_it_is_in_a_pair(ledger, rule, quantity, values, verdict):
    pair = ledger(*((f"x.{kind}", kind, text) for kind, text in values.items()))
    RULES[rule](pair, "x")
    expected = pair.verdicts[f"x.{quantity}"]
    assert expected["verdict"] == ("undetermined" if rule == "missing" else verdict)
    for claim, name in [(f"x.{quantity}", "x"), (f"x.{quantity}",) * 2, ("any", "any")]:
        book = ledger((claim, quantity, values[quantity]))
        RULES[rule](book, name)
        assert book.verdicts == {claim: expected | {"id": f"p.{claim}"}}


@pytest.mark.parametrize("rule", RULES)
def test_a_name_that_is_neither_claim_nor_prefix_is_an_error(ledger, rule):
    with pytest.raises(ValueError, match=r"there is no claim p\.y"):
        RULES[rule](ledger(("x.beta", "beta", "2")), "y")


def test_a_count_is_no_beta_but_its_input_can_be_missing(ledger):
    book = ledger(("x.beta", "beta", "2"), ("x.pf", "pf", "0.3"), ("x.steps", "iterations", "7"))
    with pytest.raises(ValueError, match="beta or pf, not 'iterations'"):
        book.as_printed("x.steps", RUNS, TRUE)
    for claim in ("x.steps", "x.pf"):
        book.missing_input(claim, "the load")
    assert [row["verdict"] for row in book.verdicts.values()] == ["undetermined", "inconsistent"]


@pytest.mark.parametrize("quantity", ["beta", "pf"])
@pytest.mark.parametrize(("values", "verdict"), [(RIGHT, "plausible"), (WRONG, "differs")])
def test_one_value_of_a_runs_history(ledger, quantity, values, verdict):
    book = ledger(("step", quantity, values[quantity]))
    book.after_iteration("step", RUNS, 10)
    assert book.verdicts["step"]["verdict"] == verdict
    with pytest.raises(ValueError, match="iteration must be from 1"):
        book.after_iteration("step", RUNS, 0)


def test_a_form_result_is_the_reference_for_whatever_the_claim_prints(ledger):
    claims = [("a", "beta", "2.0"), ("b", "pf", "0.023"), ("c", "design_point", "2.0 0.0")]
    book = ledger(*claims, ("d", "design_point", "2.0 0.0"), ("e", "iterations", "2"))
    for claim, ours in zip("abc", (2, TRUE.pf, [2, 0])):
        book.deterministic(claim, ours, TRUE)
    book.point_as_printed("d", RUNS, TRUE)
    assert {row["verdict"] for row in book.verdicts.values()} == {"reproduced"}
    with pytest.raises(ValueError, match="not 'iterations'"):
        book.deterministic("e", 2, TRUE)
    with pytest.raises(ValueError, match="only first-order"):
        book.sampled("b", counted(2275, 10**5), TRUE, 10**5)
    with pytest.raises(ValueError, match="must have converged, but it cycled"):
        book.as_printed("a", RUNS, dataclasses.replace(TRUE, converged=False, message="it cycled"))


def test_a_number_cannot_stand_for_both_beta_and_pf(ledger):
    book = ledger(("x.beta", "beta", "2"), ("x.pf", "pf", "0.02"))
    with pytest.raises(ValueError, match="give FormResults"):
        book.deterministic("x", 2.0)


@pytest.mark.parametrize(("printed", "verdict"), [("0.0171", "reproduced"), ("0.0280", "differs")])
def test_an_estimate_is_a_reference_whose_own_error_is_allowed_for(ledger, printed, verdict):
    curved = standard(lambda u: 2 - u[0] + 0.165 * u[1] ** 2, 2)  # Pf = 0.01712 by quadrature
    book, ours = ledger(("x", "pf", printed)), rl.monte_carlo(curved)
    for seed in range(20):
        book.sampled("x", ours, rl.estimate_pf(curved, seed=seed), 10**6)
        assert (
            book.verdicts["x"]["verdict"] == verdict and "exact" not in book.verdicts["x"]["note"]
        )
    with pytest.raises(ValueError, match="no sample failed"):
        book.sampled("x", ours, counted(0, 100), 10**6)
