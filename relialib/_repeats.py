"""Whether g gives a point the same value again: alone, in another batch, or later."""

import warnings

import numpy as np

from ._checks import Array, Function, Mask
from .display import point_text
from .limit_state import SCALAR_ADVICE
from .problem import Problem

ROUNDING = 1e-3  # of g's usual size: a g that iterates may differ this much between batches
BATCHES = 5  # in which a point is repeated, to see how a random g scatters
COPIES = 40  # of that point in each


def check_unmixed(g: Function, problem: Problem, u: Array, together: Array, i: int) -> float:
    """Evaluate point `i` of the batch `u` alone. Raise if that differs from its value in the batch."""
    alone = float(g(u[:, [i]])[0])
    with np.errstate(invalid="ignore"):
        gap = abs(alone - together[i]) - rounding(together)[i]
        # A random g also differs between two calls on the same batch, so allow for that much.
        differs = gap > 0 and gap > 20 * _largest(g(u) - together)
        # It may do so only now and then, so look longer before refusing it.
        mixes = differs and gap > 20 * _largest(np.diff(_repeated(g, u[:, i]), axis=0))
    if mixes:
        raise ValueError(
            f"g gives {alone:g} at {point_text(problem.point_at(u[:, i]))} alone, but "
            f"{together[i]:g} among other points: it mixes them. {SCALAR_ADVICE}"
        )
    return alone


def warn_if_batches_matter(g: Function, problem: Problem, u: Array) -> None:
    """Warn if g mixes the points `u`, or draws one random number for them all. g must not raise."""
    together = g(u)
    try:
        alone = [check_unmixed(g, problem, u, together, i) for i in range(len(together))]
    except ValueError as error:
        warnings.warn(f"The result may be wrong: {error}", RuntimeWarning, stacklevel=3)
        return
    varies = moved(together, np.array(alone))
    if varies.any() and _draws_once(g, u[:, varies.argmax()]):
        warnings.warn(
            "The result may be wrong, and any interval too narrow: g seems to draw one random "
            "number for a whole batch of points, as `+ rng.normal()` does. Make that number a "
            'variable of the Problem, such as "error": rl.Normal(0, 1).',
            RuntimeWarning,
            stacklevel=3,
        )


def has_changed(g: Function, u: Array, then: Array) -> bool:
    """Whether g has moved from its old values, `then`, at over a tenth of the points `u`.

    Each point is given alone, so that a random g shows its scatter even if it draws once a batch.
    """
    now = np.array([g(point) for point in u.T])
    if not moved(then, now).any():
        return False
    again = np.array([g(point) for point in u.T])
    with np.errstate(invalid="ignore"):
        scatter = _largest(again - now)
    return bool(moved(then, now, 3 * scatter).mean() > 0.1)


@np.errstate(invalid="ignore")
def moved(before: Array, after: Array, allowed: float = 0.0) -> Mask:
    """Where two finite values of g differ by more than rounding and what is `allowed`."""
    gap = np.abs(after - before)
    return np.isfinite(gap) & (gap > rounding(before) + allowed)


def rounding(values: Array) -> Array:
    """For each of g's values, a change too small to matter."""
    sizes = np.abs(values)
    finite = sizes[np.isfinite(sizes)]
    usual = np.median(finite) if finite.size else 0.0
    return ROUNDING * np.where(np.isfinite(sizes), np.fmax(sizes, usual), usual)


def _largest(changes: Array) -> float:
    return np.abs(changes[np.isfinite(changes)]).max(initial=0)


def _repeated(g: Function, point: Array) -> Array:
    """g on a batch of copies of one point, again and again, with a row for each batch."""
    copies = np.tile(point[:, None], COPIES)
    return np.array([g(copies) for _ in range(BATCHES)])


def _draws_once(g: Function, point: Array) -> bool:
    """Whether g's values at one point differ more between batches than chance allows."""
    from scipy.stats import kruskal

    values = _repeated(g, point)
    return bool(values.min() < values.max() and kruskal(*values).pvalue < 1e-6)
