"""Calling a user's g: binding it by name, checking what it returns, and explaining its errors."""

import inspect
import pickle
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._checks import Array
from .._display import point_text

Values = Mapping[str, Array]
MISUSE = (TypeError, ValueError, AttributeError)  # what arrays raise in a g written for numbers
ON_ERROR = ("raise", "undefined", "failure")
SCALAR_ADVICE = (
    "If g takes one point at a time, pass vectorized=False to Problem. Otherwise write it with "
    "NumPy's elementwise functions (np.sqrt, np.minimum, np.where), which work on arrays."
)


class LimitState:
    """g as a function of a dict of equally long 1-D arrays. NaN means that g is undefined."""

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
        if unknown := [p.name for p in named if p.default is p.empty and p.name not in names]:
            raise ValueError(f"g's arguments {unknown} match no variable among {names}")
        takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
        self.arguments = [n for n in names if takes_all or n in {p.name for p in named}]
        if not self.arguments:
            raise ValueError(f"g's arguments match no variable among {names}")
        self.function, self.vectorized, self.on_error = function, vectorized, on_error

    def __call__(self, x: Values, again: Callable[[], Values] | None = None) -> Array:
        """g may change its arguments, so it gets copies, unless we can make x `again`."""
        x = self._taken(x)
        size = len(x[self.arguments[0]])
        with np.errstate(all="ignore"):
            if not self.vectorized:
                return np.array([self._at(x, i) for i in range(size)])
            try:
                values = self.function(**x) if again else self._on(x, 0, size)
            except Exception as error:
                x = self._taken(again()) if again else x
                if self.on_error != "raise":
                    return self._salvage(error, x, size)
                self._explain(error, x, size)
                raise
            return _numbers(values, size)

    def settle(self, values: Array, x: Callable[[], Values]) -> tuple[Array, int]:
        """The values with NaN as failure, if that was asked for, and how many were NaN."""
        if not (count := int(np.count_nonzero(undefined := np.isnan(values)))):
            return values, 0
        if self.on_error == "failure":  # but an input that is NaN is no verdict of g's
            given = ~np.isnan([*self._taken(x()).values()]).any(axis=0)
            values = np.where(undefined & given, -np.inf, values)
        return values, count

    def tolerant(self) -> "LimitState":
        """The same g, with NaN where it raises."""
        on_error = "undefined" if self.on_error == "raise" else self.on_error
        return LimitState(self.function, self.arguments, self.vectorized, on_error)

    def _taken(self, x: Values) -> Values:
        return {name: x[name] for name in self.arguments}

    def _on(self, x: Values, start: int, stop: int) -> Any:
        return self.function(**{name: row[start:stop].copy() for name, row in x.items()})

    def _at(self, x: Values, i: int) -> float:
        point, answered = {name: float(row[i]) for name, row in x.items()}, False
        try:
            value, answered = self.function(**point), True
            return value if isinstance(value, float) else float(_numbers(value, 1)[0])
        except Exception as error:
            if self.on_error != "raise" and not answered:
                return np.nan
            _blame(error, point)
            raise

    def _salvage(self, error: Exception, x: Values, size: int) -> Array:
        """Halve a batch that raised, until only the points that raise are NaN."""
        if size == 1:
            if isinstance(error, MISUSE) and not np.isnan(self._at(x, 0)):
                raise ValueError(f"g failed on arrays ({error}). {SCALAR_ADVICE}") from error
            return np.full(1, np.nan)
        halves = np.s_[: size // 2], np.s_[size // 2 :]
        return np.concatenate([self({k: row[half] for k, row in x.items()}) for half in halves])

    def _explain(self, error: Exception, x: Values, size: int) -> None:
        """Halve the batch down to the point that fails, or find that g cannot take arrays."""
        start, stop = 0, size
        while stop - start > 1:
            middle = (start + stop) // 2
            if _raises(self._on, x, start, middle):
                stop = middle
            else:
                start = middle
        if isinstance(error, MISUSE) and not _raises(self._at, x, start):
            raise ValueError(f"g failed on arrays ({error}). {SCALAR_ADVICE}") from error
        if _raises(self._on, x, start, stop):
            _blame(error, {name: float(row[start]) for name, row in x.items()})
        else:
            error.add_note(f"g raised this on {size} points together, and on none of them alone.")

    def __getstate__(self) -> dict[str, Any]:
        """Pickle for another process. A lambda or a notebook's function needs cloudpickle."""
        try:
            from cloudpickle import dumps
        except ImportError:
            dumps = pickle.dumps
        try:
            return vars(self) | {"function": dumps(self.function)}
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise ValueError(
                f"g cannot be sent to another process ({error}). Define it at the top level of a "
                "module, install cloudpickle, or use threads with workers=."
            ) from error

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, function=pickle.loads(state["function"]))


def _raises(call: Callable[..., Any], *arguments: Any) -> bool:
    try:
        call(*arguments)
    except Exception:
        return True
    return False


def _blame(error: Exception, point: dict[str, float]) -> None:
    vars(error)["point"] = point
    error.add_note(f"g raised this at {point_text(point, '')}")


def _numbers(returned: Any, size: int) -> Array:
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
