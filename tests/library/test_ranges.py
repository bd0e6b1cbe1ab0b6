import itertools
from unittest.mock import Mock

import numpy as np
import pytest
from helpers import ROOT, counting
from support.benchmark import PAPERS

import relialib as rl
from relialib.fosm import fosm


def test_the_cantilever_over_its_loads_and_correlations():
    def g(b, h, L, Px, Py):
        return 370 - 6 * Px * L / (b**2 * h) - 6 * Py * L / (b * h**2)

    variables = rl.read_variables(ROOT / "data/cantilever.csv")
    for rho, ends in {0: (-0.956613, -0.524853), 0.8: (-0.77624, -0.42659)}.items():
        found = rl.beta_range(rl.Problem(g, variables, {("b", "h"): rho}))
        assert (found.lower, found.upper) == pytest.approx(ends, abs=1e-5)
        assert found.at_lower == {"Px": 53000, "Py": 27000}


def test_extremes_inside_the_intervals():
    variables = {"x": rl.Normal(0, 1), "a": rl.Interval(0, 13), "b": rl.Interval(-1, 2)}
    problem = rl.Problem(lambda x, a, b: 3 + np.sin(a) + (b - 0.3) ** 2 - x, variables)
    found = rl.beta_range(problem, method="hlrf")
    assert (found.lower, found.upper) == pytest.approx((2, 4 + 1.7**2), abs=1e-4)
    assert found.at_lower["b"] == pytest.approx(0.3, abs=0.01)


def test_uncertain_means_and_deviations():
    problem, beta, *_ = PAPERS["side impact (stand-in)"]
    means = rl.beta_range(problem, mean=0.08, method="hlrf")
    assert (means.lower, means.upper) == pytest.approx((2.6743, 3.7505), abs=1e-4)
    deviations = rl.beta_range(problem, std=0.08, method="hlrf")
    assert (deviations.lower, deviations.upper) == pytest.approx((beta / 1.08, beta / 0.92))


def test_a_range_names_the_inputs_at_which_it_failed():
    variables = {"x": rl.Normal(0, 1), "a": rl.Interval(1, 2)}
    with pytest.raises(rl.ConvergenceError, match=r"at a = 1\.5: .*no slope"):
        rl.beta_range(rl.Problem(lambda x, a: a + x**2, variables), method="hlrf")


def test_inputs_that_cannot_fail_give_an_infinite_end():
    variables = {"R": rl.Uniform(1, 3), "load": rl.Interval(0, 2)}
    found = rl.beta_range(rl.Problem(lambda R, load: R - load, variables))
    assert (found.lower, found.upper) == pytest.approx((0, np.inf), abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_right_corner_among_many_intervals(seed):
    centres = dict(zip("abcdefgh", np.random.default_rng(seed).uniform(0.4, 0.6, 8)))
    problem = rl.Problem(
        lambda x, **t: 4 - x - sum((t[name] - c) ** 2 for name, c in centres.items()),
        {"x": rl.Normal(0, 1)} | dict.fromkeys(centres, rl.Interval(0, 1)),
    )
    found = rl.beta_range(problem, method="hlrf", check=False)
    least = 4 - sum(max(c, 1 - c) ** 2 for c in centres.values())
    assert (found.lower, found.upper) == pytest.approx((least, 4), abs=1e-4)


def test_the_worst_of_all_corners_of_eight_forces():
    """Their resultant has many local maxima, each at a corner."""
    ends = [(-5, 3), (-1, 3), (-3, 4), (-4, 5), (-5, 1), (-3, 5), (-2, 3), (-2, 2)]
    directions = np.exp(1j * np.pi * np.arange(8) / 8)
    forces = {f"F{i}": rl.Interval(*each) for i, each in enumerate(ends)}
    problem = rl.Problem(
        lambda R, **F: R - np.abs(directions @ [*F.values()]), {"R": rl.Normal(40, 3)} | forces
    )
    greatest = np.abs(np.array([*itertools.product(*ends)]) @ directions).max()
    found = rl.beta_range(problem, method="hlrf", check=False)
    assert found.lower == pytest.approx((40 - greatest) / 3)


@pytest.mark.parametrize("a", [2, rl.Interval(2, 2), rl.Normal(2, 1)])
def test_a_problem_in_which_nothing_varies_is_refused(a):
    with pytest.raises(ValueError, match="nothing varies"):
        rl.beta_range(rl.Problem(lambda x, a: a - x, {"x": rl.Normal(0, 1), "a": a}))


@pytest.mark.parametrize("how", [{"solver": fosm}, {"method": "hlrf"}])
def test_a_beta_that_the_solver_refuses_ends_the_range(how):
    variables = {"x": rl.Normal(0, 1), "y": rl.Normal(0, 1), "a": rl.Interval(2, 5)}
    problem = rl.Problem(lambda x, y, a: np.minimum(3 - x, 9 * (a - y)), variables)
    with pytest.raises(rl.ConvergenceError, match=r"at a = 2: .*3\.00, but .* finds 2\.00"):
        rl.beta_range(problem, **how)


def test_the_wrong_kind_of_argument_is_named():
    with pytest.raises(ValueError, match="expected a Problem"):
        rl.beta_range(lambda x: x)
    with pytest.raises(ValueError, match="dict by input"):
        rl.fit_surface(np.ones((9, 2)), np.ones(9))


def test_a_solver_takes_the_place_of_form():
    variables = {"x": rl.Normal(0, 1), "a": rl.Interval(1, 2)}
    problem, solver = rl.Problem(lambda x, a: a - x, variables), Mock(wraps=fosm)
    found = rl.beta_range(problem, solver=solver)
    assert (found.lower, found.upper) == pytest.approx((1, 2))
    assert found.calls == sum(fosm(*call.args).calls for call in solver.call_args_list)
    with pytest.raises(ValueError, match=r"\['method'\] are settings of form"):
        rl.beta_range(problem, solver=fosm, method="hlrf")


@pytest.mark.parametrize("budget", [60, 500, 3000])
def test_total_calls_bounds_the_whole_range(budget):
    variables = {"x": rl.Normal(0, 1), "a": rl.Interval(1, 2)}
    problem, sizes = counting(rl.Problem(lambda x, a: a - x, variables))
    with pytest.raises(rl.ConvergenceError, match=f"total_calls={budget:,} ran out") as caught:
        rl.beta_range(problem, total_calls=budget)
    so_far = caught.value.result
    assert so_far.calls == sum(sizes) <= budget and 0.999 < so_far.lower <= so_far.upper < 2.001
    assert rl.beta_range(problem, total_calls=10**6) == rl.beta_range(problem)


def test_max_calls_is_the_budget_for_each_beta():
    problem = rl.Problem(lambda R, S: R - S, {"R": rl.LogNormal(100, 12), "S": rl.Gumbel(50, 8)})
    found = rl.beta_range(problem, std=0.02, max_calls=1000)
    assert (found.lower, found.upper) == pytest.approx((3.1021, 3.1923), abs=1e-3)
    assert found.calls > 1000


@pytest.mark.parametrize("how", [{"solver": fosm}, {"method": "hlrf"}])
def test_total_calls_stops_any_solver_between_two_betas(how):
    problem = rl.Problem(lambda x, a: a - x, {"x": rl.Normal(0, 1), "a": rl.Interval(1, 2)})
    with pytest.raises(rl.ConvergenceError, match="total_calls=100 ran out") as caught:
        rl.beta_range(problem, total_calls=100, **how)
    assert 90 < caught.value.result.calls < 130


def test_an_interval_of_no_width_is_a_constant():
    variables = {"x": rl.Normal(0, 1), "c": rl.Interval(2, 2), "a": rl.Interval(0, 1)}
    problem = rl.Problem(lambda x, c, a: c + a - x, variables)
    found = rl.beta_range(problem)
    assert (found.lower, found.upper) == pytest.approx((2, 3))
    assert found.at_upper == {"c": 2, "a": 1}
    assert found.calls == rl.beta_range(problem.replace(c=2)).calls


def test_an_input_that_cannot_move_beta_does_not_count_as_varying():
    problem = rl.Problem(lambda x: 2 - x, {"x": rl.Normal(0, 1), "unused": rl.Interval(1, 2)})
    with pytest.raises(ValueError, match="nothing varies"):
        rl.beta_range(problem, mean=0.1)


def test_a_smooth_range_needs_a_global_search_only_at_its_centre_and_ends():
    beam = PAPERS["beam (stand-in)"]
    problem, sizes = counting(beam.problem)
    found = rl.beta_range(problem, std=0.1)
    assert (found.lower, found.upper) == pytest.approx((beam.beta / 1.1, beam.beta / 0.9), abs=1e-5)
    assert found.calls == sum(sizes) < 30_000


@pytest.mark.parametrize("least", [1.0, 2.4, 2.8])
def test_a_mode_that_matters_only_in_one_corner_is_found(least):
    """It is out of sight from the centre, and from the ends of the other mode's range."""

    def g(x, y, z, a, b, c):
        return np.minimum(3 + 0.2 * c - x, 1e3 * (12 - (12 - least) * a * b * c - y))

    variables = dict.fromkeys("xyz", rl.Normal(0, 1)) | dict.fromkeys("abc", rl.Interval(0, 1))
    found = rl.beta_range(rl.Problem(g, variables))
    assert (found.lower, found.upper) == pytest.approx((least, 3.2), abs=1e-4)
