"""The text round a table's numbers: its caption, its footnotes, and the remarks in its rows.

Such text is not interpreted, and never refuses a table. It is only searched for words that may
bear on the numbers, so an unusual wording can pass.
"""

import re
from collections.abc import Sequence

from .cells import Cell
from .labels import plain
from .numbers import readings
from .units import FACTOR


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


NOTE_MARK = _any_of(
    r"(notes?|n\.?b|sources?|quelle|remarks?|units?|references?|注|备注|\w*来源)\s*\d?\s*[:：.]",
    r"\w+: |[*†‡¹²³ᵃᵇ#^]|\(?[a-z1-9]\) |(table|data|adapted|taken|after|from|where) |表\s*\d",
)
LOGARITHM = _any_of(
    r"(?<![a-z])((?-i:ln|Ln)|lg|LN ?\(\w\)|log(s|e|10)?(?![a-z]|[ -]?normal))",
    r"logarithm(?!ic normal)|underlying|对数(?!正态)|(?-i:\blog[A-Z])",
)
PERCENT = _any_of(r"(?<![\d\s])\s*%|% of|per ?cent|\bpct\b|prozent|po[u]?r ?c[ie]+nt|百分")
PER_MILLE = _any_of("‰|per ?mil|promille|千分")
_COLUMN = r"\b(means?|std|sd|(standard )?deviations?|c\.?o\.?v|cv|variation|values?|[μσ])\b"
_SCALE = _any_of(
    r"multipl(y|ied|ier)|divided?\b(?! by (the |its )?mean)|\b(re)?scaled|\bfactor(ed| of \d| \d)",
    r"halved|doubled|\btwice|\btimes \d|\d times|\b\d+x\b|coefficient of [\d-]|\b(reduced|increased)(\W*$| by| mean| val| varia)|normali[sz]ed|standardi[sz]ed",
    r"\bcoded\b|transformed|\bsquare(d| root)|\bunits of \d|tausend|milliers|乘以|除以|倍|归一",
)
_DISTRIBUTION = _any_of(
    r"truncat|censor|\bshift(ed| of)|\bbound(s|ed)?\b|\blimited to|\b(the|are) limits|(lower|upper) (limit|tail)",
    r"cut[- ]?off at|capped|clipped|\bat (least|most)\b|\bnever\b|\b(values|positive) only|[<>≤≥±ρ]",
    r"(under|over|below|above|exceeds?) -?\d|non-?negative|minima\b|for minim|minimum[- ](type|value)|smallest",
    r"\brho\b|(?<!un)[ck]orr[eé]lat|(?<!un)korrel|(?<!in)(?<!-)dependen|copula|gestutzt|tronqu|截尾|截断|相关",
    r"\bmedian|(is|are|gives?|=) (the )?modes?\b|\bmodal value|^mode\W*$|\bmode and|fractile|quantile|bias(ed| of)|toleranc|中位|上限|下限",
    r"half[- ]?(width|range)|\d[- ]?(sigma|σ)|standard errors?|confidence|normal space|^normal$|^(scale|shape|location)$|instead|swapped",
    r"(scale|shape|location) param|and (scale|shape)|(\d|two|three)-parameter|λ.*[ζξ]|[μσ]_?[YN]\b",
    r"\bfor (the |a )?(uniform|gumbel|weibull|log-?normal|gamma)|(first|second|third|last) column",
    r"\b(geometric|characteristic|nominal|design|equivalent)\W+(means?|values?|normal|std|sd|standard)\b",
    rf"{_COLUMN}\W*((is |are )?(given |expressed )?(in|as|per)\b(?! (the|in|accordance|example|case|table)\b))",
    rf"{_COLUMN}\W*(of )?[\d.]*\d(?![\d.]* (tests|samples|specimens|runs))",
    rf"{_COLUMN} (is|are) (the )?(characteristic|nominal|design|min|max)|\b(min|max)\W*\d",
)
# Whatever is stated of the numbers themselves may bear on them, unless it is where they come from.
_STATEMENT = _any_of(
    rf"({_COLUMN}|\b(numbers|entries|columns?|parameters|scatter|spread|dispersion)\b)[^.;,]{{0,30}}"
    r"\b(is|are|denotes?|gives?|holds?|lists?|refers?|covers?|represents?)\b"
    r"(?! (\w+ )?(from|based|independent))",
    r"\b(mean|std|sd)\s*[=:](?! ?(standard|mean|average))|\b(must|should|shall) (not )?be\b",
    r"\b(normal|uniform|gumbel|weibull|gamma|constant|deterministic)\W+\d",
    r"\w[(\[][^()]*[,;][^()]*[)\]]|= ?[-−]?\.?\d|σ\^?[2²]",  # as N(μ, σ²) and r = 0.6
    r"(uniform|gumbel|weibull|log-?normal|gamma)(:| param)|(corresponding|associated) normal",
)
# These say that a deviation may not be a standard deviation.
OTHER_DEVIATION = _any_of(
    r"\b(c\.?o\.?v|cv|rsd)s?\b|of variation|variance|varianz|variationsko|变异|(?<!均)方差|相对",
    r"\brel(\.|ati(ve?|f)s?)(\W*$|\W+(to|std|sd|standard|dev|values?)\b)",
    r"^(a )?(fraction|share|ratio)s?$|(fraction|share|proportion) of (the )?mean|(of|by|to|over|times|/) ?(the |its )?(mean|μ)\b(?! \w)",
)
_FAILED_RUN = _any_of(
    r"\bfail(ed|s)?\b|diverg|(un|non-?)converg|^\W*error|crashed|abort|time[d ]*out|invalid|exclude",
    r"\b(no|not)\b(?!\.)|ignore|discard|outlier|run-?out|polated|estimated|guess|placeholder|missing",
    r"incomplete|stopped|killed|terminated|unstable|suspect|wrong|\bbad\b|dummy|abgebrochen|失败|[不未]收敛",
)


def bears_on_numbers(text: str) -> bool:
    """Tell whether a text speaks of a factor, percent, a logarithm or a changed distribution."""
    text = re.sub(r"^\W*\w+\.? \d+[-–]\d+", "", plain(text[:2000]))  # "Table 10-2" is no power
    signs = (FACTOR, _SCALE, PERCENT, PER_MILLE, LOGARITHM, _DISTRIBUTION, _STATEMENT)
    return any(sign.search(text) for sign in signs)


def bears_on_std(text: str) -> bool:
    """Tell the same for a table of standard deviations, where talk of a cov is a sign too."""
    return bears_on_numbers(text) or bool(OTHER_DEVIATION.search(plain(text[:2000])))


def bears_on_runs(text: str) -> bool:
    """Tell the same for a table of runs, where talk of a failed run is a sign too."""
    return bears_on_numbers(text) or bool(_FAILED_RUN.search(text[:2000]))


def has_factor(text: str) -> bool:
    """Find a factor beside a name, as in "E/10^5 MPa". In "x10 (mm)", x10 is the name."""
    after_the_name = re.search(r"(^10[\^⁻²³⁴-⁹]|[/(\[（×*\s]).*", plain(text[:200]))
    return bool(after_the_name and FACTOR.search(after_the_name[0]))


def count_numbers(cells: Sequence[Cell]) -> int:
    """Count the cells that are numbers."""
    return sum(bool(readings(str(cell))) for cell in cells)


def count_quantities(cells: list[str]) -> int:
    """Count the cells that begin with a number, such as "25 m/s", apart from years and dates."""
    return sum(bool(re.match(r"(?!(19|20)\d\d([).]*$|-))[-−+(]?\.?\d", cell)) for cell in cells)


def is_note(cells: list[str], fits: bool) -> bool:
    """Tell a note, which its commas may have split, from a row. `fits` means as wide as the header."""
    first, *others = cells
    if not others:
        ends_in_numbers = re.search(r"\s[-−]?[\d.,]+\s+[-−]?[\d.,]+%?$", first[-60:])
        return bool(NOTE_MARK.match(first)) or not (ends_in_numbers or readings(first))
    if readings(first) or count_numbers(others) == len(others) > 1:
        return False
    if NOTE_MARK.match(first) and (not fits or re.search("[:：]", first)):
        return True
    most_numbers = 1 if len(first.split()) >= 3 or len(others) == 1 else 0
    return count_quantities(others) <= 1 and count_numbers(others) <= most_numbers


def may_be_a_row(cells: list[str], fits: bool) -> bool:
    """Tell whether a note could also be a row that lacks its numbers, as "h" or "Wind load" could."""
    first, *others = cells
    if not others:
        return bool(re.fullmatch(r"\w+( [^\W\d]+)?", first, re.ASCII) or len(first) <= 3)
    has_numbers = count_quantities(others) > 0 and count_numbers(others) > 0
    if NOTE_MARK.match(first):
        return not re.search("[:：]", first) and (has_numbers or fits)
    is_dated = len(others) == 1 and re.search(r"\b(19|20)\d\d\b", others[0])
    is_a_sentence = len(first.split()) >= 3 and (not fits or len(others[-1].split()) >= 3)
    return not (is_dated or (is_a_sentence and not has_numbers))
