"""Verdicts on what a paper prints from one run of its search, given our runs as printed.

Two questions are kept apart. Is the value right? A reference says, and the runs have no voice.
Does the printed method give it? The runs say: the typical one, or any of their central 99%.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from relialib.as_printed import Runs
from relialib.results import FormResult

from . import rules
from .rules import ALLOWED, SEARCH_TOLERANCE, Judgement, Printed, text

Reference = tuple[float, np.ndarray]  # the signed β, and the design point in standard normal space


def as_reference(reference: Reference | FormResult) -> Reference:
    """The signed β and the design point, from that pair or from a converged `FormResult`."""
    if not isinstance(reference, FormResult):
        return reference
    if not reference.converged:
        raise ValueError(f"a reference must have converged, but {reference.message}")
    return reference.beta, reference.u


def share_near(runs: Runs, beta: float | Printed) -> float:
    """The share of the runs that end within 0.5% of `beta`, or of what rounds to it if printed."""
    if isinstance(beta, Printed):
        return float(np.mean([beta.matches(ours) for ours in runs.beta]))
    return float(np.mean([rules.near(ours, beta) for ours in runs.beta]))


def beta(runs: Runs, printed: Printed, reference: Reference | FormResult) -> Judgement:
    """A printed β is reproduced if the reference and our median run are each within 0.5% of it.

    It stands for all that rounds to it.
    If the runs' β has no sign, it is judged as a distance, and the reason gives the signed β too.
    """
    signed, _ = as_reference(reference)
    true = signed if runs.signed else abs(signed)
    right = printed.matches(true)
    typical = printed.matches(runs.median)
    shown = text(true, "z.4f", [printed])
    gap = abs(printed.value - true) / abs(true) if true else np.inf
    side = "above" if printed.value > true else "below"
    percent = rules.legible(f"{100 * gap:.1f}", 100 * gap, Printed(*[100 * SEARCH_TOLERANCE] * 3))
    note = f"The printed β is {percent}% {side} the reference, {shown}."
    if gap < 0.001:
        note = f"The printed β is within 0.1% of the reference, {shown}."
    if true != signed:
        note = (
            f"The paper's β is a distance, with no sign. The nearest point of the limit state is at "
            f"{shown}, and the printed β is {percent}% {side} that. With its sign, the reference "
            f"β is {signed:.4f}."
        )
    if right and gap > SEARCH_TOLERANCE:
        note += f" Allowing for the rounding of the printed β, the two agree within {ALLOWED}."
    place = _Place(runs.beta, printed)
    if not (right and typical):
        verb = "includes" if place.inside else "leaves out"
        note += f" 99% of our runs end in the range {place.span}, which {verb} the printed value."
    note += (
        f" Of our {len(runs.beta):,} runs, {share_near(runs, printed):.0%} end within "
        f"{ALLOWED} of the printed β."
    )
    ours = text(runs.median, beside=[printed])
    return place.decide(ours, note, text(signed, beside=[printed]), right, typical)


def pf(runs: Runs, printed: Printed, reference: Reference | FormResult) -> Judgement:
    """A printed Pf is reproduced if the reference and our median run give it, allowing 0.5% in β."""
    true_beta, _ = as_reference(reference)
    right = rules.gives_pf(true_beta, printed)
    typical = rules.gives_pf(runs.median, printed)
    true = ndtr(-true_beta)
    ours = ndtr(-runs.median)
    shown = text(ours, ".3g", [printed])
    note = (
        f"The reference β gives Pf = {text(true, '.3g', [printed])}, and our median run {shown}. "
    )
    if printed.covers(true) and printed.covers(ours):
        note += "Both round to the printed value."
    elif right and typical:
        note += f"The printed Pf agrees with both, allowing {ALLOWED} in β."
    elif right:
        note += (
            f"Allowing {ALLOWED} in β, the printed Pf agrees with the reference, but not that run."
        )
    else:
        note += f"The printed Pf does not agree with the reference, even allowing {ALLOWED} in β."
    place = _Place(ndtr(-runs.beta), printed, ".3g")
    return place.decide(shown, note, text(true, beside=[printed]), right, typical)


def point(runs: Runs, printed: Sequence[Printed], reference: Reference | FormResult) -> Judgement:
    """Judge a printed design point, whose coordinates are in the order of the problem's variables.

    It is reproduced if a point that rounds to it is on the limit state, as far away as the reference
    and our median run.
    """
    problem = runs.problem
    signed, true_u = as_reference(reference)
    true = abs(signed)
    median = abs(runs.median)
    distance, gap = rules.locate_unrounded(problem, printed, true_u, true)
    if gap > SEARCH_TOLERANCE * distance or not rules.near(distance, true):
        as_it_stands = dict(zip(problem.variables, (p.value for p in printed)))
        distance, gap = rules.locate(problem, as_it_stands)
    toward_ours, _ = rules.locate_unrounded(problem, printed, true_u, median)
    on_surface = gap <= SEARCH_TOLERANCE * distance
    right = on_surface and rules.near(distance, true)
    subject = "Within its rounding, the" if right else "The"
    note = (
        f"{subject} printed point lies {'on' if on_surface else 'off'} the limit state, at a distance "
        f"of {distance:.3f} from the origin, and the nearest point lies at {true:.3f}."
    )
    if right:
        note += (
            f" Our median run ends at {median:.3f}. We compare distances, because a point "
            "can slide some way along the limit state with hardly any change in β."
        )
    ours, nearest = (list(problem.to_x(u).values()) for u in (runs.u[runs.typical], true_u))
    place = _Place(np.abs(runs.beta), Printed(distance, *sorted([distance, toward_ours])))
    typical = rules.near(toward_ours, median)
    return place.decide(
        text(ours, "z.3g", printed), note, text(nearest, "z.4g", printed), right, typical
    )


def row(runs: Runs, printed: Sequence[Printed], iteration: int) -> Judgement:
    """Judge the β and the Pf that the paper's run had after an iteration, counted from 1.

    They are plausible if the two agree, and β lies within the central 99% of our runs.
    """
    its_beta, its_pf = printed
    betas = _betas_after(runs, iteration)
    ours = text([np.median(betas), ndtr(-np.median(betas))], ".4f", printed)
    if not its_pf.meets(*its_beta.as_pf()[1:]):
        return Judgement("inconsistent", ours, "", "The printed Pf is not Φ(−β) of the printed β.")
    place = _Place(betas, its_beta)
    note = (
        f"After iteration {iteration}, the paper's run had β = {its_beta.value:.15g}. Of ours, 99% are then "
        f"in the range {place.span}. The printed Pf follows from the printed β."
    )
    judged = place.decide(ours, note)
    pfs = text(ndtr([-place.high, -place.low]), ".4f", [its_pf] * 2)
    return judged._replace(range=f"{judged.range} {pfs}")


def half_row(runs: Runs, printed: Printed, iteration: int, is_beta: bool) -> Judgement:
    """Judge as `row` does where only the β is printed, or only the Pf."""
    ours = _betas_after(runs, iteration)
    digits = "z.4f"
    if not is_beta:
        ours = ndtr(-ours)
        digits = ".3g"
    place = _Place(ours, printed, digits)
    note = (
        f"After iteration {iteration}, the paper's run had {'β' if is_beta else 'Pf'} = "
        f"{printed.value:.15g}. Of ours, 99% are then in the range {place.span}."
    )
    return place.decide(text(np.median(ours), digits, [printed]), note)


def _betas_after(runs: Runs, iteration: int) -> np.ndarray:
    last = runs.history.shape[1]
    if not 1 <= iteration <= last:
        raise ValueError(f"iteration must be from 1 to the runs' last, {last}, not {iteration!r}")
    return runs.history[:, iteration - 1]


def settling(runs: Runs, printed: Sequence[Printed], within: Sequence[float]) -> Judgement:
    """The iterations at which the paper's run converged are plausible if each lies among our runs.

    `within` says for each count what converged means, as in `settled`.
    """
    each = []
    for count, share in zip(printed, within, strict=True):
        counts = settled(runs.history, share)
        place = _Place(counts, count, "g")
        sense = "stops changing in its fourth decimal"
        if share:
            sense = f"stays within {share:.0%} of its final value"
        note = (
            f"The paper's run converged at iteration {count.value:g}, which we read as when β "
            f"{sense}. 99% of ours do so at iterations {place.span}, and "
            f"{np.mean(counts <= count.value):.0%} as early as the paper's."
        )
        each.append(place.decide(f"{np.median(counts):g}", note))
    verdicts, *columns = zip(*each)
    computed, _, note, percentile, ends = map(" ".join, columns)
    verdict = "differs" if "differs" in verdicts else verdicts[0]
    if verdict == "plausible":
        note += " With such a spread, this check is weak."
    return Judgement(verdict, computed, "", note, percentile, ends)


def settled(history: np.ndarray, within: float = 0.0, digits: int = 4) -> np.ndarray:
    """The iteration, counted from 1, at which each row of β in `history` has converged.

    That is once β stays `within` this share of its final value or, if that is 0, once it stops
    changing at so many `digits` after the point.
    """
    end = history[:, -1:]
    away = history.round(digits) != end.round(digits)
    if within:
        away = np.abs(history - end) > within * np.abs(end)
    iterations = np.arange(1, history.shape[1] + 1)
    return 1 + np.where(away, iterations, 0).max(axis=1)


class _Place:
    """Where a printed value lies among the values of our runs, which are shown with `digits`."""

    def __init__(self, ours: np.ndarray, printed: Printed, digits: str = "z.3f") -> None:
        tail = (1 - rules.CENTRAL_SHARE) / 2
        self.low = np.quantile(ours, tail, method="lower")
        self.high = np.quantile(ours, 1 - tail, method="higher")
        self.inside = printed.meets(self.low, self.high)
        self.ends = text([self.low, self.high], digits, [printed] * 2)
        self.span = self.ends.replace(" ", " to ")
        # Ties count half.
        self.percentile = 50 * (np.mean(ours < printed.low) + np.mean(ours <= printed.high))
        self.too_few = rules.too_few(len(ours))

    def decide(
        self,
        computed: str,
        note: str,
        reference: str = "",
        right: bool = True,
        typical: bool = False,
    ) -> Judgement:
        """The verdict, with the printed value's place among the runs.

        `right` is whether the reference agrees with the printed value, and `typical` whether our
        median run does. The defaults are for a value that has no reference, such as a count of
        iterations, which can be plausible but not reproduced.
        """
        if not right:
            verdict = "differs"
        elif self.too_few:
            verdict = "undetermined"
            note = f"{self.too_few} {note}"
        elif typical:
            verdict = "reproduced"
        else:
            verdict = "plausible" if self.inside else "differs"
        return Judgement(verdict, computed, reference, note, f"{self.percentile:.1f}", self.ends)
