"""A figure that only notebooks of earlier releases draw."""

from typing import Any

from matplotlib.figure import Figure

from relialib._checks import Array
from relialib.problem import Problem
from relialib_compendium.display import plots

from ..toolbox.form import form


def closing_in(title: str, problem: Problem, method: str, **options: Any) -> Figure:
    """Draw `plots.snapshots` of one run of `form`, which takes the other arguments."""
    seen: list[Array] = []
    result = form(problem, method, strict=False, watch=seen.append, **options)
    return plots.snapshots(title, problem, [population[:, 0] for population in seen], result.path)
