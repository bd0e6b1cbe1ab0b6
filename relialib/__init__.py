"""Structural reliability: the index β and the probability of failure of a limit state g <= 0.

The folders are layers, and each imports only from those before it: `model`, `searches`, `tables`,
`results`, `evaluation`, `design_point`, `probability`, `compendium`, `runner`, `toolbox`. The three modules
whose names begin with an underscore serve them all.

Examples
--------
>>> import relialib as rl
>>> rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 12), "S": rl.Normal(60, 9)})
>>> result = rl.form(rope)
>>> round(result.beta, 3), round(result.pf, 4)
(2.667, 0.0038)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .design_point.ranges import beta_range
from .model.problem import Problem
from .model.surface import fit_surface, latin_hypercube
from .model.variables import Gumbel, Interval, LogNormal, Normal, Uniform, Weibull
from .probability.monte_carlo import monte_carlo
from .results import ConvergenceError
from .tables import read_runs, read_variables

# The toolbox is loaded on first use. Editors and type checkers read these imports instead.
if TYPE_CHECKING:
    from .toolbox.form import form, form_runs
    from .toolbox.rare_events.estimate import estimate_pf
    from .toolbox.sorm import sorm
else:

    def __getattr__(name: str) -> Any:
        if name not in _IN_THE_TOOLBOX:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_IN_THE_TOOLBOX[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


_IN_THE_TOOLBOX = {
    "form": ".toolbox.form",
    "form_runs": ".toolbox.form",
    "estimate_pf": ".toolbox.rare_events.estimate",
    "sorm": ".toolbox.sorm",
}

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
