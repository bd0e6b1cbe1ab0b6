"""Au and Beck's subset simulation, which reaches failure by probability, not by distance."""

import math
from collections.abc import Callable

import numpy as np

from .._checks import Array

CHAINS, STEPS = 50, 9  # per level: 500 states, of which the usual tenth seed the next
SPREAD = 0.6  # of the first proposals, as Papaioannou, Betz, Zwirglmaier and Straub start them
ACCEPTANCE = 0.35  # the spread is steered toward this rate, near which such chains mix best


def subset_simulation(
    g: Callable[[Array], Array], u: Array, values: Array, levels: int, rng: np.random.Generator
) -> tuple[Array, float]:
    """From plain samples u with their values, go down at most `levels` levels of g.

    Returns correlated samples of the failure region, perhaps none, and a rough Pf.
    """
    probability, spread = 1.0, SPREAD
    for _ in range(levels):
        lowest = np.argsort(values, kind="stable")[:CHAINS]
        threshold = max(values[lowest[-1]], 0.0)
        inside = np.flatnonzero(values <= threshold)
        if threshold > 0 and len(inside) == len(values):  # a plateau: look strictly below it
            inside = np.flatnonzero(values < threshold)
            threshold = values[inside].max(initial=0)
        if not len(inside):
            break
        probability *= len(inside) / len(values)
        seeds = np.resize(rng.permutation(inside), CHAINS)
        states, heights = [u[:, seeds]], [values[seeds]]
        # The last level walks on for longer in many dimensions, where its samples must teach more.
        for _ in range(STEPS if threshold > 0 else STEPS + min(len(u), 100) // 2):
            # This proposal leaves the standard normal unchanged, in any number of dimensions.
            noise = rng.standard_normal(states[-1].shape)
            trial = math.sqrt(1 - spread**2) * states[-1] + spread * noise
            height = g(trial)
            accept = height <= threshold
            states.append(np.where(accept, trial, states[-1]))
            heights.append(np.where(accept, height, heights[-1]))
            spread = min(1.0, spread * math.exp(accept.mean() - ACCEPTANCE))
        u, values = np.hstack(states), np.hstack(heights)
        if threshold == 0:
            return u, probability
    return u[:, values <= 0], probability * float(np.mean(values <= 0))
