import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import jupytext
import pytest
import yaml
from helpers import ROOT, committed_to_git, git, relialib, unpacked_wheel
from nbformat.sign import NotebookNotary

from relialib_compendium.runner.notebook import find
from relialib_compendium.runner.refresh import PACKAGES
from relialib_compendium.runner.saving import METADATA, WIDGET_VIEW, before_save


def test_the_wheel_alone_reproduces_the_papers(tmp_path):
    """This is also where nbval checks the three papers' committed notebooks."""

    def installed(folder, *arguments):
        command, only = [sys.executable, "-m", "relialib", *arguments], {"PYTHONPATH": str(site)}
        return subprocess.run(
            command, cwd=folder, env=os.environ | only, capture_output=True, text=True
        )

    site = unpacked_wheel(tmp_path)
    metadata = next(site.glob("*.dist-info/METADATA")).read_text("utf-8")
    assert re.findall(r"^Requires-Dist: ([\w-]+)[^;\n]*$", metadata, re.MULTILINE) == [
        "charset-normalizer",
        "numpy",
        "scipy",
    ]

    (folder := tmp_path / "mine").mkdir()
    (folder / "README.md").write_text("mine")
    assert "Kept 1" in installed(tmp_path, "init", folder).stdout
    assert (folder / "README.md").read_text() == "mine"

    done = installed(folder, "reproduce", "--seed", "2")
    assert done.returncode == 0 and "All 90 verdicts" in done.stdout, done.stderr
    manifest = yaml.safe_load((folder / "codecheck.yml").read_text())["manifest"]
    assert manifest and all((folder / entry["file"]).is_file() for entry in manifest)


@pytest.mark.parametrize("name", [notebook.name for notebook in find(ROOT) if notebook.extra])
def test_nbval_passes_the_other_notebooks(compendium, name):
    done = relialib(compendium, "check", name)
    assert done.returncode == 0, done.stderr


def test_the_readmes_papermill_and_nbval_commands_pass_and_leave_git_clean(compendium):
    blocks = re.findall(r"(?s)```sh\n(.*?)```", (ROOT / "README.md").read_text("utf-8"))
    (commands,) = [block for block in blocks if "papermill --cwd" in block]
    shutil.copy(ROOT / "pyproject.toml", compendium)  # pytest reads it
    committed_to_git(compendium)
    activated = {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(ROOT),
    }
    done = subprocess.run(
        ["sh", "-ec", commands],
        cwd=compendium,
        env=os.environ | activated,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"= \d\d+ passed", done.stdout)
    (fresh,) = compendium.glob("build/*.ipynb")
    assert all(
        cell.execution_count for cell in jupytext.read(fresh).cells if cell.cell_type == "code"
    )
    assert git(compendium, "status", "--porcelain") == ""


def test_conda_gets_every_package_from_conda_forge_at_or_near_its_pin():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())
    *packages, from_pip = environment["dependencies"]
    assert environment["channels"] == ["conda-forge", "nodefaults"]
    assert from_pip == {"pip": ["-e ."]}

    versions = dict(re.fullmatch(r"([\w-]+?)(?:-base)?([>=].*|)", p).groups() for p in packages)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = project["dependencies"] + project["optional-dependencies"]["notebooks"]
    assert {"jupyterlab", *(re.match(r"[\w-]+", line)[0] for line in needed)} <= set(versions)
    assert re.fullmatch(r"=3\.1[1-4]", versions["python"])

    pins = dict(re.findall(r"(?m)^(\S+)=(=\S+)", (ROOT / "requirements.txt").read_text()))
    for name in set(PACKAGES) - {"relialib"}:
        assert versions[name].split(",<")[-1] == pins[name]  # the pin, or a range that ends on it


@pytest.mark.parametrize("name", [notebook.name for notebook in find(ROOT)])
def test_jupytext_opens_a_restored_notebook_and_saves_both_files_as_they_were(compendium, name):
    """This needs no browser. If it fails, refresh the notebook."""
    manager = jupytext.TextFileContentsManager(root_dir=str(compendium))
    manager.notary = NotebookNotary(db_file=":memory:", secret=b"test")
    os.utime(compendium / f"notebooks/{name}.py", (0, 0))
    manager.save(manager.get(path := f"notebooks/{name}.ipynb"), path)
    for file in (f"notebooks/{name}.py", path):
        assert (compendium / file).read_bytes() == (ROOT / file).read_bytes()


@pytest.mark.parametrize(
    ("metadata", "path", "kept"),
    [
        (METADATA, "notebooks/a.ipynb", False),
        (METADATA, "tests/tables/a.ipynb", True),  # in no compendium
        (METADATA | {"widgets": {"state": {}}}, "notebooks/a.ipynb", True),
        ({"jupytext": {"formats": "ipynb,py:percent"}}, "notebooks/a.ipynb", True),
        ({}, "notebooks/a.ipynb", True),
    ],
)
def test_saving_drops_a_widget_only_from_our_notebooks_and_only_without_its_state(
    metadata, path, kept
):
    data = {WIDGET_VIEW: {"model_id": "a1"}, "image/png": "c3RpbGw="}
    notebook = {"metadata": dict(metadata), "cells": [{}, {"outputs": [{"data": data}]}]}
    before_save({"type": "notebook", "content": notebook}, path, SimpleNamespace(root_dir=ROOT))
    assert (WIDGET_VIEW in data) == kept and "image/png" in data
    assert notebook["metadata"] == metadata
