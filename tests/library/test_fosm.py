"""On a smooth g, the papers' FOSM is HL-RF and nothing more."""

import numpy as np
import pytest
from helpers import standard
from support.benchmark import PAPERS, case, quadratic

import relialib as rl
from relialib.fosm import fosm


@pytest.mark.parametrize(("name", "steps"), [("quadratic, α = 0.015", 8), ("cubic", 12)])
def test_a_step_costs_five_calls_and_no_check_is_counted(name, steps):
    problem = PAPERS[name].problem
    result = fosm(problem)
    assert result.converged and result.beta == pytest.approx(PAPERS[name].beta, abs=1e-5)
    assert list(result.history_calls) == [5 * (i + 1) for i in range(steps)]
    assert result.calls == 5 * steps
    assert result == rl.form(problem, "hlrf") == fosm(problem, check=False)


def test_a_cycle_and_a_flat_start_are_refused():
    with pytest.raises(rl.ConvergenceError, match="no convergence in 100 iterations"):
        fosm(case(quadratic(0.35), 2, None).problem)
    with pytest.raises(rl.ConvergenceError, match=r"no slope.*finds 2\.45"):
        fosm(standard(lambda u: 3 - u[0] * u[1], 2))


def test_a_stress_that_is_printed_with_two_decimals():
    variables = {"fy": rl.Normal(300, 20), "M": rl.Normal(120, 16)}
    result = fosm(rl.Problem(lambda fy, M: fy - np.round(M / 0.628, 2), variables))
    assert result.beta == pytest.approx((300 - 120 / 0.628) / np.hypot(20, 16 / 0.628), rel=1e-3)


def test_beta_is_negative_where_the_origin_fails():
    assert fosm(standard(lambda u: u[0] - 2, 2)).beta == pytest.approx(-2)


def test_at_a_beta_of_zero_the_importance_follows_the_slope():
    result = fosm(standard(lambda u: 12 * u[0] - 9 * u[1], 2))
    assert result.beta == 0 and list(result.importance.values()) == pytest.approx([0.64, 0.36])


def test_undefined_points_are_counted():
    result = fosm(standard(lambda u: np.sqrt(1 - u[0]) - 0.1, 1), strict=False)
    assert not result.converged and result.undefined == 3
