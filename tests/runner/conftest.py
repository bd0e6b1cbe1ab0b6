import shutil

import pytest
from helpers import relialib
from rope import CLAIM, NOTEBOOK


@pytest.fixture(scope="session")
def refreshed(tmp_path_factory):
    root = tmp_path_factory.mktemp("rope")
    for name, text in {
        "notebooks/rope.py": NOTEBOOK,
        "data/claims.csv": f"id,paper,location,quantity,printed,expected\n{CLAIM}\n",
        "data/inputs.toml": '[rope."example.*"]\nload = 60.0\n',
    }.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text, "utf-8")
    done = relialib(root, "refresh")
    assert done.returncode == 0, done.stderr
    return root


@pytest.fixture
def rope(refreshed, tmp_path):
    return shutil.copytree(refreshed, tmp_path / "rope", ignore=shutil.ignore_patterns("build"))
