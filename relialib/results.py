"""What the analyses return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from scipy.special import chdtrc, ndtr, ndtri, owens_t

from ._checks import Array
from .display import Tabular, point_text
from .plot import plot
from .problem import Problem
from .sensitivity import direction_by_variable, sensitivities

if TYPE_CHECKING:
    from matplotlib.figure import Figure


Result = TypeVar("Result")
AT_ORIGIN = 1e-6  # in u: a design point this near has no direction to speak of
ONE_AT_A_TIME = (
    "one point at a time. If it takes arrays and treats each point by itself, "
    "Problem(..., vectorized=True) is faster"
)


class ConvergenceError(RuntimeError):
    """An analysis has no answer to stand by. What it had found is in `result`."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


@dataclass(frozen=True, repr=False)
class FormResult(Tabular):
    """A first-order result.

    Attributes
    ----------
    method
        The name of the method that gave it.
    beta
        The distance from the origin of standard normal space to the limit state, negative if the
        origin fails.
    design_points, betas
        Every distinct locally nearest point found, nearest first, and the β of each.
    u
        The nearest design point, in standard normal space.
    importance
        Each variable's share of the uncertainty at `design_point`; the shares add up to 1.
    alpha
        The unit vector toward failure, by axis of u, so that `u` is β·α. It is positive for a load
        and negative for a resistance. With correlation it depends on the order of the variables.
    calls, undefined
        The number of points at which g was evaluated, and of those where it raised or was NaN.
    converged, message
        Whether the method's stopping test was met and any second opinion agrees, and if not, why.
        That does not prove that no nearer point exists.
    out_of_reach
        True if the search ended because g kept its sign everywhere. `beta` is then infinite.
    note
        What was checked, and what was left unchecked.
    noise
        How far g's noise or rounding moves the limit state, in u; 0 if none was seen.
    history, history_calls, path
        After each iteration: β, the calls spent so far, and the point u (a column of `path`).
    one_at_a_time
        Whether g was found to need one point at a time.
    """

    method: str
    beta: float
    design_points: tuple[dict[str, float], ...]
    betas: tuple[float, ...]
    importance: dict[str, float]
    calls: int
    converged: bool
    message: str
    history: tuple[float, ...]
    history_calls: tuple[int, ...]
    path: Array = field(compare=False)
    u: Array = field(compare=False)
    out_of_reach: bool = False
    alpha: dict[str, float] = field(default_factory=dict, compare=False)
    note: str = field(default="", compare=False)
    undefined: int = 0
    noise: float = 0.0
    one_at_a_time: bool = field(default=False, compare=False)
    _union: float | None = None  # the probability beyond any of several design points
    _problem: Problem | None = field(default=None, compare=False)  # not pickled, as g may not be

    @property
    def pf(self) -> float:
        """The first-order probability of failure, which is Φ(−β) if there is one design point.

        With several, it is that of the union of their half-spaces, by Ditlevsen's upper bound.
        """
        if self._union is None:
            return float(ndtr(-self.beta))
        return self._union if self.beta > 0 else 1 - self._union

    @property
    def design_point(self) -> dict[str, float]:
        """The nearest point of the limit state; empty if the search met none."""
        return self.design_points[0] if self.design_points else {}

    @cached_property
    def sensitivities(self) -> dict[str, dict[str, float]]:
        """For each random variable, dβ/dμ as "mean" and dβ/dσ as "std".

        They cost no call of g, except under very strong correlation. Then the first use makes
        2n + 1 calls for n variables, which `calls` does not count.
        """
        if self._problem is None:
            raise ValueError("only a result that `form` returned has sensitivities")
        alpha = np.array(list(self.alpha.values()))
        return sensitivities(self._problem, self.beta, alpha, self.toward_failure)

    @cached_property
    def toward_failure(self) -> Array:
        """α by each variable's own normal score, so that its sign is that variable's effect."""
        alpha = np.array(list(self.alpha.values()))
        if self._problem is None:
            return alpha
        exact = self.method in ("default", "hlrf") and not self.noise
        return direction_by_variable(self._problem, self.u, alpha, self.noise, exact)

    def plot(self, grid: int | None = None) -> "Figure":
        """Draw the result, with matplotlib.

        For two variables it shows the limit state and the design points, which takes `grid`² calls of
        g: by default 101², or 21² if g is not vectorised. Otherwise, or if the result was pickled and
        so has no g, it shows the importance and the convergence.
        """
        return plot(self, self._problem, grid)

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name != "_problem"}
        return state | ({"sensitivities": self.sensitivities} if self._problem else {})

    def _rows(self) -> list[tuple[str, str]]:
        rows = [("method", self.method), ("β", f"{self.beta:z.4f}"), ("Pf", f"{self.pf:.3g}")]
        if self._union is not None:
            rows[-1] = ("Pf, by all design points", f"{self.pf:.3g}")
        if self.design_points:
            rows += [("design point", point_text(self.design_point))]
            rows += [("u*", point_text(dict(zip(self.alpha, self.u)), "z.3f"))]
            rows += [("α", point_text(self.alpha, "+z.3f"))]
            rows += [("importance", point_text(self.importance, ".0%"))]
        for beta, point in zip(self.betas[1:], self.design_points[1:]):
            rows += [(f"also, at β = {beta:z.4f}", point_text(point))]
        if self.noise:
            rows += [("noise in u", f"{self.noise:.1g}")]
        return [*rows, *closing_rows(self)]


def form_result(
    problem: Problem,
    method: str,
    sign: float,
    points: Sequence[Array],
    path: Array,
    history_calls: Sequence[int],
    calls: int,
    message: str = "",
    normal: Array | None = None,
    **fields: Any,
) -> FormResult:
    """Assemble a result from the design `points` in u, nearest first, and the `sign` of β.

    A `message` means that the search has not converged. g's `normal` is needed only where β = 0.
    """
    # Adding 0.0, here and to alpha, turns −0.0 into 0.0.
    betas = tuple(sign * float(np.linalg.norm(u)) + 0.0 for u in points)
    u = points[0] if points else np.full(len(problem.names), np.nan)
    toward_failure = sign * u if normal is None or u.any() else -normal
    with np.errstate(invalid="ignore"):
        alpha = toward_failure / np.linalg.norm(toward_failure) + 0.0
    return FormResult(
        method=method,
        beta=betas[0] if points else sign * np.inf,
        design_points=tuple(problem.point_at(point) for point in points),
        betas=betas,
        importance=problem.importance_of(toward_failure),
        calls=int(calls),
        converged=not message,
        message=message,
        history=tuple((sign * np.linalg.norm(path, axis=0)).tolist()),
        history_calls=tuple(np.asarray(history_calls).tolist()),
        path=path,
        u=u,
        alpha=dict(zip(problem.names, alpha.tolist())),
        one_at_a_time=bool(problem.limit_state.form),
        _union=_union_bound(np.array(points))
        if len(points) > 1 and abs(betas[0]) > AT_ORIGIN
        else None,
        _problem=problem,
        **fields,
    )


def _union_bound(points: Array) -> float:
    """Ditlevsen's upper bound (1979) on the probability beyond the tangent planes at these rows."""
    b = np.linalg.norm(points, axis=1)
    a = b[:, None]
    rho = np.clip(points @ points.T / (a * b), -1 + 1e-12, 1 - 1e-12)
    # The probability beyond both of two planes is the sum of two such terms, with Owen's T.
    term = ndtr(-a) / 2 - owens_t(a, (b - rho * a) / (a * np.sqrt(1 - rho**2)))
    shared_with_a_nearer_one = np.tril(term + term.T, -1).max(axis=1)
    outside_the_ball = chdtrc(points.shape[1], b[0] ** 2)  # which holds all the half-spaces
    return float(min(np.sum(ndtr(-b) - shared_with_a_nearer_one), outside_the_ball))


@dataclass(frozen=True, repr=False)
class SimulationResult(Tabular):
    """A sampled failure probability `pf`, with its 95% confidence interval `ci`.

    `cov` is the standard error over pf. `converged` says whether the precision asked for was reached,
    and `message` why not. The other attributes are as in `FormResult`.
    """

    method: str
    pf: float
    ci: tuple[float, float]
    cov: float
    calls: int
    converged: bool = True
    message: str = ""
    note: str = ""
    undefined: int = 0
    one_at_a_time: bool = field(default=False, compare=False)

    @property
    def beta(self) -> float:
        """The generalised reliability index, −Φ⁻¹(Pf)."""
        return float(-ndtri(self.pf))

    def _rows(self) -> list[tuple[str, str]]:
        low, high = self.ci
        # Show enough digits to tell the ends of the interval apart.
        digits = next((d for d in range(3, 10) if high - low > high * 10 ** (1 - d)), 9)
        return [
            ("method", self.method),
            ("Pf", f"{self.pf:.{digits}g}"),
            ("95% interval", f"{low:.{digits}g} to {high:.{digits}g}"),
            ("β", f"{self.beta:z.3f}"),
            *closing_rows(self),
        ]


def closing_rows(result: Any, calls: str = "") -> list[tuple[str, str]]:
    """The rows that end a result's printout: on the calls of g, and on what was checked."""
    rows = [("calls of g", calls or f"{result.calls:,}")]
    if result.one_at_a_time:
        rows += [("g was given", ONE_AT_A_TIME)]
    if result.undefined:
        rows += [("g raised or was NaN", f"at {result.undefined:,} of them")]
    if result.note:
        rows += [("checked", result.note)]
    if result.message and not result.converged:
        rows += [("NOT CONVERGED", result.message)]
    return rows


def checked(result: Result, strict: bool) -> Result:
    """Return `result`, but raise `ConvergenceError` if it has not converged and `strict` is true."""
    found: Any = result
    if strict and not found.converged:
        advice = "Pass strict=False for the result as it stands."
        raise ConvergenceError(f"{found.method}: {found.message}. {advice}", result)
    return result
