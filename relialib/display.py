"""How problems and results show themselves, as text and in a notebook."""

import sys
import unicodedata
from collections.abc import Mapping
from html import escape

_ASCII_SIGNS = {"−": "-", "≤": "<=", "≥": ">=", "±": "+-"}


def in_ascii(character: str) -> str:
    """Spell a character in ASCII, such as "beta" for β."""
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        word = name.split()[-1]
        return word.lower() if "SMALL" in name else word.title()
    similar = _ASCII_SIGNS.get(character, unicodedata.normalize("NFKC", character))
    return similar.encode("ascii", "backslashreplace").decode()


def printable(text: str) -> str:
    """Spell out the characters of `text` that standard output cannot encode, as on Windows."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def shown(character: str) -> str:
        try:
            return character.encode(encoding).decode(encoding)
        except UnicodeError:
            return in_ascii(character)

    return "".join(map(shown, text))


class Tabular:
    """Something that displays as rows of a label and a value."""

    def _rows(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        rows = [(printable(label), printable(value)) for label, value in self._rows()]
        width = max(len(label) for label, _ in rows)
        return "\n".join([type(self).__name__, *(f"  {k:<{width}}  {v}" for k, v in rows)])

    def _repr_html_(self) -> str:
        left = 'style="text-align: left"'
        rows = "".join(
            f"<tr><th {left}>{escape(label)}</th><td {left}>{escape(value)}</td></tr>"
            for label, value in self._rows()
        )
        return f"<table><caption {left}>{type(self).__name__}</caption>{rows}</table>"


def point_text(point: Mapping[str, float], digits: str = "z.4g") -> str:
    """Write a `point` as "x1 = 11.19, x2 = 1.655", with `digits` as the format of each value."""
    return ", ".join(f"{name} = {value:{digits}}" for name, value in point.items())
