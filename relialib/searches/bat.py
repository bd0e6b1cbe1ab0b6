"""The bat algorithm. Equation numbers are those of the side-impact paper.

The defaults are Yang's usual form. The paper prints another: `always_move=True`,
`always_fade=True` and `epsilon=(0, 1)`.

Points x have the shape `(coordinates, runs, bats)`, and their values `(runs, bats)`.
`dice(rows, n)` gives uniform numbers in [0, 1) of the shape `(rows, runs, n)`.
"""

import numpy as np

from .._checks import Array, Mask, between, pair, positive, whole
from .population import Best, Box, Function, RandomStreams, Step, Steps


def bat(
    f: Function,
    box: Box,
    dice: RandomStreams,
    *,
    population: int = 50,
    iterations: int = 100,
    frequency: tuple[float, float] = (0.0, 2.0),
    loudness: float = 1.0,
    pulse_rate: float = 0.5,
    alpha: float = 0.9,
    gamma: float = 0.9,
    epsilon: tuple[float, float] = (-1.0, 1.0),
    walk_from_best: bool = True,
    always_move: bool = False,
    always_fade: bool = False,
) -> Steps:
    """Each bat flies toward the best point or walks near it, and grows quieter with time."""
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
        flown = x + v  # Eq. 11
        own = flown if always_move else x
        walked = walk(best.x if walk_from_best else own, A, stride, epsilon)
        trial = box.clip(np.where(pulse > r, walked, flown))
        f_trial = f(trial)

        accept = accepted(f_trial, fx, hearing, A)
        moves, fades = accept | always_move, accept | always_fade
        x, fx = np.where(moves, trial, x), np.where(moves, f_trial, fx)
        A, r = quieter(A, fades, alpha), pulse_rates(r, fades, pulse_rate, gamma, t)
        best = best.improved_by(trial, f_trial)
        f_has_changed = yield Step(x, best)
        if f_has_changed:
            fx = f(x)
            best = best.rescored(f).improved_by(x, fx)


def frequencies(uniform: Array, ends: tuple[float, float]) -> Array:
    """Eq. 10: a random frequency for each bat, between f_min and f_max."""
    return ends[0] + (ends[1] - ends[0]) * uniform


def velocity(v: Array, x: Array, best: Array, frequency: Array) -> Array:
    """Eq. 9: a pull toward the best point so far."""
    return v + (best - x) * frequency


def walk(old: Array, A: Array, uniform: Array, ends: tuple[float, float]) -> Array:
    """Eq. 12: a step of ε times the mean loudness in each coordinate, with ε between the ends."""
    return old + (ends[0] + (ends[1] - ends[0]) * uniform) * A.mean(axis=1, keepdims=True)


def accepted(f_trial: Array, fx: Array, uniform: Array, A: Array) -> Mask:
    """Yang's rule: accept only a better point, and then with the probability of the loudness."""
    return (f_trial < fx) & (uniform < A)


def quieter(A: Array, moved: Mask, alpha: float) -> Array:
    """Eq. 13: the bats that are marked as `moved` grow quieter."""
    return np.where(moved, alpha * A, A)


def pulse_rates(r: Array, moved: Mask, final: float, gamma: float, t: int) -> Array:
    """Eq. 14: they also pulse faster, so that they fly more and walk less."""
    return np.where(moved, final * (1 - np.exp(-gamma * t)), r)
