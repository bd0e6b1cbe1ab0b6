"""Checks of the numbers that users pass, each failing with the argument's name."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Function = Callable[[Array], Array]


def finite(name: str, value: Any) -> float:
    """Return `value` as a float if it is a finite number."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def positive(name: str, value: Any) -> float:
    """Return `value` as a float if it is finite and above zero."""
    if finite(name, value) <= 0:
        raise ValueError(f"{name} must be positive, not {value!r}")
    return float(value)


def between(name: str, value: Any, lower: float, upper: float) -> float:
    """Return `value` as a float if it lies between the two ends, or on one."""
    if not lower <= finite(name, value) <= upper:
        raise ValueError(f"{name} must lie between {lower:g} and {upper:g}, not {value!r}")
    return float(value)


def pair(name: str, value: Any) -> tuple[float, float]:
    """Return `value` as two floats if it is two finite numbers."""
    if np.shape(value) != (2,):
        raise ValueError(f"{name} must be a pair of numbers, not {value!r}")
    return finite(name, value[0]), finite(name, value[1])


def whole(name: str, value: Any, least: int = 1) -> int:
    """Return `value` as an int if it is whole, as 1e7 is, and at least `least`."""
    if finite(name, value) < least or value != int(value):
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Make the random generator for `seed`. Each `stream` key gives an independent sequence."""
    sequence = np.random.SeedSequence(whole("seed", seed, least=0), spawn_key=stream)
    return np.random.Generator(np.random.SFC64(sequence))
