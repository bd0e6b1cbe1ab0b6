"""Calling a user's g: binding its arguments by name, and checking what it returns."""

import inspect
import pickle
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ._checks import Array
from ._workers import pickled
from .display import point_text

Values = Mapping[str, Array]
ON_ERROR = ("raise", "undefined", "failure")
# How `math` says that an argument is out of range, in Python up to 3.13 and since.
OUTSIDE_MATH = (
    "math domain error",
    "math range error",
    "expected a nonnegative input",
    "expected a positive input",
    "expected a number in range",
)
# What g raises if it gets an array where it wants a number, or the reverse.
WRONG_FORM = (TypeError, AttributeError, IndexError)


@dataclass(eq=False)
class LimitState:
    """A user's g, as a function of a dict of equally long 1-D arrays.

    Of the variables' names in `arguments`, it keeps those that g takes. If the probe has found that
    g needs one point at a time, `form` says how: as a "number" of NumPy's, or an "array" of one.
    """

    function: Callable[..., Any]
    arguments: list[str]
    vectorized: bool | None
    on_error: str
    form: str = ""

    def __post_init__(self) -> None:
        if self.on_error not in ON_ERROR:
            raise ValueError(f"on_error must be one of {ON_ERROR}, not {self.on_error!r}")
        self._keywords = _keywords(self.function, self.arguments)
        self.arguments = list(self._keywords)

    def call(self, x: Mapping[str, Any]) -> Any:
        """Call g on the variables' values as they are, and return its answer unchecked."""
        return self.function(**{keyword: x[name] for name, keyword in self._keywords.items()})

    def __call__(self, x: Values, again: Callable[[], Values] | None = None) -> Array:
        """Evaluate g on a batch of points, with NaN where it is undefined.

        g may modify its arguments, so it gets copies, unless `again` can make `x` anew.
        """
        size = _size(x)
        with np.errstate(all="ignore"):
            if not self.vectorized:
                x = self._arguments_in(x)
                return np.array([self._at_point(x, i) for i in range(size)])
            try:
                values = self.call(x) if again else self._on_copies(x)
            except Exception as error:
                x = self._arguments_in(again() if again else x)
                if self.on_error != "raise":
                    return self._nan_where_it_raises(x)
                self._explain(x, error)
                raise
            return as_numbers(values, size)

    def _on_copies(self, x: Values) -> Any:
        """Call g on copies of the arrays `x`, and return its answer unchecked."""
        return self.call({name: x[name].copy() for name in self.arguments})

    def _at_point(self, x: Values, i: int) -> float:
        """Evaluate g at point `i` of the batch `x`."""
        point = {name: float(row[i]) for name, row in x.items()}
        g_has_returned = False
        try:
            value = self._in_its_form(x, i) if self.form else self.call(point)
            g_has_returned = True
            return value if isinstance(value, float) else float(as_numbers(value, 1)[0])
        except Exception as error:
            if self.on_error != "raise" and not g_has_returned:
                return np.nan
            _attach_point(error, point)
            raise

    def _in_its_form(self, x: Values, i: int) -> Any:
        """Call g at one point. A branch that the probe did not reach may need the other form."""
        usual, other = ([i], i) if self.form == "array" else (i, [i])
        try:
            return self.call({name: row[usual] for name, row in x.items()})
        except (ValueError, OverflowError) as error:
            if str(error).startswith(OUTSIDE_MATH):
                return np.nan  # as NumPy's functions give
            raise
        except WRONG_FORM:
            with suppress(*WRONG_FORM):
                return self.call({name: row[other] for name, row in x.items()})
            raise

    def _nan_where_it_raises(self, x: Values) -> Array:
        """Halve a batch on which g raised, so as to lose only the points that raise alone."""
        if _size(x) == 1:
            return np.full(1, np.nan)
        return np.concatenate([self(half) for half in _halves(x)])

    def _explain(self, x: Values, error: Exception) -> None:
        """Add to g's exception the first point that raises it."""
        suspect = x
        while _size(suspect) > 1:
            first, second = _halves(suspect)
            suspect = first if self._raises(first) else second
        if self._raises(suspect):
            _attach_point(error, {name: float(row[0]) for name, row in suspect.items()})
        else:
            error.add_note(
                f"g raised this on {_size(x)} points together, and on none of them alone."
            )

    def _raises(self, x: Values) -> bool:
        try:
            self._on_copies(x)
        except Exception:
            return True
        return False

    def settle(self, values: Array, x: Callable[[], Values]) -> tuple[Array, int]:
        """Count the NaNs among g's `values`, and make them failures if `on_error` is "failure".

        `x` gives the points, and is called only if they are needed.
        """
        is_undefined = np.isnan(values)
        count = int(np.count_nonzero(is_undefined))
        if count and self.on_error == "failure":
            # Where an input is itself NaN, g's NaN says nothing about the structure.
            has_inputs = ~np.isnan([*self._arguments_in(x()).values()]).any(axis=0)
            values = np.where(is_undefined & has_inputs, -np.inf, values)
        return values, count

    def tolerant(self) -> "LimitState":
        """Return the same limit state, but with NaN wherever g raises."""
        return replace(self, on_error="undefined") if self.on_error == "raise" else self

    def _arguments_in(self, x: Values) -> Values:
        return {name: x[name] for name in self.arguments}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"function": pickled(self.function, "g")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, function=pickle.loads(state["function"]))
        self.__post_init__()


def _keywords(function: Callable[..., Any], names: list[str]) -> dict[str, str]:
    """For each variable that g takes, the keyword under which it takes it."""
    if not callable(function):
        raise ValueError(f"g must be a function of the variables, not {function!r}")
    parameters = inspect.signature(function).parameters.values()
    if any(p.kind is p.POSITIONAL_ONLY for p in parameters):
        raise ValueError(f"g must take its arguments by name; the variables are {names}")
    named = {p.name: p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)}
    takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
    keywords: dict[str, str] = {}
    for name in names:
        keyword = unicodedata.normalize("NFKC", name)  # as Python does to an argument, such as µ
        if keyword in named and keyword in keywords.values():
            raise ValueError(f"two of the variables {names} are {keyword!r} to Python; rename one")
        if keyword in named or takes_all:
            keywords[name] = keyword if keyword in named else name

    unbound = [p for p in named.values() if p.name not in keywords.values()]
    if unknown := [p.name for p in unbound if p.default is p.empty]:
        raise ValueError(f"g's arguments {unknown} match no variable among {names}")
    if not keywords:
        raise ValueError(f"g's arguments match no variable among {names}")
    defaulted = {_folded(p.name): p.name for p in unbound}
    for name in names:
        if name not in keywords and (argument := defaulted.get(_folded(name))):
            raise ValueError(
                f"g does not take the variable {name!r}, but has a default for {argument!r}. If they "
                "are the same, spell them alike. If not, rename one, or leave the variable out."
            )
    return keywords


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().replace("_", "")


def as_numbers(returned: Any, size: int) -> Array:
    """Check that g returned one number per point. Complex and masked values become NaN."""
    values = np.asarray(returned)
    if values.dtype.kind not in "fiuc":
        raise ValueError(
            f"g must return numbers, with failure at g <= 0, but returned {returned!r:.60}"
        )
    if values.size != size:
        raise ValueError(
            f"g returned {values.size} value(s) for {size} point(s), and not one for each"
        )
    if values.dtype.kind == "c":  # such as (-1.0) ** 0.5
        values = np.where(values.imag == 0, values.real, np.nan)
    if isinstance(returned, np.ma.MaskedArray):
        values = np.where(returned.mask, np.nan, values)
    return values.astype(float, copy=False).reshape(size)


def _attach_point(error: Exception, point: dict[str, float]) -> None:
    """Record the `point` at which g raised the `error`, as `error.point` and in a note."""
    vars(error)["point"] = point
    error.add_note(f"g raised this at {point_text(point, '')}")


def _size(x: Values) -> int:
    return len(next(iter(x.values())))


def _halves(x: Values) -> tuple[Values, Values]:
    middle = _size(x) // 2
    first = {name: row[:middle] for name, row in x.items()}
    second = {name: row[middle:] for name, row in x.items()}
    return first, second
