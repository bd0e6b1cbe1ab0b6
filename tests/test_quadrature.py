import numpy as np
import pytest
from scipy.special import ndtr
from support.quadrature import exact_pf


@pytest.mark.parametrize(
    ("g", "pf"),
    [
        (lambda u: 3 - u[0], ndtr(-3)),
        (lambda u: u[1] - 1, ndtr(1)),
        (lambda u: np.abs(u[0] - 2) - 0.5, ndtr(2.5) - ndtr(1.5)),
        (lambda u: 9 - u[0] ** 2 - u[1] ** 2, np.exp(-4.5)),
        (lambda u: 1 + u[0] ** 2, 0),
    ],
)
def test_closed_forms(g, pf):
    assert exact_pf(lambda *u: g(u)) == pytest.approx(pf, rel=1e-5)
