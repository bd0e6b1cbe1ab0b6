"""The columns of a table of variables: which holds what, and in which unit."""

from typing import NamedTuple

from .families import family_of
from .headings import NUMBERS, Heading, heading
from .labels import key, name_and_unit, plain
from .notes import LOGARITHM, OTHER_DEVIATION, PER_MILLE, PERCENT, count_numbers
from .table import NOT_APPLIED, Table
from .units import FACTOR, same_unit

IN_THE_VARIABLES_UNIT = ("mean", "std", "lower", "upper")
_PAIRS = (("mean", "std", "variance"), ("lower", "upper"))
_FOR_NAMES = ("", "X", "x", "Xi", "xi", "X_i", "x_i")  # as over a DataFrame's index


class Column(NamedTuple):
    """A column that was understood, with the unit that its title gives."""

    position: int
    title: str
    unit: str = ""
    is_firm: bool = True


Columns = dict[str, Column]


def is_header(cells: list[str]) -> bool:
    """Tell a row with titles for the distributions and the names. The names may go without one."""
    meanings = {found.meaning for found in map(heading, cells) if found}
    if "distribution" not in meanings:
        return False
    has_names = bool(meanings & {"name", "symbol"})
    return has_names or (plain(cells[0]) in _FOR_NAMES and "mean" in meanings)


def find_columns(table: Table) -> tuple[Columns, list[int]]:
    """Find the columns by their meaning, such as "mean", and those that describe the variables."""
    headings = {i: found for i, found in enumerate(map(heading, table.header)) if found}
    names, *descriptions = _name_columns(table, headings)
    _settle_repeats(table, headings)
    columns = {"name": Column(names, table.header[names])}
    # Of two titles with one meaning, the firm one wins, and then the one with no unknown words.
    ranks = {i: (not found.is_firm, bool(found.unread)) for i, found in headings.items()}
    for position in sorted(headings, key=ranks.__getitem__):
        title, found = table.header[position], headings[position]
        twin = columns.get(found.meaning)
        if found.meaning in ("name", "symbol"):
            _title_unit(table, title, found, [])  # only for its doubt about unknown words
            continue
        if twin and ranks[twin.position] < ranks[position]:
            continue
        if twin:
            cause = f"{twin.title!r} and {title!r} both mean {found.meaning!r}"
            raise table.error(table.header_row, cause)
        unit = _title_unit(table, title, found, list(headings.values()))
        columns[found.meaning] = Column(position, title, unit, found.is_firm)
    if [columns[k].unit for k in ("mean", "std") if k in columns] == ["m", "s"]:
        # These are a sample's mean and deviation, and not metres and seconds.
        columns |= {k: columns[k]._replace(unit="") for k in ("mean", "std")}
    return columns, descriptions


def _name_columns(table: Table, headings: dict[int, Heading]) -> list[int]:
    """The column of the names, and then any others that name the variables in words."""
    titled = [i for i, found in headings.items() if found.meaning in ("name", "symbol")]
    if not titled:
        untitled = (i for i, title in enumerate(table.header) if plain(title) in _FOR_NAMES)
        return [next(filter(table.is_filled, untitled), 0)]
    cells = {i: [str(row[i]) for row in table.rows.values()] for i in titled}
    # "Var." over numbers may mean the variance, so it is left as a column that is not used.
    titled = [i for i in titled if not count_numbers(cells[i])] or titled
    firm = [i for i in titled if headings[i].is_firm]

    def rank(i: int) -> tuple[bool, ...]:
        is_symbol, is_firm = headings[i].meaning == "symbol", i in firm
        is_the_name = firm == [i] and key(table.header[i]) == "name"
        holds_symbols = all(name_and_unit(cell)[0].isidentifier() for cell in cells[i])
        return is_symbol and is_firm, is_the_name, holds_symbols or is_symbol, is_firm, is_symbol

    best, *others = sorted(titled, key=rank, reverse=True)
    for other in others:
        title, twin = table.header[best], table.header[other]
        if rank(other) == rank(best):
            raise table.error(table.header_row, f"{title!r} and {twin!r} both mean 'name'")
        if (other in firm and best not in firm) or headings[other].meaning == "symbol":
            table.doubt(table.header_row, f"the names were taken from {title!r}, not {twin!r}")
    return [best, *others]


def _settle_repeats(table: Table, headings: dict[int, Heading]) -> None:
    """Settle the two cases in which a meaning may occur twice."""
    meanings = [found.meaning for found in headings.values()]
    if meanings.count("lower") == 2 and "upper" not in meanings:
        # A misprint. The second must then be the greater in every row, or the row is refused.
        first, second = (i for i, found in headings.items() if found.meaning == "lower")
        if headings[first].is_firm == headings[second].is_firm:
            headings[second] = headings[second]._replace(meaning="upper")
    # Beside "Distribution", a "Type" that names no distribution is something else.
    types = [i for i in headings if key(table.header[i]) == "type"]
    if meanings.count("distribution") == 2 and len(types) == 1:
        names_families = all(family_of(str(row[types[0]])) for row in table.rows.values())
        others = [h for i, h in headings.items() if h.meaning == "distribution" and i not in types]
        if others[0].is_firm or not names_families:
            del headings[types[0]]


def _title_unit(table: Table, title: str, found: Heading, headings: list[Heading]) -> str:
    """A title's unit. Its unknown words are doubted, or refused if they change the numbers."""
    words, meaning = found.unread, found.meaning
    pair = next((pair for pair in _PAIRS if meaning in pair), ())
    # What stands alike over a mean and its deviation may be a rare unit, which changes nothing.
    is_shared = {other.unread for other in headings if other.meaning in pair} == {words}
    is_a_share = PERCENT.search(words) or (" " not in words and OTHER_DEVIATION.search(words))
    advice = ""
    if meaning in NUMBERS and LOGARITHM.search(words):
        advice = "give the moments of the variable itself, not of its logarithm"
    elif meaning in ("std", "variance", "cov") and not is_shared:
        if FACTOR.search(words) or PER_MILLE.search(words):
            advice = "put the factor into the numbers, as nothing is converted"
        elif meaning == "std" and is_a_share:
            advice = "if that is a share of the mean, call it 'cov' or 'cov (%)'"
    if advice:
        raise table.error(table.header_row, f"column {title!r}: {advice}")
    if words:
        table.doubt(table.header_row, f"column {title!r}: {words!r} {NOT_APPLIED}")
    return "%" if meaning == "cov" and "%" in words else found.unit


def check_units(table: Table, row: int, columns: Columns) -> None:
    """Refuse a deviation whose unit leaves open what it is."""
    units = {meaning: column.unit for meaning, column in columns.items() if column.unit}

    def refusal(meaning: str, cause: str) -> ValueError:
        return table.error(row, f"column {columns[meaning].title!r}: {cause}")

    for meaning in ("std", "variance"):
        if units.get(meaning) == "%" and units.get("mean") != "%":
            advice = "call it 'cov (%)'; if a unit, give the mean it too"
            raise refusal(meaning, f"if that is a share of the mean, {advice}")
    if units.get("cov") == "‰":
        raise refusal("cov", "give it as a fraction, or in %")
    if units.get("cov", "%") != "%":
        table.doubt(table.header_row, f"column {columns['cov'].title!r}: a cov has no unit")
    if "mean" in units and "variance" in units:
        allowed = units["mean"], units["mean"] + "2"
        if not any(same_unit(unit, units["variance"]) for unit in allowed):
            raise refusal("variance", "its unit is not the mean's, and nothing is converted")
