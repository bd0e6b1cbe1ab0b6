"""The immune algorithm. Equation numbers are those of Wu, Wang, Peng and Huang."""

from collections.abc import Iterator

import numpy as np

from .._checks import Array, between, positive, whole
from .population import Best, Box, Dice, Function, Step


def immune(
    f: Function,
    box: Box,
    dice: Dice,
    *,
    population: int = 50,  # NP, the number of antibodies
    iterations: int = 10,  # generations
    mutation: float = 0.7,  # Pm, the chance that a coordinate of a clone mutates
    incentive: float = 1.0,  # a in Eq. 12: how much crowding counts against an antibody
    similarity: float = 0.2,  # δ: antibodies nearer than this are alike
    clones: int = 10,  # Ncl
    mutation_range: float = 0.5,  # the width of a first mutation, as a share of the box's
) -> Iterator[Step]:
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
    run, family = np.arange(len(fx))[:, None], np.arange(half)
    for generation in range(1, whole("iterations", iterations) + 1):
        concentration = np.mean(_squared_distances(x) < similarity**2, axis=2)  # Eqs. 10 and 11
        affinity = 1 / (1 + fx - best.value)
        stimulation = affinity * np.exp(-incentive * concentration)  # Eq. 12

        chosen = np.argsort(-stimulation, axis=1, kind="stable")[:, :half]
        parents, f_parents = x[:, run, chosen], fx[run, chosen]

        mutates = dice(box.dim, half * clones) < mutation
        shift = (dice(box.dim, half * clones) - 0.5) * (box.width * mutation_range / generation)
        offspring = box.clip(np.repeat(parents, clones, axis=2) + mutates * shift)
        f_offspring = f(offspring)

        fittest = family * clones + f_offspring.reshape(-1, half, clones).argmin(axis=2)
        better = f_offspring[run, fittest] < f_parents
        survivors = np.where(better, offspring[:, run, fittest], parents)
        f_survivors = np.where(better, f_offspring[run, fittest], f_parents)

        newcomers = box.scatter(dice, population - half)
        x = np.concatenate([survivors, newcomers], axis=2)
        fx = np.concatenate([f_survivors, f(newcomers)], axis=1)
        best = best.improved_by(x, fx)
        yield Step(x, best)


def _squared_distances(x: Array) -> Array:
    """Between every two antibodies of a run, as ‖a‖² − 2a·b + ‖b‖² in one matrix product."""
    squares, ones = np.sum(x**2, axis=0), np.ones_like(x[0])
    return np.stack([squares, *(-2 * x), ones], axis=2) @ np.stack([ones, *x, squares], axis=1)
