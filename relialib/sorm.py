"""Second-order reliability: Breitung's correction of Φ(−β) for curvature."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
from scipy.special import ndtr, ndtri

from ._checks import Array, whole
from .display import Tabular
from .evaluator import Evaluator
from .form import form
from .global_search.noise import Noise
from .global_search.second_opinion import quietly, tolerant
from .problem import Problem, check_problem, with_g
from .rare_events.estimate import estimate_pf
from .results import ConvergenceError, FormResult, checked, closing_rows
from .tangent import around

STEP, WIDEST = 0.01, 1.0  # of the second differences, in u: for a clean g, and for a noisy one
TOLERANCE = 0.25  # of Pf, against the second opinion
COV = 0.03  # of that opinion: small beside the tolerance
LEAST_OPINION = 100  # the smallest budget that `estimate_pf` takes
LEAST_SEARCH = 10  # the smallest budget that `form` takes


@dataclass(frozen=True, repr=False)
class SormResult(Tabular):
    """Breitung's `pf`, and its generalised reliability index `beta`, which is −Φ⁻¹(pf).

    `curvatures` are the n − 1 principal ones in ascending order, positive where the limit state
    bends away from the origin. `form` is the first-order result, and `calls` includes its search
    and the second opinion. `note` says what was checked, and `message` why Pf was refused, if it was.
    """

    pf: float
    curvatures: tuple[float, ...]
    form: FormResult
    calls: int
    message: str = ""
    note: str = ""
    method: ClassVar[str] = "SORM"

    @property
    def converged(self) -> bool:
        return not self.message

    @property
    def beta(self) -> float:
        return float(-ndtri(self.pf))

    def _rows(self) -> list[tuple[str, str]]:
        return [
            ("Pf", f"{self.pf:.3g}"),
            ("first-order Pf", f"{self.form.pf:.3g}"),
            ("curvatures", ", ".join(f"{kappa:z.3f}" for kappa in self.curvatures)),
            *closing_rows(
                replace(
                    self.form,
                    calls=self.calls,
                    note=self.note,
                    message=self.message,
                    converged=self.converged,
                )
            ),
        ]


def sorm(
    problem: Problem, *, strict: bool = True, check: bool = True, **options: Any
) -> SormResult:
    """Correct the first-order Pf for the curvatures κ, by Breitung's Φ(−β) / √∏(1 + βκ) (1984).

    The formula is asymptotic, and knows only the nearest design point. So `estimate_pf` checks it.

    Parameters
    ----------
    problem, **options
        As for `form`. `max_calls` bounds the search, the curvatures and the check together. The
        curvatures take n² + n + 1 calls for n variables, and a smaller budget is refused at once.
    strict
        If False, a Pf that fails the check is returned, with `converged` false.
    check
        Whether to compare Pf with that of `estimate_pf`, which takes some thousands of calls.

    Returns
    -------
    SormResult
        Pf, the principal curvatures κ, and the first-order result.

    Raises
    ------
    ConvergenceError
        If there is no design point, or Pf is over 25% from that of `estimate_pf`.
    ValueError
        If the limit state has no curvature to which the formula applies, as at a corner.

    Examples
    --------
    >>> import relialib as rl
    >>> variables = {"a": rl.Normal(0, 1), "b": rl.Normal(0, 1)}
    >>> result = rl.sorm(rl.Problem(lambda a, b: 3 - a + 0.1 * b**2, variables))
    >>> print(f"curvature {result.curvatures[0]:.2f}, Pf = {result.pf:.2e}")
    curvature 0.20, Pf = 1.07e-03
    """
    budget = options.get("max_calls")
    if budget is not None:
        options["max_calls"] = _left_for_the_search(problem, budget, check)
    first = form(problem, strict=False, check=check, **options)
    if not first.converged:
        raise ConvergenceError(f"SORM needs a design point, but {first.message}", first)
    problem = first._problem or problem  # as it was probed
    pool = {name: options[name] for name in ("workers", "executor") if name in options}
    sign = np.copysign(1, first.beta)
    with Evaluator(problem, **pool) as g:
        curvatures = _curvatures(g, first.u, sign, _step(first))
    beyond = _breitung(abs(first.beta), curvatures)
    pf = beyond if sign > 0 else 1 - beyond
    result = SormResult(pf, tuple(curvatures.tolist()), first, first.calls + g.calls)
    if check:
        left = {} if budget is None else {"max_calls": budget - result.calls}
        result = _judged(result, problem, seed=options.get("seed", 0), **pool, **left)
    return checked(result, strict)


def _judged(result: SormResult, problem: Problem, **options: Any) -> SormResult:
    """The result after a second opinion. A rough one refuses only what its interval rules out."""
    if options.get("max_calls", LEAST_OPINION) < LEAST_OPINION:
        return replace(result, note="not at all, as max_calls left too few for `rl.estimate_pf`")
    problem = tolerant(problem)
    name = "Pf"
    ours = result.pf
    if result.pf > 0.5:  # then only the chance of being safe can show an error
        name = "1 − Pf"
        ours = 1 - result.pf
        call = problem.limit_state.call
        problem = with_g(problem, function=lambda **x: np.negative(call(x)), on_error="undefined")
    try:
        with quietly():
            opinion = estimate_pf(problem, COV, strict=False, **options)
    except (Exception, SystemExit) as error:
        return replace(result, note=f"not at all, as `rl.estimate_pf` raises {error!r}")
    result = replace(result, calls=result.calls + opinion.calls)
    low, high = (opinion.pf, opinion.pf) if opinion.converged else opinion.ci
    found = f"`rl.estimate_pf` finds {opinion.pf:.3g}"
    if not (1 - TOLERANCE) * low <= ours <= (1 + TOLERANCE) * high:
        return replace(result, message=f"Breitung's {name} is {ours:.3g}, but {found}")
    if opinion.converged:
        return replace(result, note=f"to 25% in {name}: {found}")
    return replace(result, note=f"only roughly: {found}, but {opinion.message}")


def _left_for_the_search(problem: Problem, max_calls: Any, check: bool) -> int:
    """The budget less the calls of `_curvatures`, and less half of the rest for any check."""
    check_problem(problem)
    n = len(problem.names)
    budget = whole("max_calls", max_calls)
    needed = (2 * n + 1) + n * (n - 1)  # for the gradient and the Hessian
    if budget < needed + LEAST_SEARCH:
        raise ValueError(
            f"max_calls={budget:,} is too few: with {n} variables SORM needs {needed:,} calls, "
            "besides those of the search for the design point. Raise it, or use estimate_pf."
        )
    left = budget - needed
    return left // 2 if check and left >= 2 * LEAST_OPINION else left


def _step(first: FormResult) -> float:
    """A step of the second differences at which g's noise moves Pf by about half a percent."""
    needed = np.sqrt(250 * first.noise * max(abs(first.beta), 1) * np.sqrt(len(first.u)))
    if needed > 3 * WIDEST:  # even the widest step would leave an error of 5%
        raise _refusal(f"{Noise(first.noise)}, which hides its curvature")
    return float(np.clip(needed, STEP, WIDEST))


def _curvatures(g: Evaluator, u: Array, sign: float, h: float) -> Array:
    """The principal curvatures at u."""
    centre = g(u[:, None])[0]
    axes = np.eye(g.dim)
    near = h / 10 if h == STEP else h / 2  # the step of the first differences

    def changes(offsets: Array) -> tuple[Array, Array]:
        ahead, behind = around(g, u, offsets, -offsets)
        return sign * (ahead - centre), sign * (behind - centre)

    ahead, behind = changes(near * axes)
    rise = np.hypot.reduce(np.abs(ahead - behind))
    if not np.hypot.reduce(np.abs(ahead + behind)) < max(0.05, near) * rise:
        raise _refusal("g has a corner, a jump or no slope at the design point")
    tangents = np.linalg.svd([(ahead - behind) / rise])[2][1:].T

    def bend(directions: Array) -> Array:
        """The second derivative of g along each direction, over the length of its gradient."""
        forward, backward = changes(h * directions)
        return (forward + backward) / h**2 / (rise / (2 * near))

    # The second derivative along a + b, less those along a and b, is twice the mixed one.
    i, j = np.triu_indices(g.dim - 1, 1)
    along = bend(tangents)
    hessian = np.diag(along)
    mixed = (bend(tangents[:, i] + tangents[:, j]) - along[i] - along[j]) / 2
    hessian[i, j] = hessian[j, i] = mixed
    if not np.isfinite(hessian).all():
        raise _refusal("g is undefined beside the design point")
    return np.linalg.eigvalsh(hessian).astype(float)


def _breitung(beta: float, curvatures: Array) -> float:
    """The probability beyond the paraboloid."""
    if np.any(1 + beta * curvatures <= 0):
        raise _refusal("the limit state bends toward the origin as a sphere does, or more")
    return min(float(ndtr(-beta) * np.prod((1 + beta * curvatures) ** -0.5)), 1.0)


def _refusal(reason: str) -> ValueError:
    return ValueError(f"SORM does not apply: {reason}. Use estimate_pf.")
