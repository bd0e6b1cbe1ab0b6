"""Beetle swarm optimisation. Equation numbers are those of Zhang, Wang, She and Li.

Points x have the shape `(coordinates, runs, members)`, and their values `(runs, members)`.
"""

import numpy as np

from .._checks import Array, Function, between, pair, positive, whole
from .population import Best, Box, RandomStreams, Step, Steps, worst_where_undefined


def beetle(
    f: Function,
    box: Box,
    dice: RandomStreams,
    *,
    population: int = 50,
    iterations: int = 30,
    inertia: float | tuple[float, float] = (0.9, 0.4),
    self_learning: float = 0.5,
    group_learning: float = 0.5,
    blend: float = 0.4,
    step: float = 1.0,
    step_decay: float = 0.95,
    step_ratio: float = 2.0,
    lag: bool = True,
) -> Steps:
    """Minimise a function by beetle swarm optimisation.

    It is a particle swarm whose members also step toward whichever of two antennae has the lower
    value. `rl.form(problem, "beetle", ...)` takes the same settings.

    Parameters
    ----------
    f, box, dice
        The function, which maps points `(dim, runs, members)` to values `(runs, members)`; the
        `Box` to search; and the `RandomStreams` of the runs.
    population
        The number of beetles. Each costs three values of f per iteration.
    iterations
        K, the number of iterations.
    inertia
        ω, the share of its velocity that a beetle keeps: a constant, or the two ends of Eq. 7.
    self_learning, group_learning
        c1 and c2 in Eq. 6: the pulls toward the beetle's own best point and the swarm's.
    blend
        λ in Eq. 5: the share of a move that is velocity. The rest is the antenna step ξ.
    step
        δ in Eq. 8 at the start: the antenna step as a multiple of the velocity.
    step_decay
        The factor by which δ shrinks in each iteration.
    step_ratio
        c: the antennae are d = δ / c velocities apart.
    lag
        If True, Eq. 5 moves by the V and ξ of step k, as printed. If False, by those of step k + 1.

    Yields
    ------
    Step
        The beetles and the best point so far, after each iteration.

    References
    ----------
    X. Zhang, L. Wang, A. She and J. Li, "Reliability Analysis Method Based on Beetle Swarm
    Optimization Algorithm", ISSN 1813-4890.

    Examples
    --------
    >>> dice = RandomStreams([np.random.default_rng(0)])
    >>> *_, last = beetle(lambda x: (x[0] - 2) ** 2, Box([-5], [5]), dice)
    >>> round(last.best.x.item(), 1)
    2.0
    """
    population = whole("population", population, 2)
    iterations = whole("iterations", iterations)
    w_max, w_min = pair("inertia", inertia if np.ndim(inertia) else (inertia, inertia))
    c1 = between("self_learning", self_learning, 0, np.inf)
    c2 = between("group_learning", group_learning, 0, np.inf)
    between("blend", blend, 0, 1)
    between("step_decay", step_decay, 0, 1)
    delta = positive("step", step)
    c = positive("step_ratio", step_ratio)

    f = worst_where_undefined(f)
    x = box.scatter(dice, population)
    v = (dice(box.dim, population) - 0.5) * box.width / 5
    xi = np.zeros_like(x)
    own = x  # each beetle's best point so far
    f_own = f(x)
    best = Best.of(own, f_own)
    for k in range(1, iterations + 1):
        right, left = map(box.clip, antennae(x, v, delta / c))
        next_xi = antenna_step(v, delta, f(right), f(left))

        w = w_max - (w_max - w_min) / iterations * k  # Eq. 7
        r1, r2 = np.split(dice(2 * box.dim, population), 2)
        next_v = velocity(v, x, own, best.x, w, c1 * r1, c2 * r2)

        if not lag:
            v = next_v
            xi = next_xi
        x = box.clip(move(x, v, xi, blend))
        v = next_v
        xi = next_xi
        delta *= step_decay

        fx = f(x)
        own = np.where(fx < f_own, x, own)
        f_own = np.minimum(fx, f_own)
        best = best.improved_by(x, fx)
        f_has_changed = yield Step(x, best)
        if f_has_changed:
            f_own = f(own)
            best = best.rescored(f).improved_by(own, f_own)


def antennae(x: Array, v: Array, d: float) -> tuple[Array, Array]:
    """Eq. 9: place one antenna ahead of each beetle and one behind it, d velocities apart."""
    reach = v * (d / 2)
    return x + reach, x - reach


def antenna_step(v: Array, delta: float, f_right: Array, f_left: Array) -> Array:
    """Eq. 8: the step ξ, along v or against it, toward the antenna with the lower value."""
    return v * (delta * np.sign(f_left - f_right))


def velocity(
    v: Array, x: Array, own: Array, best: Array, w: float, to_own: Array, to_best: Array
) -> Array:
    """Eq. 6: add inertia and random pulls toward the beetle's own best point and the swarm's."""
    return w * v + to_own * (own - x) + to_best * (best - x)


def move(x: Array, v: Array, xi: Array, blend: float) -> Array:
    """Eq. 5: move each beetle, by the share λ (`blend`) of its velocity and the rest of ξ."""
    return x + blend * v + (1 - blend) * xi
