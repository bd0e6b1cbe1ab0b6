"""The gamma distribution, which only a table can ask for."""

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, ndtr, ndtri

from relialib._checks import Array, positive
from relialib.variables import ByMoments


class Gamma(ByMoments):
    """A random variable with the gamma distribution, given as `Normal` is."""

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(f"{self}: the mean", self.mean)

    @property
    def _shape(self) -> float:
        return (self.mean / self.std) ** 2

    def from_u(self, u: Array) -> Array:
        tail = ndtr(-np.abs(u))
        low, high = gammaincinv(self._shape, tail), gammainccinv(self._shape, tail)
        return np.where(u < 0, low, high) * self.mean / self._shape

    def to_u(self, x: Array) -> Array:
        y = x * self._shape / self.mean
        below, above = gammainc(self._shape, y), gammaincc(self._shape, y)
        return np.where(below < above, ndtri(below), -ndtri(above))
