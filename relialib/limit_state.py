"""Calling a user's g: binding its arguments by name, and checking what it returns."""

import inspect
import pickle
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._checks import Array
from ._workers import pickled
from .display import point_text

Values = Mapping[str, Array]
ON_ERROR = ("raise", "undefined", "failure")
ARRAY_ERRORS = (TypeError, ValueError, AttributeError)  # what arrays raise in a g for floats
SCALAR_ADVICE = (
    "If g takes one point at a time, pass vectorized=False to Problem. Otherwise write it with "
    "NumPy's elementwise functions (np.sqrt, np.minimum, np.where), which work on arrays."
)


class LimitState:
    """A user's g, as a function of a dict of equally long 1-D arrays. It takes the `arguments`."""

    def __init__(
        self, function: Callable[..., Any], names: list[str], vectorized: bool, on_error: str
    ) -> None:
        if on_error not in ON_ERROR:
            raise ValueError(f"on_error must be one of {ON_ERROR}, not {on_error!r}")
        if not callable(function):
            raise ValueError(f"g must be a function of the variables, not {function!r}")
        parameters = inspect.signature(function).parameters.values()
        named = [p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
        if any(p.kind is p.POSITIONAL_ONLY for p in parameters):
            raise ValueError(f"g must take its arguments by name; the variables are {names}")
        unknown = [p.name for p in named if p.default is p.empty and p.name not in names]
        if unknown:
            raise ValueError(f"g's arguments {unknown} match no variable among {names}")
        takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
        self.arguments = [n for n in names if takes_all or n in {p.name for p in named}]
        if not self.arguments:
            raise ValueError(f"g's arguments match no variable among {names}")
        self.function = function
        self.vectorized = vectorized
        self.on_error = on_error

    def __call__(self, x: Values, again: Callable[[], Values] | None = None) -> Array:
        """Evaluate g on a batch of points, with NaN where it is undefined.

        g may modify its arguments, so it gets copies, unless `again` can make `x` anew.
        """
        x = self._arguments_in(x)
        size = _size(x)
        with np.errstate(all="ignore"):
            if not self.vectorized:
                return np.array([self._at_point(x, i) for i in range(size)])
            try:
                values = self.function(**x) if again else self._on_copies(x)
            except Exception as error:
                if again:
                    x = self._arguments_in(again())
                if self.on_error != "raise":
                    return self._nan_where_it_raises(x, error)
                self._explain(x, error)
                raise
            return _numbers(values, size)

    def _on_copies(self, x: Values) -> Any:
        """Call g on copies of the arrays `x`, and return its answer unchecked."""
        return self.function(**{name: row.copy() for name, row in x.items()})

    def _at_point(self, x: Values, i: int) -> float:
        """Evaluate g at point `i` of the batch `x`, which it gets as plain floats."""
        point = {name: float(row[i]) for name, row in x.items()}
        g_has_returned = False
        try:
            value = self.function(**point)
            g_has_returned = True
            return value if isinstance(value, float) else float(_numbers(value, 1)[0])
        except Exception as error:
            if self.on_error != "raise" and not g_has_returned:
                return np.nan
            _attach_point(error, point)
            raise

    def _nan_where_it_raises(self, x: Values, error: Exception) -> Array:
        """Halve a batch on which g raised, so as to lose only the points that raise alone."""
        if _size(x) > 1:
            return np.concatenate([self(half) for half in _halves(x)])
        if isinstance(error, ARRAY_ERRORS) and not np.isnan(self._at_point(x, 0)):
            raise _needs_floats(error) from error
        return np.full(1, np.nan)

    def _explain(self, x: Values, error: Exception) -> None:
        """Add to g's exception the first point that raises it, unless the fault is the arrays."""
        suspect = x
        while _size(suspect) > 1:
            first, second = _halves(suspect)
            suspect = first if _raises(self._on_copies, first) else second
        if isinstance(error, ARRAY_ERRORS) and not _raises(self._at_point, suspect, 0):
            raise _needs_floats(error) from error
        if _raises(self._on_copies, suspect):
            _attach_point(error, {name: float(row[0]) for name, row in suspect.items()})
        else:
            error.add_note(
                f"g raised this on {_size(x)} points together, and on none of them alone."
            )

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
        on_error = "undefined" if self.on_error == "raise" else self.on_error
        return LimitState(self.function, self.arguments, self.vectorized, on_error)

    def _arguments_in(self, x: Values) -> Values:
        return {name: x[name] for name in self.arguments}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"function": pickled(self.function, "g")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, function=pickle.loads(state["function"]))


def _needs_floats(error: Exception) -> ValueError:
    cause = str(error)
    if "truth value" in cause:  # NumPy advises .any() or .all(), which would mix the points
        cause = "`if`, `min` and `max` take one value. For an `if`, write np.where(condition, a, b)"
    return ValueError(f"g failed on arrays ({cause}). {SCALAR_ADVICE}")


def _numbers(returned: Any, size: int) -> Array:
    """Check that g returned one number per point. Complex and masked values become NaN."""
    values = np.asarray(returned)
    if values.dtype.kind not in "fiuc":
        raise ValueError(
            f"g must return numbers, with failure at g <= 0, but returned {returned!r:.60}"
        )
    if values.size != size:
        advice = SCALAR_ADVICE if values.size < size else "It must return one for each."
        raise ValueError(f"g returned {values.size} value(s) for {size} point(s). {advice}")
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


def _raises(call: Callable[..., Any], *arguments: Any) -> bool:
    try:
        call(*arguments)
    except Exception:
        return True
    return False
