"""The folders are layers, and each says in its docstring which others it may import."""

import ast
import re
from importlib.util import resolve_name

import pytest
from helpers import ROOT

import relialib

LAYERS = re.findall(r"`(\w+)`", relialib.__doc__)
SOURCE = ROOT / "relialib"


def layers_imported(file):
    package = ".".join(file.relative_to(ROOT).parts[:-1])
    module = ast.parse(file.read_text("utf-8"))
    for node in ast.walk(module):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = ""
            if isinstance(node, ast.ImportFrom):
                start = resolve_name("." * node.level + (node.module or ""), package) + "."
            names = [(start + alias.name).split(".") for alias in node.names]
            layers = {"".join(name[1:2]) for name in names if name[0] == "relialib"}
            is_on_first_use = node not in module.body
            yield from layers - {"toolbox"} if is_on_first_use else layers


def test_every_module_is_in_a_layer():
    names = {path.stem for path in SOURCE.glob("[!_]*") if path.name != "py.typed"}
    assert names == set(LAYERS)


@pytest.mark.parametrize("layer", [*LAYERS, "_checks", "_display", "_html"])
def test_a_layer_imports_only_what_it_declares_and_that_lies_before_it(layer):
    files = sorted((SOURCE / layer).rglob("*.py")) or [SOURCE / f"{layer}.py"]
    head = SOURCE / layer / "__init__.py" if (SOURCE / layer).is_dir() else files[0]
    docstring = ast.get_docstring(ast.parse(head.read_text("utf-8")))
    declared = set(re.findall(r"`(\w+)`", docstring.partition("May import")[2]))
    assert declared <= set(LAYERS[: LAYERS.index(layer)] if layer in LAYERS else [])
    imported = {name for file in files for name in layers_imported(file)}
    assert imported - {layer, "_checks", "_display", "_html"} == declared
