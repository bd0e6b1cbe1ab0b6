"""The papers' "FOSM" on a problem: plain HL-RF from the origin, with none of our checks."""

from functools import partial
from itertools import islice

import numpy as np

from ._checks import positive, whole
from ._repeats import warn_if_batches_matter
from .evaluator import Evaluator, check_origin, origin_and_neighbours
from .hlrf import hlrf
from .problem import Problem, check_continuous
from .results import FormResult, form_result
from .tangent import tangent

STEP = 1e-5  # of the central differences: near the cube root of a double's precision


def fosm(problem: Problem, tolerance: float = 1e-6, max_iterations: int = 100) -> FormResult:
    """Find β by plain HL-RF from the origin, which the papers call FOSM.

    Each step costs 2n + 1 calls of g for n variables, and the result counts only those. Nothing
    checks the point where it stops. For a result to rely on, use `form`. `hlrf` has the
    iteration itself, and its sources.

    Parameters
    ----------
    problem
        The limit state and its variables.
    tolerance
        It has converged after a step shorter than this, in standard normal space.
    max_iterations
        The greatest number of steps.

    Returns
    -------
    FormResult
        Its `converged` is false if the steps ran out, or led to a point where g has no slope.
    """
    check_continuous(problem)
    tolerance = positive("tolerance", tolerance)
    most = whole("max_iterations", max_iterations)
    path = [np.zeros(len(problem.names))]
    calls = list[int]()
    message = f"no convergence in {most} iterations"
    with Evaluator(problem) as g, np.errstate(all="ignore"):
        for step in islice(hlrf(partial(tangent, g, h=STEP), path[0], tolerance), most):
            u, normal = step
            if not np.isfinite(u).all():
                message = "g is undefined or has no slope at the point reached"
                break
            if np.linalg.norm(u - path[-1]) < tolerance:
                message = ""
            path.append(u)
            calls.append(g.calls)
        spent = g.calls
        undefined = g.undefined
        at_origin = float(g(path[0]))  # not counted, as the first step has paid for this value
        check_origin(at_origin)
    if problem.vectorized:
        warn_if_batches_matter(g.tolerantly, problem, origin_and_neighbours(g.dim))
    steps = np.reshape(path[1:], (-1, g.dim)).T
    sign = -1.0 if at_origin < 0 else 1.0
    return form_result(
        problem, "hlrf", sign, path[-1:], steps, calls, spent, message, normal, undefined=undefined
    )
