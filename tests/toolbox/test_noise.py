"""A g that is read from a solver's text output, or that wobbles."""

import zlib

import numpy as np
import pytest
from helpers import PROBE, counting, standard
from support.benchmark import CHALLENGE, PAPERS

import relialib as rl
from relialib.evaluator import Evaluator
from relialib.global_search.noise import noise_at

N = rl.Normal
BEAM = {
    "P": rl.Gumbel(20e3, 4e3),
    "E": rl.LogNormal(210e9, 15e9),
    "I": N(8e-5, 6e-6),
    "L": N(4, 0.04),
}
BLURS = [{"digits": 7}, {"digits": 4}, {"noise": 1e-4}, {"noise": 1e-3}]


def printed(value, point, digits=17, noise=0.0):
    """The noise repeats at the same point, as a solver's does."""
    wobble = zlib.crc32(np.array(point).tobytes()) / 2**31 - 1
    return float(f"{value * (1 + noise * wobble):.{digits}g}")


def beam(**blur):
    def g(P, E, I, L):
        return 0.055 - printed(P * L**3 / (3 * E * I), [P, E, I, L], **blur)

    return rl.Problem(g, BEAM, vectorized=False)


def two_loads(**blur):
    """Only the load is rounded, and coarsely: a narrow difference sees the resistance alone."""
    variables = {"R": N(1400, 70), "G": N(600, 40), "Q": N(450, 40)}
    return rl.Problem(
        lambda R, G, Q: R - printed(G + Q, [G, Q], **blur), variables, vectorized=False
    )


def ten_factors(**blur):
    variables = {f"x{i}": rl.LogNormal(1, 0.05) for i in range(10)}

    def g(**x):
        return 1.6 - printed(np.prod([*x.values()]), [*x.values()], **blur)

    return rl.Problem(g, variables, vectorized=False)


@pytest.mark.parametrize("blur", BLURS, ids=str)
@pytest.mark.parametrize("method", [None, "hlrf"])
@pytest.mark.parametrize(
    ("make", "beta"), [(beam, 3.14634), (two_loads, 3.88889), (ten_factors, 3.05345)]
)
def test_beta_is_found_through_it(make, beta, method, blur):
    result = rl.form(make(**blur), method)
    assert result.betas == pytest.approx([beta], abs=0.01) and result.noise > 0
    assert result.calls <= (2500 if method is None else 600)


@pytest.mark.parametrize("method", [None, "hlrf"])
def test_too_much_noise_is_refused_by_name(method):
    with pytest.raises(rl.ConvergenceError, match="noise"):
        rl.form(beam(noise=0.1), method)


def test_a_vectorised_g_may_be_random():
    rng = np.random.default_rng(0)
    problem = standard(lambda u: 3 - u[0] + 0.1 * u[1] ** 2 + rng.normal(0, 0.003, u[0].shape), 2)
    assert rl.form(problem).betas == pytest.approx([3], abs=0.01)


@pytest.mark.parametrize("size", [1e-8, 1e-5, 1e-2])
def test_the_noise_is_measured_in_u(size):
    rng = np.random.default_rng(0)
    noise = noise_at(lambda u: 50 * (3 - u[0] + rng.normal(0, size, u[0].shape)), np.zeros(3), None)
    assert size / 2 < noise.size < 2 * size


def test_a_clean_g_is_not_taken_for_noisy_and_pays_little():
    for name, case in (CHALLENGE | PAPERS).items():
        with Evaluator(case.problem) as g:
            assert noise_at(g, np.zeros(g.dim), None) == (0, 0), name
        assert g.calls <= 34 + PROBE, name


@pytest.mark.parametrize("method", [None, "hlrf"])
def test_a_step_that_is_given_is_used(method):
    points = []
    problem, _ = counting(standard(lambda u: points.extend(u[0]) or 3 - u[0], 1))
    assert rl.form(problem, method, step=0.0123).beta == pytest.approx(3)
    assert np.isclose(np.subtract.outer(points, points), 2 * 0.0123, rtol=1e-9).any()


def test_sorm_does_not_read_rounding_as_curvature():
    plane = {"R": N(120, 12), "G": N(30, 4), "Q": N(25, 8)}
    rounded = rl.Problem(lambda R, G, Q: R - np.round(G + Q, 4), plane)
    assert rl.sorm(rounded).pf == pytest.approx(7.028e-6, rel=0.02)
    for digits in (6, 4):
        assert rl.sorm(beam(digits=digits)).pf == pytest.approx(8.55e-4, rel=0.04)
    with pytest.raises(ValueError, match=r"noise.*hides its curvature"):
        rl.sorm(beam(noise=1e-2))


def test_a_slow_solver_on_a_small_budget():
    assert rl.form(beam(), max_calls=150).beta == pytest.approx(3.14634, abs=1e-3)
    assert rl.estimate_pf(beam(), cov=0.1, max_calls=500).pf == pytest.approx(8.55e-4, rel=0.2)
