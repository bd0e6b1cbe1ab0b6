"""How problems and results show themselves, as text and in a notebook."""

import codecs
import sys
import unicodedata
from collections.abc import Mapping
from html import escape

SPELL = "relialib.spell"  # an error handler for encodings, which writes "beta" where β cannot be


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    if (name := unicodedata.name(letter, "")).startswith("GREEK"):
        word = name.split()[-1]
        return word.lower() if "SMALL" in name else word.title(), error.start + 1
    near = {"−": "-", "≤": "<=", "≥": ">=", "±": "+-"}.get(
        letter, unicodedata.normalize("NFKC", letter)
    )
    return near.encode("ascii", "backslashreplace").decode(), error.start + 1


codecs.register_error(SPELL, _spell)


def printable(text: str) -> str:
    """The text as standard output can take it, which on Windows or in a pipe may be a code page."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, SPELL).decode(encoding)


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
    return ", ".join(f"{name} = {value:{digits}}" for name, value in point.items())
