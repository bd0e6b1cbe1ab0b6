"""The distributions by the names that papers give them, and from the numbers that they print."""

import math
import re
from typing import Any

from ..variables import Gamma, Gumbel, Interval, LogNormal, Normal, Uniform, Weibull
from .labels import key, unmarked

FAMILIES = {
    "normal": "N, gaussian, gauss, norm, normalverteilung, 正态, 正态分布",
    "lognormal": "LN, lognorm, logn, logarithmic normal, lognormalverteilung, 对数正态, 对数正态分布",
    "gumbel": "GU, gumbel max, gumbel_r, gumbel largest, extreme value type I, extreme type I, "
    "extreme value I, extreme I, type I, type I largest, type I largest value, type I max, EV I, "
    "type I extreme value, extreme value type I largest, extreme type I largest, gumbel type I, 极值I型, 极值I型分布",
    "weibull": "weibull min, 威布尔, 威布尔分布",
    "gamma": "伽马, 伽马分布",
    "exponential": "exp, expon, 指数, 指数分布",
    "uniform": "rectangular, 均匀, 均匀分布",
    "interval": "区间",
    "constant": "const, det, deterministic, fixed, 常数, 常量",
}
KINDS: dict[str, Any] = {
    "normal": Normal, "lognormal": LogNormal, "gumbel": Gumbel, "weibull": Weibull,
    "gamma": Gamma, "exponential": Gamma, "uniform": Uniform, "interval": Interval,
}  # fmt: skip
FAMILY = {key(w): name for name, words in FAMILIES.items() for w in [name, *words.split(",")]}
AGREE = 0.05  # two ways to give a deviation may differ by this share, as each is rounded


def family_of(text: str) -> str | None:
    """Read a name such as "Extreme Type I (Gumbel)". Give None unless all of it is understood."""
    twice = re.fullmatch(r"(.+?)[(（](.+)[)）]", text[:100])
    if twice and _family(twice[1]) and _family(twice[1]) == _family(twice[2]):
        return _family(twice[1])
    return _family(text)


def _family(text: str) -> str | None:
    # What is in brackets counts: "Gumbel (min)" is not "Gumbel".
    word = key(unmarked(text).translate(str.maketrans("1", "I", "()[]（）")))
    return FAMILY.get(word.removesuffix("distribution"))


def built(family: str, given: dict[str, float], name: str, unit: str) -> Any:
    """Make a variable, an interval or a constant from its numbers, such as "mean" and "cov"."""
    given = _with_std(dict(given), name)
    if given.get("std") == 0 and family != "interval":
        family = "constant"
        del given["std"]
    if family == "exponential" and "mean" in given:
        if abs(given.get("std", given["mean"]) - given["mean"]) > AGREE * abs(given["mean"]):
            raise ValueError(
                f"{name!r} is exponential, so its std must be its mean; a shifted one needs SciPy"
            )
        given["std"] = given["mean"]
    if family == "uniform" and {"lower", "upper"} <= set(given):
        given = _only_ends(given, name)
    by_ends = family == "interval" or (family == "uniform" and not {"mean", "std"} <= set(given))
    moments = ["mean"] if family == "constant" else ["mean", "std"]
    needed = ["lower", "upper"] if by_ends else moments
    missing = [column for column in needed if column not in given]
    if missing:
        raise ValueError(f"missing value: {name!r} needs {' and '.join(missing)}")
    extra = [column for column in given if column not in needed]
    if extra:
        raise ValueError(f"{name!r} is {family}, which has no use for {' or '.join(extra)}")
    if family == "constant":
        return given["mean"]
    if family == "uniform" and not by_ends:
        reach = math.sqrt(3) * given["std"]
        given = {"lower": given["mean"] - reach, "upper": given["mean"] + reach}
    try:
        return KINDS[family](**given, unit=unit)
    except ValueError as error:
        raise ValueError(f"variable {name!r}: {error}") from None


def _only_ends(given: dict[str, float], name: str) -> dict[str, float]:
    """A uniform variable's numbers, without the moments that only repeat its ends."""
    lower, upper = given["lower"], given["upper"]
    std = abs(upper - lower) / math.sqrt(12)
    moments = {"mean": (lower + upper) / 2, "std": std}
    for column, value in moments.items():
        if abs(given.get(column, value) - value) > AGREE * std:
            raise ValueError(f"the {column} and the ends of {name!r} disagree")
    return {column: value for column, value in given.items() if column not in moments}


def _with_std(given: dict[str, float], name: str) -> dict[str, float]:
    """The same numbers, with a cov or a variance turned into the deviation."""
    for column in ("variance", "cov"):
        if column in given and "mean" in given:
            value = given.pop(column)
            std = value * abs(given["mean"]) if column == "cov" else math.sqrt(abs(value))
            if value < 0 or (value > 0 and std == 0):
                also = ", and its mean not 0" if column == "cov" else ""
                raise ValueError(f"the {column} of {name!r} must be positive{also}")
            if abs(given.setdefault("std", std) - std) > AGREE * std:
                raise ValueError(f"the std and the {column} of {name!r} disagree")
    return given
