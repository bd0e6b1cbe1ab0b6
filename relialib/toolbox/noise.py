"""How much g is rounded or noisy, from a few calls, and the difference step that suits it.

Noise is what a polynomial through nearby values leaves over, as in Moré and Wild's ECnoise. It is
measured in u: the distance by which it moves the limit state. The screening is ours, and keeps the
cost of a clean g to eight calls.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from .._checks import Array, generator
from ..evaluation.tangent import tangent

CLEAN = 1e-10  # a roughness below this share of g harms no difference that we take
FINE = 1e-4 * np.array([0, 1, 2.3, 4.1])  # uneven, so that a staircase cannot look straight
NARROW, WIDE = 0.05, 0.5  # in each coordinate of u: spans for noise, and for coarse rounding
NODES = (1 - np.cos(np.linspace(0.1, 3.1, 13))) / 2  # denser at the ends, where a fit is loosest
DEGREE = 7  # follows a smooth g over those spans, and leaves five values over
WIDEST_STEP = 0.6  # in u: beyond it a difference no longer measures the slope at a point
FARTHEST = 5.0  # where g has little slope, it is taken to reach zero within this distance
TOO_MUCH = 0.07  # in u: no affordable average finds β to 0.02 through more noise than this

_POWERS = np.vander(FINE / FINE[1], 3, increasing=True) / [1, 1, 2]
_PARABOLA = np.linalg.pinv(_POWERS)  # from values to a value, a slope and a curvature
_BASIS = chebyshev.chebvander(2 * NODES - 1, DEGREE)
_SMOOTHER = _BASIS @ np.linalg.pinv(_BASIS)  # from values to those of their polynomial


class Noise(NamedTuple):
    """`size` is the noise's deviation in u, and `step` that of central differences. 0 is none."""

    size: float = 0.0
    step: float = 0.0

    def tilt(self, dim: int) -> float:
        """The typical error of the limit state's normal, as an angle."""
        return self.size / self.step * np.sqrt(dim / 2) if self.size else 0.0

    def __str__(self) -> str:
        return f"g's noise or rounding moves the limit state by about {self.size:.1g} in u"


def noise_at(
    g: Callable[[Array], Array], u: Array, step: float | None, known: Noise | None = None
) -> Noise:
    """The noise round u, or the `known` one if none shows there. A `step` that is given is kept."""
    rng, size = generator(0), known.size if known else 0.0
    rays = rng.choice([-1, 1], (2, len(u), 1)) * rng.uniform(0.5, 1, (2, len(u), 1))
    with np.errstate(all="ignore"):
        for span in _suspect_spans(g(u[:, None] + rays[0] * np.r_[FINE, WIDE + FINE])):
            # A kink or a jump spoils one ray; noise spoils both.
            both = [roughness(g(u[:, None] + span * ray * NODES)) for ray in rays]
            if deviation := min(math.hypot(*both) / math.sqrt(2), 3 * min(both)):
                value, slope, _ = tangent(g, u, WIDE / 2)
                size = float(deviation / np.fmax(slope, abs(value) / FARTHEST))
                break
    # This step balances the noise in a central difference against a third derivative of 0.2.
    return Noise(size, step or min(2.5 * size ** (1 / 3), WIDEST_STEP))


def _suspect_spans(values: Array) -> list[float]:
    """From two tight groups of values along a ray: the spans, if any, over which to look closer."""
    if not (np.isfinite(values).all() and values.any()):
        return []
    groups = values.reshape(2, -1).T / np.abs(values).max()
    parabolas = _PARABOLA @ (groups - groups[0])
    if np.abs(_POWERS @ parabolas - (groups - groups[0])).max() > CLEAN:
        return [NARROW, WIDE]
    # On a staircase, the slopes of the treads do not add up to the rise. A kink explains some of
    # such a gap, but it shows as a change of slope that the curvature does not account for.
    (g0, g1), (s0, s1), (c0, c1) = groups[0], parabolas[1] / FINE[1], parabolas[2] / FINE[1] ** 2
    gap = (g1 - g0) / WIDE - (s0 + s1) / 2 - WIDE * (c0 - c1) / 12
    kink = s1 - s0 - WIDE * (c0 + c1) / 2
    return [WIDE] if abs(gap) > abs(kink) + 1e-4 * max(abs(s0), abs(s1)) + 1e-6 else []


def roughness(values: Array) -> float:
    """The deviation of g's values at the `NODES` of a line from a polynomial through them."""
    if not (np.isfinite(values).all() and (scale := np.abs(values).max())):
        return 0.0
    left = values / scale - _SMOOTHER @ (values / scale)
    deviation = np.sqrt(left @ left / (len(NODES) - DEGREE - 1))
    return float(scale * deviation) if deviation > CLEAN else 0.0
