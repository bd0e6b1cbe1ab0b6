"""What was written against a release still works: its notebooks, its data and its public names.

Each release is taken from git's history, so these tests need a whole clone.
"""

import ast
import csv
import io
import json
import os
import pickle
import re
import subprocess
import sys
import tarfile

import pytest
import stored
from helpers import ROOT, relialib

RELEASES = ("384b255", "18096b2", "9664d29", "17499bd", "e00981d")
PAPERS = ("immune_cantilever", "bat_side_impact", "beetle_beam")

# Run with one version of the library. For each name that it is given, and each method of a class,
# it prints the parameters with their defaults.
DESCRIBE = """
import inspect, json, sys
from importlib import import_module

def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in found
        if not p.name.startswith("_")
    ]

described = {}
for module, name in json.load(sys.stdin):
    exec(f"from {module} import {name} as thing")
    described[f"{module}.{name}"] = parameters(thing)
    if inspect.isclass(thing):
        own = [k for k in thing.__mro__ if k.__module__.startswith("relialib")]
        for member in {m for k in own for m in vars(k) if not m.startswith("_")}:
            described[f"{module}.{name}.{member}"] = parameters(getattr(thing, member, None))
json.dump(described, sys.stdout)
"""


def unpack(release, folder, *paths):
    archive = subprocess.run(["git", "archive", release, *paths], cwd=ROOT, capture_output=True)
    if archive.returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs the commit {release}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder, filter="data")
    return folder


def verdicts(path):
    with path.open(encoding="utf-8") as file:
        return {row["id"]: row["verdict"] for row in csv.DictReader(file)}


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("release", RELEASES)
def test_a_released_notebook_gets_its_verdicts(release, paper, tmp_path):
    root = unpack(release, tmp_path, "notebooks", "data")
    done = relialib(root, "run", paper, "n_samples=1e5", "n_runs=100")
    assert done.returncode == 0, done.stderr
    key = paper.partition("_")[0]
    then = {k: v for k, v in verdicts(root / "data/verdicts.csv").items() if k.startswith(key)}
    assert verdicts(root / "build/run" / paper / "verdicts.csv") == then


@pytest.mark.parametrize("release", RELEASES)
def test_what_a_release_pickled_opens_and_works(release, tmp_path):
    root = unpack(release, tmp_path, "relialib*")
    environment = os.environ | {"PYTHONPATH": str(root)}
    subprocess.run([sys.executable, stored.__file__], cwd=root, env=environment, check=True)
    used = json.loads((root / "used.json").read_text())
    assert len(used) >= len(stored.KINDS) - (3 if release in RELEASES[:2] else 0)
    for kind, then in used.items():
        thing, (_, use) = pickle.loads((root / f"{kind}.pickle").read_bytes()), stored.KINDS[kind]
        assert repr(thing) and use(thing) == pytest.approx(then, rel=1e-3), kind
        assert use(pickle.loads(pickle.dumps(thing))) == use(thing), kind


def public_names(root):
    """What `import relialib` gives, the table in docs/api.md, and what the notebooks import."""
    exported = (root / "relialib/__init__.py").read_text("utf-8").partition("__all__ =")[2]
    names = {("relialib", name) for name in re.findall(r'"(\w+)"', exported)}

    api = (root / "docs/api.md").read_text("utf-8")
    for module, listed in re.findall(r"(?m)^\| `(relialib[\w.]*)` \|(.*?)\|", api):
        names |= {(module, name) for name in re.findall(r"`(\w+)`", listed)}

    for script in root.glob("notebooks/**/*.py"):
        code = list(ast.walk(ast.parse(script.read_text("utf-8"))))
        for node in code:
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("relialib"):
                for alias in node.names:
                    names.add((node.module, alias.name))
                    if (root / node.module.replace(".", "/") / f"{alias.name}.py").exists():
                        module = f"{node.module}.{alias.name}"
                        names |= {(module, name) for name in attributes_of(alias.name, code)}
    return sorted(names)


def attributes_of(name, code):
    """What some code takes from a module, as in `plots.panels`."""
    uses = [node for node in code if isinstance(node, ast.Attribute)]
    return {use.attr for use in uses if getattr(use.value, "id", None) == name}


def describe(names, library):
    done = subprocess.run(
        [sys.executable, "-c", DESCRIBE],
        input=json.dumps(names),
        cwd=library,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_name_keeps_its_arguments_and_defaults(release, tmp_path):
    root = unpack(release, tmp_path, "relialib*", "notebooks", "docs")
    names = public_names(root)
    assert ("relialib", "form") in names and "panels" in {name for _, name in names}

    then, now = describe(names, root), describe(names, ROOT)
    assert then.keys() - now.keys() == set()
    for name, parameters in then.items():
        old_order, new_order = by_position(parameters), by_position(now[name])
        assert new_order[: len(old_order)] == old_order, name
        defaults = {parameter: default for parameter, _, default in now[name]}
        for parameter, _, default in parameters:
            if name.endswith("as_printed") and parameter == "penalty_growth":
                default = "None"  # which means what an unspoken 1.0 did
            assert default in ("required", defaults[parameter]), (name, parameter)


def by_position(parameters):
    return [name for name, kind, _ in parameters if kind == "POSITIONAL_OR_KEYWORD"]
