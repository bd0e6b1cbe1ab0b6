"""The installer, with stand-ins for uv and pip that only write down how they were called."""

import os
import subprocess
import sys

import pytest
import yaml

import install


@pytest.fixture
def tools(tmp_path, monkeypatch):
    def make(name, code):
        listing = (
            "global.index-url='file:///a'\n:env:.index-url='file:///mirror'\nglobal.no-index='true'"
        )
        lines = [
            f"#!{sys.executable}",
            "import os, sys",
            f"if 'config' in sys.argv: print({listing!r}); sys.exit()",
            f"with open({str(tmp_path / 'log')!r}, 'a') as log:",
            f"    print({name!r}, os.environ.get('UV_DEFAULT_INDEX'), *sys.argv[1:], file=log)",
            f"sys.exit({code})",
        ]
        (tmp_path / name).write_text("\n".join(lines))
        (tmp_path / name).chmod(0o755)

    def run(**codes):
        for name, code in codes.items():
            make(name, code)
        install.main()
        return (tmp_path / "log").read_text().splitlines()

    monkeypatch.setattr(os, "environ", {"PATH": str(tmp_path)})
    monkeypatch.setattr(install, "BIN", tmp_path)
    monkeypatch.setattr(install, "PIP", [str(tmp_path / "pip")])
    return run


def test_uv_installs_from_where_pip_would(tools):
    (call,) = tools(uv=0, pip=0)
    assert call.startswith("uv file:///mirror pip install") and "--no-index" in call
    assert call.endswith("-r requirements.txt -e .")


@pytest.mark.parametrize(("uv", "first"), [({"uv": 1}, "uv "), ({}, "--only-binary=uv uv")])
def test_pip_takes_over_if_uv_fails_or_cannot_be_fetched(tools, uv, first):
    tried, fallback = tools(pip=0, **uv)
    assert first in tried and fallback.startswith("pip") and "-r requirements.txt" in fallback


def test_a_failure_of_both_is_an_error(tools):
    with pytest.raises(SystemExit, match="could not install"):
        tools(uv=1, pip=1)


def test_an_old_python_is_refused_and_a_new_one_tries_with_a_warning(capsys):
    with pytest.raises(SystemExit, match=r"3\.11 to 3\.14 is needed"):
        install.check_version((3, 10))
    install.check_version((3, 14))
    assert not capsys.readouterr().err
    install.check_version((3, 15))
    assert "Warning" in capsys.readouterr().err


def what_make_would_run(target, **variables):
    command = ["make", "--dry-run", "--always-make", target]
    environment = {"PATH": os.environ["PATH"], **variables}
    return subprocess.check_output(command, cwd=install.ROOT, env=environment, text=True)


@pytest.mark.parametrize("target", ["reproduce", "comparison", "run", "report", "refresh", "lab"])
def test_make_uses_our_conda_environment_and_no_other(target):
    activated = yaml.safe_load((install.ROOT / "environment.yml").read_text())["variables"]
    ours = what_make_would_run(target, CONDA_PREFIX="/envs/ours", **activated)
    assert ours.startswith('"/envs/ours/bin/python" -m relialib') and ".venv" not in ours

    other = what_make_would_run(target, CONDA_PREFIX="/envs/base")
    assert ".venv/bin/python -m relialib" in other and "install.py" in other
    assert "/envs/base" not in other
