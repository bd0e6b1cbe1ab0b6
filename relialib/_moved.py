"""The names that a release had in `relialib`, and where each lives now.

Code that uses an old name gets the very same object.
"""

import pkgutil
import sys
from functools import partial
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# A place is a module, or "module:name" for something in a module.
MOVED = {
    # What `import relialib as rl` gives, and loads on first use.
    "relialib.form": "relialib_extras.toolbox.form:form",
    "relialib.form_runs": "relialib_extras.toolbox.form:form_runs",
    "relialib.estimate_pf": "relialib_extras.toolbox.rare_events.estimate:estimate_pf",
    "relialib.sorm": "relialib_extras.toolbox.sorm:sorm",
    "relialib.read_variables": "relialib_extras.tables:read_variables",
    "relialib.read_runs": "relialib_extras.tables:read_runs",
    # Modules that released programs import, or that their pickles name.
    "relialib.model.problem": "relialib.problem",
    "relialib.model.surface": "relialib.surface",
    "relialib.model.variables": "relialib.variables",
    "relialib.design_point.fosm": "relialib.fosm",
    "relialib.design_point.hlrf": "relialib.hlrf",
    "relialib.design_point.multiplier": "relialib.multiplier",
    "relialib.design_point.ranges": "relialib.ranges",
    "relialib.compendium.runs": "relialib.as_printed",
    "relialib.compendium.fingerprint": "relialib_extras.earlier_releases.fingerprint",
    "relialib.compendium.ledger": "relialib_compendium.verdicts.ledger",
    "relialib.compendium.one_run": "relialib_compendium.verdicts.one_run",
    "relialib.compendium.records": "relialib_compendium.verdicts.records",
    "relialib.compendium.rules": "relialib_compendium.verdicts.rules",
    "relialib.compendium.wording": "relialib_compendium.verdicts.wording",
    "relialib.compendium.paper_table": "relialib_compendium.display.paper_table",
    "relialib.compendium.plots": "relialib_compendium.display.plots",
    "relialib.compendium.sheet": "relialib_compendium.display.sheet",
    "relialib.compendium.style": "relialib_compendium.display.style",
    "relialib.compendium.plots.closing_in": "relialib_extras.earlier_releases.figures:closing_in",
    "relialib.compendium.plots.verdict_map": "relialib_compendium.display.verdict_map:verdict_map",
    "relialib.runner.cli": "relialib_compendium.runner.cli",
    "relialib.model.limit_state": "relialib.limit_state",
    "relialib.model.from_scipy": "relialib_extras.toolbox.from_scipy",
    "relialib.model.labels": "relialib_extras.tables.by_label",
    "relialib.tables.lookup": "relialib_extras.tables.lookup",
    "relialib.second_order": "relialib_extras.toolbox.sorm",
    "relialib.probability.sorm": "relialib_extras.toolbox.sorm",
    "relialib.toolbox.sorm": "relialib_extras.toolbox.sorm",
    "relialib.variables.FromScipy": "relialib_extras.toolbox.from_scipy:FromScipy",
    "relialib.variables.Gamma": "relialib_extras.tables.gamma:Gamma",
}
_MODULES = {old for old, place in MOVED.items() if ":" not in place}
_FOLDERS = {old.rpartition(".")[0] for old in _MODULES}


def is_installed(old: str) -> bool:
    """Whether the package that now holds an old name is there."""
    return find_spec(MOVED[old].partition(".")[0]) is not None


def _moved(old: str) -> Any:
    """Import the module or the object that went by an old name."""
    module, _, name = MOVED[old].partition(":")
    return pkgutil.resolve_name(f"{module}:{name}")  # without a colon, it hides an ImportError


def attribute(package: str, name: str) -> Any:
    """Serve as the `__getattr__` of a package that no longer holds all that it did."""
    old = f"{package}.{name}"
    if old in _FOLDERS:
        return pkgutil.resolve_name(f"{old}:")
    if old not in MOVED:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    if not is_installed(old):
        raise AttributeError(f"{old} needs the package {MOVED[old].partition('.')[0]}")
    return _moved(old)


class _OldImports(MetaPathFinder, Loader):
    """Answers an `import` of an old module with the new one, and of an old folder with an empty one."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name in _MODULES or name in _FOLDERS:
            return ModuleSpec(name, self, is_package=name in _FOLDERS)
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in _FOLDERS:
            vars(module)["__getattr__"] = partial(attribute, module.__name__)
        else:
            sys.modules[module.__name__] = _moved(module.__name__)


# First in line, as a checkout may still have the old folders, with nothing but __pycache__ in them.
sys.meta_path.insert(0, _OldImports())
