"""What only notebooks of earlier releases call. No verdict or figure here uses any of it.

A function whose first argument is a `Ledger` is called as its method. The notes are kept word for
word, because old notebooks have stored them.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager

import numpy as np
from IPython.display import display
from scipy.special import ndtr, ndtri

from relialib.problem import Problem
from relialib.results import FormResult, SimulationResult
from relialib_compendium.display.sheet import Sheet
from relialib_compendium.verdicts import rules
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import OPTIONAL_COLUMNS, VERDICTS
from relialib_compendium.verdicts.rules import Judgement, text

from .watch import Watch


def banner(self: Ledger) -> None:
    """Display a line that says whether the inputs are the paper's, as this cell runs."""
    unchanged = (
        f"{len(self.claims)} printed results to judge. If you change a parameter or a "
        "limit state, this line will say so."
    )
    display({"text/plain": repr(self) if self.changes() else unchanged}, raw=True)


def running(self: Ledger, step: str, *patterns: str) -> AbstractContextManager[None]:
    """Mark, in a `with` block, the code that computes results for the claims that match, or all.

    If it runs with a changed input, those claims stay marked as changed until it runs again.
    """
    self._watch = self._watch or Watch(self._groups, self._variables)
    return self._watch.running(step, self._matching(*patterns or ["*"]))


def simulation(self: Ledger, prefix: str, ours: SimulationResult, exact: float, n: float) -> None:
    """Judge a simulation's β and Pf as `sampled` does, in the first release's words."""
    low, high = rules.sampling_band(exact, ours.calls)
    agreed, band = low <= ours.pf <= high, rules.sampling_band(exact, n)
    for quantity, claim in self._beta_and_pf(prefix).items():
        printed, computed, reference = self._number(claim), ours.pf, exact
        if quantity == "beta":
            printed, computed, reference = printed.as_pf(), ours.beta, -ndtri(exact)
        within = printed.meets(*band)
        note = (
            f"{'Within' if within else 'Beyond'} {rules.STANDARD_ERRORS} standard errors of "
            f"quadrature; {'so is' if within == agreed else 'unlike'} our run of {ours.calls:,}."
        )
        self._judge(claim, text(computed), text(reference), note, met=within, agreed=agreed)


def search(
    self: Ledger, prefix: str, runs: Sequence[FormResult], reference: FormResult, why: str = ""
) -> None:
    """Judge a search's β and Pf by the median of `form_runs`. A miss has `why` in its reason.

    Like `point` and `iterations`, this tests the search with our safeguards, and has no control.
    To test the paper's method, use `as_printed`.
    """
    median = float(np.median([run.beta for run in runs]))
    agreed, ours = rules.near(median, reference.beta), f"The median β of {len(runs)} runs"
    unconverged = sum(not run.converged for run in runs)
    if unconverged > len(runs) / 2:
        ours += f" ({unconverged} not converged)"
    for quantity, claim in self._beta_and_pf(prefix).items():
        printed = self._number(claim)
        if quantity == "beta":
            met, texts = rules.near(median, printed.value), (text(median), text(reference.beta))
            note = f"{ours} is {abs(median / printed.value - 1):.2%} from it."
        else:
            met = rules.gives_pf(median, printed)
            texts = text(ndtr(-median)), text(reference.pf)
            note = f"{ours}, ±0.5%, {'covers' if met else 'misses'} this Pf."
        if not met:
            note += f" {why}"
        self._judge(claim, *texts, note, met=met, agreed=agreed)


def point(
    self: Ledger, claim: str, problem: Problem, runs: Sequence[FormResult], reference: FormResult
) -> None:
    """Judge a design point: it must be on the limit state, at the runs' median distance."""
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
    self._judge(claim, *texts, note, met=met, agreed=agreed)


def iterations(
    self: Ledger, claim: str, runs: Sequence[FormResult], limit: float = np.inf, per_round: int = 0
) -> None:
    """Judge when the paper's one run converged. At best this is undetermined.

    A count over the paper's `limit` of iterations is inconsistent. `per_round` is the steps in a
    round, if the paper seems to count rounds of the multiplier method.
    """
    histories = [np.array(run.history) for run in runs]
    unsettled = [np.abs(h - h[-1]) > rules.SEARCH_TOLERANCE * abs(h[-1]) for h in histories]
    counts = [2 + np.flatnonzero(late).max(initial=-1) for late in unsettled]
    word, counts = (
        ("round", [-(-n // per_round) for n in counts]) if per_round else ("step", counts)
    )
    low, median, high = np.percentile(counts, [5, 50, 95], method="nearest")
    note = f"One unseeded run. Nine in ten of ours settle within 0.5% at {word} {low} to {high}."
    if max(self.printed(claim)) > limit:
        verdict, note = "inconsistent", f"The paper runs only {limit} iterations."
    else:
        verdict = "undetermined"
    self._record(claim, Judgement(verdict, str(median), "", note))


def statement(self: Ledger, claim: str, holds: bool, confirmed: bool, evidence: str) -> None:
    """Judge a claim in words that `holds` in our rerun, and is `confirmed` by another method.

    `conclusion` has taken its place.
    """
    ours, reference = ("true" if each else "false" for each in (holds, confirmed))
    self._judge(claim, ours, reference, evidence, met=holds, agreed=holds == confirmed)


def show(self: Ledger, *patterns: str) -> Sheet:
    """List the verdicts on the claims that match, as `verdicts.csv` holds them."""
    names, verdicts = self._matching(*patterns), self.verdicts
    filled = [c for c in OPTIONAL_COLUMNS if any(verdicts[n][c] for n in names)]
    columns = ("printed", "computed", "reference", "verdict", "note", *filled)
    rows = [{"claim": n} | {c: verdicts[n][c] for c in columns} for n in names]
    return Sheet(rows, anchors=[self.claims[name]["id"] for name in names])


def close(self: Ledger) -> Sheet:
    """Write the verdicts as `summary` does, and give the count of each."""
    self.summary()
    verdicts = [row["verdict"] for row in self.verdicts.values()]
    # Only a search's runs can be "plausible", so that column is left out where it is empty.
    kinds = [v for v in VERDICTS if v in verdicts or v != "plausible"]
    return Sheet([{verdict: verdicts.count(verdict) for verdict in kinds}])
