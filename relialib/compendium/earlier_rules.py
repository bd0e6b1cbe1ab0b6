"""The `Ledger` methods that only notebooks of earlier releases call. No verdict here uses them."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from ..model.problem import Problem
from ..results import FormResult, SimulationResult
from . import rules
from .register import Register
from .rules import Judgement, text


class EarlierRules(Register):
    """Their notes are kept word for word, because those notebooks have stored them."""

    def simulation(self, prefix: str, ours: SimulationResult, exact: float, n: float) -> None:
        """Judge `prefix`.beta and .pf as `sampled` does, with the notes of the first release."""
        low, high = rules.sampling_band(exact, ours.calls)
        agreed, band = low <= ours.pf <= high, rules.sampling_band(exact, n)
        beta, pf = self._number(f"{prefix}.beta"), self._number(f"{prefix}.pf")
        for name, printed, computed, reference in (
            ("beta", beta.as_pf(), ours.beta, -ndtri(exact)),
            ("pf", pf, ours.pf, exact),
        ):
            within = printed.meets(*band)
            note = (
                f"{'Within' if within else 'Beyond'} {rules.STANDARD_ERRORS} standard errors of "
                f"quadrature; {'so is' if within == agreed else 'unlike'} our run of {ours.calls:,}."
            )
            texts = text(computed), text(reference)
            self._judge(f"{prefix}.{name}", within and agreed, agreed, *texts, note)

    def search(
        self, prefix: str, runs: Sequence[FormResult], reference: FormResult, why: str = ""
    ) -> None:
        """Judge `prefix`.beta and .pf by the median of `form_runs`. `why` explains a difference.

        Like `point` and `iterations`, this tests the search with our safeguards, and has no
        control. To test the paper's method, use `as_printed`.
        """
        median = float(np.median([run.beta for run in runs]))
        beta, pf = self._number(f"{prefix}.beta"), self._number(f"{prefix}.pf")
        agreed, ours = rules.near(median, reference.beta), f"The median β of {len(runs)} runs"
        if 2 * (unconverged := sum(not run.converged for run in runs)) > len(runs):
            ours += f" ({unconverged} not converged)"
        met = rules.near(median, beta.value)
        note = f"{ours} is {abs(median / beta.value - 1):.2%} from it. {why * (not met)}"
        self._judge(f"{prefix}.beta", met, agreed, text(median), text(reference.beta), note)
        met = rules.gives_pf(median, pf)
        note = f"{ours}, ±0.5%, {'covers' if met else 'misses'} this Pf. {why * (not met)}"
        self._judge(f"{prefix}.pf", met, agreed, text(ndtr(-median)), text(reference.pf), note)

    def point(
        self, claim: str, problem: Problem, runs: Sequence[FormResult], reference: FormResult
    ) -> None:
        """Reproduced if the printed point is on the limit state, at the runs' median distance.

        Its coordinates are in the order of the problem's variables.
        """
        median = float(np.median([run.beta for run in runs]))
        distance, gap = rules.locate(problem, dict(zip(problem.variables, self.printed(claim))))
        on = gap <= rules.SEARCH_TOLERANCE * distance
        note = (
            f"It is {'on' if on else 'off'} the limit state, at a distance of {distance:.3f}; "
            f"the runs' median distance is {abs(median):.3f}."
        )
        points = np.median([list(run.design_point.values()) for run in runs], axis=0)
        texts = text(points, "z.3g"), text(list(reference.design_point.values()))
        met, agreed = on and rules.near(abs(median), distance), rules.near(median, reference.beta)
        self._judge(claim, met, agreed, *texts, note)

    def iterations(
        self, claim: str, runs: Sequence[FormResult], limit: float = np.inf, per_round: int = 0
    ) -> None:
        """When one unseeded run settled. It cannot be later than the paper's own `limit`.

        If the paper seems to count rounds of the multiplier method, give the steps `per_round`.
        """
        histories = [np.array(run.history) for run in runs]
        unsettled = [np.abs(h - h[-1]) > rules.SEARCH_TOLERANCE * abs(h[-1]) for h in histories]
        counts = [2 + np.flatnonzero(late).max(initial=-1) for late in unsettled]
        word, counts = (
            ("round", [-(-n // per_round) for n in counts]) if per_round else ("step", counts)
        )
        low, median, high = np.percentile(counts, [5, 50, 95], method="nearest")
        note = (
            f"One unseeded run. Nine in ten of ours settle within 0.5% at {word} {low} to {high}."
        )
        if max(self.printed(claim)) > limit:
            verdict, note = "inconsistent", f"The paper runs only {limit} iterations."
        else:
            verdict = "undetermined"
        self._record(claim, Judgement(verdict, str(median), "", note))
