"""What the checks on g cost, and the two slips that they warn of."""

import sys

import numpy as np
import pytest
from helpers import counting

import relialib as rl

N = rl.Normal
VARIABLES = {"R": N(10, 1), "S": N(6, 1)}
ROPE = rl.Problem(lambda R, S: R - S, VARIABLES)
SIMULATIONS = [
    lambda p, seed: rl.monte_carlo(p, 10**5, seed=seed),
    lambda p, s: rl.estimate_pf(p, seed=s),
]

pytestmark = pytest.mark.filterwarnings("error")


def search(problem, **options):
    return rl.as_printed(problem, "bat", [0], penalty=500, **options)


def test_the_points_that_g_gets_beyond_calls_are_those_in_the_docs():
    def beyond(analysis, problem=ROPE):
        problem, sizes = counting(problem)
        calls = np.ravel(analysis(problem).calls)[-1]
        return sum(sizes) - calls

    n, opinion = 2, rl.form(ROPE).calls
    assert beyond(rl.form) == beyond(rl.estimate_pf) == beyond(rl.sorm) == 0
    assert beyond(lambda p: rl.form(p, "hlrf")) == 0
    assert beyond(lambda p: rl.form_runs(p, "bat", [0])[0]) == 0
    assert beyond(lambda p: rl.form(p, "bat", check=False)) == 0
    assert beyond(lambda p: rl.form(p, "bat")) == opinion
    assert beyond(rl.fosm) == 7
    assert beyond(lambda p: rl.monte_carlo(p, 10**6)) == 2 + 4 * n
    assert beyond(lambda p: search(p, check_median=False)) == 4
    assert beyond(search) == 4 + opinion
    with pytest.warns(rl.DesignPointWarning):
        assert beyond(lambda p: search(p, box=1)) == 4 + opinion + 1 + (2 * n + 2)

    problem, sizes = counting(ROPE)
    runs = search(problem)
    sizes.clear()
    assert runs.control.calls[-1] + 4 + 40 == sum(sizes)

    assert beyond(lambda p: rl.beta_range(p, std=0.02)) == 0
    ranged = {"std": 0.02, "method": "immune"}
    assert beyond(lambda p: rl.beta_range(p, **ranged)) == pytest.approx(3 * opinion, rel=0.1)

    one_at_a_time = rl.Problem(ROPE.g, VARIABLES, vectorized=False)
    assert beyond(rl.fosm, one_at_a_time) == 1
    assert beyond(lambda p: rl.monte_carlo(p, 100), one_at_a_time) == 0
    assert beyond(lambda p: search(p, check_median=False), one_at_a_time) == 1


@pytest.mark.parametrize("mix", [np.sum, np.max, np.mean])
def test_fosm_warns_of_a_g_that_mixes_its_points(mix):
    problem = rl.Problem(lambda R, S, T: R - mix([S, T]), VARIABLES | {"T": N(3, 0.5)})
    with pytest.warns(RuntimeWarning, match="mixes them") as said:
        rl.fosm(problem)
    assert len(said) == 1 and said[0].filename == __file__


@pytest.mark.parametrize("outside", [sys.exit, lambda: None, lambda: 1 / 0])
def test_fosms_check_cannot_end_the_run(outside):
    problem = rl.Problem(lambda R, S: outside() if np.any(R > 10.1) else R - S, VARIABLES)
    assert rl.fosm(problem).beta == pytest.approx(8**0.5)


def test_a_crash_in_fosms_check_is_not_counted_as_failure():
    def g(R, S):
        return np.where(R > 10.1, np.nan, R - S)

    assert not rl.fosm(rl.Problem(g, VARIABLES, on_error="failure")).undefined


def test_a_defect_that_is_drawn_for_each_point_is_not_taken_for_mixing():
    rng = np.random.default_rng(0)
    problem = rl.Problem(lambda R, S: R - S - 2 * (rng.random(R.shape) < 0.2), VARIABLES)
    for seed in range(40):
        assert rl.monte_carlo(problem, 10**4, seed=seed).pf == pytest.approx(0.0176, rel=0.3)


@pytest.mark.parametrize("simulate", SIMULATIONS)
@pytest.mark.parametrize(
    "model",
    [
        lambda R, S, rng: R - S + rng.normal(),
        lambda R, S, rng: R * rng.lognormal(0, 0.1) - S,
        lambda R, S, rng: R - S + rng.normal() + rng.normal(0, 0.3, R.shape),
    ],
)
def test_one_random_number_for_a_whole_batch_is_told(simulate, model):
    for seed in range(5):
        rng = np.random.default_rng(seed)
        problem = rl.Problem(lambda R, S, rng=rng: model(R, S, rng), VARIABLES)
        with pytest.warns(RuntimeWarning, match="Make that number a variable"):
            try:
                simulate(problem, seed)
            except rl.ConvergenceError as error:
                assert error.result


@pytest.mark.parametrize("simulate", SIMULATIONS)
def test_noise_that_is_drawn_for_each_point_is_quiet(simulate):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        problem = rl.Problem(lambda R, S, rng=rng: R - S + rng.normal(size=R.shape), VARIABLES)
        assert simulate(problem, seed).pf == pytest.approx(0.010461, rel=0.2)


@pytest.mark.parametrize("analysis", [rl.monte_carlo, rl.fosm, rl.estimate_pf])
def test_a_g_that_iterates_until_its_whole_batch_has_settled_is_quiet(analysis):
    def g(R, S):
        moment, before = S, 0
        while not np.allclose(moment, before, rtol=1e-5):
            moment, before = S + 0.04 * S * moment, moment
        return 1.5 * R - moment

    exact = rl.Problem(lambda R, S: 1.5 * R - S / (1 - 0.04 * S), VARIABLES)
    assert analysis(rl.Problem(g, VARIABLES)).beta == pytest.approx(analysis(exact).beta, abs=0.02)
