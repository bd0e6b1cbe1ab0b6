"""What the title of a column means, in a table of variables."""

import re
from functools import lru_cache

from .words import key, title_and_unit

# Each is a pattern for a title's `key`. A title may say the same twice, as "Mean value, μ" does.
_TERMS = {
    "name": "names?|(basic|random|input|design|uncertain|stochastic|interval)*(variable|parameter)s?"
    "|(random)?var|rvs?|inputs?|quantity|property|uncertainties|xi?|unnamed0|(zufalls|basis)variable"
    "|symbols?|/symbol|sym|notation|formelzeichen|grösse|(变量)?符号|名称|(基本|随机|区间|设计)*(变量|参数)名?",
    "distribution": "(prob(ability)?|statistical|marginal|assumed|typeof)?dist(r|rib|ributions?)?"
    "(function|name|model)?|types?|family|law|pdf|probabilitydensityfunction"
    "|(probabili(ty|stic)|statistical)model|verteilung(styp|sart)?|(概率)?分布(类型|形式)?",
    "mean": r"means?|average|avg|(expected)?values?|expectation|ex|mittelwert|erwartungswert|平?均值|期望|x̄|barx|μ|mu",
    "std": "±?(st(an)?d(ard)?|st|s)dev(iations?)?|std(absolute|v|±)?|sd|standardabweichung|标准偏?差|均方差|±?σ|sigma",
    "variance": r"variance|varianz|varx|方差|(σ|sigma)x?i?\^?2",
    "cov": "coeff?(icients?)?(of)?var(iation|iance)?|variationcoefficient|variationskoeffizient|变异系数"
    "|co?v|v|δ|delta|rsd|relativest(andar)?d(ev(iation)?)?|(σ|sigma|sd|std(dev)?|standarddeviation)x?/(μ|mu|mean)|fracsigmax?mu",
    "lower": "(lower|min(imum)?)(limit|bounds?|value)?|unter(e)?grenze|下[限界]|最小值",
    "upper": "(upper|max(imum)?)(limit|bounds?|value)?|ober(e)?grenze|上[限界]|最大值",
    "unit": "units?|einheit|单位",
}
_TITLES = {name: re.compile(f"(({terms})((of)?xi?|i)?){{1,3}}") for name, terms in _TERMS.items()}


@lru_cache
def meaning(title: str) -> tuple[str, str]:
    """What a column holds, such as "mean", and the unit in its title. Both are "" if it is unknown."""
    for words, unit in ((title, ""), title_and_unit(title)):
        word = key(words)
        for name, pattern in _TITLES.items():
            if pattern.fullmatch(word):
                return name, unit
    return "", ""
