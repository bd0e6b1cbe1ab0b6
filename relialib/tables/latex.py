"""The rows of a LaTeX tabular."""

import re
from collections.abc import Iterator

from .cells import Cell

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # braces, nested up to three deep
_OPTION = r"(?:\[[^\]]{0,40}\])?"
_LAYOUT = re.compile(
    rf"\\begin\{{(?:tabular\*|tabularx)\}}{_GROUP}{_OPTION}{_GROUP}"
    rf"|\\begin\{{(?:tabular|longtable|array)\}}{_OPTION}{_GROUP}"
    rf"|\\(?:begin|end)\{{[a-z]+\*?\}}{_OPTION}"
    rf"|\\(?:cmidrule(?:\([lr]+\))?|cline|label|rowcolor|vspace|noalign){_GROUP}"
    rf"|\\(?:documentclass|usepackage){_OPTION}{_GROUP}"
    rf"|\\(?:resizebox{_GROUP}|scalebox|adjustbox){_GROUP}\{{%?"
    rf"|\\(?:renewcommand|setlength){_GROUP}{_GROUP}"
    rf"|\\(?:toprule|midrule|bottomrule|addlinespace){_OPTION}"
    r"|\\(?:hline|centering|small|footnotesize|scriptsize|bfseries|bf|item)\b"
)
_STYLE = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|tt)?|emph|bm|boldsymbol|caption|num|si|unit|thead|makecell|mbox|"
    rf"multirow\{{\d+\}}\{{[^{{}}]*\}})({_GROUP})"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d\d?)\}}{_GROUP}({_GROUP})")
_END_OF_ROW = re.compile(r"(?:\\\\|\\tabularnewline)(?:\[[\d.-]+[a-z]{2}\])?")
# A % after a number is kept: it is likelier a percentage that lacks its backslash.
_COMMENT = re.compile(r"(^|\\\\|rule|\\hline|[\]}](?=[^&]*$))\s*%.*")
_SIUNITX = {
    "giga": "G", "mega": "M", "kilo": "k", "centi": "c", "milli": "m", "micro": "μ",
    "pascal": "Pa", "newton": "N", "metre": "m", "meter": "m", "gram": "g", "kilogram": "kg",
    "second": "s", "hertz": "Hz", "joule": "J", "watt": "W", "kelvin": "K", "celsius": "°C",
    "degreeCelsius": "°C", "degree": "°", "radian": "rad", "percent": "%",
    "per": "/", "squared": "²", "cubed": "³",
}  # fmt: skip
_QUANTITY = re.compile(rf"\\(?:SI|qty)({_GROUP})({_GROUP})")


def latex_rows(text: str) -> Iterator[list[Cell]]:
    """Split a tabular into cells, without its rules, comments and type styles.

    A caption or note is a row of one cell. A row has the number of the line on which it ends.
    """
    pending = ""
    for line in text.splitlines():
        line = _LAYOUT.sub("", _COMMENT.sub(r"\1", line))
        if not line.strip(" }") and "{" not in pending:
            line = ""  # the end of a box round the tabular
        *ended, pending = _END_OF_ROW.split(f"{pending} {line}")
        for row in ended:
            yield _cells(row)
        if ended:
            continue
        if "&" in pending.replace(r"\&", "") and len(pending) < 100_000 and line.strip():
            yield []  # the row goes on in the next line
        else:
            yield _cells(pending)
            pending = ""
    yield _cells(pending)


def _cells(row: str) -> list[Cell]:
    cells: list[Cell] = []
    for cell in re.split(r"(?<!\\)&", row):
        span = _SPAN.fullmatch(cell.strip())
        if span:
            cells += [_text(span[2]), *[""] * (int(span[1]) - 1)]
        else:
            cells.append(_text(cell))
    return cells


def _text(cell: str) -> str:
    cell = _QUANTITY.sub(r"\\num\1 \\si\2", cell)
    cell = re.sub(r"\\([a-zA-Z]+)", lambda macro: _SIUNITX.get(macro[1], macro[0]), cell)
    cell = re.sub(r"^\s*--(?=\d)", "-", cell)
    for _ in range(3):  # styles may be nested
        cell = _STYLE.sub(lambda style: style[1][1:-1], cell)
    cell = re.sub(r"\\([%&_#])", r"\1", cell)
    cell = re.sub(r"~|\\[,; ]", " ", cell).strip()
    return cell[1:-1] if re.fullmatch(_GROUP, cell) else cell
