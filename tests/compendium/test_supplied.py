"""Inputs that a paper prints, and those that we chose. Never edit the samples in `version_*/`."""

import tomllib

import pytest
from helpers import ROOT

from relialib_compendium.runner.summary import notice, summary
from relialib_compendium.verdicts.inputs import check_kinds
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import verdicts_csv

CLAIM = "cubic.search.beta"


def bats(folder, **given):
    """A ledger that has judged the bats' β, with the folder's inputs but for those given."""
    parameters = {}
    for group in tomllib.loads((folder / "inputs.toml").read_text("utf-8"))["bat"].values():
        parameters |= group.pop("chosen", {}) | group.pop("any_order", {}) | group
    (ledger := Ledger("bat", parameters | given, folder)).by_reference(CLAIM, 2.3302)
    return ledger


@pytest.fixture
def data(tmp_path):
    """The sample, with the verdict on the bats' β published."""
    for name in ("claims.csv", "inputs.toml"):
        (tmp_path / name).write_bytes((ROOT / "tests/samples/17499bd" / name).read_bytes())
    (tmp_path / "verdicts.csv").write_bytes(verdicts_csv(bats(tmp_path).verdicts.values()))
    return tmp_path


@pytest.mark.parametrize(
    ("given", "verdict", "mark", "banner"),
    [
        ({}, "reproduced", "", "No parameter is changed"),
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
    paragraphs = [text for text, _ in notice(rows, "population = 40")]
    told = " ".join(" ".join([*paragraphs, summary(rows)]).split())
    assert (
        "differs, reference 2.5 (published: reproduced) Supplied inputs (population = 40)" in told
    )
    assert "with supplied inputs: 1 differs" in told and "differs*" in told


def test_in_a_file_of_version_2_every_input_is_a_printed_one():
    row = bats(ROOT / "tests/samples/18096b2", population=40).verdicts[CLAIM]
    assert (row["verdict"], row["inputs"]) == ("undetermined", "changed")


@pytest.mark.parametrize(
    ("stds", "mark"),
    [([0.09, 0.42, 0.14, 0.2], "supplied"), ([0.09, 0.42, 0.2, 0.2], "changed"), (0.2, "changed")],
)
def test_another_order_of_a_printed_list_is_judged_and_other_values_are_not(stds, mark):
    ledger = bats(ROOT / "tests/samples/e00981d", thickness_stds=stds)
    ledger.cross_check(claim := "side_impact.std_2.range", {"It is too wide.": True}, "")
    verdict = {"supplied": "inconsistent", "changed": "undetermined"}[mark]
    assert (ledger.verdicts[claim]["verdict"], ledger.verdicts[claim]["inputs"]) == (verdict, mark)


def test_another_seed_is_named_and_marks_no_input():
    assert "No parameter is changed" in repr(bats(ROOT / "tests/samples/a5e8c01"))
    ledger = bats(ROOT / "tests/samples/a5e8c01", seed=7)
    assert repr(ledger).endswith("your own run, with seed = 7. No other parameter is changed.")
    assert not ledger.stamp and ledger.verdicts[CLAIM]["verdict"] == "reproduced"


@pytest.mark.parametrize(
    ("given", "advice"),
    [({"frequency": "[0, 1]"}, '-y "frequency: '), ({"penalty": "1e4"}, "-p penalty 1000.0")],
)
def test_text_from_papermill_is_refused_with_the_way_that_works(data, given, advice):
    with pytest.raises(ValueError, match=advice):
        bats(data, **given)


def test_false_as_text_is_refused():
    with pytest.raises(ValueError, match="known is the text 'false'"):
        check_kinds({"known": False}, {"known": "false"})
