"""Looking for a corner of failure, as a redundant group has: all of its parts must fail together.

Beside a mode in other units, `min` hides such a group from g's values until it has failed. So the
probes here are judged by the sign of g alone.
"""

import math

import numpy as np

from ..._checks import Array
from .descent import slopes_at
from .margin import Margin, length

REACHES = (0.7, 1.0)  # of each coordinate, as shares of β: two equal parts fail at 0.71 β each
CANDIDATES = 4  # points offered for each probe, as some lie in a region that is already known
PULL = 0.8  # the share of its distance that a failing probe keeps, each time that it is pulled in
BISECTIONS = 20  # they place a part's threshold to a millionth of the way out


def corner_probes(dim: int, count: int, beta: float, rng: np.random.Generator) -> Array:
    """Columns in which every variable is far out, on one side or the other.

    However many variables there are, one column in 2^k has k given ones on their bad side.
    """
    from scipy.stats import qmc

    sobol = qmc.Sobol(dim, rng=rng).random_base2(math.ceil(math.log2(CANDIDATES * count)))
    sides = 2 * sobol.T - 1
    return beta * np.sign(sides) * np.interp(np.abs(sides), (0, 1), REACHES)


def deepest_first(margin: Margin, u: Array) -> Array:
    """The columns that are across, as rows: first those that stay so when pulled in the farthest.

    A known mode that bends toward the origin makes many probes fail, but only just.
    """
    by_depth: list[Array] = []
    pulled, rows = 1.0, u.T[margin(u) < 0]
    while len(rows) > 1 and pulled > PULL**5:
        pulled *= PULL
        still_across = margin(pulled * rows.T) < 0
        by_depth, rows = [rows[~still_across], *by_depth], rows[still_across]
    return np.vstack([rows, *by_depth])


def is_side_of_a_corner(margin: Margin, edge: Array, beta: float) -> bool:
    """Whether the tangent plane at `edge` comes nearer than β, but at a point that is not across.

    There one part has failed and the others still hold, so a descent loses sight of the group.
    """
    slopes = slopes_at(margin, edge, margin.at(edge))
    if slopes is None:  # g is flat here, and gives a descent no way to go
        return True
    normal = slopes / length(slopes)
    foot = (normal @ edge) * normal
    return length(foot) < beta and margin.at(1.05 * foot) > 0


def without_idle_variables(margin: Margin, across: Array, rng: np.random.Generator) -> Array:
    """The point with each coordinate set to zero in turn, wherever that keeps it across."""
    for axis in rng.permutation(np.eye(len(across), dtype=bool)):
        trial = np.where(axis, 0.0, across)
        if margin.at(trial) < 0:
            across = trial
    return across


def square_corner(margin: Margin, across: Array, rng: np.random.Generator) -> Array | None:
    """The design point, if each part of the group fails by one variable alone. Otherwise None.

    `across` has no idle variables. Such a corner is found far sooner than by cutting planes.
    """
    parts = np.eye(len(across), dtype=bool)[:, across != 0]  # a column for each

    def with_each_part_at(shares: Array, others: Array) -> Array:
        return np.where(parts, shares * across[:, None], others[:, None])

    holds, fails = np.zeros(parts.shape[1]), np.ones(parts.shape[1])
    for _ in range(BISECTIONS):
        middle = (holds + fails) / 2
        failed = margin(with_each_part_at(middle, across)) < 0
        holds, fails = np.where(failed, holds, middle), np.where(failed, middle, fails)
    corner = across * (parts @ fails)

    # Each threshold must stay where it is, wherever the other parts and the idle variables lie.
    nudge = np.where(across == 0, rng.normal(0, 0.3, len(across)), 0)
    for others in (corner + nudge, 1.1 * across - nudge):
        if not np.all(margin(with_each_part_at(holds, others)) > 0):
            return None
        if not np.all(margin(with_each_part_at(fails, others)) < 0):
            return None
    return corner if margin.at(corner) < 0 else None
