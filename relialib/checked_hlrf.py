"""HL-RF as `form` runs it: the plain iteration, with our allowance for noise and check of its end."""

import numpy as np

from ._checks import Array, positive, whole
from ._progress import progress_bar
from .evaluator import Evaluator
from .fosm import STEP
from .global_search.averaging import averaged
from .global_search.noise import TOO_MUCH, Noise, noise_at
from .global_search.stepped_inputs import stepped_input
from .hlrf import next_point
from .results import FormResult, form_result
from .tangent import tangent

CROSSING = 1e-4  # in u: far enough beyond the point to see g change sign
APPROACH = 5  # iterations that come near the limit state, where the noise is measured again


def checked_hlrf(
    g: Evaluator, *, tolerance: float = 1e-6, max_iterations: int = 100, step: float | None = None
) -> FormResult:
    """Run HL-RF from the origin, and check that it stopped at a locally nearest point."""
    tolerance, most = positive("tolerance", tolerance), whole("max_iterations", max_iterations)
    step = None if step is None else positive("step", step)
    sign = -1.0 if g.at_origin() < 0 else 1.0
    path, calls = [np.zeros(g.dim)], list[int]()
    with progress_bar(most * (2 * g.dim + 1), at_most=True) as g.on_progress:
        noise = noise_at(g, path[0], step)
        if noise.size and most > APPROACH:
            _iterate(g, path, calls, noise, tolerance, APPROACH)
            noise = noise_at(g, path[-1], step, noise)
        slope, normal, message = _iterate(g, path, calls, noise, tolerance, most - len(calls))
        if noise.size > TOO_MUCH:
            message = "the noise is too much"
        if not message:
            path[-1], crosses = averaged(g, path[-1], noise)
            message = _objection(g, path[-1], sign * normal, sign, max(tolerance, 6 * noise.size))
            if not crosses:
                message = "g does not cross zero smoothly where it stopped"
        if not message and (name := stepped_input(g, path[-1], slope * normal, sign, noise)):
            message = (
                f"g changes in steps with {name!r}, as if that were rounded, and the steps hide a "
                "nearer point from HL-RF; use the default method"
            )
    if message and noise.size:
        message += f"; {noise}"
    return form_result(
        g.problem,
        method="hlrf",
        sign=sign,
        points=path[-1:],
        path=np.reshape(path[1:], (-1, g.dim)).T,
        history_calls=calls,
        calls=g.calls,
        message=message,
        normal=normal,
        undefined=g.undefined,
        noise=noise.size,
    )


def _iterate(
    g: Evaluator, path: list[Array], calls: list[int], noise: Noise, tolerance: float, most: int
) -> tuple[Array, Array, str]:
    """Extend `path` and `calls` until it settles. Give g's last slope and normal, and any fault."""
    with np.errstate(all="ignore"):
        for _ in range(most):
            value, slope, normal = tangent(g, path[-1], noise.step or STEP)
            u = next_point(path[-1], value, slope, normal)
            if not np.isfinite(u).all():
                return slope, normal, "g is undefined or has no slope at the point reached"
            jitter = 2 * (noise.size + np.linalg.norm(u) * noise.angle_error(g.dim))
            settled = np.linalg.norm(u - path[-1]) < max(tolerance, jitter)
            path.append(u)
            calls.append(g.calls)
            if settled:
                return slope, normal, ""
    return slope, normal, f"no convergence in {len(calls)} iterations"


def _objection(g: Evaluator, u: Array, inward: Array, sign: float, tolerance: float) -> str:
    """Why u is not a nearest point, or "". `inward` is the unit normal toward the origin's side."""
    if inward @ u > tolerance:
        return "it stopped on the far side of a region, not the near one"
    if sign * g(u - max(tolerance, CROSSING) * inward) > 0:
        return "g does not change sign where it stopped, which may be a kink"
    return ""
