"""A first-order result's Pf and printout."""

import numpy as np
import pytest
from helpers import standard
from scipy import stats
from scipy.special import ndtr

import relialib as rl

N = rl.Normal


def test_a_chain_of_ten_links_fails_ten_times_as_often_as_one():
    links = {f"R{i}": N(100, 10) for i in range(10)}
    result = rl.form(rl.Problem(lambda **R: np.min([*R.values()], axis=0) - 55, links))
    assert result.beta == pytest.approx(4.5)
    assert result.pf == pytest.approx(1 - ndtr(4.5) ** 10, rel=1e-3)
    assert dict(result._rows())["Pf, by all design points"] == "3.4e-05"


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("rho", [-0.9, 0, 0.6])
def test_the_union_of_two_half_spaces_is_exact_on_either_side(rho, sign):
    def g(u):
        return sign * np.minimum(1.5 - u[0], 1.7 - rho * u[0] - (1 - rho**2) ** 0.5 * u[1])

    result = rl.form(standard(g, 2))
    neither = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf([1.5, 1.7])
    assert result.betas == pytest.approx([sign * 1.5, sign * 1.7])
    assert result.pf == pytest.approx(1 - neither if sign > 0 else neither, rel=1e-3)


def test_opposite_half_spaces_add_up():
    result = rl.form(standard(lambda u: 2 - np.abs(u[0]), 1))
    assert result.pf == pytest.approx(2 * ndtr(-2), rel=1e-4)


def test_with_three_the_pf_is_ditlevsens_upper_bound():
    result = rl.form(standard(lambda u: 1.5 - u.max(axis=0), 3))
    p = ndtr(-1.5)
    assert result.pf == pytest.approx(3 * p - 2 * p**2, rel=1e-4)
    assert result.pf > 1 - (1 - p) ** 3


def test_a_corner_at_the_medians_does_not_give_a_pf_of_zero():
    result = rl.form(standard(lambda u: -u.max(axis=0), 2))
    assert result.beta == pytest.approx(0, abs=1e-3) and 0.49 < result.pf < 0.76  # it is 3/4


def test_with_one_design_point_pf_follows_from_beta():
    result = rl.form(standard(lambda u: 3 - u[0] + 0.2 * u[1] ** 2, 2))
    assert result.pf == ndtr(-result.beta) and dict(result._rows())["Pf"] == "0.00135"


@pytest.mark.parametrize("analysis", [rl.form, rl.fosm])
@pytest.mark.parametrize(
    ("load", "u"), [(60, "R = -2.133, S = 1.600"), (130, "R = 1.600, S = -1.200")]
)
def test_the_printout_has_u_and_the_signed_alpha(analysis, load, u):
    result = analysis(rl.Problem(lambda R, S: R - S, {"R": N(100, 12), "S": N(load, 9)}))
    rows = dict(result._rows())
    assert (rows["u*"], rows["α"]) == (u, "R = -0.800, S = +0.600")
    assert u in repr(result)
