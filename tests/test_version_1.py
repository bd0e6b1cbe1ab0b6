"""What was written against the first release. Never edit or refresh `version_1/`."""

import shutil

from helpers import ROOT, committed, relialib

from relialib_compendium.verdicts.records import read_verdicts


def test_a_notebook_and_files_of_the_first_release_still_reproduce(tmp_path):
    root = shutil.copytree(ROOT / "tests/version_1", tmp_path / "old")
    before = committed(root)
    done = relialib(root, "reproduce", "--seed", "1")
    assert done.returncode == 0 and "All 12 verdicts" in done.stdout, done.stderr
    assert read_verdicts(root / "build/verdicts.csv") == read_verdicts(root / "data/verdicts.csv")
    assert relialib(root, "report").returncode == 0 and committed(root) == before
