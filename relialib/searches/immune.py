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
    """Minimise a function by the immune algorithm.

    Each generation clones and mutates the better half of the antibodies, keeps each family's best,
    and draws the other half anew. `rl.form(problem, "immune", ...)` takes the same settings.

    Parameters
    ----------
    f, box, dice
        The function, which maps points `(dim, runs, members)` to values `(runs, members)`; the
        `Box` to search; and the `RandomStreams` of the runs.
    population
        NP, the number of antibodies.
    iterations
        The number of generations.
    mutation
        Pm, the chance that a coordinate of a clone mutates.
    incentive
        a in Eq. 12: how much crowding counts against an antibody. With 0 it does not count.
    similarity
        δ in Eqs. 10 and 11: antibodies nearer to each other than this are alike.
    clones
        Ncl, the number of clones of each selected antibody.
    mutation_range
        The width of a mutation in the first generation, as a share of the box's width.
    mutation_shrinks
        Whether that width is divided by the number of the generation.

    Yields
    ------
    Step
        The antibodies and the best point so far, after each generation.

    References
    ----------
    H. Wu, L. Wang, Y. Peng and Y. Huang, "Reliability analysis of cantilever beam structure based on
    multiplier method and immune algorithm", ISSN 1813-4890.

    Examples
    --------
    >>> dice = RandomStreams([np.random.default_rng(0)])
    >>> *_, last = immune(lambda x: (x[0] - 2) ** 2, Box([-5], [5]), dice)
    >>> round(last.best.x.item(), 1)
    2.0
    """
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
    """Rate each antibody by its value.

    Parameters
    ----------
    fx, lowest
        The antibodies' values, and each run's lowest value so far.

    Returns
    -------
    ndarray
        1 for the lowest value, and toward 0 for higher ones.
    """
    return 1 / (1 + fx - lowest)


def concentration(x: Array, similarity: float) -> Array:
    """Eqs. 10 and 11: measure how crowded each antibody is.

    Parameters
    ----------
    x, similarity
        The antibodies, and the distance δ within which two are alike.

    Returns
    -------
    ndarray
        The share of the antibodies within δ of each, itself included.
    """
    # Every squared distance ‖a‖² − 2a·b + ‖b‖², in one matrix product.
    squares, ones = np.sum(x**2, axis=0), np.ones_like(x[0])
    pairs = np.stack([squares, *(-2 * x), ones], axis=2) @ np.stack([ones, *x, squares], axis=1)
    return np.mean(pairs < similarity**2, axis=2)


def stimulation(affinity: Array, concentration: Array, incentive: float) -> Array:
    """Eq. 12: score each antibody for selection.

    Parameters
    ----------
    affinity, concentration, incentive
        How good each antibody is, how crowded it is, and the weight a of crowding.

    Returns
    -------
    ndarray
        A score that is high for an antibody that is good, and not in a crowd.
    """
    return affinity * np.exp(-incentive * concentration)


def select(x: Array, fx: Array, score: Array, count: int) -> tuple[Array, Array]:
    """Choose the parents.

    Parameters
    ----------
    x, fx, score, count
        The antibodies, their values, their stimulation, and how many to choose in each run.

    Returns
    -------
    parents, values : ndarray
        The antibodies with the highest score, and their values.
    """
    run, chosen = np.arange(len(fx))[:, None], np.argsort(-score, axis=1, kind="stable")[:, :count]
    return x[:, run, chosen], fx[run, chosen]


def clone(parents: Array, clones: int) -> Array:
    """Return `clones` copies of each of the `parents`, with each family side by side."""
    return np.repeat(parents, clones, axis=2)


def mutate(x: Array, chance: float, width: Array, dice: RandomStreams) -> Array:
    """Move each coordinate, with some chance, by up to half a width either way.

    Parameters
    ----------
    x, chance, width, dice
        The clones, the chance Pm, each coordinate's width, and the random numbers.

    Returns
    -------
    ndarray
        The mutated clones, which may lie outside the box.
    """
    mutates = dice(len(x), x.shape[2]) < chance
    return x + mutates * ((dice(len(x), x.shape[2]) - 0.5) * width)


def best_of_family(
    parents: Array, f_parents: Array, offspring: Array, f_offspring: Array
) -> tuple[Array, Array]:
    """Replace each parent by its best clone, if that is better.

    Parameters
    ----------
    parents, f_parents, offspring, f_offspring
        The parents and their values, and the mutated clones and theirs, in the order of `clone`.

    Returns
    -------
    survivors, values : ndarray
        One antibody for each family, and its value.
    """
    families = f_offspring.reshape(*f_parents.shape, -1)
    runs, count, clones = families.shape
    run, fittest = np.arange(runs)[:, None], np.arange(count) * clones + families.argmin(axis=2)
    better = f_offspring[run, fittest] < f_parents
    survivors = np.where(better, offspring[:, run, fittest], parents)
    return survivors, np.where(better, f_offspring[run, fittest], f_parents)
