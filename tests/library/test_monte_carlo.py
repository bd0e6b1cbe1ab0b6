import threading
import tracemalloc

import numpy as np
import pytest
from helpers import PROBE, counting, standard
from scipy import stats
from support.benchmark import CHALLENGE, PAPERS

import relialib as rl

KNOWN = {name: case for name, case in (CHALLENGE | PAPERS).items() if case.pf}


@pytest.mark.parametrize("name", ["cubic", "cantilever", "RP8", "RP55"])
def test_monte_carlo_agrees_with_quadrature(name):
    problem, sizes = counting(KNOWN[name].problem)
    result, pf = rl.monte_carlo(problem, 1e6, seed=2), KNOWN[name].pf
    assert abs(result.pf - pf) < 4 * np.sqrt(pf * (1 - pf) / 1e6)
    assert result.calls == sum(sizes) - PROBE == 10**6
    exact = stats.binomtest(round(result.pf * 1e6), 10**6).proportion_ci()
    assert result.ci == pytest.approx(tuple(exact))


def test_no_failures_gives_an_upper_bound():
    result = rl.monte_carlo(standard(lambda u: 9 - u[0], 1), 1000)
    assert (result.pf, result.beta) == (0, np.inf)
    assert result.ci == pytest.approx((0, 1 - 0.025 ** (1 / 1000)))


@pytest.mark.parametrize("simulate", [rl.monte_carlo, rl.estimate_pf])
@pytest.mark.parametrize("vectorized", [True, False])
def test_nan_is_never_counted_as_safe(simulate, vectorized):
    problem = rl.Problem(lambda x: x**0.5 - 1, {"x": rl.Normal(12, 3)}, vectorized=vectorized)
    with pytest.raises(ValueError, match="NaN at x = -"):
        simulate(problem)


def test_memory_does_not_grow_with_n(cubic):
    tracemalloc.start()
    rl.monte_carlo(cubic, 10**7, workers=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**7  # under one byte per sample


def test_a_narrow_interval_shows_enough_digits_to_tell_its_ends_apart():
    result = rl.monte_carlo(standard(lambda u: u[0] - 3, 1), 10**6)
    low, high = map(float, dict(result._rows())["95% interval"].split(" to "))
    assert high - low == pytest.approx(result.ci[1] - result.ci[0], rel=0.1)


def test_a_g_may_have_randomness_of_its_own():
    rng = np.random.default_rng(0)
    problem = rl.Problem(
        lambda x: 2 - x - rng.standard_normal(x.shape), {"x": rl.Normal(0, 1)}, vectorized=True
    )
    assert rl.monte_carlo(problem).beta == pytest.approx(2**0.5, abs=0.01)


def test_a_seed_gives_the_counts_of_the_first_release(cubic):
    assert round(rl.monte_carlo(cubic, 10**6 + 7).pf * (10**6 + 7)) == 9475


def test_a_g_may_keep_the_arrays_that_it_is_given():
    kept = []
    problem = rl.Problem(lambda x: kept.append(x) or 3 - x, {"x": rl.Normal(0, 1)}, vectorized=True)
    rl.monte_carlo(problem, 10**6)
    assert len(np.unique(np.concatenate(kept))) == 10**6


def test_by_default_g_is_called_on_the_callers_thread_alone():
    threads = set()

    def g(u):
        threads.add(threading.get_ident())
        return 2 - u[0]

    result = rl.monte_carlo(standard(g, 2), 10**6)
    assert threads == {threading.get_ident()}
    assert result == rl.monte_carlo(standard(g, 2), 10**6, workers=3)


@pytest.mark.parametrize("vectorized", [True, False])
@pytest.mark.parametrize("simulate", [rl.monte_carlo, rl.estimate_pf])
def test_g_always_gets_floats(simulate, vectorized):
    def g(count, limit):
        assert np.asarray(count).dtype == np.asarray(limit).dtype == float
        return limit - count

    problem = rl.Problem(g, {"count": stats.poisson(2), "limit": 3}, vectorized=vectorized)
    result = simulate(problem, 1000) if simulate is rl.monte_carlo else simulate(problem)
    assert result.pf == pytest.approx(stats.poisson(2).sf(2), rel=0.2)


def test_the_cov_is_the_scatter_of_pf_between_seeds():
    results = [rl.monte_carlo(standard(lambda u: 0.3 - u[0], 1), 500, seed=s) for s in range(400)]
    pfs = [result.pf for result in results]
    assert results[0].cov == pytest.approx(np.sqrt((1 - pfs[0]) / (500 * pfs[0])))
    assert results[0].cov == pytest.approx(np.std(pfs) / np.mean(pfs), rel=0.12)
