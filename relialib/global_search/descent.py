"""Descent to a locally nearest point where the limit state is smooth: SciPy's SLSQP (Kraft, 1988)."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import scipy

from .._checks import Array
from ..tangent import around
from .margin import Margin, length

STEP = 1e-6  # of the forward differences, in u: about ten digits of each slope survive rounding
MOST_REJECTED = 25  # trial steps that SLSQP may reject before the limit state is taken to be rough
ON_SURFACE = 1e-5  # in u: a point this near the limit state is projected onto it
ALIGNED = 1e-2  # the greatest sine of the angle between u and the normal; β errs by half its square
WELL_ALIGNED = 1e-4  # at this sine, further iterations would gain nothing
OVERSHOOT = 1.3  # a Newton step is this much too long, so that it ends in the failure region
ITERATIONS = 40  # of SLSQP in one pass; a smooth problem takes about ten
NEWTON_STEPS = 12  # a margin that has not reached zero by then is levelling off above it


class Descent(NamedTuple):
    """Where a descent ended, and whether that is a locally nearest point of the limit state."""

    u: Array
    converged: bool


def descend(margin: Margin, start: Array, is_known: Callable[[Array], bool]) -> Descent:
    """Minimise ‖u‖² subject to margin <= 0 from any start, stopping early at a known design point."""
    run = _SlsqpRun(margin, start, is_known)
    with suppress(_Stop):
        run.one_pass()
        # SLSQP's tolerances are absolute, so it may do better with the margin scaled by the new slope.
        if not run.end.converged:
            run.one_pass()
    if margin.noise.step and run.last_converged is not None:
        return run.last_converged  # noise may have spoilt the steps that followed it
    return run.end


class _Stop(Exception):
    """The descent has arrived, or can go no farther."""


class _SlsqpRun:
    """The functions that SLSQP calls, which raise `_Stop` by our own stopping test."""

    def __init__(self, margin: Margin, start: Array, is_known: Callable[[Array], bool]) -> None:
        self.margin = margin
        self.is_known = is_known
        self.end = Descent(start, converged=False)  # the last point that SLSQP accepted
        self.last_converged: Descent | None = None
        self._values: dict[bytes, float] = {}
        self._gradients: dict[bytes, Array] = {}

    def one_pass(self) -> None:
        """Run SLSQP from `end`, with the margin in units of its slope there."""
        space = _Subspace(self.end.u)
        unit = length(self._gradient(self.end.u))

        def constraint(y: Array) -> float:
            """Positive in the failure region, as SLSQP expects of a point that is allowed."""
            value = self._value(space.point(y))
            if np.isnan(value):  # count it as very safe, so that the line search backs away from it
                value = abs(self._value(self.end.u)) * 2 + unit
            return -value / unit

        def its_gradient(y: Array) -> Array:
            return -space.coordinates(self._gradient(space.point(y))) / unit

        scipy.optimize.minimize(
            lambda y: (y @ y / 2, y),
            space.start,
            jac=True,
            method="SLSQP",
            constraints={"type": "ineq", "fun": constraint, "jac": its_gradient},
            options={"ftol": 1e-14, "maxiter": ITERATIONS},
        )

    def _value(self, u: Array) -> float:
        """The margin at u, evaluated only once."""
        if u.tobytes() not in self._values:
            rejected = len(self._values) - len(self._gradients)
            if rejected > MOST_REJECTED or not np.isfinite(u).all():
                raise _Stop
            self._values[u.tobytes()] = self.margin.at(u)
        return self._values[u.tobytes()]

    def _gradient(self, u: Array) -> Array:
        """SLSQP asks for it at each point that it accepts. Measure it once, and test the point."""
        if u.tobytes() not in self._gradients:
            self.end = Descent(u.copy(), converged=False)
            if self.is_known(u):
                raise _Stop
            gradient = gradient_at(self.margin, u, self._value(u))
            if gradient is None:
                raise _Stop
            self._gradients[u.tobytes()] = gradient
            self._test_convergence(u, self._value(u), gradient)
        return self._gradients[u.tobytes()]

    def _test_convergence(self, u: Array, value: float, gradient: Array) -> None:
        margin = self.margin
        normal = -gradient / length(gradient)
        gap = value / length(gradient)
        sine = length(u - max(float(normal @ u), 0) * normal) / max(length(u), 1e-3)
        sine_from_noise = 2 * margin.noise.angle_error(margin.dim)
        is_on_surface = abs(gap) < margin.within_noise(ON_SURFACE)
        if not (is_on_surface and sine < max(ALIGNED, sine_from_noise)):
            return
        # Beside a kink with a much steeper branch the gap looks tiny too. So check that g does
        # change sign a small step farther on.
        if margin.at(u + max(1e-4, 10 * margin.noise.size) * normal) > 0:
            return
        self.end = self.last_converged = Descent(u + gap * normal, converged=True)
        if sine < max(WELL_ALIGNED, sine_from_noise):
            raise _Stop


class _Subspace:
    """Coordinates in the span of the start and the gradients so far, which SLSQP never leaves.

    Its work grows as the cube of the number of coordinates, which these keep small.
    """

    def __init__(self, u: Array) -> None:
        self.size = min(len(u), ITERATIONS + 2)
        self.basis = np.eye(len(u)) if len(u) == self.size else np.zeros((0, len(u)))
        self.start = self.coordinates(u)
        self.points = {self.start.tobytes(): u}

    def point(self, y: Array) -> Array:
        """The point u with the coordinates y. It is stored, as a longer basis would round it anew."""
        return self.points.setdefault(y.tobytes(), y[: len(self.basis)] @ self.basis)

    def coordinates(self, v: Array) -> Array:
        """The coordinates of v, after extending the basis to span it."""
        if len(self.basis) < self.size:
            new = v - (self.basis @ v) @ self.basis
            if length(new) > 1e-9 * length(v):
                new -= (self.basis @ new) @ self.basis
                self.basis = np.vstack([self.basis, new / length(new)])
        return np.concatenate([self.basis @ v, np.zeros(self.size - len(self.basis))])


def newton_to_failure(margin: Margin, u: Array, value: float) -> Array | None:
    """Take damped Newton steps from u, whose margin is `value`, to a failing point, or give None."""
    for _ in range(NEWTON_STEPS):
        if value < 0:
            return u
        gradient = gradient_at(margin, u, value)
        if gradient is None:
            return None
        step = -OVERSHOOT * (value / length(gradient)) * (gradient / length(gradient))
        step *= min(1, (1 + length(u)) / max(length(step), 1e-300))
        for trial in (u + step / 3**k for k in range(5)):
            trial_value = margin.at(trial)
            if trial_value < value:
                u = trial
                value = trial_value
                break
        else:
            return None
    return None


def gradient_at(margin: Margin, u: Array, value: float) -> Array | None:
    """The margin's gradient at u, where it is `value`. None if that is zero or not finite."""
    step = margin.noise.step or STEP
    offsets = step * np.eye(len(u))
    if margin.noise.step:  # only so wide a step needs central differences, at twice the calls
        ahead, behind = around(margin, u, offsets, -offsets)
        gradient = ((ahead - value) / step + (value - behind) / step) / 2
    else:
        gradient = (around(margin, u, offsets)[0] - value) / step
    return gradient if 1e-150 < length(gradient) < np.inf else None
