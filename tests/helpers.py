import io
import os
import shutil
import signal
import subprocess
import sys
import zipfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import jupytext
import matplotlib
import numpy as np

import relialib as rl
from relialib_compendium.runner.cli import main

ROOT = Path(__file__).parents[1]
PROBE = 6  # calls that find out how g takes its points: three together, and then each alone
SAMPLES = 2000  # plain ones, which the default search adds if g takes arrays


def standard(g, dim):
    """A problem in `dim` standard normals, where g takes them as the rows of one array."""
    variables = {f"x{i}": rl.Normal(0, 1) for i in range(dim)}
    return rl.Problem(lambda **x: g(np.array([x[name] for name in variables])), variables)


def rotation(dim, seed):
    return np.linalg.qr(np.random.default_rng(seed).standard_normal((dim, dim)))[0]


def scaled(problem, factor):
    return rl.Problem(lambda **x: factor * problem.g(**x), problem.variables, problem.correlation)


def counting(problem):
    """The same problem, and a list of the sizes of the batches that g is given."""
    sizes = []

    def g(**x):
        sizes.append(np.size(x[problem.names[0]]))
        return problem.g(**x)

    return rl.Problem(g, problem.variables, vectorized=problem.vectorized), sizes


def copy_font_list():
    """Give a compendium this process's list of fonts, which saves scanning for them."""
    (target := Path(os.environ["MPLCONFIGDIR"])).mkdir(parents=True, exist_ok=True)
    for file in Path(matplotlib.get_cachedir()).glob("fontlist*.json"):
        shutil.copy(file, target)


def relialib(folder, *arguments, list_fonts=copy_font_list, **environment):
    """Run the command in this process, which saves its imports, and give its code and output."""
    out, err, handler = io.StringIO(), io.StringIO(), signal.getsignal(signal.SIGTERM)
    with (
        chdir(folder),
        patch.dict(os.environ, environment),
        patch("relialib_compendium.runner.kernels.list_fonts", list_fonts),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        code = main(list(map(str, arguments)))
    signal.signal(signal.SIGTERM, handler)
    return subprocess.CompletedProcess(arguments, code, out.getvalue(), err.getvalue())


def run_cells(name, monkeypatch, until, **parameters):
    """Run a real notebook in this process until it has judged some claim."""
    monkeypatch.chdir(ROOT / "notebooks")
    monkeypatch.setattr("relialib_compendium.verdicts.ledger.Ledger.figure", lambda *_, **__: None)
    names = {}
    for cell in jupytext.read(f"{name}.py").cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
            names |= parameters if "parameters" in cell.metadata.get("tags", []) else {}
            if "ledger" in names and until in names["ledger"].verdicts:
                return SimpleNamespace(**names)
    raise AssertionError(f"{name} never came to {until}")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def committed(folder):
    """Every file outside build/, with its bytes."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {
        path: path.read_bytes()
        for path in files
        if not {"build", "__pycache__"} & set(path.relative_to(folder).parts)
    }


def git(folder, *arguments):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    return subprocess.check_output(["git", *author, *arguments], cwd=folder, encoding="utf-8")


def committed_to_git(folder):
    """Make a copy of the compendium a checkout, which ignores what ours does."""
    shutil.copy(ROOT / ".gitignore", folder)
    git(folder, "init", "--quiet")
    git(folder, "add", ".")
    git(folder, "commit", "--quiet", "--no-gpg-sign", "--message=The compendium")
    return folder


def unpacked_wheel(folder):
    """Build the wheel in `folder`, and give the place of its files."""
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"
