"""`relialib migrate`: all that the project knows about the pickles of its earlier releases."""

import io
import pickle
import pkgutil
import re
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

import relialib
from relialib import nataf

from .display.table_data import BREAK, Entry, Text
from .verdicts.wording import MARKS

State = dict[str, Any]

PACKAGES = ("relialib", "relialib_extras", "relialib_compendium")
# Where the names live that have moved, and that `import relialib` does not give.
HOMES = {
    "relialib.as_printed": ("Runs", "_control_of_own_search"),
    "relialib.from_scipy": ("FromScipy",),
    "relialib.limit_state": ("LimitState",),
    "relialib.ranges": ("BetaRange",),
    "relialib.sorm": ("SormResult",),
    "relialib.surface": ("Surface", "_Terms"),
    "relialib.variables": ("Gamma",),
    "relialib_compendium.display.paper_table": ("Cell", "PaperTable"),
    "relialib_compendium.display.sheet": ("Sheet",),
    "relialib_compendium.display.text_frame": ("TextFrame", "TextSeries"),
    "relialib_compendium.verdicts.rules": ("Judgement", "Printed"),
}


def migrate(old: Path | str, new: Path | str) -> None:
    """Rewrite the pickles of any release in today's form, for plain `pickle.load`.

    Unpickling runs code, so migrate only files that you trust.

    Your own functions, such as g, are neither called nor changed, and need not be importable. For
    an instance of a class that your script defines, call this function from that script.

    Parameters
    ----------
    old
        A file of one pickle, or of several in a row. It is only read.
    new
        The file to write, which must not exist. Nothing is written unless all could be rewritten.
    """
    old, new = Path(old), Path(new)
    if new.exists() or new.is_symlink():
        raise FileExistsError(f"{new} exists already; name a new file to write")
    content = old.read_bytes()
    stream = io.BytesIO(content)
    pickles: list[bytes] = []
    try:
        while not pickles or stream.tell() < len(content):
            pickles.append(_rewrite(stream))
    except ValueError as error:
        place = f" after its pickle number {len(pickles)}" if pickles else ""
        raise ValueError(f"cannot migrate {old}{place}: {error}") from error
    file = new.open("xb")
    try:
        with file:
            file.writelines(pickles)
    except BaseException:
        new.unlink()
        raise
    print(f"Wrote {new}: {len(pickles)} pickle(s) from {old}, in today's form.")


def _rewrite(stream: io.BytesIO) -> bytes:
    """Read the next pickle, and give it in today's form or raise `ValueError`."""
    reader = _Reader(stream)
    try:
        thing = reader.load()
    except _Explained:
        raise
    except Exception as error:  # a damaged pickle raises many kinds
        missing = [str(error.name)] if isinstance(error, ImportError) else reader.missing
        if missing:
            raise ValueError(
                f"it needs {', '.join(missing)}. Install what is missing, or call "
                "relialib_compendium.migrate.migrate(old, new) from the script that defines it"
            ) from error
        raise ValueError(f"it is not a pickle, or is cut short or damaged ({error!r})") from error
    try:
        return pickle.dumps(thing)  # which, unlike cloudpickle's, opens without another package
    except (pickle.PicklingError, AttributeError, TypeError):
        if not find_spec("cloudpickle"):
            raise ValueError("a function in it needs the package cloudpickle") from None
    import cloudpickle

    return cloudpickle.dumps(thing)


class _Explained(ValueError):
    """A failure to read a pickle, whose message already names the cause."""


class _Call:
    """Stands for what `function(*arguments)` will give when the new pickle is loaded."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self.function = function
        self.arguments = arguments

    def __call__(self, *_: Any, **__: Any) -> Any:
        """Refuse, though being callable lets it stand for the function of a `partial`."""
        raise TypeError("a stand-in cannot be called")

    def __reduce__(self) -> tuple[Any, ...]:
        return self.function, self.arguments


class _Variables(dict[str, Any]):
    """Reads a table that also answered to labels, and writes a plain dict."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _ByLabel:
    """A stored g(**x) that may ask for a table's labels, as in x["R [kN]"], in place of its names."""

    g: Callable[..., Any]
    label_of: dict[str, str]
    asks_for_labels: bool

    def __call__(self, /, **x: Any) -> Any:
        if not self.asks_for_labels:
            try:
                return self.g(**x)
            except KeyError as error:
                if error.args[0] not in self.label_of.values():
                    raise
                self.asks_for_labels = True
        return self.g(**{self.label_of.get(name, name): value for name, value in x.items()})


class _Reader(pickle._Unpickler):
    """The unpickler written in Python, which alone lets us mend a state before it is set."""

    stack: list[Any]
    load_build: Callable[[], None]

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.missing: list[str] = []

    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] in PACKAGES:
            return self._ours(module, name)
        if (module, name) == ("pkgutil", "resolve_name"):  # as an earlier migration wrote it
            return lambda place: self.find_class(*place.split(":"))
        if not re.fullmatch(r"[\w.-]+", module + name):
            raise pickle.UnpicklingError("no name of a class")  # as in a text that begins with "c"
        reference = _Call(pkgutil.resolve_name, f"{module}:{name}")
        try:
            found = super().find_class(module, name)
        except Exception:  # importing a user's module may raise anything
            self.missing.append(f"{module}.{name}")
            return reference
        # The script that runs now may have another function of that name.
        return reference if module == "__main__" and not isinstance(found, type) else found

    def _ours(self, module: str, name: str) -> Any:
        """Find by its name alone what a release had in `module`."""
        if name in STAND_INS:
            return STAND_INS[name]
        first = name.partition(".")[0]  # of a method, its class
        home = "relialib" if first in relialib.__all__ else module
        home = next((place for place, names in HOMES.items() if first in names), home)
        try:
            return super().find_class(home, name)
        except (ImportError, AttributeError) as error:
            if isinstance(error, ImportError) and not str(error.name).startswith("relialib"):
                raise _Explained(f"its {name} needs the package {error.name}") from error
            raise _Explained(f"relialib no longer has {module}.{name}") from error

    def _build(self) -> None:
        """Set the state of the object that is being read, in today's form if it is one of ours."""
        thing, state = self.stack[-2:]
        kind = type(thing)
        name = kind.__name__ if kind.__module__.partition(".")[0] in PACKAGES else ""
        if name in MENDS:
            MENDS[name](state)
        if name in ("LimitState", "FromScipy"):  # whose __setstate__ would open the inner pickle
            vars(thing).update(self.stack.pop())
        else:
            self.load_build()

    dispatch: ClassVar[Any] = pickle._Unpickler.dispatch | {pickle.BUILD[0]: _build}


def _inner(content: bytes) -> _Call:
    """Carry over a pickle within a pickle, unopened unless it may hold something of ours."""
    if b"relialib" in content:
        try:
            content = _rewrite(io.BytesIO(content))
        except ValueError as error:
            raise _Explained(error) from error
    return _Call(pickle.loads, content)


def _mend_limit_state(state: State) -> None:
    state["function"] = _inner(state["function"])
    state.setdefault("on_error", "raise")
    state.setdefault("form", "")


def _mend_from_scipy(state: State) -> None:
    if isinstance(state["frozen"], bytes):  # since version 4
        state["frozen"] = _inner(state["frozen"])


def _mend_problem(state: State) -> None:
    state.pop("_labels", None)
    if "_g" not in state:  # since version 3
        return
    state["limit_state"] = state.pop("_g")
    state["random_variables"] = state.pop("_random")
    state["cholesky_factor"] = state.pop("_factor")
    state["pearson_matrix"] = state.pop("_pearson", None)
    if state["correlation"]:
        order = list(state["random_variables"])
        state["pearson_matrix"] = nataf.pearson_matrix(order, state["correlation"])


def _mend_form_result(state: State) -> None:
    """Give α to a result of version 1, if it shows which variable each axis of u is."""
    if "alpha" in state:
        return
    names = list(state["importance"])
    if len(names) > len(state["u"]):  # constants and unused variables have no axis
        names = [name for name in names if state["importance"][name]]
    is_known = len(names) == len(state["u"]) and state["beta"] != 0
    state["alpha"] = dict(zip(names, (state["u"] / state["beta"]).tolist())) if is_known else {}


def _mend_runs(state: State) -> None:
    state.pop("_sample_of_g", None)
    state.setdefault("settings", {})
    if state.get("checked") and not state.get("message") and not state.get("note"):
        state["note"] = "by an earlier release"
    control = state["_control"]
    if control.func.__name__ == "_control_of_own_search" and len(control.args) == 4:  # version 3
        problem, spent, seeds, loop = control.args
        same_loop = partial(relialib.as_printed, problem, seeds=seeds, **loop)
        state["_control"] = partial(control.func, same_loop, spent)


def _mend_sheet(state: State) -> None:
    state.pop("anchors", None)


def _mend_paper_table(state: State) -> None:
    """Put each entry into its cell. Releases kept them, or only their lines, by the cell's text."""
    import pandas as pd

    attrs = state["attrs"]
    if "ids" not in attrs:
        return
    ids = attrs.pop("ids")
    parts = attrs.pop("parts", {})
    entries = attrs.pop("entries", {})  # since version 4
    verdicts = attrs.setdefault("verdicts", {})
    columns, index = state["_mgr"].axes
    cells = state["_mgr"].as_array().astype(object)
    for place, cell in np.ndenumerate(cells):
        if not isinstance(cell, str):
            continue
        entry = entries.get(cell) or _entry(parts.get(cell, cell.split(BREAK)))
        claim = ids.get(place, "")
        cells[place] = Text.of(entry._replace(claim=claim))
        if claim:
            verdicts[claim] = verdicts.get(claim, {}) | {"verdict": entry.verdict}
    state["_mgr"] = pd.DataFrame(cells, index, columns, dtype=object)._mgr


def _entry(lines: list[str]) -> Entry:
    for verdict, (sign, _) in MARKS.items():
        if marked := re.fullmatch(rf"{re.escape(sign)} (.+) \[(\d+)\]", lines[-1]):
            return Entry(lines[:-1], verdict, marked[1], int(marked[2]))
    return Entry(lines)


STAND_INS = {"Variables": _Variables, "_ByLabel": _ByLabel}
MENDS = {
    "FormResult": _mend_form_result,
    "FromScipy": _mend_from_scipy,
    "LimitState": _mend_limit_state,
    "PaperTable": _mend_paper_table,
    "Problem": _mend_problem,
    "Runs": _mend_runs,
    "Sheet": _mend_sheet,
}
