"""The words round a table's numbers: its title, its footnotes, and the remarks in its rows.

Prose cannot be interpreted here. It is refused where it plainly changes the numbers, and
otherwise quoted in a warning, unless it is of a kind that is known to leave them as they are.
"""

import re

from .captions import only_names
from .families import family_of
from .headings import heading
from .labels import plain
from .units import FACTOR, unit_of


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_LABEL = _pattern(
    r"(notes?|n\.?b|sources?|quelle|remarks?|units?|references?|注|备注|来源|[数资][据料]来源)"
    r"\s*\d?\s*[:：.]"
)
_MARK = _pattern(
    r"[*†‡¹²³ᵃᵇ#^]|\(?[a-z1-9]\) |(table|data|adapted|taken|after|from|where) |表\s*\d"
)
_SOURCE = _pattern(
    r"\W*(sources?|quelle|references?|来源|[数资][据料]来源)\s*[:：]"
    r"|\W*((data |adapted |taken )?from|after) .*(\b(19|20)\d\d\b|\[\d+\])"
)
_CAPTION = _pattern(r"\W*(table|tab\.|tabelle|表)\s*[A-Z]?\.?(\d[\d.-]*|[IVX]+\b)[\s.:*]*")
_YEAR = re.compile(r"(19|20)\d\d[).]*")
STARTS_AS_A_NUMBER = re.compile(r"[-−+(]?\.?\d")
_ASIDE = re.compile(r"[(（]([^()（）]*)[)）]")
_CITATION = _pattern(r".*\b(19|20)\d\d[a-z]?|cont(inued|\.|'d)|(example|case) \d+|\w")
_REFERENCE = re.compile(
    r"(Ref\. ?)?\[[\d, –-]+\]|[A-Z]\w+( et al\.?| and [A-Z]\w+)?,? \((19|20)\d\d\)"
)
_INDEPENDENT = _pattern(
    r"(all |the )*(random )?variables are (assumed )?(to be )?(mutually |statistically )?"
    r"(independent|uncorrelated)"
)
_RUN_COUNTS = _pattern(r"ok|converged|completed?|done|success(ful)?|normal termination|[-–—/]|n/a")
_UNITS = _pattern(
    r"(?:all )?(?:dimensions|lengths|loads|forces|stresses|values|units) (?:are )?(.+)"
)

LOGARITHM = _pattern(r"(?<![a-z])(ln|lg|log(?![ -]?normal))|underlying|对数(?!正态)")
_PERCENT = _pattern(r"(?<![\d\s])\s*%|per ?cent|prozent|百分")
_OF_THE_LOGARITHM = _pattern(
    r"\bof (the )?((natural )?logarithms?|(?-i:ln)|log\b(?![ -]?normal))|underlying"
)
_MULTIPLIER = _pattern(
    r"(?<![\d\s])\s*×\s*10|(^|[(\[])x\s*10[0^⁻²³⁴⁵⁶−-]|(multipl\w+|divided|scaled) by|"
    r"\bin (thousands|millions|units of 10)"
)
_THE_NUMBERS = _pattern(
    r"\b(means?|std|sd|deviations?|c\.?o\.?v|cv|variation|values|parameters|[μσ])\b|均值|标准差|变异"
)
_DEVIATIONS = _pattern(r"\b(std|sd|deviations?|c\.?o\.?v|cv|variation|σ)\b|标准差|变异")
QUALIFIED = _pattern(
    r"\b(relative|rel|geometric|characteristic|nominal|design|equivalent|log(-space)?|ln)\W+"
    r"(means?|values?|normal|std|sd|standard|deviations?|[μσ])\b"
)
# Statistical terms. A description that uses one may be saying how to read the numbers.
_STATISTICS = _pattern(
    r"\b(std|sd|standard deviations?|c\.?o\.?v|gumbel|weibull|log-?normal|\d-parameter)\b|"
    r"\d[- ]?(sigma|σ)|\b(cut[- ]?off|capped|clipped) at|\bvalues only\b|\bat (least|most)\b|标准差"
)
# Words that may bear on a variable's distribution, or on whether a run counts.
_SIGNS = _pattern(
    r"truncat|censor|\bshifted|\bshift of|\bbound(s|ed)?\b|\blimit(s|ed)\b|(lower|upper) (limit|tail)|"
    r"\bminima\b|smallest|(?<!un)correlat|(?<!in)dependen|\bmedian|\bmode\b|fractile|quantile|"
    r"characteristic value|nominal value|bias of|variance|\bscaled|(scale|shape) param|"
    r"and scale|multipl(y|ied)|divided|halved|doubled|half[- ]?(width|range)|toleranc|normali[sz]ed|\bcoded\b|"
    r"relative to|fraction of|\bfailed|diverg|not converge|^\W*error|crashed|abort|time[d ]*out|invalid|exclude|ignore|"
    r"discard|outlier|\bnot\b|instead|[<>≤≥±‰ρ]|截尾|截断|相关|上限|下限|中位"
)
# A column's title with something said about it, as in "std in MPa" or "min 0".
_ON_A_COLUMN = _pattern(
    r"\b(means?|std|sd|deviations?|cov|cv|variation|values|min|max|[μσ])\b\W*"
    r"((in|as|per)\b(?! (the|example|case)\b)|(of )?\d)|(^|:)\W*(std|sd|cov|cv|min|max)\W*$"
)
_STATEMENT = _pattern(r"\b(is|are|was|were|denotes?|gives?|given|holds?|refers?|expressed)\b|=")


def is_note(cells: list[str], spans_the_table: bool) -> bool:
    """Tell a note under a table from one of its rows.

    Parameters
    ----------
    cells
        The filled cells. A note has several if its commas split it.
    spans_the_table
        Whether the line has a cell, filled or not, for every column.

    Returns
    -------
    bool
        Whether it is a note. What may be a row is not, so that it is read or refused.
    """
    first, *others = cells
    starting_with_a_digit = [cell for cell in others if STARTS_AS_A_NUMBER.match(cell)]
    numbers = [cell for cell in starting_with_a_digit if not _YEAR.fullmatch(cell)]
    if _LABEL.match(first):
        return len(numbers) <= 1
    if numbers or (others and spans_the_table and not _SOURCE.match(", ".join(cells))):
        return False
    if _MARK.match(first):
        return True
    ends_in_numbers = re.search(r"\s[-−]?[\d.,]+\s+[-−]?[\d.,]+%?$", first[-60:])
    return len(first.split()) >= 3 and not ends_in_numbers


def changes_the_numbers(text: str, has_percent: bool) -> bool:
    """Find a note that plainly says that the numbers are not what their titles say.

    Parameters
    ----------
    text
        A title, a footnote or a remark.
    has_percent
        Whether the table itself marks numbers as percentages, which a note may then repeat.

    Returns
    -------
    bool
        Whether it speaks of a factor, of percentages, or of the moments of a logarithm.
    """
    text = plain(text[:2000])
    if _MULTIPLIER.search(text) and (FACTOR.search(text) or _THE_NUMBERS.search(text)):
        return True
    if _PERCENT.search(text) and _DEVIATIONS.search(text) and not has_percent:
        return True
    return bool(_OF_THE_LOGARITHM.search(text) and _THE_NUMBERS.search(text))


def only_describes(text: str) -> bool:
    """Tell whether free text only describes, and says nothing about the numbers.

    Parameters
    ----------
    text
        A source, or a cell of a column of descriptions.

    Returns
    -------
    bool
        Whether it is free of words that may bear on the numbers.
    """
    text = plain(text[:2000])
    if _ON_A_COLUMN.search(text) or (_THE_NUMBERS.search(text) and _STATEMENT.search(text)):
        return False
    signs = (_SIGNS, _STATISTICS, QUALIFIED, FACTOR, LOGARITHM, _PERCENT)
    return not any(sign.search(text) for sign in signs)


def is_known_remark(text: str) -> bool:
    """Judge a cell of a column of remarks.

    Parameters
    ----------
    text
        The cell.

    Returns
    -------
    bool
        Whether it is understood as a note would be, cites a source, or says that a run ended well.
    """
    return (
        bool(_RUN_COUNTS.fullmatch(text) or _REFERENCE.fullmatch(text))
        or is_harmless(text, is_title=False)
        or unit_of(text) not in (None, "%", "‰")
    )


def is_harmless(text: str, is_title: bool) -> bool:
    """Judge a line above or under a table.

    Parameters
    ----------
    text
        The line.
    is_title
        Whether it stands where the table's title would.

    Returns
    -------
    bool
        Whether it is a title, a source, or a note of which every clause is understood.
    """
    text = plain(text[:2000])
    if _SOURCE.match(text):
        return only_describes(text)
    caption, label = _CAPTION.match(text), _LABEL.match(text)
    if caption:
        return _is_plain_title(text[caption.end() :])
    if label:
        return _all_known(text[label.end() :])
    if all(unit_of(word) for word in re.split(r"[,\s]+", text)):
        return False  # these units may belong to single columns
    return _all_known(text) or (is_title and _is_plain_title(text))


def _is_plain_title(text: str) -> bool:
    """Whether a title only names the table, apart from asides and sentences that are known."""
    for aside in _ASIDE.findall(text):
        cites = (_CITATION.fullmatch(aside) or _SOURCE.match(aside)) and only_describes(aside)
        if not (cites or _all_known(aside) or only_names(aside)):
            return False
    name, *sentences = re.split(r";|(?<=\w{4})\. ", _ASIDE.sub("", re.sub(r"\[\d+\]", "", text)))
    return only_names(name, only_describes) and all(map(_all_known, sentences))


def _all_known(text: str) -> bool:
    clauses = [clause.strip("*†‡. ") for clause in re.split(r"[;,；，]|\. ", text)]
    return all(_is_known(clause) for clause in clauses if clause)


def _is_known(clause: str) -> bool:
    """Whether a clause gives a unit, spells out an abbreviation, or says "independent"."""
    units = _UNITS.fullmatch(clause)
    if unit_of(units[1] if units else clause) not in (None, "%", "‰"):
        return True
    sides = re.split(r"\s*[=:：]\s*| (?:denotes|means|stands for) ", clause)
    if len(sides) == 2:
        short, long = sides
        if family_of(short) and family_of(short) == family_of(long):
            return True
        return heading(short) is not None and heading(short) == heading(long)
    return bool(_INDEPENDENT.fullmatch(clause))
