import numpy as np
import pytest
from helpers import rotation, standard
from scipy.special import ndtr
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


EXPONENTIALS = {f"x{i}": rl.Weibull(1, 1) for i in range(20)}


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (CHALLENGE["RP75"].problem, "2 design points"),
        (CHALLENGE["RP77"].problem, "corner, a jump"),
        (CHALLENGE["RP31"].problem, "far from a paraboloid"),
        (CHALLENGE["RP63"].problem, "add up to too much"),
        (rl.Problem(lambda **x: 40 - sum(x.values()), EXPONENTIALS), "add up to too much"),
        (standard(lambda u: 0.5 - u[0] + 0.2 * np.sum(u[1:] ** 2, axis=0), 10), "too much"),
        (standard(lambda u: 2 - u.min(axis=0), 2), "corner"),
        (standard(lambda u: 3 - u[0] - 0.16 * u[1] ** 2, 2), "as a sphere"),
    ],
)
def test_sorm_refuses_where_it_does_not_apply(problem, reason):
    with pytest.raises(ValueError, match=reason):
        rl.sorm(problem)
