"""The data files of the second release. Never edit or refresh `version_2/`."""

import tomllib

from helpers import ROOT

from relialib_compendium.display.paper_table import listed
from relialib_compendium.runner.summary import summary
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import read_verdicts, verdicts_csv

DATA = ROOT / "tests/version_2/data"


def test_its_verdicts_open_whole_and_can_be_shown():
    verdicts = list(read_verdicts(DATA / "verdicts.csv").values())
    assert verdicts_csv(verdicts) == (DATA / "verdicts.csv").read_bytes()
    assert "28 of 32 reproduced" in summary(verdicts) and len(listed("All", verdicts)) == 75


def test_its_claims_and_inputs_open():
    for paper, groups in tomllib.loads((DATA / "inputs.toml").read_text("utf-8")).items():
        parameters = {name: value for group in groups.values() for name, value in group.items()}
        assert "with the paper's inputs" in repr(Ledger(paper, parameters, DATA))
