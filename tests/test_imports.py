"""The two packages: what each imports, and that importing changes no setting."""

import ast
import shutil
import subprocess
import sys
import textwrap
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from helpers import ROOT

PACKAGES = ("relialib", "relialib_compendium")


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
                list(sys.meta_path), list(logging.root.handlers), list(sys.path), sys.stdout.errors, sys.excepthook,
            )

        before, handlers = settings(), []
        codecs.register_error = lambda name, handler: handlers.append(name)
        from relialib import *
        print(Problem(lambda x: x, {"x": Normal(3, 1)}))
        assert settings() == before
        assert not handlers
    """)


def test_the_library_and_migrate_need_only_numpy_and_scipy(tmp_path):
    run(
        """
        import pickle, sys
        sys.modules.update(dict.fromkeys(["charset_normalizer", "openpyxl", "pandas", "IPython"]))
        import relialib as rl
        from relialib_compendium.runner.cli import main

        with open("old.pickle", "wb") as file:
            pickle.dump(rl.Normal(3, 1), file)
        sys.argv = ["relialib", "migrate", "old.pickle", "new.pickle"]
        main()
        """,
        tmp_path,
    )
    assert (tmp_path / "new.pickle").exists()


def test_the_library_works_with_the_compendium_deleted(tmp_path):
    shutil.copytree(ROOT / "relialib", tmp_path / "relialib")
    run(
        """
        import os, pydoc, sys
        sys.path = [p for p in sys.path if not os.path.exists(os.path.join(p, "pyproject.toml"))]
        from relialib import *
        import relialib as rl

        variables = {"R": Normal(100, 12), "S": Normal(60, 9)}
        rope = Problem(lambda R, S: R - S, variables, {("R", "S"): 0.5})
        beta = 40 / 117**0.5
        assert abs(form(rope).beta - beta) < 1e-6
        assert abs(fosm(rope).beta - beta) < 1e-6
        assert abs(monte_carlo(rope, 10**6).beta - beta) < 0.1
        assert abs(as_printed(rope, "beetle", range(9), penalty=10).median - beta) < 0.05
        assert beta_range(rope, std=0.02, solver=fosm).lower < beta
        runs = latin_hypercube({"a": (0, 5)}, 9)
        assert abs(fit_surface(runs, runs["a"] ** 2)(a=3) - 9) < 1e-9
        assert "as_printed" in pydoc.render_doc(rl) and "<table>" in fosm(rope)._repr_html_()

        assert not {"IPython", "matplotlib", "pandas"} & set(sys.modules)
        """,
        tmp_path,
    )


FILES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
    for package in PACKAGES
    for file in (ROOT / package).rglob("*.py")
}
# A module of the library imports only from its own layer and from those before it.
LAYERS = [
    "hlrf multiplier searches monte_carlo",
    "global_search",
    "rare_events",
    "fosm as_printed bounds penalty printed_loop safeguards form sorm ranges",
    "tables",
]


def our_imports(module):
    """Each name of ours that a module imports, in full, and whether that is at its top."""
    tree = ast.parse(FILES[module].read_text("utf-8"))
    package = ".".join(FILES[module].relative_to(ROOT).parts[:-1])
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            source = ""
            if isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), package) + "."
            for alias in node.names:
                if (source + alias.name).startswith("relialib"):
                    yield source + alias.name, node in tree.body


def layer(name):
    part = f"{name}.".split(".")[1]
    return next((i for i, parts in enumerate(LAYERS, 1) if part in parts.split()), 0)


def test_our_imports_stand_at_the_top_and_run_in_one_direction():
    graph = {module: set() for module in FILES}
    for module in FILES:
        for name, is_at_the_top in our_imports(module):
            assert is_at_the_top, (module, name)
            graph[module].add(name if name in FILES else name.rpartition(".")[0])
            if module.startswith("relialib."):
                assert layer(name) <= layer(module), (module, name)
            if module.startswith("relialib_compendium") and name.startswith("relialib."):
                assert "._" not in name, (module, name)
    assert "relialib.problem" in graph["relialib.form"]
    TopologicalSorter(graph).prepare()  # raises CycleError, which names the circle


def test_the_library_never_names_the_compendium():
    sources = [file.read_text("utf-8") for file in ROOT.glob("relialib/**/*.py")]
    assert sources and not any("compendium" in source for source in sources)
