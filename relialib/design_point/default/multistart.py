"""Where to start descents from, and when to stop starting them."""

import math
import warnings
from collections.abc import Iterable

import numpy as np

from ..._checks import Array, generator, whole
from ..._display import point_text
from ...evaluation.evaluator import Evaluator, check_origin
from ...model.variables import REACH
from ...results import FormResult, form_result
from .cutting_planes import cutting_planes, interior_point
from .descent import Descent, descend, newton_to_failure
from .margin import Margin, OutOfCalls, length
from .probes import RELEVANT, SHELL, local_minima, mirror_images, sobol_probes

PATIENCE = 4  # leads in a row that find nothing new, before that kind of lead is dropped
MOST_POINTS = 64  # a sphere has infinitely many design points
SAME = 0.03  # points nearer to each other than this share of β are one design point
NEARER = 1e-4  # a smaller gain in β is within the error of a descent
FIRST_RADII = (3.0, 8.0, 20.0, REACH)  # where to probe, in turn, while no design point is known
SHRUNK = 0.7  # probes laid out for a β this much larger have left too few inside the new ball
CROWD = 4  # with more design points than this, more are likely, and the probing is repeated
NEIGHBOUR = 0.25  # a start this near a futile one, relative to its length, would be futile too
TIED = 1.01  # design points within this factor of β may be images of each other


def default_search(
    g: Evaluator, seed: int, *, probes: int | None = None, max_calls: int = 100_000
) -> FormResult:
    """`probes` points look for other failure regions; more of them find smaller ones."""
    search = Multistart(g, seed, probes, whole("max_calls", max_calls, 10))
    margin, problem = search.margin, g.problem
    check_origin(margin.at_origin)
    message = search.run()
    if length(margin.nearest_undefined) < search.beta < math.inf:
        where = point_text(problem._point(margin.nearest_undefined))
        text = f"g is NaN at {where}, nearer than the design point; β holds only where g is defined"
        warnings.warn(text, RuntimeWarning, stacklevel=3)
    points, path = [point.u for point in search.found], np.reshape(search.path, (-1, g.dim)).T
    out_of_reach = search.finished and not search.found
    return form_result(
        problem, "default", margin.sign, points, path, search.spent, g.calls, message,
        search.uphill, out_of_reach,
    )  # fmt: skip


class Multistart:
    """One global search. `found` holds the distinct design points, nearest first."""

    def __init__(self, g: Evaluator, seed: int, probes: int | None, max_calls: int) -> None:
        self.margin, self.dim, self.rng = Margin(g, max_calls), g.dim, generator(seed)
        usual = 64 if g.dim == 1 else 256 if g.dim <= 3 else 512
        self.probes = usual if probes is None else whole("probes", probes, 16)
        self.found: list[Descent] = []
        self.path: list[Array] = []  # the nearest point after each descent
        self.spent: list[int] = []
        self.uphill = np.zeros(g.dim)  # the margin's direction of ascent at the origin
        self.finished = False  # whether the budget was enough

    @property
    def beta(self) -> float:
        return length(self.found[0].u) if self.found else math.inf

    def run(self) -> str:
        """Search, and return the reason if the search did not converge."""
        try:
            self._search()
        except OutOfCalls:
            if self._beaten():
                self._add(Descent(self.margin.nearest_across, False))
            return f"the search was not finished within {self.margin.max_calls:,} calls"
        self.finished = True
        if not self.found:
            region = "failure" if self.margin.sign > 0 else "safe"
            return f"no {region} region in reach: g kept its sign at every point tried"
        if not self.found[0].solved or self._beaten():
            return "the descent did not settle, so β may be smaller; g may be noisy or very rough"
        return ""

    def _search(self) -> None:
        if self._origin_is_on_the_surface():
            self._add(Descent(np.zeros(self.dim), True))
            return
        # Starting off the origin breaks the symmetries that lead to saddles.
        self._descend(self.rng.standard_normal(self.dim) * min(0.3, 2 / math.sqrt(self.dim)))
        self._probe_outward()
        self._probe_round_the_best()
        for _ in range(PATIENCE):
            if self._beaten():
                self._descend(self.margin.nearest_across, across=True)
        self._mirror()
        self.found[1:] = [point for point in self.found[1:] if not self._saddle(point.u)]

    def _origin_is_on_the_surface(self) -> bool:
        offsets = NEARER * np.eye(self.dim)
        ahead, behind = self.margin(offsets), self.margin(-offsets)
        self.uphill = np.nan_to_num(ahead - behind)
        return self.margin.at_origin == 0 and bool(np.any((ahead < 0) | (behind < 0)))

    def _probe_outward(self) -> None:
        for radius in FIRST_RADII:
            if self.beta > REACH:
                self._probe(radius)

    def _probe_round_the_best(self) -> None:
        """Once, and again if the ball has shrunk much or design points are crowding in."""
        radius, count = math.inf, CROWD
        while self.beta <= REACH and (self.beta < SHRUNK * radius or len(self.found) > count):
            radius, count = self.beta, max(len(self.found), CROWD)
            self._probe(radius)

    def _beaten(self) -> bool:
        """Whether a point met on the way proves that the best design point is not the nearest."""
        return length(self.margin.nearest_across) < min(self.beta - NEARER, REACH)

    def _known(self, u: Array) -> bool:
        return any(length(u - p.u) < SAME * length(p.u) for p in self.found if p.solved)

    def _probe(self, radius: float) -> None:
        u = sobol_probes(self.dim, self.probes, radius, self.rng)
        values = self.margin(u)
        # First lead: a point across the limit state, yet behind no known tangent plane.
        self._follow(x for x in u.T[values < 0] if all(p.u @ x < p.u @ p.u for p in self.found))
        # Second lead: a dip in the margin, inside the ball or on the shell.
        inner = (np.linalg.norm(u, axis=0) < 1.01 * SHELL * radius) & ~np.isnan(values)
        dips = np.flatnonzero(inner)[local_minima(u[:, inner], values[inner])]
        self._follow(newton_to_failure(self.margin, u[:, i], values[i]) for i in dips)
        # Third lead: failure often lines the edge of g's domain, as with log(x) + 5.
        self._follow(self.margin.at_domain_edge(x, self.beta) for x in u.T[np.isnan(values)][:1])

    def _mirror(self) -> None:
        """Last lead: the mirror images of the best points, and of those that this finds."""
        tried: set[bytes] = set()
        while fresh := [
            p.u for p in self.found if length(p.u) < TIED * self.beta and p.u.tobytes() not in tried
        ]:
            tried.add(fresh[0].tobytes())
            images = mirror_images(1.002 * fresh[0], self.uphill)
            self._follow(x for x in images if not self._known(x) and self.margin.at(x) < 0)

    def _follow(self, leads: Iterable[Array | None]) -> None:
        """Descend from each lead, a point across, until several in a row bring nothing new."""
        if len(self.found) >= MOST_POINTS and not self._beaten():
            return
        futile: list[Array] = []
        misses = 0
        for start in leads:
            if start is None:
                misses += 1
            elif length(start) < self.beta or all(
                length(start - other) > NEIGHBOUR * length(start) for other in futile
            ):
                new = self._descend(start, across=True)
                misses = 0 if new else misses + 1
                futile += [] if new else [start]
            if misses >= PATIENCE or len(self.found) >= MOST_POINTS:
                return

    def _descend(self, start: Array, across: bool = False) -> bool:
        """Descend from one start, and say whether that found a new design point."""
        edge = self.margin.crossing(np.zeros(self.dim), start, 1e-3) if across else start
        record = across and length(edge) < self.beta - NEARER  # so no known point is its end

        def known(u: Array) -> bool:
            return not record and self._known(u)

        end = descend(self.margin, edge, known)
        strayed = across and length(end.u) > length(edge) * (1 + (1e-6 if record else SAME))
        if strayed or not (end.solved or known(end.u)):
            near = edge if strayed else end.u
            if length(near) < min(
                math.hypot(self.beta, RELEVANT), REACH
            ):  # else it matters to no one
                anchor = interior_point(self.margin, near, self.rng)
                if anchor is not None or across:
                    return self._add(
                        cutting_planes(self.margin, start if anchor is None else anchor)
                    )
        return end.solved and self._add(end)

    def _add(self, new: Descent) -> bool:
        twins: list[Descent] = []
        others: list[Descent] = []
        for point in self.found:
            (twins if length(new.u - point.u) <= SAME * length(point.u) else others).append(point)
        keep = min([*twins, new], key=lambda p: length(p.u) - NEARER * p.solved)
        ranked = sorted([*others, keep], key=lambda p: round(length(p.u), 6))
        # An unsettled point is no design point, and stays only while nothing is nearer.
        self.found = ranked[:1] + [p for p in ranked[1:] if p.solved]
        self.path.append(self.found[0].u)
        self.spent.append(self.margin.g.calls)
        return new.solved and not twins

    def _saddle(self, u: Array) -> bool:
        """Whether the limit state comes nearer still on turning from u toward the best point."""
        turned = u + 0.02 * (self.found[0].u - u)
        lesser = length(u) > self.beta + NEARER
        return lesser and self.margin.at(turned * (length(u) - 1e-7) / length(turned)) < 0
