"""What the checks on g cost, and that they leave a sound g alone."""

import sys
import warnings
from functools import partial

import numpy as np
import pytest
from helpers import PROBE, counting

import relialib as rl

N = rl.Normal
VARIABLES = {"R": N(10, 1), "S": N(6, 1)}
ROPE = rl.Problem(lambda R, S: R - S, VARIABLES)

pytestmark = pytest.mark.filterwarnings("error")


def search(problem, **options):
    return rl.as_printed(problem, "bat", [0], penalty=500, strict=False, **options)


def beyond(analysis, vectorized):
    """The points that g gets beyond those in the result's `calls`."""
    problem, sizes = counting(rl.Problem(ROPE.g, VARIABLES, vectorized=vectorized))
    calls = np.ravel(analysis(problem).calls)[-1]
    return sum(sizes) - calls


@pytest.mark.parametrize("vectorized", [None, True, False])
def test_the_points_that_g_gets_beyond_calls(vectorized):
    probe = PROBE if vectorized is None else 0
    opinion = rl.form(rl.Problem(ROPE.g, VARIABLES, vectorized=vectorized is not False)).calls
    for analysis in (rl.form, rl.estimate_pf, rl.sorm):
        assert beyond(analysis, vectorized) == 0
    assert beyond(lambda p: rl.beta_range(p, std=0.02, probes=16), vectorized) == 0
    assert beyond(lambda p: rl.monte_carlo(p, 1000), vectorized) == probe
    assert beyond(lambda p: rl.form(p, "bat", check=False), vectorized) == 0
    assert beyond(lambda p: rl.form(p, "bat"), vectorized) == opinion
    assert beyond(lambda p: rl.form_runs(p, "bat", [0])[0], vectorized) == opinion
    assert beyond(lambda p: search(p, check_median=False), vectorized) == probe + 1  # for the sign
    assert beyond(search, vectorized) == probe + 1 + opinion

    unchecked = beyond(lambda p: rl.fosm(p, check=False), vectorized)
    assert unchecked <= probe + 1 + 34  # for the sign, and at most so many to measure the noise
    assert beyond(rl.fosm, vectorized) == unchecked + opinion
    assert beyond(lambda p: rl.form(p, "hlrf"), vectorized) == unchecked + opinion


def test_the_points_that_g_gets_for_a_control():
    problem, sizes = counting(ROPE)
    runs = search(problem)
    sizes.clear()
    assert runs.control.calls[-1] + 1 + 40 + 2 * PROBE == sum(sizes)


@pytest.mark.parametrize("outside", [sys.exit, lambda: None, lambda: 1 / 0])
def test_fosms_check_cannot_end_the_run(outside):
    problem = rl.Problem(lambda R, S: outside() if np.any(R > 10.1) else R - S, VARIABLES)
    assert rl.fosm(problem).beta == pytest.approx(8**0.5)


def test_a_crash_that_counts_as_failure_is_one_for_fosms_check_too():
    def g(R, S):
        return np.where(R > 10.1, np.nan, R - S)

    with (
        warnings.catch_warnings(action="ignore"),  # that most of Pf comes from crashes
        pytest.raises(rl.ConvergenceError, match=r"2\.83, but .* finds 0\.10") as caught,
    ):
        rl.fosm(rl.Problem(g, VARIABLES, on_error="failure"))
    assert not caught.value.result.undefined  # none of its own steps crashed


def test_a_defect_that_is_drawn_for_each_point_gives_the_right_pf():
    rng = np.random.default_rng(0)
    problem = rl.Problem(lambda R, S: R - S - 2 * (rng.random(R.shape) < 0.2), VARIABLES)
    for seed in range(8):
        assert rl.monte_carlo(problem, 10**4, seed=seed).pf == pytest.approx(0.0176, rel=0.3)


@pytest.mark.parametrize("vectorized", [None, True])
@pytest.mark.parametrize("simulate", [partial(rl.monte_carlo, n=50_000), rl.estimate_pf])
def test_noise_that_is_drawn_for_each_point_is_right_and_at_worst_slow(simulate, vectorized):
    for seed in range(10 if vectorized else 2):
        rng = np.random.default_rng(seed)
        problem = rl.Problem(
            lambda R, S, rng=rng: R - S + rng.normal(size=R.shape), VARIABLES, vectorized=vectorized
        )
        result = simulate(problem, seed=seed)
        assert result.pf == pytest.approx(0.010461, rel=0.2)
        assert result.one_at_a_time == (not vectorized)


@pytest.mark.parametrize("analysis", [partial(rl.monte_carlo, n=5000), rl.fosm, rl.estimate_pf])
def test_a_g_that_iterates_until_its_whole_batch_has_settled_is_quiet(analysis):
    def g(R, S):
        moment, before = S, 0
        while not np.allclose(moment, before, rtol=1e-5):
            moment, before = S + 0.04 * S * moment, moment
        return 1.5 * R - moment

    exact = rl.Problem(lambda R, S: 1.5 * R - S / (1 - 0.04 * S), VARIABLES)
    assert analysis(rl.Problem(g, VARIABLES)).beta == pytest.approx(analysis(exact).beta, abs=0.02)
