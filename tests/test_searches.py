import numpy as np
import pytest
from helpers import counting, scaled, standard
from scipy.stats import kstest
from support.benchmark import CHALLENGE, PAPERS, quadratic

import relialib as rl
from relialib.searches import SEARCHES, Box, Dice

each_search = pytest.mark.parametrize("method", ["immune", "bat", "beetle"])
SMOOTH = [CHALLENGE[name] for name in ("RP14", "RP28", "RP53", "RP75")] + [*PAPERS.values()]


@each_search
def test_a_search_minimises_any_function_and_stays_in_its_box(method):
    def f(x):
        assert np.all((x >= box.lower) & (x <= box.upper))
        return (x[0] - 12) ** 2 + (x[1] + 5) ** 2

    box, dice = Box([10, -1], [14, 3]), Dice([np.random.default_rng(s) for s in range(5)])
    steps = list(SEARCHES[method](f, box, dice))
    assert np.all(np.diff([step.best.value for step in steps], axis=0) <= 0)
    assert np.allclose(steps[-1].best.x[..., 0].T, [12, -1], atol=0.05)


@each_search
def test_the_median_is_right_on_smooth_problems(method):
    far = rl.Problem(lambda S: 1000 - S, {"S": rl.LogNormal(1, 0.5)})
    for problem, beta, *_ in [*SMOOTH, (far, 14.85947)]:
        runs = rl.form_runs(problem, method, range(9))
        assert all(run.converged for run in runs)
        assert np.median([run.beta for run in runs]) == pytest.approx(beta, rel=0.002)


@each_search
def test_the_units_of_g_do_not_matter(method, cubic):
    betas = [rl.form(scaled(cubic, factor), method).beta for factor in (2.0**-100, 1, 2.0**100)]
    assert betas[0] == pytest.approx(betas[1]) == betas[2]


@each_search
def test_a_run_among_many_is_the_run_alone(method, cubic):
    runs = rl.form_runs(cubic, method, [3, 4, 5])
    assert runs == [rl.form(cubic, method, seed=seed) for seed in (3, 4, 5)]
    assert len({run.beta for run in runs}) == 3


@pytest.mark.parametrize("method", [*SEARCHES, "hlrf", None])
def test_calls_and_histories_are_real(method, cubic):
    problem, sizes = counting(cubic)
    result = rl.form(problem, method)
    assert result.calls == sum(sizes) >= result.history_calls[-1]
    assert set(result.history_calls) <= set(np.cumsum(sizes))
    assert result.history[-1] == pytest.approx(result.beta)
    assert len(result.history) == len(result.history_calls) == result.path.shape[1]


@each_search
def test_the_multiplier_closes_the_gap_that_a_weak_penalty_leaves(method):
    plane, weak = standard(lambda u: 3 - u[0], 2), {"penalty": 10, "rescale": False}
    plain = rl.form(plane, method, multiplier=False, strict=False, max_rounds=8, **weak)
    assert not plain.converged and plain.beta == pytest.approx(3 * 10 / 12, rel=0.01)
    assert rl.form(plane, method, **weak).beta == pytest.approx(3, rel=0.002)


@each_search
def test_a_starved_search_is_not_polished_and_says_so(method, cubic):
    with pytest.raises(rl.ConvergenceError) as caught:
        rl.form(cubic, method, population=2, iterations=1, max_rounds=1)
    assert abs(caught.value.result.beta - 2.3302) > 0.05


SETTINGS = {
    "immune": {"mutation": 0.3, "incentive": 200, "similarity": 4, "clones": 3}
    | {"mutation_range": 0.1},
    "bat": {"frequency": (0, 1), "loudness": 0.5, "pulse_rate": 0.9, "alpha": 0.5, "gamma": 0.01}
    | {"epsilon": (0, 1), "walk_from_best": False},
    "beetle": {"inertia": 0.8, "self_learning": 1, "group_learning": 1, "blend": 0.9, "step": 3}
    | {"lag": False},
}


@each_search
def test_every_setting_has_an_effect(method, cubic):
    def history(**settings):
        return rl.form(cubic, method, strict=False, max_rounds=2, **settings).history

    for name, value in SETTINGS[method].items():
        assert history(**{name: value}) != history(), name


def test_a_beetle_moves_by_the_velocity_that_it_had_before_the_update():
    """Eq. 5. The first move then owes nothing to the swarm's best point."""

    def first_move(**settings):
        box, dice = Box([-5, -5], [5, 5]), Dice([np.random.default_rng(0)])
        return next(SEARCHES["beetle"](lambda x: x[0] ** 2, box, dice, **settings)).population

    assert np.array_equal(first_move(group_learning=0), first_move(group_learning=2))
    assert not np.allclose(*(first_move(group_learning=c, lag=False) for c in (0, 2)))


def test_the_control_is_uniform_and_learns_nothing():
    def points(f):
        dice = Dice([np.random.default_rng(0)])
        return np.ravel([step.population for step in SEARCHES["random"](f, Box([2], [4]), dice)])

    assert np.array_equal(points(lambda x: x[0]), points(lambda x: -x[0]))
    assert kstest(points(lambda x: x[0]), "uniform", (2, 2)).pvalue > 0.01


def test_hlrf_takes_the_papers_steps_and_falls_into_their_cycle(cubic):
    result = rl.form(cubic, "hlrf")
    assert len(result.history) == 12 and result.history[0] == pytest.approx(5.7999, abs=1e-4)
    assert result.design_point == pytest.approx({"x1": 11.18549, "x2": 1.65491}, abs=1e-5)
    for alpha in (0.15, 0.2, 0.25, 0.35):
        stuck = rl.form(standard(lambda u, a=alpha: quadratic(a)(*u), 2), "hlrf", strict=False)
        assert not stuck.converged and np.allclose(stuck.path[:, -1], stuck.path[:, -3], atol=0.01)


def test_hlrf_says_when_it_has_no_slope():
    with pytest.raises(rl.ConvergenceError, match="no slope"):
        rl.form(CHALLENGE["RP75"].problem, "hlrf")
