"""The command when a notebook, a file or the disk is at fault: it says so, and loses nothing."""

import codecs
import errno
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from helpers import ROOT, committed, edit, relialib

from relialib_compendium.runner import RunError
from relialib_compendium.runner.publish import publish

CLAIMS = "id,paper,location,quantity,printed,expected\nq.beta,q,Table 1,beta,2.0,reproduced\n"
NOTEBOOK = "# %% [markdown]\n# # β\n\n# %%\nimport os, sys\n\n# %%\npass\n\n# %%\nlast = 1\n"


@pytest.fixture(scope="module")
def refreshed(tmp_path_factory):
    """A compendium whose one notebook judges no claim."""
    root = tmp_path_factory.mktemp("faults")
    for name, text in {"notebooks/p.py": NOTEBOOK, "data/claims.csv": CLAIMS}.items():
        (root / name).parent.mkdir()
        (root / name).write_text(text, "utf-8")
    done = relialib(root, "refresh", "p")
    assert done.returncode == 0, done.stderr
    return root


@pytest.fixture
def tiny(refreshed, tmp_path):
    return shutil.copytree(refreshed, tmp_path / "tiny", ignore=shutil.ignore_patterns("build"))


def fails(folder, command):
    before = committed(folder)
    done = relialib(folder, *command.split())
    assert done.returncode == 1 and committed(folder) == before
    return done.stderr


def edit_and_save(folder, old, new):
    for file in ("p.py", "p.ipynb"):
        edit(folder / "notebooks" / file, old, new)


@pytest.mark.parametrize(
    ("command", "code"),
    [
        *((c, "sys.exit()") for c in ("refresh p", "run p", "reproduce p", "check p")),
        *((c, code) for c in ("refresh p", "check p") for code in ("quit()", "os._exit(0)")),
    ],
)
def test_a_notebook_must_reach_its_last_cell(tiny, command, code):
    edit_and_save(tiny, "pass", code)
    assert f'cell 3, under "β" (`{code}`)' in fails(tiny, command)


def test_the_last_cell_must_reach_its_end_too(tiny):
    edit_and_save(tiny, "last = 1", "exit(0); last = 1")
    assert "must run to its end" in fails(tiny, "refresh p")


@pytest.mark.parametrize("command", ["refresh p", "report"])
def test_what_a_refresh_without_verdicts_wrote_can_be_read(tiny, command):
    done = relialib(tiny, *command.split())
    assert done.returncode == 0, done.stderr


def test_a_refresh_that_cannot_write_a_figure_changes_nothing(tiny):
    figure = "from relialib_compendium.verdicts.records import output_folder\n"
    edit(tiny / "notebooks/p.py", "pass", figure + "(output_folder('figures') / 'a.png').touch()")
    (tiny / "figures").write_text("a file, where not even root can make a figure")
    assert "a.png cannot be written" in fails(tiny, "refresh p")


def test_files_are_put_back_if_a_later_one_cannot_be_replaced(tmp_path, monkeypatch):
    def replace(source, target, replace=os.replace):
        if target.name == "open":
            raise PermissionError(errno.EACCES, "in use")
        replace(source, target)

    for name in ("old", "open"):
        (tmp_path / name).write_text(name)
    before = committed(tmp_path)
    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(RunError, match="open cannot be written: in use"):
        publish({tmp_path / name: b"fresh" for name in ("old", "new", "open")})
    assert committed(tmp_path) == before


def test_build_may_be_on_another_file_system(tiny):
    if not os.path.isdir("/dev/shm") or os.stat("/dev/shm").st_dev == tiny.stat().st_dev:
        pytest.skip("needs a second file system")
    edit(tiny / "notebooks/p.py", "pass", "print(6 * 7)")
    with tempfile.TemporaryDirectory(dir="/dev/shm") as elsewhere:
        (tiny / "build").symlink_to(elsewhere)
        assert relialib(tiny, "refresh", "p").returncode == 0
    assert '"42\\n"' in (tiny / "notebooks/p.ipynb").read_text("utf-8")


@pytest.mark.parametrize("file", ["p.py", "p.ipynb"])
@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda text: b"", "is empty"),
        (lambda text: text.encode("utf-16"), "UTF-8"),
        (lambda text: text.encode("utf-16-le"), "UTF-8"),
        (lambda text: text.encode("cp1253"), "UTF-8"),
        (lambda text: f"<<<<<<< HEAD\n{text}=======\n>>>>>>> theirs\n".encode(), "merge conflict"),
    ],
)
def test_an_unreadable_file_is_named_with_its_fault(tiny, file, damage, fault):
    path = tiny / "notebooks" / file
    path.write_bytes(damage(path.read_text("utf-8")))
    for command in ("reproduce", "check", "report"):
        complaint = fails(tiny, command).partition("\n")[0]
        assert file in complaint and fault in complaint


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("p.py", "# ---\n# jupyter:\n#   a: [\n# ---\n\n# %%\n1\n"),
        ("p.py", "# %% tags=5\n1\n"),
        ("p.ipynb", '{"cells": ['),
        ("p.ipynb", "[]"),
        ("p.ipynb", "{}"),
        ("p.ipynb", '{"nbformat": 4, "nbformat_minor": 2, "metadata": {}, "cells": []}'),
        ("p.ipynb", '{"nbformat": 4, "metadata": {}, "cells": [{"metadata": {}}]}'),
    ],
)
def test_a_damaged_file_is_named(tiny, file, text):
    (tiny / "notebooks" / file).write_text(text)
    assert f"{file} is no notebook" in fails(tiny, "check")


def test_refresh_replaces_its_own_damaged_notebook_and_names_another(tiny):
    shutil.copy(tiny / "notebooks/p.py", tiny / "notebooks/other.py")
    (tiny / "notebooks/other.ipynb").write_text("{")
    assert "other.ipynb is no notebook" in fails(tiny, "refresh p")
    assert relialib(tiny, "refresh", "other").returncode == 0


def test_refresh_warns_of_another_notebook_that_is_half_run(tiny):
    shutil.copy(tiny / "notebooks/p.py", tiny / "notebooks/other.py")
    assert "warning" not in relialib(tiny, "refresh", "other").stdout
    edit(tiny / "notebooks/p.ipynb", '"execution_count": 3', '"execution_count": null')
    assert "p.ipynb is not fully run" in relialib(tiny, "refresh", "other").stdout


def test_a_byte_order_mark_and_windows_line_ends_are_no_drift(tiny):
    for path in (tiny / "notebooks").iterdir():
        path.write_bytes(codecs.BOM_UTF8 + path.read_bytes().replace(b"\n", b"\r\n"))
    done = relialib(tiny, "check", "p")
    assert done.returncode == 0, done.stderr


def test_the_users_python_settings_reach_no_kernel(tiny, tmp_path):
    (startup := tmp_path / "startup.py").write_text("meddled = True")
    edit_and_save(tiny, "pass", "probe = 1 / (__debug__ and 'meddled' not in globals())")
    edit_and_save(tiny, "last = 1", "import warnings; warnings.warn('', ResourceWarning)")
    theirs = {"PYTHONSTARTUP": str(startup), "PYTHONOPTIMIZE": "1", "PYTHONWARNINGS": "error"}
    done = relialib(tiny, "reproduce", "p", PYTEST_PLUGINS="absent", **theirs)
    assert done.returncode == 0, done.stderr


def test_a_copied_checkout_is_told_whose_library_runs(tiny):
    assert relialib(tiny, "report").stderr == ""
    shutil.copytree(ROOT / "relialib", tiny / "relialib")
    assert f"runs the library in {ROOT.resolve()}, and not" in relialib(tiny, "report").stderr
    assert "library" not in relialib(ROOT, "run", "absent").stderr


def test_make_in_a_copied_checkout_runs_the_copys_library(tiny):
    shutil.copy(ROOT / "Makefile", tiny)
    (tiny / ".venv").symlink_to(Path(sys.prefix))
    (tiny / "relialib").mkdir()
    (tiny / "relialib/__init__.py").touch()
    (tiny / "relialib/__main__.py").write_text("print('the copy')")
    environment = {"PATH": os.environ["PATH"], "PYTHONPATH": str(ROOT)}
    make = ["make", "report", "INSTALLED="]
    assert b"the copy" in subprocess.check_output(make, cwd=tiny, env=environment)


def test_a_run_tells_of_an_edit_that_is_only_in_the_ipynb(tiny):
    edit(tiny / "notebooks/p.ipynb", "last = 1", "last = 2")
    done = relialib(tiny, "run", "p")
    assert done.returncode == 0 and "drifted apart at cell 4" in done.stdout
    assert "drifted apart" in (tiny / "build/run/p/p.html").read_text("utf-8")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_during_nbval_ends_the_command(tiny, stop, ctrl_c):
    edit_and_save(tiny, "pass", "open('waiting', 'w').close(); __import__('time').sleep(600)")
    command, environment = [sys.executable, "-m", "relialib", "check"], {"PYTHONPATH": str(ROOT)}
    options = {"cwd": tiny, "env": os.environ | environment, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **options) as process:
        while not (tiny / "notebooks/waiting").exists() and process.poll() is None:
            time.sleep(0.1)
        process.send_signal(stop)
        assert b"interrupted" in process.communicate(timeout=300)[1]
    assert process.returncode == 130


def test_nbval_keeps_its_time_limit(tiny):
    edit_and_save(tiny, "pass", "__import__('time').sleep(600)")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-cell-timeout=2", "p.ipynb"]
    command += ["-p", "relialib_compendium.runner.nbval_plugin"]
    options = {"cwd": tiny / "notebooks", "env": os.environ | {"PYTHONPATH": str(ROOT)}}
    done = subprocess.run(command, **options, capture_output=True, text=True, timeout=300)
    assert "Timeout of 2 seconds" in done.stdout


def test_the_advice_to_install_jupyterlab_names_this_python(tiny, monkeypatch):
    monkeypatch.setitem(sys.modules, "jupyterlab.labapp", None)
    assert f'"{sys.executable}" -m pip install jupyterlab' in fails(tiny, "lab")
