"""The steps that the notebooks take by hand add up to the library's."""

from functools import partial

import numpy as np
import pytest
from helpers import run_cells, standard
from support.by_hand import random_numbers

import relialib as rl
from relialib.design_point.multiplier import multiplier_method
from relialib.searches import bat, beetle, immune

SEARCHES = {  # for the iteration by hand, and for the round
    "immune_cantilever": (
        partial(immune, population=6, clones=2, similarity=4),
        partial(immune, iterations=100),
    ),
    "bat_side_impact": (partial(bat, population=5, epsilon=(0, 1), always_move=True), bat),
    "beetle_beam": (partial(beetle, population=5, inertia=0.8), partial(beetle, iterations=100)),
}


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("notebook", SEARCHES)
def test_the_cells_add_up(notebook, seed, monkeypatch):
    cells = run_cells(notebook, monkeypatch, until="stepped", seed=seed)
    few, many = SEARCHES[notebook]
    steps = few(cells.M, cells.box, random_numbers(seed))
    assert np.array_equal(next(steps).population, cells.x_next)
    assert not np.array_equal(cells.x, cells.x_next)
    if notebook == "beetle_beam":
        assert np.array_equal(next(steps).population, cells.x_then)

    g, dice = cells.g_of_u, random_numbers(seed)
    loop = multiplier_method(lambda u: np.sum(u**2, 0), g, many, cells.box, dice, cells.small_r, 2)
    best = [step.best.x.ravel() for step in loop]
    assert np.array_equal(best[99], cells.before) and np.array_equal(best[-1], cells.after)
    assert abs(g(cells.after)) < g(cells.before) / 3  # the update is visible

    first_step = rl.form(standard(g, 2), "hlrf", strict=False).path[:, 0]
    assert cells.stepped == pytest.approx(first_step, rel=1e-5)
