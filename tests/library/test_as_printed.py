"""The papers' plain loop, its control, and the rules for what one run printed."""

import dataclasses
import functools

import numpy as np
import pytest
from helpers import PROBE, counting, run_cells, standard
from support.benchmark import PAPERS

import relialib as rl
from relialib.as_printed import as_printed
from relialib.searches import SEARCHES, random
from relialib_compendium.verdicts import one_run
from relialib_compendium.verdicts.rules import Printed

N = rl.Normal
QUADRATIC = PAPERS["quadratic, α = 0.015"].problem
TRUE = (2.576486, np.array([-1.43615, 2.13910]))
PLANE = standard(lambda u: 3 - u[0], 2)


@pytest.fixture(scope="module")
def immune():
    return as_printed(QUADRATIC, "immune", range(1000), penalty=1000, iterations=10)


def numbers(text):
    return [Printed.parse(word) for word in text.split()]


@pytest.mark.parametrize("loop", [{}, {"rounds": 2}, {"update_every": 2}, {"population": 7}])
@pytest.mark.parametrize("method", SEARCHES)
def test_the_control_has_the_same_calls_and_neither_leaves_the_region(method, loop):
    def g(u):
        assert np.abs(u).max() <= 4
        return 3 - u[0]

    problem, sizes = counting(standard(g, 2))
    settings = {"penalty": 10, "box": 4, "iterations": 5, "check_median": False}
    ours = as_printed(problem, method, [7], **settings, **loop)
    spent, sample = sum(sizes), 40  # the points by which a change of g is told
    assert ours.control.calls == ours.calls and sum(sizes) == 2 * spent + sample + PROBE
    assert ours.calls[-1] == spent - PROBE - 1  # and one for the sign


@pytest.mark.parametrize("rounds", [1, 2, 3])
def test_each_update_of_the_multiplier_closes_the_gap_as_theory_says(rounds):
    """On this plane, the lowest point of M is short by 3·(2/(r + 2))^rounds."""
    loop = {"penalty": 2, "rounds": rounds, "iterations": 60, "check_median": False}
    updated = as_printed(PLANE, "beetle", range(5), **loop)
    assert updated.median == pytest.approx(3 - 3 / 2**rounds, abs=0.01)
    held = as_printed(PLANE, "beetle", range(5), multiplier=False, **loop)
    assert held.median == pytest.approx(1.5, abs=0.01)


@pytest.mark.parametrize(("multiplier", "short"), [(False, 3 / 5), (True, 3 / 2 / 3 / 5)])
def test_a_growing_penalty_closes_the_gap_as_theory_says(multiplier, short):
    """r is 2, 4 and 8. A round is short by 2/(r + 2): of 3 if λ = 0, and else of the last gap."""
    loop = {"penalty": 2, "penalty_growth": 2, "rounds": 3, "multiplier": multiplier}
    runs = as_printed(PLANE, "beetle", range(5), iterations=60, check_median=False, **loop)
    assert runs.median == pytest.approx(3 - short, abs=0.01)
    assert runs.control.settings["penalty_growth"] == 2


def test_the_penalty_grows_with_one_population_too():
    loop = {"penalty": 0.02, "update_every": 10, "iterations": 60}
    assert as_printed(PLANE, "immune", range(9), check_median=False, **loop).median < 0.5
    grown = as_printed(PLANE, "immune", range(9), penalty_growth=5, **loop)
    assert grown.median == pytest.approx(3, abs=0.03)


@pytest.mark.parametrize(("growth", "cause"), [(0.5, "penalty_growth"), (1e200, "grown penalty")])
def test_a_penalty_must_not_shrink_or_overflow(growth, cause):
    with pytest.raises(ValueError, match=cause):
        as_printed(PLANE, "immune", [0], penalty=1, rounds=3, penalty_growth=growth)


# Each g is in its own units, in which its slope is between 0.003 and 20,000.
STRUCTURES = {
    "rope, in N": (lambda R, S: R - S, {"R": N(100e3, 12e3), "S": N(60e3, 9e3)}),
    "sag, in m": (
        lambda P, E: 0.025 - P * 4**3 / (48 * E * 5e-5),
        {"P": N(120e3, 20e3), "E": rl.LogNormal(210e9, 10e9)},
    ),
    "tie, in MPa": (
        lambda f, d, P: f - 4 * P / (np.pi * d**2),
        {"f": rl.LogNormal(300, 25), "d": N(20, 0.4), "P": rl.Gumbel(45_000, 7_000)},
    ),
    "column, as a ratio": (
        lambda E, I, P: np.pi**2 * E * I / 5**2 / P - 1,
        {"E": N(210e9, 10e9), "I": N(8e-6, 4e-7), "P": N(450e3, 50e3)},
    ),
}


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("method", ["immune", "bat", "beetle"])
def test_with_no_penalty_given_each_search_solves_a_structure_in_its_own_units(method, structure):
    problem = rl.Problem(*STRUCTURES[structure])
    runs = as_printed(problem, method, range(25))
    assert runs.checked and runs.median == pytest.approx(rl.form(problem).beta, rel=0.01)


@pytest.mark.parametrize(
    ("method", "papers"),
    [
        ("immune", {"iterations": 100}),
        ("bat", {"always_move": True, "always_fade": True, "epsilon": (0, 1)}),
        ("beetle", {"population": 200, "iterations": 100, "inertia": 0.8}),
    ],
)
def test_the_defaults_are_the_papers_settings_100_seeds_and_r_by_the_slope(method, papers):
    runs = as_printed(rl.Problem(*STRUCTURES["rope, in N"]), method)
    assert runs.median == pytest.approx(8 / 3, rel=0.005) and len(runs.beta) == 100
    assert papers.items() <= runs.settings.items()
    assert runs.settings["penalty"] == pytest.approx(1000 / 15e3**2)
    assert dict(runs._rows())["penalty r"] == "4.44e-06"


def test_the_control_has_the_penalty_that_was_chosen():
    runs = as_printed(rl.Problem(*STRUCTURES["rope, in N"]), "bat", [0], check_median=False)
    assert runs.control.settings["penalty"] == runs.settings["penalty"]


def test_a_g_with_no_slope_at_the_origin_still_gets_a_penalty():
    runs = as_printed(standard(lambda u: 3 - u[0] * u[1], 2), "beetle", range(9))
    assert runs.median == pytest.approx(6**0.5, rel=0.005)


def test_raw_coordinates_find_the_same_point(cubic):
    bounds = {"x1": (5, 15), "x2": (1, 4)}
    raw = as_printed(cubic, "beetle", range(9), penalty=100, bounds=bounds, iterations=100)
    assert raw.median == pytest.approx(2.3302, rel=0.003)


def test_a_run_does_not_depend_on_the_seeds_beside_it(immune):
    alone = as_printed(QUADRATIC, "immune", [357], penalty=1000, iterations=10, check_median=False)
    assert np.array_equal(alone.history[0], immune.history[357])


@pytest.mark.parametrize(
    ("notebook", "last", "count"),
    [
        ("immune_cantilever", "cantilever.search.beta", 6),
        ("bat_side_impact", "cubic.search.beta", 1),
        ("beetle_beam", "cubic.search.beta", 1),
    ],
)
@pytest.mark.slow
def test_with_the_control_in_its_place_no_search_is_reproduced(notebook, last, count, monkeypatch):
    def in_place(draws, f, box, dice, population, iterations, **settings):
        per_iteration = draws(population, settings.get("clones"))
        return random(
            f, box, dice, population=population, iterations=iterations, draws=per_iteration
        )

    draws = {
        "immune": lambda n, clones: n // 2 * clones + n - n // 2,
        "bat": lambda n, _: n,
        "beetle": lambda n, _: 3 * n,
    }
    for name, rule in draws.items():
        monkeypatch.setitem(SEARCHES, name, functools.partial(in_place, rule))
    ledger = run_cells(notebook, monkeypatch, until=last, n_runs=150, n_samples=1000).ledger
    betas = [row for name, row in ledger.verdicts.items() if name.endswith("search.beta")]
    assert len(betas) == count and all(row["verdict"] != "reproduced" for row in betas)
    assert all(row["computed"] == row["control"] for row in betas)


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [("2.5779", "reproduced"), ("2.61", "differs"), ("2.55", "differs"), ("-2.5779", "differs")],
)
def test_a_beta_must_be_right_whatever_the_runs_give(immune, printed, verdict):
    assert one_run.beta(immune, *numbers(printed), TRUE).verdict == verdict


def test_a_stalled_search_neither_hides_a_wrong_beta_nor_confirms_it(immune):
    stalled = dataclasses.replace(immune, history=immune.history + 0.3)
    assert one_run.beta(stalled, *numbers("2.878"), TRUE).verdict == "differs"
    assert one_run.pf(stalled, *numbers("0.0020"), TRUE).verdict == "differs"


def test_a_right_beta_that_only_some_runs_give_is_plausible(immune):
    judged = one_run.beta(immune.control, *numbers("2.5779"), TRUE)
    assert judged.verdict == "plausible" and 2 < float(judged.percentile) < 30


@pytest.mark.parametrize(
    ("point", "verdict"),
    [("-1.5137 2.0867", "reproduced"), ("-2.5 1.48", "differs"), ("0 2.577", "differs")],
)
def test_a_point_must_be_on_the_surface_and_the_nearest(immune, point, verdict):
    assert one_run.point(immune, numbers(point), TRUE).verdict == verdict


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("2.7071 0.0034", "plausible"),
        ("3.9000 0.000048", "differs"),
        ("2.3000 0.0107", "differs"),
        ("2.7071 0.0050", "inconsistent"),
    ],
)
def test_a_planted_row_of_table_2(immune, row, verdict):
    assert one_run.row(immune, numbers(row), 2).verdict == verdict


@pytest.mark.parametrize(("count", "verdict"), [("7", "plausible"), ("40", "differs")])
def test_a_planted_count(immune, count, verdict):
    assert one_run.settling(immune, numbers(count), [0]).verdict == verdict


def test_a_count_can_be_too_early_as_well(cubic):
    beetles = as_printed(cubic, "beetle", range(100), penalty=1000, iterations=100, lag=False)
    assert one_run.settling(beetles, numbers("1"), [0]).verdict == "differs"


def test_a_run_has_settled_when_beta_last_changes_at_the_printed_digits():
    history = np.array([[3, 2.5, 2.50001, 2.5], [2.5, 2.6, 2.5, 2.5], [2.5, 2.5, 2.5, 2.5]])
    assert list(one_run.settled(history)) == [2, 3, 1]


@pytest.mark.parametrize(("tolerance", "both"), [(5e-7, 0), (1e-6, 1), (3e-6, 1), (1e-5, 0)])
def test_only_a_narrow_range_of_tolerances_gives_both_printed_counts(cubic, tolerance, both):
    steps = [len(rl.form(p, "hlrf", tolerance=tolerance).history) for p in (QUADRATIC, cubic)]
    assert (steps == [8, 12]) == both
