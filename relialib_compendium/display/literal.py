"""Writing a user's text so that Markdown, HTML or a spreadsheet shows it as it is."""

import re
from html import escape

_MARKDOWN = re.compile(
    r"""
    (?P<harmless>
        \[ [-−\d., ]+ \] (?![(\[:])  # a range or the number of a reason, which is no link
      | (?<=[^\W_]) _ (?=[^\W_])     # an underscore inside a word
    )
    | [\\`*_\[\]|$~\#]
    | <(?!\ ) | &(?=\#?\w+;)         # a tag or an entity
    | ^> | ^[-+](?=[- ]|$)           # a quotation, a list or a rule
    """,
    re.VERBOSE,
)
_NUMBER = r"[+-]?[\d.,]+(e[+-]?\d+)?%?"
_NUMBERS_FIRST = re.compile(rf"{_NUMBER}( {_NUMBER})*($| [a-z·])", re.IGNORECASE)


def in_markdown(text: str) -> str:
    """Put text on one line, with a backslash before whatever Markdown would take for markup."""
    line = re.sub(r"\s*[\r\n]\s*", " ", text).strip()
    escaped = _MARKDOWN.sub(lambda found: found["harmless"] or f"\\{found[0]}", line)
    return re.sub(r"^(\d+)([.)])(?= |$)", r"\1\\\2", escaped)  # "1. " would start a list


def in_html(text: str) -> str:
    """Escape text for HTML, and keep Jupyter from looking for formulas in it."""
    if "$" in text or "\\" in text:
        return f'<span class="tex2jax_ignore mathjax_ignore">{escape(text)}</span>'
    return escape(text)


def in_csv(text: str) -> str:
    """Keep a spreadsheet from taking text for a formula.

    Signed numbers such as -5% are no formula, alone or before words, and nor is a lone sign.

    Parameters
    ----------
    text
        A cell's text.

    Returns
    -------
    str
        The text, with an apostrophe before it if it looks like a formula.
    """
    start = text.strip()
    if len(start) > 1 and start[0] in "=+-@" and not _NUMBERS_FIRST.match(start):
        return f"'{text}"
    return text
