"""Check a supplied table's units, by their names and by the size of its numbers. Nothing is converted."""

import re
import unicodedata
import warnings
from collections.abc import Mapping

import numpy as np

from relialib import Problem

FORCES = {"n": 1, "kn": 1e3, "mn": 1e6, "lbf": 4.44822, "kip": 4448.22}  # in SI units
SIZES = FORCES | {"mm": 1e-3, "cm": 1e-2, "m": 1, "in": 0.0254, "ft": 0.3048}
SIZES |= {"pa": 1, "kpa": 1e3, "mpa": 1e6, "gpa": 1e9, "psi": 6894.76, "ksi": 6894760}
FAR = 100  # no real beam's stress is this many times above or below its strength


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


def doubt_of_beam(beam: Problem) -> str:
    """The reason to doubt the units of this beam. It is empty if there is none."""
    unit_of_q = getattr(beam.variables["q"], "unit", "")
    if _spelt(unit_of_q) in FORCES:
        return _withheld(f"q is in {unit_of_q}, but the formula needs a load per length")
    medians = beam.to_x(np.zeros(len(beam.names)))  # which serve for a constant
    means = {name: getattr(x, "mean", medians[name]) for name, x in beam.variables.items()}
    with np.errstate(all="ignore"):
        ratio = 1 - beam.g(**means) / means["R"]
    if 1 / FAR <= ratio <= FAR:
        return ""
    return _withheld(f"the beam's mean stress is {ratio:.3g} times its mean strength")


def doubt_of_runs(design: Mapping[str, np.ndarray], plates: Mapping) -> str:
    """The reason to doubt the units of these runs. It is empty if there is none."""
    for name, plate in plates.items():
        least = design[name].min()
        most = design[name].max()
        if not least <= plate.mean <= most:
            runs = f"the runs have {name} from {least:g} to {most:g}"
            return _withheld(f"{runs}, and so do not surround its mean of {plate.mean:g}")
    return ""


def caveat(beta: float) -> str:
    """A sentence for a verdict on a supplied model whose β is negative, or else nothing."""
    return "This model fails at its mean values, so check its units." if beta < 0 else ""


def _withheld(why: str) -> str:
    doubt = f"{why}. Give lengths in mm, and forces in N"
    warnings.warn(f"no verdict, as {doubt}. The stand-in is shown in its place.", stacklevel=3)
    return doubt


def _spelt(unit: str) -> str:
    return re.sub(r"[\s^()\[\]]", "", unicodedata.normalize("NFKC", unit)).lower()


def _size(unit: str) -> float:
    """The size of a unit such as "kN/m²". It is NaN if unknown. So is a force, as no variable is one."""
    spelt = _spelt(unit)
    if spelt in FORCES:
        return np.nan
    above, below, squared = re.fullmatch(r"(.*?)(?:/(.*?)(2?))?", spelt).groups()
    return SIZES.get(above, np.nan) / SIZES.get(below or "m", np.nan) ** (2 if squared else 1)
