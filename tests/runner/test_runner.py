"""The command, on a compendium of one small paper."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time

import nbformat
import pytest
from helpers import ROOT, committed, edit, git, relialib

from relialib_compendium.report import notebook_page, pages
from relialib_compendium.runner import kernels, to_type
from relialib_compendium.runner.notebook import stable_bytes
from relialib_compendium.runner.saving import WIDGET_VIEW


def fails(folder, *arguments):
    """The command's complaint, having checked that it changed no committed file."""
    before = committed(folder)
    done = relialib(folder, *arguments)
    assert done.returncode == 1 and "Traceback" not in done.stderr and committed(folder) == before
    return done.stderr


@pytest.mark.parametrize(
    "command",
    ["reproduce --seed 7", "refresh", "check", "run rope load=7e1", "report"],
)
def test_a_good_run_leaves_every_committed_byte(rope, command):
    before = committed(rope)
    done = relialib(rope, *command.split(), MPLBACKEND="Agg")
    assert done.returncode == 0, done.stderr
    assert committed(rope) == before


def test_the_users_settings_home_and_parent_folders_change_nothing(rope, tmp_path):
    settings = (
        "font.family: Absent\naxes.grid: True\nlines.linewidth: 9\nsavefig.bbox: tight\nbad: 1"
    )
    for folder in (tmp_path, rope, rope / "notebooks"):
        (folder / "matplotlibrc").write_text(settings)
    (tmp_path / "conftest.py").write_text("raise SystemExit('collected a parent folder')")
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --absent")
    nowhere = str(tmp_path / "conftest.py" / "home")  # not even root can write there
    theirs = {"MATPLOTLIBRC": str(tmp_path), "MPLCONFIGDIR": str(tmp_path), "HOME": nowhere}
    before = committed(rope)
    for command in ("reproduce", "refresh"):
        done = relialib(rope, command, **theirs)
        assert done.returncode == 0 and committed(rope) == before, done.stderr


def test_the_fonts_are_listed_before_a_kernel_starts(rope):
    probe = "import glob, os\n\nassert glob.glob(os.environ['MPLCONFIGDIR'] + '/fontlist*')\nimport relialib as rl"
    edit(rope / "notebooks/rope.py", "import relialib as rl", probe)
    assert relialib(rope, "run", "rope", list_fonts=kernels.list_fonts).returncode == 0


def test_reproduce_writes_the_verdicts_and_a_missing_figure(rope):
    before = committed(rope)
    (rope / "figures/rope_line.png").unlink()
    done = relialib(rope, "reproduce", MPLBACKEND="Agg")
    assert done.returncode == 0, done.stderr
    assert "Table 1 example, FOSM 2.667 2.6667 2.6667" in " ".join(done.stdout.split())
    assert committed(rope) == before
    assert (rope / "build/verdicts.csv").read_bytes() == before[rope / "data/verdicts.csv"]


def test_a_changed_limit_state_fails_before_and_after_refresh(rope):
    edit(rope / "notebooks/rope.py", "R - S", "R - 1.1 * S")
    assert "drifted apart at cell 3" in fails(rope, "reproduce")
    assert "expected reproduced, but it is differs" in fails(rope, "refresh")
    edit(rope / "notebooks/rope.ipynb", "R - S", "R - 1.1 * S")
    assert "expected reproduced, but it is differs" in fails(rope, "reproduce")


def test_a_changed_printed_value_fails_before_and_after_refresh(rope):
    edit(rope / "data/claims.csv", "2.667", "2.668")
    for command in ("refresh", "reproduce"):
        assert "expected reproduced, but it is differs" in fails(rope, command)


def test_a_mismatch_shows_both_numbers(rope):
    edit(rope / "data/claims.csv", "2.667", "2.668")
    assert "differs (printed 2.668, ours 2.6667, reference 2.6667)" in fails(rope, "refresh")


@pytest.mark.parametrize("blank", [",", ""])
def test_a_blank_expected_is_told_the_verdict_to_enter(rope, blank):
    edit(rope / "data/claims.csv", ",reproduced", blank)
    advice = "`expected` is blank in data/claims.csv. If you agree, enter reproduced"
    for command in ("run", "refresh"):
        done = relialib(rope, command, "rope")
        assert done.returncode == 0 and advice in " ".join(done.stdout.split()), done.stderr
    assert advice in fails(rope, "reproduce")


def test_refresh_refuses_lost_digits_and_reports_a_corrected_value(rope):
    edit(rope / "data/claims.csv", "2.667", "2.67")
    assert "2.667 has become 2.67" in fails(rope, "refresh")
    edit(rope / "data/claims.csv", "2.67,reproduced", "2.767,differs")
    assert "changed from 2.667 to 2.767" in relialib(rope, "refresh").stdout


def test_a_changed_output_fails_nbval_which_shows_the_row(rope):
    edit(rope / "notebooks/rope.ipynb", "2.6667", "2.6668")
    complaint = " ".join(fails(rope, "reproduce").split())
    assert 'in rope, cell 3, under "The rope"' in complaint and "<td" not in complaint
    assert "old: Table 1, β 2.667 ours 2.6668 ✓ reproduced" in complaint
    assert "new: Table 1, β 2.667 ours 2.6667 ✓ reproduced" in complaint
    assert "old: Table 1 example, FOSM β 2.667 2.6668 2.6668 reproduced" in complaint


def edit_and_save(folder, old, new):
    for file in ("rope.py", "rope.ipynb"):
        edit(folder / "notebooks" / file, old, new)


def test_a_changed_value_fails_under_the_same_verdict_until_it_is_refreshed(rope):
    edit_and_save(rope, "R - S", "R - S + 0.004")
    for command in ("reproduce", "check"):
        complaint = fails(rope, command)
        assert "give for rope.example.fosm.beta\n    computed: old 2.6667, new 2.6669" in complaint
    assert relialib(rope, "refresh").returncode == relialib(rope, "check").returncode == 0
    assert "own run" not in (rope / "notebooks/rope.ipynb").read_text("utf-8")


def test_plain_nbval_shows_the_whole_row(rope):
    shutil.copy(ROOT / "pyproject.toml", rope)
    edit_and_save(rope, "R - S", "R - S + 0.004")
    command = [sys.executable, "-m", "pytest", "--nbval", "notebooks/rope.ipynb"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, cwd=rope, env=environment, capture_output=True, text=True)
    for beta in ("2.6667", "2.6669"):
        assert f"Table 1 example, FOSM β 2.667 {beta} {beta}" in " ".join(done.stdout.split())


def test_a_run_counts_the_readers_own_verdicts_apart(rope):
    edit(rope / "notebooks/rope.py", "R - S", "R - 1.1 * S")
    told = " ".join(relialib(rope, "run", "rope").stdout.split())
    assert (
        "changes 1 of the 1 verdicts. Table 1, example, FOSM, β 2.667: differs, reference" in told
    )
    assert "(published: reproduced) Not equal at the printed digits." in told
    assert "in your own run: 1 differs" in told and "differs~" in told
    assert (rope / "build/run/rope/verdicts.csv").read_text("utf-8").endswith(",own\n")


def test_reproduce_restores_a_figure_but_never_writes_that_of_an_edited_notebook(rope):
    figure = rope / "figures/rope_line.png"
    original = figure.read_bytes()
    commit(rope)
    figure.write_bytes(b"damaged")
    assert relialib(rope, "reproduce").returncode == 0 and figure.read_bytes() == original

    edit_and_save(rope, "ax.plot([0, seed])", "ax.plot([seed, 0, seed])")
    for _ in ("in a checkout", "where no originals are known"):
        done = relialib(rope, "reproduce")
        assert done.returncode == 0 and "Not written to figures/: rope_line.png" in done.stdout
        assert figure.read_bytes() == original
        (rope / ".git").unlink(missing_ok=True)


def test_a_failed_check_writes_no_figure(rope):
    (rope / "figures/rope_line.png").unlink()
    edit(rope / "data/verdicts.csv", "2.6667", "2.6668")
    assert "verdicts.csv is not what" in fails(rope, "reproduce")


def test_stale_verdicts_and_claims_without_one_fail(rope):
    edit(rope / "data/verdicts.csv", "2.6667", "2.6668")
    edit(rope / "data/claims.csv", "expected\n", "expected\nnew.a,new,,,1,differs\n")
    complaint = fails(rope, "check")
    assert "verdicts.csv is not what" in complaint and "new.a: no verdict" in complaint


def test_an_unexecuted_notebook_fails(rope):
    notebook = nbformat.read(path := rope / "notebooks/rope.ipynb", 4)
    notebook.cells[2].update(outputs=[], execution_count=None)
    nbformat.write(notebook, path)
    assert "not executed at cell 3" in fails(rope, "reproduce")


def commit(folder):
    git(folder, "init", "--separate-git-dir", folder.parent / "git")  # git rewrites its index
    git(folder, "add", "--", ".", ":!build")
    git(folder, "commit", "--no-gpg-sign", "--message", "The rope")


def contents(folder):
    return {path.relative_to(folder): data for path, data in committed(folder).items()}


def follow(folder, complaint):
    """Run the command that the complaint gives, and check that it keeps the work."""
    assert "relialib restore`" in complaint
    work = contents(folder / "notebooks")
    done = relialib(folder, "restore")
    assert done.returncode == 0, done.stderr
    assert contents(max(folder.glob("my-work-*")) / "notebooks") == work


def test_a_student_can_keep_each_piece_of_work_and_get_a_checkout_back(rope):
    commit(rope)
    before = contents(rope / "notebooks")
    for file, old, new in [
        ("rope.py", "load = 60.0", "load = 2 * 35"),
        ("rope.ipynb", '"execution_count": 1,', '"execution_count": null,'),
        ("rope.ipynb", "2.6667", "2.6668"),
    ]:
        edit(rope / "notebooks" / file, old, new)
        complaint = fails(rope, "reproduce")
        assert f"  notebooks/{file}\n" in complaint
        follow(rope, complaint)
        assert contents(rope / "notebooks") == before
    shutil.copyfile(rope / "notebooks/rope.py", rope / "notebooks/rope-Copy1.py")
    follow(rope, fails(rope, "reproduce"))
    assert contents(rope / "notebooks") == before
    assert "2 * 35" in (rope / "my-work-1/notebooks/rope.py").read_text("utf-8")
    assert "Every file is the original" in relialib(rope, "restore").stdout


def test_an_edit_to_the_library_or_the_data_is_named_and_undone(rope):
    (search := rope / "relialib/searches/beetle.py").parent.mkdir(parents=True)
    search.write_text("step = 1")
    commit(rope)
    search.write_text("step = -1")
    edit(rope / "data/claims.csv", "2.667", "2.668")
    complaint = fails(rope, "reproduce")
    assert "originals:\n  data/claims.csv\n  relialib/searches/beetle.py\nJupyterLab" in complaint
    follow(rope, complaint)
    assert (rope / "my-work-1/relialib/searches/beetle.py").read_text() == "step = -1"
    assert search.read_text() == "step = 1" and not git(rope, "diff", "HEAD")


def test_a_student_can_keep_the_work_and_get_a_folder_of_init_back(compendium):
    before = contents(compendium / "notebooks")
    edit(compendium / "notebooks/primer.py", "seed = 1", "seed = 2")
    follow(compendium, fails(compendium, "check", "primer"))
    assert contents(compendium / "notebooks") == before


def test_the_student_is_not_blamed_for_what_is_committed(rope):
    edit(rope / "notebooks/rope.py", "R - S", "R - 1.1 * S")
    complaint = fails(rope, "reproduce")
    assert "If you have edited" in complaint and "restore" not in complaint
    assert "no originals" in fails(rope, "restore")
    commit(rope)
    complaint = fails(rope, "reproduce")
    assert "drifted" in complaint and "originals" not in complaint


def test_no_number_of_refreshes_loses_a_cell_that_was_only_in_the_ipynb(rope):
    for mine in ("first = 1", "second = 2"):
        notebook = nbformat.read(path := rope / "notebooks/rope.ipynb", 4)
        notebook.cells.append(nbformat.v4.new_code_cell(mine))
        nbformat.write(notebook, path)
        assert "kept as they were in build/replaced/" in relialib(rope, "refresh").stdout
    assert "kept" not in relialib(rope, "refresh").stdout
    kept = "".join(path.read_text("utf-8") for path in rope.glob("build/replaced/*/rope.ipynb"))
    assert "first = 1" in kept and "second = 2" in kept


def test_a_run_takes_the_place_of_the_previous_one_only_if_it_succeeds(rope):
    edit(rope / "notebooks/rope.py", "ledger.summary()", "assert load < 90\nledger.summary()")
    assert relialib(rope, "run", "rope").returncode == 0
    before = committed(output := rope / "build/run/rope")
    assert {output / "verdicts.csv", output / "figures/rope_line.png"} <= before.keys()
    assert "still that of the previous run" in fails(rope, "run", "rope", "load=95")
    assert committed(output) == before
    assert relialib(rope, "run", "rope", "load=70").returncode == 0
    assert "load = 70" in (output / "verdicts.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("files", "old", "new", "fault"),
    [
        (["notebooks/rope.ipynb"], "2.6667", "2.6668", "other values for rope.example.fosm.beta"),
        (["notebooks/rope.ipynb"], "✓ reproduced", "✗ differs", "edited after it was run"),
        (["notebooks/rope.ipynb"], '[[[[\\"Table 1', '[[[[\\"Table 2', "edited after it was run"),
        (["data/verdicts.csv"], "reproduced", "differs", 'the verdict "differs"'),
        (["notebooks/rope.ipynb"], "Equal at", "Unequal at", "another reason"),
        (["data/verdicts.csv"], "2.6667,2.6667", "2.6668,2.6667", "other values"),
        (["notebooks/rope.ipynb", "notebooks/rope.py"], "load = 60.0", "load = 70.0", "load = 70"),
    ],
)
def test_a_notebook_that_disagrees_leaves_the_earlier_report(rope, files, old, new, fault):
    assert relialib(rope, "report").returncode == 0
    earlier = contents(rope / "build/report")
    for file in files:
        edit(rope / file, old, new)
    assert fault in fails(rope, "report")
    assert contents(rope / "build/report") == earlier


@pytest.mark.parametrize(
    ("output", "fault"),
    [
        (nbformat.v4.new_output("stream", text="CHANGED INPUTS: g."), 'says "CHANGED INPUTS"'),
        (nbformat.v4.new_output("stream", text="Your own run. Published:"), 'says "Your own run'),
        (nbformat.v4.new_output("error", ename="KeyError"), "shows a KeyError"),
    ],
)
def test_the_outputs_of_an_experiment_are_not_published(rope, output, fault):
    notebook = nbformat.read(path := rope / "notebooks/rope.ipynb", 4)
    notebook.cells[1].outputs.append(output)
    nbformat.write(notebook, path)
    assert fault in fails(rope, "report") and not (rope / "build/report").exists()


def test_a_slider_is_committed_and_published_as_its_still_picture(tmp_path):
    def committed_form(model_id):
        data = {"image/png": "c3RpbGw=", "text/plain": "A", WIDGET_VIEW: {"model_id": model_id}}
        output = nbformat.v4.new_output("display_data", data)
        cell = nbformat.v4.new_code_cell("sliders()", outputs=[output])
        widgets = {"widgets": {"state": model_id}}
        return stable_bytes(nbformat.v4.new_notebook(cells=[cell], metadata=widgets))

    assert committed_form("a1") == committed_form("b2")
    notebook = nbformat.reads(committed_form("a1"), 4)
    assert "base64,c3RpbGw=" in notebook_page.body(pages.Page(), notebook, tmp_path)


def test_a_failing_cell_is_named(rope):
    edit(rope / "notebooks/rope.py", "ledger.summary()", "1 / 0")
    (page := rope / "build/run/rope/rope.html").parent.mkdir(parents=True)
    page.write_text("the last run")
    assert 'rope failed at cell 4, under "The rope" (`1 / 0`)' in fails(rope, "refresh")
    assert "rope failed at cell 4" in fails(rope, "run", "rope", "seed=2")
    assert page.read_text() == "the last run"


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_names_the_cell_and_changes_nothing(rope, stop, ctrl_c):
    waiting = "import time\n\nopen('../build/waiting', 'w').close()\ntime.sleep(600)"
    edit(rope / "notebooks/rope.py", "ledger.summary()", waiting)
    before, environment = committed(rope), os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "relialib", "refresh"]
    with subprocess.Popen(command, cwd=rope, env=environment, stderr=subprocess.PIPE) as process:
        while not (rope / "build/waiting").exists() and process.poll() is None:
            time.sleep(0.1)
        process.send_signal(stop)
        assert b"interrupted in rope, at cell 4" in process.communicate(timeout=300)[1]
    assert process.returncode == 130 and committed(rope) == before


def test_the_progress_bar_stays_out_of_executed_notebooks(rope):
    bar = "import relialib._progress\n\nrelialib._progress.DELAY = 0\nrl.monte_carlo(rope).calls\nledger.summary()"
    edit(rope / "notebooks/rope.py", "ledger.summary()", bar)
    assert relialib(rope, "refresh").returncode == relialib(rope, "check").returncode == 0
    assert "s left" not in (rope / "notebooks/rope.ipynb").read_text("utf-8")


def test_a_bad_name_stops_before_the_kernel(rope):
    assert "the notebooks are rope" in fails(rope, "run", "roap")
    assert "load = 60.0" in fails(rope, "run", "rope", "laod=3")
    assert not (rope / "build").exists()


def test_a_refused_search_stops_the_run_with_its_advice(rope):
    poor_r = 'runs = rl.as_printed(rope, "bat", [0], penalty=0.001)'
    edit(rope / "notebooks/rope.py", "ledger.summary()", f"{poor_r}\nledger.summary()")
    assert re.search(r"finds 2\.67.*stopped short.*try penalty=4", fails(rope, "refresh"))


@pytest.mark.parametrize("command", ["reproduce", "refresh", "report"])
def test_a_duplicate_of_a_papers_notebook_is_named(rope, command):
    for suffix in ("py", "ipynb"):
        shutil.copy(rope / f"notebooks/rope.{suffix}", rope / f"notebooks/rope-Copy1.{suffix}")
    assert "rope and rope-Copy1 judge the same paper" in fails(rope, command)


@pytest.mark.parametrize(
    ("python", "by_make", "advice"),
    [
        (".venv/bin/python", "1", "`make report`"),
        (".venv/bin/python", "", "`.venv/bin/python -m relialib report`"),
        ("/my env/python", "", '`"/my env/python" -m relialib report`'),
    ],
)
def test_advice_names_a_command_that_the_reader_can_type(
    python, by_make, advice, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "executable", str(tmp_path / python))
    monkeypatch.setenv("RELIALIB_BY_MAKE", by_make)
    assert to_type("report") == advice


@pytest.mark.parametrize("target", [["run", "NOTEBOOK=rope"], ["reproduce", "SEED=7"]])
def test_sigterm_to_make_reaches_the_command(target, tmp_path):
    """A script that only waits stands in for the command."""
    (tmp_path / "wait").write_text("#!/bin/sh\necho $$\nexec sleep 600")
    (tmp_path / "wait").chmod(0o755)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/python").symlink_to(tmp_path / "wait")
    command = ["make", "-s", *target, "RELIALIB_CONDA=1", f"CONDA_PREFIX={tmp_path}"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as make:
        waiting = int(make.stdout.readline())
        make.terminate()
    with pytest.raises(ProcessLookupError):
        os.kill(waiting, signal.SIGKILL)


def test_nbval_sees_a_finding_that_was_deleted_from_a_saved_notebook(compendium):
    saved = compendium / "notebooks/bat_side_impact.ipynb"
    text, count = re.subn(
        r" Random sampling passes this check too[^.]*\.", "", saved.read_text("utf-8")
    )
    saved.write_text(text, "utf-8")
    assert count and "nbval: the output differs" in fails(compendium, "check", "bat_side_impact")
