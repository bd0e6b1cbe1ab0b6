"""The verdict that a notebook computes for each of a paper's claims."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ..results import SimulationResult
from . import one_run, rules, wording
from .earlier_rules import EarlierRules
from .one_run import Reference
from .rules import Judgement, text
from .runs import Runs

CONTROL_TOO = " Random sampling passes this check too, so it says little about the search."


class Ledger(EarlierRules):
    """Judges claims by rule, with a method for each kind of result.

    It never reads the verdict that is expected: the runner compares them.
    """

    def deterministic(
        self, claim: str, computed: Any, reference: Any = None, remark: str = ""
    ) -> None:
        """Reproduced if equal at the printed digits, and undetermined if the reference objects."""
        ours = np.ravel(computed)
        equal = all(p.covers(x) for p, x in zip(self._numbers(claim, len(ours)), ours))
        note = f"{'Equal' if equal else 'Not equal'} at the printed digits. {remark}"
        agreed = rules.agrees(ours, reference)
        self._judge(claim, equal, agreed, text(computed), text(reference), note)

    def sampled(self, claim: str, ours: SimulationResult, exact: float, n: float) -> None:
        """Judge a Monte Carlo result that the paper took from n samples, given the exact Pf.

        The claim's quantity says whether it is a Pf, or the "beta" that belongs to one.
        """
        printed, computed, reference = self._number(claim), ours.pf, exact
        if self._claim(claim)["quantity"] == "beta":
            printed, computed, reference = printed.as_pf(), ours.beta, -ndtri(exact)
        low, high = rules.sampling_band(exact, ours.calls)
        within = printed.meets(*rules.sampling_band(exact, n))
        note = (
            f"The printed value is {'within' if within else 'beyond'} the sampling error of "
            f"{n:,.0f} samples ({rules.STANDARD_ERRORS} standard errors) of the reference, which "
            "is exact integration."
        )
        agreed = low <= ours.pf <= high
        if agreed:
            note += f" Our simulation of {ours.calls:,} samples agrees with the reference."
        self._judge(claim, within, agreed, text(computed), text(reference), note)

    def as_printed(self, prefix: str, runs: Runs, reference: Reference) -> None:
        """Judge a search's `prefix`.beta and .pf. `reference` is the true β and design point u."""
        beta, pf = self._number(f"{prefix}.beta"), self._number(f"{prefix}.pf")
        share = one_run.share_near(runs.control, beta.value)
        remark = f"With random sampling in the search's place, {share:.0%} do."
        self._beside_control(f"{prefix}.beta", one_run.beta, runs, beta, reference, remark=remark)
        self._beside_control(f"{prefix}.pf", one_run.pf, runs, pf, reference)

    def point_as_printed(self, claim: str, runs: Runs, reference: Reference) -> None:
        """Judge a search's design point, printed in the order of the problem's variables."""
        printed = self._numbers(claim, len(runs.problem.variables))
        self._beside_control(claim, one_run.point, runs, printed, reference)

    def after_iteration(self, claim: str, runs: Runs, iteration: int) -> None:
        """Place among our runs the β and the Pf that the paper's one run had at some iteration."""
        self._beside_control(claim, one_run.row, runs, self._numbers(claim, 2), iteration)

    def settling(self, claim: str, runs: Runs, within: Sequence[float] = (0,)) -> None:
        """Place among our runs the iteration at which the paper's one run settled.

        `within` has an entry per printed count: 0 if β has stopped changing at four decimals, or
        the share of its final value that it stays within.
        """
        printed = self._numbers(claim, len(within))
        self._beside_control(claim, one_run.settling, runs, printed, within)

    def by_reference(self, prefix: str, beta: float) -> None:
        """Judge `prefix`.beta and .pf by the true β alone, where no search settings are printed."""
        printed, pf = self._number(f"{prefix}.beta").value, self._number(f"{prefix}.pf")
        for name, value, met in (
            ("beta", beta, rules.near(printed, beta)),
            ("pf", ndtr(-beta), rules.gives_pf(beta, pf)),
        ):
            note = (
                f"The printed value {'agrees' if met else 'does not agree'} with the reference, "
                "allowing 0.5% in β. This tests the value and not the search, whose settings for "
                "this example are not printed."
            )
            self._judge(f"{prefix}.{name}", met, np.isfinite(beta), "", text(value), note)

    def conclusion(
        self,
        claim: str,
        holds: bool,
        meaning: str,
        evidence: str,
        control: bool | None = None,
        otherwise: str = "differs",
        *,
        unless: Mapping[str, bool] | None = None,
        runs: Runs | None = None,
    ) -> None:
        """Judge a claim in words.

        Parameters
        ----------
        holds, meaning, evidence
            Whether it passes our test, what that test is, and the figures in whole sentences.
        control
            Whether it holds for random sampling too.
        otherwise
            The verdict if it fails: "inconsistent" where the test is on the paper's own tables.
        unless
            Other readings, each in words that follow "the claim holds", with whether the claim holds under it.
            If one bears the paper out, a claim that fails our test is only undetermined.
        runs
            The runs that the test rests on, if any. Too few of them leave it undetermined.
        """
        saving = [reading for reading, holds_there in (unless or {}).items() if holds_there]
        too_few = "" if runs is None else rules.too_few(len(runs.beta))
        if too_few:
            verdict, note = "undetermined", f"{too_few} {evidence}"
        elif holds:
            verdict, note = "reproduced", (evidence + CONTROL_TOO if control else evidence)
        elif saving:
            verdict = "undetermined"
            note = f"{evidence} But the claim holds {', or '.join(saving)}."
        else:
            verdict, note = otherwise, evidence
        computed = "" if verdict == "undetermined" else _truth(holds)
        judgement = Judgement(verdict, computed, "", f"{note} {wording.OUR_TEST} {meaning}.")
        self._record(claim, judgement, "" if control is None else _truth(control))

    def statement(self, claim: str, holds: bool, confirmed: bool, evidence: str) -> None:
        """A claim in words: whether it `holds` in our rerun, and by the independent method."""
        texts = _truth(holds), _truth(confirmed)
        self._judge(claim, holds and confirmed, holds == confirmed, *texts, evidence)

    def cross_check(
        self,
        claim: str,
        contradictions: Mapping[str, bool],
        otherwise: str,
        computed: str = "",
        reference: str = "",
    ) -> None:
        """A claim that cannot be rerun: inconsistent if any of the named contradictions is true.

        `otherwise` says why it stays undetermined: a missing input, or one unseeded run.
        """
        found = " ".join(what for what, true in contradictions.items() if true)
        verdict = "inconsistent" if found else "undetermined"
        self._record(claim, Judgement(verdict, computed, reference, found or otherwise))

    def missing_input(self, prefix: str, what: str) -> None:
        """`prefix`.beta and .pf cannot be rerun, but they must still agree with each other."""
        beta, pf = self._number(f"{prefix}.beta").value, self._number(f"{prefix}.pf")
        clash = {"The printed Pf is not Φ(−β) of the printed β.": not rules.gives_pf(beta, pf)}
        self._forget_supplied(prefix)
        for name in ("beta", "pf"):
            self.cross_check(f"{prefix}.{name}", clash, f"Missing input: {what}.")

    def _beside_control(
        self, claim: str, rule: Callable[..., Judgement], runs: Runs, *given: Any, remark: str = ""
    ) -> None:
        """Judge the runs by a rule, and say if their control would have passed it too."""
        ours, control = rule(runs, *given), rule(runs.control, *given)
        note = f"{ours.note} {remark}".strip()
        passes = ours.verdict in ("reproduced", "plausible")
        if passes and control.verdict in (ours.verdict, "reproduced"):
            note += CONTROL_TOO
        self._record(claim, ours._replace(note=note), control.computed)


def _truth(holds: bool) -> str:
    return "true" if holds else "false"
