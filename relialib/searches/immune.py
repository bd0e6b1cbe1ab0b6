"""The immune algorithm, of the clonal-selection kind. Equation numbers are the immune paper's.

Points x have the shape `(coordinates, runs, members)`, and their values `(runs, members)`.
"""

import numpy as np

from .._checks import Array, Function, between, positive, whole
from .population import Best, Box, RandomStreams, Step, Steps, worst_where_undefined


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
    population, iterations
        NP, the number of antibodies, and the number of generations.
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
    """
    population = whole("population", population, 2)
    clones = whole("clones", clones)
    between("mutation", mutation, 0, 1)
    between("incentive", incentive, 0, np.inf)
    positive("similarity", similarity)
    positive("mutation_range", mutation_range)
    half = population // 2

    f = worst_where_undefined(f)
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
    """Rate each antibody: 1 at the `lowest` value so far, and toward 0 for higher values."""
    return 1 / (1 + fx - lowest)


def concentration(x: Array, similarity: float) -> Array:
    """Eqs. 10 and 11: the share of the antibodies within δ of each, itself included."""
    # Every squared distance ‖a‖² − 2a·b + ‖b‖², in one matrix product.
    squares = np.sum(x**2, axis=0)
    ones = np.ones_like(x[0])
    pairs = np.stack([squares, *(-2 * x), ones], axis=2) @ np.stack([ones, *x, squares], axis=1)
    alike = np.einsum("rij->ri", pairs < similarity**2, dtype=np.int32)  # twice as fast as np.sum
    return alike / x.shape[2]


def stimulation(affinity: Array, concentration: Array, incentive: float) -> Array:
    """Eq. 12: a score that is high for an antibody that is good, and not in a crowd."""
    return affinity * np.exp(-incentive * concentration)


def select(x: Array, fx: Array, score: Array, count: int) -> tuple[Array, Array]:
    """Choose the `count` antibodies with the highest score as parents, with their values."""
    run = np.arange(len(fx))[:, None]
    chosen = np.argsort(-score, axis=1, kind="stable")[:, :count]
    return x[:, run, chosen], fx[run, chosen]


def clone(parents: Array, clones: int) -> Array:
    """Return `clones` copies of each of the `parents`, with each family side by side."""
    return np.repeat(parents, clones, axis=2)


def mutate(x: Array, chance: float, width: Array, dice: RandomStreams) -> Array:
    """Move each coordinate, with some chance, by up to half a width either way."""
    mutates = dice(len(x), x.shape[2]) < chance
    return x + mutates * ((dice(len(x), x.shape[2]) - 0.5) * width)


def best_of_family(
    parents: Array, f_parents: Array, offspring: Array, f_offspring: Array
) -> tuple[Array, Array]:
    """Replace each parent by its best clone, if that is better. Returns the survivors and values."""
    families = f_offspring.reshape(*f_parents.shape, -1)
    runs, count, clones = families.shape
    run = np.arange(runs)[:, None]
    fittest = np.arange(count) * clones + families.argmin(axis=2)
    better = f_offspring[run, fittest] < f_parents
    survivors = np.where(better, offspring[:, run, fittest], parents)
    return survivors, np.where(better, f_offspring[run, fittest], f_parents)
