"""The ways to split a text into rows of cells: CSV, Markdown, LaTeX and spaces."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from .numbers import count_numbers
from .table import Table
from .titles import meaning
from .words import IsRow, Row

TOP = 1000  # the header must stand within this many rows
# A code fence, a Markdown rule, and marks that cannot be seen.
_IDLE = re.compile(
    r"(?m)^(```.*|[=─━+|: ]*(-[-:]|:-|==|──|━━)[-=─━+|: ]*\r?)$|[\ufeff\u200b\x00\x1a]|\x1b\[[\d;]*m"
)
# A cell ends at two spaces, or at one between two numbers, unless that may be a thousands mark.
_CELL = re.compile(r"(?!-?\d{1,3} \d{3}\b)-?[\d.]+(?= -?\d)|\S+(?: \S+)*")
_WORD = re.compile(
    r"(?:^# )?\S+(?: ?× ?\S+| [(\[][^()\[\]]*[)\]]| / \S+| %)*"
)  # with its factor or unit
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # braces, nested up to three deep
# A % after a number is no comment: it is likelier a percentage that lacks its backslash.
_LATEX_LAYOUT = re.compile(
    r"(?m)(^|(?<=\\\\)|(?<=rule)|(?<=\\hline)|(?<=[\]}{])(?=[^&\n]*$)) *%.*"
    r"|\\(begin|end|cmidrule(\(\w+\))?|cline|label|rowcolor|vspace|noalign|documentclass|usepackage"
    rf"|renewcommand|setlength|(top|mid|bottom)rule|addlinespace)({_GROUP}|\[.*?\])*"
    r"|\\(hline|centering|small|footnotesize|scriptsize|bfseries|bf|item)\b"
    r"|(?<=\\\\)\[[\d.-]+\w\w\]|\\(resize|scale)box.*|\\(?=[%_#])|(?<=&) *-(?=-\d)"
)
_LATEX_STYLE = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|tt)?|emph|bm|boldsymbol|caption|num|si|unit|thead|makecell|mbox|"
    rf"(?:multirow\{{\d+|multicolumn\{{1)\}}{_GROUP})\{{((?:[^{{}}]|{_GROUP})*)\}}"
)


def splits(text: str, is_header: IsRow) -> Iterator[Table]:
    """Split a text in each way that it may be meant, the likeliest first."""
    text = _IDLE.sub("", text)
    if re.search(r"\\begin\{(tabular|longtable)|&[^&\n]*\\\\", text):
        yield _table(_latex(text), "&")
    declared = re.match(r'(?i)\s*"?sep=(.)', text)
    for delimiter in declared[1] if declared else ",;\t":
        yield _table(_csv(text, delimiter), delimiter)
    lines = text.expandtabs().splitlines()
    yield _table(map(_markdown, lines), "|")
    yield _table(_aligned(lines, is_header), " ")
    yield _table(_single_spaces(lines, is_header), " ")


def _table(rows: Iterable[Row], delimiter: str) -> Table:
    stripped = (list(map(str.strip, row)) for row in rows)
    return Table({number: row for number, row in enumerate(stripped, 1) if any(row)}, delimiter)


def _csv(text: str, delimiter: str) -> Iterator[Row]:
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    for number, row in enumerate(rows, 1):
        # A cell that runs on over as many delimiters as its own row has, has swallowed another row.
        if "".join(row).partition("\n")[2].count(delimiter) >= max(2, len(row) - 1):
            raise ValueError(f"row {number}: a quotation mark is not closed")
        yield row


def _markdown(line: str) -> Row:
    """The cells between the bars, without emphasis or quotation marks."""
    cells = line.strip().removeprefix("|").split("|")
    return [re.sub(r'^\s*(\*\*|[*`"])(.+?)\1(?=[\s/&]|$)', r"\2", cell) for cell in cells]


def _latex(text: str) -> Iterator[Row]:
    """The rows of a tabular, without rules, comments and styles. A row may go on after an &."""
    text = _LATEX_LAYOUT.sub("", text)
    while _LATEX_STYLE.search(text):
        text = _LATEX_STYLE.sub(r"\1", text)
    text = re.sub(r"~|(?<!\\)\\[,; ]|(?<=&)\s+(?!\s*\\\\)|\s+(?=&)", " ", text)
    for row in re.split(r"(?:\\\\|\\tabularnewline) *\r?\n?|\n", text):
        yield re.split(r"(?<!\\)&", row)


def _aligned(lines: Row, is_header: IsRow) -> list[Row]:
    """Split at runs of spaces. If the full rows stand under the titles, so do those with gaps."""
    rows = list(map(_CELL.findall, lines))
    header = next((line for line, row in zip(lines[:TOP], rows) if is_header(row)), "")
    titles = [title.span() for title in _CELL.finditer(header)]
    placed = [_under(titles, line) for line in lines]
    if all(place for place, row in zip(placed, rows) if len(row) == len(titles)):
        return [place or row for place, row in zip(placed, rows)]
    return rows


def _under(titles: list[tuple[int, int]], line: str) -> Row:
    """The cell under each title, or none unless each cell stands under exactly one, of its own."""
    row = [""] * len(titles)
    for cell in _CELL.finditer(line):
        above = [i for i, (a, b) in enumerate(titles) if a < cell.end() and cell.start() < b]
        if len(above) != 1 or row[above[0]]:
            return []
        row[above[0]] = cell[0]
    return row


def _single_spaces(lines: Row, is_header: IsRow) -> list[Row]:
    """Split at every space, except within a title. A header, unlike a sentence, is over numbers."""
    rows = list(map(_WORD.findall, lines))
    for number, words in enumerate(rows[:TOP]):
        titles = _join_titles(words[:100])
        below = [word for row in rows[number + 1 : number + 3] for word in row]
        if is_header(titles) and 4 * count_numbers(below) > len(below):
            return [*([line] for line in lines[:number]), titles, *rows[number + 1 :]]
    return []


def _join_titles(words: Row) -> Row:
    """Join the words that make one title, such as "Coefficient of variation"."""
    if not words:
        return []
    length = next((n for n in range(5, 1, -1) if meaning(" ".join(words[:n]))[0]), 1)
    return [" ".join(words[:length]), *_join_titles(words[length:])]
