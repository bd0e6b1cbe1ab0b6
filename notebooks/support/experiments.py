"""The experiments that more than one paper's notebook makes on its runs as printed.

A `search` is the notebook's `as_printed`, with its method, seeds and settings filled in.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.optimize import approx_fprime
from scipy.special import ndtr

import relialib as rl
from relialib.compendium.rules import near
from relialib.compendium.runs import Runs
from relialib.compendium.sheet import Sheet

from .yardsticks import PENALTIES, medians_by_round

FEW = 100  # seeds for an experiment of ours, which moves no verdict on a printed number
FEWER = 15  # the same, where one run takes tens of thousands of calls
ROUNDS = 3  # where λ is to be updated


def hit_rate(betas, target):
    return f"{np.mean([near(beta, target) for beta in betas]):.0%}"


def beside_control(runs, printed):
    """How often each case's runs, and their control, end within 0.5% of the printed β."""
    return Sheet(
        {
            "case": case,
            "printed β": printed[case],
            "calls of g": f"{ours.calls[-1]:,}",
            "median β": f"{ours.median:.3f}",
            "runs within 0.5% of the printed": hit_rate(ours.beta, printed[case]),
            "control: median β": f"{ours.control.median:.3f}",
            "control: within 0.5%": hit_rate(ours.control.beta, printed[case]),
        }
        for case, ours in runs.items()
    )


def what_we_add(search, runs, true_beta, count=FEW):
    """From the runs as printed to the library's loop, one addition at a time."""
    settings = dict(search.keywords, iterations=len(runs.calls))
    problem, method, seeds = runs.problem, settings.pop("method"), settings.pop("seeds")[:count]
    held = search(problem, seeds=seeds, rounds=ROUNDS, multiplier=False, **settings)
    updated = search(problem, seeds=seeds, rounds=ROUNDS, **settings)
    rows = {
        name: (each.calls[-1], each.beta, each.control.beta)
        for name, each in {
            "as printed": runs,
            f"ours: {ROUNDS} rounds, λ held at 0": held,
            f"ours: {ROUNDS} rounds, λ updated": updated,
        }.items()
    }

    del settings["penalty"]  # the safeguards rescale g, and have their own
    settings.pop("signed", None)
    safe = rl.form_runs(problem, method, seeds, box=5.0, **settings)
    rounds = int(np.median([len(run.history) for run in safe])) // len(runs.calls)
    same_calls = {"population": runs.calls[-1] // 2, "iterations": 1, "max_rounds": rounds}
    control = rl.form_runs(problem, "random", seeds, box=5.0, **same_calls)
    betas = ([run.beta for run in each] for each in (safe, control))
    rows["ours: λ updated, with the safeguards"] = (rounds * runs.calls[-1], *betas)
    return Sheet(
        {
            "loop": name,
            "runs": f"{len(ours):,}",
            "calls of g": f"{calls:,}",
            "median β": f"{np.median(ours):.3f}",
            f"runs within 0.5% of the true {true_beta:.3f}": hit_rate(ours, true_beta),
            "control: median β": f"{np.median(random):.3f}",
            "control: within 0.5%": hit_rate(random, true_beta),
        }
        for name, (calls, ours, random) in rows.items()
    )


def by_penalty(
    search: Callable[..., Runs], problem: rl.Problem, seeds: Sequence[int], **settings: Any
) -> dict[float, Runs]:
    """For each r, runs of several rounds. Their first round is the run as printed."""
    settings = {"rounds": ROUNDS} | settings
    return {r: search(problem, seeds=seeds, penalty=r, **settings) for r in PENALTIES}


def penalty_table(sweeps: Mapping[str, Mapping[float, Runs]]) -> Sheet:
    """The median β at each r, after each round."""
    rows = []
    for name, sweep in sweeps.items():
        columns = [f"r = {r:,.0f}" for r in sweep]
        by_round = np.transpose([medians_by_round(runs) for runs in sweep.values()])
        for updates, medians in enumerate(by_round):
            betas = dict(zip(columns, (f"{beta:.3f}" for beta in medians)))
            rows.append({"median β with": name, "updates of λ": updates} | betas)
    return Sheet(rows)


def breitung(problem: rl.Problem, beta: float, u: np.ndarray) -> float:
    """Breitung's Pf = Φ(−β)/√(1 + βκ) in two variables, with the curvature κ at the design point u."""

    def g(u: np.ndarray) -> float:
        return problem.g(**problem.to_x(u))

    gradient, h = approx_fprime(u, g), 1e-3
    slope = np.linalg.norm(gradient)
    sideways = h * np.array([-gradient[1], gradient[0]]) / slope
    curvature = (g(u + sideways) - 2 * g(u) + g(u - sideways)) / (h**2 * slope)
    return float(ndtr(-beta) / np.sqrt(1 + beta * curvature))


def in_slope_units(problem, u):
    """The same problem with g divided by its slope at u, so that r means the same in any units."""
    slope = np.linalg.norm(approx_fprime(u, lambda u: problem.g(**problem.to_x(u)), 1e-6))
    return rl.Problem(lambda **x: problem.g(**x) / slope, problem.variables)
