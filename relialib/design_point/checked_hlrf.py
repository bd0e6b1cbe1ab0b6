"""HL-RF as `form` runs it: the plain iteration, and our check of where it stopped."""

from functools import partial
from itertools import islice

import numpy as np

from .._checks import Array, positive, whole
from ..evaluation.evaluator import Evaluator
from ..evaluation.tangent import tangent
from ..results import FormResult, form_result
from .hlrf import hlrf

STEP = 1e-5  # of the central differences: near the cube root of a double's precision
CROSSING = 1e-4  # in u: far enough beyond the point to see g change sign


def checked_hlrf(g: Evaluator, *, tolerance: float = 1e-6, max_iterations: int = 100) -> FormResult:
    tolerance, most = positive("tolerance", tolerance), whole("max_iterations", max_iterations)
    sign = -1.0 if g.at_origin() < 0 else 1.0
    path, calls = [np.zeros(g.dim)], []
    with np.errstate(all="ignore"):
        for u, normal in islice(hlrf(partial(tangent, g, h=STEP), path[0], tolerance), most):  # noqa: B007
            if not np.isfinite(u).all():
                break
            path.append(u)
            calls.append(g.calls)
    if u is not path[-1]:
        message = "g is undefined or has no slope at the point reached"
    elif np.linalg.norm(u - path[-2]) >= tolerance:
        message = f"no convergence in {max_iterations} iterations"
    else:
        message = _objection(g, u, sign * normal, sign, tolerance)
    columns = np.reshape(path[1:], (-1, g.dim)).T
    return form_result(g.problem, "hlrf", sign, path[-1:], columns, calls, g.calls, message, normal)


def _objection(g: Evaluator, u: Array, inward: Array, sign: float, tolerance: float) -> str:
    """At a nearest point, g falls toward zero on the way out from the origin, and passes it."""
    if inward @ u > tolerance:
        return "it stopped on the far side of a region, not the near one"
    if sign * g(u - max(tolerance, CROSSING) * inward) > 0:
        return "g does not change sign where it stopped, which may be a kink"
    return ""
