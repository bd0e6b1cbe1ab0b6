"""Tables of variables: one row each, with a distribution and its parameters."""

import re
from typing import Any

from .families import FAMILIES, built, family_of
from .numbers import count_numbers, decimal_marks, number
from .sources import Source, opened
from .table import Table
from .titles import meaning
from .words import BLANK, Row, key, line, name_and_unit, plain, spelling, stated

NUMBERS = ("mean", "lower", "upper", "std", "variance", "cov")
# No name, "E1, E2", "b and h", "P1–P3", a row that was commented out, or a formula.
_NOT_ONE_NAME = re.compile(
    r"^$|^(#|%|//|=)|^\w{1,3}(, |; ?| and | & |、|，)\w{1,3}$|[\x00-\x08\x0e-\x1f]"
    r"|\d ?([,;&~–—…-]|\.{2,}| to | and )[ ,.…]*[^\W\d]+\d+$"
)
_REMARKS = re.compile("(note|comment|remark)s?|bemerkung(en)?|备注")
_CORRELATION = (
    r"(?i:(?<!un)(?<!no )(?<!not )(correlat(ed|ions?)\b(?! length)|korrel|covariance)|\bcorr\b)"
    r"|(?<!不)相关(系数|矩阵)|\b(r|ρ|rho) ?[(_{]+\w+[,; ]+\w+\W? ?="
)


def read_variables(
    path: Source, *, encoding: str | None = None, decimal: str | None = None
) -> dict[str, Any]:
    """Read a table of variables into the dict that `Problem` takes.

    The columns are name and distribution; mean with std, variance or cov, or else lower and upper;
    and, if you like, unit. Other columns are ignored. A caption or a note is never applied, so one
    that holds a factor, a percentage or a logarithm refuses the table.

    Parameters
    ----------
    path
        An xlsx workbook, a pandas DataFrame, or a text file: CSV, Markdown, a LaTeX tabular, or
        columns aligned by spaces.
    encoding
        The text file's encoding. Give it only if the one that is worked out is wrong.
    decimal
        The decimal mark, "." or ",". Give it only if the file's numbers do not settle it.

    Returns
    -------
    dict
        For each name a distribution, an `Interval` or a number. A name that is printed with its
        unit, as "fy [MPa]", has the key "fy". Each keeps its stated `unit`, a constant too.

    Raises
    ------
    ValueError
        If the numbers cannot be told. It names the row or column, and the cause.

    Examples
    --------
    >>> import pandas as pd
    >>> import relialib as rl
    >>> table = pd.DataFrame(
    ...     [["fy [MPa]", "Lognormal", 300, 10], ["P [kN]", "Gumbel", 120, 25]],
    ...     columns=["Variable", "Distribution", "Mean", "COV (%)"],
    ... )
    >>> variables = rl.read_variables(table)
    >>> variables
    {'fy': LogNormal(mean=300.0, std=30.0), 'P': Gumbel(mean=120.0, std=30.0)}
    >>> variables["fy"].unit
    'MPa'
    """

    def is_entry(row: Row) -> bool:
        is_a_sentence = len(row) > 2 * len(table.header)
        return not is_a_sentence and (_is_variable(row) or _is_header(row))

    with opened(path, encoding, _is_header, "name and distribution", either_way=True) as table:
        table.take_text(is_entry, subheadings=True)
        table.check_rows()
        columns = _columns(table)
        numbers = [cell for k in columns.keys() & NUMBERS for cell in table.column(columns[k])]
        marks = decimal_marks(numbers, decimal, table.delimiter)
        variables: dict[str, Any] = {}
        for row in table:
            if _is_header(row) and not _is_variable(row):  # a later one, as over the intervals
                table.header = row
                columns = _columns(table)
                continue
            cells = {meant: (table.header[i], row[i]) for meant, i in columns.items()}
            name, unit = _name(row[columns["name"]], variables)
            variables[name] = _variable(cells, unit, marks)
            for title, cell in zip(table.header, row):
                if _REMARKS.fullmatch(key(title)):  # in which "5% fractile" is harmless
                    table.notes.append((table.at, re.sub(r"(?<=\d) ?%", "", cell)))
        _refuse_correlations(table, "|".join(map(re.escape, variables)))
    return variables


def _is_header(row: Row) -> bool:
    """Tell a row with titles for the distributions and the names. The names may go without one."""
    meanings = {meaning(title)[0] for title in row}
    has_names = "name" in meanings or ("mean" in meanings and not row[0])
    return has_names and "distribution" in meanings


def _is_variable(row: Row) -> bool:
    return any(row[1:]) and any(map(family_of, row))


def _columns(table: Table) -> dict[str, int]:
    """Find the position of each column by its meaning, such as "mean"."""
    meanings = [meaning(title)[0] for title in table.header]
    columns: dict[str, int] = {}
    for position, (title, meant) in enumerate(zip(table.header, meanings)):
        if meant == "lower" and meant in columns:
            meant = "upper"  # a misprint, if the second number is the greater
        is_spare = meant in ("", "name") or (key(title) == "type" and meanings.count(meant) > 1)
        if not is_spare and columns.setdefault(meant, position) != position:
            raise ValueError(f"{title!r} is the second column that means {meant!r}")

    def rank(position: int) -> tuple[int, ...]:
        """Of several columns that name the variables, take the symbols, or else the shortest."""
        cells = [row[position] for row in table.rows.values() if _is_variable(row)]
        has_no_names = "" in cells or count_numbers(cells)
        return has_no_names, key(table.header[position]) != "symbol", len(line(cells))

    named = [i for i, meant in enumerate(meanings) if meant == "name"]
    named = sorted(named or [i for i, title in enumerate(table.header) if not title], key=rank)
    return columns | {"name": named[0], "description": named[-1]}


def _name(label: str, earlier: dict[str, Any]) -> tuple[str, str]:
    """A variable's name, and the unit that is printed with it."""
    name, unit = name_and_unit(label)
    if _NOT_ONE_NAME.search(name):
        raise ValueError("the name is missing, or is not that of one variable")
    if name in earlier:
        raise ValueError(f"duplicate name {name!r}")
    if unit in earlier and label == f"{name}/{unit}":
        raise ValueError(f"{label!r} is ambiguous: a ratio, or a name and its unit? Rename it")
    return name, unit


def _variable(cells: dict[str, tuple[str, str]], of_name: str, marks: str) -> Any:
    """Read one row, from the title and the cell of each meaning."""
    text = {meant: plain(cell) for meant, (_, cell) in cells.items()}
    family = family_of(text["distribution"])
    if not family:
        raise ValueError(f"missing or unknown distribution; use one of {list(FAMILIES)}")
    of_description = name_and_unit(text["description"])[1]
    units = [("", each) for each in (stated(text.get("unit", "")), of_name, of_description)]
    given = {}
    for meant in NUMBERS:
        if not BLANK.fullmatch(text.get(meant, "")):
            given[meant], of_cell = number(*cells[meant], marks)
            units += [(meant, of_cell), (meant, meaning(cells[meant][0])[1])]
    if len({"%" in text[meant] for meant in given.keys() - {"cov"}}) > 1:
        raise ValueError("only some numbers are in percent; a share of the mean goes under 'cov'")
    if "cov" in given and "%" not in text["cov"]:
        if ("cov", "%") in units:
            given["cov"] /= 100
        elif given["cov"] > 1:
            raise ValueError(
                f"a cov over 1 needs a % sign: write {text['cov']}% or {given['cov']:.0%}"
            )
    return built(family, given, _one_unit(units))


def _one_unit(units: list[tuple[str, str]]) -> str:
    """The unit that a row states, from each meaning's own. A deviation alone cannot state it."""
    unit = next((each for meant, each in units if each and meant not in NUMBERS[3:]), "")
    for meant, each in units:
        allowed = {"cov": "%", "variance": spelling(unit) + "2"}.get(meant)
        if spelling(each) not in ("", allowed, spelling(unit)):
            raise ValueError(
                f"its numbers are in unlike units, {unit!r} and {each!r}, and nothing is converted. "
                "A share of the mean goes under 'cov' or 'cov (%)'"
            )
    return unit


def _refuse_correlations(table: Table, name: str) -> None:
    """Refuse correlations in a note, a column or another sheet. `name` matches any variable's."""
    # A row of their list has two names. Their matrix has names for titles, and a 1 in each row.
    entry = rf"^({name}) (({name}) -?0[.,]\d+|(-?0[.,\d]* )*1( -?0[.,\d]*)*)$"
    sign = re.compile(rf"{_CORRELATION}|{entry}|^Titles: .* ({name}) ({name})$")
    places = {"the table": [f"Titles: {line(table.header)}", *(text for _, text in table.notes)]}
    for other in table.other_sheets:
        places[f"the sheet {other.sheet!r}"] = [other.sheet, *map(line, other.rows.values())]
    for place, texts in places.items():
        for text in filter(sign.search, texts):
            raise ValueError(
                f"{place} has correlations, {text!r:.200}; pass them to Problem instead"
            )
