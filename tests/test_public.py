"""The list of public names in docs/api.md, and the examples in docstrings."""

import ast
import doctest
import pkgutil
import re
from importlib import import_module

import pytest
from helpers import ROOT

PACKAGES = ["relialib", "relialib_compendium"]
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]
MODULES = PACKAGES + [
    found.name
    for package in PACKAGES
    for found in pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
    if not found.name.endswith("__main__")
]


def listed_names():
    section = (ROOT / "docs/api.md").read_text("utf-8").split("## What is public")[1]
    rows = re.findall(r"(?m)^\| `([\w.]+)` \|(.*?)\|", section)
    return [(module, name) for module, names in rows for name in re.findall(r"`(\w+)`", names)]


PUBLIC = listed_names()


@pytest.mark.parametrize(("module", "name"), PUBLIC)
def test_a_public_name_can_be_imported(module, name):
    assert hasattr(import_module(module), name)


@pytest.mark.parametrize("module", ["relialib", "relialib.searches"])
def test_the_list_has_all_that_a_package_exports(module):
    listed = {name for place, name in PUBLIC if place == module}
    assert listed == set(import_module(module).__all__)


@pytest.mark.parametrize("page", PAGES)
def test_the_list_has_all_that_the_docs_import_or_name(page):
    text = (ROOT / page).read_text("utf-8")
    used = set(re.findall(r"\b(relialib\w*(?:\.\w+)+)", text))
    used |= {f"relialib.{name}" for name in re.findall(r"\brl\.(\w+(?:\.\w+)*)", text)}
    for module, names in re.findall(r"(?m)^from (relialib[\w.]*) import ([\w, ]+)", text):
        used.discard(module)  # it may be only a package, as in `from package import module`
        used |= {f"{module}.{name.strip()}" for name in names.split(",")}
    listed = {f"{module}.{name}" for module, name in PUBLIC} | {module for module, _ in PUBLIC}
    assert used - listed == set()


def names_used_by(script):
    """What a script imports from our packages, with a module standing for the names read from it."""
    nodes = list(ast.walk(ast.parse(script.read_text("utf-8"))))
    used, modules = set(), {}
    for node in nodes:
        if isinstance(node, ast.Import):
            modules |= {a.asname or a.name: a.name for a in node.names if a.name in MODULES}
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith("relialib"):
            for alias in node.names:
                path = f"{node.module}.{alias.name}"
                if path in MODULES and (node.module, alias.name) not in PUBLIC:
                    modules[alias.asname or alias.name] = path
                else:
                    used.add((node.module, alias.name))
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in modules:
            used.add((modules[node.value.id], node.attr))
    return used


def test_the_list_has_all_that_the_notebooks_import():
    used = {name for script in ROOT.glob("notebooks/**/*.py") for name in names_used_by(script)}
    assert ("relialib", "Problem") in used
    assert sorted(used - set(PUBLIC)) == []


@pytest.mark.parametrize("package", PACKAGES)
def test_the_examples_in_docstrings_run(package, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for module in MODULES:
        if module.partition(".")[0] == package:
            assert not doctest.testmod(import_module(module), verbose=False).failed, module
