import dataclasses
import pickle

import numpy as np
import pytest
from helpers import counting
from scipy import stats

import relialib as rl

VARIABLES = {"R": rl.Weibull(100, 15), "S": rl.Gumbel(30, 8), "T": rl.LogNormal(20, cov=0.5)}


@pytest.mark.parametrize("family", [rl.Normal, rl.LogNormal, rl.Gumbel, rl.Weibull])
def test_cov_is_the_deviation_over_the_mean(family):
    assert family(100, cov=0.1, unit="kN") == family(100, 10) == family(mean=100, std=10)


@pytest.mark.parametrize("method", [None, "hlrf", "beetle"])
@pytest.mark.parametrize("load", [60, 100, 140])
def test_a_plane_has_the_textbook_values_at_no_further_call(method, load):
    variables = {"R": rl.Normal(100, 12), "S": rl.Normal(load, 9)}
    problem, sizes = counting(rl.Problem(lambda R, S: R - S, variables))
    result = rl.form(problem, method, strict=False)
    spent = sum(sizes)
    if method != "beetle" or load != 100:  # there a search's point is only near the origin
        assert result.alpha == pytest.approx({"R": -0.8, "S": 0.6}, abs=0.01)
        expected = {"mean": -1 / 15, "std": -(100 - load) * 9 / 15**3}
        assert result.sensitivities["S"] == pytest.approx(expected, rel=0.02, abs=1e-6)
    assert result.u == pytest.approx(result.beta * np.array([*result.alpha.values()]))
    assert sum(sizes) == spent


@pytest.mark.parametrize("correlation", [None, {("R", "S"): 0.4, ("T", "S"): 0.6}])
def test_they_are_the_slopes_of_beta(correlation):
    problem = rl.Problem(lambda R, S, T: R - S - T**2 / 40, VARIABLES, correlation)
    slopes = pickle.loads(pickle.dumps(rl.form(problem))).sensitivities
    for name, variable in VARIABLES.items():
        for moment in ("mean", "std"):
            nudged = (
                dataclasses.replace(variable, **{moment: getattr(variable, moment) + h})
                for h in (0.01, -0.01)
            )
            up, down = (rl.form(problem.replace(**{name: v}), "hlrf").beta for v in nudged)
            assert slopes[name][moment] == pytest.approx((up - down) / 0.02, rel=2e-3, abs=1e-5)


def test_other_families_are_moved_and_stretched():
    def slopes(S):
        variables = {"R": rl.Normal(100, 12), "S": S, "unused": rl.Normal(0, 1)}
        return rl.form(rl.Problem(lambda R, S: R - S, variables)).sensitivities

    law = stats.gumbel_r(40, 5)
    assert slopes(law)["S"] == pytest.approx(
        slopes(rl.Gumbel(law.mean(), law.std()))["S"], rel=1e-4
    )
    assert slopes(rl.Uniform(30, 70))["S"] == pytest.approx(
        slopes(stats.uniform(30, 40))["S"], rel=1e-3
    )
    assert slopes(law)["unused"] == {"mean": 0, "std": 0}


@pytest.mark.parametrize("method", [None, "hlrf", "bat"])
@pytest.mark.parametrize("rho", [0.95, 0.999, 1 - 1e-7, 1, -1])
def test_strong_correlation_leaves_each_variable_its_own_slope(rho, method):
    variables = {"R": rl.Normal(10, 2), "S": rl.Normal(7, 1)}
    problem = rl.Problem(lambda R, S: R - S, variables, {("R", "S"): rho})
    slopes = pickle.loads(pickle.dumps(rl.form(problem, method))).sensitivities
    std = np.sqrt(5 - 4 * rho)
    of_R = {"mean": 1 / std, "std": -3 * (2 - rho) / std**3}
    of_S = {"mean": -1 / std, "std": -3 * (1 - 2 * rho) / std**3}
    assert slopes == {"R": pytest.approx(of_R, rel=0.01), "S": pytest.approx(of_S, rel=0.01)}


def test_a_singular_field_of_lognormals_with_weights_of_both_signs():
    weights, place = np.array([3, -1, 2, 0, -0.5, 1, 1, 2]), np.linspace(0, 1, 8)
    variables = {f"E{i}": rl.LogNormal(30, 3) for i in range(8)}
    matrix = np.exp(-((place[:, None] - place) ** 2))
    problem = rl.Problem(lambda **E: weights @ [*E.values()] - 170, variables, matrix)
    slopes = np.array([s["mean"] for s in rl.form(problem).sensitivities.values()])
    assert np.sign(slopes).tolist() == np.sign(weights).tolist()


def test_at_a_corner_under_full_correlation_they_are_nan_and_say_so():
    variables = dict.fromkeys("ab", rl.Normal(3, 1))
    result = rl.form(rl.Problem(lambda a, b: np.minimum(a, b), variables, {("a", "b"): 1}))
    with pytest.warns(RuntimeWarning, match="sensitivities are NaN"):
        assert np.isnan(result.sensitivities["a"]["mean"])
