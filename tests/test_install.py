"""The installer, with stand-ins for uv and pip that only write down how they were called."""

import os
import shutil
import signal
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

import install


@pytest.fixture
def tools(tmp_path, monkeypatch):
    def make(name, code):
        lines = [
            f"#!{sys.executable}",
            "import os, sys",
            "if 'config' in sys.argv:",
            "    settings = [name for name in os.environ if name.startswith('PIP_')]",
            "    print(*settings * (os.environ['PIP_QUIET'] == '0'), sep='\\n')",
            "    sys.exit()",
            f"with open({str(tmp_path / 'log')!r}, 'a') as log:",
            f"    print({name!r}, *sys.argv[1:], file=log)",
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


def test_uv_installs_where_pip_has_no_settings(tools):
    (call,) = tools(uv=0, pip=0)
    assert call.startswith("uv pip install") and call.endswith("-r requirements.txt -e .")


@pytest.mark.parametrize("quiet", ["0", "1"])
def test_pip_installs_if_it_has_settings_however_quiet_it_is(tools, quiet):
    os.environ.update(PIP_INDEX_URL="file:///mirror", PIP_QUIET=quiet)
    (call,) = tools(uv=0, pip=0)
    assert call.startswith("pip install")


@pytest.mark.parametrize(("uv", "first"), [({"uv": 1}, "uv "), ({}, "--only-binary=uv uv")])
def test_pip_takes_over_if_uv_fails_or_cannot_be_fetched(tools, uv, first):
    tried, fallback = tools(pip=0, **uv)
    assert first in tried and fallback.startswith("pip") and "-r requirements.txt" in fallback


def test_a_failure_of_both_is_an_error(tools):
    with pytest.raises(SystemExit, match="could not install"):
        tools(uv=1, pip=1)


def test_an_old_python_is_refused(tools, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 10, 13))
    with pytest.raises(SystemExit, match=r"3\.11 to 3\.14 is needed"):
        tools(uv=0, pip=0)


@pytest.mark.parametrize(("minor", "pinned"), [(14, True), (15, False)])
def test_a_python_too_new_for_the_pins_gets_the_newest_packages_and_none_compiles_numpy(
    tools, monkeypatch, capsys, minor, pinned
):
    monkeypatch.setattr(sys, "version_info", (3, minor, 0))
    with_uv, with_pip = tools(uv=1, pip=0)
    for call in (with_uv, with_pip):
        assert "--only-binary=numpy" in call
        assert ("-r requirements.txt" in call) == pinned
        assert (".[notebooks]" in call) != pinned
    assert ("newest packages" in capsys.readouterr().err) != pinned


def test_ctrl_c_prints_no_traceback_and_the_next_install_trusts_no_package(tmp_path):
    """Ctrl-C reaches the whole process group, so the tool that is running gets it too."""
    shutil.copy(install.__file__, tmp_path)
    (bin := tmp_path / ".venv/bin").mkdir(parents=True)

    def installer(uv):
        for name, code in {"pip": "", "python": "print('quiet')", "uv": uv}.items():
            (bin / name).write_text(f"#!{sys.executable}\nimport sys, time\n{code}")
            (bin / name).chmod(0o755)
        return subprocess.Popen(
            [sys.executable, tmp_path / "install.py"],
            env={"PATH": str(bin)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    first = installer("print('fetching', file=sys.stderr); time.sleep(600)")
    assert first.stderr.readline() == "fetching\n"
    os.killpg(first.pid, signal.SIGINT)
    said = first.stderr.read()
    assert "Interrupted" in said and "Traceback" not in said
    first.communicate()
    assert first.returncode == 130

    second, third = (installer("print(*sys.argv)").communicate()[0] for _ in range(2))
    assert "--force-reinstall" in second
    assert "requirements.txt -e ." in third and "--force-reinstall" not in third


def test_a_checkout_with_an_accent_in_its_path_installs_and_imports_in_the_c_locale(tmp_path):
    (root := tmp_path / "é").mkdir()
    shutil.copy(install.__file__, root)
    (root / "ours.py").touch()
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", root / ".venv"], check=True)
    (site,) = root.glob(".venv/lib/*/site-packages")
    bin = root / ".venv/bin"
    # As the real uv does: link the checkout, and then start Python to compile the packages.
    uv = f"echo '{root}' > '{site}/_relialib.pth' && python -c ''"
    for name, code in {"pip": "", "uv": uv}.items():
        (bin / name).write_text(f"#!/bin/sh\n{code}", "utf-8")
        (bin / name).chmod(0o755)
    (site / "pip.py").write_text("print('quiet')")
    for command in ([sys.executable, root / "install.py"], [bin / "python", "-c", "import ours"]):
        subprocess.run(command, cwd=tmp_path, env={"PATH": str(bin), "LC_ALL": "C"}, check=True)


def requirements():
    project = tomllib.loads((install.ROOT / "pyproject.toml").read_text())["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    return [Requirement(line) for group in groups for line in group]


def test_every_dependency_has_a_lower_bound():
    unbounded = [r.name for r in requirements() if ">=" not in str(r.specifier)]
    assert not unbounded


def test_installing_on_colab_replaces_none_of_the_packages_that_it_pins():
    allowed = {r.name: r.specifier for r in requirements()}
    colab = {"ipython": "7.34.0", "ipywidgets": "7.7.1", "ipykernel": "6.17.1", "pandas": "2.2.2"}
    for name, version in colab.items():
        assert version in allowed[name], name


def what_make_would_run(target, **variables):
    command = ["make", "--dry-run", "--always-make", target]
    environment = {"PATH": os.environ["PATH"], **variables}
    return subprocess.check_output(command, cwd=install.ROOT, env=environment, text=True)


@pytest.mark.parametrize("target", ["reproduce", "comparison", "run", "report", "refresh", "lab"])
def test_make_uses_our_conda_environment_and_no_other(target):
    activated = yaml.safe_load((install.ROOT / "environment.yml").read_text())["variables"]
    ours = what_make_would_run(target, CONDA_PREFIX="/envs/ours", **activated)
    assert ours.startswith('exec "/envs/ours/bin/python" -m relialib') and ".venv" not in ours

    other = what_make_would_run(target, CONDA_PREFIX="/envs/base")
    assert ".venv/bin/python -m relialib" in other and "install.py" in other
    assert "/envs/base" not in other


def test_the_command_the_package_and_the_citation_have_one_version():
    project = tomllib.loads((install.ROOT / "pyproject.toml").read_text())["project"]
    cited = yaml.safe_load((install.ROOT / "CITATION.cff").read_text("utf-8"))
    printed = subprocess.check_output([sys.executable, "-m", "relialib", "--version"], text=True)
    assert printed.split() == ["relialib", project["version"]] == ["relialib", cited["version"]]
