"""Whether the units that a table states fit a formula. Nothing is converted."""

import re
import unicodedata
import warnings
from collections.abc import Mapping

import numpy as np

SIZES = {"mm": 1e-3, "cm": 1e-2, "m": 1, "in": 0.0254, "ft": 0.3048}  # in SI units
SIZES |= {"n": 1, "kn": 1e3, "mn": 1e6, "lbf": 4.44822, "kip": 4448.22}
SIZES |= {"pa": 1, "kpa": 1e3, "mpa": 1e6, "gpa": 1e9, "psi": 6894.76, "ksi": 6894760}


def check(variables: Mapping, **powers: int) -> None:
    """Refuse the variables unless their units cancel, when each is raised to its power."""
    units = {name: getattr(variables.get(name), "unit", "") for name in powers}
    stated = ", ".join(f"{name} in {unit}" for name, unit in units.items() if unit)
    factor = np.prod([_size(units[name]) ** power for name, power in powers.items()])
    if abs(factor - 1) > 1e-4:
        raise ValueError(
            f"the units do not fit the formula, and nothing is converted: {stated}. They are out by "
            f"a factor of {max(factor, 1 / factor):g}. Give all in N and mm, so N/mm and MPa."
        )
    if stated and np.isnan(factor):
        warnings.warn(f"check that the units fit the formula, as we cannot: {stated}", stacklevel=2)


def _size(unit: str) -> float:
    """The size of a unit such as "kN/m²", or NaN if it is unknown."""
    spelt = re.sub(r"[\s^()\[\]]", "", unicodedata.normalize("NFKC", unit)).lower()
    above, below, squared = re.fullmatch(r"(.*?)(?:/(.*?)(2?))?", spelt).groups()
    return SIZES.get(above, np.nan) / SIZES.get(below or "m", np.nan) ** (2 if squared else 1)
