"""Titles and names as papers print them: with markup, symbols and units."""

import html
import re
import unicodedata

from .units import NAME_UNIT

_FOOTNOTE_MARK = re.compile(r"(?<=.)(?: ?(?:[ᵃᵇᶜᵈᵉᶠᵍ*†‡§]|\^[a-g*†]))+$")


def key(text: object) -> str:
    """Reduce a word to its letters and digits in lower case, without a later part in brackets."""
    text = re.sub(r"(?<=.)[(\[].*[)\]]", "", unicodedata.normalize("NFKC", str(text)[:200]))
    return re.sub(r"[\W_]", "", text.casefold())


def plain(text: str) -> str:
    """Remove LaTeX and HTML markup: both "$P_{x}$" and "P<sub>x</sub>" become "Px"."""

    def formula(match: re.Match[str]) -> str:
        spelt = re.sub(r"\\(times|cdot)", "×", match[1] or match[2] or "")
        spelt = re.sub(r"\^\{?\\circ", "°", spelt)
        return re.sub(r"\\(math|text)[a-z]*|\\[,;! ]|[\\_{}]", "", spelt)

    text = re.sub(r"</?(i|b|em|sub)>|</sup>", "", text).replace("<sup>", "^")
    text = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)
    return re.sub(r"\$([^$]*)\$|\\\((.*?)\\\)", formula, text).strip()


def unmarked(text: str) -> str:
    """Remove markup, and a mark that points to a footnote, as in "300ᵃ"."""
    return _FOOTNOTE_MARK.sub("", plain(text[:200]))


def name_and_unit(text: str) -> tuple[str, str]:
    """Take the unit off "b/mm" or "fy [MPa]". "b/t" and "x(1)" are names as they stand."""
    text = plain(text[:200]) + text[200:]
    for form in (r"(.+?)\s*/?\s*[(\[（](.+)[)\]）]", r"(.+?)\s*[/,]\s*(.+)"):
        match = re.fullmatch(form, text[:200])
        if match and NAME_UNIT.fullmatch(match[2].strip()):
            return match[1], match[2].strip()
    return text, ""
