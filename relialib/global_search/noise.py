"""How much g is rounded or noisy, from a few calls, and the difference step that suits it.

The noise is the residual of a polynomial fitted to nearby values. (Moré and Wild's ECnoise, of
2011, uses a table of differences.) A quick test comes first, so that a smooth g costs only eight calls.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from .._checks import Array, generator
from ..tangent import step_for, tangent

CLEAN = 1e-10  # a roughness below this share of g is too small to harm a finite difference
# The quick test's points along a line. They are uneven, so that a staircase cannot look straight.
FINE = 1e-4 * np.array([0, 1, 2.3, 4.1])
NARROW, WIDE = 0.05, 0.5  # in u: the spans over which to look for noise, and for coarse rounding
# The points of a fit, as shares of its span. They are denser at the ends, where a fit errs most.
NODES = (1 - np.cos(np.linspace(0.1, 3.1, 13))) / 2
DEGREE = 7  # enough to follow a smooth g over those spans; it leaves five degrees of freedom
FARTHEST = 5.0  # where g has little slope, it is taken to reach zero within this distance
TOO_MUCH = 0.07  # in u: with more noise, finding β to 0.02 by averaging takes too many calls

_POWERS = np.vander(FINE / FINE[1], 3, increasing=True) / [1, 1, 2]
_PARABOLA = np.linalg.pinv(_POWERS)  # turns g at FINE into a value, a slope and a curvature
_BASIS = chebyshev.chebvander(2 * NODES - 1, DEGREE)
_SMOOTHER = _BASIS @ np.linalg.pinv(_BASIS)  # turns g at NODES into the fitted polynomial there


class Noise(NamedTuple):
    """g's noise or rounding."""

    size: float = 0.0  # the standard deviation of the limit state's position, in u
    step: float = 0.0  # of central differences; 0 leaves each method its usual small step

    def angle_error(self, dim: int) -> float:
        """The typical angle by which the noise turns a measured normal of the limit state."""
        return self.size / self.step * np.sqrt(dim / 2) if self.size else 0.0

    def __str__(self) -> str:
        return f"g's noise or rounding moves the limit state by about {self.size:.1g} in u"


def noise_at(
    g: Callable[[Array], Array], u: Array, step: float | None, known: Noise | None = None
) -> Noise:
    """Measure g's noise round u, keeping the `known` size if none shows here.

    g's terms, and so their noise, may have another size at the limit state than at the origin.
    `step` is the user's difference step, or None for the one that suits the noise.
    """
    rng = generator(0)
    size = known.size if known else 0.0
    rays = rng.choice([-1, 1], (2, len(u), 1)) * rng.uniform(0.5, 1, (2, len(u), 1))
    with np.errstate(all="ignore"):
        for span in _suspect_spans(g(u[:, None] + rays[0] * np.r_[FINE, WIDE + FINE])):
            # Noise shows along both rays. A kink or a jump shows along one, so the smoother counts.
            both = [roughness(g(u[:, None] + span * ray * NODES)) for ray in rays]
            deviation = min(math.hypot(*both) / math.sqrt(2), 3 * min(both))
            if deviation:
                value, slope, _ = tangent(g, u, WIDE / 2)
                size = float(deviation / np.fmax(slope, abs(value) / FARTHEST))
                break
    return Noise(size, step or step_for(size))


def _suspect_spans(values: Array) -> list[float]:
    """From g at two tight groups of points `WIDE` apart, the spans that need a closer look."""
    if not (np.isfinite(values).all() and values.any()):
        return []
    groups = values.reshape(2, -1).T / np.abs(values).max()
    parabolas = _PARABOLA @ (groups - groups[0])
    if np.abs(_POWERS @ parabolas - (groups - groups[0])).max() > CLEAN:
        return [NARROW, WIDE]
    # If g is coarsely rounded, it is smooth within each group, but the slopes there do not explain
    # the rise from one group to the other. A kink leaves such a gap too, but it also leaves a
    # change of slope that the curvatures do not explain.
    (g0, g1) = groups[0]
    (s0, s1) = parabolas[1] / FINE[1]
    (c0, c1) = parabolas[2] / FINE[1] ** 2
    gap = (g1 - g0) / WIDE - (s0 + s1) / 2 - WIDE * (c0 - c1) / 12
    kink = s1 - s0 - WIDE * (c0 + c1) / 2
    return [WIDE] if abs(gap) > abs(kink) + 1e-4 * max(abs(s0), abs(s1)) + 1e-6 else []


def roughness(values: Array) -> float:
    """The deviation of g's values at the `NODES` of a line from a polynomial through them."""
    scale = np.abs(values).max()
    if not 0 < scale < np.inf:
        return 0.0
    residuals = values / scale - _SMOOTHER @ (values / scale)
    deviation = np.sqrt(residuals @ residuals / (len(NODES) - DEGREE - 1))
    return float(scale * deviation) if deviation > CLEAN else 0.0
