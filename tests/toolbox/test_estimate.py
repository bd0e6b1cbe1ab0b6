import numpy as np
import pytest
from helpers import counting, rotation, standard
from scipy import stats
from scipy.special import ndtr
from support.benchmark import CHALLENGE, PAPERS

import relialib as rl
from relialib.rare_events.subset import Level, splitting

KNOWN = {name: case for name, case in (CHALLENGE | PAPERS).items() if case.pf}


@pytest.mark.slow
def test_estimate_pf_is_accurate_cheap_and_honest_on_the_benchmark():
    held, calls = [], []
    for name, case in KNOWN.items():
        results = [rl.estimate_pf(case.problem, seed=seed) for seed in range(8)]
        assert np.median([abs(r.pf / case.pf - 1) for r in results]) < 0.1, name
        held += [r.ci[0] <= case.pf <= r.ci[1] for r in results]
        calls += [r.calls for r in results]
    assert 0.9 <= np.mean(held) < 1 and np.median(calls) < 30_000


@pytest.mark.parametrize(
    ("dim", "g", "pf"),
    [
        (5, lambda u: 9.262340089798408 - u[0], 1e-20),
        (1, lambda u: u[0] - 5000, 1),
        (5, lambda u: 3.5 - u[0] + np.sum(u[1:] ** 2, axis=0), 2.81017e-6),
        (6, lambda u: 4 - u.max(axis=0), 1 - ndtr(4) ** 6),
        (4, lambda u: 2 - u.min(axis=0), ndtr(-2) ** 4),
        (10, lambda u: 36 - np.sum(u**2, axis=0), stats.chi2(10).sf(36)),
        (10, lambda u: np.sum(u**2, axis=0) - 0.5, stats.chi2(10).cdf(0.5)),
        (2, lambda u: np.where(u[0] > 4, -1, 1), ndtr(-4)),
    ],
)
def test_estimate_pf_matches_closed_forms(dim, g, pf):
    turn = rotation(dim, 1)
    problem, sizes = counting(standard(lambda u: g(turn @ u), dim))
    result = rl.estimate_pf(problem, cov=0.03, seed=1)
    assert result.pf == pytest.approx(pf, rel=0.12, abs=0) and result.cov <= 0.03
    assert result.calls == sum(sizes)


@pytest.mark.parametrize("budget", [100, 700, 5000])
@pytest.mark.parametrize("name", ["cubic", "RP55", "RP63"])
def test_estimate_pf_stops_at_its_budget_and_says_so(name, budget):
    problem, sizes = counting(KNOWN[name].problem)
    with pytest.raises(rl.ConvergenceError) as caught:
        rl.estimate_pf(problem, cov=0.001, max_calls=budget)
    assert caught.value.result.calls == sum(sizes) <= budget


def test_estimate_pf_says_when_nothing_fails():
    result = rl.estimate_pf(standard(lambda u: 1 + u[0] ** 2, 2), strict=False)
    assert result.pf == 0 < result.ci[1] and "no failure" in result.message


@pytest.mark.parametrize(("members", "turned"), [(40, True), (120, False)])
@pytest.mark.slow
def test_a_system_with_more_design_points_than_the_search_keeps(members, turned):
    turn = rotation(members, 0) if turned else np.eye(members)
    result = rl.estimate_pf(standard(lambda u: 4.8 - np.abs(turn @ u).max(axis=0), members))
    assert result.pf == pytest.approx(1 - (1 - 2 * ndtr(-4.8)) ** members, rel=0.15)
    assert "splitting" in result.method


@pytest.mark.slow
def test_such_a_system_is_not_called_converged_on_too_small_a_budget():
    problem = standard(lambda u: 4.8 - np.abs(u).max(axis=0), 120)
    for budget in (3000, 12_000, 40_000):
        result = rl.estimate_pf(problem, max_calls=budget, strict=False)
        assert not result.converged and result.calls <= budget


def test_splitting_is_unbiased():
    rng, g = np.random.default_rng(0), lambda u: 3 - u[0]
    levels = [Level(2, 0.6, 0.16), Level(1, 0.5, 0.3), Level(0, 0.4, 0.06)]  # 0.3 is far off
    u, _, weight = splitting(g, rng.standard_normal((3, 200_000)), levels, 10**7, rng)
    assert u.shape[1] * weight / 200_000 == pytest.approx(ndtr(-3), rel=0.06)


@pytest.mark.parametrize("budget", [500, 1000])
def test_a_small_budget_is_accurate_and_honest(budget):
    cases = [KNOWN[name] for name in ("RP8", "RP14", "RP33", "RP89", "four-branch", "cubic")]
    runs = [
        (c.pf, rl.estimate_pf(c.problem, seed=s, max_calls=budget, strict=False))
        for c in cases
        for s in range(10)
    ]
    assert np.mean([abs(r.pf / pf - 1) < 0.1 for pf, r in runs]) >= 0.8
    assert np.mean([r.ci[0] < pf < r.ci[1] < 2 * pf for pf, r in runs]) >= 0.9
    assert all(r.calls <= budget and "no subset simulation" in r.note for _, r in runs)


def test_a_budget_that_runs_out_is_not_taken_for_safety():
    result = rl.estimate_pf(KNOWN["RP107"].problem, max_calls=100, strict=False)
    assert not result.converged and "no failure region" not in result.message


@pytest.mark.parametrize("at", [10, 60, 400])
@pytest.mark.parametrize("beta", [3.5, 0.3])
def test_one_crash_does_not_lose_the_run_unless_it_is_strict(beta, at):
    calls = []

    def g(x, y):
        calls.append(x)
        if len(calls) == at:
            raise RuntimeError("no licence")
        return beta - 0.6 * x - 0.8 * y

    variables = dict.fromkeys("xy", rl.Normal(0, 1))
    problem = rl.Problem(g, variables, vectorized=False, on_error="undefined")
    result = rl.estimate_pf(problem, 0.03, max_calls=500, strict=False)
    assert result.undefined == 1 and result.pf == pytest.approx(ndtr(-beta), rel=0.3)


def test_a_run_that_goes_on_past_nan_does_not_count_it_as_safe():
    problem = standard(lambda u: np.where(u[1] > 1.5, np.nan, 4 - u[0]), 2)
    result = rl.estimate_pf(problem, strict=False)
    assert not result.converged and "NaN" in result.message and result.ci[1] > ndtr(-1.5)
