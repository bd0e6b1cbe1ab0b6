"""A mixture of normals to sample from, fitted to weighted samples of the failure region."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri, softmax

from .._checks import Array

# The wide components get a fixed share of the samples, which bounds the importance weights. This is
# Hesterberg's defensive mixture (1995).
WIDE_SHARE = 0.3
WIDE_SHARE_WITHOUT_SAMPLES = 0.4  # where the mixture rests on the design points alone
LEAST_SAMPLES = 5  # a covariance needs this many independent samples, and at least dim / 2
EM_STEPS = 10  # of expectation-maximisation, which fits only the shares, and so settles quickly


class Gaussian(NamedTuple):
    """A normal distribution with `deviations` along a few `axes`, and `rest` in all other directions.

    Its cost grows with the number of variables, and not with its square.
    """

    mean: Array
    axes: Array
    deviations: Array
    rest: float

    @staticmethod
    def isotropic(mean: Array, deviation: float = 1.0) -> "Gaussian":
        return Gaussian(mean, np.zeros((len(mean), 0)), np.zeros(0), deviation)

    @staticmethod
    def around(point: Array) -> "Gaussian":
        """Centred on a design point, and wider along the limit state, which may bend inward."""
        axis = point / max(float(np.linalg.norm(point)), 1e-300)
        return Gaussian(point, axis[:, None], np.ones(1), 1 + 1 / len(point))

    @staticmethod
    def beyond(point: Array) -> "Gaussian":
        """Like the failures behind a design point: they lie within about 1/β of its tangent plane."""
        beta = float(np.linalg.norm(point))
        axis = point / max(beta, 1e-300)
        depth = 1 / (1 + beta)
        return Gaussian(point + depth * axis, axis[:, None], np.array([min(1, 1.7 * depth)]), 1.0)

    @staticmethod
    def fit(u: Array, weights: Array, independent: float) -> "Gaussian":
        """Fit a normal to weighted samples, which count for so many `independent` ones.

        Axes whose variances differ by no more than chance would explain get one common variance.
        """
        dim = len(u)
        mean = u @ weights
        centred = (u - mean[:, None]) * np.sqrt(weights)
        variances, axes = np.linalg.eigh(centred @ centred.T)
        chance = 1.2 * math.sqrt(dim / independent)  # the Marchenko–Pastur spread, plus 20%
        ratio = variances / max(variances.mean(), 1e-300)
        alike = (ratio < (1 + chance) ** 2) & ((ratio > (1 - chance) ** 2) | (chance >= 1))
        variances = np.r_[variances[~alike], variances[alike].mean() if alike.any() else 1]
        # A little too wide is far safer than a little too narrow.
        *deviations, rest = np.sqrt(np.maximum(variances, 1e-12) * (1 + 1 / (1 + dim)))
        return Gaussian(mean, axes[:, ~alike], np.array(deviations), rest)

    def log_ratio(self, u: Array, squares: Array) -> Array:
        """The logarithm of this density over the standard normal one. `squares` is ‖u‖²."""
        along = self.axes.T @ u - (self.mean @ self.axes)[:, None]
        whole = (squares - 2 * self.mean @ u + self.mean @ self.mean) / self.rest**2
        z = whole + (self.deviations**-2.0 - self.rest**-2) @ along**2
        volume = len(u) * math.log(self.rest) + np.log(self.deviations / self.rest).sum()
        return (squares - z) / 2 - volume

    def draw(self, count: int, rng: np.random.Generator, *, stratified: bool) -> Array:
        z = rng.standard_normal((len(self.mean), count))
        along = drawn = self.axes.T @ z
        if stratified:  # a Latin hypercube along the axes
            strata = rng.permuted(np.tile(np.arange(count), (len(drawn), 1)), axis=1)
            along = ndtri(np.maximum((strata + rng.random(strata.shape)) / count, 1e-300))
        stretch = self.axes @ (self.deviations[:, None] * along - self.rest * drawn)
        return self.mean[:, None] + self.rest * z + stretch


class Mixture(NamedTuple):
    """The sampling density: normal `components`, and the share of the samples that each gives."""

    components: list[Gaussian]
    shares: Array

    def draw(
        self, count: int, rng: np.random.Generator, *, stratified: bool = False
    ) -> tuple[Array, Array]:
        """Samples, and the logarithm of each one's importance weight.

        `stratified` samples vary less than independent ones. So the usual formula overstates their
        variance, and the interval errs on the safe side.
        """
        counts = rng.multinomial(count, self.shares)
        if stratified:  # each component gets its share, rounded at random
            ends = np.minimum(count * np.cumsum(self.shares) + rng.random(), count).astype(int)
            counts = np.diff([0, *ends[:-1], count])
        parts = zip(self.components, counts)
        u = np.hstack([part.draw(n, rng, stratified=stratified) for part, n in parts if n])
        return u, self.log_weights(u)

    def log_weights(self, u: Array) -> Array:
        with np.errstate(divide="ignore"):
            log_shares = np.log(self.shares)[:, None]
            return -logsumexp(_log_ratios(self.components, u) + log_shares, axis=0)


def fit_mixture(u: Array, weights: Array, efficiency: float, points: list[Array]) -> Mixture:
    """Build a sampling density from narrow components that fit the failures u, and wide ones.

    u may be empty if there are design `points`. `efficiency` is the effective sample size per
    sample: 1 for independent samples, and less for the correlated states of a Markov chain.
    """
    wide = [Gaussian.around(p) for p in points]
    narrow = [Gaussian.beyond(p) for p in points]
    likelihood = softmax([log_ndtr(-np.linalg.norm(p)) for p in points]) if points else np.zeros(0)
    wide_shares = np.sqrt(likelihood)
    if not len(weights):
        share = WIDE_SHARE_WITHOUT_SAMPLES
        return Mixture(
            wide + narrow, np.r_[share * wide_shares / wide_shares.sum(), (1 - share) * likelihood]
        )

    fitted = _fitted(u, weights, efficiency, wide)
    centre = u @ weights / weights.sum()
    spread = math.sqrt(_squares(u) @ weights / weights.sum() / len(u))
    wide += [Gaussian.isotropic(centre), Gaussian.isotropic(0 * centre, max(1.0, spread))]
    components = wide + narrow + fitted
    fixed = np.r_[wide_shares, 0.3, 0.3, np.zeros(len(narrow + fitted))]
    # Share out the rest by expectation-maximisation.
    densities = softmax(_log_ratios(components, u), axis=0)
    shares = np.full(len(components), 1 / len(components))
    for _ in range(EM_STEPS):
        shares = shares * (densities @ (weights / weights.sum() / (shares @ densities)))
    return Mixture(
        components, WIDE_SHARE * fixed / fixed.sum() + (1 - WIDE_SHARE) * shares / shares.sum()
    )


def _fitted(u: Array, weights: Array, efficiency: float, centres: list[Gaussian]) -> list[Gaussian]:
    """A normal for all the samples, and for those nearest to each centre, where they are enough."""
    groups = [np.ones(len(weights), dtype=bool)]
    fitted = []
    if len(centres) > 1:
        nearest = _log_ratios(centres, u).argmax(axis=0)
        groups += [nearest == k for k in range(len(centres))]
    for group in groups:
        if weights[group].sum() > 0:
            share = weights[group] / weights[group].sum()
            independent = efficiency / np.sum(share**2)
            if independent >= max(LEAST_SAMPLES, len(u) / 2):
                fitted.append(Gaussian.fit(u[:, group], share, independent))
    return fitted


def _log_ratios(components: list[Gaussian], u: Array) -> Array:
    squares = _squares(u)
    return np.array([component.log_ratio(u, squares) for component in components])


def _squares(u: Array) -> Array:
    return np.einsum("ij,ij->j", u, u)
