"""A row that is not the published one is marked as the reader's own, and nothing else is."""

import pytest

from relialib_compendium.display.sheet import Sheet
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import verdicts_csv

CLAIMS = """id,paper,location,quantity,printed,expected
p.a_0.5.fosm.beta,p,Table 1,beta,2.33,reproduced
p.b.fosm.beta,p,Table 1,beta,3.00,reproduced
p.fast,p,Sec. 2,statement,It is fast,reproduced
"""
A, B = "a_0.5.fosm.beta", "b.fosm.beta"


@pytest.fixture
def notebook():
    return {"load": 1}


@pytest.fixture
def ledger(tmp_path, notebook, monkeypatch):
    """A ledger that has judged every claim as published, but for B, which has no published row."""
    monkeypatch.setenv("RELIALIB_OUTPUT", str(tmp_path))
    (tmp_path / "claims.csv").write_text(CLAIMS)
    (tmp_path / "inputs.toml").write_text('[p."a*"]\nload = 1')

    def judged():
        book = Ledger("p", notebook, tmp_path)
        book.deterministic(A, 2.3302)
        book.conclusion("fast", True, "a test", "It takes 5 steps.")
        return book

    (tmp_path / "verdicts.csv").write_bytes(verdicts_csv(judged().verdicts.values()))
    (book := judged()).deterministic(B, 3.0)
    return book


def marks(ledger):
    return {claim: row["inputs"] for claim, row in ledger.verdicts.items() if row["inputs"]}


@pytest.mark.parametrize(("beta", "verdict"), [(2.3303, "reproduced"), (2.5, "differs")])
def test_another_value_keeps_its_verdict_and_is_marked_until_it_is_undone(ledger, beta, verdict):
    def screen():
        table = ledger.in_text("All", "*")
        return [repr(table), table._repr_html_(), repr(ledger.tabulated()), repr(ledger.summary())]

    before = screen()
    ledger.deterministic(A, beta)
    assert marks(ledger) == {A: "own"} and ledger.verdicts[A]["verdict"] == verdict
    *tables, summary = screen()
    assert all(
        text.count("Your own run. Published: reproduced, ours 2.3302.") == 1 for text in tables
    )
    assert f"Pf | 1 of 1 reproduced; in your own run: 1 {verdict}\n" in summary

    ledger.deterministic(A, 2.330_204)  # the same at the digits shown
    assert not marks(ledger) and screen() == before and "own run" not in "".join(before)


def test_other_figures_behind_a_claim_in_words_are_marked(ledger):
    ledger.conclusion("fast", True, "a test", "It takes 6 steps.")
    assert marks(ledger) == {"fast": "own"}


def test_another_cause_is_marked_but_not_one_that_is_left_out(ledger, tmp_path):
    def judged(*causes):
        book = Ledger("p", {"load": 1}, tmp_path)
        book.deterministic(A, 2.5)
        book.deterministic(B, 3.0)
        book.conclusion("fast", True, "a test", "It takes 5 steps.")
        for why in causes:
            book.conjectured(A, why)
        return book

    rows = [row | {"inputs": ""} for row in judged("a slip.").verdicts.values()]
    (tmp_path / "verdicts.csv").write_bytes(verdicts_csv(rows))
    assert "own run" not in repr(judged("a slip.").summary())
    assert not marks(judged()) and "own run" not in repr(judged().summary())
    assert marks(judged("a stall.")) == {A: "own"}
    assert "your run: differs" in judged("a stall.").in_text("A", A)._repr_html_()


def test_a_changed_parameter_stays_marked_only_on_what_was_judged_with_it(ledger, notebook):
    notebook["load"] = 2
    assert marks(ledger) == {A: "changed"} and ledger.stamp
    notebook["load"] = 1
    assert not marks(ledger) and not ledger.stamp
    notebook["load"] = 2
    ledger.deterministic(A, 2.3302)
    notebook["load"] = 1
    assert marks(ledger) == {A: "changed"}


def test_the_tabulated_results_are_told_apart_in_plain_text(ledger):
    assert repr(ledger.tabulated()).splitlines() == [
        "Where    Case and method     Printed  Ours    Reference  Verdict",
        "Table 1  a 0.5, FOSM      β  2.33     2.3302  —          reproduced",
        "Table 1  b, FOSM          β  3.00     3       —          reproduced",
    ]


def test_a_mistyped_verdict_is_refused(ledger):
    with pytest.raises(ValueError, match="not 'differ'"):
        ledger.conclusion("fast", False, "a test", "No.", otherwise="differ")


def test_a_sheet_may_be_empty():
    assert repr(Sheet([])) == "" and "<td" not in Sheet([])._repr_html_()
