"""What the title of a column means. A title is understood as a whole, or not at all."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .labels import plain
from .units import unit_of

_TITLES = {
    "name": "names, variable, variables, variable name, random variable, random variables, "
    "basic variable, basic variables, basic random variable, basic random variables, RV, RVs, "
    "input, inputs, input variable, input variables, input parameter, input parameters, "
    "design variable, design variables, uncertain variable, uncertain variables, "
    "uncertain parameter, uncertain parameters, random parameter, random parameters, "
    "stochastic variable, stochastic variables, interval variable, interval variables, "
    "parameter, parameters, parameter name, quantity, property, "
    "var, random var, uncertainties, zufallsvariable, basisvariable, "
    "größe, 名称, 变量, 参数, 随机变量, 基本变量, 基本随机变量, 变量名, 变量名称, 参数名称, "
    "随机参数, 区间变量, 设计变量",
    "symbol": "symbols, notation, sym, formelzeichen, 符号, 变量符号",
    "distribution": "distributions, distribution type, distribution types, type of distribution, "
    "probability distribution, probability distributions, probability distribution type, "
    "probability distribution function, probability density function, distribution function, "
    "statistical distribution, marginal distribution, assumed distribution, distribution law, "
    "distribution name, distribution family, distribution model, probability model, "
    "probabilistic model, statistical model, "
    "prob dist, prob distribution, dist, distr, distrib, dist type, "
    "distr type, PDF, PDF type, law, type, family, verteilung, verteilungstyp, verteilungsart, "
    "分布, 分布类型, 分布形式, 概率分布, 概率分布类型",
    "mean": "means, mean value, mean values, average, average value, avg, expected value, "
    "expectation, E[X], value, mittelwert, erwartungswert, 均值, 平均值, 期望",
    "std": "standard deviation, standard deviations, standard dev, stand dev, std dev, "
    "std deviation, st deviation, stand deviation, std absolute, "
    "stdev, stdv, sdev, sd, standardabweichung, 标准差, 标准偏差, "
    "均方差",
    "variance": "Var[X], varianz, 方差",
    "cov": "coefficient of variation, coefficients of variation, coeff of variation, "
    "coef of variation, coeff of var, coef of var, coeff var, coef var, variation coefficient, "
    "coefficient of variance, "
    "cv, relative standard deviation, rsd, std/mean, sd/mean, std dev/mean, "
    "standard deviation/mean, variationskoeffizient, 变异系数",
    "lower": "lower limit, lower bound, lower bounds, lower value, min, minimum, min value, "
    "minimum value, untere grenze, untergrenze, 下限, 下界, 最小值",
    "upper": "upper limit, upper bound, upper bounds, upper value, max, maximum, max value, "
    "maximum value, obere grenze, obergrenze, 上限, 上界, 最大值",
    "unit": "units, einheit, 单位",
}
# Each # stands for a subscript that may follow the symbol, as in μ_x.
_SYMBOLS = {
    "mean": "μ#, mu#, mean#, meanmu#, x̄, barx",
    "std": "σ#, sigma#, std#, ±σ, std±",
    "variance": "σ#2, σ2#, sigma#2, sigma2#",
    "cov": "δ#, delta#, V#, cov#, cv#, σ#/μ#, sigma#/mu#, fracsigma#mu#",
}
# μ* and σ_g are the geometric moments, and μ_N or μ_Y is the mean of a logarithm.
_SYMBOL = r"(?:[μµσδ]|mu|sigma|delta)_?[xX]?"
_MARKED_SYMBOL = re.compile(rf"{_SYMBOL}\^?[*'′]")
_SUBSCRIPT = re.compile(r"[_ ]*(\w|min|in)( ?[(\[,].*)?|_?\w/.*")
NUMBERS = ("mean", "std", "variance", "cov", "lower", "upper")


class Heading(NamedTuple):
    """A column's title, as it was understood.

    Attributes
    ----------
    meaning
        What the column holds, such as "name" or "std".
    unit
        The unit that the title gives, if any.
    unread
        Text in brackets that was not understood. The caller must report it.
    """

    meaning: str
    unit: str = ""
    unread: str = ""


def _word(text: str) -> str:
    """Without letter case, spaces, and the punctuation that cannot change a title's meaning."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s.,:_^'\"()\[\]{}$-]", "", text)


_MEANING = {
    _word(title): meaning
    for meaning, titles in _TITLES.items()
    for title in [meaning, *titles.split(",")]
} | {
    _word(symbol.replace("#", subscript)): meaning
    for meaning, symbols in _SYMBOLS.items()
    for symbol in symbols.split(",")
    for subscript in ("", "x", "i", "xi")
}


def heading(title: str) -> Heading | None:
    """Read a column's title.

    A title is a known term. A synonym or symbol and a unit may follow, as in "Mean, μ (mm)".

    Parameters
    ----------
    title
        The text of the header's cell.

    Returns
    -------
    Heading or None
        None if the title is not known.
    """
    if len(title) > 120:
        return None
    # An asterisk points to a note, and notes are checked in their own right.
    text = plain(title.replace("<br>", " "))
    if _MARKED_SYMBOL.search(text.strip("*") if text.startswith("*") else text):
        return None
    text = " ".join(text.strip("*†‡#: ").split())
    text = re.sub(r"^% ?(.+)", r"\1 %", text)
    whole = _whole(text)
    if whole:
        return whole
    bracket = re.fullmatch(r"(.+?)/?\s*[(\[（](.+)[)\]）]", text)
    start = _whole(bracket[1].strip()) if bracket else None
    if bracket and start:
        return start._replace(unread=bracket[2])
    return None


@lru_cache(maxsize=4096)
def _whole(text: str) -> Heading | None:
    """The meaning of a text of which every part is known."""
    if _word(text) in _MEANING:
        return Heading(_MEANING[_word(text)])
    for cut in range(1, len(text)):
        inside_a_word = re.fullmatch(r"[A-Za-z0-9]{2}", text[cut - 1 : cut + 1])
        inside_a_bracket = text[:cut].rstrip().endswith(("(", "[", "（"))
        start = None if inside_a_word or inside_a_bracket else _whole(text[:cut])
        if start is None:
            continue
        rest = text[cut:].lstrip(" ,_")
        if _repeats(start.meaning, rest):
            return start
        if start.meaning == "name" and rest[:1].isalpha():
            continue  # "Parameter A" is not a column of names in amperes
        if re.search(rf"{_SYMBOL}[_ ]*$", text[:cut]) and _SUBSCRIPT.fullmatch(text[cut:]):
            continue
        unit = unit_of(rest.removeprefix("/"))
        if unit is not None and not start.unit:
            return start._replace(unit=unit)
    return None


def _repeats(meaning: str, text: str) -> bool:
    """Whether the text only says again what the column holds, as "(SD)" after its full name."""
    word = _word(text)
    if meaning in ("name", "symbol"):
        return word in ("x", "xi") or _MEANING.get(word.lstrip("/")) in ("name", "symbol", "unit")
    return word in ("x", "xi", "ofx") or _MEANING.get(word) == meaning
