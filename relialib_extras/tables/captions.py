"""The words that only name a table or a group of its columns, and say nothing of its numbers."""

import re
from collections.abc import Callable

_THINGS = (
    "example|problem|case|study|model|structure|system|component|member|element|section|beam|"
    "cantilever|girder|truss|frame|column|bar|rod|tube|pipe|pipeline|plate|shell|slab|wall|arch|dome|"
    "roof|bridge|building|tower|dam|tunnel|slope|pile|foundation|footing|joint|connection|weld|"
    "shaft|gear|reducer|spring|damper|oscillator|vessel|tank|wing|blade|rotor|turbine|hull|"
    "axle|crank|hook|bracket|bearing|linkage|mechanism|engine|rope|cable|bolt|panel|platform|"
    "vehicle|car|crash|impact|analysis|analyses|simulation|test|experiment"
)
_WORDS = (
    "the|a|an|my|our|of|for|in|on|and|their|its|all|between|used|considered|adopted|assumed|involved|"
    "this|title|table|list|summary|overview|definition|description|information|detail|data|"
    "statistic|statistical|probability|probabilistic|stochastic|random|uncertain|uncertainty|"
    "uncertainties|interval|basic|independent|distribution|type|moment|parameter|variable|"
    "property|properties|characteristics|relationship|input|output|response|result|run|sample|"
    "sampling|point|training|numerical|reliability|structural|material|geometry|load|dimension|"
    "steel|concrete|soil|side|fe|fea|fem|doe|lhs|der|die|des|und|für|größen|zufallsvariablen|"
    "basisvariablen|variablen|eingangsgrößen|statistische|kennwerte"
)
# Words such as "mean", "standard" and "design" can change what a number means. So they count as known
# only within these phrases.
_PHRASES = (
    r"(example|case|problem|section|study) [\d.]*\d|(limit[- ]state|performance)( function)?|"
    "design (variable|parameter|of experiment)|experimental design|latin hypercube|finite element|"
    "((log-?)?normal|gaussian) (random )?variable|"
    "means?( values?)?(,| and) (standard deviation|coefficients? of variation|cov)"
)
_CHINESE = (
    r"算?例\s*\d*|随机|区间|基本|设计变量|输入|变量|参数|统计|特征|特性|概率|分布|类型|信息|"
    "不确定性?|均值[和与及]标准差|样本点?|试验|数据|结果|结构|悬臂|简支|梁|桁架|[的及其与和各表]"
)
_KNOWN = re.compile(rf"\b({_PHRASES}|{_WORDS}|{_THINGS})s?\b|{_CHINESE}", re.IGNORECASE)
_SUBJECT = re.compile(
    rf"\b(?:of|for) (?:the |an? )?((?:(?!(?:of|for|in|with) )[\w'-]+ ){{1,4}})(?:{_THINGS})s?\b",
    re.IGNORECASE,
)


def only_names(text: str, describes: Callable[[str], bool] = lambda words: False) -> bool:
    """Tell whether every word of a caption is known.

    Parameters
    ----------
    text
        Such as "Statistics of the random variables".
    describes
        Judges the words that say which structure is meant, as "ten-bar" in "of the ten-bar truss".

    Returns
    -------
    bool
        Whether nothing but punctuation is left over.
    """
    text = " ".join(text.split())
    text = _SUBJECT.sub(lambda subject: "" if describes(subject[1]) else subject[0], text)
    return not _KNOWN.sub("", text).strip(" .,:*#-–—'’，。：、")
