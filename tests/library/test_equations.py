"""Each search's equations against values worked by hand, alone and as one whole iteration."""

from importlib import import_module

import numpy as np
import pytest

from relialib.hlrf import next_point
from relialib.multiplier import augmented_lagrangian, updated_multiplier
from relialib.searches import Box

# In `relialib.searches`, each of these names is the search itself and not its module.
immune, bat, beetle = (import_module(f"relialib.searches.{m}") for m in ("immune", "bat", "beetle"))


def points(*members):
    """One run's members, each given as its coordinates, in the shape (dim, 1, members)."""
    return np.array(members, dtype=float).reshape(len(members), -1).T[:, None]


def values(*numbers):
    return np.array([numbers], dtype=float)


def loaded_dice(*throws):
    """Gives these numbers in turn, in the place of random ones."""
    remaining = iter(throws)
    return lambda rows, members: np.reshape(next(remaining), (rows, 1, members)).astype(float)


def parabola(x):
    return x[0] ** 2


def assert_close(found, *expected):
    assert np.ravel(found).tolist() == pytest.approx(expected)


def test_the_augmented_lagrangian_and_its_multiplier():
    assert augmented_lagrangian(4.0, -0.5, lam=2, r=10) == 4 - 1 + 1.25
    assert updated_multiplier(2, -0.5, r=10) == -3


def test_a_step_of_hlrf():
    """g = 12 − 3·u1 − 4·u2 is 5 at (1, 1). Its nearest zero is 12/25·(3, 4)."""
    assert_close(next_point(np.array([1.0, 1.0]), 5, 5, np.array([-0.6, -0.8])), 1.44, 1.92)


def test_immune_affinity_concentration_and_stimulation():
    assert_close(immune.affinity(values(2, 3, 5), values(2)), 1, 1 / 2, 1 / 4)
    # The first two are 0.5 apart, the second and third too, and the first and third 1.0.
    antibodies = points((0, 0), (0.3, 0.4), (0.6, 0.8), (3, 3))
    assert_close(immune.concentration(antibodies, 0.6), 2 / 4, 3 / 4, 2 / 4, 1 / 4)
    assert_close(immune.concentration(antibodies, 0.4), *[1 / 4] * 4)
    assert_close(immune.stimulation(values(0.5), values(0.25), incentive=2), 0.30326533)


def test_immune_selection_cloning_and_mutation():
    parents, f = immune.select(points(10, 20, 30), values(1, 2, 3), values(0.2, 0.1, 0.9), 2)
    assert_close([parents[0], f], 30, 10, 3, 1)
    clones = immune.clone(parents, 2)
    assert_close(clones, 30, 30, 10, 10)
    dice = loaded_dice([0.1, 0.8, 0.69, 0.2], [0.75, 0.75, 0.0, 0.5])  # who mutates, and how far
    assert_close(immune.mutate(clones, 0.7, 4.0, dice), 31, 30, 8, 10)


def test_immune_a_parent_survives_unless_a_clone_beats_it():
    found = immune.best_of_family(
        points(1, 2), values(5, 1), points(3, 4, 5, 6), values(6, 4, 2, 3)
    )
    assert_close([found[0][0], found[1]], 4, 2, 4, 1)


@pytest.mark.parametrize(("shrinks", "best"), [(True, 0.25), (False, -0.5)])
def test_two_generations_of_the_immune_algorithm(shrinks, best):
    dice = loaded_dice(
        [0.7, 0.1],  # the antibodies are 2 and −4, so 2 is the parent
        *([0, 0], [0.3, 0.9]),  # a width of 5 takes its clones to 1 and 4
        [0.8],  # the newcomer is 3
        *([0, 0.9], [0.2, 0.2]),  # a width of 2.5 takes one clone of 1 to 0.25, and 5 to −0.5
        [0.0],  # the newcomer is −5
    )
    settings = {"population": 2, "clones": 2, "iterations": 2, "mutation_shrinks": shrinks}
    first, second = immune.immune(parabola, Box([-5], [5]), dice, **settings)
    assert_close(first.population, 1, 3)
    assert_close(second.population, best, -5)
    assert_close(second.best.value, best**2)


def test_bat_frequency_velocity_and_walk():
    assert_close(bat.frequencies(values(0, 0.25), (1, 3)), 1, 1.5)
    assert_close(bat.velocity(points((1, 0)), points((2, 2)), points((0, 3)), values(0.5)), 0, 0.5)
    walked = bat.walk(points(1, 1), values(0.2, 0.6), points(0, 0.75), (-1, 1))
    assert_close(walked, 1 - 0.4, 1 + 0.5 * 0.4)


def test_bat_acceptance_loudness_and_pulse_rate():
    accepted = bat.accepted(values(1, 1, 3), values(2, 2, 2), values(0.4, 0.6, 0.4), 0.5)
    assert accepted.tolist() == [[True, False, False]]
    assert_close(bat.quieter(values(1, 1, 0.5), accepted, 0.9), 0.9, 1, 0.5)
    assert_close(bat.pulse_rates(values(0, 0.1, 0.2), accepted, 0.5, 0.9, 2), 0.41735056, 0.1, 0.2)


def test_two_steps_of_the_bats_as_printed():
    dice = loaded_dice(
        [0.6, 0.9],  # the bats are at 1, which is the best, and at 4
        # The rows are for the frequency, the pulse, Yang's rule and ε. At r = 0, both bats walk.
        [[0.5, 0.25], [0.5, 0.5], [0, 0], [0.5, 0.2]],  # the second's v becomes (1 − 4)·0.5
        # Now r = 0.297. The first walks by 0.5·0.9. The second flies by −1.5 + (1 − 1.2)·1.
        [[0.5, 0.5], [0.3, 0.29], [0, 0], [0.5, 0]],
    )
    printed = {"always_move": True, "always_fade": True, "epsilon": (0, 1)}
    first, second = bat.bat(parabola, Box([-5], [5]), dice, population=2, iterations=2, **printed)
    assert_close([first.population, second.population], 1.5, 1.2, 1.45, -0.5)
    assert_close([first.best.x, second.best.x], 1, -0.5)


def test_by_yangs_rule_a_bat_moves_only_to_a_better_point():
    dice = loaded_dice([0.6, 0.9], [[0.5, 0.25], [0.5, 0.5], [0, 0], [0.75, 0.6]])
    (step,) = bat.bat(parabola, Box([-5], [5]), dice, population=2, iterations=1)
    assert_close(step.population, 1, 1.2)  # 1.5 is worse than 1, and 1.2 is better than 4


def test_beetle_antennae_velocity_and_move():
    x, v = points((1, 1)), points((2, -4))
    assert_close(beetle.antennae(x, v, 0.5), 1.5, 0, 0.5, 2)
    assert_close(beetle.antenna_step(v, 0.5, f_right=values(1), f_left=values(2)), 1, -2)
    assert_close(beetle.antenna_step(v, 0.5, f_right=values(2), f_left=values(1)), -1, 2)
    own, best = points((0, 1)), points((3, 5))
    assert_close(beetle.velocity(v, x, own, best, 0.8, 0.5, 0.25), 1.6 - 0.5 + 0.5, -3.2 + 0 + 1)
    assert_close(beetle.move(x, v, points((1, 1)), 0.4), 1 + 0.8 + 0.6, 1 - 1.6 + 0.6)


def test_two_steps_of_the_beetles_as_printed():
    dice = loaded_dice(
        [0.6, 0.9],  # the beetles are at 1, which is the best, and at 4
        [0.75, 0.25],  # their velocities are 0.5 and −0.5, so the first move is by ±0.2
        # Both antenna steps are −0.5. Eq. 7 gives ω = 0.65, so v = 0.325 and −0.325 − 0.2·3.
        [[0.5, 0.5], [0.5, 0.4]],
        [[0.5, 0.5], [0.5, 0.5]],
    )
    first, second = beetle.beetle(parabola, Box([-5], [5]), dice, population=2, iterations=2)
    assert_close(first.population, 1.2, 3.8)
    assert_close(second.population, 1.2 + 0.4 * 0.325 - 0.3, 3.8 - 0.4 * 0.925 - 0.3)
