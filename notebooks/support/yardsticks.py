"""The tests that the claims in words are held to: the same for each paper, and for every reading."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relialib.as_printed import Runs
from relialib_compendium.verdicts.one_run import share_near
from relialib_compendium.verdicts.rules import near

CLOSE = 0.1  # a Pf within this share of the exact one is "similar" to it, or "accurate"
MOST = 0.75  # a search is "stable" if this share of its runs finds the true β
PENALTIES = [1e2, 1e3, 1e4, 1e5, 1e6]  # "any large penalty"
Sweeps = Mapping[str, Mapping[float, Runs]]  # the runs by reading of the paper, ours first, and r


class Cost(NamedTuple):
    """What it takes to come within 0.5% of the true β and stay there. Infinite if that is never."""

    iterations: float
    calls: float

    def __str__(self) -> str:
        if np.isinf(self.calls):
            return "more than its whole budget"
        return f"{self.iterations} iterations ({self.calls:,} calls of g)"


def cost(history: ArrayLike, calls: Sequence[int], true_beta: float) -> Cost:
    """The cost of the median run. `history` holds β, with a row per run."""
    away = ~near(np.atleast_2d(history), true_beta)
    last_away = np.where(away, np.arange(1, away.shape[1] + 1), 0).max(axis=1)
    index = int(np.quantile(last_away, 0.5, method="lower"))
    return Cost(index + 1, calls[index]) if index < len(calls) else Cost(np.inf, np.inf)


def is_stable(runs: Runs, true_beta: float) -> bool:
    return share_near(runs, true_beta) >= MOST


def largest_swing(history: ArrayLike, true_beta: float) -> float:
    """How far from the true β the median run gets on its way."""
    return float(np.median(np.abs(np.atleast_2d(history) - true_beta).max(axis=1)))


def medians_by_round(runs: Runs) -> np.ndarray:
    """The median β at the end of each round."""
    per_round = len(runs.calls) // runs.settings["rounds"]
    return np.median(runs.history[:, per_round - 1 :: per_round], axis=0)


def works(runs: Runs, true_beta: float) -> bool:
    """Whether the median run ends within 0.5% of the true β, in any of its rounds."""
    return bool(near(medians_by_round(runs), true_beta).any())


def failing_penalties(sweep: Mapping[float, Runs], true_beta: float) -> list[float]:
    return [r for r, runs in sweep.items() if not works(runs, true_beta)]
