"""Data files as each release wrote them, in a folder named for its commit. Never edit those."""

import csv
import tomllib

import pytest
from helpers import ROOT

import relialib as rl
from relialib_compendium.display.paper_table import listed
from relialib_compendium.runner.summary import summary
from relialib_compendium.verdicts import inputs
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import read_claims, read_verdicts, verdicts_csv

SAMPLES = ROOT / "tests/samples"
RELEASES = ["384b255", "18096b2", "9664d29", "17499bd", "e00981d", "a5e8c01"]


def as_saved(path):
    with path.open(encoding="utf-8") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def parameters_in(table):
    """Every value in a paper's part of `inputs.toml`, however deeply it is nested."""
    found = {}
    for name, value in table.items():
        found |= parameters_in(value) if isinstance(value, dict) else {name: value}
    return {name: value for name, value in found.items() if "fingerprint" not in name}


@pytest.mark.parametrize("release", RELEASES)
def test_claims_open_whole(release):
    path = SAMPLES / release / "claims.csv"
    assert read_claims(path) == as_saved(path)


@pytest.mark.parametrize("release", RELEASES)
def test_every_stored_input_guards_its_claims(release):
    folder = SAMPLES / release
    for paper, table in tomllib.loads((folder / "inputs.toml").read_text("utf-8")).items():
        stored = parameters_in(table)
        ledger = Ledger(paper, stored, folder)
        assert "No parameter is changed" in repr(ledger)
        assert ledger.inputs.keys() == stored.keys() - table.get(inputs.OUR_RUN, {}).keys()
        name = next(name for name, value in ledger.inputs.items() if isinstance(value, float))
        stored[name] = -1.0
        assert ledger.changed() == f"{name} = -1.0"


def test_verdicts_of_version_1_open_whole_and_can_be_shown():
    path = SAMPLES / "384b255/verdicts.csv"
    verdicts = read_verdicts(path)
    saved = as_saved(path)
    assert len(listed("All", list(verdicts.values()))) == len(saved) == 12
    assert all(row.items() <= verdicts[name].items() for name, row in saved.items())


def test_verdicts_of_version_2_open_whole_and_can_be_shown():
    path = SAMPLES / "18096b2/verdicts.csv"
    verdicts = list(read_verdicts(path).values())
    assert verdicts_csv(verdicts) == path.read_bytes()
    assert "28 of the 32 values" in summary(verdicts) and len(listed("All", verdicts)) == 75


def test_tables_of_version_1_open():
    folder = SAMPLES / "384b255"
    assert rl.read_variables(folder / "variables.csv")["R"] == rl.Normal(100, 12)
    runs, response = rl.read_runs(folder / "runs.csv", ["R"])
    assert len(runs["R"]) == len(response) == 6
