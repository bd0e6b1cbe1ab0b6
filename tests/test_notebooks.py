import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import jupytext
import pytest
import yaml
from helpers import ROOT, relialib
from nbformat.sign import NotebookNotary

from relialib_compendium.runner.commands import PACKAGES
from relialib_compendium.runner.notebook import find


def test_the_wheel_alone_reproduces_the_papers_even_without_its_toolbox(tmp_path):
    """This is also where nbval checks the three papers' committed notebooks."""

    def installed(folder, *arguments):
        command, only = [sys.executable, "-m", "relialib", *arguments], {"PYTHONPATH": str(site)}
        return subprocess.run(
            command, cwd=folder, env=os.environ | only, capture_output=True, text=True
        )

    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    metadata = next(site.glob("*.dist-info/METADATA")).read_text("utf-8")
    assert re.findall(r"^Requires-Dist: (\w+)[^;\n]*$", metadata, re.MULTILINE) == [
        "numpy",
        "scipy",
    ]

    (folder := tmp_path / "mine").mkdir()
    (folder / "README.md").write_text("mine")
    assert "Kept 1" in installed(tmp_path, "init", folder).stdout
    assert (folder / "README.md").read_text() == "mine"

    shutil.rmtree(
        site / "relialib_extras/toolbox"
    )  # so a notebook that loaded any of it would fail
    missing = subprocess.run(
        [sys.executable, "-c", "import relialib; relialib.form"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
    )
    assert b"No module named 'relialib_extras.toolbox'" in missing.stderr
    done = installed(folder, "reproduce", "--seed", "2")
    assert done.returncode == 0 and "All 88 verdicts" in done.stdout, done.stderr
    manifest = yaml.safe_load((folder / "codecheck.yml").read_text())["manifest"]
    assert manifest and all((folder / entry["file"]).is_file() for entry in manifest)


@pytest.mark.parametrize("name", [notebook.name for notebook in find(ROOT) if notebook.extra])
def test_nbval_passes_the_other_notebooks(compendium, name):
    done = relialib(compendium, "check", name)
    assert done.returncode == 0, done.stderr


def test_conda_gets_every_package_from_conda_forge_at_or_near_its_pin():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())
    *packages, from_pip = environment["dependencies"]
    assert environment["channels"] == ["conda-forge", "nodefaults"]
    assert from_pip == {"pip": ["-e ."]}

    versions = dict(re.fullmatch(r"([\w-]+?)(?:-base)?([>=].*|)", p).groups() for p in packages)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = project["dependencies"] + project["optional-dependencies"]["notebooks"]
    assert {"jupyterlab", *(re.match(r"\w+", line)[0] for line in needed)} <= set(versions)
    assert re.fullmatch(r"=3\.1[1-4]", versions["python"])

    pins = dict(re.findall(r"(?m)^(\S+)=(=\S+)", (ROOT / "requirements.txt").read_text()))
    behind = {"pandas": "=3.0.6", "jupytext": "=1.19.1"}  # conda-forge has nothing newer
    for name in set(PACKAGES) - {"relialib"}:
        assert versions[name] == behind.get(name, pins[name])


@pytest.mark.parametrize("name", [notebook.name for notebook in find(ROOT)])
def test_saving_in_jupyterlab_leaves_the_script_as_it_was(compendium, name):
    manager = jupytext.TextFileContentsManager(root_dir=str(compendium))
    manager.notary = NotebookNotary(db_file=":memory:", secret=b"test")
    os.utime(compendium / f"notebooks/{name}.ipynb")
    manager.save(manager.get(path := f"notebooks/{name}.ipynb"), path)
    assert (compendium / f"notebooks/{name}.py").read_bytes() == (
        ROOT / f"notebooks/{name}.py"
    ).read_bytes()
