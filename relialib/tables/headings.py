"""What the title of a column means."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .labels import key, plain, unmarked
from .units import unit_of

_FIRM_TITLES = {
    "name": "name, variable, variables, variable name, random variable, basic variable, "
    "parameter, parameters, 名称, 变量, 参数",
    "symbol": "symbol",
    "distribution": "distribution, distribution type, dist, type, family, verteilung, 分布, 分布类型",
    "mean": "mean, mean value, average, expected value, value, mittelwert, 均值, 平均值, "
    "μ#, mu#, mean#, meanmu#",
    "std": "standard deviation, std dev, std deviation, stdev, sd, standardabweichung, 标准差, "
    "σ#, sigma#, std#, ±σ, std±",
    "variance": "variance, varianz, 方差, σ#2, σ2#, sigma#2, sigma2#",
    "cov": "coefficient of variation, coeff of variation, variationskoeffizient, 变异系数, cov#, cv#",
    "lower": "lower, lower limit, lower bound, min, minimum, 下限",
    "upper": "upper, upper limit, upper bound, max, maximum, 上限",
    "unit": "unit, units, einheit, 单位",
}
# These give way to a firm title, since a table may use "V" or "Quantity" for something else.
_OTHER_TITLES = {
    "name": "names, random variables, basic variables, basic random variable, "
    "basic random variables, RV, RVs, input, inputs, input variable, input variables, "
    "input parameter, input parameters, design variable, design variables, uncertain variable, "
    "uncertain variables, uncertain parameter, uncertain parameters, random parameter, "
    "random parameters, stochastic variable, stochastic variables, interval variable, "
    "interval variables, parameter name, quantity, property, var, random var, uncertainties, "
    "zufallsvariable, basisvariable, größe, 随机变量, 基本变量, 基本随机变量, 变量名, 变量名称, "
    "参数名称, 随机参数, 区间变量, 设计变量",
    "symbol": "symbols, notation, sym, formelzeichen, 符号, 变量符号",
    "distribution": "distributions, distribution types, type of distribution, "
    "probability distribution, probability distributions, probability distribution type, "
    "probability distribution function, probability density function, distribution function, "
    "statistical distribution, marginal distribution, assumed distribution, distribution law, "
    "distribution name, distribution family, distribution model, probability model, "
    "probabilistic model, statistical model, prob dist, prob distribution, distr, distrib, "
    "dist type, distr type, PDF, PDF type, law, verteilungstyp, verteilungsart, 分布形式, "
    "概率分布, 概率分布类型",
    "mean": "means, mean values, average value, avg, expectation, E[X], erwartungswert, 期望, x̄, barx",
    "std": "standard deviations, standard dev, stand dev, st deviation, stand deviation, "
    "std absolute, stdv, sdev, 标准偏差, 均方差",
    "variance": "Var[X]",
    "cov": "coefficients of variation, coef of variation, coeff of var, coef of var, coeff var, "
    "coef var, variation coefficient, coefficient of variance, relative standard deviation, rsd, "
    "std/mean, sd/mean, std dev/mean, standard deviation/mean, "
    "δ#, delta#, V#, σ#/μ#, sigma#/mu#, fracsigma#mu#",
    "lower": "lower bounds, lower value, min value, minimum value, untere grenze, untergrenze, 下界, 最小值",
    "upper": "upper bounds, upper value, max value, maximum value, obere grenze, obergrenze, 上界, 最大值",
}
# μ* and σ_g are the geometric moments, and μ_N or μ_Y is the mean of a logarithm.
_SYMBOL = r"(?:[μµσδ]|mu|sigma|delta)_?[xX]?"
_MARKED_SYMBOL = re.compile(rf"{_SYMBOL}\^?[*'′]")
_SUBSCRIPT = re.compile(r"[_ ]*(\w|min|in)( ?[(\[,].*)?|_?\w/.*")
NUMBERS = ("mean", "std", "variance", "cov", "lower", "upper")


class Heading(NamedTuple):
    """A column's title, as it was understood."""

    meaning: str  # such as "name" or "std"
    is_firm: bool
    unit: str = ""
    unread: str = ""  # a part that was not understood, which the caller must report


def _word(text: str) -> str:
    """Without letter case, spaces, and the punctuation that cannot change a title's meaning."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s.,:_^'\"()\[\]{}$-]", "", text)


# Each # stands for a subscript that may follow a symbol, as in μ_x.
_KNOWN = {
    _word(title.replace("#", subscript)): Heading(meaning, vocabulary is _FIRM_TITLES)
    for vocabulary in (_OTHER_TITLES, _FIRM_TITLES)
    for meaning, titles in vocabulary.items()
    for title in titles.split(",")
    for subscript in ("", "x", "i", "xi")
}


def heading(title: str) -> Heading | None:
    """Read a known term, which a symbol and a unit may follow, as in "Mean, μ (mm)"."""
    if len(title) > 200:
        return None
    title = plain(title.replace("<br>", " "))
    text = " ".join(unmarked(title).strip("*†‡#: ").split())
    text = re.sub(r"^% ?(.+)", r"\1 %", text)
    found = _whole(text)
    if found:
        if _MARKED_SYMBOL.search(title.strip("*") if title.startswith("*") else title):
            return found._replace(unread=title, is_firm=False)
        has_a_footnote = title != unmarked(title) and not title.startswith("*")  # unlike **Mean**
        return found._replace(unread=title) if has_a_footnote else found
    bracket = re.fullmatch(r"(.+?)/?\s*[(\[（](.+)[)\]）]", text)
    found = _whole(bracket[1].strip()) if bracket else None
    if bracket and found:
        return found._replace(unread=bracket[2])
    found = _whole(re.sub(r"(?<=...)([μσδ]|mu|sigma|delta)?x?$", "", key(text)))
    if found and found.is_firm and not found.unit:  # as "Mean+σ", which gives way to a "Mean"
        return found._replace(unread=text, is_firm=False)
    return None


@lru_cache(maxsize=4096)
def _whole(text: str) -> Heading | None:
    """The meaning of a text of which every part is known."""
    if _word(text) in _KNOWN:
        return _KNOWN[_word(text)]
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
    if word in ("x", "xi", "ofx"):
        return True
    if meaning in ("name", "symbol"):
        found = _KNOWN.get(word.lstrip("/"))
        return found is not None and found.meaning in ("name", "symbol", "unit")
    return word in _KNOWN and _KNOWN[word].meaning == meaning
