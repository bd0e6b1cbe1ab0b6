import numpy as np
import pytest
from helpers import standard
from support.benchmark import CHALLENGE, quadratic

import relialib as rl


def test_hlrf_takes_the_papers_steps_and_falls_into_their_cycle(cubic):
    result = rl.form(cubic, "hlrf")
    assert len(result.history) == 12 and result.history[0] == pytest.approx(5.7999, abs=1e-4)
    assert result.design_point == pytest.approx({"x1": 11.18549, "x2": 1.65491}, abs=1e-5)
    for alpha in (0.15, 0.2, 0.25, 0.35):
        stuck = rl.form(standard(lambda u, a=alpha: quadratic(a)(*u), 2), "hlrf", strict=False)
        assert not stuck.converged and np.allclose(stuck.path[:, -1], stuck.path[:, -3], atol=0.01)


def test_hlrf_says_when_it_has_no_slope():
    with pytest.raises(rl.ConvergenceError, match="no slope"):
        rl.form(CHALLENGE["RP75"].problem, "hlrf")
