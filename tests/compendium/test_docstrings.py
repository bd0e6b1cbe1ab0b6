"""`help()` explains every public name, each argument, and what is returned."""

import ast
import re

import pytest
from helpers import ROOT


def public(parent):
    for node in parent.body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and not node.name.startswith("_"):
            yield node
            if isinstance(node, ast.ClassDef):
                yield from public(node)


@pytest.mark.parametrize(
    "file", sorted(ROOT.glob("relialib/compendium/*.py")), ids=lambda p: p.stem
)
def test_a_public_name_has_a_numpy_docstring(file):
    for node in public(ast.parse(file.read_text("utf-8"))):
        doc = ast.get_docstring(node)
        assert doc, node.name
        is_property = any("property" in ast.unparse(each) for each in node.decorator_list)
        if isinstance(node, ast.ClassDef) or is_property:
            continue
        section = doc.partition("Parameters\n---")[2]
        listed = re.findall(r"\w+", " ".join(re.findall(r"(?m)^\S.*", section)))
        arguments = {arg.arg for arg in ast.walk(node.args) if isinstance(arg, ast.arg)}
        assert arguments - {"self", "cls"} <= set(listed), node.name
        if ast.unparse(node.returns) != "None":
            assert re.search(r"(Returns|Yields)\n---", doc), node.name
