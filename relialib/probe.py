"""Finding out whether g can be given many points at once, and if not, how to give it one."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._checks import Array
from .limit_state import LimitState, Values, as_numbers

POINTS = (0.0, 1.5, -2.0)  # in u, along every axis: far enough apart to take different branches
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

    def _watch(self, result: Any) -> Any:
        if isinstance(result, np.generic):
            self.reductions.append(result)
        if type(result) is np.ndarray:
            result = result.view(_Watched)
            result.reductions = self.reductions
        return result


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
            return np.array(as_numbers(g.call({k: form(x[k]) for k in g.arguments}), size))
        except (Exception, SystemExit):
            return np.zeros(0)

    def watched(row: Array) -> _Watched:
        array = row.copy().view(_Watched)
        array.reductions = reductions
        return array

    def alone(i: int) -> Array:
        return attempt(lambda row: row[[i]], 1)

    together = attempt(watched, len(POINTS))
    if together.size and _are_same(together, np.hstack([alone(i) for i in range(len(POINTS))])):
        form = "array" if reductions else ""
    else:
        # What g does with plain numbers is what its author meant: arrays may broadcast in silence.
        takes_numbers = attempt(lambda row: row[0], 1).size
        form = "number" if takes_numbers or not alone(0).size else "array"
    return {"vectorized": not form, "form": form}, calls


def _are_same(together: Array, alone: Array) -> bool:
    size = np.abs(together[np.isfinite(together)]).max(initial=0)
    return alone.shape == together.shape and np.allclose(
        together, alone, rtol=0, atol=ROUNDING * size, equal_nan=True
    )
