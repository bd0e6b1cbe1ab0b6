"""A user's own search function in the multiplier loop, and its control."""

from functools import partial

import numpy as np
import pytest
from helpers import PROBE, counting, standard

from relialib.as_printed import as_printed
from relialib.searches import bat

PLANE = standard(lambda u: 3 - u[0], 2)


def shrinking(f, lower, upper, rng, members=20, iterations=40, label=None):
    best = (lower + upper) / 2
    for spread in np.geomspace(2, 0.05, iterations):
        x = np.clip(rng.normal(best, spread, (members, len(best))), lower, upper)
        best = x[f(x).argmin()]
        yield x


def irregular(f, lower, upper, rng):
    """Its runs differ in length, and its iterations in cost. Some cost nothing."""
    f(rng.uniform(lower, upper))
    for _ in range(rng.integers(3, 9)):
        x = rng.uniform(lower, upper, (rng.integers(0, 4), 2))
        f(x)
        yield x


@pytest.mark.parametrize(
    ("loop", "beta"),
    [({}, 1.5), ({"rounds": 2}, 2.25), ({"update_every": 4, "iterations": 80}, 3)],
)
def test_it_follows_the_multiplier_as_the_librarys_searches_do(loop, beta):
    runs = as_printed(PLANE, shrinking, range(3), penalty=2, check_median=False, **loop)
    assert runs.median == pytest.approx(beta, abs=0.06) and runs.method == "shrinking"


@pytest.mark.parametrize("search", [shrinking, irregular])
@pytest.mark.parametrize("loop", [{}, {"rounds": 3}, {"update_every": 2}])
def test_the_control_gives_g_as_many_points_in_each_run(search, loop):
    for seeds in ([0], [1], range(5)):
        problem, sizes = counting(PLANE)
        runs = as_printed(problem, search, seeds, penalty=10, check_median=False, **loop)
        spent = sum(sizes)
        to_know_g_again = PROBE + len(runs._visited[1])
        assert runs.control.calls == runs.calls and sum(sizes) == 2 * spent + to_know_g_again
        assert runs.control.history.shape == runs.history.shape == (len(seeds), len(runs.calls))
        assert len(runs.populations) == len(runs.calls)


def test_a_run_depends_only_on_its_seed_and_keeps_its_last_beta_once_it_has_stopped():
    together = as_printed(PLANE, irregular, range(6), penalty=10, check_median=False)
    for seed, history in enumerate(together.history):
        (alone,) = as_printed(PLANE, irregular, [seed], penalty=10, check_median=False).history
        assert list(history) == [*alone, *[alone[-1]] * (len(history) - len(alone))]


def test_a_search_may_change_its_arrays_in_place():
    def overwriting(f, lower, upper, rng):
        x = np.array([[3.0, 0.0]])
        f(x)
        yield x
        x[:], lower[:] = 5, 9
        f(x)
        yield x

    runs = as_printed(PLANE, overwriting, [0, 1], penalty=10)
    assert (runs.history == 3).all() and runs.populations[0].ravel().tolist() == [3, 0]


def test_it_moves_in_the_variables_own_units_if_given_bounds(cubic):
    bounds = {"x1": (5, 15), "x2": (1, 4)}
    runs = as_printed(cubic, shrinking, range(5), penalty=100, bounds=bounds, members=300)
    assert runs.median == pytest.approx(2.3302, rel=0.05)


def test_a_search_of_the_library_may_be_given_as_a_function():
    by_name, itself = (
        as_printed(PLANE, m, [1], iterations=3, check_median=False) for m in ("bat", bat)
    )
    assert np.array_equal(by_name.history, itself.history)


def scripted(points, members):
    def search(f, lower, upper, rng):
        if points is not None:
            f(points)
        yield members

    return search


def polishing(f, lower, upper, rng):
    yield from shrinking(f, lower, upper, rng)
    f(lower)


X = np.zeros((5, 2))


@pytest.mark.parametrize(
    ("search", "complaint"),
    [
        (scripted(X.T, X), r"give f an array of shape \(members, 2\).* shape \(2, 5\)"),
        (scripted(X, X.T), r"yield its members as an array of shape \(members, 2\)"),
        (scripted(X, (X, X[0])), "not this tuple"),
        (scripted(X, None), "not None"),
        (scripted(None, X), "must call f before"),
        (scripted(X + 6, X), "outside the region.*walls=False"),
        (polishing, "after it last yielded"),
        (partial(shrinking, iterations=0), "before it yielded"),
        (lambda f, lower, upper, rng: X, "must use yield"),
        (lambda f, rng: X, r"search\(f, lower, upper, rng"),
        ("swarm", "or your own search function"),
    ],
)
def test_a_mistake_is_named(search, complaint):
    with pytest.raises(ValueError, match=complaint):
        as_printed(PLANE, search, [0], penalty=1)


def test_a_misspelt_setting_is_named_and_a_search_without_walls_may_leave():
    with pytest.raises(ValueError, match=r"shrinking: .*'membres'"):
        as_printed(PLANE, shrinking, [0], penalty=1, membres=3)
    outside = as_printed(PLANE, scripted([6, 8], X), [0], walls=False, check_median=False)
    assert outside.median == 10
