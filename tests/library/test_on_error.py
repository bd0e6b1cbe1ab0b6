import math

import numpy as np
import pytest
from scipy.special import ndtr

import relialib as rl

STIFFNESS = {"E": rl.Normal(30e3, 4.5e3), "P": rl.Gumbel(100, 20)}
X = {"x": rl.Normal(0, 1)}
each_kind = pytest.mark.parametrize("vectorized", [True, False])


def mostly_crashes():
    return pytest.warns(RuntimeWarning, match="most of Pf")


def deflection(E, P):
    if np.any(E <= 0):  # with probability 1e-11
        raise RuntimeError("singular stiffness")
    return 10 - 1000 * P / E


def buckles(x):
    if np.any(x > 2):
        raise RuntimeError("no equilibrium")
    return 4 - x


@each_kind
def test_a_search_steps_round_a_crash_and_counts_it(vectorized):
    def crashes_sooner(E, P):  # at u = −5.3, where some probes lie
        return deflection(np.where(E < 6000, 0, E), P)

    problem = rl.Problem(crashes_sooner, STIFFNESS, vectorized=vectorized, on_error="undefined")
    results = [rl.form(problem, seed=seed) for seed in range(5)]
    assert [r.beta for r in results] == pytest.approx([3.80477] * 5, abs=1e-4)
    most = max(results, key=lambda result: result.undefined)
    assert f"at {most.undefined} of them" in repr(most)
    assert rl.estimate_pf(problem).converged
    assert problem.replace(P=100).on_error == "undefined"


@each_kind
def test_a_crash_can_count_as_failure(vectorized):
    problem = rl.Problem(buckles, X, vectorized=vectorized, on_error="failure")
    with mostly_crashes():
        assert rl.form(problem).beta == pytest.approx(2, abs=1e-4)
    with mostly_crashes():
        counted = rl.monte_carlo(problem, 20_000)
    assert counted.undefined == round(20_000 * counted.pf) == pytest.approx(455, abs=80)
    with mostly_crashes():
        sampled = rl.estimate_pf(problem)
    assert sampled.pf == pytest.approx(ndtr(-2), rel=0.1) and sampled.undefined


@each_kind
@pytest.mark.parametrize("simulate", [rl.monte_carlo, rl.estimate_pf])
def test_an_undefined_point_is_never_safe(simulate, vectorized):
    with pytest.raises(ValueError, match=r"NaN at x = [2-9].*or raised"):
        simulate(rl.Problem(buckles, X, vectorized=vectorized, on_error="undefined"))


def test_each_run_of_a_search_counts_its_own_crashes():
    problem = rl.Problem(buckles, X, vectorized=False, on_error="undefined")
    together = rl.form_runs(problem, "bat", range(3), max_rounds=2, iterations=5)
    alone = [
        rl.form(problem, "bat", seed=s, strict=False, max_rounds=2, iterations=5) for s in range(3)
    ]
    assert together == alone and all(run.undefined for run in alone)


@pytest.mark.parametrize("analysis", [rl.form, rl.estimate_pf, lambda p: rl.monte_carlo(p, 100)])
def test_a_fault_of_g_does_not_pass_for_failure(analysis):
    with pytest.raises(ValueError, match="at all"):
        analysis(rl.Problem(lambda x: x.misspelt, X, vectorized=False, on_error="failure"))
    with pytest.raises(ValueError, match="at all"):
        analysis(rl.Problem(lambda x: x.misspelt, X, on_error="failure"))
    for_one_point = analysis(rl.Problem(lambda x: 3 - math.exp(x), X, on_error="failure"))
    assert not for_one_point.undefined
    assert for_one_point.pf == pytest.approx(ndtr(-math.log(3)), abs=0.06)


def test_a_range_does_not_take_nan_for_safety():
    variables = {"R": rl.LogNormal(100, 10), "S": rl.Interval(60, 90)}
    problem = rl.Problem(lambda R, S: 0.2 + np.sqrt(1 - S / R), variables)
    with pytest.raises(rl.ConvergenceError, match="NaN"):
        rl.beta_range(problem)
    with mostly_crashes():
        found = rl.beta_range(rl.Problem(problem.g, variables, on_error="failure"))
    assert (found.lower, found.upper) == pytest.approx((1.0064, 5.0711), abs=1e-3)
    assert found.undefined


def plane(crashes, dim=2, beta=3.5, on_error="failure"):
    """A plane at β, and a solver that gives NaN wherever `crashes(u, depth beyond the plane)`."""

    def g(**x):
        u = np.array([*x.values()])
        margin = beta - u.sum(axis=0) / dim**0.5
        return np.where(crashes(u, -margin), np.nan, margin)

    return rl.Problem(g, {f"x{i}": rl.Normal(0, 1) for i in range(dim)}, on_error=on_error)


def at_random(rate):
    return lambda u, depth: (1e4 * np.abs(u[0]) + 0.7) % 1 < rate


ANALYSES = [
    lambda problem: rl.monte_carlo(problem, 200_000),
    lambda problem: rl.estimate_pf(problem, 0.1, max_calls=5000, strict=False),
]


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("dim", [2, 10])
@pytest.mark.parametrize("rate", [0.5, 0.01])
def test_a_pf_made_mostly_of_crashes_warns(analysis, dim, rate):
    with mostly_crashes():
        analysis(plane(at_random(rate), dim))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("analysis", [*ANALYSES, rl.form])
@pytest.mark.parametrize("dim", [2, 10])
def test_crashes_deep_in_the_failure_region_do_not(analysis, dim):
    assert analysis(plane(lambda u, depth: depth > 0.5, dim, beta=3)).undefined


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("analysis", ANALYSES)
def test_nor_do_rare_crashes_beside_a_large_pf(analysis):
    assert analysis(plane(at_random(0.01), beta=1)).undefined


@each_kind
def test_monte_carlo_leaves_out_a_few_undefined_samples_and_says_so(vectorized):
    def g(x):
        return np.where(x < -3, np.nan, 2 - x)

    problem = rl.Problem(g, X, vectorized=vectorized, on_error="undefined")
    with pytest.warns(RuntimeWarning, match="left out"):
        result = rl.monte_carlo(problem, 20_000)
    if_safe = rl.monte_carlo(rl.Problem(lambda x: 2 - x, X), 20_000)
    if_failed = rl.monte_carlo(rl.Problem(g, X, on_error="failure"), 20_000)
    assert result.ci == (if_safe.ci[0], if_failed.ci[1])
    assert if_safe.pf < result.pf < if_failed.pf
    assert (result.calls, result.undefined) == (20_000, if_failed.undefined)
