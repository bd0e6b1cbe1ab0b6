"""A short value that changes when a limit state, or the settings of some runs, are edited."""

import inspect
from collections.abc import Mapping
from typing import Any

import numpy as np

from relialib._checks import Array
from relialib.as_printed import Runs, as_printed
from relialib.problem import Problem
from relialib.variables import Interval

PROBES = 64  # points at which a limit state is evaluated


def fingerprint(subject: Any) -> float | str:
    """What `inputs.toml` stores under `NAME_fingerprint` for the notebook's variable `NAME`.

    A `Problem`, a list of them or a function of numbers gives a weighted sum of its values at fixed
    points. A function without arguments gives the search's settings that it returns, as a line of
    text. `Runs` give both, in one line.
    """
    return _fingerprint(subject, finite_only=True)


def matches(subject: Any, stored: float | str) -> bool:
    """Whether something still has its stored fingerprint. It has not, if it cannot be evaluated."""
    # Releases summed every value, so they stored nan or inf for a g that is partly undefined.
    finite_only = not str(stored).endswith(("nan", "inf"))
    try:
        found = _fingerprint(subject, finite_only)
    except Exception:  # an edited g may raise anything; the cell that uses it will report that
        return False
    if isinstance(found, str) or isinstance(stored, str):
        return found == stored
    return bool(np.isclose(found, stored, rtol=1e-10, atol=0, equal_nan=True))


@np.errstate(all="ignore")
def _fingerprint(subject: Any, finite_only: bool) -> float | str:
    if isinstance(subject, Runs):
        return f"{_settings(subject.settings)} g={_fingerprint(subject.problem, finite_only):.7g}"
    if callable(subject) and not inspect.signature(subject).parameters:
        return _settings(subject())
    if isinstance(subject, list):
        values = np.array([_fingerprint(each, finite_only) for each in subject])
    elif isinstance(subject, Problem):
        values = np.ravel(_of_problem(subject))
    else:
        values = np.ravel(subject(*4 * _probes(len(inspect.signature(subject).parameters))))
    if finite_only:
        values = np.where(np.isfinite(values), values, 0)
    return float(np.sum(values * (2 + np.cos(np.arange(len(values))))))


def _probes(rows: int) -> Array:
    """Irregular points between −1 and 1, the same on every machine and in every release."""
    return np.sin(np.arange(1.0, rows * PROBES + 1) ** 2).reshape(rows, PROBES)


def _of_problem(problem: Problem) -> Any:
    intervals = {k: x for k, x in problem.variables.items() if isinstance(x, Interval)}
    values = []
    for share in (0.2, 0.9) if intervals else (0,):  # so that an edit to either end shows
        fixed = problem.replace(
            **{k: x.lower + share * (x.upper - x.lower) for k, x in intervals.items()}
        )
        x = fixed.to_x(4 * _probes(len(fixed.names)))
        values.append(fixed.limit_state(x))
    return values


def _settings(settings: Mapping[str, Any]) -> str:
    """The settings as text. Defaults are left out, so that a new keyword changes no fingerprint."""
    defaults = {k: p.default for k, p in inspect.signature(as_printed).parameters.items()}
    defaults["penalty_growth"] = 1.0  # as runs record its default of None
    return " ".join(
        f"{name}={','.join(map(_setting, np.ravel(value)))}"
        for name, value in sorted(settings.items())
        if name not in defaults or value != defaults[name]
    )


def _setting(value: Any) -> str:
    """A user's own search may also take text, None or a function."""
    if isinstance(value, int | float | np.number | np.bool_):
        return f"{value:.12g}"
    return getattr(value, "__name__", str(value))
