import ast
import re
import sys
import tomllib

from helpers import ROOT

OURS = {"relialib", "relialib_compendium", "support"}
OPTIONAL = {"jupyterlab"}  # `relialib lab` says how to install it
DISTRIBUTIONS = {"markdown_it": "markdown_it_py"}  # where the name is not the module's


def imported(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module


def test_every_package_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["notebooks"]
    declared = {re.match(r"[\w-]+", line)[0].replace("-", "_") for line in requirements}
    files = [*ROOT.glob("relialib*/**/*.py"), *ROOT.glob("notebooks/**/*.py")]
    packages = {name.partition(".")[0] for file in files for name in imported(file)}
    foreign = packages - sys.stdlib_module_names - OURS - OPTIONAL
    assert {DISTRIBUTIONS.get(name, name.lower()) for name in foreign} <= declared
