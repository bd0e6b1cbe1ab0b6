"""A mixture of normals to sample from, fitted to weighted samples of the failure region."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp, softmax

from .._checks import Array

DEFENSIVE = 0.3  # the share of the wide components, which bounds the weights (Hesterberg's idea)
LEAST_SAMPLES = 5  # a covariance from fewer independent samples is noise
EM_STEPS = 10  # only the shares are fitted, and they settle quickly


class Gaussian(NamedTuple):
    """A normal distribution, by its mean, principal axes and the deviations along them."""

    mean: Array
    axes: Array
    deviations: Array

    @staticmethod
    def isotropic(mean: Array, deviation: float = 1.0) -> "Gaussian":
        return Gaussian(mean, np.eye(len(mean)), np.full(len(mean), deviation))

    @staticmethod
    def fit(u: Array, weights: Array, independent: float) -> "Gaussian":
        """Axes whose variances differ by no more than chance, in so few samples, share one."""
        dim, mean = len(u), u @ weights
        centred = u - mean[:, None]
        variances, axes = np.linalg.eigh((centred * weights) @ centred.T)
        chance = 1.2 * math.sqrt(dim / independent)  # Marchenko and Pastur's spread, and a fifth
        ratio = variances / max(variances.mean(), 1e-300)
        alike = (ratio < (1 + chance) ** 2) & ((ratio > (1 - chance) ** 2) | (chance >= 1))
        if alike.any():
            variances[alike] = variances[alike].mean()
        # A little too wide is far safer than a little too narrow.
        return Gaussian(mean, axes, np.sqrt(np.maximum(variances, 1e-12) * (1 + 1 / (1 + dim))))

    def log_ratio(self, u: Array) -> Array:
        """The logarithm of this density over the standard normal one."""
        z = (self.axes / self.deviations).T @ (u - self.mean[:, None])
        return np.sum(u**2 - z**2, axis=0) / 2 - np.log(self.deviations).sum()

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        z = rng.standard_normal((len(self.mean), count))
        return self.mean[:, None] + (self.axes * self.deviations) @ z


class Mixture(NamedTuple):
    components: list[Gaussian]
    shares: Array

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """Samples, and the logarithm of each one's importance weight."""
        counts = rng.multinomial(count, self.shares)
        u = np.hstack([component.draw(n, rng) for component, n in zip(self.components, counts)])
        ratios = np.array([component.log_ratio(u) for component in self.components])
        return u, -logsumexp(ratios, b=self.shares[:, None], axis=0)


def fit_mixture(u: Array, weights: Array, worth: float, points: list[Array]) -> Mixture:
    """A fitted component for the samples round each design point, and wide ones as a defence.

    `worth` is what one sample counts for beside an independent one. The defence holds a fixed
    share, which bounds the weights wherever the fitted components are too narrow.
    """
    defence = [Gaussian.isotropic(point) for point in points]
    likelihood = softmax([log_ndtr(-np.linalg.norm(point)) for point in points]) if points else []
    guard = [math.sqrt(p) for p in likelihood]
    fitted = []
    if len(weights):
        groups = [np.ones(len(weights), dtype=bool)]
        if len(points) > 1:
            nearest = np.argmax([component.log_ratio(u) for component in defence], axis=0)
            groups += [nearest == k for k in range(len(points))]
        for group in groups:
            if weights[group].sum() > 0:
                share = weights[group] / weights[group].sum()
                independent = worth / np.sum(share**2)
                if independent >= LEAST_SAMPLES:
                    fitted.append(Gaussian.fit(u[:, group], share, independent))
        centre = u @ weights / weights.sum()
        spread = math.sqrt(np.sum(u**2, axis=0) @ weights / weights.sum() / len(u))
        defence += [Gaussian.isotropic(centre), Gaussian.isotropic(0 * centre, max(1.0, spread))]
        guard += [0.3, 0.3]
    components, fixed = defence + fitted, np.array(guard + [0.0] * len(fitted)) / sum(guard)
    if not fitted:
        return Mixture(components, fixed)
    # Share out the rest by expectation-maximisation.
    densities = softmax([component.log_ratio(u) for component in components], axis=0)
    shares = np.full(len(components), 1 / len(components))
    for _ in range(EM_STEPS):
        shares = shares * (densities @ (weights / weights.sum() / (shares @ densities)))
    return Mixture(components, DEFENSIVE * fixed + (1 - DEFENSIVE) * shares / shares.sum())
