"""Groups that fail only when several parts do, which `min` hides from the values of g."""

import numpy as np
import pytest
from helpers import rotation, standard
from scipy import stats
from scipy.special import ndtr

import relialib as rl


def group_beside_a_plane(parts, dim, turned=False, bend=0.0):
    """The group's β is 3.5, in large units. The other mode's is 4.8, in small ones."""
    turn, threshold = rotation(dim, 1) if turned else np.eye(dim), 3.5 / parts**0.5

    def g(u):
        u = turn @ u
        other = 4.8 - u[-1] - bend * np.sum(u[parts:-1] ** 2, axis=0)
        return np.minimum(100 * (threshold + u[:parts]).max(axis=0), 0.01 * other)

    return standard(g, dim), ndtr(-threshold) ** parts + ndtr(-4.8)


@pytest.mark.parametrize(
    "shape",
    [(2, 3), (2, 3, True), (3, 6, True), (3, 20), (5, 10), (3, 8, False, 0.08), (4, 8, True)],
)
def test_form_finds_the_group(shape):
    problem, _ = group_beside_a_plane(*shape)
    betas = [rl.form(problem, seed=seed).beta for seed in range(4)]
    assert betas == pytest.approx([3.5] * 4, abs=1e-3)


@pytest.mark.parametrize("shape", [(3, 8, True, 0.08), (4, 10, True, 0.05)])
def test_a_mode_that_bends_toward_the_origin_does_not_hide_the_group(shape):
    problem, _ = group_beside_a_plane(*shape)
    betas = [rl.form(problem, seed=seed).beta for seed in range(3)]
    assert betas == pytest.approx([3.5] * 3, abs=1e-3)


@pytest.mark.slow
def test_a_mode_with_a_ring_of_design_points_does_not_hide_the_group():
    problem, _ = group_beside_a_plane(3, 6, turned=True, bend=0.15)
    results = [rl.form(problem, seed=seed) for seed in range(6)]
    assert [result.beta for result in results] == pytest.approx([3.5] * 6, abs=1e-3)
    assert max(len(result.betas) for result in results) == 64


@pytest.mark.parametrize("budget", [4000, 12_000, 200_000])
def test_estimate_pf_counts_the_group(budget):
    problem, pf = group_beside_a_plane(3, 6)
    for seed in range(4):
        result = rl.estimate_pf(problem, 0.2, seed=seed, max_calls=budget, strict=False)
        assert result.pf == pytest.approx(pf, rel=0.35)


def test_parts_that_share_a_load_are_not_taken_for_a_square_corner():
    def g(u):
        return np.minimum(100 * (3 + u[:2] - 0.5 * u[2]).max(axis=0), 0.01 * (5 - u[3]))

    beta = 3 * np.sqrt(2 / 1.5)
    assert rl.form(standard(g, 4)).beta == pytest.approx(beta, abs=1e-3)


def test_a_wedge_is_not_taken_for_a_square_corner():
    wedge = standard(lambda u: np.maximum(u[0] ** 2 - 8 * u[1] + 16, 32 - 16 * u[0] + u[1]), 2)
    betas = [rl.form(wedge, seed=seed).beta for seed in range(4)]
    assert betas == pytest.approx([3.36886] * 4, abs=1e-4)


def test_two_rare_events_together():
    def g(R, S, fire, sprinkler_fails):
        return R - S - 150 * fire * sprinkler_fails

    rare = dict.fromkeys(["fire", "sprinkler_fails"], stats.bernoulli(1e-3))
    problem = rl.Problem(g, {"R": rl.Normal(150, 10), "S": rl.Normal(75, 10)} | rare)
    for seed in range(2):
        result = rl.estimate_pf(problem, seed=seed, max_calls=30_000)
        assert result.pf == pytest.approx(1e-6 + ndtr(-75 / 200**0.5), rel=0.2)


@pytest.mark.slow
@pytest.mark.parametrize(("k", "n"), [(3, 6), (4, 8), (4, 12)])
def test_k_out_of_n_is_right_or_said_to_be_unsure(k, n):
    threshold = stats.norm.isf(0.01)
    problem = standard(lambda u: k - 0.5 - np.sum(u > threshold, axis=0), n)
    result, pf = rl.estimate_pf(problem, 0.1, strict=False), stats.binom(n, 0.01).sf(k - 1)
    assert result.pf == pytest.approx(pf, rel=0.25 if result.converged else 0.6)


def test_members_that_the_search_did_not_get_to_are_counted_or_owned_up_to():
    betas = np.linspace(4, 4.6, 30)
    problem = standard(lambda u: (betas[:, None] - u).min(axis=0), 30)
    pf = 1 - np.prod(ndtr(betas))
    for budget, can_converge in ((12_000, False), (40_000, True)):
        runs = [
            rl.estimate_pf(problem, 0.1, seed=seed, max_calls=budget, strict=False)
            for seed in range(5)
        ]
        assert sum(run.ci[0] <= pf <= run.ci[1] for run in runs) >= 4
        assert any(run.converged for run in runs) == can_converge
