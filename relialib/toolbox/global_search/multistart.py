"""Where to start descents from, and when to stop starting them."""

import math
import warnings
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from ..._checks import Array, generator, positive, whole
from ..._display import point_text
from ...evaluation.evaluator import Evaluator, check_origin
from ...model.variables import REACH
from ...results import FormResult, form_result
from ..averaging import GOAL, averaged
from ..noise import TOO_MUCH, noise_at
from .corners import (
    corner_probes,
    deepest_first,
    is_side_of_a_corner,
    square_corner,
    without_idle_variables,
)
from .cutting_planes import cutting_planes, interior_point
from .descent import Descent, descend, newton_to_failure
from .margin import Margin, OutOfCalls, length
from .probes import RELEVANT, SHELL, local_minima, mirror_images, sobol_probes, unseen_probability

PATIENCE = 4  # leads in a row that find nothing new, before that kind of lead is dropped
MOST_POINTS = 64  # a sphere has infinitely many design points
SAME = 0.03  # points nearer to each other than this share of β are one design point
NEARER = 1e-4  # a smaller gain in β is within the error of a descent
FIRST_RADII = (3.0, 8.0, 20.0, REACH)  # where to probe, in turn, while no design point is known
SHRUNK = 0.7  # probes laid out for a β this much larger have left too few inside the new ball
CROWD = 4  # with more design points than this, more are likely, and the probing is repeated
NEIGHBOUR = 0.25  # a start this near a futile one, relative to its length, would be futile too
TIED = 1.01  # design points within this factor of β may be images of each other
LEAST_PROBES = 16  # fewer cannot show a dip in g
WORTH_A_CORNER_CHECK = 100  # probes: a budget with fewer to spare could not follow one up
HARMLESS = 8.0  # a NaN farther out than this has a probability below 1e-15


def default_search(
    g: Evaluator,
    seed: int,
    *,
    probes: int | None = None,
    max_calls: int = 100_000,
    step: float | None = None,
) -> FormResult:
    """`probes` points look for other failure regions; more of them find smaller ones."""
    step = None if step is None else positive("step", step)
    search = Multistart(g, seed, probes, whole("max_calls", max_calls, 10), step)
    margin, problem = search.margin, g.problem
    check_origin(margin.at_origin)
    message = search.run()
    out_of_reach = search.finished and not search.found and margin.noise.size <= TOO_MUCH
    if (distance := length(margin.nearest_undefined)) < search.beta:
        text = f"g is NaN at {point_text(problem.point_at(margin.nearest_undefined))}"
        if out_of_reach and distance < HARMLESS:
            advice = 'if that is failure, pass on_error="failure" to Problem'
            message, out_of_reach = f"{message}, but {text}; {advice}", False
        else:
            text += ", nearer than any design point; β holds only where g is defined"
            warnings.warn(text, RuntimeWarning, stacklevel=3)
    points, path = [point.u for point in search.found], np.reshape(search.path, (-1, g.dim)).T
    return form_result(
        problem, "default", margin.sign, points, path, search.spent, g.calls, message,
        margin.sign * search.uphill,
        out_of_reach=out_of_reach, note=search.note(), undefined=g.undefined, noise=margin.noise.size,
    )  # fmt: skip


class Multistart:
    """One global search. `found` holds the distinct design points, nearest first.

    It spends its calls in order of value: on one design point, on probes, and on their leads.
    """

    def __init__(
        self,
        g: Evaluator,
        seed: int,
        probes: int | None,
        max_calls: int,
        step: float | None = None,
        probe_share: float = 0.5,  # of the calls left, at most; the rest is for the probes' leads
    ) -> None:
        self.margin, self.dim, self.rng = Margin(g, max_calls), g.dim, generator(seed)
        usual = 64 if g.dim == 1 else 256 if g.dim <= 3 else 512
        self.probes = usual if probes is None else whole("probes", probes, LEAST_PROBES)
        self.step, self.probe_share = step, probe_share
        self.found: list[Descent] = []
        self.path: list[Array] = []  # the nearest point after each descent
        self.spent: list[int] = []
        self.uphill = np.zeros(g.dim)  # the margin's direction of ascent at the origin
        self.radii = np.zeros(0)  # of the probes whose leads were followed
        self.finished = False  # whether the budget was enough
        self.thinned = False  # whether it cut the number of probes

    @property
    def beta(self) -> float:
        return length(self.found[0].u) if self.found else math.inf

    @property
    def nearer(self) -> float:
        """The least gain in β that is no error of a descent, of noise or of its average."""
        return self.margin.within_noise(NEARER) + min(2 * GOAL, 100 * self.margin.noise.size)

    @property
    def same(self) -> float:
        return max(SAME, 6 * self.margin.noise.tilt(self.dim), self.margin.noise.step / 3)

    @property
    def has_open_leads(self) -> bool:
        """Whether it stopped before any probe was followed up, or while it was still finding more."""
        crowded = len(self.found) >= (MOST_POINTS if self.finished else 2)
        return crowded or not len(self.radii)

    @property
    def left_some_of_a_crowd(self) -> bool:
        """Whether there are many design points, and it had to stop before it had found them all."""
        cut_short = self.thinned or not self.finished or len(self.found) >= MOST_POINTS
        return len(self.found) > CROWD and cut_short

    def run(self, spare: float = math.inf) -> str:
        """Search, and return the reason if the search did not converge.

        Once there is a design point, at most `spare` more calls go on looking for others.
        """
        with suppress(OutOfCalls):
            self._search(spare)
            self.finished = True
        noise, beaten = self.margin.noise, self._beaten()
        if beaten and not self.finished:
            self._add(Descent(self.margin.nearest_across, False))
        if noise.size > TOO_MUCH:
            return f"{noise}, which is too much"
        if self.found and self.found[0].solved and not beaten:
            return ""
        if not self.finished:
            reason = f"the search was not finished within {self.margin.max_calls:,} calls"
        elif not self.found:
            region = "failure" if self.margin.sign > 0 else "safe"
            reason = f"no {region} region in reach: g kept its sign at every point tried"
        else:
            reason = (
                "the descent did not settle, so beta may be smaller; g may be noisy or very rough"
            )
        return reason + f"; {noise}" * bool(noise.size)

    def note(self) -> str:
        """What the probes rule out, and what was left unchecked."""
        if not self.found or not self.beta:
            return ""
        parts = ["no probe for a nearer point was followed up"]
        if len(self.radii):
            bound = unseen_probability(self.radii, self.dim)
            parts = [
                f"a flat region that {len(self.radii):,} probes all missed has a probability below "
                f"{bound:.0e} (95%), but a narrow corner or a closed pocket may hold more"
            ]
        if self.thinned or not self.finished:
            parts += ["the budget left some of the usual checks for a nearer point undone"]
        if len(self.found) >= MOST_POINTS:
            parts += [f"there may be more design points than these {len(self.found)}"]
        return "; ".join(parts)

    def _search(self, spare: float) -> None:
        margin = self.margin
        margin.noise = noise_at(margin, np.zeros(self.dim), self.step)
        if margin.at_origin == 0 and self._step_round_the_origin():
            self._add(Descent(np.zeros(self.dim), True))
            return
        # Starting off the origin breaks the symmetries that lead to saddles.
        start = self.rng.standard_normal(self.dim) * min(0.3, 2 / math.sqrt(self.dim))
        if margin.noise.size:  # it changes with g's terms, so measure it again where it matters
            start = descend(margin, start, self._known).u
            margin.noise = noise_at(margin, start, self.step, margin.noise)
            if margin.noise.size > TOO_MUCH:
                self._add(Descent(start, False))
                return
        self._descend(start)
        self._probe_outward()
        margin.max_calls = int(min(margin.max_calls, margin.g.calls + spare))
        self._probe_round_the_best()
        self._descend_while_beaten()
        self._step_round_the_origin()
        self._mirror()
        self._probe_for_corners()
        self._descend_while_beaten()
        self.found[1:] = [point for point in self.found[1:] if not self._saddle(point.u)]

    def _descend_while_beaten(self) -> None:
        for _ in range(PATIENCE):
            if self._beaten():
                self._descend(self.margin.nearest_across, across=True)

    def _step_round_the_origin(self) -> bool:
        """Measure the slope there, and say whether a step already leads across the limit state."""
        offsets = (self.margin.noise.step or NEARER) * np.eye(self.dim)
        ahead, behind = self.margin(offsets), self.margin(-offsets)
        self.uphill = np.nan_to_num(ahead - behind)
        return bool(np.any((ahead < 0) | (behind < 0)))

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

    def _probe_for_corners(self) -> None:
        """Once, and again while design points are crowding in, as those of k parts out of n do."""
        while self.dim > 1 and self.beta <= REACH and len(self.found) < MOST_POINTS:
            before, usual = len(self.found), min(self.probes // 2, 4 * 2**self.dim)
            affordable = int(self.probe_share * self.margin.calls_left)
            if self.thinned and affordable < WORTH_A_CORNER_CHECK:
                return
            self.thinned |= affordable < usual
            self._follow_corner_probes(max(min(usual, affordable), 1))
            if len(self.found) <= max(before, CROWD):
                return

    def _follow_corner_probes(self, count: int) -> None:
        """Follow up each failing probe that no known design point accounts for."""
        margin = self.margin
        offered = corner_probes(self.dim, count, self.beta, self.rng).T
        u = offered[[self._explained(x) < 1 for x in offered]][:count]
        if not len(u):
            return
        misses = 0
        for probe in deepest_first(margin, u.T):
            if misses >= PATIENCE or len(self.found) >= MOST_POINTS:
                return
            if self._explained(probe) < 1:
                misses = 0 if self._descend_into_corner(probe) else misses + 1

    def _descend_into_corner(self, probe: Array) -> bool:
        margin = self.margin
        anchor = without_idle_variables(margin, probe, self.rng)
        edge = margin.crossing(np.zeros(self.dim), anchor, 1e-3)
        if self._explained(edge) > 1 - SAME or not is_side_of_a_corner(margin, edge, self.beta):
            return False
        return self._add(self._settle(anchor))

    def _settle(self, anchor: Array) -> Descent:
        """Find the design point of a corner or a jump, from a point inside it."""
        margin = self.margin
        if not margin.noise.size:
            corner = square_corner(
                margin, without_idle_variables(margin, anchor, self.rng), self.rng
            )
            if corner is not None:
                return Descent(corner, True)
        return cutting_planes(margin, anchor)

    def _beaten(self) -> bool:
        """Whether a point met on the way proves that the best design point is not the nearest."""
        return length(self.margin.nearest_across) < min(self.beta - self.nearer, REACH)

    def _known(self, u: Array) -> bool:
        return any(length(u - p.u) < self.same * length(p.u) for p in self.found if p.solved)

    def _explained(self, u: Array) -> float:
        """1 on a known design point's tangent plane, and less the farther u lies before them all."""
        return max((float(p.u @ u / (p.u @ p.u)) for p in self.found), default=0.0)

    def _probe(self, radius: float) -> None:
        affordable = int(self.probe_share * self.margin.calls_left)
        axes = affordable >= 4 * self.dim
        count = max(min(self.probes, affordable - 2 * self.dim * axes), LEAST_PROBES)
        self.thinned |= count < self.probes or not axes
        u = sobol_probes(self.dim, count, radius, self.rng, axes)
        values = self.margin(u)
        # First lead: a point across the limit state, yet behind no known tangent plane.
        across = sorted(u.T[values < 0], key=self._explained)
        self._follow(x for x in across if self._explained(x) < 1)
        self.radii = np.r_[self.radii, np.linalg.norm(u[:, values > 0], axis=0)]
        # Second lead: a dip in the margin, inside the ball or on the shell.
        inner = (np.linalg.norm(u, axis=0) < 1.01 * SHELL * radius) & ~np.isnan(values)
        dips = np.flatnonzero(inner)[local_minima(u[:, inner], values[inner])]
        self._follow(newton_to_failure(self.margin, u[:, i], values[i]) for i in dips)
        # Third lead: failure often lines the edge of g's domain, as with log(x) + 5.
        self._follow(self.margin.at_domain_edge(x, self.beta) for x in u.T[np.isnan(values)][:1])

    def _mirror(self) -> None:
        """Last lead: the mirror images of the best points, and of those that this finds."""
        tried: set[bytes] = set()
        while len(self.found) < MOST_POINTS and (
            fresh := [
                p.u
                for p in self.found
                if length(p.u) < TIED * self.beta and p.u.tobytes() not in tried
            ]
        ):
            tried.add(fresh[0].tobytes())
            images = mirror_images((1.002 + self.same - SAME) * fresh[0], self.uphill)
            images = images[[not self._known(x) for x in images]]
            self._follow(x for x in images[self.margin(images.T) < 0] if not self._known(x))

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
            if misses >= (1 if self.thinned else PATIENCE) or len(self.found) >= MOST_POINTS:
                return

    def _descend(self, start: Array, across: bool = False) -> bool:
        """Descend from one start, and say whether that found a new design point."""
        edge = self.margin.crossing(np.zeros(self.dim), start, 1e-3) if across else start
        record = across and length(edge) < self.beta - self.nearer  # so no known point is its end

        def known(u: Array) -> bool:
            return not record and self._known(u)

        end = descend(self.margin, edge, known)
        allowed = self.margin.within_noise(length(edge) * (1e-6 if record else SAME))
        strayed = across and length(end.u) > length(edge) + allowed
        # At a jump, g's slope may lead to a known point that has nothing to do with this edge.
        if across and known(end.u) and self._explained(edge) < 1 - SAME and not strayed:
            strayed = self.margin.jumps_at(edge)
        if strayed or not (end.solved or known(end.u)):
            near = edge if strayed else end.u
            if length(near) < min(
                math.hypot(self.beta, RELEVANT), REACH
            ):  # else it matters to no one
                anchor = interior_point(self.margin, near, self.rng)
                if anchor is not None or across:
                    return self._add(self._settle(start if anchor is None else anchor))
        if end.solved and not known(end.u):
            end = Descent(*averaged(self.margin, end.u, self.margin.noise))
        return end.solved and self._add(end)

    def _add(self, new: Descent) -> bool:
        twins: list[Descent] = []
        others: list[Descent] = []
        for point in self.found:
            (twins if length(new.u - point.u) <= self.same * length(point.u) else others).append(
                point
            )
        keep = min([*twins, new], key=lambda p: length(p.u) - self.nearer * p.solved)
        ranked = sorted([*others, keep], key=lambda p: round(length(p.u), 6))
        # An unsettled point is no design point, and stays only while nothing is nearer.
        self.found = ranked[:1] + [p for p in ranked[1:] if p.solved]
        self.path.append(self.found[0].u)
        self.spent.append(self.margin.g.calls)
        return new.solved and not twins

    def _saddle(self, u: Array) -> bool:
        """Whether the limit state comes nearer still on turning from u toward the best point."""
        turned = u + (0.5 if self.margin.noise.size else 0.02) * (self.found[0].u - u)
        turned *= (length(u) - self.margin.within_noise(1e-7)) / length(turned)
        return length(u) > self.beta + self.nearer and self.margin.at(turned) < 0
