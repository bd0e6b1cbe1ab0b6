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

from ._checks import Array, between, finite, positive

REACH = 37.0  # the farthest u whose tail probability, 6e-300, is still an ordinary double


@dataclass(frozen=True)
class Variable(ABC):
    """The base of all random variables. `unit` is a label: nothing is converted."""

    unit: str = field(default="", kw_only=True, compare=False, repr=False)

    @property
    def discrete(self) -> bool:
        """Whether the variable takes only separate values."""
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
        """Map standard normal values to the variable's own: x = F⁻¹(Φ(u))."""

    @abstractmethod
    def to_u(self, x: Array) -> Array:
        """Map the variable's own values to standard normal ones: u = Φ⁻¹(F(x))."""

    def overwrite(self, u: Array) -> Array:
        """Return `from_u(u)`, in the memory of `u` if that is quicker."""
        return self.from_u(u)


@dataclass(frozen=True, init=False)
class ByMoments(Variable):
    """The base of the families given by `mean`, and `std` or `cov`. `unit` is a label."""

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

    @property
    def parameters(self) -> tuple[float, float]:
        """The two numbers that the family's `transform` takes."""
        return self.moments

    @staticmethod
    @abstractmethod
    def transform(u: Array, first: Any, second: Any, /) -> Array:
        """`from_u` by the `parameters`. As arrays, they serve many variables at once."""

    def from_u(self, u: Array) -> Array:
        return self.transform(u, *self.parameters)

    def __post_init__(self) -> None:
        object.__setattr__(self, "mean", finite(f"{self}: the mean", self.mean))
        object.__setattr__(self, "std", positive(f"{self}: the standard deviation", self.std))


class Normal(ByMoments):
    """A normal random variable, by its `mean` and either its standard deviation `std` or `cov`.

    `cov` is the coefficient of variation, std / |mean|. `unit` is a label: nothing is converted.
    """

    @staticmethod
    def transform(u: Array, mean: Any, std: Any) -> Array:
        return std * u + mean

    def overwrite(self, u: Array) -> Array:
        return np.add(np.multiply(u, self.std, out=u), self.mean, out=u)

    def to_u(self, x: Array) -> Array:
        return (x - self.mean) / self.std


class LogNormal(ByMoments):
    """A positive random variable whose logarithm is normal, as strengths often are.

    It is given as `Normal` is. `mean` and `std` are those of the variable, not of its logarithm.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(f"{self}: the mean", self.mean)

    @property
    def parameters(self) -> tuple[float, float]:
        return self._log.moments

    @cached_property
    def _log(self) -> Normal:
        variance = math.log1p((self.std / self.mean) ** 2)
        return Normal(math.log(self.mean) - variance / 2, math.sqrt(variance))

    @staticmethod
    def transform(u: Array, log_mean: Any, log_std: Any) -> Array:
        return np.exp(Normal.transform(u, log_mean, log_std))

    def overwrite(self, u: Array) -> Array:
        return np.exp(self._log.overwrite(u), out=u)

    def to_u(self, x: Array) -> Array:
        return self._log.to_u(np.log(x))


class Gumbel(ByMoments):
    """A random variable with Gumbel's distribution of maxima (type I), as yearly loads often have.

    It is given as `Normal` is, by its `mean` and `std` or `cov`, and not by a location and a scale.
    """

    @property
    def parameters(self) -> tuple[float, float]:
        return self.mean, self._scale

    @property
    def _scale(self) -> float:
        return self.std * math.sqrt(6) / math.pi

    @staticmethod
    def transform(u: Array, mean: Any, scale: Any) -> Array:
        return mean - scale * (np.euler_gamma + np.log(-log_ndtr(u)))

    def to_u(self, x: Array) -> Array:
        return ndtri_exp(-np.exp((self.mean - x) / self._scale - np.euler_gamma))


class Weibull(ByMoments):
    """A random variable with Weibull's two-parameter distribution on x > 0.

    It is given as `Normal` is, by its `mean` and `std` or `cov`. The shape and scale are solved for.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(f"{self}: the mean", self.mean)
        between(f"{self}: std / mean", self.std / self.mean, 1e-5, 1e3)

    @cached_property
    def parameters(self) -> tuple[float, float]:
        from scipy.optimize import brentq

        target = math.log1p((self.std / self.mean) ** 2)
        shape = brentq(lambda k: gammaln(1 + 2 / k) - 2 * gammaln(1 + 1 / k) - target, 0.05, 1e6)
        return shape, self.mean / math.gamma(1 + 1 / shape)

    @staticmethod
    def transform(u: Array, shape: Any, scale: Any) -> Array:
        return scale * (-log_ndtr(-u)) ** (1 / shape)

    def to_u(self, x: Array) -> Array:
        shape, scale = self.parameters
        return -ndtri_exp(-((x / scale) ** shape))


class Gamma(ByMoments):
    """A random variable with the gamma distribution, given as `Normal` is."""

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(f"{self}: the mean", self.mean)

    @property
    def _shape(self) -> float:
        return (self.mean / self.std) ** 2

    @staticmethod
    def transform(u: Array, mean: Any, std: Any) -> Array:
        shape = (mean / std) ** 2
        tail = ndtr(-np.abs(u))
        return np.where(u < 0, gammaincinv(shape, tail), gammainccinv(shape, tail)) * mean / shape

    def to_u(self, x: Array) -> Array:
        y = x * self._shape / self.mean
        below = gammainc(self._shape, y)
        above = gammaincc(self._shape, y)
        return np.where(below < above, ndtri(below), -ndtri(above))


@dataclass(frozen=True)
class ByEnds:
    """The base of the variables given by their ends, `lower` and `upper`."""

    lower: float
    upper: float

    def __post_init__(self) -> None:
        if finite(f"{self}: lower", self.lower) >= finite(f"{self}: upper", self.upper):
            raise ValueError(f"{self}: lower must be less than upper")


@dataclass(frozen=True)
class Uniform(ByEnds, Variable):
    """A random variable for which every value from `lower` to `upper` is equally likely."""

    def from_u(self, u: Array) -> Array:
        tail = (self.upper - self.lower) * ndtr(-np.abs(u))
        return np.where(u < 0, self.lower + tail, self.upper - tail)

    def to_u(self, x: Array) -> Array:
        below = x - self.lower
        above = self.upper - x
        u = ndtri(np.minimum(below, above) / (self.upper - self.lower))
        return np.where(below < above, u, -u)


@dataclass(frozen=True)
class Interval(ByEnds):
    """A value that is known only to lie from `lower` to `upper`, which may be equal.

    It has no distribution: see `beta_range`. `unit` is a label, and nothing is converted.
    """

    unit: str = field(default="", kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        if finite(f"{self}: lower", self.lower) > finite(f"{self}: upper", self.upper):
            raise ValueError(f"{self}: lower must be less than upper, or equal to it")


class Constant(float):
    """A plain number that keeps the `unit` with which a table states it. Nothing is converted."""

    unit: str

    def __new__(cls, value: float, unit: str = "") -> "Constant":
        constant = super().__new__(cls, value)
        constant.unit = unit
        return constant
