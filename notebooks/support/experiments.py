"""The experiments that more than one paper's notebook makes on its runs as printed.

A `search` is the notebook's `as_printed`, with its method, seeds and settings filled in.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import approx_fprime
from scipy.special import ndtr

import relialib as rl
from relialib.as_printed import Runs
from relialib_compendium.display.sheet import Sheet

from .yardsticks import PENALTIES, Sweeps, medians_by_round


def by_penalty(search: Callable, problem: rl.Problem, **settings: Any) -> dict[float, Runs]:
    """For each r, runs of three rounds, unless the settings say otherwise. The first is as printed."""
    settings = {"rounds": 3} | settings
    return {r: search(problem, penalty=r, **settings) for r in PENALTIES}


def penalty_table(sweeps: Sweeps) -> Sheet:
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
