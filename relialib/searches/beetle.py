"""Beetle swarm optimisation. Equation numbers are those of Zhang, Wang, She and Li."""

from collections.abc import Iterator

import numpy as np

from .._checks import between, pair, positive, whole
from .population import Best, Box, Dice, Function, Step


def beetle(
    f: Function,
    box: Box,
    dice: Dice,
    *,
    population: int = 50,
    iterations: int = 30,  # K
    inertia: float | tuple[float, float] = (0.9, 0.4),  # ω: constant, or first and last
    self_learning: float = 0.5,  # c1 in Eq. 6
    group_learning: float = 0.5,  # c2 in Eq. 6
    blend: float = 0.4,  # λ in Eq. 5: the share of a move that is velocity
    step: float = 1.0,  # δ at the start
    step_decay: float = 0.95,  # δ's factor per iteration
    step_ratio: float = 2.0,  # c: the antennae are d = δ / c apart
    lag: bool = True,  # Eq. 5 moves by the V and ξ of step k; if False, by those of step k + 1
) -> Iterator[Step]:
    """A particle swarm whose members also step toward whichever of two antennae smells better."""
    population, iterations = whole("population", population, 2), whole("iterations", iterations)
    w_max, w_min = pair("inertia", inertia if np.ndim(inertia) else (inertia, inertia))
    c1 = between("self_learning", self_learning, 0, np.inf)
    c2 = between("group_learning", group_learning, 0, np.inf)
    between("blend", blend, 0, 1)
    between("step_decay", step_decay, 0, 1)
    delta, c = positive("step", step), positive("step_ratio", step_ratio)

    x = box.scatter(dice, population)
    v, xi = (dice(box.dim, population) - 0.5) * box.width / 5, np.zeros_like(x)
    own, f_own = x, f(x)  # each beetle's best point so far
    best = Best.of(own, f_own)
    for k in range(1, iterations + 1):
        reach = v * (delta / c / 2)
        right, left = box.clip(x + reach), box.clip(x - reach)  # Eq. 9
        next_xi = v * (delta * np.sign(f(left) - f(right)))  # Eq. 8

        w = w_max - (w_max - w_min) / iterations * k  # Eq. 7
        r1, r2 = np.split(dice(2 * box.dim, population), 2)
        next_v = w * v + c1 * r1 * (own - x) + c2 * r2 * (best.x - x)  # Eq. 6

        if not lag:
            v, xi = next_v, next_xi
        x, v, xi = box.clip(x + blend * v + (1 - blend) * xi), next_v, next_xi  # Eq. 5
        delta *= step_decay

        fx = f(x)
        own, f_own = np.where(fx < f_own, x, own), np.minimum(fx, f_own)
        best = best.improved_by(x, fx)
        yield Step(x, best)
