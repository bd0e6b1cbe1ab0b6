"""An input that is rounded, and so has no slope between its steps."""

import math

import numpy as np
import pytest
from helpers import standard

import relialib as rl

ROUNDINGS = {
    "whole": np.round,
    "down": np.floor,
    "up": np.ceil,
    "even": lambda t: 2 * np.round(t / 2),
    "halves": lambda t: np.round(2 * t) / 2,
    "tenths": lambda t: np.round(t, 1),
}


def plate(rounded, thickness, weight):
    """The problem and its β. The plate's own `weight` takes the thickness unrounded."""
    variables = {"t": thickness, "f": rl.Normal(300, 15), "P": rl.Normal(1900, 140)}
    problem = rl.Problem(
        lambda t, f, P: rounded(t) * f - P - weight * (t - thickness.mean), variables
    )
    u = np.linspace(-6, 6, 24_001)
    t = rounded(thickness.from_u(u))
    margin = np.maximum(300 * t - 1900 - weight * thickness.std * u, 0)
    return problem, np.hypot(u, margin / np.hypot(15 * t, 140)).min()


@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_beta_is_right_or_refused(rounding):
    for moments in [(10, 1), (10.3, 0.5), (10.1, 0.2), (10, 0.1)]:
        for weight in (0, 20, -60):
            problem, beta = plate(ROUNDINGS[rounding], rl.Normal(*moments), weight)
            result = rl.form(problem, "hlrf", strict=False)
            allowed = min(0.01 * beta + 2e-3, 0.06)  # the gate, and the opinion's own error
            assert not result.converged or abs(result.beta - beta) < allowed, (moments, weight)


@pytest.mark.parametrize(
    ("rounding", "moments", "weight", "seed"),
    [
        ("whole", (10.3, 0.5), 20, 0),
        ("whole", (10.1, 0.2), -60, 3),
        ("up", (10.3, 0.5), 0, 2),
        ("halves", (10.1, 0.2), 0, 0),
        ("tenths", (10, 0.1), 20, 1),
    ],
)
def test_the_default_finds_the_nearest_step(rounding, moments, weight, seed):
    """On these seeds, no probe and no descent meets that step."""
    problem, beta = plate(ROUNDINGS[rounding], rl.Normal(*moments), weight)
    assert rl.form(problem, seed=seed).beta == pytest.approx(beta, abs=2e-3)


@pytest.mark.parametrize("correlation", [None, {("t", "f"): 0.3}])
def test_hlrf_is_refused_with_the_nearer_beta(correlation):
    problem, _ = plate(np.round, rl.Normal(10, 1), 0)
    problem = rl.Problem(problem.g, problem.variables, correlation)
    with pytest.raises(rl.ConvergenceError, match=f"finds {rl.form(problem).beta:.2f}"):
        rl.form(problem, "hlrf")


def test_steps_that_hide_nothing_are_not_reported():
    problem, beta = plate(np.round, rl.Normal(10, 0.1), 0)
    assert rl.form(problem, "hlrf").beta == pytest.approx(beta, abs=1e-4)
    barely_used = standard(lambda u: 3 - u[0] - 0.01 * np.round(u[1]), 2)
    assert rl.form(barely_used, "hlrf").beta == pytest.approx(3, abs=1e-4)


def test_a_g_that_raises_only_where_the_check_looks_keeps_its_result():
    variables = {"x": rl.Normal(0, 1), "a": rl.Normal(1, 0.4)}
    problem = rl.Problem(lambda x, a: 4 - x + 0.01 * math.sqrt(a), variables, vectorized=False)
    assert rl.form(problem, "hlrf").beta == pytest.approx(4.01, abs=1e-3)


def section(moments, step, load):
    """A section whose sizes are rounded to `step`, and its β by trying every set of sizes."""
    names = "bht"[: len(moments)]

    def capacity(b, h, t=50):
        return 1e-7 * b * h**2 * t

    def g(M, **sizes):
        return capacity(**{k: step * np.round(x / step) for k, x in sizes.items()}) - M

    variables = {name: rl.Normal(*each) for name, each in zip(names, moments)}
    levels = [step * (round(mean / step) + np.arange(-15, 16)) for mean, _ in moments]
    sizes = np.meshgrid(*levels)
    u = [(abs(x - mean) - step / 2) / std for x, (mean, std) in zip(sizes, moments)]
    u += [(capacity(*sizes) - load.mean) / load.std]
    return rl.Problem(g, variables | {"M": load}), np.linalg.norm(np.maximum(u, 0), axis=0).min()


@pytest.mark.parametrize(
    ("moments", "step"),
    [
        ([(100, 2), (200, 3)], 5),
        ([(101, 4), (198, 6)], 5),
        ([(100, 2), (200, 3)], 2),
        ([(100, 3), (200, 4)], 10),
        ([(100, 2), (200, 3), (50, 2)], 5),
        ([(101, 3), (202, 5), (51, 1)], 5),
    ],
)
def test_several_rounded_inputs_give_the_beta_of_an_enumeration(moments, step):
    problem, beta = section(moments, step, rl.Normal(14, 1.4))
    for seed in range(2):
        assert rl.form(problem, seed=seed).beta == pytest.approx(beta, abs=2e-3)
