"""Finding the points at which g raises an exception. Loaded when it first does.

A vectorised g raises for a whole batch, so the batch is halved until single points are left.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._checks import Array
from ._display import point_text
from .limit_state import SCALAR_ADVICE, LimitState, Values

ARRAY_ERRORS = (
    TypeError,
    ValueError,
    AttributeError,
)  # what arrays raise in a g written for floats


def nan_where_it_raises(g: LimitState, x: Values, error: Exception) -> Array:
    """Evaluate a batch on which g raised, losing only the points that raise alone.

    Parameters
    ----------
    g, x, error
        The limit state, the batch, and what g raised on it.

    Returns
    -------
    ndarray
        g at each point, or NaN where it raises.
    """
    if _size(x) > 1:
        return np.concatenate([g(half) for half in _halves(x)])  # g comes back here if one raises
    if isinstance(error, ARRAY_ERRORS) and not np.isnan(g.at_point(x, 0)):
        raise _not_vectorized(error) from error
    return np.full(1, np.nan)


def explain(g: LimitState, x: Values, error: Exception) -> None:
    """Add the first point at which g raises to its exception.

    Parameters
    ----------
    g, x, error
        The limit state, the batch, and what g raised on it.

    Raises
    ------
    ValueError
        If g works on that point as floats, so that the fault is that it cannot take arrays.
    """
    suspect = x
    while _size(suspect) > 1:
        first, second = _halves(suspect)
        suspect = first if _raises(g.on_copies, first) else second
    if isinstance(error, ARRAY_ERRORS) and not _raises(g.at_point, suspect, 0):
        raise _not_vectorized(error) from error
    if _raises(g.on_copies, suspect):
        attach_point(error, {name: float(row[0]) for name, row in suspect.items()})
    else:
        error.add_note(f"g raised this on {_size(x)} points together, and on none of them alone.")


def attach_point(error: Exception, point: dict[str, float]) -> None:
    """Record the `point` at which g raised the `error`, as `error.point` and in a note."""
    vars(error)["point"] = point
    error.add_note(f"g raised this at {point_text(point, '')}")


def _size(x: Values) -> int:
    return len(next(iter(x.values())))


def _halves(x: Values) -> tuple[Values, Values]:
    middle = _size(x) // 2
    first = {name: row[:middle] for name, row in x.items()}
    second = {name: row[middle:] for name, row in x.items()}
    return first, second


def _raises(call: Callable[..., Any], *arguments: Any) -> bool:
    try:
        call(*arguments)
    except Exception:
        return True
    return False


def _not_vectorized(error: Exception) -> ValueError:
    return ValueError(f"g failed on arrays ({error}). {SCALAR_ADVICE}")
