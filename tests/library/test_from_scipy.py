import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

import relialib as rl


def one(law, g):
    return rl.Problem(g, {"x": law})


@pytest.mark.parametrize(
    ("law", "limit", "pf"),
    [
        (stats.Normal(mu=30, sigma=6), 48, ndtr(-3)),
        (stats.make_distribution(stats.gamma)(a=2), 9, stats.gamma(2).sf(9)),
        (stats.exp(stats.Normal()), np.exp(7), ndtr(-7)),
        (stats.Mixture([stats.Normal(), stats.Normal(mu=2)]), 5, (ndtr(-5) + ndtr(-3)) / 2),
        (stats.rv_histogram(([1, 1], [0, 1, 2]), density=False), 1.9, 0.05),
    ],
)
def test_each_of_scipys_interfaces(law, limit, pf):
    problem = one(law, lambda x: limit - x)
    assert rl.form(problem).pf == pytest.approx(pf, rel=1e-4) and "\n" in repr(problem)


@pytest.mark.parametrize("side", [1, -1])
def test_a_tail_that_scipy_takes_as_one_minus_the_other(side):
    limit = side * 2.5 * (stats.gamma.isf(ndtr(-10), 16) - 16)
    problem = one(stats.pearson3(side * 0.5, 0, 10), lambda x: side * (limit - x))
    assert rl.form(problem).beta == pytest.approx(10, abs=1e-4)


def test_a_tail_that_scipy_cannot_resolve_gives_no_number():
    class Coarse(stats.rv_continuous):
        def _cdf(self, x):
            return 1 - ndtr(-x)

    assert np.isnan(one(Coarse()(), lambda x: x).to_x([[-10, 10]])["x"]).all()


@pytest.mark.parametrize(
    "law", [stats.uniform(2, 3), stats.beta(2, 3), stats.triang(0.3), stats.expon(5)]
)
def test_a_bounded_variable_runs_into_its_bounds(law):
    x = one(law, lambda x: x).to_x(np.linspace(-30, 30, 241)[None])["x"]
    assert np.all(np.diff(x) >= -1e-7) and x[0] == pytest.approx(law.support()[0], abs=1e-6)


@pytest.mark.parametrize(
    "on", [stats.bernoulli(0.05), stats.rv_discrete(values=([0, 1], [0.95, 0.05]))]
)
@pytest.mark.slow
def test_a_discrete_variable_is_simulated_and_has_no_design_point(on):
    variables = {"R": rl.LogNormal(100, 10), "Q": rl.Gumbel(50, 12), "on": on}
    problem = rl.Problem(lambda R, Q, on: R - on * Q, variables)
    assert rl.estimate_pf(problem).pf == pytest.approx(2.238e-4, rel=0.13)
    assert rl.monte_carlo(problem).pf == pytest.approx(2.238e-4, rel=0.25)
    problem = rl.Problem(lambda R, Q, on, k: R - k * on * Q, variables | {"k": 1})

    def ranged(problem):
        return rl.beta_range(problem.replace(k=rl.Interval(1, 2)))

    for analysis in (rl.form, rl.sorm, ranged, lambda p: rl.form(p, "bat")):
        with pytest.raises(ValueError, match=r"\['on'\] is discrete"):
            analysis(problem)


def test_a_rare_count():
    problem = one(stats.poisson(3), lambda x: 13.5 - x)
    assert rl.estimate_pf(problem).pf == pytest.approx(stats.poisson(3).sf(13), rel=0.13)
