"""`relialib migrate`, on what each release pickled. `stored.py` made the samples in pickles/."""

import json
import os
import pickle
import subprocess
import sys
import zipfile
from dataclasses import fields, is_dataclass
from pathlib import Path

import cloudpickle
import numpy as np
import pytest
import stored
from helpers import ROOT, relialib

import relialib as rl
from relialib_compendium.migrate import migrate

KINDS_BY_VERSION = {1: 25, 2: 32, 3: 35, 4: 35, 5: 35, 6: 35}
WITH_BYTECODE = ("lambda", "lambda on a surface")  # which only the Python that made them can run
WITH_PANDAS = ("paper table", "column of a paper table")

COMMAND = "from relialib_compendium.runner.cli import main; raise SystemExit(main())"
ONLY_NUMPY_AND_SCIPY = """
import sys

class Blocker:
    def find_spec(self, name, path=None, target=None):
        allowed = {"numpy", "scipy", "relialib", "relialib_compendium", *sys.stdlib_module_names}
        if name.partition(".")[0] not in allowed and not name.startswith("_sysconfigdata"):
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)

sys.meta_path.insert(0, Blocker())
"""
SCRIPT = """
import pickle
from functools import partial
import relialib as rl

def g(R, S, factor=1):
    return R - factor * S

def main():  # the command has a function of this name too
    return "mine"

class Study:
    pass
"""


def sample(version, name):
    with zipfile.ZipFile(ROOT / f"tests/pickles/version_{version}.zip") as archive:
        return archive.read(name)


def used(version):
    return json.loads(sample(version, "used.json"))


def python(folder, code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def assert_as_then(thing, version, kind):
    if kind in WITH_BYTECODE and sys.version_info[:2] != (3, 11):
        return
    _, use = stored.KINDS[kind]
    then = [pytest.approx(x, rel=1e-3) if isinstance(x, float) else x for x in used(version)[kind]]
    assert use(thing) == then, kind


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.pickle"
    path.write_bytes(sample(1, "problem.pickle"))
    return path


@pytest.fixture
def migrated(tmp_path):
    def through_files(content):
        old, new = tmp_path / "old", tmp_path / "new"
        old.write_bytes(content)
        new.unlink(missing_ok=True)
        migrate(old, new)
        assert old.read_bytes() == content
        return new.read_bytes()

    return through_files


def test_the_samples_are_complete():
    assert {version: len(used(version)) for version in KINDS_BY_VERSION} == KINDS_BY_VERSION
    assert used(6).keys() == stored.KINDS.keys()


@pytest.mark.parametrize(
    ("version", "kind"), [(version, kind) for version in KINDS_BY_VERSION for kind in used(version)]
)
def test_what_a_release_pickled_gives_the_numbers_that_it_gave(version, kind, migrated):
    if kind == "lambda on a surface" and sys.version_info[:2] != (3, 11):
        pytest.skip("its bytecode is that of Python 3.11")
    new = migrated(sample(version, f"{kind}.pickle"))
    assert b"relialib_extras" not in new
    thing = pickle.loads(new)
    assert repr(thing)
    if is_dataclass(thing):
        assert all(hasattr(thing, field.name) for field in fields(thing))
    assert_as_then(thing, version, kind)
    assert_as_then(pickle.loads(migrated(new)), version, kind)
    assert_as_then(pickle.loads(migrated(pickle.dumps(thing))), version, kind)


@pytest.mark.parametrize("version", KINDS_BY_VERSION)
def test_a_problem_has_todays_attributes(version, migrated):
    problem = pickle.loads(migrated(sample(version, "correlated problem.pickle")))
    today = stored.rope({("R", "S"): 0.3})
    assert vars(problem).keys() == vars(today).keys()
    assert vars(problem.limit_state).keys() == vars(today.limit_state).keys()
    np.testing.assert_allclose(problem.pearson_matrix, today.pearson_matrix)


@pytest.mark.parametrize("version", range(2, 7))
def test_a_table_becomes_a_plain_dict_by_name(version, migrated):
    table = pickle.loads(migrated(sample(version, "labelled table.pickle")))
    assert type(table) is dict and list(table) == ["R", "S"]


@pytest.mark.parametrize("version", range(2, 7))
def test_a_paper_table_displays_its_verdicts(version, migrated):
    table = pickle.loads(migrated(sample(version, "paper table.pickle")))
    _, metadata = table._repr_mimebundle_()
    assert json.loads(metadata["relialib"])["verdicts"]["rope.beta"]["verdict"] == "differs"


@pytest.mark.parametrize("kind", ["form", "form with a constant"])
def test_a_result_of_version_1_gets_its_alpha(kind, migrated):
    result = pickle.loads(migrated(sample(1, f"{kind}.pickle")))
    assert result.alpha == pytest.approx(rl.form(stored.rope()).alpha, rel=1e-3)


def test_runs_that_were_checked_without_a_note_say_so(migrated):
    runs = pickle.loads(migrated(sample(5, "runs.pickle")))
    assert "by an earlier release" in repr(runs)


def test_the_command_needs_only_numpy_and_scipy_and_keeps_every_pickle_of_a_file(tmp_path):
    left_out = (*WITH_PANDAS, "lambda on a surface")
    samples = [(v, kind) for v in KINDS_BY_VERSION for kind in used(v) if kind not in left_out]
    (tmp_path / "old").write_bytes(b"".join(sample(v, f"{kind}.pickle") for v, kind in samples))
    done = python(tmp_path, ONLY_NUMPY_AND_SCIPY + COMMAND, "migrate", "old", "new")
    assert done.stderr == ""
    assert done.stdout == f"Wrote new: {len(samples)} pickle(s) from old, in today's form.\n"
    with (tmp_path / "new").open("rb") as file:
        for version, kind in samples:
            assert_as_then(pickle.load(file), version, kind)
        assert file.read() == b""


@pytest.mark.parametrize(
    ("kind", "package"), [("paper table", "pandas"), ("lambda on a surface", "cloudpickle")]
)
def test_a_missing_package_is_named(kind, package, tmp_path):
    (tmp_path / "old").write_bytes(sample(3, f"{kind}.pickle"))
    done = python(tmp_path, ONLY_NUMPY_AND_SCIPY + COMMAND, "migrate", "old", "new")
    assert done.returncode == 1 and package in done.stderr and done.stderr.count("\n") == 1
    assert not (tmp_path / "new").exists()


def test_the_functions_of_a_script_stay_references_to_it(tmp_path):
    write = """
problem = rl.Problem(g, {"R": rl.Normal(100, 12), "S": rl.Normal(60, 9)})
open("old", "wb").write(pickle.dumps([problem, partial(g, factor=2), main]))
"""
    read = """
problem, doubled, function = pickle.load(open("newer", "rb"))
print(problem.g is g, doubled(5, 1), function(), round(rl.form(problem).beta, 3))
"""
    assert python(tmp_path, ONLY_NUMPY_AND_SCIPY + SCRIPT + write).stderr == ""
    assert python(tmp_path, COMMAND, "migrate", "old", "new").stderr == ""
    assert relialib(tmp_path, "migrate", "new", "newer").stderr == ""
    assert python(tmp_path, SCRIPT + read).stdout == "True 3 mine 2.667\n"


def test_an_instance_of_a_scripts_class_is_migrated_from_that_script(tmp_path):
    python(tmp_path, SCRIPT + 'open("old", "wb").write(pickle.dumps(Study()))')
    done = relialib(tmp_path, "migrate", "old", "new")
    assert "it needs __main__.Study" in done.stderr and "from the script" in done.stderr
    advised = """
from relialib_compendium.migrate import migrate
migrate("old", "new")
assert type(pickle.load(open("new", "rb"))) is Study
"""
    assert python(tmp_path, SCRIPT + advised).stderr == ""


def test_a_file_that_cloudpickle_wrote_keeps_its_lambda(migrated):
    double, variable = pickle.loads(migrated(cloudpickle.dumps([lambda x: 2 * x, rl.Normal(1, 2)])))
    assert double(2) == 4 and variable == rl.Normal(1, 2)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol_is_read(protocol, migrated):
    study = pickle.loads(migrated(pickle.dumps(stored.study(), protocol)))
    assert stored.studied(study) == stored.studied(stored.study())


@pytest.mark.parametrize("how", ["itself", "symlink", "hard link", "dangling symlink", "file"])
def test_nothing_is_overwritten(how, old):
    new = old if how == "itself" else old.with_name("new")
    if how == "symlink":
        new.symlink_to(old)
    elif how == "hard link":
        new.hardlink_to(old)
    elif how == "dangling symlink":
        new.symlink_to(old.with_name("nowhere"))
    elif how == "file":
        new.write_text("mine")
    before = {path: path.read_bytes() for path in old.parent.iterdir() if path.exists()}
    with pytest.raises(FileExistsError, match="exists already"):
        migrate(old, new)
    assert {path: path.read_bytes() for path in old.parent.iterdir() if path.exists()} == before


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a pickle"),
        (b"name,distribution\nR,normal\n", "not a pickle"),
        (b"case,beta\nrope,2.5\n", "not a pickle"),
        (pickle.dumps(1) + b"and more", "after its pickle number 1: it is not a pickle"),
        (b"crelialib.nearest.survey\nSurvey\n.", "no longer has relialib.nearest.survey.Survey"),
    ],
)
def test_a_file_that_cannot_be_read_gives_one_line_and_no_new_file(content, message, old):
    old.write_bytes(content)
    done = relialib(old.parent, "migrate", old.name, "new")
    assert done.returncode == 1 and message in done.stderr and done.stderr.count("\n") == 1
    assert list(old.parent.iterdir()) == [old]


def test_a_pickle_that_is_cut_short_anywhere_is_refused(old):
    content = old.read_bytes()
    for size in range(len(content)):
        old.write_bytes(content[:size])
        with pytest.raises(ValueError, match="cut short"):
            migrate(old, old.with_name("new"))
    assert list(old.parent.iterdir()) == [old]


def test_a_missing_file_or_folder_is_reported(old):
    assert "absent" in relialib(old.parent, "migrate", "absent", "new").stderr
    assert "absent" in relialib(old.parent, "migrate", old, Path("absent/new")).stderr
    assert list(old.parent.iterdir()) == [old]
