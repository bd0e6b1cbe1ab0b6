"""The verdict that a notebook computes for each of a paper's claims."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from relialib.as_printed import Runs
from relialib.results import FormResult, SimulationResult

from . import one_run, rules, wording
from .one_run import Reference, as_reference
from .register import Register
from .rules import Judgement, text


class Ledger(Register):
    """A paper's printed results, with a method to judge each kind and methods to show them.

    A `claim` is named by its id in `claims.csv`, without the paper's key. A `prefix` names a β, a
    Pf, or both by the part before .beta and .pf. A `pattern` matches names, as "example.*" does.
    `runs` come from `relialib.as_printed`. A search's `reference` is a converged `FormResult`, or
    the true β and the design point in standard normal space.

    A verdict is computed without a look at the expected or the published one. If its row then
    differs from that in `verdicts.csv`, it is marked as the reader's own run.

    Parameters
    ----------
    paper
        The paper's key in `claims.csv`.
    parameters
        The notebook's `globals()`. They are compared with `inputs.toml` whenever a verdict is given
        or shown, so that a changed or supplied input cannot pass for the paper's.
    data
        The folder that holds those files.
    control
        Whether to put random sampling to each test of a search too. It changes no verdict.
    """

    def deterministic(
        self,
        claim: str,
        computed: Any,
        reference: Any = None,
        remark: str = "",
        *,
        tolerance: float = 0.0,
    ) -> None:
        """Judge a result that is not random: it must equal `computed` at the printed digits.

        If ours disagrees with an independent `reference`, the claim is undetermined. Either may be
        a converged `FormResult`, which gives its β, Pf or design point in the variables' own units,
        as the claim's quantity says. `claim` may then be a prefix. `remark` is a sentence to add to
        the reason.

        `tolerance` is for a result that hangs on where a solver stops: each printed number may be
        off by this share of ours, beyond its rounding. The reason states it.
        """
        if not 0 <= tolerance < 1:
            raise ValueError(f"tolerance is a share, such as 0.001 for 0.1%, not {tolerance!r}")
        allowing = (
            f", allowing {100 * tolerance:g}% for the solver's tolerance" if tolerance else ""
        )
        claims = self._claim_or_pair(claim)
        are_results = isinstance(computed, FormResult) and isinstance(reference, FormResult | None)
        if len(claims) > 1 and not are_results:
            raise self._error(claim, "this names a β and a Pf, so give FormResults and not numbers")
        for each in claims:
            ours = np.ravel(self._value_of(computed, each))
            true = self._value_of(reference, each)
            printed = self._numbers(each, len(ours))
            equal = all(p.matches(x, tolerance) for p, x in zip(printed, ours))
            note = f"{'Equal' if equal else 'Not equal'} at the printed digits{allowing}. {remark}"
            agreed = rules.agrees(ours, true, tolerance)
            shown = [text(values, beside=printed) for values in (ours, true)]
            self._judge(each, shown[0], shown[1], note, met=equal, agreed=agreed)

    def sampled(
        self, claim: str, ours: SimulationResult, exact: float | SimulationResult, n: float
    ) -> None:
        """Judge a result of `n` samples: it must be within 4 standard errors of the `exact` Pf.

        Where no exact Pf is known, give the result of `estimate_pf` itself, and its own error is
        allowed for. `claim` may be a prefix. If our own simulation disagrees with `exact`, the claim
        is undetermined.
        """
        if isinstance(exact, FormResult):
            raise ValueError(
                "exact must be a number, or the result of estimate_pf. A FormResult's Pf is only "
                "first-order, so pass its .pf only if the limit state is flat in standard normal space."
            )
        if isinstance(exact, SimulationResult) and not (exact.converged and exact.pf):
            cause = exact.message or "no sample failed"
            raise ValueError(f"a reference must have converged, but {cause}")
        for each in self._claim_or_pair(claim):
            self._sampled(each, ours, exact, n)

    def as_printed(
        self, prefix: str, runs: Runs, reference: Reference | FormResult, remark: str = ""
    ) -> None:
        """Judge a search's β, its Pf or both, by the reference and by our median run.

        `remark` is a sentence to add to the reason.
        """
        for quantity, claim in self._beta_and_pf(prefix).items():
            printed, more = self._number(claim), remark
            rule = one_run.beta if quantity == "beta" else one_run.pf
            if quantity == "beta" and self._with_control:
                share = one_run.share_near(runs.control, printed)
                more = f"With random sampling in the search's place, {share:.0%} do. {remark}"
            self._beside_control(claim, rule, runs, printed, reference, remark=more)

    def point_as_printed(self, claim: str, runs: Runs, reference: Reference | FormResult) -> None:
        """Judge a search's design point: it must be on the limit state, at the right distance.

        Its coordinates are printed in the order of the problem's variables.
        """
        printed = self._numbers(claim, len(runs.problem.variables))
        self._beside_control(claim, one_run.point, runs, printed, reference)

    def after_iteration(self, claim: str, runs: Runs, iteration: int) -> None:
        """Judge the β, the Pf or both that the paper's one run had after an iteration, from 1.

        They are plausible if they lie among our runs.
        """
        if len(self._numbers(claim)) == 1:
            (quantity,) = self._beta_and_pf(claim)
            printed = self._number(claim)
            self._beside_control(claim, one_run.half_row, runs, printed, iteration, quantity)
        else:
            self._beside_control(claim, one_run.row, runs, self._numbers(claim, 2), iteration)

    def settling(self, claim: str, runs: Runs, within: Sequence[float] = (0,)) -> None:
        """Judge when the paper's one run converged: plausible if that lies among our runs.

        `within` says what converged means for each printed count: 0 if β has stopped changing at
        four decimals, or else the share of its final value that β stays within.
        """
        printed = self._numbers(claim, len(within))
        self._beside_control(claim, one_run.settling, runs, printed, within)

    def by_reference(self, prefix: str, beta: float | FormResult, doubt: str = "") -> None:
        """Judge a β, a Pf or both by the true `beta` alone, where no settings are printed.

        `doubt` says why the model may not be the paper's, with no last full stop. It opens the
        reason, and makes a miss undetermined.
        """
        if isinstance(beta, FormResult):
            beta, _ = as_reference(beta)
        for quantity, claim in self._beta_and_pf(prefix).items():
            printed = self._number(claim)
            if quantity == "beta":
                value = text(beta, beside=[printed])
                met = printed.matches(beta)
            else:
                value = text(ndtr(-beta), beside=[printed])
                met = rules.gives_pf(beta, printed)
            note = (
                f"The printed value {'agrees' if met else 'does not agree'} with the reference, "
                f"allowing {rules.ALLOWED} in β, and its rounding. This tests the value and not the search, whose "
                "settings for this example are not printed."
            )
            if doubt:
                note = f"{doubt}. {note}"
            if doubt and not met:
                note = f"{doubt}. So it proves nothing that this model misses the printed value."
                self._record(claim, Judgement("undetermined", "", value, note))
            else:
                self._judge(claim, "", value, note, met=met, agreed=np.isfinite(beta))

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
        """Judge a claim in words by whether it `holds` in a test of our own.

        `meaning` is that test, in words that follow "Our test:", and `evidence` its figures, in
        sentences. `control` is whether it holds for random sampling too. `otherwise` is the verdict
        if it fails: "inconsistent" where the test is on the paper's own tables.

        `unless` says whether it holds under other readings, whose keys follow "the claim holds". If
        it does under any, a failure is only undetermined. So is a test on too few `runs`.
        """
        favourable = [reading for reading, holds_there in (unless or {}).items() if holds_there]
        too_few = "" if runs is None else rules.too_few(len(runs.beta))
        if too_few:
            verdict, note = "undetermined", f"{too_few} {evidence}"
        elif holds:
            verdict, note = "reproduced", (evidence + wording.CONTROL_TOO if control else evidence)
        elif favourable:
            verdict = "undetermined"
            note = f"{evidence} But the claim holds {', or '.join(favourable)}."
        else:
            verdict, note = otherwise, evidence
        computed = "" if verdict == "undetermined" else _truth(holds)
        judgement = Judgement(verdict, computed, "", f"{note} {wording.OUR_TEST} {meaning}.")
        self._record(claim, judgement, "" if control is None else _truth(control))

    def cross_check(
        self,
        claim: str,
        contradictions: Mapping[str, bool],
        otherwise: str,
        computed: str = "",
        reference: str = "",
    ) -> None:
        """Judge a claim that cannot be rerun, by whether the paper contradicts it.

        `contradictions` says of each sentence whether it is true, and any that is makes the claim
        inconsistent. With none it is undetermined, for the reason `otherwise`. `computed` and
        `reference` are text to show beside the printed value.
        """
        found = " ".join(what for what, true in contradictions.items() if true)
        verdict = "inconsistent" if found else "undetermined"
        self._record(claim, Judgement(verdict, computed, reference, found or otherwise))

    def missing_input(self, prefix: str, what: str) -> None:
        """Leave any one claim, or a β and its Pf, undetermined because the paper lacks `what`.

        If the paper prints both β and Pf, and they disagree, they are inconsistent instead.
        """
        if self._pair(prefix) or prefix not in self.claims:
            claims, pair = list(self._beta_and_pf(prefix).values()), self._pair(prefix)
        else:  # one claim, which may have a partner
            claims, pair = [prefix], self._pair(prefix.rpartition(".")[0])
        clashes = {}
        if len(pair) == 2 and claims[0] in pair.values():
            beta = self._number(pair["beta"])
            pf = self._number(pair["pf"])
            consistent = rules.gives_pf(beta.nearest(pf.as_beta().value), pf)
            clashes["The printed Pf is not Φ(−β) of the printed β."] = not consistent
        self._forget_supplied(prefix)
        for claim in claims:
            self.cross_check(claim, clashes, f"Missing input: {what}.")

    def _claim_or_pair(self, name: str) -> list[str]:
        return [name] if name in self.claims else list(self._beta_and_pf(name).values())

    def _sampled(
        self, claim: str, ours: SimulationResult, exact: float | SimulationResult, n: float
    ) -> None:
        if isinstance(exact, SimulationResult):
            pf = exact.pf
            error = exact.cov * exact.pf
            source = f"an estimate by {exact.method}. Its own standard error, {exact.cov:.1%}, is allowed for"
        else:
            pf = exact
            error = 0.0
            source = "exact integration"
        printed = self._number(claim)
        computed = ours.pf
        reference = pf
        if self._quantity(claim) == "beta":
            printed = printed.as_pf()
            computed = ours.beta
            reference = -ndtri(pf)
        low, high = rules.sampling_band(pf, ours.calls, error)
        within = printed.meets(*rules.sampling_band(pf, n, error))
        note = (
            f"The printed value is {'within' if within else 'beyond'} the sampling error of "
            f"{n:,.0f} samples ({rules.STANDARD_ERRORS} standard errors) of the reference, which "
            f"is {source}."
        )
        agreed = low <= ours.pf <= high
        if agreed:
            note += f" Our simulation of {ours.calls:,} samples agrees with the reference."
        shown = [text(value, beside=self._numbers(claim)) for value in (computed, reference)]
        self._judge(claim, shown[0], shown[1], note, met=within, agreed=agreed)

    def _value_of(self, result: Any, claim: str) -> Any:
        """The part of a `FormResult` that a claim prints. Anything else is that value already."""
        if not isinstance(result, FormResult):
            return result
        if not result.converged:
            raise self._error(claim, f"a FormResult must have converged, but {result.message}")
        values = {
            "beta": result.beta,
            "pf": ndtr(-result.beta),  # as papers compute it, however many design points there are
            "design_point": list(result.design_point.values()),
        }
        quantity = self._quantity(claim)
        if quantity not in values:
            cause = f"a FormResult gives the quantities {list(values)}"
            raise self._error(claim, f"{cause}, and not {quantity!r}")
        return values[quantity]

    def _beside_control(
        self, claim: str, rule: Callable[..., Judgement], runs: Runs, *given: Any, remark: str = ""
    ) -> None:
        """Judge the runs by a rule, and say if their control would have passed it too."""
        ours = rule(runs, *given)
        control = rule(runs.control, *given) if self._with_control else Judgement("undetermined")
        note = f"{ours.note} {remark}".strip()
        passes = ours.verdict in ("reproduced", "plausible")
        if passes and control.verdict in (ours.verdict, "reproduced"):
            note += wording.CONTROL_TOO
        self._record(claim, ours._replace(note=note), control.computed)


def _truth(holds: bool) -> str:
    return "true" if holds else "false"
