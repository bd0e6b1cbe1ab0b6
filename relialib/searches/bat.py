"""The bat algorithm. Equation numbers are those of the side-impact paper.

Points x have the shape `(coordinates, runs, members)`, and their values `(runs, members)`.
"""

import numpy as np

from .._checks import Array, Function, Mask, between, pair, positive, whole
from .population import Best, Box, RandomStreams, Step, Steps, worst_where_undefined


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
    """Minimise a function by the bat algorithm.

    Each bat flies toward the best point or walks near it, and grows quieter with time. The defaults
    are Yang's usual form. It follows his MATLAB demo, and not his paper [1], in the sign of the
    velocity and in comparing a new point with the bat's own. The side-impact paper [2] prints
    another form: `always_move=True`, `always_fade=True` and `epsilon=(0, 1)`.

    Parameters
    ----------
    f, box, dice
        The function, which maps points `(dim, runs, members)` to values `(runs, members)`; the
        `Box` to search; and the `RandomStreams` of the runs.
    population, iterations
        The number of bats, and of steps.
    frequency
        f_min and f_max in Eq. 10. A bat's frequency scales its pull toward the best point.
    loudness
        A at the start. The mean loudness scales the random walk.
    pulse_rate
        r⁰ in Eq. 14, toward which a bat's pulse rate r rises from 0. It flies with the chance r,
        and otherwise walks.
    alpha, gamma
        α in Eq. 13, by which loudness fades, and γ in Eq. 14, which sets how fast r rises.
    epsilon
        The ends of the range of ε in the random walk of Eq. 12.
    walk_from_best
        If True, x_old in Eq. 12 is the best point. If False, it is the bat's own.
    always_move
        If True, every bat moves at every step (Eq. 11). If False, it moves only by Yang's rule:
        to a better point, and then with the chance A.
    always_fade
        If True, Eqs. 13 and 14 apply at every step. If False, they apply only by Yang's rule.

    Yields
    ------
    Step
        The bats and the best point so far, after each step.

    References
    ----------
    [1] X.-S. Yang (2010), "A new metaheuristic bat-inspired algorithm", in Nature Inspired
    Cooperative Strategies for Optimization (NICSO 2010), Springer, 65-74.

    [2] A paper on reliability analysis by the augmented multiplier method and the bat algorithm.
    Our copy lacks its title, authors and journal.
    """
    population = whole("population", population, 2)
    frequency = pair("frequency", frequency)
    epsilon = pair("epsilon", epsilon)
    between("pulse_rate", pulse_rate, 0, 1)
    between("alpha", alpha, 0, 1)
    positive("gamma", gamma)

    f = worst_where_undefined(f)
    x = box.scatter(dice, population)
    fx = f(x)
    best = Best.of(x, fx)
    v = np.zeros_like(x)
    A = np.full_like(fx, positive("loudness", loudness))
    r = np.zeros_like(fx)
    for t in range(1, whole("iterations", iterations) + 1):
        random = dice(3 + box.dim, population)
        pitch, pulse, hearing = random[:3]
        stride = random[3:]

        v = velocity(v, x, best.x, frequencies(pitch, frequency))
        flown = x + v  # Eq. 11
        own = flown if always_move else x
        walked = walk(best.x if walk_from_best else own, A, stride, epsilon)
        trial = box.clip(np.where(pulse > r, walked, flown))
        f_trial = f(trial)

        accept = accepted(f_trial, fx, hearing, A)
        moves = accept | always_move
        fades = accept | always_fade
        x = np.where(moves, trial, x)
        fx = np.where(moves, f_trial, fx)
        A = quieter(A, fades, alpha)
        r = pulse_rates(r, fades, pulse_rate, gamma, t)
        best = best.improved_by(trial, f_trial)
        f_has_changed = yield Step(x, best)
        if f_has_changed:
            fx = f(x)
            best = best.rescored(f).improved_by(x, fx)


def frequencies(uniform: Array, ends: tuple[float, float]) -> Array:
    """Eq. 10: give each bat a random frequency between the two `ends`, f_min and f_max."""
    return ends[0] + (ends[1] - ends[0]) * uniform


def velocity(v: Array, x: Array, best: Array, frequency: Array) -> Array:
    """Eq. 9: pull each bat toward the best point so far."""
    return v + (best - x) * frequency


def walk(old: Array, A: Array, uniform: Array, ends: tuple[float, float]) -> Array:
    """Eq. 12: step by ε times the mean loudness in each coordinate, with ε between the `ends`."""
    low, high = ends
    epsilon = low + (high - low) * uniform
    return old + epsilon * A.mean(axis=1, keepdims=True)


def accepted(f_trial: Array, fx: Array, uniform: Array, A: Array) -> Mask:
    """Yang's rule: accept only a better point, and then with the probability of the loudness."""
    return (f_trial < fx) & (uniform < A)


def quieter(A: Array, moved: Mask, alpha: float) -> Array:
    """Eq. 13: let the bats that have moved grow quieter."""
    return np.where(moved, alpha * A, A)


def pulse_rates(r: Array, moved: Mask, final: float, gamma: float, t: int) -> Array:
    """Eq. 14: raise the pulse rate toward r⁰ (`final`), so that bats fly more and walk less."""
    return np.where(moved, final * (1 - np.exp(-gamma * t)), r)
