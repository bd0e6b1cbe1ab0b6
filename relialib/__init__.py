"""Structural reliability: the index β and the probability of failure of a limit state g <= 0.

It needs only NumPy and SciPy, and charset-normalizer to read a table. Begin with `Problem`, and
then `form` for β or `estimate_pf` for Pf.

Examples
--------
>>> import relialib as rl
>>> rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 12), "S": rl.Normal(60, 9)})
>>> result = rl.fosm(rope)
>>> round(result.beta, 3), round(result.pf, 4)
(2.667, 0.0038)
"""

from .as_printed import as_printed
from .form import form, form_runs
from .fosm import fosm
from .monte_carlo import monte_carlo
from .problem import Problem
from .ranges import beta_range
from .rare_events.estimate import estimate_pf
from .results import ConvergenceError
from .sorm import sorm
from .surface import fit_surface, latin_hypercube
from .tables import read_runs, read_variables
from .variables import Gumbel, Interval, LogNormal, Normal, Uniform, Weibull

__all__ = [
    "ConvergenceError",
    "Gumbel",
    "Interval",
    "LogNormal",
    "Normal",
    "Problem",
    "Uniform",
    "Weibull",
    "as_printed",
    "beta_range",
    "estimate_pf",
    "fit_surface",
    "form",
    "form_runs",
    "fosm",
    "latin_hypercube",
    "monte_carlo",
    "read_runs",
    "read_variables",
    "sorm",
]
