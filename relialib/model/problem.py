"""A limit state with its variables, and the map from standard normal space to their values."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._checks import Array
from .._display import Tabular
from . import nataf
from .limit_state import LimitState
from .variables import Interval, Variable, as_variable


class Problem(Tabular):
    """A reliability problem. Failure is g <= 0.

    Parameters
    ----------
    g
        The limit state. Its arguments are bound to the variables by name. It may take `**kwargs`
        and may leave variables unused.
    variables
        For each name a distribution, an `Interval` or a plain number.
    correlation
        Pearson correlations of the variables themselves, such as `{("b", "h"): 0.4}`.
    vectorized
        True if g takes arrays and returns a value per point; False if it takes one point at a time.

    Attributes
    ----------
    names
        The random variables that g takes. They are the axes of standard normal space: throughout
        the library, points u have the shape `(len(names), ...)`.
    """

    def __init__(
        self,
        g: Callable[..., Any],
        variables: Mapping[str, Any],
        correlation: Mapping[tuple[str, str], float] | None = None,
        *,
        vectorized: bool = True,
    ) -> None:
        if not isinstance(variables, Mapping) or not all(isinstance(k, str) for k in variables):
            raise ValueError("variables must be a dict by name, such as {'R': Normal(4, 1)}")
        if not isinstance(correlation, Mapping | None):
            raise ValueError("correlation must be a dict by pair, such as {('R', 'S'): 0.3}")
        self.variables = {name: as_variable(name, value) for name, value in variables.items()}
        self.correlation = dict(correlation or {})
        self._g = LimitState(g, list(variables), vectorized)
        random = {name: v for name, v in self.variables.items() if isinstance(v, Variable)}
        self.names = tuple(name for name in random if name in self._g.arguments)
        if not self.names:
            raise ValueError(f"g takes no random variable: its arguments are {self._g.arguments}")
        # Unused variables come last, so that the used ones do not depend on them.
        self._random = {name: random[name] for name in self.names} | random
        self._factor = None
        if self.correlation:
            self._factor = nataf.cholesky(self._random, self.correlation)[:, : len(self.names)]

    @property
    def g(self) -> Callable[..., Any]:
        return self._g.function

    @property
    def vectorized(self) -> bool:
        return self._g.vectorized

    def replace(self, /, **variables: Any) -> "Problem":
        """A copy with some variables changed, such as `problem.replace(Px=50_000)`."""
        if unknown := [name for name in variables if name not in self.variables]:
            raise ValueError(f"{unknown} is not among the variables {list(self.variables)}")
        changed = self.variables | variables
        return Problem(self.g, changed, self.correlation, vectorized=self.vectorized)

    def to_x(self, u: Any) -> dict[str, Array]:
        """The value of every variable at the standard normal points u."""
        u = np.asarray(u, dtype=float)
        if u.shape[:1] != (len(self.names),):
            raise ValueError(f"u needs a row for each of {self.names}, not the shape {u.shape}")
        # Not a matrix product: BLAS rounds differently with the number of points and of threads.
        z = u if self._factor is None else np.einsum("ij,j...->i...", self._factor, u)
        rows = dict(zip(self._random, z))
        x = {}
        with np.errstate(all="ignore"):
            for name, variable in self.variables.items():
                if isinstance(variable, Variable):
                    x[name] = variable.from_u(rows[name] if name in rows else np.zeros_like(u[0]))
                elif not isinstance(variable, Interval):
                    x[name] = np.full(u.shape[1:], variable)
                elif name not in self._g.arguments:
                    x[name] = np.full(u.shape[1:], (variable.lower + variable.upper) / 2)
                else:
                    raise ValueError(
                        f"variable {name!r} is an Interval, so there is no single answer: use "
                        f"beta_range(problem), or fix it with problem.replace({name}=value)"
                    )
        return x

    def to_u(self, x: Mapping[str, Any]) -> Array:
        """The standard normal coordinates of the point or points x, given by name."""
        if missing := [name for name in self.names if name not in x]:
            raise ValueError(f"the point has no value for {missing}")
        z = np.array([self._random[k].to_u(np.asarray(x[k], dtype=float)) for k in self.names])
        if self._factor is None:
            return z
        return np.einsum("ij,j...->i...", np.linalg.inv(self._factor[: len(z)]), z)

    def _point(self, u: Array) -> dict[str, float]:
        return {name: float(value) for name, value in self.to_x(u).items()}

    def _by_variable(self, direction: Array) -> Array:
        """A gradient in u, as one by each variable's own normal score."""
        if self._factor is None:
            return direction
        return np.linalg.solve(self._factor[: len(direction)].T, direction).astype(float)

    def _importance(self, direction: Array) -> dict[str, float]:
        """Each variable's share of a direction in u, whatever the order of correlated variables."""
        direction = self._by_variable(direction)
        with np.errstate(invalid="ignore"):
            shares = direction**2 / np.sum(direction**2)
        return dict.fromkeys(self.variables, 0.0) | dict(zip(self.names, shares.tolist()))

    def _rows(self) -> list[tuple[str, str]]:
        rows = [(k, f"{v} {getattr(v, 'unit', '')}".strip()) for k, v in self.variables.items()]
        return rows + [(f"ρ({a}, {b})", f"{rho:g}") for (a, b), rho in self.correlation.items()]


def check_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise ValueError(f"expected a Problem(g, variables), not {problem!r}")
