"""Running every reading of a paper, and judging each by the rules of its notebook."""

import itertools
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import relialib as rl
from relialib.compendium import one_run
from relialib.compendium.records import read_claims
from relialib.compendium.rules import Judgement, Printed
from relialib.compendium.runs import as_printed
from relialib.compendium.sheet import Sheet

from .benchmark import PAPERS, case, quadratic
from .yardsticks import cost as arrival

CLAIMS = read_claims(Path(__file__).parents[2] / "data" / "claims.csv")
LOOP = ("region", "coordinates", "rounds", "penalty")  # the choices that bear on the control too
SETTINGS = {
    "mutation range": lambda share: {"mutation_range": share},
    "ε": lambda ends: {"epsilon": {"[0, 1]": (0, 1), "[−1, 1]": (-1, 1)}[ends]},
    "walk from": lambda whose: {"walk_from_best": whose == "best"},
    "inertia": lambda rule: {"inertia": {"0.8": 0.8, "falling": (0.9, 0.4)}[rule]},
    "Eq. 5": lambda step: {"lag": step == "k"},
}


class Study(NamedTuple):
    choices: dict  # the options of each, with the notebook's first
    table: pd.DataFrame  # a row per reading: its choices, and the runs' distances from the origin
    judgements: pd.DataFrame  # the same rows, with a column per claim
    claim: str  # the one whose runs `table` describes
    true: float

    def expecting(self, verdict):
        return [claim for claim in self.judgements if CLAIMS[claim]["expected"] == verdict]

    def verdicts(self, claim):
        return self.judgements[claim].map(lambda judgement: judgement.verdict)

    def share(self, claim, verdict):
        return np.mean(self.verdicts(claim) == verdict)

    def among(self, claim):
        """For each reading, whether some runs end above the printed value and some below."""
        return self.judgements[claim].map(lambda judgement: 0 < float(judgement.percentile) < 100)


def printed(claim):
    return [Printed.parse(word) for word in CLAIMS[claim]["printed"].split()]


def cantilever():
    """At the loads of the printed point, as in the paper's notebook."""
    Px, Py = (number.value for number in printed("immune.cantilever.search.point")[3:])
    variables = rl.read_variables(Path(__file__).parents[2] / "data" / "cantilever.csv")
    return rl.Problem(
        lambda b, h, L, Px, Py: 370 - 6 * Px * L / (b**2 * h) - 6 * Py * L / (b * h**2), variables
    ).replace(Px=Px, Py=Py)


def _example(name):
    """The search, its printed settings, and the problem behind each prefix of the claims."""
    if name == "quadratic":
        alphas = (0.015, 0.15, 0.2, 0.25, 0.35)
        cases = {f"immune.quadratic_{a}": case(quadratic(a), 2, None).problem for a in alphas}
        return "immune", {"iterations": 10}, cases
    if name == "cantilever":
        return "immune", {"iterations": 100}, {"immune.cantilever": cantilever()}
    settings = {"population": 200, "iterations": 100} if name == "beetle" else {}
    return name, settings, {f"{name}.cubic": PAPERS["cubic"].problem}


def _run(problem, method, settings, reading, seeds):
    options = {"penalty": reading.get("penalty", 1000), "rounds": reading["rounds"], **settings}
    if "iterations" in settings:  # a printed budget, for all rounds together
        options["iterations"] //= reading["rounds"]
    for choice in SETTINGS.keys() & reading.keys():
        options |= SETTINGS[choice](reading[choice])
    reach = float(reading["region"].strip("±σ"))
    if reading["coordinates"] == "standard":
        return as_printed(problem, method, seeds, box=reach, **options)
    bounds = dict.fromkeys(problem.names, (-reach, reach))
    if reading["region"].endswith("σ"):
        moments = {name: problem.variables[name] for name in problem.names}
        bounds = {k: (x.mean - reach * x.std, x.mean + reach * x.std) for k, x in moments.items()}
    return as_printed(problem, method, seeds, bounds=bounds, **options)


def _judge(prefix, runs, true, hlrf):
    """The judgement on each claim about these runs."""
    reference, within = (true.beta, true.u), [0.01, 0] if "cantilever" in prefix else [0]
    rules = {
        "beta": lambda numbers: one_run.beta(runs, *numbers, reference),
        "pf": lambda numbers: one_run.pf(runs, *numbers, reference),
        "point": lambda numbers: one_run.point(runs, numbers, reference),
        "step_1": lambda numbers: one_run.row(runs, numbers, 1),
        "step_2": lambda numbers: one_run.row(runs, numbers, 2),
        "iterations": lambda numbers: one_run.settling(runs, numbers, within),
    }
    judged = {
        claim: rule(printed(claim))
        for name, rule in rules.items()
        if CLAIMS.get(claim := f"{prefix}.search.{name}", {}).get("expected", "undetermined")
        != "undetermined"
    }
    if (claim := f"{prefix.removesuffix('_0.015')}.search.faster") in CLAIMS:
        ours = arrival(runs.history, runs.calls, true.beta)[1]
        theirs = arrival(hlrf.history, hlrf.history_calls, true.beta)[1]
        judged[claim] = Judgement("reproduced" if ours < theirs else "differs")
    return judged


def _with_one_loop(name, seeds, readings):
    """Readings that differ only in the search's settings, and so share their control."""
    method, settings, problems = _example(name)
    rows, judgements = [], [{} for _ in readings]
    for prefix, problem in problems.items():
        true, hlrf = rl.form(problem), rl.form(problem, "hlrf", strict=False)
        each = [_run(problem, method, settings, reading, seeds) for reading in readings]
        for judged, runs in zip(judgements, each):
            judged |= _judge(prefix, runs, true, hlrf)
        for reading, runs in zip(readings, each) if not rows else ():
            low, median, high = np.percentile(np.abs(runs.beta), [5, 50, 95])
            control = abs(each[0].control.median)
            rows.append(reading | {"low": low, "median": median, "high": high, "control": control})
    return list(zip(rows, judgements))


def explore(name, choices, seed, count):
    """Run every combination of the choices `count` times, on the example of that name."""
    groups = {}
    for options in itertools.product(*choices.values()):
        reading = dict(zip(choices, options))
        groups.setdefault(tuple(map(reading.get, LOOP)), []).append(reading)
    job = partial(_with_one_loop, name, range(seed * count, (seed + 1) * count))
    with ProcessPoolExecutor() as pool:
        rows, judgements = zip(*itertools.chain(*pool.map(job, groups.values())))
    prefix, problem = next(iter(_example(name)[2].items()))
    claim = f"{prefix}.search.{'point' if name == 'cantilever' else 'beta'}"
    true = abs(rl.form(problem).beta)
    return Study(choices, pd.DataFrame(rows), pd.DataFrame(judgements), claim, true)


def _deciding(study, holds):
    """The choice whose options differ most in how often something holds."""
    rates = {c: holds.groupby(study.table[c], sort=False).mean() for c in study.choices}
    choice = max(rates, key=lambda c: round(np.ptp(rates[c]), 9))
    if not np.ptp(rates[choice]):
        return "none"
    return f"{choice}: " + ", ".join(f"{x:.0%} with {k}" for k, x in rates[choice].items())


def _row(study, claim):
    expected, verdicts = CLAIMS[claim]["expected"], study.verdicts(claim)
    others = verdicts[verdicts != expected].value_counts().sort_index() / len(verdicts)
    row = {
        "claim": claim.partition(".")[2]
        .replace(".search.", ", ")
        .replace("_0", " α = 0")
        .replace("step_", "Table 2 row "),
        "verdict": expected,
        "holds in": f"{np.mean(verdicts == expected):.0%} of {len(verdicts)}",
        "otherwise": ", ".join(f"{x:.0%} {verdict}" for verdict, x in others.items()),
        "among the runs": "",
        "deciding choice": _deciding(study, verdicts == expected),
    }
    if expected == "differs" and study.judgements[claim][0].percentile:
        among = study.among(claim)
        row |= {"among the runs": f"{among.mean():.0%}", "deciding choice": _deciding(study, among)}
    return row


def shares(*studies):
    return Sheet(_row(study, claim) for study in studies for claim in study.judgements)
