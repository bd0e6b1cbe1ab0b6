import re

import numpy as np
import pytest
from helpers import counting, rotation, standard
from scipy.special import ndtr, ndtri
from support.benchmark import CHALLENGE, PAPERS

import relialib as rl


@pytest.mark.parametrize(
    ("name", "pf"), [("quadratic, α = 0.015", 4.6994e-3), ("quadratic, α = 0.35", 1.0327e-3)]
)
def test_sorm_gives_breitungs_value(name, pf):
    assert rl.sorm(PAPERS[name].problem).pf == pytest.approx(pf, rel=1e-4)


@pytest.mark.parametrize("sign", [1, -1])
def test_sorm_finds_principal_curvatures_on_either_side(sign):
    turn, bend = rotation(4, 0), np.array([-0.1, 0.2, 0.5])
    result = rl.sorm(
        standard(lambda u: sign * (3 - turn[0] @ u + bend @ (turn[1:] @ u) ** 2 / 2), 4)
    )
    beyond = ndtr(-3) / np.sqrt(np.prod(1 + 3 * bend))
    assert result.curvatures == pytest.approx(bend, abs=1e-4)
    assert min(result.pf, 1 - result.pf) == pytest.approx(beyond, rel=1e-3)
    assert np.sign(result.beta) == sign


def contradicted():
    return pytest.raises(rl.ConvergenceError, match=r"Breitung's Pf is .*estimate_pf.* finds")


EXPONENTIALS = {f"x{i}": rl.Weibull(1, 1) for i in range(20)}
LOADS = {f"x{i}": rl.Gumbel(1, 0.4) for i in range(8)}


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (CHALLENGE["RP77"].problem, "corner, a jump"),
        (standard(lambda u: 2 - u.min(axis=0), 2), "corner"),
    ],
)
def test_sorm_refuses_where_it_does_not_apply(problem, reason):
    with pytest.raises(ValueError, match=reason):
        rl.sorm(problem)


@pytest.mark.parametrize(
    "problem",
    [
        CHALLENGE["RP75"].problem,  # two design points
        CHALLENGE["RP31"].problem,  # far from a paraboloid
        CHALLENGE["RP63"].problem,
        rl.Problem(lambda **x: 40 - sum(x.values()), EXPONENTIALS),
        standard(lambda u: 0.5 - u[0] + 0.2 * np.sum(u[1:] ** 2, axis=0), 10),
        standard(lambda u: 3 - u[0] - 0.16 * u[1] ** 2, 2),  # nearly a sphere
    ],
)
def test_a_pf_that_sampling_contradicts_is_refused(problem):
    with contradicted():
        rl.sorm(problem)


def test_the_refusal_has_the_right_pf_and_can_be_turned_off():
    """Pf is 2.1e-5, by a convolution of the eight densities."""
    problem = rl.Problem(lambda **x: 14 - sum(x.values()), LOADS)
    with contradicted() as caught:
        rl.sorm(problem)
    assert float(re.search(r"finds (\S+)\. ", str(caught.value))[1]) == pytest.approx(
        2.1e-5, rel=0.15
    )
    marked, unchecked = rl.sorm(problem, strict=False), rl.sorm(problem, check=False)
    assert marked == caught.value.result and "NOT CONVERGED" in repr(marked)
    assert unchecked.converged and unchecked.pf == marked.pf and unchecked.calls < marked.calls


@pytest.mark.parametrize(("share", "agrees"), [(0.1, True), (0.6, False)])
def test_the_gate_is_a_quarter_wide(share, agrees):
    """A second failure mode adds this share to Breitung's Pf."""
    other = -ndtri(share * ndtr(-3))
    result = rl.sorm(standard(lambda u: np.minimum(3 - u[0], other + u[0]), 2), strict=False)
    assert result.pf == pytest.approx(ndtr(-3), rel=1e-3)
    assert result.converged == agrees == ("to 25% in Pf" in repr(result))


@pytest.mark.parametrize("method", [None, "hlrf"])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("width", [0.05, 0.2, 0.5])
def test_a_band_is_not_taken_for_a_half_space(width, sign, method):
    band = standard(
        lambda u: sign * (np.abs(0.6 * u[0] + 0.8 * u[1] - 2.5 - width / 2) - width / 2), 2
    )
    beyond = ndtr(-2.5) - ndtr(-2.5 - width)
    result = rl.sorm(band, method=method, strict=False)
    assert not result.converged or min(result.pf, 1 - result.pf) == pytest.approx(beyond, rel=0.25)


def test_nor_is_a_small_island():
    with contradicted():
        rl.sorm(standard(lambda u: (u[0] - 3.2) ** 2 + (u[1] / 10) ** 2 - 0.2**2, 2))


def test_a_band_that_holds_nearly_all_of_the_tail_is_accepted():
    band = standard(lambda u: np.abs(u[0] - 4) - 1, 2)
    assert rl.sorm(band).pf == pytest.approx(ndtr(-3) - ndtr(-5), rel=0.001)


@pytest.mark.parametrize(
    ("dim", "budget"), [(1, 60), (2, 100), (5, 150), (20, 700), (2, 400), (5, 3000)]
)
def test_max_calls_bounds_the_search_and_the_curvatures_together(dim, budget):
    problem, sizes = counting(standard(lambda u: 3.5 - u.sum(axis=0) / dim**0.5, dim))
    result = rl.sorm(problem, max_calls=budget)
    assert result.calls == sum(sizes) <= budget
    unchecked = rl.sorm(problem, max_calls=budget, check=False)
    assert unchecked.calls - unchecked.form.calls == dim**2 + dim + 1
    assert result.pf == pytest.approx(ndtr(-3.5), rel=1e-3)


def test_a_budget_too_small_for_the_curvatures_is_refused_before_any_call():
    problem, sizes = counting(standard(lambda u: 3.5 - u[0], 20))
    with pytest.raises(ValueError, match="needs 421 calls"):
        rl.sorm(problem, max_calls=300)
    assert not sizes
