"""Whether g still gives the values that it gave."""

import numpy as np

from ._checks import Array, Function, Mask

ROUNDING = 1e-3  # of g's usual size: a g that iterates may differ this much between batches


def has_changed(g: Function, u: Array, then: Array) -> bool:
    """Whether g has moved from its old values, `then`, at over a tenth of the points `u`.

    Each point is given alone, so that a random g shows its scatter even if it draws once a batch.
    """
    now = np.array([g(point) for point in u.T])
    if not _moved(then, now).any():
        return False
    again = np.array([g(point) for point in u.T])
    with np.errstate(invalid="ignore"):
        scatter = _largest(again - now)
    return bool(_moved(then, now, 3 * scatter).mean() > 0.1)


@np.errstate(invalid="ignore")
def _moved(before: Array, after: Array, allowed: float = 0.0) -> Mask:
    """Where two finite values of g differ by more than rounding and what is `allowed`."""
    gap = np.abs(after - before)
    return np.isfinite(gap) & (gap > _rounding(before) + allowed)


def _rounding(values: Array) -> Array:
    """For each of g's values, a change too small to matter."""
    sizes = np.abs(values)
    finite = sizes[np.isfinite(sizes)]
    usual = np.median(finite) if finite.size else 0.0
    return ROUNDING * np.where(np.isfinite(sizes), np.fmax(sizes, usual), usual)


def _largest(changes: Array) -> float:
    return np.abs(changes[np.isfinite(changes)]).max(initial=0)
