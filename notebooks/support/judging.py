"""Verdicts on the results and claims that more than one of the papers has."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import approx_fprime
from scipy.special import ndtr, ndtri

from relialib import Problem
from relialib.as_printed import Runs
from relialib.results import FormResult, SimulationResult
from relialib_compendium.display.paper_table import Cell
from relialib_compendium.display.sheet import Sheet
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.one_run import Reference, share_near
from relialib_compendium.verdicts.rules import ALLOWED, near

from . import yardsticks
from .yardsticks import CLOSE, MOST, PENALTIES, Sweeps

PRINTED_SAMPLES = 10**7  # in all three papers
TWO_COUNTS = (0.01, 0)  # the cantilever's run is nearly converged, and then converged
TOLERANCES = (
    "Simulations and searches are random, so their digits vary. A simulation is reproduced if it is "
    f"within sampling error, and a search if it is within {ALLOWED} in β. For a search, ours is the "
    "median run, or the range of 99% of the runs. Each method has its own reference: a simulation "
    "should give the exact Pf, and a search or FOSM the first-order Pf = Φ(−β)."
)


class Example(NamedTuple):
    """All that a notebook finds for one numerical example."""

    problem: Problem
    reference: Reference  # the true β and design point
    exact_pf: float
    runs: Runs
    fosm: FormResult
    simulated: SimulationResult

    @property
    def true_beta(self) -> float:
        return self.reference[0]


def cells(prefix: str, *names: str) -> list[Cell]:
    """A table's cells for the results `prefix`.beta, `prefix`.pf and any others."""
    return [Cell(f"{prefix}.{name}") for name in ("beta", "pf", *names)]


def span(values: Sequence[float], digits: str) -> str:
    """The least to the greatest of some values, or the one value."""
    return " to ".join(dict.fromkeys(format(x, digits) for x in (min(values), max(values))))


def printed_beta(ledger: Ledger, example: str) -> float:
    return ledger.printed(f"{example}.search.beta")[0]


def by_runs(
    ledger: Ledger,
    prefix: str,
    runs: Runs,
    reference: Reference,
    *names: str,
    within: Sequence[float] = (0,),
) -> None:
    """Judge the named results of a search's one printed run. `within` is as for `settling`."""
    for name in names:
        claim = f"{prefix}.{name}"
        if name in ("beta", "pf"):
            ledger.as_printed(claim, runs, reference)
        elif name == "point":
            ledger.point_as_printed(claim, runs, reference)
        elif name == "iterations":
            ledger.settling(claim, runs, within)
        else:
            ledger.after_iteration(claim, runs, int(name.removeprefix("step_")))


def fosm(ledger: Ledger, prefix: str, found: Example) -> None:
    """FOSM's β, Pf and count of steps, with the tolerances that give this count."""
    remark = "FOSM is not random, so we require every digit."
    ledger.deterministic(f"{prefix}.beta", found.fosm.beta, found.true_beta, remark)
    ledger.deterministic(f"{prefix}.pf", found.fosm.pf, ndtr(-found.true_beta), remark)
    steps = np.linalg.norm(np.diff(found.fosm.path, prepend=0), axis=0)
    remark = (
        "The paper does not say when it stops. We stop at a step shorter than 1e-06, and any limit "
        f"from {steps[-1]:.1e} to {steps[:-1].min(initial=np.inf):.1e} gives the same count."
    )
    ledger.deterministic(f"{prefix}.iterations", len(steps), remark=remark)


def costs(found: Example) -> list[yardsticks.Cost]:
    """What the search, its control and FOSM take to come within 0.5% of the true β."""
    true = found.true_beta
    gradient = yardsticks.cost(found.fosm.history, found.fosm.history_calls, true)
    searches = found.runs, found.runs.control
    return [*(yardsticks.cost(each.history, each.calls, true) for each in searches), gradient]


def faster_than_fosm(ledger: Ledger, claim: str, found: Example, unless: Mapping) -> None:
    """Judge "faster than FOSM" in iterations, as the papers do. The reason gives the calls too."""
    search, control, gradient = costs(found)
    ledger.conclusion(
        claim,
        holds=search.iterations < gradient.iterations,
        meaning="the median run needs fewer iterations than FOSM to reach the same accuracy",
        evidence=(
            f"To come within {ALLOWED} of the reference β, the median run takes {search}, "
            f"and FOSM takes {gradient}."
        ),
        control=control.iterations < gradient.iterations,
        unless=unless,
        runs=found.runs,
    )


def any_penalty(ledger: Ledger, claim: str, sweeps: Sweeps, true_beta: float) -> None:
    """Judge the claim that no penalty factor need be chosen."""
    failing = {name: yardsticks.failing_penalties(each, true_beta) for name, each in sweeps.items()}
    (main, misses), *others = failing.items()
    evidence = "The search finds the reference β with every r that we try."
    if misses:
        evidence = (
            f"With {main}, the penalty still matters: the search fails at "
            f"r = {' and '.join(f'{r:,.0f}' for r in misses)}, even after three rounds."
        )
        first = {r: yardsticks.medians_by_round(runs)[0] for r, runs in sweeps[main].items()}
        as_printed = [r for r, beta in first.items() if near(beta, true_beta)]
        if as_printed:
            evidence += f" In one round it works for r = {span(as_printed, ',.0f')}."
    controls = (runs.control for runs in sweeps[main].values())  # each is run only if it is needed
    ledger.conclusion(
        claim,
        holds=not misses,
        meaning=(
            f"for each power of ten from r = {span(PENALTIES, ',.0f')}, the median run ends within "
            f"{ALLOWED} of the reference β, within three rounds. Each round has a new population and an updated λ"
        ),
        evidence=evidence,
        control=not misses and all(yardsticks.works(each, true_beta) for each in controls),
        unless={f"with {name}": not missed for name, missed in others},
        runs=sweeps[main][PENALTIES[0]],
    )


def accurate(
    ledger: Ledger,
    claim: str,
    printed: Sequence[float],
    exact: Sequence[float],
    runs: Sequence[Runs],
    more: str = "",
    in_beta: bool = False,
) -> None:
    """Judge whether each `printed` β is accurate, given its `exact` Pf.

    The two are compared as Pf, or as β if `in_beta`. The control of the `runs` takes the same test.
    `more` is the reason's last sentence.
    """

    def errors(betas: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
        """Each Pf over the exact one, and each β's relative gap."""
        return ndtr(-np.array(betas)) / exact, np.abs(betas / -ndtri(exact) - 1)

    def passes(betas: Sequence[float]) -> bool:
        ratios, gaps = errors(betas)
        return bool(np.all((gaps if in_beta else np.abs(ratios - 1)) <= CLOSE))

    meaning = f"the Pf of the printed β is within {CLOSE:.0%} of the exact Pf"
    if in_beta:
        meaning = f"the printed β is within {CLOSE:.0%} of the β of an exact simulation"
    ratios, gaps = errors(printed)
    evidence = f"The Pf of the printed β is {span(ratios, '.2f')} times the exact Pf. "
    evidence += more or f"The printed β is {span(gaps, '.1%')} from the β of an exact simulation."
    control = passes([each.control.median for each in runs])
    ledger.conclusion(claim, passes(printed), meaning, evidence, control)


def stable(ledger: Ledger, claim: str, cases: Sequence[tuple[Runs, float]], more: str = "") -> None:
    """Whether most runs find the true β, in each of the `cases`: the runs, and their true β."""
    ours = [share_near(runs, beta) for runs, beta in cases]
    control = [share_near(runs.control, beta) for runs, beta in cases]
    evidence = (
        f"Of our runs, {span(ours, '.0%')} end within {ALLOWED} of the reference β, "
        f"against {span(control, '.0%')} with random sampling. "
        f"These shares depend on choices of ours, such as the search region. {more}"
    )
    ledger.conclusion(
        claim,
        holds=min(ours) >= MOST,
        meaning=f"at least {MOST:.0%} of the runs end within {ALLOWED} of the reference β",
        evidence=evidence.strip(),
        control=min(control) >= MOST,
        runs=cases[0][0],
    )


def by_penalty(search: Callable, problem: Problem, **settings: Any) -> dict[float, Runs]:
    """For each r, runs of three rounds, unless the settings say otherwise. The first is as printed."""
    settings = {"rounds": 3} | settings
    return {r: search(problem, penalty=r, **settings) for r in PENALTIES}


def penalty_table(sweeps: Sweeps) -> Sheet:
    """The median β at each r, after each round."""
    rows = []
    for name, sweep in sweeps.items():
        columns = [f"r = {r:,.0f}" for r in sweep]
        by_round = np.transpose([yardsticks.medians_by_round(runs) for runs in sweep.values()])
        for number, medians in enumerate(by_round, 1):
            betas = dict(zip(columns, (f"{beta:.3f}" for beta in medians)))
            rows.append({"median β with": name, "after round": number} | betas)
    return Sheet(rows)


def breitung(problem: Problem, beta: float, u: np.ndarray) -> float:
    """Breitung's Pf = Φ(−β)/√(1 + βκ) in two variables, with the curvature κ at the design point u."""

    def g(u: np.ndarray) -> float:
        return problem.g(**problem.to_x(u))

    gradient = approx_fprime(u, g)
    h = 1e-3
    slope = np.linalg.norm(gradient)
    sideways = h * np.array([-gradient[1], gradient[0]]) / slope
    curvature = (g(u + sideways) - 2 * g(u) + g(u - sideways)) / (h**2 * slope)
    return float(ndtr(-beta) / np.sqrt(1 + beta * curvature))
