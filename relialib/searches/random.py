"""Uniform random sampling: the control. A search that cannot beat it has shown nothing."""

from .._checks import Function, whole
from .population import Best, Box, RandomStreams, Step, Steps, worst_where_undefined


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

    It is called as the other searches are. It draws `population` points at the start, and `draws`
    more in each of the `iterations`; by default that is `population` again.
    """
    population = whole("population", population)
    draws = population if draws is None else whole("draws", draws)

    f = worst_where_undefined(f)
    x = box.scatter(dice, population)
    best = Best.of(x, f(x))
    for _ in range(whole("iterations", iterations)):
        x = box.scatter(dice, draws)
        best = best.improved_by(x, f(x))
        f_has_changed = yield Step(x, best)
        if f_has_changed:  # the others now evaluate their members anew, so spend as many calls
            x = box.scatter(dice, population)
            best = best.rescored(f).improved_by(x, f(x))
