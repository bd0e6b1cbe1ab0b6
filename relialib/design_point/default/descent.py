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
    end = Descent(start, False)

    def value(u: Array) -> float:
        if u.tobytes() not in values:
            if len(values) - len(gradients) > PATIENCE or not np.isfinite(u).all():
                raise _Stop
            values[u.tobytes()] = margin.at(u)
        return values[u.tobytes()]

    def gradient(u: Array) -> Array:
        """SLSQP asks for this at each point that it accepts, so the stopping test is here."""
        nonlocal end
        if u.tobytes() not in gradients:
            end = Descent(u.copy(), False)
            if known(u):
                raise _Stop
            slopes = _slopes(margin, u, value(u))
            if slopes is None:
                raise _Stop
            normal, gap = -slopes / length(slopes), value(u) / length(slopes)
            residual = length(u - max(float(normal @ u), 0) * normal) / max(length(u), 1e-3)
            # A kink beside a much steeper branch makes the gap look tiny too, so step across it.
            if (
                abs(gap) < ON_SURFACE
                and residual < ALIGNED
                and not margin.at(u + 1e-4 * normal) > 0
            ):
                end = Descent(u + gap * normal, True)
                if residual < WELL_ALIGNED:
                    raise _Stop
            gradients[u.tobytes()] = slopes
        return gradients[u.tobytes()]

    def slack(u: Array, unit: float) -> float:
        """An undefined point counts as far outside, so that the line search backs away from it."""
        return -(abs(value(end.u)) * 2 + unit if np.isnan(value(u)) else value(u)) / unit

    with suppress(_Stop):
        # SLSQP's tolerances are absolute, so a second pass measures the margin by the new slope.
        for _ in range(2):
            unit = length(gradient(end.u))
            minimize(
                lambda u: (u @ u / 2, u),
                end.u,
                jac=True,
                method="SLSQP",
                constraints={
                    "type": "ineq",
                    "fun": slack,
                    "jac": lambda u, unit: -gradient(u) / unit,
                    "args": (unit,),
                },
                options={"ftol": 1e-14, "maxiter": 40},
            )
            if end.solved:
                break
    return end


def newton_to_failure(margin: Margin, u: Array, value: float) -> Array | None:
    """Damped Newton steps from u, whose margin is `value`, to a point across, if they reach one."""
    for _ in range(NEWTON_STEPS):
        if value < 0:
            return u
        if (slopes := _slopes(margin, u, value)) is None:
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


def _slopes(margin: Margin, u: Array, value: float) -> Array | None:
    slopes = (margin(u[:, None] + STEP * np.eye(len(u))) - value) / STEP
    return slopes if 1e-150 < length(slopes) < np.inf else None
