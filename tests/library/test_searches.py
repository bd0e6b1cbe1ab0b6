import numpy as np
import pytest
from scipy.stats import kstest

from relialib.searches import SEARCHES, Box, RandomStreams

each_search = pytest.mark.parametrize("method", ["immune", "bat", "beetle"])


@each_search
def test_a_search_minimises_any_function_and_stays_in_its_box(method):
    def f(x):
        assert np.all((x >= box.lower) & (x <= box.upper))
        return (x[0] - 12) ** 2 + (x[1] + 5) ** 2

    box, dice = Box([10, -1], [14, 3]), RandomStreams([np.random.default_rng(s) for s in range(5)])
    steps = list(SEARCHES[method](f, box, dice))
    assert np.all(np.diff([step.best.value for step in steps], axis=0) <= 0)
    assert np.allclose(steps[-1].best.x[..., 0].T, [12, -1], atol=0.05)


def test_a_beetle_moves_by_the_velocity_that_it_had_before_the_update():
    """Eq. 5. The first move then owes nothing to the swarm's best point."""

    def first_move(**settings):
        box, dice = Box([-5, -5], [5, 5]), RandomStreams([np.random.default_rng(0)])
        return next(SEARCHES["beetle"](lambda x: x[0] ** 2, box, dice, **settings)).population

    assert np.array_equal(first_move(group_learning=0), first_move(group_learning=2))
    assert not np.allclose(*(first_move(group_learning=c, lag=False) for c in (0, 2)))


def test_the_control_is_uniform_and_learns_nothing():
    def points(f):
        dice = RandomStreams([np.random.default_rng(0)])
        return np.ravel([step.population for step in SEARCHES["random"](f, Box([2], [4]), dice)])

    assert np.array_equal(points(lambda x: x[0]), points(lambda x: -x[0]))
    assert kstest(points(lambda x: x[0]), "uniform", (2, 2)).pvalue > 0.01


def least(method, f, box):
    *_, last = SEARCHES[method](
        f, box, RandomStreams([np.random.default_rng(s) for s in range(10)])
    )
    return np.median(last.best.value)


@pytest.mark.parametrize("method", SEARCHES)
def test_an_undefined_point_is_never_the_best(method):
    with np.errstate(invalid="ignore"):
        found = least(method, lambda x: x[0] - 2 * np.sqrt(x[0]), Box([-1], [5]))
    assert found == pytest.approx(-1, abs=1e-3)


@each_search
@pytest.mark.parametrize("ends", [(0, [5, 10]), ([-3, 2], 10)])
def test_a_single_end_serves_every_coordinate(method, ends):
    assert least(method, lambda x: (x[0] - 1) ** 2 + (x[1] - 7) ** 2, Box(*ends)) < 0.05


@pytest.mark.parametrize(
    "ends", [([5], [-5]), ((-5, 5), (-8, -2)), ([0], [np.inf]), ([np.nan], [1]), ([0, 0], [1] * 3)]
)
def test_a_box_with_impossible_ends_is_refused(ends):
    with pytest.raises(ValueError, match="all the lower ends"):
        Box(*ends)


def test_the_same_pair_for_each_coordinate_is_refused():
    with pytest.raises(ValueError, match="single point"):
        Box((-5, 5), (-5, 5))
