import numpy as np
import pytest
from helpers import PROBE, SAMPLES, counting, rotation, scaled, standard
from scipy.special import ndtr, ndtri
from support.benchmark import CHALLENGE, PAPERS

import relialib as rl
from relialib.global_search.probes import unseen_probability

CASES = CHALLENGE | PAPERS


@pytest.mark.slow
def test_the_benchmark_is_solved_on_every_seed_at_a_modest_cost():
    calls = []
    for name, case in CASES.items():
        for seed in range(20):
            result = rl.form(case.problem, seed=seed)
            assert result.beta == pytest.approx(case.beta, abs=1e-4), (name, seed)
            assert sum(abs(b - case.beta) < 1e-4 for b in result.betas) == case.design_points
            assert np.all(np.diff(np.abs(result.betas)) > -1e-5)
            calls.append(result.calls)
    assert np.median(calls) <= 750 + PROBE + SAMPLES  # batches take more calls, to save time


@pytest.mark.slow
def test_a_g_for_one_point_at_a_time_is_spared_the_calls_of_the_batches():
    calls = []
    for name, case in CASES.items():
        problem = rl.Problem(case.problem.g, case.problem.variables, vectorized=False)
        for seed in range(3):
            result = rl.form(problem, seed=seed)
            assert result.beta == pytest.approx(case.beta, abs=1e-4), (name, seed)
            calls.append(result.calls)
    assert np.median(calls) <= 600


@pytest.mark.parametrize(
    ("g", "variables", "beta"),
    [
        (lambda x: np.sqrt(x) - 1, [rl.Normal(10, 3)], 3),
        (lambda x: np.log(x) + 5, [rl.Normal(10, 3)], (10 - np.exp(-5)) / 3),
        (lambda R, S: R - 2 - S, [rl.Normal(1.47, 0.147), rl.Gumbel(-1, 0.1)], 2.500977),
        (lambda S: 20 - S, [rl.Gumbel(11.154431329803066, 2.565099660323728)], 2.472143),
        (lambda S: 1000 - S, [rl.LogNormal(1, 0.5)], 14.85947),
        (lambda x: x - 5000, [rl.Normal(0, 1)], -5000),
        (lambda R, S: R - S, [rl.Normal(2, 1), rl.Normal(2, 3)], 0),
    ],
)
def test_field_cases(g, variables, beta):
    problem = rl.Problem(g, dict(zip(g.__code__.co_varnames, variables)))
    for seed in range(5):
        assert rl.form(problem, seed=seed).beta == pytest.approx(beta, abs=1e-5)


def test_correlated_lognormals_in_either_order():
    variables = {"R": rl.LogNormal(200, 100), "S": rl.LogNormal(50, 25), "spare": rl.Normal(1e6, 1)}
    for order in (variables, dict(reversed(variables.items()))):
        result = rl.form(rl.Problem(lambda R, S: R - S, order, {("R", "S"): 0.8}))
        assert result.beta == pytest.approx(4.851693, abs=1e-5)
        assert result.importance == pytest.approx({"R": 0.5, "S": 0.5, "spare": 0}, abs=1e-3)


# The name, the number of variables, g, β and the number of global design points.
SHAPES = [
    ("saddle", 6, lambda u: 3 - u[0] - 0.2 * u[1] ** 2, 8.75**0.5, 2),
    ("no slope at the origin", 2, lambda u: 12.5 - abs(u[0] * u[1]), 5, 4),
    ("narrow paraboloid", 5, lambda u: 3.5 - u[0] + np.sum(u[1:] ** 2, axis=0), 3.5, 1),
    ("corner", 6, lambda u: np.max((1.5 - u[:4]) * [[1], [2], [3], [4]], axis=0), 3, 1),
    ("ridge", 3, lambda u: 3 - u[0] + 2 * abs(u[1]) + abs(u[2]), 3, 1),
    ("jump", 3, lambda u: np.where(u[0] > 2.5, -1, 5 - u[1]), 2.5, 1),
    ("pass or fail", 3, lambda u: np.where(3 - u[0] + 0.3 * u[1] ** 2 < 0, -1, 1), 3, 1),
    ("clipped at zero", 2, lambda u: np.maximum(3 - u[0], 0), 3, 1),
    ("zero at a failing origin", 2, lambda u: np.maximum(u[0] - 3, 0), -3, 1),
    ("rounded", 2, lambda u: np.round(3 - u[0] + 0.2 * u[1] ** 2, 5), 3, 1),
    ("thin slab", 2, lambda u: abs(u[0] - 3) - 0.05, 2.95, 1),
    ("island", 2, lambda u: np.minimum(4 - u[0], u[0] ** 2 + (u[1] - 2.5) ** 2 - 0.01), 2.4, 1),
    ("six branches", 6, lambda u: 4 - u.max(axis=0), 4, 6),
    ("unlike branches", 20, lambda u: np.minimum(3.4 - u[0], 1000 * (3 - u[1])), 3, 1),
    ("many variables", 100, lambda u: 3 - u[0] - 0.05 * u[1] ** 2, 3, 1),
]


@pytest.mark.parametrize(("name", "dim", "g", "beta", "count"), SHAPES, ids=[s[0] for s in SHAPES])
def test_each_kind_of_shape_however_it_is_rotated(name, dim, g, beta, count):
    for seed in range(3):
        turn = rotation(dim, seed)
        result = rl.form(standard(lambda u, turn=turn: g(turn @ u), dim), seed=seed)
        assert result.beta == pytest.approx(beta, abs=1e-3)
        assert sum(abs(b - beta) < 1e-3 for b in result.betas) == count


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("unit", [1e3, 1e8])
def test_a_kink_between_modes_in_unlike_units_is_no_design_point(sign, unit):
    both = standard(lambda u: sign * np.maximum(unit * (3 - u[0]), 2 - u[1]), 2)
    assert rl.form(both).beta == pytest.approx(sign * 13**0.5, abs=1e-3)
    for method in ("hlrf", "immune", "bat", "beetle"):
        found = rl.form(both, method, strict=False)
        assert not found.converged or found.beta == pytest.approx(sign * 13**0.5, rel=0.005)


def test_the_saddle_that_stops_hlrf():
    def g(x2, x3, x4, x6, x10, x11):
        coupling = (0.009325 * x6 - 0.0122 * x4) * x10 + 0.000191 * x11**2
        return 4.01 - (4.72 - 0.5 * x4 - 0.19 * x2 * x3 + coupling)

    means = {"x2": 1.3485334409, "x3": 0.5, "x4": 1.3238647473, "x6": 1.2}
    variables = {name: rl.Normal(mean, 0.03) for name, mean in means.items()}
    problem = rl.Problem(g, variables | {"x10": rl.Normal(0, 10), "x11": rl.Normal(0, 10)})
    with pytest.raises(rl.ConvergenceError, match=r"1\.559, but .* finds 1\.542"):
        rl.form(problem, "hlrf")
    assert rl.form(problem, "hlrf", check=False).beta == pytest.approx(1.558998, abs=1e-5)
    assert rl.form(problem).betas == pytest.approx([1.541674] * 2, abs=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_random_planes_and_spheres_match_their_closed_forms(seed):
    rng = np.random.default_rng(seed)
    dim, beta, radius = rng.integers(1, 9), rng.uniform(-6, 6), rng.uniform(0.5, 6)
    normal = rotation(dim, seed)[0]
    plane = rl.form(standard(lambda u: beta - normal @ u, dim), seed=seed)
    assert plane.beta == pytest.approx(beta, abs=1e-6)
    assert list(plane.importance.values()) == pytest.approx(normal**2, abs=1e-4)

    ball = standard(lambda u: np.sum((u - beta * normal[:, None]) ** 2, axis=0) - radius**2, dim)
    assert rl.form(ball, seed=seed).beta == pytest.approx(abs(beta) - radius, abs=1e-3)


@pytest.mark.parametrize("name", ["RP14", "RP57", "RP77", "RP89", "cantilever"])
def test_beta_ignores_the_units_of_g_and_the_order_of_variables(name):
    problem, beta, *_ = CASES[name]
    backward = rl.Problem(problem.g, dict(reversed(problem.variables.items())))
    for same in (scaled(problem, 1e-200), scaled(problem, 1e200), backward):
        assert rl.form(same).beta == pytest.approx(beta, abs=1e-4)


@pytest.mark.parametrize(("sign", "region"), [(1, "failure"), (-1, "safe")])
def test_it_says_when_there_is_nothing_to_find(sign, region):
    problem = standard(lambda u: sign * (1 + u[0] ** 2), 2)
    with pytest.raises(rl.ConvergenceError, match=f"no {region} region") as caught:
        rl.form(problem)
    assert caught.value.result.beta == sign * np.inf and caught.value.result.design_point == {}


def test_it_warns_of_nan_nearer_than_the_design_point():
    with pytest.warns(RuntimeWarning, match="NaN at .* nearer"):
        result = rl.form(standard(lambda u: np.where(u[1] > 1, np.nan, 4 - u[0] - u[1]), 2))
    assert result.beta == pytest.approx(10**0.5, abs=1e-4)


def test_the_budget_is_kept():
    problem, sizes = counting(CASES["RP77"].problem)
    result = rl.form(problem, max_calls=200, strict=False)
    assert not result.converged and "200 calls" in result.message
    assert result.calls == sum(sizes) <= 200


@pytest.mark.parametrize("name", ["RP8", "RP14", "RP89", "RP107", "cubic", "beam (stand-in)"])
def test_a_small_budget_gives_the_point_and_says_what_is_unchecked(name):
    problem, sizes = counting(CASES[name].problem)
    result = rl.form(problem, max_calls=250)
    assert result.beta == pytest.approx(CASES[name].beta, abs=1e-4) and sum(sizes) <= 250
    assert "The budget left" in result.note and result.note in repr(result)
    assert "budget" not in rl.form(problem).note


@pytest.mark.parametrize(("dim", "count"), [(2, 16), (10, 100)])
def test_the_bound_on_an_unseen_region_is_what_such_probes_miss_one_time_in_twenty(dim, count):
    distance = -ndtri(unseen_probability(np.full(count, 6.0), dim))
    probes = np.random.default_rng(0).standard_normal((dim, 4000, count))
    missed = np.all(6 * probes[0] / np.linalg.norm(probes, axis=0) < distance, axis=1)
    assert 0.02 < missed.mean() < 0.06


@pytest.mark.parametrize(("rate", "beta"), [(1e-5, 4.2649), (5e-6, 4.4172)])
@pytest.mark.slow
def test_a_load_that_seldom_acts(rate, beta):
    N = rl.Normal
    variables = {"R": N(95, 8), "G": N(50, 6), "U": rl.Uniform(0, 1), "A": N(80, 10)}
    problem = rl.Problem(lambda R, G, U, A: R - G - np.where(rate > U, A, 0), variables)
    assert [rl.form(problem, seed=s).beta for s in range(10)] == pytest.approx(
        [beta] * 10, abs=1e-3
    )
    assert rl.estimate_pf(problem).pf == pytest.approx(rate + ndtr(-4.5), rel=0.15)


def weak_spot(**options):
    """A flaw of radius 0.25 at (2, 1), where the member fails. Its probability is 0.26%."""

    def g(R, S, x, y):
        return R * np.where(np.hypot(x - 2, y - 1) < 0.25, 0.4, 1) - S

    N = rl.Normal
    return rl.Problem(g, {"R": N(100, 8), "S": N(50, 6), "x": N(0, 1), "y": N(0, 1)}, **options)


def test_plain_samples_find_a_small_region_that_is_likely():
    results = [rl.form(weak_spot(), seed=seed) for seed in range(10)]
    assert [result.beta for result in results] == pytest.approx([5**0.5 - 0.25] * 10, abs=1e-3)
    assert "2,000 plain samples" in results[0].note and "over 0.15%" in results[0].note


def test_a_g_that_takes_one_point_at_a_time_is_spared_the_plain_samples():
    plane = standard(lambda u: 3 - u[0], 2)
    results = [rl.form(rl.Problem(plane.g, plane.variables, vectorized=v)) for v in (True, False)]
    assert results[1].calls < 400 and results[0].calls > SAMPLES
    assert "plain samples" not in results[1].note


@pytest.mark.parametrize("budget", [10, 30, 100, 600, 1500, 3000])
def test_the_probe_and_the_plain_samples_keep_within_the_budget(budget):
    problem, sizes = counting(standard(lambda u: 3 - u[0], 2))
    result = rl.form(problem, max_calls=budget, strict=False)
    assert result.calls == sum(sizes) <= budget
    assert "over 0.15%" not in result.note
