"""SciPy's distributions as variables, with either of its interfaces."""

import pickle
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ._checks import Array
from ._workers import pickled
from .variables import Variable

FAR = 5.0  # beyond this u, many families take a tail as 1 minus the other, and lose its digits
AT_BOUND = 1e-6  # of the interquartile range: a value this near a bound needs no more digits


@dataclass(frozen=True)
class FromScipy(Variable):
    """The SciPy distribution `frozen`, with a `unit`. A tail that SciPy cannot resolve maps to NaN."""

    frozen: Any

    @cached_property
    def _law(self) -> Any:
        """The distribution under the older interface's names."""
        if hasattr(self.frozen, "ppf"):
            return self.frozen
        names = {"ppf": "icdf", "isf": "iccdf", "cdf": "cdf", "sf": "ccdf", "var": "variance"}
        return SimpleNamespace(**{old: getattr(self.frozen, new) for old, new in names.items()})

    @property
    def discrete(self) -> bool:
        kinds = type(getattr(self.frozen, "dist", self.frozen)).__mro__
        return any(kind.__name__ in ("rv_discrete", "DiscreteDistribution") for kind in kinds)

    @cached_property
    def moments(self) -> tuple[float, float]:
        return float(self.frozen.mean()), float(np.sqrt(self._law.var()))

    def from_u(self, u: Array) -> Array:
        u = np.asarray(u, dtype=float)
        x = np.full_like(u, np.nan)
        with np.errstate(all="ignore"):
            for side, half, quantile in ((-1, u < 0, self._law.ppf), (1, u >= 0, self._law.isf)):
                if half.any():
                    x[half] = quantile(ndtr(-np.abs(u[half])))
                far = side * u > FAR
                if not self.discrete and far.any():
                    x[far] = self._verified(x[far], u[far], side)
        return np.clip(x, *self.frozen.support()) if self.discrete else x

    def to_u(self, x: Array) -> Array:
        below = self._law.cdf(x)
        above = self._law.sf(x)
        return np.where(below < above, ndtri(below), -ndtri(above))

    def _verified(self, x: Array, u: Array, side: int) -> Array:
        """The values of one far tail, solved for afresh wherever they do not map back to u."""
        from scipy.optimize.elementwise import bracket_root, find_root

        bound = self.frozen.support()[side > 0]
        (low, median, high) = self._quartiles
        wrong = ~(np.abs(self.to_u(x) - u) < (1e-8 if np.isinf(bound) else 1e-4))
        if np.isfinite(bound):
            wrong &= side * u < side * self.to_u(bound - side * AT_BOUND * (high - low))
        if wrong.any():

            def gap(distance: Array, u: Array) -> Array:
                return np.minimum(side * self.to_u(median + side * distance), 40) - side * u

            bracket = bracket_root(gap, 0, high - low, xmin=0, factor=4, args=(u[wrong],)).bracket
            root = find_root(gap, bracket, args=(u[wrong],))
            x[wrong] = np.where(np.abs(root.f_x) < 1e-3, median + side * root.x, np.nan)
        return x

    @cached_property
    def _quartiles(self) -> Array:
        return self._law.ppf(np.array([0.25, 0.5, 0.75]))

    def __getstate__(self) -> dict[str, Any]:
        """Some of SciPy's newer distributions hold lambdas, which `pickle` alone refuses."""
        return {"unit": self.unit, "frozen": pickled(self.frozen, repr(self))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, frozen=pickle.loads(state["frozen"]))

    def __repr__(self) -> str:
        if not hasattr(self.frozen, "dist"):
            return " ".join(str(self.frozen).split())
        named = [f"{key}={value}" for key, value in self.frozen.kwds.items()]
        name = type(self.frozen.dist).__name__.removesuffix("_gen")
        return f"{name}({', '.join([*map(str, self.frozen.args), *named])})"


def as_variable(name: str, value: Any) -> FromScipy:
    """Wrap the SciPy distribution `value`, or raise `ValueError` for the variable `name`."""
    if {"rv_histogram", "rv_sample"} & {kind.__name__ for kind in type(value).__mro__}:
        value = value.freeze()  # these have no parameters, so users pass them unfrozen
    if not (hasattr(value, "icdf") or hasattr(value, "kwds")):
        raise ValueError(
            f"variable {name!r} must be a distribution with its parameters, not {value!r}"
        )
    median = value.median()
    if np.ndim(median) or not np.isfinite(median):
        raise ValueError(f"variable {name!r}: {FromScipy(value)} has invalid parameters")
    return FromScipy(value)
