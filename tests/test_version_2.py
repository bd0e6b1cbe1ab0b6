"""Data files in format version 2. Never edit or refresh `version_2/`.

`data/` is the second release's, and `fingerprints/` has the third's claims and inputs.
"""

import tomllib

from helpers import ROOT

import relialib as rl
from relialib_compendium.display.paper_table import listed
from relialib_compendium.runner.summary import summary
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import read_verdicts, verdicts_csv

DATA = ROOT / "tests/version_2/data"


def test_its_verdicts_open_whole_and_can_be_shown():
    verdicts = list(read_verdicts(DATA / "verdicts.csv").values())
    assert verdicts_csv(verdicts) == (DATA / "verdicts.csv").read_bytes()
    assert "28 of the 32 values" in summary(verdicts) and len(listed("All", verdicts)) == 75


def test_its_claims_and_inputs_open():
    for paper, groups in tomllib.loads((DATA / "inputs.toml").read_text("utf-8")).items():
        parameters = {name: value for group in groups.values() for name, value in group.items()}
        assert "No parameter is changed" in repr(Ledger(paper, parameters, DATA))


def test_stored_fingerprints_still_tell_the_papers_model_from_an_edited_one():
    def cubic(factor):
        variables = {"x1": rl.Normal(10, 2), "x2": rl.Normal(2.5, 0.375)}
        return rl.Problem(lambda x1, x2: 18.46 - factor * x1 / x2**3, variables)

    folder = DATA.with_name("fingerprints")
    groups = tomllib.loads((folder / "inputs.toml").read_text("utf-8"))["beetle"]
    notebook = {name: value for group in groups.values() for name, value in group.items()}
    settings = {k: x for k, x in groups["cubic.search.*"].items() if "fingerprint" not in k}
    runs = rl.as_printed(cubic(7.48), "beetle", [1], **settings)
    notebook |= {"cubic": cubic(7.48), "settings": lambda: settings, "runs": runs}
    ledger = Ledger("beetle", notebook, folder)
    assert ledger.changed() == ""
    notebook["cubic"] = cubic(7.49)
    assert ledger.changed() == "an edit to cubic"
