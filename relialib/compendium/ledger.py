"""The verdict that a notebook computes for each of a paper's claims."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ..model.problem import Problem
from ..results import FormResult, SimulationResult
from . import one_run, rules
from .one_run import Reference
from .register import Register
from .rules import Judgement, text
from .runs import Runs

CONTROL_TOO = " The control passes too, so this check says nothing about the method."


class Ledger(Register):
    """Judges claims by rule, with a method for each kind of result.

    It never reads the verdict that is expected: the runner compares them.
    """

    def deterministic(
        self, claim: str, computed: Any, reference: Any = None, remark: str = ""
    ) -> None:
        """Reproduced if equal at the printed digits."""
        printed, ours = self._numbers(claim), np.ravel(computed)
        equal = len(ours) == len(printed) and all(p.meets(x, x) for p, x in zip(printed, ours))
        agreed = reference is None or np.allclose(ours, np.ravel(reference), rtol=1e-3)
        note = f"{'Equal' if equal else 'Not equal'} at the printed digits. {remark}"
        self._judge(claim, equal, agreed, text(computed), text(reference), note)

    def simulation(self, prefix: str, ours: SimulationResult, exact: float, n: float) -> None:
        """Judge `prefix`.beta and .pf, printed from n samples, against the quadrature value."""
        low, high = rules.sampling_band(exact, ours.calls)
        agreed, band = low <= ours.pf <= high, rules.sampling_band(exact, n)
        (beta,), (pf,) = self._numbers(f"{prefix}.beta"), self._numbers(f"{prefix}.pf")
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

    def as_printed(self, prefix: str, runs: Runs, reference: Reference) -> None:
        """Judge a search's `prefix`.beta and .pf. `reference` is the true β and design point u."""
        for name, rule in (("beta", one_run.beta), ("pf", one_run.pf)):
            (printed,) = self._numbers(claim := f"{prefix}.{name}")
            self._beside_control(claim, rule, runs, printed, reference)

    def point_as_printed(self, claim: str, runs: Runs, reference: Reference) -> None:
        """Judge a search's design point, printed in the order of the problem's variables."""
        self._beside_control(claim, one_run.point, runs, self._numbers(claim), reference)

    def after_iteration(self, claim: str, runs: Runs, iteration: int) -> None:
        """Place among our runs the β and the Pf that the paper's one run had at some iteration."""
        self._beside_control(claim, one_run.row, runs, self._numbers(claim), iteration)

    def settling(self, claim: str, runs: Runs, within: Sequence[float] = (0,)) -> None:
        """Place among our runs the iteration at which the paper's one run settled.

        `within` has an entry per printed count: 0 if β has stopped changing at four decimals, or
        the share of its final value that it stays within.
        """
        self._beside_control(claim, one_run.settling, runs, self._numbers(claim), within)

    def by_reference(self, prefix: str, beta: float) -> None:
        """Judge `prefix`.beta and .pf by the true β alone, where no search settings are printed."""
        (printed,), (pf,) = self.printed(f"{prefix}.beta"), self._numbers(f"{prefix}.pf")
        for name, value, met in (
            ("beta", beta, rules.near(printed, beta)),
            ("pf", ndtr(-beta), rules.gives_pf(beta, pf)),
        ):
            note = (
                f"The reference β, ±0.5%, {'covers' if met else 'misses'} it. This tests the value, "
                "not the method, whose settings for this example are not printed."
            )
            self._judge(f"{prefix}.{name}", met, True, text(value), text(value), note)

    def conclusion(
        self,
        claim: str,
        holds: bool,
        meaning: str,
        evidence: str,
        control: bool | None = None,
        otherwise: str = "differs",
    ) -> None:
        """A claim in words, and whether it `holds` in the `meaning` that we give it.

        `control` says whether it holds for random sampling too. A claim that is tested on the
        paper's own tables is `otherwise="inconsistent"`.
        """
        note = f"Taken to mean: {meaning}. {evidence}" + CONTROL_TOO * bool(holds and control)
        judgement = Judgement("reproduced" if holds else otherwise, _truth(holds), "", note)
        self._record(claim, judgement, "" if control is None else _truth(control))

    def search(
        self, prefix: str, runs: Sequence[FormResult], reference: FormResult, why: str = ""
    ) -> None:
        """Judge `prefix`.beta and .pf by the median of `form_runs`. `why` explains a difference.

        Like `point` and `iterations`, this tests the search with our safeguards, and has no
        control. To test the paper's method, use `as_printed`.
        """
        median = float(np.median([run.beta for run in runs]))
        (beta,), (pf,) = self._numbers(f"{prefix}.beta"), self._numbers(f"{prefix}.pf")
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

    def statement(self, claim: str, holds: bool, confirmed: bool, evidence: str) -> None:
        """A claim in words: whether it `holds` in our rerun, and by the independent method."""
        texts = _truth(holds), _truth(confirmed)
        self._judge(claim, holds and confirmed, holds == confirmed, *texts, evidence)

    def cross_check(
        self, claim: str, contradictions: Mapping[str, bool], otherwise: str, computed: str = ""
    ) -> None:
        """A claim that cannot be rerun: inconsistent if any of the named contradictions is true.

        `otherwise` says why it stays undetermined: a missing input, or one unseeded run.
        """
        found = " ".join(what for what, true in contradictions.items() if true)
        verdict = "inconsistent" if found else "undetermined"
        self._record(claim, Judgement(verdict, computed, "", found or otherwise))

    def missing_input(self, prefix: str, what: str) -> None:
        """`prefix`.beta and .pf cannot be rerun, but they must still agree with each other."""
        (beta,), (pf,) = self.printed(f"{prefix}.beta"), self._numbers(f"{prefix}.pf")
        clash = {"The printed Pf is not Φ(−β) of the printed β.": not rules.gives_pf(beta, pf)}
        for name in ("beta", "pf"):
            self.cross_check(f"{prefix}.{name}", clash, f"Missing input: {what}.")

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
        clash = {f"The paper runs only {limit} iterations.": max(self.printed(claim)) > limit}
        note = (
            f"One unseeded run. Nine in ten of ours settle within 0.5% at {word} {low} to {high}."
        )
        self.cross_check(claim, clash, note, str(median))

    def _beside_control(
        self, claim: str, rule: Callable[..., Judgement], runs: Runs, *given: Any
    ) -> None:
        ours, control = rule(runs, *given), rule(runs.control, *given)
        if ours.verdict in ("reproduced", "plausible") and control.verdict in (
            ours.verdict,
            "reproduced",
        ):
            ours = ours._replace(note=ours.note + CONTROL_TOO)
        self._record(claim, ours, control.computed)

    def _judge(
        self, claim: str, met: bool, agreed: bool, computed: str, reference: str, note: str
    ) -> None:
        verdict = "reproduced" if met else "differs" if agreed else "undetermined"
        if verdict == "undetermined":
            note = f"Our rerun and the independent value disagree. {note}"
        self._record(claim, Judgement(verdict, computed, reference, note.strip()))


def _truth(holds: bool) -> str:
    return "true" if holds else "false"
