"""Converting a supplied variable from the unit that its table states, with Pint."""

import dataclasses
import re
import unicodedata
from typing import Any

# From the way that papers type a unit to Pint's, in this order.
SPELLINGS = {
    r"(?!\bMN|(?<=\b[Mm])N)[A-Z]": lambda c: c[0].lower(),  # only MN and mN keep their case
    r"\b(k|da|)n(?=\b|[cm]?m(?![a-z]))": r"\1N",
    r"\b[mg]pa\b": lambda unit: unit[0].upper(),
    r"(?i)pa\b": "Pa",
    r"[][{}$]": "",
    r"[−–]": "-",
    r"[⋅∙•]|(?<=N)(?=[cm])": "*",  # also the sign that Nmm-2 leaves out
    r"(?<=[a-z])(?=-?\d)": "^",  # mm2 and mm-1
}


def factor(stated: str, wanted: str) -> float | None:
    """How many of the `wanted` unit make the `stated` one. None if that is unknown, or of another kind."""
    import pint

    registry = pint.get_application_registry()
    spelt = unicodedata.normalize("NFKC", stated)
    for pattern, replacement in SPELLINGS.items():
        spelt = re.sub(pattern, replacement, spelt)
    try:
        one = registry.Quantity(1.0, spelt)
        size = one.m_as(wanted)
    except Exception:  # Pint's parser raises many kinds, down to AssertionError
        return None
    # Pint would take the % of "mm, %" for a factor.
    return size if all(registry.get_dimensionality(part) for part, _ in one.unit_items()) else None


def scaled(x: Any, by: float) -> Any:
    """A variable, an interval or a constant times a factor, to 12 digits, and without its label."""
    if isinstance(x, float):
        return float(f"{x * by:.12g}")
    numbers = dataclasses.asdict(x)
    del numbers["unit"]
    return type(x)(*(scaled(float(number), by) for number in numbers.values()))
