"""The list of public names in docs/api.md, and the docstrings behind it."""

import doctest
import inspect
import pickle
import pkgutil
import pydoc
import re
from importlib import import_module

import pytest
from helpers import ROOT

import relialib as rl

CORE = ("model", "searches", "results", "evaluation", "design_point", "probability", "tables")
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]
MODULES = [
    found.name
    for found in pkgutil.walk_packages(rl.__path__, "relialib.")
    if found.name != "relialib.__main__"
]


def listed_names():
    section = (ROOT / "docs/api.md").read_text("utf-8").split("## What is public")[1]
    rows = re.findall(r"(?m)^\| `([\w.]+)` \|(.*?)\|", section)
    return [(module, name) for module, names in rows for name in re.findall(r"`(\w+)`", names)]


PUBLIC = listed_names()


def with_its_methods(thing):
    if inspect.isfunction(thing) or inspect.isclass(thing):
        yield thing
    if inspect.isclass(thing):
        for name, method in inspect.getmembers(thing, inspect.isroutine):
            module = getattr(method, "__module__", None) or ""
            if not name.startswith("_") and module.startswith("relialib"):
                yield method


def undocumented(things):
    """For each function, class or method, the parameters that its docstring does not name."""
    faults = {}
    for thing in things:
        for function in with_its_methods(thing):
            text = inspect.getdoc(function) or ""
            is_a_class = inspect.isclass(function)
            if is_a_class and (not function.__doc__ or text.startswith(f"{function.__name__}(")):
                text = ""  # inherited, or made up by `dataclass` or `NamedTuple`
            missing = [name for name in parameters(function) if not names_it(text, name)]
            if missing or not text:
                faults[f"{function.__module__}.{function.__qualname__}"] = missing or "no docstring"
    return faults


def parameters(function):
    try:
        names = inspect.signature(function).parameters
    except ValueError:  # a subclass of a built-in type, with no constructor of its own
        return []
    return [name for name in names if name != "self" and not name.startswith("_")]


def names_it(docstring, name):
    """Whether the name heads an entry, as under Parameters, or stands in backticks."""
    heads_an_entry = rf"(?m)^([*\w]+, )*\**{name}(, [*\w]+)*( :.*)?\n    \S"
    return re.search(heads_an_entry, docstring) or re.search(rf"`\**{name}`", docstring)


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
    used = set(re.findall(r"\b(relialib(?:\.\w+)+)", text))
    used |= {f"relialib.{name}" for name in re.findall(r"\brl\.(\w+(?:\.\w+)*)", text)}
    for module, names in re.findall(r"(?m)^from (relialib[\w.]*) import ([\w, ]+)", text):
        used.discard(module)  # it may be only a package, as in `from package import module`
        used |= {f"{module}.{name.strip()}" for name in names.split(",")}
    listed = {f"{module}.{name}" for module, name in PUBLIC} | {module for module, _ in PUBLIC}
    assert used - listed == set()


@pytest.mark.parametrize("module", sorted({module for module, _ in PUBLIC}))
def test_a_public_docstring_names_every_parameter(module):
    things = [getattr(import_module(module), name) for place, name in PUBLIC if place == module]
    assert undocumented(things) == {}


@pytest.mark.parametrize("layer", CORE)
def test_so_does_an_internal_docstring_of_the_core(layer):
    things = [
        thing
        for module in MODULES
        if module.split(".")[1] == layer
        for name, thing in vars(import_module(module)).items()
        if not name.startswith("_") and getattr(thing, "__module__", None) == module
    ]
    assert undocumented(things) == {}


@pytest.mark.parametrize("package", ["relialib", *(m for m in MODULES if m.count(".") == 1)])
def test_the_examples_in_docstrings_run(package, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    inside = [m for m in MODULES if m.startswith(f"{package}.") and package != "relialib"]
    for module in [package, *inside]:
        assert not doctest.testmod(import_module(module), verbose=False).failed, module


@pytest.mark.parametrize("name", ["form", "form_runs", "estimate_pf", "sorm"])
def test_a_function_loaded_on_first_use_behaves_like_any_other(name):
    function, star = getattr(rl, name), {}
    exec("from relialib import *", star)
    assert name in dir(rl) and star[name] is function
    assert pickle.loads(pickle.dumps(function)) is function
    assert f"    {name}(" in pydoc.plain(pydoc.render_doc(rl))


def test_dice_is_still_where_it_was_released():
    for module in ("relialib.searches", "relialib.searches.population"):
        assert import_module(module).Dice is rl.searches.RandomStreams
