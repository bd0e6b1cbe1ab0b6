"""Au and Beck's subset simulation, which reaches failure by probability, not by distance."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._checks import Array

STATES = 10  # of each chain: the usual tenth of a level's states seed the next
LONGEST = 100  # states of a chain in splitting: where g moves in steps, a level may be this rare
SPREAD = 0.6  # of the first proposals, as Papaioannou, Betz, Zwirglmaier and Straub start them
ACCEPTANCE = 0.35  # the spread is steered toward this rate, near which such chains mix best
Function = Callable[[Array], Array]


class Level(NamedTuple):
    threshold: float  # on g
    spread: float  # of the proposals that suit the region below it
    share: float  # of the last level's states that lie in that region


def subset_simulation(
    g: Function, u: Array, values: Array, chains: int, most: int, rng: np.random.Generator
) -> tuple[Array, list[Level]]:
    """From plain samples u with their values, go down at most so many levels of g.

    Returns correlated samples of the failure region and the levels that led there, or neither.
    """
    levels, spread = [], SPREAD
    for _ in range(most):
        threshold = max(np.sort(values)[chains - 1], 0.0)
        inside = np.flatnonzero(values <= threshold)
        if threshold > 0 and len(inside) == len(values):  # a plateau: look strictly below it
            inside = np.flatnonzero(values < threshold)
            threshold = values[inside].max(initial=0)
        if not len(inside):
            break
        seeds = np.resize(rng.permutation(inside), chains)
        states = [(u[:, seeds], values[seeds])]
        # The last level walks on for longer in many dimensions, where its samples must teach more.
        for _ in range(STATES - 1 + (0 if threshold > 0 else min(len(u), 100) * 25 // chains)):
            states.append(_step(g, *states[-1], threshold, spread, rng))
            accepted = np.mean(np.any(states[-1][0] != states[-2][0], axis=0))
            spread = min(1.0, spread * math.exp(accepted - ACCEPTANCE))
        levels.append(Level(threshold, spread, len(inside) / len(values)))
        u, values = map(np.hstack, zip(*states))
        if threshold == 0:
            return u, levels
    if not (failed := values <= 0).any():
        return u[:, :0], []
    return u[:, failed], [*levels, Level(0.0, spread, float(failed.mean()))]


def splitting(
    g: Function, roots: Array, levels: list[Level], most: int, rng: np.random.Generator
) -> tuple[Array, np.ndarray, float] | None:
    """Botev and Kroese's generalised splitting: the same descent, through levels that are fixed.

    Gives the failed states, the plain sample that each descends from, and the weight of each. The
    weights of one root add up to an unbiased estimate of Pf, independent of the other roots'.
    None if that would take more than `most` calls.
    """
    u, values, root, weight = roots, g(roots), np.arange(roots.shape[1]), 1.0
    for level, below in zip(levels, [*levels[1:], None]):
        inside = values <= level.threshold
        u, values, root = u[:, inside], values[inside], root[inside]
        if below is None or not len(root):
            break
        length = int(np.clip(round(1 / below.share), 1, LONGEST))  # keeps the levels equally full
        if (most := most - (length - 1) * len(root)) < roots.shape[1]:
            return None
        states = [(u, values)]
        for _ in range(length - 1):
            states.append(_step(g, *states[-1], level.threshold, level.spread, rng))
        u, values = map(np.hstack, zip(*states))
        root, weight = np.tile(root, length), weight / length
    return u, root, weight


def _step(
    g: Function, u: Array, values: Array, threshold: float, spread: float, rng: np.random.Generator
) -> tuple[Array, Array]:
    """One move of each chain. The proposal leaves the standard normal unchanged, in any dimension."""
    trial = math.sqrt(1 - spread**2) * u + spread * rng.standard_normal(u.shape)
    accept = (there := g(trial)) <= threshold
    return np.where(accept, trial, u), np.where(accept, there, values)
