"""The immune algorithm, of the clonal-selection kind. Equation numbers are the immune paper's.

Points x have the shape `(coordinates, runs, antibodies)`, and their values `(runs, antibodies)`.
`dice(rows, n)` gives uniform numbers in [0, 1) of the shape `(rows, runs, n)`.
"""

import numpy as np

from .._checks import Array, between, positive, whole
from .population import Best, Box, Function, RandomStreams, Step, Steps


def immune(
    f: Function,
    box: Box,
    dice: RandomStreams,
    *,
    population: int = 50,
    iterations: int = 10,
    mutation: float = 0.7,
    incentive: float = 1.0,
    similarity: float = 0.2,
    clones: int = 10,
    mutation_range: float = 0.5,
    mutation_shrinks: bool = True,
) -> Steps:
    """Clone and mutate the better half, keep each family's best, and redraw the other half."""
    population, clones = whole("population", population, 2), whole("clones", clones)
    between("mutation", mutation, 0, 1)
    between("incentive", incentive, 0, np.inf)
    positive("similarity", similarity)
    positive("mutation_range", mutation_range)
    half = population // 2

    x = box.scatter(dice, population)
    fx = f(x)
    best = Best.of(x, fx)
    for generation in range(1, whole("iterations", iterations) + 1):
        score = stimulation(affinity(fx, best.value), concentration(x, similarity), incentive)
        parents, f_parents = select(x, fx, score, half)

        width = box.width * mutation_range / (generation if mutation_shrinks else 1)
        offspring = box.clip(mutate(clone(parents, clones), mutation, width, dice))
        survivors, f_survivors = best_of_family(parents, f_parents, offspring, f(offspring))

        newcomers = box.scatter(dice, population - half)
        x = np.concatenate([survivors, newcomers], axis=2)
        fx = np.concatenate([f_survivors, f(newcomers)], axis=1)
        best = best.improved_by(x, fx)
        f_has_changed = yield Step(x, best)
        if f_has_changed:
            fx = f(x)
            best = best.rescored(f).improved_by(x, fx)


def affinity(fx: Array, lowest: Array) -> Array:
    """1 for the lowest value so far, and toward 0 for higher ones."""
    return 1 / (1 + fx - lowest)


def concentration(x: Array, similarity: float) -> Array:
    """Eqs. 10 and 11: the share of the antibodies within δ of each, itself included."""
    # Every squared distance ‖a‖² − 2a·b + ‖b‖², in one matrix product.
    squares, ones = np.sum(x**2, axis=0), np.ones_like(x[0])
    pairs = np.stack([squares, *(-2 * x), ones], axis=2) @ np.stack([ones, *x, squares], axis=1)
    return np.mean(pairs < similarity**2, axis=2)


def stimulation(affinity: Array, concentration: Array, incentive: float) -> Array:
    """Eq. 12: high for an antibody that is good, and not in a crowd."""
    return affinity * np.exp(-incentive * concentration)


def select(x: Array, fx: Array, score: Array, count: int) -> tuple[Array, Array]:
    """The antibodies with the highest score, and their values."""
    run, chosen = np.arange(len(fx))[:, None], np.argsort(-score, axis=1, kind="stable")[:, :count]
    return x[:, run, chosen], fx[run, chosen]


def clone(parents: Array, clones: int) -> Array:
    return np.repeat(parents, clones, axis=2)


def mutate(x: Array, chance: float, width: Array, dice: RandomStreams) -> Array:
    """Each coordinate, with the given chance, moves by up to half the width either way."""
    mutates = dice(len(x), x.shape[2]) < chance
    return x + mutates * ((dice(len(x), x.shape[2]) - 0.5) * width)


def best_of_family(
    parents: Array, f_parents: Array, offspring: Array, f_offspring: Array
) -> tuple[Array, Array]:
    """Each parent's best clone takes its place, if it is better."""
    families = f_offspring.reshape(*f_parents.shape, -1)
    runs, count, clones = families.shape
    run, fittest = np.arange(runs)[:, None], np.arange(count) * clones + families.argmin(axis=2)
    better = f_offspring[run, fittest] < f_parents
    survivors = np.where(better, offspring[:, run, fittest], parents)
    return survivors, np.where(better, f_offspring[run, fittest], f_parents)
