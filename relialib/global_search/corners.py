"""Looking for a corner: the failure region of a group of parts that must all fail together.

If g is the `min` of such a group and of another mode in smaller units, its values show nothing of
the group until that has failed. So the probes here are judged by the sign of g alone.
"""

import numpy as np

from .._checks import Array, Mask
from .margin import Margin
from .probes import sobol_points
from .screen import planes_at

LEAST_COORDINATE = 0.7  # as a share of β: two equal parts fail together at 0.71 β each
CANDIDATES = 4  # points drawn for each probe that is wanted, as some lie in a known region
PULL = 0.8  # the share of its distance that a failing probe keeps, each time that it is pulled in
BISECTIONS = 20  # they place a part's threshold to a millionth of the way out


def corner_probes(dim: int, count: int, beta: float, rng: np.random.Generator) -> Array:
    """Columns with every variable far out, so that one in 2^k has k given ones on their bad side."""
    sides = 2 * sobol_points(dim, CANDIDATES * count, rng).T - 1
    return beta * np.sign(sides) * (LEAST_COORDINATE + (1 - LEAST_COORDINATE) * np.abs(sides))


def deepest_first(margin: Margin, u: Array) -> Array:
    """The columns that fail, as rows: first those that still fail when pulled nearest the origin.

    A known mode that bends toward the origin makes many probes fail, but only just.
    """
    by_depth: list[Array] = []
    pulled = 1.0
    rows = u.T[margin(u) < 0]
    while len(rows) > 1 and pulled > PULL**5:
        pulled *= PULL
        still_fails = margin(pulled * rows.T) < 0
        by_depth, rows = [rows[~still_fails], *by_depth], rows[still_fails]
    return np.vstack([rows, *by_depth])


def are_sides_of_corners(margin: Margin, edges: Array, beta: float) -> Mask:
    """Whether the tangent plane at each column comes nearer than β, but at a point that is safe.

    There one part has failed and the others still hold, so a descent loses sight of the group.
    """
    _, feet = planes_at(margin, edges)
    distances = np.linalg.norm(feet, axis=0)
    is_side = ~np.isfinite(distances)  # g is flat here, and gives a descent no way to go
    is_side[distances < beta] = margin(1.05 * feet[:, distances < beta]) > 0
    return is_side


def without_idle_variables(margin: Margin, failing: Array, rng: np.random.Generator) -> Array:
    """The rows with each coordinate set to zero in turn, wherever they then still fail."""
    axes = np.arange(margin.dim)
    for axis in rng.permuted(np.tile(axes, (len(failing), 1)), axis=1).T:
        trial = np.where(axes == axis[:, None], 0.0, failing)
        failing = np.where(margin(trial.T)[:, None] < 0, trial, failing)
    return failing


def square_corner(margin: Margin, failing: Array, rng: np.random.Generator) -> Array | None:
    """The design point, if each part of the group fails by one variable alone. Otherwise None.

    `failing` is a result of `without_idle_variables`. A bisection for each variable's threshold
    finds such a corner in far fewer calls than cutting planes do.
    """
    parts = np.eye(len(failing), dtype=bool)[:, failing != 0]  # a column for each

    def with_each_part_at(shares: Array, others: Array) -> Array:
        """A column for each part: `others`, with that part at its share of the way out."""
        return np.where(parts, shares * failing[:, None], others[:, None])

    holds = np.zeros(parts.shape[1])
    fails = np.ones(parts.shape[1])
    for _ in range(BISECTIONS):
        middle = (holds + fails) / 2
        failed = margin(with_each_part_at(middle, failing)) < 0
        holds, fails = np.where(failed, holds, middle), np.where(failed, middle, fails)
    corner = failing * (parts @ fails)

    # Each threshold must stay where it is, wherever the other parts and the idle variables lie.
    nudge = np.where(failing == 0, rng.normal(0, 0.3, len(failing)), 0)
    for others in (corner + nudge, 1.1 * failing - nudge):
        if not np.all(margin(with_each_part_at(holds, others)) > 0):
            return None
        if not np.all(margin(with_each_part_at(fails, others)) < 0):
            return None
    return corner if margin.at(corner) < 0 else None
