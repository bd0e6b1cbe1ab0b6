"""Units and factors as tables print them. A unit is only a label: nothing is converted."""

import re
import unicodedata

# Only these are taken off a variable's name. With t or h among them, "b/t" would become "b".
_COMMON = (
    r"(?:[kMGcmµμd]?(?:Nm|Pa|Hz|[mNgsJW])|k[sp]i|psi|kips?|lbf?|in|ft|K|°[CF]?|℃|deg|rad|min|"
    r"years?|yr|days?|cycles|%|毫米|米|兆帕|牛|千牛)(?:\^?-?[1-4]|⁻?[¹²³⁴])?"
)
NAME_UNIT = re.compile(rf"\(?{_COMMON}(?:\s*[/·⋅*. -]\s*\(?(?:{_COMMON}|h)\)?)*\)?|[-–—]")
PER_UNIT = re.compile(rf"/\s*{_COMMON}(?![^\W\d²³]).*")  # as in the title "t1 / mm"

# A column's title may have any of these, in any letter case.
_ANY = (
    r"√?(?:[kmgcμdn]?(?:nm|pa|hz|wh|bar|[mngsjw])|[km]?[valω]|nmm|k[sp]i|ps[if]|ksf|pcf|plf|klf|kips?|"
    r"lb[fs]?|kgf|tf?|kt|tons?|tonnes?|in|inch(?:es)?|ft|feet|k|°[cf]?|c|deg(?:rees?)?|rad|"
    r"sec|min|h|hrs?|hours?|d|days?|weeks?|months?|y|yrs?|years?|cycles?|rpm|mph|knots?|atm|db|"
    r"(?:milli|centi|kilo)?met(?:er|re)s?|usd|eur|[%‰$€£]|毫米|厘米|米|[兆千]?帕|千?牛|千克|吨|秒|年)"
    r"(?:\^?-?(?:[1-4]|0\.5))?"
)
_TITLE_UNIT = re.compile(rf"(?:1/)?\(?{_ANY}(?:(?: ?[/·⋅*.-] ?| |(?<=\d)|(?=√))\(?{_ANY}\)?)*\)?")
_PERCENT = re.compile(r"%|per ?cent(age)?|pct|prozent|百分比|百分数")
_NO_UNIT = ("-", "--", "–", "—", "unit", "units", "si", "si units", "dimensionless", "单位")
_SAME = {"N/mm2": "MPa", "MN/m2": "MPa", "kN/m2": "kPa", "N/m2": "Pa", "kN/mm2": "GPa"}

FACTOR = re.compile(
    r"10\s*(\^|\*\*|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]|[-−–]\d\b)|[×*]\s*10|(?<![a-z])x\s*10[0)\]]|\b1(\.0)?e[+−-]?\d"
    r"|(^|[(\[/]|\bx)\s*(10[1-9]|101[0-5]|10,?00+) ?(?!y)[^\W\d]|['’]000"
    r"|^/\s*10\d+$|\bE\+\d|[(\[/×]\s*E[−-]\d|^E[−-]\d+ [^\W\d]"
    r"|\b(tenths|hundred(th)?s|thousand(th)?s?|millions?|billions?)\b|万",
    re.IGNORECASE,
)


def unit_of(text: str) -> str | None:
    """Read a unit such as "[kN/m²]" or "in mm". Give "" for a mark like "[-]", and None for words."""
    text = text.strip()
    if text in ("(1)", "[1]"):
        return ""
    if text[:1] in ("(", "[", "（") and text[-1:] in (")", "]", "）"):
        text = text[1:-1].strip()
    text = re.sub(r"^(in|units?:) +", "", text, flags=re.IGNORECASE)
    word = unicodedata.normalize("NFKC", text[:40]).casefold().replace("−", "-")
    if word in _NO_UNIT:
        return ""
    if _PERCENT.fullmatch(word):
        return "%"
    if text in ("Y", "k", "M", "G", "n"):
        return None  # such a letter alone is a variable or a prefix, and not a unit
    return text if len(text) <= 40 and _TITLE_UNIT.fullmatch(word) else None


def same_unit(first: str, second: str) -> bool:
    """Compare two units, however they are typed: "N/mm^2" is "MPa"."""
    first, second = _spelling(first), _spelling(second)
    if NAME_UNIT.fullmatch(first) and NAME_UNIT.fullmatch(second):
        return first == second  # both are spelt properly, so mN is not MN
    return first.casefold() == second.casefold()


def _spelling(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit).replace("−", "-")
    unit = re.sub(r"[\s^·⋅*.()\[\]]|-(?=[^\W\d])", "", unit)
    unit = re.sub(r"(?i)millimet(er|re)s?|毫米", "mm", unit)
    return _SAME.get(unit, unit)
