"""From a starting point to a design point, by whichever method suits the limit state there."""

import math
from collections.abc import Iterable

import numpy as np

from .._checks import Array, Mask
from ..variables import REACH
from . import corners
from .averaging import averaged
from .cutting_planes import cutting_planes, interior_point
from .descent import Descent, descend
from .design_points import SAME_POINT, DesignPoints
from .margin import length
from .probes import RELEVANT_DISTANCE
from .screen import edges_toward, lead_to_known_points

PATIENCE = 4  # starts in a row that find nothing new, after which the rest are skipped
NEIGHBOURHOOD = 0.25  # skip a start this near one that found nothing, as a share of its length
CALLS_PER_EDGE = 12  # about so many find the edge on the way to a probe
# Once PATIENCE probes for corners have found nothing, stop when either allowance is used up:
CALLS_PER_PROBE = 8  # this many calls of g, times the number of probes
SHARE_OF_BUDGET = 0.25  # this share of the calls that were left at the start


class LocalSearch:
    """Runs descents, and adds their ends to `found`."""

    def __init__(self, found: DesignPoints, rng: np.random.Generator) -> None:
        self.found = found
        self.margin = found.margin
        self.rng = rng

    def from_any_point(self, start: Array) -> None:
        """Descend from a point that may be safe."""
        end = descend(self.margin, start, self.found.includes)
        is_known = self.found.includes(end.u)
        if not (end.converged or is_known) and self._could_matter(end.u):
            anchor = interior_point(self.margin, end.u, self.rng)
            if anchor is not None:
                self.found.add(self._at_corner_or_jump(anchor))
                return
        self._add_if_converged(end, is_known=is_known)

    def from_failing_point(self, start: Array) -> bool:
        """Descend from the edge on the ray to `start`, and return whether that found a new point."""
        margin = self.margin
        found = self.found
        edge = margin.crossing_toward(start)
        is_nearest_yet = length(edge) < found.beta - found.least_gain

        def is_known(u: Array) -> bool:
            """From the nearest failure yet, no known design point can be the right end."""
            return not is_nearest_yet and found.includes(u)

        end = descend(margin, edge, is_known)
        allowance = margin.within_noise(length(edge) * (1e-6 if is_nearest_yet else SAME_POINT))
        went_astray = length(end.u) > length(edge) + allowance
        # At a jump, g's slope may point to a known design point of quite another region.
        if not went_astray and is_known(end.u) and found.depth(edge) < 1 - SAME_POINT:
            went_astray = margin.jumps_at(edge)

        if went_astray or not (end.converged or is_known(end.u)):
            near = edge if went_astray else end.u
            if self._could_matter(near):
                anchor = interior_point(margin, near, self.rng)
                return found.add(self._at_corner_or_jump(start if anchor is None else anchor))
        return self._add_if_converged(end, is_known=is_known(end.u))

    def from_each(self, starts: Iterable[Array | None], patience: int) -> None:
        """Descend from each start, until `patience` in a row are None or find nothing new."""
        if self.found.is_full and not self.found.nearer_failure_was_seen():
            return
        fruitless: list[Array] = []
        misses = 0
        for start in starts:
            if start is None:
                misses += 1
            elif length(start) < self.found.beta or _is_apart(start, fruitless):
                if self.from_failing_point(start):
                    misses = 0
                else:
                    misses += 1
                    fruitless.append(start)
            if misses >= patience or self.found.is_full:
                return

    def from_corner_probes(self, count: int) -> None:
        """Probe for corners, and descend from each failure that no design point accounts for.

        If a known failure mode bends toward the origin, many probes fail by that mode, and only a few
        by a corner. So we go on even after `PATIENCE` in a row have found nothing. To save calls,
        those later probes are followed as they are, without first setting idle variables to zero.
        """
        found = self.found
        margin = self.margin
        candidates = corners.corner_probes(margin.dim, count, found.beta, self.rng).T
        probes = candidates[found.depth(candidates) < 1][:count]
        if not len(probes):
            return
        allowance = min(CALLS_PER_PROBE * count, int(SHARE_OF_BUDGET * margin.calls_left))
        last_call = margin.g.calls + allowance
        misses = 0
        failing = corners.deepest_first(margin, probes.T)
        while len(failing) and not found.is_full:
            if misses < PATIENCE:
                anchors = corners.without_idle_variables(
                    margin, failing[: PATIENCE - misses], self.rng
                )
            else:
                affordable = math.ceil((last_call - margin.g.calls) / (margin.dim + CALLS_PER_EDGE))
                anchors = failing[: max(affordable, 0)]
            if not len(anchors):
                return
            misses = 0 if self._into_corners(anchors) else misses + len(anchors)
            failing = failing[len(anchors) :]
            failing = failing[found.depth(failing) < 1]  # depth grows as design points are added

    def _into_corners(self, anchors: Array) -> bool:
        """Return whether any of these failing rows lies in a corner with a new design point."""
        found = self.found
        edges = edges_toward(self.margin, anchors.T, SAME_POINT * found.beta / 4).T
        is_open = found.depth(edges) <= 1 - SAME_POINT
        is_open[is_open] = corners.are_sides_of_corners(self.margin, edges[is_open].T, found.beta)
        is_new = False
        for anchor, edge in zip(anchors[is_open], edges[is_open]):
            if found.depth(edge) <= 1 - SAME_POINT and not found.is_full:
                is_new |= found.add(self._at_corner_or_jump(anchor))
        return is_new

    def screened(self, starts: Array, fails: Mask, patience: int) -> list[int]:
        """The indices of the rows that need a descent, once the first few are followed together.

        There are none if all of those lead to known design points, as they do if there is only one.
        """
        if not self.margin.g.problem.vectorized or len(self.found.points) != 1:
            return list(range(len(starts)))  # batches would save nothing, or clear too few starts
        first: list[int] = []
        for i, start in enumerate(starts):
            if _is_apart(start, [*starts[first]]):
                first.append(i)
            if len(first) == patience:
                break
        if not first:
            return []
        is_cleared = lead_to_known_points(self.found, starts[first].T, fails[first])
        if is_cleared.all():
            return []
        cleared = [*starts[first][is_cleared]]
        return [i for i, start in enumerate(starts) if _is_apart(start, cleared)]

    def _at_corner_or_jump(self, anchor: Array) -> Descent:
        """Find a design point at a corner or a jump, from a failing point near it."""
        if not self.margin.noise.size:
            (reduced,) = corners.without_idle_variables(self.margin, anchor[None], self.rng)
            corner = corners.square_corner(self.margin, reduced, self.rng)
            if corner is not None:
                return Descent(corner, converged=True)
        return cutting_planes(self.margin, anchor)

    def _could_matter(self, u: Array) -> bool:
        """Whether a design point near u would add enough to Pf to justify more calls."""
        return length(u) < min(math.hypot(self.found.beta, RELEVANT_DISTANCE), REACH)

    def _add_if_converged(self, end: Descent, *, is_known: bool) -> bool:
        """Average out g's noise at a new point, add it, and return whether it is new."""
        if end.converged and not is_known:
            end = Descent(*averaged(self.margin, end.u, self.margin.noise))
        return end.converged and self.found.add(end)


def _is_apart(start: Array, others: list[Array]) -> bool:
    return all(length(start - other) > NEIGHBOURHOOD * length(start) for other in others)
