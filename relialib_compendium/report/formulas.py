"""Finding the formulas in Markdown as JupyterLab does, and writing them as MathML."""

import re
from collections.abc import Callable
from html import unescape
from xml.etree.ElementTree import tostring

from latex2mathml.commands import MATRICES
from latex2mathml.converter import convert_to_element

FORMULA = re.compile(
    r"""
    (?P<no_formula>
        (?P<fence>```+|~~~+) .*? (?P=fence)        # a block of code
      | (?P<ticks>`+) (?:(?!\n\n).)*? (?P=ticks)   # code within a paragraph
      | \\\$ | \\\\(?![(\[])                       # an escape
    )
    | \$\$ (?P<dollars>.+?) \$\$
    | \\\\\[ (?P<brackets>.+?) \\\\\]
    | (?P<environment> \\begin\{(?P<name>[a-zA-Z]+\*?)\} .*? \\end\{(?P=name)\} )
    | \\\\\( (?P<parentheses>.+?) \\\\\)
    | \$ (?!\d[^$]*\$\d) (?P<inline> (?: \\. | (?!\n\s*\n)[^$\\] )+ ) \$  # but not $5 or $6
    """,
    re.VERBOSE | re.DOTALL,
)
# Environments that latex2mathml would garble or number, and one that it sets as JupyterLab does.
SET_AS = dict.fromkeys(["align", "aligned", "eqnarray", "equation"], "align*")
SET_AS |= dict.fromkeys(["gather", "gathered", "multline"], "matrix")


def hidden(markdown: str) -> str:
    """The text with each formula in a code, so that no `*`, `_` or `|` in it is taken for markup."""
    return FORMULA.sub(lambda f: f["no_formula"] or f"\ue000{f[0].encode().hex()}\ue001", markdown)


def revealed(text: str, write: Callable[[str], str] = str) -> str:
    """Undo `hidden`, with each formula as `write` gives it."""
    return re.sub("\ue000([0-9a-f]+)\ue001", lambda f: write(bytes.fromhex(f[1]).decode()), text)


def mathml(formula: str) -> str:
    """A formula with its delimiters as MathML. Raises an error rather than garble it."""
    found = FORMULA.fullmatch(formula)
    if not found:
        raise ValueError("its delimiters do not match")
    inline = found["inline"] or found["parentheses"]
    latex = inline or found["dollars"] or found["brackets"] or found["environment"]
    latex = re.sub(r"\\label\{.*?\}|\\nonumber|\\notag", "", latex)
    latex = re.sub(r"(\\math(?:bb|cal|frak|scr)) +(\w)", r"\1{\2}", latex)  # or the font is lost
    latex = re.sub(r"\\(begin|end)\{(.*?)\}", _known_environment, latex)
    math = convert_to_element(latex, display="inline" if inline else "block")
    for node in math.iter():
        text = node.text or ""
        # latex2mathml passes on what it does not understand, and browsers ignore such a break.
        if node.tag != "mtext" and (text.startswith("\\") or text == "&"):
            raise ValueError(f"{text} is not understood")
        if node.get("linebreak"):
            raise ValueError(r"\\ needs an environment such as aligned")
        node.text = unescape(text)
    return tostring(math, encoding="unicode", short_empty_elements=False)


def _known_environment(found: re.Match[str]) -> str:
    name = SET_AS.get(found[2].removesuffix("*"), found[2])
    if f"\\{name}" not in MATRICES:
        raise ValueError(f"the environment {name} is not understood")
    return f"\\{found[1]}{{{name}}}"
