"""Structural reliability: the index β and the probability of failure of a limit state g <= 0.

This package holds what the three papers do, and needs only NumPy and SciPy. `form`, `form_runs`,
`estimate_pf`, `sorm`, `read_variables` and `read_runs` are in none of the papers: they are loaded
from `relialib_extras` on first use.

Examples
--------
>>> import relialib as rl
>>> rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 12), "S": rl.Normal(60, 9)})
>>> result = rl.fosm(rope)
>>> round(result.beta, 3), round(result.pf, 4)
(2.667, 0.0038)
"""

from typing import TYPE_CHECKING

from . import _moved
from .as_printed import as_printed
from .fosm import fosm
from .monte_carlo import monte_carlo
from .problem import Problem
from .ranges import beta_range
from .results import ConvergenceError, DesignPointWarning
from .surface import fit_surface, latin_hypercube
from .variables import Gumbel, Interval, LogNormal, Normal, Uniform, Weibull

__all__ = [
    "ConvergenceError",
    "DesignPointWarning",
    "Gumbel",
    "Interval",
    "LogNormal",
    "Normal",
    "Problem",
    "Uniform",
    "Weibull",
    "as_printed",
    "beta_range",
    "fit_surface",
    "fosm",
    "latin_hypercube",
    "monte_carlo",
]
if _moved.is_installed("relialib.form"):
    __all__ += ["estimate_pf", "form", "form_runs", "read_runs", "read_variables", "sorm"]

if TYPE_CHECKING:  # editors and type checkers read these imports, and Python does not
    from relialib_extras.tables import read_runs, read_variables
    from relialib_extras.toolbox.form import form, form_runs
    from relialib_extras.toolbox.rare_events.estimate import estimate_pf
    from relialib_extras.toolbox.sorm import sorm
else:

    def __getattr__(name: str) -> object:
        return _moved.attribute(__name__, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
