"""The three packages: what each imports, the old names, and that importing changes no setting."""

import ast
import pickle
import pkgutil
import shutil
import subprocess
import sys
import textwrap
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from operator import attrgetter

from helpers import ROOT

import relialib
from relialib._moved import MOVED

PACKAGES = ("relialib", "relialib_compendium", "relialib_extras")


def run(script, folder=ROOT):
    """Run a script in a new process, in which nothing has been imported yet."""
    command = [sys.executable, "-c", textwrap.dedent(script)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_importing_changes_no_setting():
    run("""
        import codecs, logging, os, random, signal, sys, threading, warnings
        import numpy as np
        import scipy.optimize, scipy.special, scipy.stats  # these add warning filters themselves

        def settings():
            return (
                list(warnings.filters), np.geterr(), np.get_printoptions(), dict(os.environ),
                random.getstate(), np.random.get_state()[1].tolist(), threading.active_count(),
                signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM),
                list(logging.root.handlers), list(sys.path), sys.stdout.errors, sys.excepthook,
            )

        before, handlers = settings(), []
        codecs.register_error = lambda name, handler: handlers.append(name)
        from relialib import *
        print(Problem(lambda x: x, {"x": Normal(3, 1)}))
        assert settings() == before
        assert not handlers
    """)


def test_the_library_works_with_the_other_two_packages_deleted(tmp_path):
    shutil.copytree(ROOT / "relialib", tmp_path / "relialib")
    run(
        """
        import os, pydoc, sys
        sys.path = [p for p in sys.path if not os.path.isdir(os.path.join(p, "relialib_extras"))]
        from relialib import *
        import relialib as rl

        variables = {"R": Normal(100, 12), "S": Normal(60, 9)}
        rope = Problem(lambda R, S: R - S, variables, {("R", "S"): 0.5})
        beta = 40 / 117**0.5
        assert abs(fosm(rope).beta - beta) < 1e-6
        assert abs(monte_carlo(rope, 10**6).beta - beta) < 0.1
        assert abs(as_printed(rope, "beetle", range(9), penalty=10).median - beta) < 0.05
        assert beta_range(rope, std=0.02, solver=fosm).lower < beta
        runs = latin_hypercube({"a": (0, 5)}, 9)
        assert abs(fit_surface(runs, runs["a"] ** 2)(a=3) - 9) < 1e-9
        assert "as_printed" in pydoc.render_doc(rl) and "<table>" in fosm(rope)._repr_html_()

        assert not {"IPython", "matplotlib", "pandas"} & set(sys.modules)
        try:
            rl.form
        except AttributeError as error:
            assert "relialib_extras" in str(error)
        else:
            raise SystemExit("form was found")
        """,
        tmp_path,
    )


def test_an_old_name_gives_the_same_object_as_the_new_one():
    for old, place in MOVED.items():
        module, _, name = old.rpartition(".")
        found = {}
        exec(f"from {module} import {name} as thing", found)
        assert found["thing"] is pkgutil.resolve_name(place), old
        assert found["thing"] is attrgetter(old.removeprefix("relialib."))(relialib), old


def test_a_pickle_that_names_an_old_module_opens():
    old = pickle.dumps(relialib.Normal(3, 1), 0).replace(b".variables", b".model.variables")
    assert b"relialib.model.variables" in old and pickle.loads(old) == relialib.Normal(3, 1)


def rank(module):
    return PACKAGES.index(module.partition(".")[0])


def imports_by_module():
    """What each of our modules imports of ours, except that a function may load a later package."""
    files = {
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
        for package in PACKAGES
        for file in (ROOT / package).rglob("*.py")
    }
    imports = {module: set() for module in files}
    for module, file in files.items():
        tree = ast.parse(file.read_text("utf-8"))
        for node in tree.body:
            if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
                node.body = []
        for node in ast.walk(tree):
            found = set()
            if isinstance(node, ast.Import):
                found = {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                package = ".".join(file.relative_to(ROOT).parts[:-1])
                source = resolve_name("." * node.level + (node.module or ""), package)
                names = [f"{source}.{alias.name}" for alias in node.names]
                found = {name if name in files else source for name in names}
            for name in found & files.keys():
                if node in tree.body or rank(name) <= rank(module):
                    imports[module].add(name)
    return imports


def test_a_package_imports_only_those_before_it():
    imports = imports_by_module()
    assert "relialib.problem" in imports["relialib_extras.toolbox.form"]
    assert [(a, b) for a in imports for b in imports[a] if rank(b) > rank(a)] == []


def test_no_imports_run_in_a_circle():
    TopologicalSorter(imports_by_module()).prepare()  # raises CycleError, which names the circle
