"""How problems and results show themselves, as text and in a notebook."""

import codecs
import sys
import unicodedata
from collections.abc import Mapping
from html import escape

from . import _html

_ASCII_SIGNS = {"−": "-", "≤": "<=", "≥": ">=", "±": "+-"}


def _in_ascii(character: str) -> str:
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
            return _in_ascii(character)

    return "".join(map(shown, text))


def register_spelling() -> str:
    """Register an error handler that does for a whole stream what `printable` does for one text.

    The registry belongs to the process, so only the `relialib` command calls this.

    Returns
    -------
    str
        The handler's name, to be given as a stream's `errors`.
    """

    def spell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return _in_ascii(error.object[error.start]), error.start + 1

    codecs.register_error("relialib.spell", spell)
    return "relialib.spell"


class Tabular:
    """Something that displays as rows of a label and a value."""

    def _rows(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        rows = [(printable(label), printable(value)) for label, value in self._rows()]
        width = max(len(label) for label, _ in rows)
        return "\n".join([type(self).__name__, *(f"  {k:<{width}}  {v}" for k, v in rows)])

    def _repr_html_(self) -> str:
        rows: list[list[_html.Cell | str]] = [
            [_html.Cell(escape(label), heading=True), escape(value)]
            for label, value in self._rows()
        ]
        return _html.table(rows, caption=type(self).__name__, newline="")


def point_text(point: Mapping[str, float], digits: str = "z.4g") -> str:
    """Write a `point` as "x1 = 11.19, x2 = 1.655", with `digits` as the format of each value."""
    return ", ".join(f"{name} = {value:{digits}}" for name, value in point.items())
