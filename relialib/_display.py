"""How problems and results show themselves, as text and in a notebook."""

from collections.abc import Mapping
from html import escape


class Tabular:
    """Something that displays as rows of a label and a value."""

    def _rows(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        rows = self._rows()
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
