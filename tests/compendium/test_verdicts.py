"""Each rule must be able to say no."""

import csv
import io

import pytest
from scipy.special import ndtr

import relialib as rl
from relialib.monte_carlo import counted
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import read_verdicts, verdicts_csv

PLANE = rl.Problem(lambda a, b: 2 - a, {"a": rl.Normal(0, 1), "b": rl.Normal(0, 1)})
TRUE = rl.form(PLANE, "hlrf")


@pytest.fixture
def ledger(tmp_path):
    def make(load=1, **printed):
        rows = "".join(f"p.x.{name},p,,,{text},reproduced\n" for name, text in printed.items())
        (tmp_path / "claims.csv").write_text("id,paper,location,quantity,printed,expected\n" + rows)
        (tmp_path / "inputs.toml").write_text(f'[p."x.{next(iter(printed))}"]\nload = 1')
        return Ledger("p", {"load": load}, tmp_path)

    return make


def verdicts(book):
    return " ".join(row["verdict"] for row in book.verdicts.values())


@pytest.mark.parametrize(
    ("printed", "reference", "verdict"),
    [
        ("2.33", 2.3302, "reproduced"),
        ("2.3302", 2.3302, "reproduced"),
        ("2.3300", 2.3302, "differs"),
        ("2.4", 2.5, "undetermined"),
    ],
)
def test_deterministic(ledger, printed, reference, verdict):
    (book := ledger(beta=printed)).deterministic("x.beta", 2.33022, reference)
    assert verdicts(book) == verdict


@pytest.mark.parametrize(
    ("beta", "pf", "failures", "expected"),
    [
        ("2.003", "0.023", 227_500, "reproduced reproduced"),
        ("2.005", "0.0230", 227_500, "differs differs"),
        ("2.000", "0.0228", 230_000, "undetermined undetermined"),
    ],
)
def test_simulation(ledger, beta, pf, failures, expected):
    (book := ledger(beta=beta, pf=pf)).sampled("x", counted(failures, 10**7), ndtr(-2), 10**7)
    assert verdicts(book) == expected


@pytest.mark.parametrize(("pf", "verdict"), [("0.023", "undetermined"), ("0.04", "inconsistent")])
def test_a_result_without_inputs_must_still_agree_with_itself(ledger, pf, verdict):
    (book := ledger(beta="2.0", pf=pf)).missing_input("x", "a0")
    assert verdicts(book) == f"{verdict} {verdict}"


def test_a_changed_input_never_passes_for_the_papers(ledger):
    (book := ledger(load=2, beta="2.000", pf="0.0228")).deterministic("x", TRUE)
    assert verdicts(book) == "undetermined reproduced"
    assert "load = 2" in book.verdicts["x.beta"]["note"] and "CHANGED" in repr(book)


def test_an_unjudged_claim_is_an_error(ledger):
    with pytest.raises(ValueError, match=r"no verdict: \['x.beta'\]"):
        ledger(beta="2").summary()


def test_text_stays_text_in_html_and_csv(ledger, tmp_path):
    book, text = ledger(beta="-1.5 2"), "=SUM(A1)<script>"
    book.cross_check("x.beta", {}, text)
    assert "<script>" not in book.in_text("All", "*")._repr_html_()
    (tmp_path / "v.csv").write_bytes(data := verdicts_csv(book.verdicts.values()))
    (row,) = csv.DictReader(io.StringIO(data.decode()))
    assert (row["note"], row["printed"]) == (f"'{text}", "-1.5 2")
    assert read_verdicts(tmp_path / "v.csv") == {"p.x.beta": book.verdicts["x.beta"]}


@pytest.mark.parametrize(
    ("text", "is_formula"),
    [("-5%", False), ("-1.5 -2e-3 4", False), ("-", False), ("-1 2+A1", True), ("+A1", True)],
)
def test_only_a_formula_is_escaped_and_all_text_comes_back(ledger, tmp_path, text, is_formula):
    (book := ledger(beta="2")).cross_check("x.beta", {}, text)
    (tmp_path / "v.csv").write_bytes(data := verdicts_csv(book.verdicts.values()))
    assert (b"'" in data) == is_formula
    assert read_verdicts(tmp_path / "v.csv")["p.x.beta"]["note"] == text
