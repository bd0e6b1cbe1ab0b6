"""The exact Pf of a limit state in two standard normal variables. It uses nothing of relialib."""

from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root


def exact_pf(g: Callable[..., np.ndarray]) -> float:
    """Integrate the normal density over the region where g(u1, u2) ≤ 0, along rays from the origin.

    The chance of lying beyond a radius r is exp(−r²/2). So each ray adds that much where it enters
    the failure region, and takes as much away where it leaves.
    """

    def along(radius: np.ndarray, angle: np.ndarray) -> np.ndarray:
        return g(radius * np.cos(angle), radius * np.sin(angle))

    angles = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    radii = np.linspace(0, 12, 241)
    with np.errstate(all="ignore"):  # g may have a pole
        fails = along(radii, angles[:, None]) <= 0
        ray, step = np.nonzero(np.diff(fails))
        bracket = radii[step], radii[step + 1]
        crossing = find_root(along, bracket, args=(angles[ray],), tolerances={"xatol": 1e-9})
    beyond = np.exp(-(crossing.x**2) / 2)
    entering = fails[ray, step + 1]
    return float(fails[0, 0] + np.sum(np.where(entering, beyond, -beyond)) / len(angles))
