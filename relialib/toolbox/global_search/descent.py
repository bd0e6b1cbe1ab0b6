"""Descent to a locally nearest point where the limit state is smooth: SciPy's SLSQP."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..._checks import Array
from .margin import Margin, length

STEP = 1e-6  # of the forward differences, in u: it leaves g ten good digits to lose
PATIENCE = 25  # rejected trial steps after which the surface is taken to be rough
ON_SURFACE = 1e-5  # in u: a point this near the limit state is on it, once projected
ALIGNED = 1e-2  # the sine of the angle between u and the normal; β errs by half its square
WELL_ALIGNED = 1e-4  # the same, where it is not worth going on
OVERSHOOT = 1.3  # of a Newton step, so that it ends across the limit state and not on it
ITERATIONS = 40  # of SLSQP in one pass; a smooth problem takes about ten
NEWTON_STEPS = 12  # a margin that has not reached zero by then is levelling off above it


class Descent(NamedTuple):
    u: Array  # where it ended
    solved: bool  # whether that is on the limit state, with the normal through the origin


class _Stop(Exception):
    pass


def descend(margin: Margin, start: Array, known: Callable[[Array], bool]) -> Descent:
    """Minimise ‖u‖² subject to margin <= 0. Give up early on reaching a `known` point."""
    from scipy.optimize import minimize

    values: dict[bytes, float] = {}
    gradients: dict[bytes, Array] = {}
    end = solved = Descent(start, False)
    tilt = margin.noise.tilt(margin.dim)

    def value(u: Array) -> float:
        if u.tobytes() not in values:
            if len(values) - len(gradients) > PATIENCE or not np.isfinite(u).all():
                raise _Stop
            values[u.tobytes()] = margin.at(u)
        return values[u.tobytes()]

    def gradient(u: Array) -> Array:
        """SLSQP asks for this at each point that it accepts, so the stopping test is here."""
        nonlocal end, solved
        if u.tobytes() not in gradients:
            end = Descent(u.copy(), False)
            if known(u):
                raise _Stop
            slopes = slopes_at(margin, u, value(u))
            if slopes is None:
                raise _Stop
            normal, gap = -slopes / length(slopes), value(u) / length(slopes)
            residual = length(u - max(float(normal @ u), 0) * normal) / max(length(u), 1e-3)
            # A kink beside a much steeper branch makes the gap look tiny too, so step across it.
            if (
                abs(gap) < margin.within_noise(ON_SURFACE)
                and residual < max(ALIGNED, 2 * tilt)
                and not margin.at(u + max(1e-4, 10 * margin.noise.size) * normal) > 0
            ):
                end = solved = Descent(u + gap * normal, True)
                if residual < max(WELL_ALIGNED, 2 * tilt):
                    raise _Stop
            gradients[u.tobytes()] = slopes
        return gradients[u.tobytes()]

    def slack(y: Array, space: _Subspace, unit: float) -> float:
        """An undefined point counts as far outside, so that the line search backs away from it."""
        there = value(space.point(y))
        return -(abs(value(end.u)) * 2 + unit if np.isnan(there) else there) / unit

    def slack_gradient(y: Array, space: _Subspace, unit: float) -> Array:
        return -space.coordinates(gradient(space.point(y))) / unit

    with suppress(_Stop):
        # SLSQP's tolerances are absolute, so a second pass measures the margin by the new slope.
        for _ in range(2):
            given = _Subspace(end.u), length(gradient(end.u))
            minimize(
                lambda y: (y @ y / 2, y),
                given[0].start,
                jac=True,
                method="SLSQP",
                constraints={"type": "ineq", "fun": slack, "jac": slack_gradient, "args": given},
                options={"ftol": 1e-14, "maxiter": ITERATIONS},
            )
            if end.solved:
                break
    return solved if margin.noise.step and solved.solved else end


class _Subspace:
    """Coordinates in the span of the start and the gradients so far, which SLSQP never leaves.

    Its own work grows as the cube of the number of coordinates, and here that stays small.
    """

    def __init__(self, u: Array) -> None:
        self.size = min(len(u), ITERATIONS + 2)
        self.basis = np.eye(len(u)) if len(u) == self.size else np.zeros((0, len(u)))
        self.start = self.coordinates(u)
        self.points = {self.start.tobytes(): u}

    def point(self, y: Array) -> Array:
        """Remembered, as a longer basis would round the same point differently."""
        return self.points.setdefault(y.tobytes(), y[: len(self.basis)] @ self.basis)

    def coordinates(self, v: Array) -> Array:
        if len(self.basis) < self.size:
            new = v - (self.basis @ v) @ self.basis
            if length(new) > 1e-9 * length(v):
                new -= (self.basis @ new) @ self.basis
                self.basis = np.vstack([self.basis, new / length(new)])
        return np.pad(self.basis @ v, (0, self.size - len(self.basis)))


def newton_to_failure(margin: Margin, u: Array, value: float) -> Array | None:
    """Damped Newton steps from u, whose margin is `value`, to a point across, if they reach one."""
    for _ in range(NEWTON_STEPS):
        if value < 0:
            return u
        if (slopes := slopes_at(margin, u, value)) is None:
            return None
        step = -OVERSHOOT * (value / length(slopes)) * (slopes / length(slopes))
        step *= min(1, (1 + length(u)) / max(length(step), 1e-300))
        for trial in (u + step / 3**k for k in range(5)):
            if (lower := margin.at(trial)) < value:
                u, value = trial, lower
                break
        else:
            return None
    return None


def slopes_at(margin: Margin, u: Array, value: float) -> Array | None:
    """Forward differences, or central ones where the step has to be wide."""
    step = margin.noise.step or STEP
    offsets = step * np.eye(len(u))
    slopes = (margin(u[:, None] + offsets) - value) / step
    if margin.noise.step:
        slopes = (slopes + (value - margin(u[:, None] - offsets)) / step) / 2
    return slopes if 1e-150 < length(slopes) < np.inf else None
