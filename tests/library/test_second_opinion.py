"""The second opinion on a search, and that a control is that of the same g."""

import pickle
import re
import sys
import threading
import warnings

import numpy as np
import pytest
from helpers import SAMPLES, counting, standard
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
BARS = rl.Problem(
    lambda A, B, S: np.minimum(A, B) - S, {"A": N(150, 5), "B": N(180, 30), "S": N(100, 5)}
)
BARS_BETA = 80 / np.hypot(30, 5)  # of bar B; the mean is weaker in A, whose β is 7.07
JOIST = rl.Problem(  # it fails by bending, in N·m, or by sagging, in metres
    lambda M, P, E: np.minimum(M - 1.3 * P, 0.02 - P * 4**3 / (48 * E * 5e-5)),
    {"M": N(200e3, 20e3), "P": N(100e3, 10e3), "E": N(210e9, 10e9)},
)
JOIST_BETA = 70 / np.hypot(20, 13)
HLRF = {"fosm": rl.fosm, "form": lambda problem, **options: rl.form(problem, "hlrf", **options)}

pytestmark = pytest.mark.filterwarnings("error")


def immune(problem, **settings):
    return rl.as_printed(problem, "immune", range(9), **settings)


def refused(words):
    return pytest.raises(rl.ConvergenceError, match=words)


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
def test_a_wrong_result_is_refused_with_a_penalty_that_works(problem, beta):
    with refused(f"finds {beta:.2f}") as caught:
        immune(problem, penalty=1000)
    runs = caught.value.result
    assert not runs.converged and runs.message in str(caught.value)
    assert f"ends at β = {runs.median:z.2f}" in runs.message and runs.message in repr(runs)
    assert immune(problem, penalty=1000, strict=False).message == runs.message
    suggested = float(re.search(r"penalty=(\S+)$", runs.message)[1])
    assert immune(problem, penalty=suggested).median == pytest.approx(beta, rel=0.005)
    assert rl.form(problem, "bat").beta == pytest.approx(beta, rel=0.005)


@pytest.mark.parametrize(
    ("problem", "fate"), [(METRES, "stopped short"), (NEWTONS, "stalled"), (OVERLOADED, "stalled")]
)
def test_a_refusal_says_whether_the_runs_stalled_or_stopped_short(problem, fate):
    with refused(f"The runs {fate}"):
        immune(problem, penalty=1000)


@pytest.mark.parametrize("hlrf", HLRF.values(), ids=HLRF)
def test_hlrf_at_the_farther_of_two_bars_is_refused(hlrf):
    with refused(r"7\.07, but .* finds 2\.63.*rl\.form\(problem\).*strict=False") as caught:
        hlrf(BARS)
    marked, unchecked = hlrf(BARS, strict=False), hlrf(BARS, check=False)
    assert marked == caught.value.result and not marked.converged
    assert "NOT CONVERGED" in repr(marked)
    assert unchecked.converged and not unchecked.note and unchecked.calls == marked.calls
    assert unchecked.beta == marked.beta == pytest.approx(50**0.5)
    assert rl.form(BARS).beta == pytest.approx(BARS_BETA)


@pytest.mark.parametrize("hlrf", HLRF.values(), ids=HLRF)
def test_a_cycle_is_refused_with_the_right_beta_and_also_without_the_check(hlrf):
    problem = rl.Problem(lambda a, b: a**3 + b**3 - 18, {"a": N(10, 5), "b": N(9.9, 5)})
    with refused(r"no convergence.*finds 2\.23"):
        hlrf(problem)
    with refused("no convergence"):
        hlrf(problem, check=False)


@pytest.mark.parametrize(("other", "agrees"), [(2.98, True), (2.96, False)])
def test_the_gate_is_one_percent_wide(other, agrees):
    problem = standard(lambda u: np.minimum(3 - u[0], 9 * (other - u[1])), 2)
    result = rl.fosm(problem, strict=False)
    assert result.beta == pytest.approx(3) and result.converged == agrees
    assert (f"finds {other}" in result.note) == agrees


def test_no_search_passes_off_the_farther_of_two_modes_in_unlike_units():
    with refused(r"finds 2\.93"):
        rl.form(JOIST, "bat")
    for penalty in (None, 1e8):
        with refused(r"finds 2\.93.*unlike units"):
            rl.as_printed(JOIST, "bat", range(9), penalty=penalty)
    for run in rl.form_runs(JOIST, "bat", range(4)):
        assert run.converged == (run.beta == pytest.approx(JOIST_BETA, rel=0.01))
    assert rl.form(JOIST).beta == pytest.approx(JOIST_BETA)


def test_many_runs_take_one_opinion_and_each_wrong_one_is_marked():
    two_sided = standard(lambda u: np.minimum(3.3 + u[0], 2.8 - u[1]), 2)
    problem, sizes = counting(rl.Problem(two_sided.g, two_sided.variables, vectorized=True))
    unchecked = rl.form_runs(problem, "bat", range(40), check=False)
    spent = sum(sizes)
    runs = rl.form_runs(problem, "bat", range(40))
    assert sum(sizes) - 2 * spent == rl.form(problem).calls
    assert [run.beta for run in runs] == [run.beta for run in unchecked]
    wrong = [run for run in runs if run.beta > 2.83]
    assert wrong and wrong == [run for run in runs if not run.converged]
    assert all("finds 2.80" in run.message for run in wrong)
    assert all(run.converged for run in unchecked)


@pytest.mark.parametrize("region", [{}, {"bounds": {"R": (150, 250), "S": (60, 100)}}])
def test_a_region_that_is_too_small_is_named(region):
    with refused("wider"):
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
    runs = rl.as_printed(standard(g, 2), ending_at(end), [0], penalty=1, strict=False)
    assert runs.checked and runs.converged == is_right == (not runs.message)


def test_a_small_region_that_another_run_found_shows_the_median_wrong():
    def g(u):
        return np.minimum(4 - u[0], 99 * (np.hypot(u[0], u[1] - 2.1) - 0.1))

    with refused("finds 2.00|meets g = 0 at 1.99"):
        rl.as_printed(standard(g, 2), ending_at((4, 0), (4, 0), (0, 1.99)), range(3), penalty=1)


@pytest.mark.parametrize("name", ["RP22", "RP31", "RP57", "RP77", "four-branch"])
def test_a_right_result_is_quiet(name):
    problem, beta, *_ = CHALLENGE[name]
    runs = immune(problem, penalty=100, update_every=10)
    assert runs.checked and runs.median == pytest.approx(beta, rel=0.005)


def test_the_check_changes_no_result_and_the_control_is_not_checked():
    problem, sizes = counting(METRES)
    unchecked, spent = immune(problem, penalty=1000, check_median=False), sum(sizes)
    checked = immune(problem, penalty=1000, strict=False)
    assert unchecked.converged and not checked.converged
    assert np.array_equal(checked.history, unchecked.history) and checked.calls == unchecked.calls
    assert 0 < sum(sizes) - 2 * spent < 2000 + SAMPLES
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
    with refused(r"finds 3\.70.*unlike units") as caught:
        immune(steel_beam(6 / 160), penalty=penalty)
    assert "penalty=" not in str(caught.value)
    scaled = immune(steel_beam(6 / 160, scales=(1e5, 0.02)), penalty=1e4)
    assert scaled.checked and scaled.median == pytest.approx(3.7038, rel=0.01)


def test_forms_own_search_gets_a_second_opinion_unless_that_is_off():
    problem, sizes = counting(steel_beam(6 / 160))
    unchecked = rl.form(problem, "bat", check=False)
    assert unchecked.calls == sum(sizes) and not unchecked.note
    with refused(r"4\.0\d, but .* finds 3\.70") as caught:
        rl.form(problem, "bat")
    checked = caught.value.result
    assert checked.message in repr(checked) and checked.sensitivities
    assert (checked.beta, checked.calls) == (unchecked.beta, unchecked.calls)


def test_the_second_opinion_uses_the_callers_workers():
    threads = set()
    problem = rl.Problem(lambda R, S: threads.add(threading.get_ident()) or R - S, ROPE)
    rl.form(problem, "immune", workers=2)
    assert threads and threading.get_ident() not in threads


@pytest.mark.parametrize("vectorized", [None, True, False])
@pytest.mark.parametrize(
    ("outside", "is_checked", "note"),
    [
        (lambda: 1 / 0, True, "finds 2.83"),
        (lambda: sys.exit("beyond the table"), False, "SystemExit: beyond the table"),
        (lambda: None, False, "must return numbers"),
        (lambda: warnings.warn("extrapolating", stacklevel=1) or 1 / 0, True, "finds 2.83"),
    ],
)
def test_nothing_that_g_does_in_the_check_ends_the_run(outside, is_checked, note, vectorized):
    def g(a, b):
        return outside() if np.any(np.abs([a, b]) > 2.5) else 4 - a - b

    problem = rl.Problem(g, {"a": N(0, 1), "b": N(0, 1)}, vectorized=vectorized)
    with warnings.catch_warnings(record=True, action="always") as said:
        runs = rl.as_printed(problem, ending_at((2, 2)), [0], penalty=500, box=2.5)
        result = rl.fosm(problem)
    assert not said and runs.checked == is_checked
    assert runs.median == pytest.approx(8**0.5) == result.beta
    for each in (runs, result):
        assert note in dict(each._rows())["checked"]
        assert each.note.startswith("not at all") != is_checked


def test_a_solver_that_crashes_far_out_still_gets_a_wrong_beta_refused():
    def g(A, B, S):
        if B <= 90:
            raise RuntimeError("singular stiffness")
        return min(A, B) - S

    with refused(r"7\.07, but .* finds 2\.63"):
        rl.fosm(rl.Problem(g, BARS.variables))


def test_a_beta_where_nothing_fails_is_refused():
    with refused("no limit state in reach"):
        immune(standard(lambda u: 1 + u[0] ** 2, 2), penalty=1)


def test_a_search_on_a_g_that_is_too_noisy_to_have_a_beta_is_refused():
    rng = np.random.default_rng(0)
    with refused("noise.*too much.*estimate_pf"):
        immune(standard(lambda u: 3 - u[0] + rng.normal(0, 1, u[0].shape), 2), penalty=1)


def test_a_search_that_beats_form_is_not_sent_to_it():
    def g(u):
        return np.where(np.hypot(u[0], u[1] - 2.02) < 0.02, -1, 4 - u[0])

    runs = rl.as_printed(standard(g, 2), ending_at((0, 2)), [0], penalty=1)
    assert not runs.checked and "finds only 4.00, and a run meets g = 0 at 2.00" in runs.note
    assert "safer" not in repr(runs)


@pytest.mark.parametrize("vectorized", [None, True, False])
@pytest.mark.parametrize("correlation", [None, {("R", "S"): 0.2}])
def test_no_check_calls_g_outside_the_bounds(vectorized, correlation):
    seen = []
    g = lambda R, S: seen.append(np.column_stack([R, S])) or R - S  # noqa: E731
    problem = rl.Problem(g, ROPE, correlation, vectorized=vectorized)
    bounds = {"R": (66, 102), "S": (59, 90)}
    runs = rl.as_printed(problem, "immune", range(3), penalty=5, iterations=30, bounds=bounds)
    assert runs.checked and "inside the bounds" in runs.note and runs.control
    points = np.vstack(seen)
    assert np.all((points >= [66, 59]) & (points <= [102, 90]))


def test_a_point_on_the_bounds_reaches_g_exactly():
    """The way to u and back moves each of these ends by a rounding error."""
    bounds = {"R": (61.3, 127.7), "S": (33.1, 90.7)}
    seen = []
    variables = {"R": rl.LogNormal(100, 12), "S": rl.Gumbel(60, 9)}
    problem = rl.Problem(lambda R, S: seen.append(np.column_stack([R, S])) or R - S, variables)
    rl.as_printed(problem, "beetle", range(3), bounds=bounds, iterations=10, strict=False)
    points = np.vstack(seen)
    lower, upper = np.transpose([*bounds.values()])
    assert np.all((lower <= points) & (points <= upper))
    assert np.allclose([points.min(axis=0), points.max(axis=0)], [lower, upper], rtol=1e-12)


def test_bounds_that_cut_off_the_design_point_do_not_pass_for_checked():
    with refused("beyond the bounds"):
        immune(
            rl.Problem(lambda R, S: R - S, ROPE), penalty=5, bounds={"R": (80, 120), "S": (40, 99)}
        )


def test_bounds_may_leave_out_the_medians():
    bounds = {"R": (50, 80), "S": (30, 120)}
    assert immune(rl.Problem(lambda R, S: R - S, ROPE), penalty=10, bounds=bounds).checked


def test_a_nearer_mode_just_beyond_the_bounds_does_not_pass_for_checked():
    problem = standard(lambda u: np.minimum(3 - u[0], 2 + u[1]), 2)
    with refused(r"3\.00, but .* 2\.00.*beyond the bounds"):
        immune(problem, penalty=10_000, bounds={"x0": (-5, 5), "x1": (-1.5, 5)})


def test_a_g_that_mixes_its_points_is_right_even_if_the_bounds_begin_at_the_means():
    problem = rl.Problem(lambda R, S: R - np.sum(S), ROPE)
    bounds = {"R": (50, 100), "S": (60, 99)}
    runs = rl.as_printed(problem, "immune", [0], bounds=bounds, check_median=False)
    assert runs.one_at_a_time and runs.median == pytest.approx(8 / 3, rel=0.01)


def test_a_single_steep_mode_still_gets_a_penalty_that_works():
    problem = rl.Problem(lambda e, P: 60 - e / (1 - P / 100), {"e": N(2, 0.2), "P": N(60, 10)})
    with refused("try penalty=") as caught:
        immune(problem, penalty=1e-6)
    suggested = re.search(r"penalty=(\S+)\.", str(caught.value))[1]
    assert immune(problem, penalty=float(suggested)).checked


def test_runs_give_the_pf_and_the_design_point_of_their_median():
    runs = rl.as_printed(METRES, ending_at([3.02], [2.99], [3]), range(3), penalty=1)
    assert runs.pf == pytest.approx(0.0013499, rel=1e-4)
    assert runs.design_point == pytest.approx({"d": 0.025})


def test_a_range_by_a_papers_search_is_refused_where_the_search_is():
    problem = rl.Problem(lambda R, S: R - S, {"R": N(100, 12), "S": rl.Interval(50, 70)})
    found = rl.beta_range(problem, solver=lambda p: rl.as_printed(p, "immune", [0], penalty=10))
    assert (found.lower, found.upper) == pytest.approx((30 / 12, 50 / 12), rel=0.01)
    with refused(r"at S = 60: immune: .*finds 3\.33"):
        rl.beta_range(problem, solver=lambda p: rl.as_printed(p, "immune", [0], penalty=0.01))


def test_runs_print_in_a_few_lines():
    runs = immune(rl.Problem(lambda R, S: R - S, ROPE), penalty=4)
    lines = str(runs).splitlines()
    assert len(lines) == 8 and f"{runs.median:.4f}" in lines[3] and "27,550" in lines[6]
    assert lines[5].split() == ["penalty", "r", "4"]
    assert "`rl.form(problem)` finds 2.67" in lines[7] and "not at all" in str(runs.control)


@pytest.mark.parametrize("noise", [0, 0.05])
def test_the_control_is_refused_once_g_has_changed(noise):
    k, rng = 1.0, np.random.default_rng(0)
    problem = rl.Problem(
        lambda R, S: R - k * S + rng.normal(0, noise, R.shape), ROPE, vectorized=True
    )
    runs = immune(problem, penalty=4)
    k = 1.1
    for stale in (runs, pickle.loads(pickle.dumps(runs))):
        with pytest.raises(ValueError, match="g has changed"):
            _ = stale.control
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
    problem = rl.Problem(lambda R, S: flaw(R - S, rng), ROPE, vectorized=True)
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
