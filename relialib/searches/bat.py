"""Yang's bat algorithm. Equation numbers are those of the side-impact paper."""

from collections.abc import Iterator

import numpy as np

from .._checks import between, pair, positive, whole
from .population import Best, Box, Dice, Function, Step


def bat(
    f: Function,
    box: Box,
    dice: Dice,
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
    (f_min, f_max), (e_min, e_max) = pair("frequency", frequency), pair("epsilon", epsilon)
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

        v = v + (best.x - x) * (f_min + (f_max - f_min) * pitch)  # Eqs. 9 and 10
        flight = x + v  # Eq. 11
        old = best.x if walk_from_best else x
        walk = old + (e_min + (e_max - e_min) * stride) * A.mean(axis=1, keepdims=True)  # Eq. 12
        trial = box.clip(np.where(pulse > r, walk, flight))
        f_trial = f(trial)

        accept = (f_trial < fx) & (hearing < A)
        x, fx = np.where(accept, trial, x), np.where(accept, f_trial, fx)
        A = np.where(accept, alpha * A, A)  # Eq. 13
        r = np.where(accept, pulse_rate * (1 - np.exp(-gamma * t)), r)  # Eq. 14
        best = best.improved_by(trial, f_trial)
        yield Step(x, best)
