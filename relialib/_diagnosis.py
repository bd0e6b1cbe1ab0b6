"""Our checks on where a search has ended, which no paper has. They change no result."""

from typing import TYPE_CHECKING

import numpy as np

from ._checks import Array, generator
from .evaluator import Evaluator
from .problem import Problem
from .searches.population import Function
from .tangent import tangent

if TYPE_CHECKING:
    from .as_printed import Runs

TOLERANCE = 0.01  # of β
LEAST_TOLERANCE = 0.002  # in u: one relative to a β near zero could never be met
SUITABLE = 1000  # r times the square of g's slope, at which λ = 0 leaves β short by 0.2%


@np.errstate(all="ignore")
def warning(runs: "Runs", sign: float, at_edge: bool) -> str:
    """What is wrong with the median run and what to try, or else nothing. `sign` is that of β."""
    g, typical = Evaluator(runs.problem).tolerantly, runs.u[runs.typical]
    seen = fault(lambda u: sign * g(u), abs(runs.median), typical, runs.u.T)
    if not seen:
        return ""
    sentences = [f"The median run ends at β = {runs.median:z.3f}, {seen}."]
    if at_edge:
        sentences.append("It is at the edge of its region, so try a wider box or bounds.")
    slope = tangent(g, typical, 0.01)[1]
    suitable = SUITABLE / slope**2
    if 0 < suitable < np.inf and not 1 / 2 < suitable / runs.settings["penalty"] < 2:
        sentences.append(
            f"The penalty r must suit the units of g, which there changes by {slope:.3g} per "
            f"standard deviation: try penalty={suitable:.1g}."
        )
    elif not at_edge:
        sentences.append("Try more iterations, or a larger population.")
    sentences.append('Or use rl.form(problem, "bat"), which chooses r and the region for you.')
    return " ".join(sentences)


@np.errstate(all="ignore")
def fault(margin: Function, beta: float, typical: Array, ends: Array) -> str:
    """What is wrong with `beta`, in words, or "" if it is right.

    It is right if the limit state comes within 1.01 β of the origin, but not within 0.99 β.
    `margin` is g, made positive at the origin. `ends` has a column for each run's last point.
    """
    slack = max(TOLERANCE * beta, LEAST_TOLERANCE)
    scatter = generator(0).standard_normal((len(typical), 200))
    # We look beside the median run, in random directions, and just beyond the end of every run.
    hints = np.hstack([typical[:, None] + slack * scatter[:, :50], 100 * scatter, 1.02 * ends])
    if beta > slack and _reaches(margin, beta - slack, typical, hints):
        return "but the limit state comes nearer: it has stalled, or found a farther design point"
    if not _reaches(margin, beta + slack, typical, hints):
        return "which is short of the limit state"
    return ""


def _reaches(margin: Function, radius: float, typical: Array, hints: Array) -> bool:
    """Whether we can find a point at most `radius` from the origin where the margin is used up.

    We walk downhill in ever shorter steps, from the `typical` point and from the three lowest `hints`.
    """

    def within_radius(u: Array) -> Array:
        return u * radius / np.fmax(np.linalg.norm(u, axis=0), radius)

    values = margin(within_radius(hints))
    u = np.column_stack([typical, hints[:, np.argsort(values)[:3]]])
    for step in np.geomspace(0.5, TOLERANCE, 20) * radius:
        if np.any(values <= 0):
            break
        u = within_radius(u)
        values, _, uphill = tangent(margin, u, TOLERANCE * radius)
        u = u - step * np.nan_to_num(uphill)
    return bool(np.any(values <= 0))


def sample_of_g(problem: Problem) -> Array:
    """g at 40 fixed points, so that we can tell later whether g has changed."""
    return Evaluator(problem).tolerantly(generator(0).uniform(-3, 3, (len(problem.names), 40)))


def g_differs(problem: Problem, sample: Array) -> bool:
    """Whether g no longer gives an earlier `sample_of_g`, beyond any noise of its own."""
    then, now, again = np.nan_to_num([sample, sample_of_g(problem), sample_of_g(problem)])
    if np.array_equal(now, again):
        return not np.allclose(now, then, rtol=1e-6, atol=0)
    return bool(np.median(np.abs(now - then)) > 5 * np.median(np.abs(now - again)))
