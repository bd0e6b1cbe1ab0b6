"""Second-order reliability: Breitung's correction of Φ(−β) for curvature."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtr, ndtri, ndtri_exp

from ._checks import Array, whole
from .display import Tabular
from .evaluator import Evaluator
from .form import form
from .global_search.noise import Noise
from .problem import Problem, check_problem
from .results import ConvergenceError, FormResult
from .tangent import around

STEP, WIDEST = 0.01, 1.0  # of the second differences, in u: for a clean g, and for a noisy one
WIDE = 0.5  # in u: the paraboloid must fit this far to each side, where much of Pf lies
NEGLIGIBLE = 0.05  # the share of Pf that other design points may add
DEPTHS = 10  # points checked behind the design point; each stands for a tenth of the probability
LEAST_SEARCH = 10  # the smallest budget that `form` takes


@dataclass(frozen=True, repr=False)
class SormResult(Tabular):
    """Breitung's `pf`, and its generalised reliability index `beta`, which is −Φ⁻¹(pf).

    `curvatures` are the n − 1 principal ones in ascending order, positive where the limit state
    bends away from the origin. `form` is the first-order result, and `calls` includes its search.
    """

    pf: float
    curvatures: tuple[float, ...]
    form: FormResult
    calls: int

    @property
    def beta(self) -> float:
        return float(-ndtri(self.pf))

    def _rows(self) -> list[tuple[str, str]]:
        return [
            ("Pf", f"{self.pf:.3g}"),
            ("first-order Pf", f"{self.form.pf:.3g}"),
            ("curvatures", ", ".join(f"{kappa:z.3f}" for kappa in self.curvatures)),
            ("calls of g", f"{self.calls:,}"),
        ]


def sorm(problem: Problem, **options: Any) -> SormResult:
    """Correct the first-order Pf for the curvatures κ, by Breitung's Φ(−β) / √∏(1 + βκ) (1984).

    The formula is asymptotic, and corrects too little when |β| is below about 2. It is refused with
    a `ValueError` unless one design point dominates, a paraboloid fits the limit state there, and
    the region behind it goes on. Without a design point, the error is a `ConvergenceError`.

    Parameters
    ----------
    problem, **options
        As for `form`. `max_calls` bounds the search and the curvatures together; these take
        n² + 3n + 9 calls for n variables, and a smaller budget is refused before any call.

    Returns
    -------
    SormResult
        Pf, the principal curvatures κ, and the first-order result.

    Examples
    --------
    >>> import relialib as rl
    >>> variables = {"a": rl.Normal(0, 1), "b": rl.Normal(0, 1)}
    >>> result = rl.sorm(rl.Problem(lambda a, b: 3 - a + 0.1 * b**2, variables))
    >>> print(f"curvature {result.curvatures[0]:.2f}, Pf = {result.pf:.2e}")
    curvature 0.20, Pf = 1.07e-03
    """
    if "max_calls" in options:
        options["max_calls"] = _left_for_the_search(problem, options["max_calls"])
    first = form(problem, strict=False, **options)
    if not first.converged:
        raise ConvergenceError(f"SORM needs a design point, but {first.message}", first)
    beta, sign = abs(first.beta), np.copysign(1, first.beta)
    if sum(ndtr(-abs(other)) for other in first.betas[1:]) > NEGLIGIBLE * ndtr(-beta):
        raise _refusal(f"{len(first.betas)} design points share the probability")
    with Evaluator(problem, options.get("workers"), options.get("executor")) as g:
        curvatures, wide = _curvatures(g, first.u, sign, _step(first))
        _check_depth(g, first)
    _check_paraboloid(beta, curvatures, wide)
    beyond = _breitung(beta, curvatures)
    pf = beyond if sign > 0 else 1 - beyond
    return SormResult(pf, tuple(curvatures.tolist()), first, first.calls + g.calls)


def _left_for_the_search(problem: Problem, max_calls: Any) -> int:
    """The budget less the calls that `_curvatures` and `_check_depth` will make."""
    check_problem(problem)
    n, budget = len(problem.names), whole("max_calls", max_calls)
    gradient, hessian, wide_steps = 2 * n + 1, n * (n - 1), 2 * (n - 1)
    needed = gradient + hessian + wide_steps + DEPTHS
    if budget < needed + LEAST_SEARCH:
        raise ValueError(
            f"max_calls={budget:,} is too few: with {n} variables SORM needs {needed:,} calls, "
            "besides those of the search for the design point. Raise it, or use estimate_pf."
        )
    return budget - needed


def _step(first: FormResult) -> float:
    """A step of the second differences at which g's noise moves Pf by about half a percent."""
    needed = np.sqrt(250 * first.noise * max(abs(first.beta), 1) * np.sqrt(len(first.u)))
    if needed > 3 * WIDEST:  # even the widest step would leave an error of 5%
        raise _refusal(f"{Noise(first.noise)}, which hides its curvature")
    return float(np.clip(needed, STEP, WIDEST))


def _curvatures(g: Evaluator, u: Array, sign: float, h: float) -> tuple[Array, Array]:
    """The principal curvatures at u, and the same measured over a wide step."""
    centre, axes = g(u[:, None])[0], np.eye(g.dim)
    near = h / 10 if h == STEP else h / 2  # the step of the first differences

    def changes(offsets: Array) -> tuple[Array, Array]:
        ahead, behind = around(g, u, offsets, -offsets)
        return sign * (ahead - centre), sign * (behind - centre)

    ahead, behind = changes(near * axes)
    rise = np.hypot.reduce(np.abs(ahead - behind))
    if not np.hypot.reduce(np.abs(ahead + behind)) < max(0.05, near) * rise:
        raise _refusal("g has a corner, a jump or no slope at the design point")
    tangents = np.linalg.svd([(ahead - behind) / rise])[2][1:].T

    def bend(directions: Array, step: float) -> Array:
        """The second derivative of g along each direction, over the length of its gradient."""
        forward, backward = changes(step * directions)
        return (forward + backward) / step**2 / (rise / (2 * near))

    # The second derivative along a + b, less those along a and b, is twice the mixed one.
    i, j = np.triu_indices(g.dim - 1, 1)
    along = bend(tangents, h)
    hessian = np.diag(along)
    mixed = (bend(tangents[:, i] + tangents[:, j], h) - along[i] - along[j]) / 2
    hessian[i, j] = hessian[j, i] = mixed
    if not np.isfinite(hessian).all():
        raise _refusal("g is undefined beside the design point")
    curvatures, principal = np.linalg.eigh(hessian)
    return curvatures, bend(tangents @ principal, max(WIDE, 1.5 * h))


def _check_depth(g: Evaluator, first: FormResult) -> None:
    """Refuse a region that ends so soon behind the design point that it lacks 15% of its Pf."""
    sign = np.copysign(1, first.beta)
    outward = sign * np.array(list(first.alpha.values()))
    shares_beyond = (np.arange(DEPTHS) + 0.5) / DEPTHS
    distances = -ndtri_exp(log_ndtr(-abs(first.beta)) + np.log(shares_beyond))
    on_the_origins_side = sign * g.tolerantly(np.outer(outward, distances)) > 0
    if np.count_nonzero(on_the_origins_side) >= 2:
        region = "failure" if sign > 0 else "safe"
        raise _refusal(
            f"the {region} region ends soon behind the design point, as a thin band does"
        )


def _check_paraboloid(beta: float, curvatures: Array, wide: Array) -> None:
    """Refuse if the formula is near its pole, or the curvatures over a `wide` step disagree."""
    if np.any(1 + beta * curvatures < 0.05):
        raise _refusal("the limit state bends toward the origin as a sphere does, or more")
    ratio = (1 + beta * wide) / (1 + beta * curvatures)
    if not np.all((ratio > 2 / 3) & (ratio < 3 / 2)):
        raise _refusal("the limit state is far from a paraboloid round the design point")


def _breitung(beta: float, curvatures: Array) -> float:
    """The probability beyond the paraboloid."""
    # Hohenbichler's variant has φ(β)/Φ(−β) in the place of β. Both are exact as β grows, so where
    # they disagree, β is too small for these curvatures.
    with np.errstate(all="ignore"):
        hazard = np.sqrt(2 / np.pi) / erfcx(beta / np.sqrt(2))
        factor, variant = (np.prod((1 + b * curvatures) ** -0.5) for b in (beta, hazard))
    beyond = float(ndtr(-beta) * factor)
    if not (1 / 30 < factor < 30 and 0.7 < variant / factor < 1 / 0.7 and beyond < 1):
        raise _refusal("the curvatures add up to too much for an asymptotic formula")
    return beyond


def _refusal(reason: str) -> ValueError:
    return ValueError(f"SORM does not apply: {reason}. Use estimate_pf.")
