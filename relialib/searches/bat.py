"""Yang's bat algorithm. Equation numbers are those of the side-impact paper.

Points x have the shape `(coordinates, runs, bats)`, and their values `(runs, bats)`.
`dice(rows, n)` gives uniform numbers in [0, 1) of the shape `(rows, runs, n)`.
"""

from collections.abc import Iterator

import numpy as np

from .._checks import Array, Mask, between, pair, positive, whole
from .population import Best, Box, Function, RandomStreams, Step


def bat(
    f: Function,
    box: Box,
    dice: RandomStreams,
    *,
    population: int = 50,
    iterations: int = 100,
    frequency: tuple[float, float] = (0.0, 2.0),  # f_min and f_max
    loudness: float = 1.0,  # A at the start
    pulse_rate: float = 0.5,  # r⁰, which each bat's pulse rate rises toward
    alpha: float = 0.9,  # α: how fast loudness fades
    gamma: float = 0.9,  # γ: how fast the pulse rate rises
    epsilon: tuple[float, float] = (-1.0, 1.0),  # the range of ε in the random walk
    walk_from_best: bool = True,  # x_old in Eq. 12 is the best point; if False, the bat's own
) -> Iterator[Step]:
    """Each bat flies toward the best point or walks near it, and quietens as it finds better."""
    population = whole("population", population, 2)
    frequency, epsilon = pair("frequency", frequency), pair("epsilon", epsilon)
    between("pulse_rate", pulse_rate, 0, 1)
    between("alpha", alpha, 0, 1)
    positive("gamma", gamma)

    x = box.scatter(dice, population)
    fx = f(x)
    best = Best.of(x, fx)
    v = np.zeros_like(x)
    A, r = np.full_like(fx, positive("loudness", loudness)), np.zeros_like(fx)
    for t in range(1, whole("iterations", iterations) + 1):
        random = dice(3 + box.dim, population)
        (pitch, pulse, hearing), stride = random[:3], random[3:]

        v = velocity(v, x, best.x, frequencies(pitch, frequency))
        walked = walk(best.x if walk_from_best else x, A, stride, epsilon)
        trial = box.clip(np.where(pulse > r, walked, x + v))  # a flight is Eq. 11
        f_trial = f(trial)

        accept = accepted(f_trial, fx, hearing, A)
        x, fx = np.where(accept, trial, x), np.where(accept, f_trial, fx)
        A, r = quieter(A, accept, alpha), pulse_rates(r, accept, pulse_rate, gamma, t)
        best = best.improved_by(trial, f_trial)
        yield Step(x, best)


def frequencies(uniform: Array, ends: tuple[float, float]) -> Array:
    """Eq. 9: a random frequency for each bat, between f_min and f_max."""
    return ends[0] + (ends[1] - ends[0]) * uniform


def velocity(v: Array, x: Array, best: Array, frequency: Array) -> Array:
    """Eq. 10: a pull toward the best point so far."""
    return v + (best - x) * frequency


def walk(old: Array, A: Array, uniform: Array, ends: tuple[float, float]) -> Array:
    """Eq. 12: a step of ε times the mean loudness in each coordinate, with ε between the ends."""
    return old + (ends[0] + (ends[1] - ends[0]) * uniform) * A.mean(axis=1, keepdims=True)


def accepted(f_trial: Array, fx: Array, uniform: Array, A: Array) -> Mask:
    """A bat moves only to a better point, and then with the probability of its loudness."""
    return (f_trial < fx) & (uniform < A)


def quieter(A: Array, moved: Mask, alpha: float) -> Array:
    """Eq. 13: a bat that has moved grows quieter."""
    return np.where(moved, alpha * A, A)


def pulse_rates(r: Array, moved: Mask, final: float, gamma: float, t: int) -> Array:
    """Eq. 14: it also pulses faster, so that it flies more and walks less."""
    return np.where(moved, final * (1 - np.exp(-gamma * t)), r)
