"""Titles and names as papers print them: with markup, symbols and units."""

import re
import unicodedata

from .units import FACTOR, NAME_UNIT


def key(text: object) -> str:
    """Reduce a word to its letters and digits, to look it up.

    Parameters
    ----------
    text
        A word or a title.

    Returns
    -------
    str
        The text in lower case, without spaces, punctuation, or a later part in brackets.
    """
    text = re.sub(r"(?<=.)[(\[].*[)\]]", "", unicodedata.normalize("NFKC", str(text)[:200]))
    return re.sub(r"[\W_]", "", text.casefold())


def plain(text: str) -> str:
    """Remove LaTeX and HTML markup.

    Parameters
    ----------
    text
        Such as "$P_{x}$" or "P<sub>x</sub>".

    Returns
    -------
    str
        The bare text, here "Px".
    """

    def formula(match: re.Match[str]) -> str:
        spelt = re.sub(r"\\(times|cdot)", "×", match[1])
        return re.sub(r"\\(math|text)[a-z]*|\\[,;! ]|[\\_{}]", "", spelt)

    text = re.sub(r"</?(i|b|em|sub)>|</sup>", "", text).replace("<sup>", "^")
    return re.sub(r"\$([^$]*)\$", formula, text).strip()


def has_factor(text: str) -> bool:
    """Find a factor beside a name or a title.

    Parameters
    ----------
    text
        "E/10^5 MPa" and "10^-3 A" have one. "x10 (mm)" has none: its first word is the name.

    Returns
    -------
    bool
        Whether there is a factor.
    """
    after_the_name = re.search(r"(^10[\^⁻²³⁴-⁹]|[/(\[（×*\s]).*", plain(text[:200]))
    return bool(after_the_name and FACTOR.search(after_the_name[0]))


def name_and_unit(text: str) -> tuple[str, str]:
    """Take a unit off a name.

    Parameters
    ----------
    text
        "b/mm" and "fy [MPa]" hold a unit. "b/t" and "x(1)" are names as they stand.

    Returns
    -------
    name, unit : str
        The unit is "" if there is none.
    """
    text = plain(text[:200]) + text[200:]
    for form in (r"(.+?)\s*/?\s*[(\[（](.+)[)\]）]", r"(.+?)\s*[/,]\s*(.+)"):
        match = re.fullmatch(form, text[:200])
        if match and NAME_UNIT.fullmatch(match[2].strip()):
            return match[1], match[2].strip()
    return text, ""
