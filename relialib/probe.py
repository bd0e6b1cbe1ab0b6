"""Finding out whether g can be given many points at once, and if not, how to give it one."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from ._checks import Array
from .limit_state import LimitState, Values, as_numbers

COUNT = 3  # points
GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly, and never repeat
ROUNDING = 1e-6  # of g's size: single precision may differ this much between batches


class _Watched(np.ndarray):
    """An array that notes in `reductions` when it, or one made from it, becomes a single number."""

    reductions: list[Any]

    def __array_finalize__(self, parent: Any) -> None:
        self.reductions = getattr(parent, "reductions", [])

    def __array_wrap__(self, result: Any, *_: Any, **__: Any) -> Any:
        return self._watch(np.asarray(result)[()])

    def __array_function__(self, *call: Any) -> Any:
        return self._watch(super().__array_function__(*call))

    def __getitem__(self, index: Any) -> Any:
        return self._watch(super().__getitem__(index))

    def __bool__(self) -> bool:
        self.reductions.append(self)  # g may catch the error that follows
        return super().__bool__()

    def _watch(self, result: Any) -> Any:
        if isinstance(result, np.generic):
            self.reductions.append(result)
        if type(result) is np.ndarray:
            result = result.view(_Watched)
            result.reductions = self.reductions
        return result


def trial_scores(dim: int) -> Array:
    """Normal scores for the probe: the medians, then high ones, then low ones, each unlike the others.

    They lie far out, as a branch such as `if np.all([S > 6, S < 9])` shows only in g's values there.
    """
    distances = 4.5 - 1.5 * (GOLDEN * np.arange(2 * dim) % 1)
    return np.column_stack([np.zeros(dim), distances[::2], -distances[1::2]])


@np.errstate(all="ignore")
def probe(g: LimitState, x: Values) -> tuple[dict[str, Any], int]:
    """Try g on the points x. Give the settings of `LimitState` that suit it, and the calls made."""
    calls = 0
    reductions: list[Any] = []

    def attempt(form: Callable[[Array], Any], size: int) -> Array:
        """g's values with each variable in some form. There are none if g fails on that."""
        nonlocal calls
        calls += size
        try:
            with warnings.catch_warnings(action="ignore"):  # the user did not ask for these points
                returned = g.call({name: form(x[name]) for name in g.arguments})
            return np.array(as_numbers(returned, size))
        except (Exception, SystemExit):
            return np.zeros(0)

    def watched(row: Array) -> _Watched:
        array = row.copy().view(_Watched)
        array.reductions = reductions
        return array

    def alone(i: int) -> Array:
        return attempt(lambda row: row[[i]], 1)

    together = attempt(watched, COUNT)
    if together.size and _are_same(together, np.hstack([alone(i) for i in range(COUNT)])):
        form = "array" if reductions else ""
    else:
        # What g does with plain numbers is what its author meant: arrays may broadcast in silence.
        takes_numbers = attempt(lambda row: row[0], 1).size
        form = "number" if takes_numbers or not alone(0).size else "array"
    return {"vectorized": not form, "form": form}, calls


def _are_same(together: Array, alone: Array) -> bool:
    usual = np.sort(np.abs(np.nan_to_num(together, posinf=0, neginf=0)))[1]
    return alone.shape == together.shape and np.allclose(
        together, alone, rtol=ROUNDING, atol=ROUNDING * usual, equal_nan=True
    )
