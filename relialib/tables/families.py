"""The distributions by the names that papers give them, and from the numbers that they print."""

import math
import re
from typing import Any

from ..variables import Constant, Gamma, Gumbel, Interval, LogNormal, Normal, Uniform, Weibull
from .words import key

# Each family's class, and a pattern for the `key` of its other names.
FAMILIES: dict[str, Any] = {
    "normal": (Normal, "n|norm|gauss(ian)?|正态"),
    "lognormal": (LogNormal, "ln|logn(orm)?|logarithmicnormal|对数正态"),
    "gumbel": (
        Gumbel,
        "gu|gumbel(max|r|largest)|(extreme(value)?(type)?|type|ev)[i1](extreme|largest|max)?(value)?|极值[i1]型",
    ),
    "weibull": (Weibull, "weibullmin|威布尔"),
    "gamma": (Gamma, "伽马"),
    "exponential": (Gamma, "exp(on)?|指数"),
    "uniform": (Uniform, "rectangular|均匀"),
    "interval": (Interval, "区间"),
    "constant": (Constant, "const|det(erministic)?|fixed|常[数量]"),
}
AGREE = 0.05  # two ways to give a number may differ by this share of the std, as each is rounded


def family_of(text: str) -> str:
    """Read a name such as "Extreme Type I (Gumbel)". Give "" unless all of it is understood."""
    for family, (_, names) in FAMILIES.items():
        if re.fullmatch(f"(({family}|{names})(distribution|verteilung|分布)?){{1,2}}", key(text)):
            return family
    return ""


def built(family: str, given: dict[str, float], unit: str) -> Any:
    """Make a variable, an interval or a constant from its numbers, such as "mean" and "cov"."""
    mean = given.get("mean", math.nan)
    stds = _deviations(family, given, mean)
    if "lower" in given or "upper" in given or family == "interval":
        if family not in ("uniform", "interval"):
            raise ValueError(f"it is {family}, which has no use for lower or upper")
        if not given.keys() >= {"lower", "upper"}:
            raise ValueError("missing value: it needs lower and upper")
        numbers = [given["lower"], given["upper"]]
        stds.append(abs(numbers[1] - numbers[0]) / math.sqrt(12))
        if abs(mean - sum(numbers) / 2) > AGREE * stds[-1]:
            raise ValueError("its mean is not midway between its ends")
    elif "mean" not in given or not stds:
        raise ValueError(
            "missing value: it needs a number under 'mean', and under 'std', 'variance' or 'cov'"
        )
    elif not any(stds):
        return Constant(mean, unit)
    elif family == "uniform":
        if given.get("std", 0) > mean:
            raise ValueError("its std exceeds its mean; give its ends under 'lower' and 'upper'")
        numbers = [mean - math.sqrt(3) * stds[0], mean + math.sqrt(3) * stds[0]]
    else:
        numbers = [mean, stds[0]]
    if max(stds) > (1 + AGREE) * min(stds):
        raise ValueError(f"its numbers and the family {family} give unlike deviations: {stds}")
    return FAMILIES[family][0](*numbers, unit=unit)


def _deviations(family: str, given: dict[str, float], mean: float) -> list[float]:
    """The standard deviation, by each way in which it is given."""
    stds = {"constant": [0.0], "exponential": [mean]}.get(family, [])
    for name, value in given.items():
        if name in ("std", "variance", "cov"):
            if value < 0 or (name == "cov" and mean == 0 < value):
                raise ValueError(
                    f"its {name} must be positive, and a cov needs a mean that is not 0"
                )
            stds.append({"std": value, "variance": value**0.5, "cov": value * abs(mean)}[name])
    return stds
