"""Verdicts on what a paper prints from one run of its search, given our runs as printed.

Two questions are kept apart. Is the value right? A reference says, and the runs have no voice.
Does the printed method give it? The runs say: the typical one, or any of their central 99%.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from .._checks import Array
from . import rules
from .rules import Judgement, Printed, text
from .runs import Runs

Reference = tuple[float, Array]  # the signed β, and the design point in standard normal space


def beta(runs: Runs, printed: Printed, reference: Reference) -> Judgement:
    right, typical = rules.near(printed.value, reference[0]), rules.near(runs.median, printed.value)
    share = np.mean([rules.near(b, printed.value) for b in runs.beta])
    note = (
        f"It is {abs(printed.value - reference[0]):.4f} from the reference. "
        f"{share:.0%} of {len(runs.beta):,} runs as printed end within 0.5% of it."
    )
    values = text(runs.median), text(reference[0])
    return _placed(runs.beta, printed, right, typical, *values, note)


def pf(runs: Runs, printed: Printed, reference: Reference) -> Judgement:
    right, typical = rules.gives_pf(reference[0], printed), rules.gives_pf(runs.median, printed)
    note = (
        f"The reference β, ±0.5%, {'covers' if right else 'misses'} this Pf; "
        f"the median β of the runs as printed {'covers' if typical else 'misses'} it."
    )
    values = text(ndtr(-runs.median), ".3g"), text(ndtr(-reference[0]))
    return _placed(ndtr(-runs.beta), printed, right, typical, *values, note, ".3g")


def point(runs: Runs, printed: Sequence[Printed], reference: Reference) -> Judgement:
    """A point is judged by its distance. Its coordinates are in the order of the variables."""
    problem = runs.problem
    distance, gap = rules.locate(problem, dict(zip(problem.variables, (p.value for p in printed))))
    on = gap <= rules.SEARCH_TOLERANCE * distance
    right = on and rules.near(distance, abs(reference[0]))
    note = (
        f"It is {'on' if on else 'off'} the limit state at a distance of {distance:.3f}, where "
        f"the nearest point has {abs(reference[0]):.3f} and the median run {abs(runs.median):.3f}."
    )
    ours, nearest = (list(problem.to_x(u).values()) for u in (np.median(runs.u, 0), reference[1]))
    values = text(ours, "z.3g"), text(nearest, "z.4g")
    typical, exactly = rules.near(abs(runs.median), distance), Printed(*[distance] * 3)
    return _placed(np.abs(runs.beta), exactly, right, typical, *values, note)


def row(runs: Runs, printed: Sequence[Printed], iteration: int) -> Judgement:
    """The β and the Pf that the run had after some iteration, counted from 1."""
    (its_beta, its_pf), betas = printed, runs.history[:, iteration - 1]
    ours = f"{np.median(betas):.4f} {ndtr(-np.median(betas)):.4f}"
    if not its_pf.meets(*its_beta.as_pf()[1:]):
        return Judgement("inconsistent", ours, "", "Its Pf is not Φ(−β) of its β.")
    return _placed(betas, its_beta, True, False, ours, "", "One run. Its Pf follows from its β.")


def settling(runs: Runs, printed: Sequence[Printed], within: Sequence[float]) -> Judgement:
    """The iterations at which the run settled, each in the sense of `settled`."""
    each = []
    for count, share in zip(printed, within, strict=True):
        counts = settled(runs.history, share)
        sense = f"comes within {share:.0%} of its end" if share else "last changes at 4 decimals"
        note = f"{count.value:g} is read as when β {sense}, out of {len(runs.calls)} iterations."
        each.append(_placed(counts, count, True, False, f"{np.median(counts):g}", "", note, "g"))
    verdicts, *columns = zip(*each)
    computed, _, note, percentile, ends = map(" ".join, columns)
    verdict = "differs" if "differs" in verdicts else "plausible"
    return Judgement(verdict, computed, "", note, percentile, ends)


def settled(history: Array, within: float = 0.0, digits: int = 4) -> Array:
    """Per run, the iteration from which β keeps its `digits`, or stays `within` a share of its end."""
    end = history[:, -1:]
    away = history.round(digits) != end.round(digits)
    if within:
        away = np.abs(history - end) > within * np.abs(end)
    return 1 + np.max(away * np.arange(1, history.shape[1] + 1), axis=1)


def _placed(
    ours: Array,
    printed: Printed,
    right: bool,
    typical: bool,
    computed: str,
    reference: str,
    note: str,
    digits: str = "z.3f",
) -> Judgement:
    """The verdict, with the printed value's place among ours. Ties count half."""
    tail = (1 - rules.CENTRAL_SHARE) / 2
    low, high = (
        np.quantile(ours, tail, method="lower"),
        np.quantile(ours, 1 - tail, method="higher"),
    )
    percentile = 50 * (np.mean(ours < printed.low) + np.mean(ours <= printed.high))
    among_ours = "plausible" if right and printed.meets(low, high) else "differs"
    verdict = "reproduced" if right and typical else among_ours
    ends = text([low, high], digits)
    return Judgement(verdict, computed, reference, note, f"{percentile:.1f}", ends)
