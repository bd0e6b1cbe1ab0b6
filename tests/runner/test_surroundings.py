"""The command amid a user's folders, variables, files and other commands."""

import os
import subprocess
import sys

import pytest
from helpers import ROOT, relialib

from relialib_compendium.runner.surroundings import turn

CLAIMS = "id,paper,location,quantity,printed,expected\np.beta,p,Table 1,beta,2.0,reproduced\n"
NOTEBOOK = """
# %% tags=["parameters"]
beta = 2.0
label = "none"
fast = False
variables_table = ""
runs_table = ""

# %%
from my_solver import NAME

import relialib as rl
from relialib_compendium.verdicts.ledger import Ledger

print(repr((NAME, label, fast)), file=open("../seen.txt", "w", encoding="utf-8"))
rl.read_variables(variables_table)
rl.read_runs(runs_table, ["t"], "a")
ledger = Ledger("p", globals())
ledger.deterministic("beta", beta, beta)
ledger.summary()
"""


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, "utf-8")
    return root


@pytest.fixture
def tiny(tmp_path):
    files = {"notebooks/p.py": NOTEBOOK, "data/claims.csv": CLAIMS, "data/inputs.toml": ""}
    return write(tmp_path / "a{b} [c] $HOME %s", files)


@pytest.fixture(scope="module")
def one_run(tmp_path_factory):
    """One kernel, which gets an odd folder, the user's PYTHONPATH, text, a truth and two tables."""
    variables = "name,distribution,mean,cov,unit\nR,lognormal,3,0.1,kN\nl,constant,6,,\n"
    files = {
        "notebooks/p.py": NOTEBOOK,
        "data/claims.csv": CLAIMS,
        "data/inputs.toml": "",
        "lib/my_solver.py": "NAME = 'mine'",
        "my $1.csv": variables,
        "runs.csv": "t,a\n" + "".join(f"{i}.5,{-i}\n" for i in range(1, 101)),
    }
    root = write(tmp_path_factory.mktemp("run") / "a{b} [c] $HOME %s", files)
    params = "variables_table='my $1.csv' runs_table=runs.csv fast=true label='\"β\" {x} \\n'"
    done = relialib(root, "run", "p", f"--params={params}", PYTHONPATH="lib")
    assert done.returncode == 0, done.stderr
    return root, done.stdout


def test_the_kernel_gets_the_users_modules_text_and_truth_values(one_run):
    root, _ = one_run
    assert (root / "seen.txt").read_text("utf-8").strip() == repr(("mine", '"β" {x} \\n', True))


def test_a_runs_page_names_a_table_without_its_folders(one_run):
    root, _ = one_run
    page = (root / "build/run/p/p.html").read_text("utf-8")
    assert "my $1.csv" in page and root.parent.name not in page


@pytest.mark.parametrize("params", ["a=$5 b='$x y'", "a=$(shell echo no) b=${HOME} c=`d` #e"])
def test_make_passes_params_as_they_were_typed(tmp_path, params):
    make = ["make", "--file", ROOT / "Makefile", "run", "INSTALLED=", "RELIALIB=printf '%s\\n'"]
    environment = {"PATH": os.environ["PATH"]}
    for command, variables in (([*make, f"PARAMS={params}"], {}), (make, {"PARAMS": params})):
        printed = subprocess.check_output(command, cwd=tmp_path, env=environment | variables)
        assert printed.decode().splitlines()[-1] == f"--params={params}"


def test_an_unclosed_quote_in_params_is_named(tiny):
    assert "PARAMS is quoted" in relialib(tiny, "run", "p", "--params=label=it's").stderr


@pytest.mark.parametrize("command", ["reproduce", "refresh", "check", "report", "run p"])
def test_a_folder_without_a_notebook_is_refused_in_words(tiny, command):
    (tiny / "notebooks/p.py").write_text("")
    assert "p.py is no notebook" in relialib(tiny, *command.split()).stderr
    (tiny / "notebooks/p.py").unlink()
    done = relialib(tiny, *command.split())
    assert done.returncode == 1 and "holds no notebook" in done.stderr


def test_reproduce_says_so_if_it_would_skip_every_notebook(tiny):
    (tiny / "notebooks/p.py").write_text('# %% tags=["extra"]\n1 + 1\n')
    assert "every notebook is tagged" in relialib(tiny, "reproduce").stderr


@pytest.mark.parametrize(
    ("command", "lock"),
    [("run p", "run of p"), *((c, "command") for c in ("reproduce", "refresh", "check", "report"))],
)
def test_a_command_waits_for_its_turn_before_it_touches_a_file(tiny, command, lock):
    (tiny / "data/claims.csv").unlink()  # so that it stops once it has its turn, with no kernel
    with turn(tiny, lock):
        process = subprocess.Popen(
            [sys.executable, "-m", "relialib", *command.split()],
            cwd=tiny,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        assert b"waiting for another" in process.stdout.readline()
        written = [name for name in os.listdir(tiny / "build") if "matplotlib" not in name]
        assert process.poll() is None and written == ["locks"]
    assert b"cannot be read" in process.communicate(timeout=300)[1]
