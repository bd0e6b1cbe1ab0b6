"""A quadratic response surface, and the Latin hypercube of runs to fit it to."""

import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array, generator, pair, whole
from .display import Tabular, point_text
from .results import ConvergenceError


def latin_hypercube(
    bounds: Mapping[str, tuple[float, float]], n: int, *, seed: int = 0
) -> dict[str, Array]:
    """Choose where to run a slow model: a Latin hypercube, optimised for an even spread.

    `bounds` holds each input's `(lower, upper)`, and each of `n` equal slices of that range gets one
    run. Returns, for each input, its value in every run.

    M. D. McKay, R. J. Beckman and W. J. Conover (1979), "A comparison of three methods for selecting
    values of input variables in the analysis of output from a computer code", Technometrics 21.
    """
    from scipy.stats import qmc

    for name, ends in bounds.items():
        if not np.less(*pair(f"the bounds of {name!r}", ends)):
            raise ValueError(f"the bounds of {name!r} must be (lower, upper), not {ends}")
    design = qmc.LatinHypercube(len(bounds), optimization="random-cd", rng=generator(seed))
    lower, upper = zip(*bounds.values())
    points = qmc.scale(design.random(whole("n", n)), lower, upper)
    return dict(zip(bounds, points.T))


@dataclass(frozen=True, repr=False, eq=False)
class Surface(Tabular):
    """A full quadratic, fitted to some `runs`. Call it with the inputs by name.

    `cv_error` is the root-mean-square error of predicting each run from all the others, and
    `cv_share` is that error as a share of the response's standard deviation.
    """

    runs: dict[str, Array]
    cv_error: float
    cv_share: float
    _coefficients: Array
    _terms: "_Terms"

    def __call__(self, /, **x: Any) -> Array:
        return np.einsum("i,i...->...", self._coefficients, self._terms(x))

    def covers(self, point: Mapping[str, float]) -> bool:
        """Whether the runs surround a `point`, such as a design point. If not, this also warns.

        They do not if an input is beyond their range, or the point has more leverage than any run.
        """
        design = self._terms(self.runs)
        inverse = np.linalg.pinv(design)
        greatest = np.einsum("ij,ji->i", inverse, design).max()
        remote = np.sum((inverse @ self._terms(point)) ** 2) > greatest + 1e-9
        beyond = [k for k, row in self.runs.items() if not row.min() <= point[k] <= row.max()]
        if beyond or remote:
            where = f"beyond their range of {', '.join(beyond)}" if beyond else "far from them all"
            warnings.warn(
                f"the point {point_text(point)} lies outside the runs, {where}: "
                "the surface is extrapolating there",
                stacklevel=2,
            )
        return not (beyond or remote)

    def _rows(self) -> list[tuple[str, str]]:
        count = len(next(iter(self.runs.values())))
        error = f"{self.cv_error:.3g}, or {self.cv_share:.1%} of the response's deviation"
        return [
            ("fit", f"{len(self._coefficients)} coefficients to {count} runs"),
            ("cross-validated error", error if self.cv_share > 1e-9 else "none: the fit is exact"),
        ]


def fit_surface(
    runs: Mapping[str, ArrayLike], response: ArrayLike, *, strict: bool = True
) -> Surface:
    """Fit a full quadratic response surface to the runs of a model, by least squares.

    Parameters
    ----------
    runs
        For each input, its value in every run. n inputs need (n + 1)(n + 2)/2 + 2 runs or more,
        not counting repeats.
    response
        The model's output in every run. Rows from pandas are paired by their index.
    strict
        If False, a fit that would be refused is returned.

    Returns
    -------
    Surface
        A function of the inputs by name, with its cross-validated error.

    Raises
    ------
    ConvergenceError
        If the fit predicts the runs worse than their mean does. It names the run that fits worst.

    References
    ----------
    G. E. P. Box and K. B. Wilson (1951), "On the experimental attainment of optimum conditions",
    Journal of the Royal Statistical Society B 13, 1-45.
    """
    if not hasattr(runs, "items"):
        raise ValueError("runs must be a dict by input, such as {'t1': [...], 't2': [...]}")
    names = [name for name, _ in runs.items()]
    *rows, y = _paired([*(runs[name] for name in names), response])
    x = dict(zip(names, rows))
    terms = (len(x) + 1) * (len(x) + 2) // 2
    if y.size < terms + 2:
        raise ValueError(
            f"too few runs: {y.size} cannot fit and check the {terms} coefficients of a quadratic "
            f"in {list(x)}; give at least {terms + 2}"
        )
    for name, row in [*x.items(), ("the response", y)]:
        if row.shape != (y.size,) or not np.isfinite(row).all():
            raise ValueError(f"{name} needs one finite number for each of the {y.size} runs")
        if np.ptp(row) == 0:
            raise ValueError(f"the runs are degenerate: {name} is {row[0]:g} in all of them")
    basis = _Terms(x)
    design = basis(x).T
    left, singular, right = np.linalg.svd(design, full_matrices=False)
    if singular[0] > 1e5 * singular[-1]:
        raise ValueError(
            "the runs are degenerate: they cannot tell a quadratic's terms apart. Each input needs "
            "three or more levels, and must not move in step with another."
        )
    inverse = (right.T / singular) @ left.T
    leverage = np.einsum("ij,ji->i", design, inverse)
    if leverage.max() > 1 - 1e-9:
        raise ValueError(
            f"the runs are degenerate: run {leverage.argmax() + 1} alone decides a coefficient, "
            "so the fit cannot be cross-validated"
        )
    residuals = y - design @ (inverse @ y)
    error = _cv_error(design, residuals, leverage)
    surface = Surface(x, error, error / float(y.std()), inverse @ y, basis)
    if strict and surface.cv_share > 1:
        worst = np.argmax(residuals**2 / (1 - leverage))
        raise ConvergenceError(
            f"the fit predicts the runs worse than a constant does: its cross-validated error is "
            f"{surface.cv_share:.0%} of the response's deviation. Run {worst + 1} fits worst, with "
            f"{y[worst]:g} at {point_text({name: row[worst] for name, row in x.items()})}. Check "
            "that run, or narrow the region. Pass strict=False for the fit as it stands.",
            surface,
        )
    return surface


def _paired(columns: list[Any]) -> list[Array]:
    """The columns as arrays, with those from pandas in the order of the first one's index."""
    index = next((column.index for column in columns if hasattr(column, "iloc")), None)
    arrays = []
    for column in columns:
        if hasattr(column, "iloc") and not column.index.equals(index):
            if not column.index.is_unique or Counter(column.index) != Counter(index):
                raise ValueError(
                    "the rows cannot be paired by their indexes, which differ or have repeats. "
                    "To pair them by position, pass response.to_numpy()."
                )
            column = column.loc[index]
        arrays.append(np.array(column, dtype=float))
    return arrays


def _cv_error(design: Array, residuals: Array, leverage: Array) -> float:
    """The error of predicting each run without it, and without its repeats, which would give it away."""
    # Runs are at one place if they agree to a thousandth of each input's range.
    rows = np.ascontiguousarray(design.round(3) + 0.0)  # −0.0 would have other bytes than 0.0
    places, place = np.unique(rows.view(f"V{rows[0].nbytes}"), return_inverse=True)
    if len(places) < design.shape[1] + 2:
        raise ValueError(
            f"too few runs: without their repeats there are only {len(places)}, and checking the fit "
            f"takes {design.shape[1] + 2}"
        )
    # Leaving a place out moves the fit there by Σ(leverage · residual) / (1 − Σ leverage).
    place = place.ravel()
    shift = np.bincount(place, leverage * residuals)[place]
    remaining = 1 - np.bincount(place, leverage)[place]
    used = remaining > 1e-9  # a place that alone decides a coefficient cannot be left out
    errors = residuals[used] + shift[used] / remaining[used]
    return float(np.sqrt(np.mean(errors**2)))


class _Terms:
    """1, each input and each product of two, with the inputs scaled to the runs' range."""

    def __init__(self, runs: Mapping[str, Array]) -> None:
        self.scales = {name: (row.mean(), np.ptp(row)) for name, row in runs.items()}
        self.i, self.j = np.triu_indices(len(runs) + 1)

    def __call__(self, x: Mapping[str, Any]) -> Array:
        missing = [name for name in self.scales if name not in x]
        if missing:
            raise ValueError(f"the surface needs a value for {missing}")
        shape = np.broadcast(*(x[name] for name in self.scales)).shape
        z = np.ones((len(self.scales) + 1, *shape))
        for row, (name, (centre, width)) in enumerate(self.scales.items(), 1):
            z[row] = (x[name] - centre) / width
        return z[self.i] * z[self.j]
