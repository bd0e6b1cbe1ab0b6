"""Random variables, each a one-to-one map between its own values x and a standard normal u.

The maps are u = Φ⁻¹(F(x)) and its inverse. They are written with the logarithm of the nearer tail,
because 1 − Φ(u) rounds to zero beyond u = 8.3. Rackwitz and Fiessler's equivalent normals give the
same u.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import (
    gammainc,
    gammaincc,
    gammainccinv,
    gammaincinv,
    gammaln,
    log_ndtr,
    ndtr,
    ndtri,
    ndtri_exp,
)

from .._checks import Array, between, finite, positive

REACH = 37.0  # the farthest u whose tail probability, 6e-300, is still an ordinary double


@dataclass(frozen=True)
class Variable(ABC):
    """A random variable. `unit` is a label: nothing is converted."""

    unit: str = field(default="", kw_only=True, compare=False, repr=False)

    @property
    def discrete(self) -> bool:
        return False

    @property
    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation."""
        nodes, weights = np.polynomial.hermite_e.hermegauss(40)
        x = self.from_u(nodes)
        mean = np.average(x, weights=weights)
        return float(mean), math.sqrt(np.average((x - mean) ** 2, weights=weights))

    @abstractmethod
    def from_u(self, u: Array) -> Array:
        """The values that are as likely to be exceeded as the standard normal values u."""

    @abstractmethod
    def to_u(self, x: Array) -> Array:
        """The inverse of `from_u`."""

    def overwrite(self, u: Array) -> Array:
        """`from_u`, free to use the memory of u for its result."""
        return self.from_u(u)


@dataclass(frozen=True, init=False)
class ByMoments(Variable):
    """A family given by the variable's own mean, and its `std` or its `cov`, which is std / |mean|."""

    mean: float
    std: float

    def __init__(
        self, mean: float, std: float | None = None, *, cov: float | None = None, unit: str = ""
    ) -> None:
        family = type(self).__name__
        if (std is None) == (cov is None):
            raise ValueError(f"{family}({mean!r}, ...) needs either std or cov, and not both")
        if cov is not None:
            size = positive(f"{family} with cov: |mean|", abs(finite(f"{family}: the mean", mean)))
            std = positive(f"{family}: cov", cov) * size
        vars(self).update(mean=mean, std=std, unit=unit)
        self.__post_init__()

    @property
    def moments(self) -> tuple[float, float]:
        return self.mean, self.std

    def __post_init__(self) -> None:
        object.__setattr__(self, "mean", finite(f"{self}: the mean", self.mean))
        object.__setattr__(self, "std", positive(f"{self}: the standard deviation", self.std))


class Normal(ByMoments):
    """Normal(mean, std)."""

    def from_u(self, u: Array) -> Array:
        return self.std * u + self.mean

    def overwrite(self, u: Array) -> Array:
        return np.add(np.multiply(u, self.std, out=u), self.mean, out=u)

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

    def overwrite(self, u: Array) -> Array:
        return np.exp(self._log.overwrite(u), out=u)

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


class Gamma(ByMoments):
    """Gamma(mean, std), as a table can name it. With std = mean it is the exponential."""

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(f"{self}: the mean", self.mean)

    @property
    def _shape(self) -> float:
        return (self.mean / self.std) ** 2

    def from_u(self, u: Array) -> Array:
        tail = ndtr(-np.abs(u))
        x = np.where(u < 0, gammaincinv(self._shape, tail), gammainccinv(self._shape, tail))
        return x * self.mean / self._shape

    def to_u(self, x: Array) -> Array:
        y = x * self._shape / self.mean
        below, above = gammainc(self._shape, y), gammaincc(self._shape, y)
        return np.where(below < above, ndtri(below), -ndtri(above))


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

    def __post_init__(self) -> None:
        if finite(f"{self}: lower", self.lower) > finite(f"{self}: upper", self.upper):
            raise ValueError(f"{self}: lower must be less than upper, or equal to it")
