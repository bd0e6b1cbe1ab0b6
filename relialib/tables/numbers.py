"""Numbers with a decimal point or a decimal comma, thousands marks, or a power of ten."""

import math
import re

from .labels import unmarked

_PLAIN = str.maketrans(
    "−–－‐‑‒．，\u00a0\u202f\u2009’０１２３４５６７８９", "------.,   '0123456789"
)
_RAISED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
# Copied from a PDF, an exponent is no longer raised. Its sign still marks it, as in "2 × 10−3".
_TIMES_TEN = re.compile(
    r"\s*[×xX*·⋅]\s*10\s*(?:(?:\^|\*\*)\s*[({]?([+-]?\d+)[)}]?|([⁺⁻]?[⁰¹²³⁴-⁹]+|[+-]\d+))$"
)
_BARE = re.compile(r"[0-9.,eE+-]*")
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*)"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


def readings(text: str) -> dict[str, float]:
    """Read a number under each decimal mark that it fits: "2,500" fits both, and a word neither."""
    if len(text) >= 100:
        return {}
    if not _BARE.fullmatch(text):
        text = _respelt(text)
    values = {}
    for mark, form in _FORMS.items():
        if match := form.fullmatch(text):
            digits = text.replace(match[1], "") if match[1] else text
            values[mark] = float(digits.replace(mark, "."))
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def _respelt(text: str) -> str:
    """With plain signs and digits, and with a power of ten as in 2e-3."""
    text = unmarked(text).translate(_PLAIN)
    text = re.sub(r"^([+-]) (?=\d)", r"\1", text)
    text = re.sub(r"(?<=\d)[dD](?=[+-]\d+$)", "e", text)  # as Fortran prints an exponent
    text = re.sub(r"^([+-]?)10(?=\^)", r"\g<1>1×10", text)
    return _TIMES_TEN.sub(lambda power: "e" + (power[1] or power[2]).translate(_RAISED), text)
