"""Calling a user's g: binding its arguments by name, and checking what it returns."""

import inspect
import pickle
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._checks import Array

Values = Mapping[str, Array]
ON_ERROR = ("raise", "undefined", "failure")
SCALAR_ADVICE = (
    "If g takes one point at a time, pass vectorized=False to Problem. Otherwise write it with "
    "NumPy's elementwise functions (np.sqrt, np.minimum, np.where), which work on arrays."
)


class LimitState:
    """A user's g, as a function of a dict of equally long 1-D arrays.

    Parameters
    ----------
    function, vectorized, on_error
        g and its two settings, as `Problem` takes them.
    names
        The names of all variables. Those that g takes become `arguments`.
    """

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
        self.function, self.vectorized, self.on_error = function, vectorized, on_error

    def __call__(self, x: Values, again: Callable[[], Values] | None = None) -> Array:
        """Evaluate g on a batch of points.

        Parameters
        ----------
        x
            The variables' values. g gets copies, as it may modify its arguments.
        again
            A function that makes `x` anew. With it g gets the originals, which saves the copying.

        Returns
        -------
        ndarray
            g at each point, or NaN where it is undefined.
        """
        x = self._arguments_in(x)
        size = len(x[self.arguments[0]])
        with np.errstate(all="ignore"):
            if not self.vectorized:
                return np.array([self.at_point(x, i) for i in range(size)])
            try:
                values = self.function(**x) if again else self.on_copies(x)
            except Exception as error:
                from . import _raising as exceptions

                if again:
                    x = self._arguments_in(again())
                if self.on_error != "raise":
                    return exceptions.nan_where_it_raises(self, x, error)
                exceptions.explain(self, x, error)
                raise
            return _numbers(values, size)

    def on_copies(self, x: Values) -> Any:
        """Call g on copies of the arrays `x`, and return its answer unchecked."""
        return self.function(**{name: row.copy() for name, row in x.items()})

    def at_point(self, x: Values, i: int) -> float:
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
            from ._raising import attach_point

            attach_point(error, point)
            raise

    def settle(self, values: Array, x: Callable[[], Values]) -> tuple[Array, int]:
        """Count the undefined points, and make them failures if `on_error` is "failure".

        Parameters
        ----------
        values
            g at a batch of points.
        x
            A function that gives those points. It is called only if they are needed.

        Returns
        -------
        values : ndarray
            The same, with −inf for each NaN that counts as failure.
        undefined : int
            How many were NaN.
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
