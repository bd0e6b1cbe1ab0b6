"""Running every reading of a paper, and judging each by the rules of its notebook.

The models and the settings are the notebook's own, from its cells that are tagged "model".
"""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import jupytext
import numpy as np
import pandas as pd

import relialib as rl
from relialib.as_printed import Runs
from relialib.results import FormResult
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import Row, read_claims

from . import parallel, yardsticks
from .judging import PRINTED_SAMPLES, TWO_COUNTS, by_runs

CLAIMS = read_claims(Path(__file__).parents[2] / "data/claims.csv")
Settings = dict[str, Any]  # keywords of `as_printed`; "raw" asks for the variables' own units
Choices = Mapping[str, Mapping[str, Settings]]  # by choice and option; ours comes first

NOTEBOOKS = {"immune": "immune_cantilever", "bat": "bat_side_impact", "beetle": "beetle_beam"}
PAPER_OF = {"quadratic": "immune", "cantilever": "immune", "bat": "bat", "beetle": "beetle"}


class Study(NamedTuple):
    """What every reading of one example gives. Each frame has a row per reading."""

    choices: Choices
    options: pd.DataFrame  # a column per choice
    judgements: pd.DataFrame  # a column per claim, whose cells are rows of a ledger
    distances: pd.DataFrame  # where the runs on the first problem end: low, median, high

    def verdicts(self, claim: str) -> pd.Series:
        return self.judgements[claim].map(lambda row: row["verdict"])

    def reproduced(self, claim: str) -> pd.Series:
        return self.verdicts(claim) == "reproduced"

    def among(self, claim: str) -> pd.Series:
        """For each reading, whether some runs end above the printed value and some below."""
        return self.judgements[claim].map(lambda row: 0 < float(row["percentile"]) < 100)

    def by_option(self, outcome: pd.Series, choice: str) -> pd.Series:
        """For each option of a choice, the share of its readings that have an outcome."""
        return outcome.groupby(self.options[choice], sort=False).mean()


@cache
def model_of(paper: str) -> SimpleNamespace:
    """What a paper's notebook defines in its parameters and its model."""
    names = {"rl": rl}
    for cell in jupytext.read(f"{NOTEBOOKS[paper]}.py").cells:
        if {"parameters", "model"} & set(cell.metadata.get("tags", [])):
            exec(cell.source, names)
    return SimpleNamespace(**names)


@cache
def _ledger(paper: str) -> Ledger:
    """A ledger that judges as the notebook's does, but runs no control."""
    ledger = Ledger(paper, vars(model_of(paper)), control=False)
    if ledger.changes():
        raise ValueError(f"{NOTEBOOKS[paper]}.py has not the paper's inputs: {ledger.changed()}")
    return ledger


@cache
def problems(example: str) -> dict[str, tuple[rl.Problem, FormResult]]:
    """The problem behind each prefix of the example's claims, with its true design point."""
    notebook = model_of(PAPER_OF[example])
    if example == "quadratic":
        found = {f"immune.quadratic_{a}": notebook.quadratic(a) for a in notebook.alphas}
    elif example == "cantilever":  # at the loads of the printed point
        Px, Py = _ledger("immune").printed("cantilever.search.point")[3:]
        found = {"immune.cantilever": notebook.cantilever.replace(Px=Px, Py=Py)}
    else:
        found = {f"{example}.cubic": notebook.cubic}
    return {prefix: (problem, rl.form(problem)) for prefix, problem in found.items()}


def run(example: str, problem: rl.Problem, seeds: Iterable[int], reading: Settings) -> Runs:
    """Run the example's search with its notebook's settings, changed by one reading."""
    paper = PAPER_OF[example]
    settings = model_of(paper).settings()
    if example == "cantilever":
        settings["iterations"] = model_of(paper).cantilever_generations
    settings |= reading
    if paper != "bat":  # where a paper prints its iterations, they are split among the rounds
        settings["iterations"] //= settings.get("rounds", 1)
    if settings.pop("raw", False):
        reach = settings.get("box", 5)
        variables = {k: problem.variables[k] for k in problem.names}
        settings["bounds"] = {
            name: (x.mean - reach * x.std, x.mean + reach * x.std) for name, x in variables.items()
        }
    return rl.as_printed(problem, paper, seeds, check_median=False, **settings)


def _truth(*, holds: bool) -> Row:
    return {"verdict": "reproduced" if holds else "differs"}


def _judge(prefix: str, runs: Runs, true: FormResult, within: Sequence[float]) -> dict[str, Row]:
    """The judgement on each number that the paper prints from its run."""
    paper, _, example = f"{prefix}.search".partition(".")
    ledger = _ledger(paper)
    judged = {}
    for name in ("beta", "pf", "point", "step_1", "step_2", "iterations"):
        claim = f"{prefix}.search.{name}"
        if claim in CLAIMS and CLAIMS[claim]["expected"] != "undetermined":
            by_runs(ledger, example, runs, (true.beta, true.u), name, within=within)
            judged[claim] = ledger.verdicts[f"{example}.{name}"]
    return judged


def _in_words(example: str, seeds: range, reading: Settings, cases: list[tuple]) -> dict[str, bool]:
    """Whether each claim in words holds. `cases` has the runs and the true β of each problem."""
    if example == "cantilever":
        return {}
    runs, beta = cases[0]
    gradient = rl.fosm(runs.problem, check=False, strict=False)
    ours = yardsticks.cost(runs.history, runs.calls, beta)
    theirs = yardsticks.cost(gradient.history, gradient.history_calls, beta)
    holds = {
        "faster": ours.iterations < theirs.iterations,
        "stable": all(yardsticks.is_stable(*case) for case in cases),
    }
    if example == "quadratic":
        line = model_of("immune").quadratic(0)
        on_a_line = run(example, line, seeds, reading)
        holds["linear"] = yardsticks.is_stable(
            on_a_line, rl.fosm(line, check=False, strict=False).beta
        )
    elif example == "bat":
        swing = partial(yardsticks.largest_swing, true_beta=beta)
        holds["steadier"] = swing(runs.history) < swing(gradient.history)
    else:  # the beetles are compared with Monte Carlo
        holds["faster"] = ours.calls < PRINTED_SAMPLES
    return holds


def judge_numbers(example: str, seeds: range, reading: Settings) -> tuple[dict, dict]:
    """One reading's judgements, and where its runs on the first problem end."""
    within = TWO_COUNTS if example == "cantilever" else (0,)
    judged = {}
    cases = []
    for prefix, (problem, true) in problems(example).items():
        runs = run(example, problem, seeds, reading)
        judged |= _judge(prefix, runs, true, within)
        cases.append((runs, true.beta))
    for name, holds in _in_words(example, seeds, reading, cases).items():
        judged[f"{prefix.partition('_')[0]}.search.{name}"] = _truth(holds=holds)
    first, _ = cases[0]
    return judged, dict(zip(("low", "median", "high"), np.percentile(first.beta, [5, 50, 95])))


def judge_penalty(example: str, seeds: range, reading: Settings) -> tuple[dict, dict]:
    """Whether one reading works with every penalty. The largest goes first, as it fails first."""
    prefix, (problem, true) = next(iter(problems(example).items()))
    holds = all(
        yardsticks.works(run(example, problem, seeds, reading | {"penalty": r}), true.beta)
        for r in reversed(yardsticks.PENALTIES)
    )
    return {f"{prefix.partition('_')[0]}.search.any_penalty": _truth(holds=holds)}, {}


def explore(
    example: str, choices: Choices, seeds: Sequence[int], judge: Callable = judge_numbers
) -> Study:
    """Run every combination of the choices, once for each seed. Equal ones count as the first."""
    options = []
    readings = []
    for taken in itertools.product(*choices.values()):
        parts = (choices[choice][option] for choice, option in zip(choices, taken))
        reading = {key: value for part in parts for key, value in part.items()}
        if reading not in readings:
            options.append(dict(zip(choices, taken)))
            readings.append(reading)
    jobs = {i: partial(judge, example, seeds, reading) for i, reading in enumerate(readings)}
    judged, distances = zip(*parallel.results(jobs).values())
    return Study(choices, pd.DataFrame(options), pd.DataFrame(judged), pd.DataFrame(distances))
