"""The papers' "FOSM" on a problem: HL-RF from the origin, with an allowance for a noisy g."""

import numpy as np

from ._checks import positive, whole
from ._progress import progress_bar
from .evaluator import Evaluator, check_origin
from .global_search.averaging import averaged
from .global_search.noise import TOO_MUCH, noise_at
from .global_search.second_opinion import judged
from .hlrf import next_point
from .problem import Problem, check_continuous
from .results import FormResult, checked, form_result
from .tangent import tangent

STEP = 1e-5  # of the central differences: near the cube root of a double's precision
APPROACH = 5  # iterations that come near the limit state, where any noise is measured


def fosm(
    problem: Problem,
    tolerance: float = 1e-6,
    max_iterations: int = 100,
    *,
    strict: bool = True,
    check: bool = True,
) -> FormResult:
    """Find β by HL-RF from the origin, which the papers call FOSM.

    This is `form(problem, "hlrf")`. On a smooth g it is the plain iteration of `hlrf`, which has
    the sources. Each step costs 2n + 1 calls of g for n variables, and `calls` counts only those.

    Parameters
    ----------
    problem
        The limit state and its variables.
    tolerance
        It has converged after a step shorter than this, in standard normal space.
    max_iterations
        The greatest number of steps.
    strict
        If False, a result that would be refused is returned, with `converged` false.
    check
        Whether to compare β with that of `form(problem)`. HL-RF cannot know if it has stopped at a
        saddle, or at a design point that is not the nearest.

    Returns
    -------
    FormResult
        β, the design point, and each variable's importance.

    Raises
    ------
    ConvergenceError
        If the iteration does not settle, or its β is over 1% from that of `form(problem)`.
    """
    check_continuous(problem)
    with Evaluator(problem) as g:
        result = hlrf_search(g, tolerance=tolerance, max_iterations=max_iterations)
    if check:
        (result,) = judged(g, [result], None, None)
    return checked(result, strict)


@np.errstate(all="ignore")
def hlrf_search(
    g: Evaluator, *, tolerance: float = 1e-6, max_iterations: int = 100, step: float | None = None
) -> FormResult:
    """Run HL-RF from the origin, with a step and a tolerance that suit any noise in g."""
    tolerance = positive("tolerance", tolerance)
    most = whole("max_iterations", max_iterations)
    step = None if step is None else positive("step", step)
    at_origin = g.at_origin()
    check_origin(at_origin)
    path = [np.zeros(g.dim)]
    noise = noise_at(g.tolerantly, path[0], step)
    calls_before = g.calls
    undefined_before = g.undefined

    calls = []
    is_measured = not noise.size  # at the limit state, where the noise may have another size
    message = f"no convergence in {most} iterations"
    with progress_bar(most * (2 * g.dim + 1), at_most=True) as g.on_progress:
        for iteration in range(1, most + 1):
            value, slope, normal = tangent(g, path[-1], noise.step or STEP)
            u = next_point(path[-1], value, slope, normal)
            if not np.isfinite(u).all():
                message = "g is undefined or has no slope at the point reached"
                break
            jitter = 2 * (noise.size + np.linalg.norm(u) * noise.angle_error(g.dim))
            is_settled = np.linalg.norm(u - path[-1]) < max(tolerance, jitter)
            path.append(u)
            calls.append(g.calls - calls_before)
            if not is_measured and (is_settled or iteration == APPROACH):
                noise = noise_at(g.tolerantly, u, step, noise)
                is_measured = True
            elif is_settled:
                message = ""
                break
        if noise.size > TOO_MUCH:
            message = "the noise is too much"
        if not message:
            path[-1], crosses = averaged(g, path[-1], noise)
            message = "" if crosses else "g does not cross zero smoothly where it stopped"
    return form_result(
        g.problem,
        method="hlrf",
        sign=-1.0 if at_origin < 0 else 1.0,
        points=path[-1:],
        path=np.reshape(path[1:], (-1, g.dim)).T,
        history_calls=calls,
        calls=g.calls - calls_before,
        message=f"{message}; {noise}" if message and noise.size else message,
        normal=normal,
        undefined=g.undefined - undefined_before,
        noise=noise.size,
    )
