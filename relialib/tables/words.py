"""Words as papers print them: their markup, their units, and those that change a table's numbers."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import unescape
from unicodedata import normalize

Row = list[str]
IsRow = Callable[[Row], bool]

# Only these are taken off a name or a number. With t or h among them, "b/t" would become "b".
_SYMBOL = (
    r"(?:[kKMGcmµμd]?(?:Nm|Pa|Hz|[mNgsJW])|k[sp]i|psi|kips?|kgf|lbf?|in(?:ch)?|ft|K|°[CF]?|℃|deg|rad|min|"
    r"years?|yr|days?|cycles|%|毫米|米|兆帕|牛|千牛)(?:\^?[-−]?[1-4]|⁻?[¹²³⁴])?"
)
UNIT = rf"\(?{_SYMBOL}(?:\s*[/·⋅×*. -]\s*\(?(?:{_SYMBOL}|h)\)?)*"
BLANK = re.compile(r"[-–—−/]*|n[./]?a\.?", re.IGNORECASE)

# What a text may hold that would change the numbers, were it applied.
_CHANGES = {
    "a factor": r"\b10\s*(\^|\*\*|[⁻⁰¹²³⁴-⁹])|(?<![\d ]) ?×\s*\d|^ ?× ?\d|\* ?10{2,}\b|\bx ?10[0,^−-]"
    r"|\b1(\.0)?e[+−-]?\d|['’]000|[(\[/] ?(10[-−]\d|1,?000)|\b(hundreds|thousands?|millions?)\b|tausend"
    r"|\b(multipl(y|ied)|divided?|scaled)\b.* by \d|\b(times|factor of|units of) \d|\b(in|factor:?) 10{2,}|万|乘以|除以",
    "a logarithm": r"(?<![a-z])((?-i:ln|Ln)|lg|LN ?\(\w\)|log(s|e|10)?(?![ -]?normal))(?![a-z])"
    r"|logarithm(?!ic normal)|underlying|^gaussian$|geom(\.|etric( mean| st|$))|对数(?!正态)",
    "a percentage": r"(?<!^)%|%(?!$)|‰|per ?cent(?!ile)|per ?mille?\b|prozent|百分|relative( st(d|andard)|$)",
    "a truncation": r"(?<!un)(?<!not )truncated|gestutzt|截尾|截断",
}


def check_words(text: str) -> None:
    """Refuse a note or a unit that would change the numbers. A % alone is a unit."""
    for change, sign in _CHANGES.items():
        if re.search(sign, plain(text), re.IGNORECASE):
            raise ValueError(
                f"{text!r:.200} holds {change}, which is not applied; "
                "give the numbers as they are meant, and remove it"
            )


def line(row: Row) -> str:
    """A row's cells as one line of text."""
    return " ".join(filter(None, row))


def plain(text: str) -> str:
    """Remove LaTeX and HTML markup: both "$P_{x}$" and "P<sub>x</sub>" become "Px"."""
    text = re.sub(r"</?(i|b|br|em|sub)>|</sup>", "", text).replace("<sup>", "^")
    text = normalize("NFC", unescape(text))
    return re.sub(r"\$[^$]*\$|\\\(.*?\\\)", _formula, text).strip()


def _formula(match: re.Match[str]) -> str:
    text = re.sub(r"\\(times|cdot)", "×", match[0])
    text = re.sub(r"\^\{?\\circ", "°", text)
    return re.sub(r"\\(math|text)[a-z]*|\\[,;! ()]|[\\_{}$]", "", text)


def unmarked(text: str) -> str:
    """Remove markup, and a footnote's mark as in "300ᵃ". A star stays on μ*, the geometric mean."""
    return re.sub(r"(?<=[^μσ*])( ?([ᵃᵇᶜᵈᵉᶠᵍ*†‡§]|\^[a-g*†]))+$", "", plain(text))


def on_one_line(text: str) -> str:
    """Write in ordinary characters, with a ^ before an exponent: "１０⁻³" becomes "10^-3"."""
    text = re.sub("[⁺⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    return re.sub("[−–‐‑‒]", "-", normalize("NFKC", text))


def key(text: str) -> str:
    """Reduce a word to what tells it from others: no letter case, spaces or idle punctuation."""
    return re.sub(r"^#(?=.)|[\s.,:_\"()\[\]{}-]", "", on_one_line(unmarked(text)).casefold())


def title_and_unit(title: str) -> tuple[str, str]:
    """Take the unit off a column's title, as in "Mean (mm)", "t1 / mm" or "COV in %"."""
    title = " ".join(unmarked(title[:200]).split())
    for form in (
        r"(.+?) ?/? ?[(\[（](?:in )?((?:[^()\[\]]|\([^()]*\))+)[)\]）]",
        r"(.+?)(?: ?/ ?(?![^\W\dmNsgKJW米]$)|, | in | ?(?=%))(\S+|10\S* \S+)",
    ):
        if match := re.fullmatch(form, title):
            return match[1], stated(match[2])
    return title, ""


def name_and_unit(label: str) -> tuple[str, str]:
    """Take the unit off "b/mm" or "fy [MPa]". "b/t" and "x(1)" are names as they stand."""
    name, unit = title_and_unit(label)
    check_words(re.sub(r"(?<=\d) ?%", "", unit))
    is_in_brackets = re.search(r"\[\D.*\]$|\((\w+/.+|[-–—])\)$", plain(label))
    return (name, unit) if is_in_brackets or re.fullmatch(UNIT, unit) else (plain(label), "")


def stated(unit: str) -> str:
    """A unit as it is given, or "" for a mark that stands for none, such as "-"."""
    return re.sub(r"^[(\[]?([-–—−/]*|1|n/a|units?|SI)[)\]]?$", "", unit)


@lru_cache
def spelling(unit: str) -> str:
    """Spell a unit in one way, to compare it: "N/mm^2" is "MPa", but "mN" is not "MN"."""
    check_words(unit)
    if re.match(r"(?!1/)\d", unit):
        raise ValueError(f"the unit {unit!r} holds a number, which is not applied")
    unit = re.sub(r"[\^·⋅×*]", "", key(re.sub("M(?=[NPpWJH])", "mega", unit)))
    return re.sub("millimet(er|re)s?|毫米", "mm", re.sub("^n/mm2", "megapa", unit))
