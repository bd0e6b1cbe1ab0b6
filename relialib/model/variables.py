"""Random variables, each a one-to-one map between its own values x and a standard normal u.

The maps are u = Φ⁻¹(F(x)) and its inverse. They are written with the logarithm of the nearer tail,
because 1 − Φ(u) rounds to zero beyond u = 8.3. Rackwitz and Fiessler's equivalent normals give the
same u.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import gammaln, log_ndtr, ndtr, ndtri, ndtri_exp

from .._checks import Array, between, finite, positive

REACH = 37.0  # the farthest u whose tail probability, 6e-300, is still an ordinary double


@dataclass(frozen=True)
class Variable(ABC):
    """A continuous random variable. `unit` is a label: nothing is converted."""

    unit: str = field(default="", kw_only=True, compare=False, repr=False)

    @abstractmethod
    def from_u(self, u: Array) -> Array:
        """The values that are as likely to be exceeded as the standard normal values u."""

    @abstractmethod
    def to_u(self, x: Array) -> Array:
        """The inverse of `from_u`."""


@dataclass(frozen=True)
class ByMoments(Variable):
    """A family given by the mean and standard deviation of the variable itself."""

    mean: float
    std: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "mean", finite(f"{self}: the mean", self.mean))
        object.__setattr__(self, "std", positive(f"{self}: the standard deviation", self.std))


class Normal(ByMoments):
    """Normal(mean, std)."""

    def from_u(self, u: Array) -> Array:
        x = self.std * u
        x += self.mean
        return x

    def to_u(self, x: Array) -> Array:
        return (x - self.mean) / self.std


class LogNormal(ByMoments):
    """LogNormal(mean, std), by the moments of the variable, not of its logarithm."""

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(f"{self}: the mean", self.mean)

    @cached_property
    def _log(self) -> Normal:
        variance = math.log1p((self.std / self.mean) ** 2)
        return Normal(math.log(self.mean) - variance / 2, math.sqrt(variance))

    def from_u(self, u: Array) -> Array:
        return np.exp(self._log.from_u(u))

    def to_u(self, x: Array) -> Array:
        return self._log.to_u(np.log(x))


class Gumbel(ByMoments):
    """Gumbel(mean, std), the distribution of maxima."""

    @property
    def _scale(self) -> float:
        return self.std * math.sqrt(6) / math.pi

    def from_u(self, u: Array) -> Array:
        return self.mean - self._scale * (np.euler_gamma + np.log(-log_ndtr(u)))

    def to_u(self, x: Array) -> Array:
        return ndtri_exp(-np.exp((self.mean - x) / self._scale - np.euler_gamma))


class Weibull(ByMoments):
    """Weibull(mean, std), the two-parameter distribution on x > 0."""

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(f"{self}: the mean", self.mean)
        between(f"{self}: std / mean", self.std / self.mean, 1e-5, 1e3)

    @cached_property
    def _shape_and_scale(self) -> tuple[float, float]:
        from scipy.optimize import brentq

        target = math.log1p((self.std / self.mean) ** 2)
        shape = brentq(lambda k: gammaln(1 + 2 / k) - 2 * gammaln(1 + 1 / k) - target, 0.05, 1e6)
        return shape, self.mean / math.gamma(1 + 1 / shape)

    def from_u(self, u: Array) -> Array:
        shape, scale = self._shape_and_scale
        return scale * (-log_ndtr(-u)) ** (1 / shape)

    def to_u(self, x: Array) -> Array:
        shape, scale = self._shape_and_scale
        return -ndtri_exp(-((x / scale) ** shape))


@dataclass(frozen=True)
class ByEnds:
    lower: float
    upper: float

    def __post_init__(self) -> None:
        if finite(f"{self}: lower", self.lower) >= finite(f"{self}: upper", self.upper):
            raise ValueError(f"{self}: lower must be less than upper")


@dataclass(frozen=True)
class Uniform(ByEnds, Variable):
    """Uniform(lower, upper): every value between the two is equally likely."""

    def from_u(self, u: Array) -> Array:
        tail = (self.upper - self.lower) * ndtr(-np.abs(u))
        return np.where(u < 0, self.lower + tail, self.upper - tail)

    def to_u(self, x: Array) -> Array:
        below, above = x - self.lower, self.upper - x
        u = ndtri(np.minimum(below, above) / (self.upper - self.lower))
        return np.where(below < above, u, -u)


@dataclass(frozen=True)
class Interval(ByEnds):
    """Interval(lower, upper): a value known only to lie between the two. See `beta_range`."""

    unit: str = field(default="", kw_only=True, compare=False, repr=False)


@dataclass(frozen=True)
class FromScipy(Variable):
    """A frozen `scipy.stats` distribution. A tail that SciPy cannot resolve maps to NaN."""

    frozen: Any

    def from_u(self, u: Array) -> Array:
        u = np.asarray(u, dtype=float)
        x, low = np.empty_like(u), u < 0
        with np.errstate(all="ignore"):
            x[low], x[~low] = self.frozen.ppf(ndtr(u[low])), self.frozen.isf(ndtr(-u[~low]))
            # Many families compute isf(q) as ppf(1 − q), which loses the far upper tail.
            far = np.array((u > 5) & np.isinf(self.frozen.support()[1]))
            if far.any():
                far[far] = ~(np.abs(self.to_u(x[far]) - u[far]) < 1e-8)
            if far.any():
                x[far] = self._solve(u[far])
        return x

    def _solve(self, u: Array) -> Array:
        from scipy.optimize.elementwise import bracket_root, find_root

        def gap(x: Array, u: Array) -> Array:
            return np.minimum(self.to_u(x), 40) - u

        start = self.frozen.isf(1e-6)
        bracket = bracket_root(gap, start, xmin=self.frozen.median(), args=(u,)).bracket
        root = find_root(gap, bracket, args=(u,))
        return np.where(np.abs(root.f_x) < 1e-4, root.x, np.nan)

    def to_u(self, x: Array) -> Array:
        below, above = self.frozen.cdf(x), self.frozen.sf(x)
        return np.where(below < above, ndtri(below), -ndtri(above))

    def __repr__(self) -> str:
        named = [f"{key}={value}" for key, value in self.frozen.kwds.items()]
        return f"{self.frozen.dist.name}({', '.join([*map(str, self.frozen.args), *named])})"


def as_variable(name: str, value: Any) -> Variable | Interval | float:
    """Check one entry of a problem's variables, and wrap it if it comes from SciPy."""
    if isinstance(value, Variable | Interval):
        return value
    if hasattr(getattr(value, "dist", None), "pdf"):
        median = value.median()
        if np.ndim(median) or not np.isfinite(median):
            raise ValueError(f"variable {name!r}: {FromScipy(value)} has invalid parameters")
        return FromScipy(value)
    try:
        return finite(name, value)
    except ValueError:
        raise ValueError(
            f"variable {name!r} must be a distribution such as Normal(mean, std), an Interval, a "
            f"frozen continuous scipy.stats distribution or a finite number, not {value!r}"
        ) from None
