"""Inputs that a paper prints, and those that we chose. Never edit `version_3/`, a stored sample."""

import tomllib

import pytest
from helpers import ROOT

from relialib_compendium.runner.summary import summary, what_changed
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import verdicts_csv

CLAIM = "cubic.search.beta"


def bats(folder, **given):
    """A ledger that has judged the bats' β, with the folder's inputs but for those given."""
    parameters = {}
    for group in tomllib.loads((folder / "inputs.toml").read_text("utf-8"))["bat"].values():
        parameters |= group.pop("chosen", {}) | group
    (ledger := Ledger("bat", parameters | given, folder)).by_reference(CLAIM, 2.3302)
    return ledger


@pytest.fixture
def data(tmp_path):
    """The sample, with the verdict on the bats' β published."""
    for name in ("claims.csv", "inputs.toml"):
        (tmp_path / name).write_bytes((ROOT / "tests/version_3" / name).read_bytes())
    (tmp_path / "verdicts.csv").write_bytes(verdicts_csv(bats(tmp_path).verdicts.values()))
    return tmp_path


@pytest.mark.parametrize(
    ("given", "verdict", "mark", "banner"),
    [
        ({}, "reproduced", "", "with the paper's inputs"),
        ({"population": 40}, "reproduced", "supplied", "SUPPLIED INPUTS: population = 40."),
        ({"epsilon": [-1, 1]}, "undetermined", "changed", "CHANGED INPUTS: epsilon = [-1, 1]."),
        (
            {"epsilon": [-1, 1], "alpha": 1},
            "undetermined",
            "changed",
            "SUPPLIED INPUTS: alpha = 1.",
        ),
        ({"runs_table": "runs.csv"}, "reproduced", "", "SUPPLIED INPUTS: runs_table = runs.csv."),
    ],
)
def test_only_a_printed_input_withdraws_a_verdict(data, given, verdict, mark, banner):
    row = (ledger := bats(data, **given)).verdicts[CLAIM]
    assert (row["verdict"], row["inputs"]) == (verdict, mark) and banner in repr(ledger)
    assert bool(ledger.stamp) == bool(given)


def test_a_supplied_verdict_is_never_the_readers_own_nor_counted_as_the_papers(data):
    (ledger := bats(data, population=40)).by_reference(CLAIM, 2.5)
    (row,) = rows = list(ledger.verdicts.values())
    assert (row["verdict"], row["inputs"]) == ("differs", "supplied")
    assert row["note"].startswith("Supplied inputs (population = 40), not taken from the paper.")
    told = " ".join(f"{what_changed(rows, 'population = 40')} {summary(rows)}".split())
    assert "β 2.335: differs (published: reproduced) Supplied inputs (population = 40)" in told
    assert "with supplied inputs: 1 differs" in told and "differs*" in told


def test_in_a_file_of_version_2_every_input_is_a_printed_one():
    row = bats(ROOT / "tests/version_2/data", population=40).verdicts[CLAIM]
    assert (row["verdict"], row["inputs"]) == ("undetermined", "changed")
