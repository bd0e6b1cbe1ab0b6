"""Structural reliability: the index β and the probability of failure of a limit state g <= 0.

The folders are layers, and each imports only from those before it: `model`, `searches`, `tables`,
`results`, `evaluation`, `design_point`, `probability`, `compendium`, `runner`. The two modules
whose names begin with an underscore serve them all.
"""

from .design_point.form import form, form_runs
from .design_point.ranges import beta_range
from .model.problem import Problem
from .model.surface import fit_surface, latin_hypercube
from .model.variables import Gumbel, Interval, LogNormal, Normal, Uniform, Weibull
from .probability.estimate import estimate_pf
from .probability.monte_carlo import monte_carlo
from .probability.sorm import sorm
from .results import ConvergenceError
from .tables import read_runs, read_variables

__all__ = [
    "ConvergenceError",
    "Gumbel",
    "Interval",
    "LogNormal",
    "Normal",
    "Problem",
    "Uniform",
    "Weibull",
    "beta_range",
    "estimate_pf",
    "fit_surface",
    "form",
    "form_runs",
    "latin_hypercube",
    "monte_carlo",
    "read_runs",
    "read_variables",
    "sorm",
]
