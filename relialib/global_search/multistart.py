"""The stages of the default search: where to start descents from, and when to stop."""

import math
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from .._checks import Array, generator, whole
from ..evaluator import Evaluator
from ..tangent import around
from ..variables import REACH
from .descent import Descent, descend, newton_to_failure
from .design_points import LEAST_GAIN, SAME_POINT, DesignPoints
from .local_search import PATIENCE, LocalSearch
from .margin import Margin, OutOfCalls, length
from .noise import TOO_MUCH, noise_at
from .probes import SHELL, local_minima, mirror_images, sobol_probes
from .stepped_inputs import TooManySteps, nearest_on_any_step

FIRST_RADII = (3.0, 8.0, 20.0, REACH)  # where to probe, in turn, while no design point is known
SHRUNK = 0.7  # if β falls to this share of the probes' radius, too few of them lie within it
MANY_POINTS = 4  # with more design points than this, others are likely, so the probing is repeated
TIED = 1.01  # design points within this factor of β may be mirror images of each other
LEAST_PROBES = 16  # fewer cannot show a local minimum of g
SAMPLES = 2000  # plain ones, which meet a region with a probability of 0.15% 19 times in 20
AMPLE = 10_000  # calls, with which the order of the stages need not save any
LEAST_CALLS_FOR_CORNERS = 100  # with fewer to spare on probes, no descent could follow them


class Multistart:
    """One global search, which does the most valuable work first in case the budget runs out.

    One set of probes may take `probe_share` of the calls that are left; the rest is kept for the
    descents from them. Unless it `is_thorough`, it draws no plain samples, and ignores rounded inputs.
    """

    def __init__(
        self,
        g: Evaluator,
        seed: int,
        probes: int | None,
        max_calls: int,
        step: float | None = None,
        probe_share: float = 0.5,
        is_thorough: bool = True,
    ) -> None:
        self.margin = Margin(g, max_calls)
        self.dim = g.dim
        self.rng = generator(seed)
        if probes is None:
            probes = 64 if g.dim == 1 else 256 if g.dim <= 3 else 512
        self.probes = whole("probes", probes, LEAST_PROBES)
        self.step = step
        self.probe_share = probe_share
        self.is_thorough = is_thorough
        self.found = DesignPoints(self.margin)
        self.local_search = LocalSearch(self.found, self.rng)
        self.finished = False  # the budget was enough for every stage
        self.probes_were_cut = False  # the budget allowed fewer probes than usual
        self.safe_probe_radii = np.zeros(0)
        self.samples = 0  # the plain ones that were drawn and followed up
        self.has_too_many_steps = False
        self.beta_after_steps = math.inf  # when other steps of the inputs were last tried
        self.ascent_at_origin = np.zeros(g.dim)

    @property
    def patience(self) -> int:
        return 1 if self.probes_were_cut else PATIENCE

    @property
    def may_have_missed_regions(self) -> bool:
        """Whether it stopped before it had used any probes, or while it was still finding more."""
        was_still_finding = self.found.is_full if self.finished else len(self.found.points) >= 2
        return was_still_finding or not len(self.safe_probe_radii)

    @property
    def found_only_some_of_many(self) -> bool:
        """Whether there are many design points, and it had to stop before it had found them all."""
        cut_short = self.probes_were_cut or not self.finished or self.found.is_full
        return len(self.found.points) > MANY_POINTS and cut_short

    def run(self, calls_for_other_points: float = math.inf) -> None:
        """Search. After the first design point, spend at most so many calls on finding others."""
        with suppress(OutOfCalls):
            self._run_stages(calls_for_other_points)
            self.finished = True
        self._keep_a_nearer_failure()

    def _keep_a_nearer_failure(self) -> None:
        """A failure that no descent could settle still shows how small β is at most."""
        if self.found.nearer_failure_was_seen():
            self.found.add(Descent(self.margin.nearest_failure, converged=False))

    def _run_stages(self, calls_for_other_points: float) -> None:
        margin = self.margin
        origin = np.zeros(self.dim)
        margin.noise = noise_at(margin, origin, self.step)
        if margin.at_origin == 0 and self._step_round_the_origin():
            self.found.add(Descent(origin, converged=True))
            return

        # Starting off the origin breaks the symmetries that would take a descent to a saddle.
        start = self.rng.standard_normal(self.dim) * min(0.3, 2 / math.sqrt(self.dim))
        if margin.noise.size:  # it may differ at the limit state, so measure it again there
            start = descend(margin, start, self.found.includes).u
            margin.noise = noise_at(margin, start, self.step, margin.noise)
            if margin.noise.size > TOO_MUCH:
                self.found.add(Descent(start, converged=False))
                return
        self.local_search.from_any_point(start)
        self._probe_outward()
        if (
            margin.calls_left > AMPLE
        ):  # descents on a staircase could spend it all, so do this first
            self._try_other_steps()

        margin.max_calls = int(min(margin.max_calls, margin.g.calls + calls_for_other_points))
        self._probe_round_the_nearest()
        self._descend_from_nearer_failures()
        self._step_round_the_origin()
        self._try_mirror_images()
        self._probe_for_corners()
        self._descend_from_nearer_failures()
        if self.is_thorough and margin.g.problem.vectorized:
            self._sample_plainly()
        self.found.drop_saddles()
        if not self.probes_were_cut:
            self._keep_a_nearer_failure()
            self._try_other_steps()

    def _step_round_the_origin(self) -> bool:
        """Measure the slope there, and return whether one of those small steps already fails."""
        offsets = (self.margin.noise.step or LEAST_GAIN) * np.eye(self.dim)
        ahead, behind = around(self.margin, np.zeros(self.dim), offsets, -offsets)
        self.ascent_at_origin = np.nan_to_num(ahead - behind)
        return bool(np.any((ahead < 0) | (behind < 0)))

    def _probe_outward(self) -> None:
        """Probe ever farther out, until there is a design point."""
        for radius in FIRST_RADII:
            if self.found.beta > REACH:
                self._probe(radius)

    def _probe_round_the_nearest(self) -> None:
        """Probe at the radius β, and again while β falls much or many design points keep coming."""
        found = self.found
        radius = math.inf
        count = MANY_POINTS
        while found.beta <= REACH and (found.beta < SHRUNK * radius or len(found.points) > count):
            radius = found.beta
            count = max(len(found.points), MANY_POINTS)
            self._probe(radius)

    def _descend_from_nearer_failures(self) -> None:
        """Any call of g may have met a failure nearer than β, which proves that β is too large."""
        for _ in range(PATIENCE):
            if self.found.nearer_failure_was_seen():
                self.local_search.from_failing_point(self.margin.nearest_failure)

    def _try_mirror_images(self) -> None:
        """Look where symmetry would put copies of the nearest points, and copies of those."""
        found = self.found
        tried: set[bytes] = set()
        while not found.is_full:
            nearest = [point.u for point in found.points if length(point.u) < TIED * found.beta]
            untried = [u for u in nearest if u.tobytes() not in tried]
            if not untried:
                return
            tried.add(untried[0].tobytes())
            just_failing = (1.002 + found.resolution - SAME_POINT) * untried[0]
            images = mirror_images(just_failing, self.ascent_at_origin)
            images = images[[not found.includes(u) for u in images]]
            failing = images[self.margin(images.T) < 0]
            self._descend_from(u for u in failing if not found.includes(u))

    def _probe_for_corners(self) -> None:
        """Probe, and again while many points keep coming, as in a k-out-of-n system."""
        found = self.found
        usual = min(self.probes // 2, 4 * 2**self.dim)
        while self.dim > 1 and found.beta <= REACH:
            count_before = len(found.points)
            affordable = int(self.probe_share * self.margin.calls_left)
            if self.probes_were_cut and affordable < LEAST_CALLS_FOR_CORNERS:
                return
            if affordable < usual:
                self.probes_were_cut = True
            self.local_search.from_corner_probes(max(min(usual, affordable), 1))
            if found.is_full or len(found.points) <= max(count_before, MANY_POINTS):
                return

    def _sample_plainly(self) -> None:
        """The probes are spread evenly, so they can miss a small region that is likely all the same."""
        margin = self.margin
        found = self.found
        count = min(SAMPLES, int(self.probe_share * margin.calls_left))
        u = self.rng.standard_normal((self.dim, count))
        beta_before = found.beta
        self._descend_from_unexplained(u.T[margin(u) < 0])
        self._descend_from_nearer_failures()
        self.samples = count
        if found.beta < beta_before - found.least_gain:
            self._try_mirror_images()

    def _descend_from_unexplained(self, failing: Array) -> None:
        """Descend from those rows that lie behind the tangent plane of no known design point."""
        found = self.found
        starts = found.unexplained(failing)
        due = self.local_search.screened(starts, np.ones(len(starts), dtype=bool), self.patience)
        self._descend_from(u for u in starts[due] if found.depth(u) < 1)

    def _try_other_steps(self) -> None:
        """If some inputs are rounded, a nearer point may lie on other steps of theirs."""
        margin = self.margin
        found = self.found
        is_due = 0 < found.beta < min(self.beta_after_steps - LEAST_GAIN, REACH)
        if not (self.is_thorough and is_due):
            return
        self.beta_after_steps = found.beta
        try:
            with np.errstate(all="ignore"):
                nearest = nearest_on_any_step(margin, found.points[0].u)
        except TooManySteps:
            self.has_too_many_steps = True
            return
        if nearest is not None:
            found.drop_points_that_hold()
            found.add(Descent(nearest, converged=True))
            self.beta_after_steps = found.beta
        self._descend_from_nearer_failures()

    def _probe(self, radius: float) -> None:
        """Evaluate probes in and round a ball, and descend from three kinds of them."""
        margin = self.margin
        found = self.found
        u = self._affordable_probes(radius)
        values = margin(u)

        # 1. Probes that fail.
        self._descend_from_unexplained(u.T[values < 0])
        safe_radii = np.linalg.norm(u[:, values > 0], axis=0)
        self.safe_probe_radii = np.r_[self.safe_probe_radii, safe_radii]

        # 2. Local minima of the margin, inside the ball or on the shell round it.
        inner = (np.linalg.norm(u, axis=0) < 1.01 * SHELL * radius) & ~np.isnan(values)
        minima = np.flatnonzero(inner)[local_minima(u[:, inner], values[inner])]
        due = minima[self.local_search.screened(u.T[minima], values[minima] < 0, self.patience)]
        self._descend_from(newton_to_failure(margin, u[:, i], values[i]) for i in due)

        # 3. The nearest undefined probe: g often fails at the edge of its domain, as log(x) + 5 does.
        undefined = u.T[np.isnan(values)][:1]
        self._descend_from(margin.failure_before_nan(probe, found.beta) for probe in undefined)

    def _affordable_probes(self, radius: float) -> Array:
        """The usual probes, with two more on each axis, or as many as the budget allows."""
        affordable = int(self.probe_share * self.margin.calls_left)
        with_axes = affordable >= 4 * self.dim
        if with_axes:
            affordable -= 2 * self.dim
        count = max(min(self.probes, affordable), LEAST_PROBES)
        if count < self.probes or not with_axes:
            self.probes_were_cut = True
        return sobol_probes(self.dim, count, radius, self.rng, with_axes=with_axes)

    def _descend_from(self, starts: Iterable[Array | None]) -> None:
        """Pass a generator, so that each start is chosen in the light of the descents before it."""
        self.local_search.from_each(starts, self.patience)
