"""The multiplier method of Hestenes and Powell, with no safeguard.

To minimise f(x) where g(x) = 0, minimise M(x) with no constraint, update λ, and repeat.
The papers print no update of λ, so this is the usual one.
Equation numbers are those of the immune paper. A `search` is any of those in `searches/`: it
minimises a function in the `box`, with the random numbers of `dice`, and yields every iteration.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count

import numpy as np

from ._checks import Array, Function, finite
from .searches.population import WORST, Box, RandomStreams, Search, Step


def augmented_lagrangian(f: Array, g: Array, lam: Array | float, r: float) -> Array:
    """Eq. 9: M = f + λg + (r/2)g², or `WORST` where g is undefined."""
    return np.fmin(f + (lam + r / 2 * g) * g, WORST)


def updated_multiplier(lam: Array | float, g: Array, r: float) -> Array:
    """The usual update, λ + r·g. Where g is undefined, λ stays as it was."""
    return lam + r * np.nan_to_num(g, nan=0, posinf=0, neginf=0)


def multiplier_method(
    f: Function,
    g: Function,
    search: Search,
    box: Box,
    dice: RandomStreams,
    r: float,
    rounds: int,
    multiplier: bool = True,
    penalty_growth: float = 1.0,
) -> Iterator[Step]:
    """Minimise f where g = 0: search for the least M, update λ, and repeat with a new population.

    Parameters
    ----------
    f, g
        The objective and the constraint. For β they are ‖u‖² and the limit state.
    search, box, dice
        The search, such as `bat`; the region that it searches; and its random numbers.
    r, penalty_growth
        The penalty in the first round, and the ratio by which it grows after each (Sec. 2.2).
    rounds
        How often the search is run.
    multiplier
        If False, λ stays 0, which is the plain penalty method.

    Yields
    ------
    Step
        The population and the best point so far, after every iteration of every round.

    References
    ----------
    M. R. Hestenes (1969), "Multiplier and gradient methods", Journal of Optimization Theory and
    Applications 4, 303-320.

    M. J. D. Powell (1969), "A method for nonlinear constraints in minimization problems", in
    R. Fletcher (ed.), Optimization, Academic Press, 283-298.
    """
    lam: Array | float = 0.0

    def M(x: Array) -> Array:
        return augmented_lagrangian(f(x), g(x), lam, r)

    best = None
    for _ in range(rounds):
        if best is not None:  # the last round's answer sets λ, and is the point to beat
            g_at_best = g(best.x)
            if multiplier:
                lam = updated_multiplier(lam, g_at_best, r)
            r = finite("the grown penalty", r * penalty_growth)
            best = best.rescored(M)
        for step in search(M, box, dice):
            best = step.best if best is None else best.improved_by(*step.best)
            yield Step(step.population, best)


def with_one_population(
    f: Function,
    g: Function,
    search: Search,
    box: Box,
    dice: RandomStreams,
    r: float,
    every: int,
    penalty_growth: float = 1.0,
) -> Iterator[Step]:
    """Like `multiplier_method`, but with one run of the search, and λ updated `every` few steps."""
    lam: Array | float = 0.0

    def M(x: Array) -> Array:
        return augmented_lagrangian(f(x), g(x), lam, r)

    steps = search(M, box, dice)
    with suppress(StopIteration):  # the search has spent its iterations
        step = next(steps)
        for iteration in count(1):
            yield step
            update_is_due = iteration % every == 0
            if update_is_due:
                lam = updated_multiplier(lam, g(step.best.x), r)
                r = finite("the grown penalty", r * penalty_growth)
            step = steps.send(update_is_due)
