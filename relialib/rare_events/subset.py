"""Au and Beck's subset simulation (2001), which reaches failure by probability, not by distance."""

import math
from typing import NamedTuple

import numpy as np

from .._checks import Array, Function

STATES = 10  # of each chain, so that the usual tenth of a level's states start the next chains
LONGEST = 100  # the most states of a chain in splitting; a stepped g can have very rare levels
SPREAD = 0.6  # of the first proposals, as Papaioannou and others (2015) start them
ACCEPTANCE = 0.35  # the spread is steered toward this rate, near which such chains mix best


class Level(NamedTuple):
    """One of the nested regions g <= threshold, which close in on the failure region."""

    threshold: float  # on g
    spread: float  # of the proposals that suit the region below it
    share: float  # of the last level's states that lie in that region


def subset_simulation(
    g: Function, u: Array, values: Array, chains: int, most: int, rng: np.random.Generator
) -> tuple[Array, list[Level]]:
    """Reach failure from the standard normal samples u, by Markov chains through falling levels of g.

    Gives correlated samples of the failure region, and the levels that led there. Both are empty if
    it was not reached in `most` levels.
    """
    levels = []
    spread = SPREAD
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
        steps = STATES - 1
        if not threshold > 0:  # a density is fitted to these states, and more variables need more
            steps += min(len(u), 100) * 25 // chains
        for _ in range(steps):
            states.append(_step(g, *states[-1], threshold, spread, rng))
            accepted = np.mean(np.any(states[-1][0] != states[-2][0], axis=0))
            spread = min(1.0, spread * math.exp(accepted - ACCEPTANCE))
        levels.append(Level(threshold, spread, len(inside) / len(values)))
        u, values = map(np.hstack, zip(*states))
        if threshold == 0:
            return u, levels
    failed = values <= 0
    if not failed.any():
        return u[:, :0], []
    return u[:, failed], [*levels, Level(0.0, spread, float(failed.mean()))]


def splitting(
    g: Function, roots: Array, levels: list[Level], most: int, rng: np.random.Generator
) -> tuple[Array, np.ndarray, float] | None:
    """Botev and Kroese's generalised splitting (2012): a subset simulation with fixed levels.

    Gives the failed states, the index of each one's root, and the weight that they all have; or None
    if that would take more than `most` calls. The weights of one root's states add up to an unbiased
    estimate of Pf, which is independent of the other roots' estimates.
    """
    u = roots
    values = g(roots)
    root = np.arange(roots.shape[1])
    weight = 1.0
    for level, below in zip(levels, [*levels[1:], None]):
        inside = values <= level.threshold
        u, values, root = u[:, inside], values[inside], root[inside]
        if below is None or not len(root):
            break
        length = int(np.clip(round(1 / below.share), 1, LONGEST))  # keeps the levels equally full
        most -= (length - 1) * len(root)
        if most < roots.shape[1]:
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
    trial_values = g(trial)
    accept = trial_values <= threshold
    return np.where(accept, trial, u), np.where(accept, trial_values, values)
