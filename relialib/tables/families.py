"""The distributions by the names that papers give them, and from the numbers that they print."""

import math
from typing import Any

from ..model.variables import Gamma, Gumbel, Interval, LogNormal, Normal, Uniform, Weibull
from .labels import key, plain

FAMILIES = {
    "normal": "N, gaussian, gauss, norm, 正态, 正态分布",
    "lognormal": "LN, lognorm, logn, 对数正态, 对数正态分布",
    "gumbel": "gumbel max, gumbel_r, gumbel largest, extreme value type I, extreme type I, extreme value I, "
    "extreme I, type I, type I largest, type I largest value, type I max, type I extreme value, EV I, 极值I型",
    "weibull": "weibull min, 威布尔, 威布尔分布",
    "gamma": "伽马, 伽马分布",
    "exponential": "exp, expon, 指数, 指数分布",
    "uniform": "rectangular, 均匀, 均匀分布",
    "interval": "区间",
    "constant": "const, deterministic, fixed, 常数, 常量",
}
KINDS: dict[str, Any] = {
    "normal": Normal, "lognormal": LogNormal, "gumbel": Gumbel, "weibull": Weibull,
    "gamma": Gamma, "exponential": Gamma, "uniform": Uniform, "interval": Interval,
}  # fmt: skip
FAMILY = {key(w): name for name, words in FAMILIES.items() for w in [name, *words.split(",")]}
AGREE = 0.05  # two ways to give a deviation may differ by this share, as each is rounded


def family_of(text: str) -> str | None:
    # Brackets stay in: "Gumbel (min)" is not "Gumbel".
    word = key(plain(text).translate(str.maketrans("1", "I", "()[]（）")))
    return FAMILY.get(word.removesuffix("distribution"))


def built(family: str, given: dict[str, float], name: str, unit: str) -> Any:
    """The variable of a family with the `given` numbers, by their columns."""
    given = _with_std(given, name)
    if given.get("std") == 0 and family != "interval":
        family = "constant"
        del given["std"]
    if family == "exponential" and "mean" in given:
        if abs(given.get("std", given["mean"]) - given["mean"]) > AGREE * abs(given["mean"]):
            raise ValueError(
                f"{name!r} is exponential, so its std must be its mean; a shifted one needs SciPy"
            )
        given["std"] = given["mean"]
    by_ends = family == "interval" or (family == "uniform" and not {"mean", "std"} <= set(given))
    needed = (
        ["lower", "upper"] if by_ends else ["mean"] if family == "constant" else ["mean", "std"]
    )
    if missing := [column for column in needed if column not in given]:
        raise ValueError(f"missing value: {name!r} needs {' and '.join(missing)}")
    if extra := [column for column in given if column not in needed]:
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


def _with_std(given: dict[str, float], name: str) -> dict[str, float]:
    """The same numbers, with a cov or a variance turned into the deviation."""
    for column in ("variance", "cov"):
        if column in given and "mean" in given:
            value = given.pop(column)
            std = value * abs(given["mean"]) if column == "cov" else math.sqrt(abs(value))
            if value < 0 or (value > 0 and std == 0):
                raise ValueError(
                    f"the {column} of {name!r} must be positive"
                    + ", and its mean not 0" * (column == "cov")
                )
            if abs(given.setdefault("std", std) - std) > AGREE * std:
                raise ValueError(f"the std and the {column} of {name!r} disagree")
    return given
