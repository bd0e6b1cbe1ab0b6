"""Running every reading of a paper, and judging each by the rules of its notebook."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import relialib as rl
from relialib.as_printed import Runs
from relialib.results import FormResult
from relialib_compendium.plain_tables import read_variables
from relialib_compendium.verdicts import one_run
from relialib_compendium.verdicts.records import read_claims
from relialib_compendium.verdicts.rules import Judgement, Printed

from . import yardsticks
from .benchmark import PAPERS, case, quadratic

DATA = Path(__file__).parents[2] / "data"
CLAIMS = read_claims(DATA / "claims.csv")
Settings = dict[str, Any]  # keywords of `as_printed`; "raw" asks for the variables' own units
Choices = Mapping[str, Mapping[str, Settings]]  # by choice and option; ours comes first

AS_PRINTED: dict[str, Settings] = {
    "quadratic": {"method": "immune", "iterations": 10, "signed": False},
    "cantilever": {"method": "immune", "iterations": 100, "signed": False},
    "bat": {"method": "bat", "always_move": True, "always_fade": True, "epsilon": (0, 1)},
    "beetle": {"method": "beetle", "population": 200, "iterations": 100, "inertia": 0.8},
}


class Study(NamedTuple):
    """What every reading of one example gives. Each frame has a row per reading."""

    choices: Choices
    options: pd.DataFrame  # a column per choice
    judgements: pd.DataFrame  # a column per claim
    distances: pd.DataFrame  # where the runs on the first problem end: low, median, high, control

    def verdicts(self, claim: str) -> pd.Series:
        return self.judgements[claim].map(lambda judgement: judgement.verdict)

    def reproduced(self, claim: str) -> pd.Series:
        return self.verdicts(claim) == "reproduced"

    def among(self, claim: str) -> pd.Series:
        """For each reading, whether some runs end above the printed value and some below."""
        return self.judgements[claim].map(lambda judgement: 0 < float(judgement.percentile) < 100)

    def by_option(self, outcome: pd.Series, choice: str) -> pd.Series:
        """For each option of a choice, the share of its readings that have an outcome."""
        return outcome.groupby(self.options[choice], sort=False).mean()


def printed(claim: str) -> list[Printed]:
    return [Printed.parse(word) for word in CLAIMS[claim]["printed"].split()]


@cache
def problems(example: str) -> dict[str, tuple[rl.Problem, FormResult]]:
    """The problem behind each prefix of the example's claims, with its true design point."""
    if example == "quadratic":
        alphas = (0.015, 0.15, 0.2, 0.25, 0.35)
        found = {f"immune.quadratic_{a}": case(quadratic(a), 2, None).problem for a in alphas}
    elif example == "cantilever":
        found = {"immune.cantilever": _cantilever()}
    else:
        found = {f"{example}.cubic": PAPERS["cubic"].problem}
    return {prefix: (problem, rl.form(problem)) for prefix, problem in found.items()}


def _cantilever() -> rl.Problem:
    """At the loads of the printed point, as in the paper's notebook."""
    Px, Py = (number.value for number in printed("immune.cantilever.search.point")[3:])
    return rl.Problem(
        lambda b, h, L, Px, Py: 370 - 6 * Px * L / (b**2 * h) - 6 * Py * L / (b * h**2),
        read_variables(DATA / "cantilever.csv"),
    ).replace(Px=Px, Py=Py)


def _run(example: str, problem: rl.Problem, seeds: range, reading: Settings) -> Runs:
    settings = {"penalty": 1000} | AS_PRINTED[example] | reading
    if "iterations" in AS_PRINTED[example]:  # the paper's iterations are split among the rounds
        settings["iterations"] //= settings.get("rounds", 1)
    if settings.pop("raw", False):
        reach, variables = settings.get("box", 5), {k: problem.variables[k] for k in problem.names}
        settings["bounds"] = {
            name: (x.mean - reach * x.std, x.mean + reach * x.std) for name, x in variables.items()
        }
    return rl.as_printed(problem, seeds=seeds, **settings)


def _truth(*, holds: bool) -> Judgement:
    return Judgement("reproduced" if holds else "differs")


def _judge(prefix: str, runs: Runs, true: FormResult) -> dict[str, Judgement]:
    """The judgement on each claim about these runs."""
    reference, within = (true.beta, true.u), [0.01, 0] if "cantilever" in prefix else [0]
    rules: dict[str, Callable[[list[Printed]], Judgement]] = {
        "beta": lambda numbers: one_run.beta(runs, *numbers, reference),
        "pf": lambda numbers: one_run.pf(runs, *numbers, reference),
        "point": lambda numbers: one_run.point(runs, numbers, reference),
        "step_1": lambda numbers: one_run.row(runs, numbers, 1),
        "step_2": lambda numbers: one_run.row(runs, numbers, 2),
        "iterations": lambda numbers: one_run.settling(runs, numbers, within),
    }
    judged = {}
    for name, rule in rules.items():
        claim = f"{prefix}.search.{name}"
        if claim in CLAIMS and CLAIMS[claim]["expected"] != "undetermined":
            judged[claim] = rule(printed(claim))
    if prefix in ("immune.quadratic_0.015", "bat.cubic"):
        gradient = rl.fosm(runs.problem)
        ours = yardsticks.cost(runs.history, runs.calls, true.beta)
        theirs = yardsticks.cost(gradient.history, gradient.history_calls, true.beta)
        claim = f"{prefix.removesuffix('_0.015')}.search.faster"
        judged[claim] = _truth(holds=ours.iterations < theirs.iterations)
    return judged


def judge_numbers(example: str, seeds: range, reading: Settings) -> tuple[dict, dict]:
    """One reading's judgements, and where its runs on the first problem end."""
    judged, distances, stable = {}, {}, []
    for prefix, (problem, true) in problems(example).items():
        runs = _run(example, problem, seeds, reading)
        judged |= _judge(prefix, runs, true)
        stable.append(yardsticks.is_stable(runs, true.beta))
        if not distances:
            distances = dict(zip(("low", "median", "high"), np.percentile(runs.beta, [5, 50, 95])))
            distances["control"] = _control(runs)
    claim = f"{prefix.partition('_')[0]}.search.stable"
    if claim in CLAIMS:
        judged[claim] = _truth(holds=all(stable))
    return judged, distances


_controls: dict[tuple, float] = {}


def _control(runs: Runs) -> float:
    """The control's median. Readings that differ only in the search's own settings share it."""
    loop = ("penalty", "rounds", "update_every", "box", "bounds")
    key = (runs.method, runs.calls[-1], len(runs.beta), *(str(runs.settings[k]) for k in loop))
    if key not in _controls:
        _controls[key] = runs.control.median
    return _controls[key]


def judge_penalty(example: str, seeds: range, reading: Settings) -> tuple[dict, dict]:
    """Whether one reading works with every penalty. The largest goes first, as it fails first."""
    prefix, (problem, true) = next(iter(problems(example).items()))
    holds = all(
        yardsticks.works(_run(example, problem, seeds, reading | {"penalty": r}), true.beta)
        for r in reversed(yardsticks.PENALTIES)
    )
    return {f"{prefix.partition('_')[0]}.search.any_penalty": _truth(holds=holds)}, {}


def explore(
    example: str, choices: Choices, seeds: Sequence[int], judge: Callable = judge_numbers
) -> Study:
    """Run every combination of the choices on an example, once for each seed."""
    options = pd.DataFrame(itertools.product(*choices.values()), columns=list(choices))
    readings = [
        {key: value for choice in choices for key, value in choices[choice][row[choice]].items()}
        for _, row in options.iterrows()
    ]
    with ProcessPoolExecutor() as pool:
        judged, distances = zip(*pool.map(partial(judge, example, seeds), readings, chunksize=4))
    return Study(choices, options, pd.DataFrame(judged), pd.DataFrame(distances))
