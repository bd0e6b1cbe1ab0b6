"""The keywords that give the other readings of the papers."""

import numpy as np
import pytest
from helpers import standard

from relialib.as_printed import as_printed

PLANE = standard(lambda u: 3 - u[0], 2)
YANGS_RULE = {"always_move": False, "always_fade": False}


def share_near(runs, beta):
    return np.mean(np.abs(runs.beta / beta - 1) <= 0.005)


def test_the_bats_as_printed_beat_the_control_and_yangs_rule(cubic):
    printed = as_printed(cubic, "bat", range(300), penalty=1000)
    yangs = as_printed(cubic, "bat", range(300), penalty=1000, check_median=False, **YANGS_RULE)
    assert printed.median == pytest.approx(2.3302, abs=2e-4)
    assert share_near(printed, 2.335) > 0.8
    assert share_near(printed.control, 2.335) < 0.35 and share_near(yangs, 2.335) < 0.4


@pytest.mark.parametrize("method", ["immune", "bat", "beetle"])
def test_one_population_follows_the_multiplier_to_the_surface(method):
    """With r = 2 and λ = 0, the lowest point of M is only half way to this plane."""
    loop = {"penalty": 2, "iterations": 100, "check_median": False}
    assert as_printed(PLANE, method, range(9), **loop).median == pytest.approx(1.5, abs=0.02)
    kept = as_printed(PLANE, method, range(9), update_every=10, **loop)
    assert kept.median == pytest.approx(3, abs=0.1) and kept.history.shape == (9, 100)


def test_one_population_and_rounds_exclude_each_other():
    with pytest.raises(ValueError, match="update_every"):
        as_printed(PLANE, "bat", [0], penalty=1, rounds=2, update_every=5)


def test_only_without_walls_can_a_search_leave_the_region():
    loop = {"penalty": 1000, "box": 2, "check_median": False}
    runs = {w: as_printed(PLANE, "bat", range(9), walls=w, **loop) for w in (1, 0)}
    assert np.abs(runs[1].paths).max() <= 2 and runs[0].median == pytest.approx(3, abs=0.05)


def test_an_unsigned_beta_is_the_plain_distance():
    failed = standard(lambda u: u[0] - 2, 2)
    signed, plain = (as_printed(failed, "immune", [1], signed=s) for s in (1, 0))
    assert plain.median == -signed.median > 0 and plain.control.median > 0


def test_with_no_pulse_rate_each_bat_flies_and_then_walks_for_one_call():
    fixed = {"frequency": (0.5, 0.5 + 1e-12), "epsilon": (0.25, 0.25 + 1e-12), "walls": False}
    reading = fixed | {"pulse_rate": 0, "walk_from_best": False}
    runs = as_printed(PLANE, "bat", [0], penalty=1000, **reading)
    x, best = runs.populations, runs.paths[0].T[..., None]
    walks = 0.25 * 0.9 ** np.arange(100)
    for t in range(2, 100):
        v = x[t - 1] - x[t - 2] - walks[t - 1]
        flown = x[t - 1] + v + 0.5 * (best[t - 1] - x[t - 1])
        assert x[t] == pytest.approx(flown + walks[t], abs=1e-8)
    assert runs.calls[-1] == 5050
