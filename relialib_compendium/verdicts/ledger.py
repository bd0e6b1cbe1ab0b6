"""The verdict that a notebook computes for each of a paper's claims."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.special import ndtr, ndtri

from relialib.as_printed import Runs
from relialib.results import FormResult, SimulationResult

from ..display import plots
from ..display.paper_table import PaperTable, in_paper_shape, listed
from ..display.plain_text import PlainText, verdict_table
from ..display.sheet import Sheet
from . import inputs, one_run, published, records, rules, tally, wording
from .one_run import Reference, as_reference
from .records import BETA_AND_PF, VERDICTS, Row
from .rules import Judgement, Printed, text


class Ledger:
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

    Attributes
    ----------
    claims
        The paper's rows of `claims.csv`, by the claim's name.
    inputs
        The printed or chosen value of each parameter.
    """

    def __init__(
        self,
        paper: str,
        parameters: Mapping[str, Any],
        data: str = "../data",
        *,
        control: bool = True,
    ) -> None:
        self._with_control = control
        self.paper = paper
        self._claims_file = Path(data, "claims.csv")
        every_claim = records.read_claims(self._claims_file)
        self.claims = {
            name.removeprefix(f"{paper}."): {
                column: row[column] for column in records.CLAIM_COLUMNS
            }
            for name, row in every_claim.items()
            if row["paper"] == paper
        }
        if not self.claims:
            papers = sorted({row["paper"] for row in every_claim.values()})
            raise ValueError(f"{self._claims_file}: no paper is called {paper!r}, only {papers}")
        self._variables = parameters
        inputs_file = Path(data, "inputs.toml")
        self._groups = inputs.read_inputs(inputs_file, paper, every_claim.values())
        self._our_run = self._groups.pop(inputs.OUR_RUN, {})
        self.inputs = inputs.parameters(self._groups)
        if unknown := [name for name in self.inputs | self._our_run if name not in parameters]:
            raise ValueError(f"{inputs_file}: the notebook has no parameter {unknown[0]!r}")
        inputs.check_kinds(self.inputs, parameters)
        self._published = published.read(Path(data))
        self._supplied: dict[str, tuple[str, str]] = {}  # a claim: its table's name, and a caveat
        self._rows: dict[str, Row] = {}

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
        claims = self._named(claim)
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
            self._judge(each, ours, true, note, met=equal, agreed=agreed)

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
        if isinstance(exact, SimulationResult):
            if not (exact.converged and exact.pf):
                cause = exact.message or "no sample failed"
                raise ValueError(f"a reference must have converged, but {cause}")
            pf = exact.pf
            error = exact.cov * pf
            source = f"an estimate by {exact.method}. Its own standard error, {exact.cov:.1%}, is allowed for"
        else:
            pf = exact
            error = 0.0
            source = "exact integration"
        low, high = rules.sampling_band(pf, ours.calls, error)
        agreed = low <= ours.pf <= high
        for each in self._named(claim):
            printed = self._number(each)
            computed = ours.pf
            reference = pf
            if self._quantity(each) == "beta":
                printed = printed.as_pf()
                computed = ours.beta
                reference = -ndtri(pf)
            within = printed.meets(*rules.sampling_band(pf, n, error))
            note = (
                f"The printed value is {'within' if within else 'beyond'} the sampling error of "
                f"{n:,.0f} samples ({rules.STANDARD_ERRORS} standard errors) of the reference, which "
                f"is {source}."
            )
            if agreed:
                note += f" Our simulation of {ours.calls:,} samples agrees with the reference."
            self._judge(each, computed, reference, note, met=within, agreed=agreed)

    def as_printed(
        self, prefix: str, runs: Runs, reference: Reference | FormResult, remark: str = ""
    ) -> None:
        """Judge a search's β, its Pf or both, by the reference and by our median run.

        `remark` is a sentence to add to the reason.
        """
        for claim in self._named(prefix):
            rule = one_run.beta if self._is_beta(claim) else one_run.pf
            printed = self._number(claim)
            more = remark
            if rule is one_run.beta and self._with_control:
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
            is_beta = self._is_beta(claim)
            printed = self._number(claim)
            self._beside_control(claim, one_run.half_row, runs, printed, iteration, is_beta)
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
        for claim in self._named(prefix):
            is_beta = self._is_beta(claim)
            printed = self._number(claim)
            value = beta if is_beta else ndtr(-beta)
            met = printed.matches(beta) if is_beta else rules.gives_pf(beta, printed)
            note = (
                f"The printed value {'agrees' if met else 'does not agree'} with the reference, "
                f"allowing {rules.ALLOWED} in β, and its rounding. This tests the value and not the search, whose "
                "settings for this example are not printed."
            )
            if doubt:
                note = f"{doubt}. {note}"
            if doubt and not met:
                note = f"{doubt}. So it proves nothing that this model misses the printed value."
                self.cross_check(claim, {}, note, reference=text(value, beside=[printed]))
            else:
                self._judge(claim, None, value, note, met=met, agreed=np.isfinite(beta))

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
            verdict = "undetermined"
            note = f"{too_few} {evidence}"
        elif holds:
            verdict = "reproduced"
            note = evidence + wording.CONTROL_TOO if control else evidence
        elif favourable:
            verdict = "undetermined"
            note = f"{evidence} But the claim holds {', or '.join(favourable)}."
        else:
            verdict = otherwise
            note = evidence
        computed = "" if verdict == "undetermined" else _truth(holds)
        judgement = Judgement(verdict, computed, "", f"{note} Our test: {meaning}.")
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
        for claim in self._named(prefix):
            self._supplied.pop(claim, None)  # a live notebook may have dropped its table since
            stem = claim.rpartition(".")[0]
            pair = [f"{stem}.beta", f"{stem}.pf"]
            clashes = {}
            if claim in pair and all(each in self.claims for each in pair):
                beta, pf = map(self._number, pair)
                consistent = rules.gives_pf(beta.nearest(pf.as_beta().value), pf)
                clashes["The printed Pf is not Φ(−β) of the printed β."] = not consistent
            self.cross_check(claim, clashes, f"Missing input: {what}.")

    @property
    def verdicts(self) -> dict[str, Row]:
        """The verdicts so far by the claim's name, marked where they are not the published ones."""
        return {
            claim: published.marked(self._unless_changed(claim, row), self._published)
            for claim, row in self._rows.items()
        }

    def printed(self, claim: str) -> list[float]:
        """The numbers that a claim prints, in order."""
        return [number.value for number in self._numbers(claim)]

    def changes(self, claim: str | None = None) -> list[inputs.Change]:
        """The ways in which the inputs are not those of `inputs.toml`: all, or those of one claim."""
        return inputs.changes(self._groups, self._variables, claim)

    def changed(self, claim: str | None = None, mark: str | None = None) -> str:
        """The `changes` in words, such as "load = 70", or nothing if there are none.

        The `mark` "changed" keeps only those to printed inputs, and "supplied" the others.
        """
        words = (each.what for each in self.changes(claim) if mark in (None, each.mark))
        return ", ".join(dict.fromkeys(words))

    def supply(self, pattern: str, table: Any, caveat: str = "") -> None:
        """Say that the claims that match will be judged with a file that the paper does not give.

        `table` is its path or a DataFrame, and `caveat` a sentence to add to their reasons.
        """
        for claim in self._matching(pattern):
            self._supplied[claim] = inputs.table_name(table), caveat

    def shown(self, pattern: str, why: str, when: bool) -> None:
        """Give the `cause` of some misses, but only `when` this run has shown it."""
        if when:
            self.cause(pattern, why, shown=True)

    def conjectured(self, pattern: str, why: str) -> None:
        """Give a possible `cause` of some misses, which nothing here can prove."""
        self.cause(pattern, why, shown=False)

    def cause(self, pattern: str, why: str, shown: bool) -> None:
        """Add a cause to those matching results that are neither reproduced nor undetermined.

        `why` is in words that follow a colon. Unless this run has `shown` it, it is a conjecture.
        """
        cause = (wording.SHOWN if shown else wording.CONJECTURED) + why
        for claim in self._judged(pattern):
            row = self._rows[claim]
            if row["verdict"] not in ("reproduced", "undetermined") and cause not in row["cause"]:
                row["cause"] = f"{row['cause']} {cause}".strip()

    def open_with(self, pattern: str, finding: str) -> None:
        """Put the main `finding`, a sentence, first in the reason of each matching result that differs."""
        for claim in self._judged(pattern):
            row = self._rows[claim]
            if row["verdict"] == "differs":
                row["note"] = f"{finding} {row['note']}"

    def table(
        self, caption: str, header: Sequence[str], rows: Iterable[Sequence[Any]], remark: str = ""
    ) -> PaperTable:
        """Rebuild a printed table, with our value and the verdict beside each result.

        An entry of a row is a `paper_table.Cell` for a result, and otherwise text. `remark` goes
        under the table. This gives a DataFrame of text, with its reasons in `attrs["reasons"]`.
        """
        return in_paper_shape(caption, header, rows, self.verdicts, remark)

    def in_text(self, caption: str, *patterns: str) -> PaperTable:
        """List the results that match, which the paper prints outside its tables, as `table` does."""
        verdicts = self.verdicts
        return listed(caption, [verdicts[claim] for claim in self._judged(*patterns)])

    def tabulated(self) -> PlainText:
        """List each tabulated β and Pf judged so far, in plain text that nbval compares by row."""
        verdicts = self.verdicts
        judged = [verdicts[name] for name in self.claims if name in verdicts]
        return verdict_table(tally.groups(judged).get(tally.TABULATED, []))

    def figure(self, figure: Figure, name: str, play: Runs | None = None) -> None:
        """Save and display a figure, with a warning across it if any input is changed or supplied.

        Its file is named by the paper's key and `name`. If `play` holds runs in two variables, a
        slider in the report plays the first.
        """
        plots.show(figure, f"{self.paper}_{name}", self.stamp, play)

    @property
    def stamp(self) -> str:
        """What is written across a figure if any input is changed or supplied, or else nothing."""
        if self.changed(mark="changed"):
            return f"{wording.CHANGED}: not the paper's model"
        return f"{wording.SUPPLIED}: not taken from the paper" if self.changes() else ""

    def summary(self) -> Sheet:
        """Write the verdicts for the `relialib` command, and count them. A notebook ends with this.

        Every claim must have a verdict by now.
        """
        self._judged("*")
        rows = list(self.verdicts.values())
        file = records.output_folder("verdicts") / f"{self.paper}.csv"
        file.write_bytes(records.verdicts_csv(rows))
        counts = tally.headline(rows)
        return Sheet.of({"What the paper prints": counts, "Verdicts": counts.values()})

    def __repr__(self) -> str:
        lines = []
        if changed := self.changed(mark="changed"):
            lines.append(f"{wording.CHANGED}: {changed}.")
            lines.append("Results that depend on them are not the paper's, and get no verdict.")
        if supplied := self.changed(mark="supplied"):
            lines.append(f"{wording.SUPPLIED}: {supplied}.")
            lines.append("They are not taken from the paper. Verdicts that rest on them say so.")
        if lines:
            return "\n".join([*lines, "The prose below may not describe this run."])
        opening = f"{len(self.claims)} printed results to judge."
        own = ", ".join(each.what for each in inputs.changes({"*": self._our_run}, self._variables))
        if own:
            return f"{opening} This is your own run, with {own}. No other parameter is changed."
        return f"{opening} No parameter is changed or supplied."

    def _quantity(self, claim: str) -> str:
        """What a claim prints: its quantity, or "beta" or "pf" if only its id says so."""
        quantity = self._claim(claim)["quantity"]
        ending = claim.rpartition(".")[2]
        if quantity not in BETA_AND_PF and ending in BETA_AND_PF:
            return ending
        return quantity

    def _named(self, name: str) -> list[str]:
        """The claims that a name stands for: one claim, or else a prefix's β and Pf."""
        if name in self.claims:
            return [name]
        pair = [claim for claim in (f"{name}.beta", f"{name}.pf") if claim in self.claims]
        if not pair:
            raise ValueError(
                f"{self._claims_file}: there is no claim {self.paper}.{name}, nor one with .beta "
                "or .pf after that"
            )
        return pair

    def _is_beta(self, claim: str) -> bool:
        """Whether a claim prints a β. If not, it must print a Pf."""
        quantity = self._quantity(claim)
        if quantity not in BETA_AND_PF:
            raise self._error(claim, f"this rule needs the quantity beta or pf, not {quantity!r}")
        return quantity == "beta"

    def _numbers(self, claim: str, count: int | None = None) -> list[Printed]:
        """The numbers that a claim prints. There must be at least one, and `count` if given."""
        words = self._claim(claim)["printed"]
        try:
            numbers = [Printed.parse(word) for word in words.split()]
        except ValueError as error:
            raise self._error(claim, str(error)) from None
        if not numbers:
            raise self._error(claim, "the printed value is empty")
        if count not in (None, len(numbers)):
            raise self._error(claim, f"expected {count} printed number(s), but found {words!r}")
        return numbers

    def _number(self, claim: str) -> Printed:
        return self._numbers(claim, 1)[0]

    def _error(self, claim: str, cause: str) -> ValueError:
        return ValueError(f"{self._claims_file}, {self.paper}.{claim}: {cause}")

    def _claim(self, name: str) -> Row:
        if name not in self.claims:
            raise ValueError(f"{self._claims_file}: there is no claim {self.paper}.{name}")
        return self.claims[name]

    def _matching(self, *patterns: str) -> list[str]:
        for pattern in patterns:
            if not any(fnmatchcase(name, pattern) for name in self.claims):
                raise ValueError(
                    f"{self._claims_file}: the pattern {pattern!r} matches no claim of "
                    f"{self.paper}. Leave out the paper's prefix, as in {next(iter(self.claims))!r}."
                )
        return [name for name in self.claims if any(fnmatchcase(name, p) for p in patterns)]

    def _judged(self, *patterns: str) -> list[str]:
        """The claims that match, which must all have a verdict."""
        names = self._matching(*patterns)
        if unjudged := [name for name in names if name not in self._rows]:
            raise ValueError(f"these claims have no verdict: {unjudged}")
        return names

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

    def _judge(
        self, claim: str, computed: Any, reference: Any, note: str, *, met: bool, agreed: bool
    ) -> None:
        """Record a verdict: reproduced if our rerun `met` the printed value, and else differs.

        It is undetermined unless our rerun `agreed` with the reference.
        """
        verdict = "reproduced" if met else "differs"
        if not agreed:
            verdict = "undetermined"
            note = f"Our rerun disagrees with the reference, so it proves nothing. {note}"
        ours, true = (text(values, beside=self._numbers(claim)) for values in (computed, reference))
        self._record(claim, Judgement(verdict, ours, true, note.strip()))

    def _record(self, claim: str, judgement: Judgement, control: str = "") -> None:
        if judgement.verdict not in VERDICTS:
            raise ValueError(f"{claim}: a verdict is one of {VERDICTS}, not {judgement.verdict!r}")
        row = self._claim(claim) | judgement._asdict()
        row |= {"control": control, "cause": "", "inputs": ""}
        table, caveat = self._supplied.get(claim, ("", ""))
        supplied = [table] if table else []
        for change in self.changes(claim):
            is_named = table and change.parameter.endswith("_table")
            if change.mark == "supplied" and not is_named:
                supplied.append(change.what)
        if what := ", ".join(dict.fromkeys(supplied)):
            origin = f"Supplied inputs ({what}), not taken from the paper. {caveat}".strip()
            row |= {"inputs": "supplied", "note": f"{origin} {row['note']}"}
        self._rows[claim] = self._unless_changed(claim, row)

    def _unless_changed(self, claim: str, row: Row) -> Row:
        """The row, with its verdict withdrawn if a printed input of the claim is changed."""
        what = self.changed(claim, "changed")
        if not what:
            return row
        note = f"Changed inputs ({what}): not the paper's result."
        return row | {"inputs": "changed", "verdict": "undetermined", "cause": "", "note": note}


def _truth(holds: bool) -> str:
    return "true" if holds else "false"
