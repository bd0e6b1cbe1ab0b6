"""The second opinion on a search, and that a control is that of the same g."""

import pickle
import re
import sys
import threading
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
    ("problem", "beta"), [(METRES, 3), (NEWTONS, 3.536), (OVERLOADED, -0.7455)]
)
def test_a_wrong_result_gets_one_warning_whose_penalty_works(problem, beta):
    with pytest.warns(rl.DesignPointWarning, match=f"finds {beta:.2f}") as said:
        runs = immune(problem, penalty=1000)
    assert len(said) == 1 and said[0].filename == __file__
    assert f"ends at β = {runs.median:z.2f}" in runs.message and runs.message in repr(runs)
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

    with pytest.warns(rl.DesignPointWarning, match="finds 2.00|met the limit state at 1.99"):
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


def steel_beam(sag, scales=(1, 1)):
    """It fails by bending, in N·m, or by sagging, in metres. Bending has β = 3.7038."""

    def g(fy, W, E, I, q):
        bending, sagging = fy * W - q * 6**2 / 8, sag - 5 * q * 6**4 / (384 * E * I)
        return np.minimum(bending / scales[0], sagging / scales[1])

    section = {"W": N(5.57e-4, 2.2e-5), "I": N(8.356e-5, 3e-6)}
    steel = {"fy": rl.LogNormal(300e6, 24e6), "E": rl.LogNormal(2.1e11, 1e10)}
    return rl.Problem(g, section | steel | {"q": rl.Gumbel(15e3, 3e3)})


@pytest.mark.parametrize("penalty", [1e8, 1e-6])
def test_modes_in_unlike_units_get_the_true_beta_and_advice_that_works(penalty):
    with pytest.warns(rl.DesignPointWarning, match=r"finds 3\.70.*unlike units"):
        assert "penalty=" not in immune(steel_beam(6 / 160), penalty=penalty).message
    scaled = immune(steel_beam(6 / 160, scales=(1e5, 0.02)), penalty=1e4)
    assert scaled.checked and scaled.median == pytest.approx(3.7038, rel=0.01)


def test_forms_own_search_gets_a_second_opinion_unless_that_is_off():
    problem, sizes = counting(steel_beam(6 / 160))
    unchecked = rl.form(problem, "bat", check=False)
    assert unchecked.calls == sum(sizes) and not unchecked.note
    with pytest.warns(rl.DesignPointWarning, match=r"4\.0\d, but .* finds 3\.70") as said:
        checked = rl.form(problem, "bat")
    assert said[0].filename == __file__ and str(said[0].message) in repr(checked)
    assert checked == unchecked and checked.sensitivities


def test_the_second_opinion_uses_the_callers_workers():
    threads = set()
    problem = rl.Problem(lambda R, S: threads.add(threading.get_ident()) or R - S, ROPE)
    rl.form(problem, "immune", workers=2)
    assert threads and threading.get_ident() not in threads


@pytest.mark.parametrize("vectorized", [True, False])
@pytest.mark.parametrize(
    ("outside", "reason"),
    [
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: sys.exit("beyond the table"), "SystemExit: beyond the table"),
        (lambda: None, "must return numbers"),
        (lambda: warnings.warn("extrapolating", stacklevel=1), "extrapolating"),
    ],
)
def test_nothing_that_g_does_in_the_check_ends_the_run(outside, reason, vectorized):
    def g(a, b):
        return outside() if np.any(np.abs([a, b]) > 2.5) else 4 - a - b

    problem = rl.Problem(g, {"a": N(0, 1), "b": N(0, 1)}, vectorized=vectorized)
    with pytest.warns(rl.DesignPointWarning, match=f"not checked.*{reason}") as said:
        warnings.simplefilter("error", UserWarning)
        warnings.simplefilter("always", rl.DesignPointWarning)
        runs = rl.as_printed(problem, ending_at((2, 2)), [0], penalty=500, box=2.5)
    assert len(said) == 1 and not runs.checked and runs.median == pytest.approx(8**0.5)
    assert ("not checked", str(said[0].message)) in runs._rows()


def test_without_a_second_opinion_the_result_says_so():
    with pytest.warns(rl.DesignPointWarning, match="not checked.*no failure region"):
        assert not immune(standard(lambda u: 1 + u[0] ** 2, 2), penalty=1).checked


def test_a_search_that_beats_form_is_not_sent_to_it():
    def g(u):
        return np.where(np.hypot(u[0], u[1] - 2.02) < 0.02, -1, 4 - u[0])

    with pytest.warns(rl.DesignPointWarning, match="finds 4.00, but a run has met") as said:
        assert not rl.as_printed(standard(g, 2), ending_at((0, 2)), [0], penalty=1).checked
    assert "safer" not in str(said[0].message)


@pytest.mark.parametrize("vectorized", [True, False])
@pytest.mark.parametrize("correlation", [None, {("R", "S"): 0.2}])
def test_no_check_calls_g_outside_the_bounds(vectorized, correlation):
    seen = []
    g = lambda R, S: seen.append(np.column_stack([R, S])) or R - S  # noqa: E731
    problem = rl.Problem(g, ROPE, correlation, vectorized=vectorized)
    bounds = {"R": (66, 102), "S": (59, 90)}
    runs = rl.as_printed(problem, "immune", range(3), penalty=5, iterations=30, bounds=bounds)
    assert runs.checked and "inside the bounds" in runs.note and runs.control
    points = np.vstack(seen).round(9)
    assert np.all((points >= [66, 59]) & (points <= [102, 90]))


def test_bounds_that_cut_off_the_design_point_do_not_pass_for_checked():
    with pytest.warns(rl.DesignPointWarning, match="not checked.*beyond the bounds"):
        immune(
            rl.Problem(lambda R, S: R - S, ROPE), penalty=5, bounds={"R": (80, 120), "S": (40, 99)}
        )


def test_bounds_may_leave_out_the_medians():
    bounds = {"R": (50, 80), "S": (30, 120)}
    assert immune(rl.Problem(lambda R, S: R - S, ROPE), penalty=10, bounds=bounds).checked


def test_a_nearer_mode_just_beyond_the_bounds_does_not_pass_for_checked():
    problem = standard(lambda u: np.minimum(3 - u[0], 2 + u[1]), 2)
    with pytest.warns(rl.DesignPointWarning, match="3.00, which is not checked"):
        immune(problem, penalty=10_000, bounds={"x0": (-5, 5), "x1": (-1.5, 5)})


def test_a_g_that_mixes_its_points_is_refused_even_if_the_bounds_begin_at_the_means():
    problem = rl.Problem(lambda R, S: R - np.sum(S), ROPE)
    with pytest.raises(ValueError, match="mixes them"):
        immune(problem, penalty=1, bounds={"R": (50, 100), "S": (60, 99)}, check_median=False)


def test_a_single_steep_mode_still_gets_a_penalty_that_works():
    problem = rl.Problem(lambda e, P: 60 - e / (1 - P / 100), {"e": N(2, 0.2), "P": N(60, 10)})
    with pytest.warns(rl.DesignPointWarning):
        suggested = re.search(r"penalty=(\S+)\.", immune(problem, penalty=1e-6).message)[1]
    assert immune(problem, penalty=float(suggested)).checked


def test_runs_give_the_pf_and_the_design_point_of_their_median():
    runs = rl.as_printed(METRES, ending_at([3.02], [2.99], [3]), range(3), penalty=1)
    assert runs.pf == pytest.approx(0.0013499, rel=1e-4)
    assert runs.design_point == pytest.approx({"d": 0.025})


def test_a_range_by_a_papers_search_is_checked_at_its_ends_and_its_middle_alone():
    problem = rl.Problem(lambda R, S: R - S, {"R": N(100, 12), "S": rl.Interval(50, 70)})
    found = rl.beta_range(problem, solver=lambda p: rl.as_printed(p, "immune", [0], penalty=10))
    assert (found.lower, found.upper) == pytest.approx((30 / 12, 50 / 12), rel=0.01)
    with pytest.warns(rl.DesignPointWarning) as said:
        rl.beta_range(problem, solver=lambda p: rl.as_printed(p, "immune", [0], penalty=0.01))
    assert [re.search(r"finds (\S+)\.", str(w.message))[1] for w in said] == [
        "2.50",
        "3.33",
        "4.17",
    ]
    assert said[0].filename == __file__


def test_runs_print_in_a_few_lines():
    runs = immune(rl.Problem(lambda R, S: R - S, ROPE), penalty=4)
    lines = str(runs).splitlines()
    assert len(lines) == 7 and f"{runs.median:.4f}" in lines[3] and "27,550" in lines[5]
    assert "rl.form(problem) agrees" in lines[6] and "nothing" in str(runs.control)


@pytest.mark.parametrize("noise", [0, 0.05])
def test_the_control_warns_once_g_has_changed(noise):
    k, rng = 1.0, np.random.default_rng(0)
    problem = rl.Problem(lambda R, S: R - k * S + rng.normal(0, noise, R.shape), ROPE)
    runs = immune(problem, penalty=4)
    k = 1.1
    with pytest.warns(RuntimeWarning, match="g has changed"):
        assert pickle.loads(pickle.dumps(runs)).control.median < 2.4
    k = 1.0
    assert runs.control.median == pytest.approx(8 / 3, rel=0.02)


@pytest.mark.parametrize(
    "flaw",
    [
        lambda g, rng: np.where(rng.random(g.shape) < 0.01, np.nan, g),
        lambda g, rng: np.where(rng.random(g.shape) < 0.01, 1e9, g),
        lambda g, rng: g + rng.normal(0, 3, g.shape),
        lambda g, rng: g * (1 + 1e-5 / g.size),
    ],
)
def test_an_unchanged_g_is_never_said_to_have_changed(flaw):
    rng = np.random.default_rng(0)
    problem = rl.Problem(lambda R, S: flaw(R - S, rng), ROPE)
    for seed in range(40):
        try:
            runs = rl.as_printed(
                problem, "bat", [seed], penalty=5, iterations=2, check_median=False
            )
            assert runs.control.median > 0
        except ValueError as error:  # the flaw may strike at the origin
            assert "changed" not in str(error)


def test_the_control_keeps_the_bounds_as_they_were_given():
    bounds = {"R": [50, 150], "S": [20, 100]}
    runs = immune(rl.Problem(lambda R, S: R - S, ROPE), penalty=1, bounds=bounds)
    bounds["R"][0] = 120
    assert runs.control.median == pytest.approx(8 / 3, rel=0.02)


def test_a_result_with_several_design_points_says_that_pf_counts_one():
    assert "Pf counts only the first" in repr(rl.form(CHALLENGE["RP75"].problem))
    assert "Pf counts" not in repr(rl.form(NEWTONS))
