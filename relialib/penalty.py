"""The penalty r that suits g. It has the units of 1/g², so it goes by g's slope in u."""

import numpy as np

from ._checks import Array
from .evaluator import Evaluator
from .global_search.noise import noise_at
from .problem import Problem
from .tangent import tangent
from .variables import REACH

SUITABLE = 1000  # r times the square of g's slope, at which λ = 0 leaves β short by 0.2%
STEP = 0.01  # of the central differences, in u
TYPICAL_BETA = 3  # where g has no slope, it is taken to fall to zero over this distance
# Suspect unlike units if g is this many times steeper at the design point than on the way there.
UNLIKE = 10


def penalty_by_slope(problem: Problem, at_origin: float) -> float:
    """The r that suits g's slope at the origin."""
    with Evaluator(problem) as g:
        slope = _slope(g, np.zeros(g.dim))
    if not abs(at_origin) / REACH < slope < np.inf:
        slope = abs(at_origin) / TYPICAL_BETA
    if not 0 < slope < np.inf:
        raise ValueError("g has no slope at the origin to choose the penalty by, so give penalty=")
    return SUITABLE / slope**2


@np.errstate(all="ignore")
def advice(problem: Problem, u: Array, median: float, penalty: float) -> list[str]:
    """Sentences on why runs missed the design point u. The r that they suggest depends on u alone."""
    with Evaluator(problem) as g:
        slope = np.float64(_slope(g, u))
        mean_slope = np.abs(g.tolerantly(np.zeros_like(u))) / np.linalg.norm(u)
    is_short = abs(median) < np.linalg.norm(u)
    fate = "stopped short of" if is_short else "stalled away from the nearest point of"
    sentences = [f"The runs {fate} the limit state"]
    if slope > UNLIKE * mean_slope:
        sentences += [
            f"g changes by {slope:.2g} per standard deviation there, but by {mean_slope:.2g} on the "
            "way from the origin. If it has several failure modes, they seem to be in unlike units, "
            "which no r suits: divide each by its own scale"
        ]
    if slope > UNLIKE**2 * mean_slope:  # too steep for a single mode, so suggest no r
        return sentences
    suitable = SUITABLE / slope**2
    if 0 < suitable < np.inf and not 1 / 2 < suitable / penalty < 2:
        return [
            *sentences,
            f"r = {penalty:.3g} does not suit the units of g, which there changes by {slope:.3g} "
            f"per standard deviation: try penalty={suitable:.1g}",
        ]
    return [*sentences, "Try more iterations, a larger population, or plain `rl.form(problem)`"]


def _slope(g: Evaluator, u: Array) -> float:
    step = max(noise_at(g.tolerantly, u, None).step, STEP)
    return float(tangent(g.tolerantly, u, step)[1])
