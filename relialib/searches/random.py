"""Uniform random sampling: the control. A search that cannot beat it has shown nothing."""

from .._checks import whole
from .population import Best, Box, Function, RandomStreams, Step, Steps


def random(
    f: Function,
    box: Box,
    dice: RandomStreams,
    *,
    population: int = 50,
    iterations: int = 100,
    draws: int | None = None,
) -> Steps:
    """Draw points anywhere in the box, learn nothing from them, and keep the best.

    It is the control for the other searches. `rl.form(problem, "random", ...)` takes the same
    settings.

    Parameters
    ----------
    f, box, dice
        The function, which maps points `(dim, runs, members)` to values `(runs, members)`; the
        `Box` to search; and the `RandomStreams` of the runs.
    population
        The number of points drawn at the start.
    iterations
        The number of further draws.
    draws
        The number of points in each of those, or None for `population`. Set it to match the calls
        of another search.

    Yields
    ------
    Step
        The new points and the best point so far, after each iteration.

    Examples
    --------
    >>> import numpy as np
    >>> dice = RandomStreams([np.random.default_rng(0)])
    >>> *_, last = random(lambda x: (x[0] - 2) ** 2, Box([-5], [5]), dice)
    >>> round(last.best.x.item(), 1)
    2.0
    """
    population = whole("population", population)
    draws = population if draws is None else whole("draws", draws)

    x = box.scatter(dice, population)
    best = Best.of(x, f(x))
    for _ in range(whole("iterations", iterations)):
        x = box.scatter(dice, draws)
        best = best.improved_by(x, f(x))
        f_has_changed = yield Step(x, best)
        if f_has_changed:
            best = best.rescored(f)
