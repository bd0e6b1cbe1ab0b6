"""What was written against the first release. Never edit or refresh `version_1/`."""

import shutil

import pytest
from helpers import ROOT, committed, relialib

from relialib_compendium.verdicts.records import read_verdicts, verdicts_csv


def test_a_notebook_and_files_of_the_first_release_still_reproduce(tmp_path):
    root = shutil.copytree(ROOT / "tests/version_1", tmp_path / "old")
    before = committed(root)
    done = relialib(root, "reproduce", "--seed", "1")
    assert done.returncode == 0 and "All 12 verdicts" in done.stdout, done.stderr
    assert read_verdicts(root / "build/verdicts.csv") == read_verdicts(root / "data/verdicts.csv")
    assert relialib(root, "report").returncode == 0 and committed(root) == before


def test_a_spare_entry_in_its_inputs_is_warned_of_and_it_still_reproduces(tmp_path):
    root = shutil.copytree(ROOT / "tests/version_1", tmp_path / "old")
    with (root / "data/inputs.toml").open("a", encoding="utf-8") as file:
        file.write('\n[crane."*"]\nload = 1.0\n')
    done = relialib(root, "reproduce", "--seed", "1")
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("warning: inputs.toml: no paper is called 'crane'") == 1


@pytest.mark.parametrize(
    ("column", "value", "fault"),
    [
        ("verdict", "differs", 'does not show the verdict "differs"'),
        ("computed", "9.87", "shows other values"),
        ("note", "Another note.", "gives another reason"),
    ],
)
def test_its_report_is_refused_if_the_verdicts_disagree(tmp_path, column, value, fault):
    root = shutil.copytree(ROOT / "tests/version_1", tmp_path / "old")
    first, *others = read_verdicts(root / "data/verdicts.csv").values()
    (root / "data/verdicts.csv").write_bytes(verdicts_csv([first | {column: value}, *others]))
    done = relialib(root, "report")
    assert done.returncode == 1 and fault in done.stderr and first["id"] in done.stderr
