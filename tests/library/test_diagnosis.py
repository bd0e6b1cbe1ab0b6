"""`as_printed` says when its median run is wrong, and its control is that of the same g."""

import pickle
import re
import warnings

import numpy as np
import pytest
from helpers import counting, standard
from support.benchmark import CHALLENGE, PAPERS

import relialib as rl

N = rl.Normal
ROPE = {"R": N(100, 12), "S": N(60, 9)}
METRES = rl.Problem(lambda d: 0.025 - d, {"d": N(0.016, 0.003)})
NEWTONS = rl.Problem(
    lambda f, d, P: f * np.pi * d**2 / 4 - P,
    {"f": rl.LogNormal(300, 25), "d": N(20, 0.4), "P": rl.Gumbel(45_000, 7_000)},
)
FAR = rl.Problem(lambda R, S: R - S, {"R": N(200, 10), "S": N(80, 5)})
OVERLOADED = PAPERS["cantilever"].problem

pytestmark = pytest.mark.filterwarnings("error")


def immune(problem, **settings):
    return rl.as_printed(problem, "immune", range(9), iterations=100, **settings)


def ending_at(*points):
    """A search whose runs end at these points in turn."""
    ends = iter(points)

    def search(f, lower, upper, rng):
        x = np.array([next(ends)], dtype=float)
        f(x)
        yield x

    return search


@pytest.mark.parametrize(
    ("problem", "beta", "seen"),
    [(METRES, 3, "short"), (NEWTONS, 3.536, "stalled"), (OVERLOADED, -0.7455, "stalled")],
)
def test_a_wrong_result_gets_one_warning_whose_penalty_works(problem, beta, seen):
    with pytest.warns(rl.DesignPointWarning, match=seen) as said:
        runs = immune(problem, penalty=1000)
    assert len(said) == 1 and said[0].filename == __file__
    assert 'rl.form(problem, "bat")' in runs.message and runs.message in repr(runs)
    suggested = float(re.search(r"penalty=(\S+)\.", runs.message)[1])
    assert immune(problem, penalty=suggested).median == pytest.approx(beta, rel=0.005)
    assert rl.form(problem, "bat").beta == pytest.approx(beta, rel=0.005)


@pytest.mark.parametrize("region", [{}, {"bounds": {"R": (150, 250), "S": (60, 100)}}])
def test_a_region_that_is_too_small_is_named(region):
    with pytest.warns(rl.DesignPointWarning, match="wider"):
        immune(FAR, penalty=8, **region)
    assert immune(FAR, penalty=8, box=12).median == pytest.approx(10.733, rel=0.005)


@pytest.mark.parametrize(
    ("g", "end", "is_right"),
    [
        (lambda u: 3 - u[0], (2.99, 0), True),
        (lambda u: 3 - u[0], (2.93, 0), False),
        (lambda u: 3 - u[0], (3, 0.65), False),
        (lambda u: 3 - u[0] + 2 * u[1] ** 2, (3.005, 0.05), True),  # HL-RF would jump away
        (lambda u: 3 - u[0] - 0.14 * u[1] ** 2, (2.61, 1.67), False),  # and here hardly move
        (lambda u: np.maximum(2 - u[0], 9 * (2 - u[1])), (2, 2), True),  # a corner
        (lambda u: np.minimum(3.6 - u[0], 9 * (2.8 - u[1])), (3.6, 0), False),  # the farther point
        (lambda u: np.where(u[0] > 3, -1.0, 1.0), (3.001, 0), True),
        (lambda u: np.where(u[0] > 3, -1.0, 1.0), (1, 1), False),
        (lambda u: u[0], (1e-4, 0), True),
    ],
)
def test_the_check_follows_beta_whatever_the_shape_of_g(g, end, is_right):
    with warnings.catch_warnings(record=True, action="always") as said:
        runs = rl.as_printed(standard(g, 2), ending_at(end), [0], penalty=1)
    assert len(said) == (not is_right) == bool(runs.message)


def test_a_small_region_that_another_run_found_shows_the_median_wrong():
    def g(u):
        return np.minimum(4 - u[0], 99 * (np.hypot(u[0], u[1] - 2.1) - 0.1))

    with pytest.warns(rl.DesignPointWarning, match="nearer"):
        rl.as_printed(standard(g, 2), ending_at((4, 0), (4, 0), (0, 1.99)), range(3), penalty=1)


@pytest.mark.parametrize("name", ["RP22", "RP31", "RP57", "RP77", "four-branch"])
def test_a_right_result_is_quiet(name):
    problem, beta, *_ = CHALLENGE[name]
    runs = immune(problem, penalty=100, update_every=10)
    assert runs.checked and runs.median == pytest.approx(beta, rel=0.005)


def test_the_check_changes_no_result_and_the_control_is_not_checked():
    problem, sizes = counting(METRES)
    unchecked, spent = immune(problem, penalty=1000, check_median=False), sum(sizes)
    with pytest.warns(rl.DesignPointWarning):
        checked = immune(problem, penalty=1000)
    assert np.array_equal(checked.history, unchecked.history) and checked.calls == unchecked.calls
    assert 0 < sum(sizes) - 2 * spent < 2000
    assert checked.control.median < 1 and not checked.control.checked
    assert not rl.as_printed(problem, ending_at([3]), [0], penalty=1).control.checked


def test_a_g_that_raises_outside_the_region_does_not_end_the_check():
    def g(u):
        if np.any(np.abs(u) > 2.5):
            raise RuntimeError("outside")
        return 4 - u[0] - u[1]

    assert not immune(standard(g, 2), penalty=500, box=2.5).message


def test_runs_print_in_a_few_lines():
    runs = immune(rl.Problem(lambda R, S: R - S, ROPE), penalty=4)
    lines = str(runs).splitlines()
    assert len(lines) == 7 and f"{runs.median:.4f}" in lines[3] and "27,550" in lines[5]
    assert "design point" in lines[6] and "nothing" in str(runs.control)


@pytest.mark.parametrize("noise", [0, 0.05])
def test_the_control_is_refused_once_g_has_changed(noise):
    k, rng = 1.0, np.random.default_rng(0)
    problem = rl.Problem(lambda R, S: R - k * S + rng.normal(0, noise, R.shape), ROPE)
    runs = immune(problem, penalty=4)
    k = 1.1
    with pytest.raises(ValueError, match="g has changed"):
        _ = runs.control
    k = 1.0
    assert pickle.loads(pickle.dumps(runs)).control.median == pytest.approx(8 / 3, rel=0.02)


def test_the_control_keeps_the_bounds_as_they_were_given():
    bounds = {"R": [50, 150], "S": [20, 100]}
    runs = immune(rl.Problem(lambda R, S: R - S, ROPE), penalty=1, bounds=bounds)
    bounds["R"][0] = 120
    assert runs.control.median == pytest.approx(8 / 3, rel=0.02)


def test_a_result_with_several_design_points_says_that_pf_counts_one():
    assert "Pf counts only the first" in repr(rl.form(CHALLENGE["RP75"].problem))
    assert "Pf counts" not in repr(rl.form(NEWTONS))
