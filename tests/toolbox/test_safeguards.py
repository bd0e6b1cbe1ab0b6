import numpy as np
import pytest
from helpers import counting, scaled, standard
from support.benchmark import CHALLENGE, PAPERS

import relialib as rl
from relialib.searches import SEARCHES

each_search = pytest.mark.parametrize("method", ["immune", "bat", "beetle"])

SMOOTH = [CHALLENGE[name] for name in ("RP14", "RP28", "RP53", "RP75")] + [*PAPERS.values()]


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
    problem, sizes = counting(rl.Problem(cubic.g, cubic.variables, vectorized=True))
    result = rl.form(problem, method, strict=False, check=False)
    if method == "hlrf":  # it counts only its steps, and not g's sign and noise before them
        del sizes[: -len(result.history)]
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


def test_a_search_that_ends_at_a_farther_design_point_is_refused():
    problem = standard(lambda u: np.minimum(3.3 + u[0], 2.8 - u[1]), 2)
    runs = rl.form_runs(problem, "bat", range(40))
    wrong, right = (
        next(s for s, run in enumerate(runs) if abs(run.beta - b) < 0.01) for b in (3.3, 2.8)
    )
    with pytest.raises(rl.ConvergenceError, match=r"3\.30, but .* finds 2\.80") as caught:
        rl.form(problem, "bat", seed=wrong)
    assert caught.value.result == runs[wrong]
    assert rl.form(problem, "bat", seed=right) == runs[right]
