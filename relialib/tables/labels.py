"""Titles, names and notes as papers print them: with markup, symbols and units."""

import re
import unicodedata

_SYMBOL = (
    r"(?:[kMGcmµμd]?(?:Nm|Pa|Hz|[mNgsJW])|k[sp]i|psi|kips?|lbf?|in|ft|K|°[CF]?|℃|deg|rad|min|"
    r"years?|yr|days?|cycles|%|毫米|米|兆帕|牛|千牛)(?:\^?-?[1-4]|⁻?[¹²³⁴])?"
)
UNIT = re.compile(rf"\(?{_SYMBOL}(?:\s*[/·⋅*. -]\s*\(?(?:{_SYMBOL}|h)\)?)*\)?|[-–—]")
# As in "t1 / mm". Anything else after a stroke makes it another quantity, as in "b/t".
PER_UNIT = re.compile(rf"/\s*{_SYMBOL}(?![^\W\d²³]).*")
POWER_OF_TEN = re.compile(r"10\s*(\^|\*\*|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])|[×x]\s*10|\b1[eE][+-]?\d")
_NOTE = re.compile(
    r"(notes?|sources?|quelle|remarks?|units?|注|来源|数据来源)\s*\d?\s*[:：.]|[*†‡¹²³ᵃᵇ]|\(?[a-z1-9]\) "
    r"|(table|data|adapted|taken|after|from|where) ",
    re.IGNORECASE,
)


def key(text: object) -> str:
    """A word without its case, spaces and punctuation, or a unit in brackets."""
    text = re.sub(r"(?<=.)[(\[].*[)\]]", "", unicodedata.normalize("NFKC", str(text)[:200]))
    return re.sub(r"[\W_]", "", text.casefold())


def plain(text: str) -> str:
    """Without LaTeX or HTML: both "$P_{x}$" and "P<sub>x</sub>" are "Px"."""

    def formula(match: re.Match[str]) -> str:
        spelt = re.sub(r"\\(times|cdot)", "×", match[1])
        return re.sub(r"\\(math|text)[a-z]*|\\[,;! ]|[\\_{}]", "", spelt)

    text = re.sub(r"</?(i|b|em|sub)>|</sup>", "", text).replace("<sup>", "^")
    return re.sub(r"\$([^$]*)\$", formula, text).strip()


def name_and_unit(text: str) -> tuple[str, str]:
    """ "b/mm" and "fy [MPa]" hold a unit. "b/t" and "x(1)" are names, as t and 1 are no units."""
    text = plain(text[:200]) + text[200:]
    for form in (r"(.+?)\s*/?\s*[(\[（](.+)[)\]）]", r"(.+?)\s*[/,]\s*(.+)"):
        if (match := re.fullmatch(form, text[:200])) and UNIT.fullmatch(match[2].strip()):
            return match[1], match[2].strip()
    return text, ""


def is_unit(cell: str) -> bool:
    """Whether a cell could stand in a row of units."""
    return key(cell) in ("", "unit", "units", "单位") or bool(
        UNIT.fullmatch(plain(cell[:200]).strip("[]"))
    )


def is_note(first: str, numbers: int) -> bool:
    """Whether a row under a table is a footnote or a source, by its first cell and its numbers."""
    return (bool(_NOTE.match(first)) and numbers <= 1) or (len(first.split()) >= 3 and not numbers)
