"""A limit state with its variables, and the map from standard normal space to their values."""

import copy
import dataclasses
import math
from collections.abc import Callable, Mapping
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import nataf
from ._checks import Array
from .display import Tabular
from .from_scipy import as_variable
from .limit_state import LimitState
from .variables import ByMoments, Interval, Variable

FEW = 1000  # up to this many points, it is quicker to transform a family's variables together
ILL_CONDITIONED = 1e3  # a condition number beyond which some variables all but fix the others


class Problem(Tabular):
    """A reliability problem. Failure is g <= 0.

    Its `names` are the random variables that g takes. They are the axes of standard normal space, so
    points u have the shape `(len(names), ...)`. If they are correlated, `cholesky_factor` is the
    matrix L that gives their normal scores as z = L·u, by Nataf's model.

    Parameters
    ----------
    g
        The limit state. Its arguments are bound to the variables by name. It may take `**kwargs`
        and may leave variables unused. It always gets floats, also for a discrete variable.
    variables
        For each name a distribution, an `Interval` or a plain number.
    correlation
        Pearson correlations of the variables themselves, such as `{("b", "h"): 0.4}`, or their
        matrix in the order of `variables`. The matrix may be singular.
    vectorized
        True if g takes arrays and treats each point in them by itself; False if it takes one point
        at a time, as plain floats. With None, each analysis first tries g on three points to see.
    on_error
        What an exception in g means. "raise" passes it on. "undefined" takes it for a NaN, which a
        search steps round and a simulation never counts as safe. "failure" counts both as failed.
    """

    def __init__(
        self,
        g: Callable[..., Any],
        variables: Mapping[str, Any],
        correlation: Mapping[tuple[str, str], float] | ArrayLike | None = None,
        *,
        vectorized: bool | None = None,
        on_error: str = "raise",
    ) -> None:
        if not isinstance(variables, Mapping) or not all(isinstance(k, str) for k in variables):
            raise ValueError("variables must be a dict by name, such as {'R': Normal(4, 1)}")
        self.variables = {name: _checked_variable(name, value) for name, value in variables.items()}
        self.limit_state = LimitState(g, list(variables), vectorized, on_error)
        random = {name: v for name, v in self.variables.items() if isinstance(v, Variable)}
        self.names = tuple(name for name in random if name in self.limit_state.arguments)
        if not self.names:
            raise ValueError(
                f"g takes no random variable: its arguments are {self.limit_state.arguments}"
            )
        # Unused variables come last, so that the used ones do not depend on them.
        self.random_variables = {name: random[name] for name in self.names} | random
        self.correlation: dict[tuple[str, str], float] = {}
        self.pearson_matrix: Array | None = None
        self.cholesky_factor: Array | None = None
        if correlation is None:
            return
        self.correlation = nataf.as_pairs(correlation, list(variables), list(random))
        if self.correlation:
            order = list(self.random_variables)
            self.pearson_matrix = nataf.pearson_matrix(order, self.correlation)
            factor = nataf.cholesky(self.random_variables, self.pearson_matrix)
            self.cholesky_factor = factor[:, : len(self.names)]

    @property
    def g(self) -> Callable[..., Any]:
        """The limit-state function."""
        return self.limit_state.function

    @property
    def vectorized(self) -> bool | None:
        """Whether g takes arrays of points, or None if each analysis is to find that out."""
        return self.limit_state.vectorized

    @property
    def on_error(self) -> str:
        """What an exception in g means: "raise", "undefined" or "failure"."""
        return self.limit_state.on_error

    def replace(self, /, **variables: Any) -> "Problem":
        """Copy the problem with some variables changed, as in `problem.replace(Px=50_000)`."""
        unknown = [name for name in variables if name not in self.variables]
        if unknown:
            raise ValueError(f"{unknown} is not among the variables {list(self.variables)}")
        options: dict[str, Any] = {"vectorized": self.vectorized, "on_error": self.on_error}
        return Problem(self.g, self.variables | variables, self.correlation or None, **options)

    def to_x(self, u: Any) -> dict[str, Array]:
        """Map points u, of shape `(len(names), ...)`, to every variable's own values, by name."""
        u = np.asarray(u, dtype=float)
        if u.shape[:1] != (len(self.names),):
            raise ValueError(f"u needs a row for each of {self.names}, not the shape {u.shape}")
        return self.from_scores(self.own_scores(u))

    def from_scores(self, z: Array) -> dict[str, Array]:
        """Map the random variables' own normal scores to every variable's values, by name."""
        x: dict[str, Any] = dict.fromkeys(self.variables)
        families = self._families if z[0].size <= FEW else []
        with np.errstate(all="ignore"):
            for family, names, rows, parameters in families:
                x.update(zip(names, family.transform(z[rows].T, *parameters).T))
            for name in [name for name, values in x.items() if values is None]:
                variable = self.variables[name]
                if isinstance(variable, Variable):
                    row = self._row_of[name]
                    x[name] = variable.from_u(z[row] if row < len(z) else np.zeros_like(z[0]))
                elif not isinstance(variable, Interval):
                    x[name] = np.full(z.shape[1:], variable)
                elif name not in self.limit_state.arguments:
                    x[name] = np.full(z.shape[1:], (variable.lower + variable.upper) / 2)
                else:
                    raise ValueError(
                        f"variable {name!r} is an Interval, so there is no single answer: use "
                        f"beta_range(problem), or fix it with problem.replace({name}=value)"
                    )
        return x

    @cached_property
    def _row_of(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.random_variables)}

    @cached_property
    def _families(self) -> list[tuple[type[ByMoments], list[str], np.ndarray, tuple[Array, ...]]]:
        """For each family of which g takes several variables: their names, rows and parameters."""
        members: dict[type[ByMoments], dict[str, tuple[float, float]]] = {}
        for name in self.names:
            if isinstance(variable := self.variables[name], ByMoments):
                members.setdefault(type(variable), {})[name] = variable.parameters
        families = []
        for family, parameters in members.items():
            if len(parameters) > 1:
                rows = np.array([self._row_of[name] for name in parameters])
                columns = tuple(np.transpose(list(parameters.values())))
                families.append((family, list(parameters), rows, columns))
        return families

    def to_u(self, x: Mapping[str, Any]) -> Array:
        """Map the variables' own values, by name, to points u of shape `(len(names), ...)`."""
        missing = [name for name in self.names if name not in x]
        if missing:
            raise ValueError(f"the point has no value for {missing}")
        z = np.array(
            [self.random_variables[k].to_u(np.asarray(x[k], dtype=float)) for k in self.names]
        )
        if self.cholesky_factor is None:
            return z
        return np.einsum("ij,j...->i...", np.linalg.inv(self.cholesky_factor[: len(z)]), z)

    def to_x_in_place(self, u: Array) -> dict[str, Array]:
        """Return `to_x(u)`, in the memory of `u` where that is possible. `u` may be overwritten."""
        if len(self.variables) > len(self.names):
            return self.to_x(u)
        with np.errstate(all="ignore"):
            return {
                k: self.random_variables[k].overwrite(z)
                for k, z in zip(self.names, self.own_scores(u))
            }

    def own_scores(self, u: Array) -> Array:
        """Give each variable's normal score z = Φ⁻¹(F(x)), which is u unless they are correlated."""
        if self.cholesky_factor is None:
            return u
        # Not a matrix product: BLAS rounds differently with the number of points and of threads.
        return np.einsum("ij,j...->i...", self.cholesky_factor, u)

    def point_at(self, u: Array) -> dict[str, float]:
        """Return `to_x(u)` for the single point `u`, as a dict of plain floats."""
        return {name: float(value) for name, value in self.to_x(u).items()}

    def by_own_scores(self, direction: Array) -> Array:
        """Turn a gradient in u into one in the normal scores z, where each entry is one variable's."""
        return direction if self.cholesky_factor is None else self._to_scores @ direction

    @cached_property
    def _to_scores(self) -> Array:
        """The matrix for `by_own_scores`. If L is singular, it gives the shortest gradient that fits."""
        factor = np.asarray(self.cholesky_factor)[: len(self.names)].T
        return np.linalg.pinv(factor, rtol=1e-2 if np.linalg.cond(factor) > ILL_CONDITIONED else 0)

    def importance_of(self, direction: Array) -> dict[str, float]:
        """Share a direction in u out among the variables, whatever the order of correlated ones."""
        direction = self.by_own_scores(direction)
        with np.errstate(invalid="ignore"):
            shares = direction**2 / np.sum(direction**2)
        return dict.fromkeys(self.variables, 0.0) | dict(zip(self.names, shares.tolist()))

    def _rows(self) -> list[tuple[str, str]]:
        rows = [(k, f"{v} {getattr(v, 'unit', '')}".strip()) for k, v in self.variables.items()]
        if len(self.correlation) > 45:  # the pairs of ten variables
            return [*rows, ("correlated pairs", f"{len(self.correlation):,}")]
        return rows + [(f"ρ({a}, {b})", f"{rho:g}") for (a, b), rho in self.correlation.items()]


def with_g(problem: Problem, **changes: Any) -> Problem:
    """The same problem with other settings of its `LimitState`, such as another `function`."""
    same = copy.copy(problem)
    same.limit_state = dataclasses.replace(problem.limit_state, **changes)
    return same


def _checked_variable(name: str, value: Any) -> Variable | Interval | float:
    if isinstance(value, Variable | Interval):
        return value
    if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if hasattr(value, "support") and not isinstance(value, type):  # as SciPy's distributions have
        return as_variable(name, value)
    raise ValueError(
        f"variable {name!r} must be a distribution such as Normal(mean, std), an Interval, a "
        f"scipy.stats distribution with its parameters, or a finite number, not {value!r}"
    )


def check_problem(problem: object) -> None:
    """Raise `ValueError` unless `problem` is a `Problem`."""
    if not isinstance(problem, Problem):
        raise ValueError(f"expected a Problem(g, variables), not {problem!r}")


def check_continuous(problem: Problem) -> None:
    """Raise `ValueError` unless `problem` is a `Problem` whose g takes no discrete variable."""
    check_problem(problem)
    discrete = [name for name in problem.names if problem.random_variables[name].discrete]
    if discrete:
        raise ValueError(
            f"a design point needs continuous variables, but {discrete} is discrete. Use "
            f"estimate_pf or monte_carlo, or take each value in turn: problem.replace({discrete[0]}=value)"
        )
