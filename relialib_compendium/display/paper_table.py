"""A paper's table in its own shape, with our value and the verdict in each cell."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..verdicts import wording
from ..verdicts.records import Row
from . import shown
from .html import table_as_html
from .literal import in_markdown
from .table_data import BREAK as BREAK
from .table_data import Entry, TableData, Text
from .text_frame import TextFrame


class Cell(NamedTuple):
    """The place of a claim in a table.

    Attributes
    ----------
    claim
        The claim's name.
    form
        Picks from a claim of several numbers, as "[{0}, {1}]" does.
    printed, ours
        The two values as text, for a cell that only repeats a result and shares its verdict.
    label, reference_label
        What our value and the reference are called, such as "at most".
    """

    claim: str
    form: str = ""
    printed: str = ""
    ours: str = ""
    label: str = "ours"
    reference_label: str = "reference"


class PaperTable(TextFrame):
    """A DataFrame of text that displays whole, so that nbval compares every number.

    Attributes
    ----------
    attrs
        Its "caption" and "remark"; the "reasons" that the numbers after the verdicts refer to; and
        the "verdicts", by id.
    """

    def __repr__(self) -> str:
        parts = [in_markdown(self.attrs["caption"]), self._as_data().in_brief().as_markdown(BREAK)]
        return "\n\n".join(filter(None, parts))

    def _repr_html_(self) -> str:
        return table_as_html(self._as_data().in_brief())

    def _repr_mimebundle_(self, **_: Any) -> Any:
        table = self._as_data()
        claims = [entry.claim for row in table.rows for entry in row if entry.claim]
        verdicts = {claim: self.attrs["verdicts"][claim] for claim in claims}
        return shown.bundle(self._repr_html_(), verdicts, table)

    def _as_data(self) -> TableData:
        """The frame as it is now. A cell that a notebook has rewritten is plain text."""
        attrs = self.attrs
        rows = [
            [cell.entry if isinstance(cell, Text) else Entry([str(cell)]) for cell in row]
            for row in self.to_numpy()
        ]
        header = [str(name) for name in self.columns]
        return TableData(attrs["caption"], header, rows, attrs["remark"], attrs["reasons"])


def in_paper_shape(
    caption: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    verdicts: Mapping[str, Row],
    remark: str = "",
) -> PaperTable:
    """Rebuild a printed table from rows that hold a `Cell` for each result, and otherwise text."""
    reasons: list[str] = []
    linked: dict[str, Row] = {}

    def entry(cell: Any) -> Entry:
        if not isinstance(cell, Cell):
            return Entry(str(cell).split(BREAK))
        if cell.claim not in verdicts:
            raise ValueError(f"{caption}: the claim {cell.claim!r} has no verdict yet")
        row = verdicts[cell.claim]
        result = _result(_values(row, cell), row, reasons)
        if cell.printed or row["id"] in linked:
            return result._replace(claim="")  # links lead to the claim's first cell of its own
        linked[row["id"]] = row
        return result

    entries = [[entry(cell) for cell in row] for row in rows]
    return _frame(TableData(caption, list(header), entries, remark, reasons), linked.values())


def listed(caption: str, rows: Sequence[Row]) -> PaperTable:
    """List verdicts, a row for each. Claims in words alone get no column for our values."""
    in_words = all(map(wording.is_statement, rows))
    reasons: list[str] = []
    entries = []
    for row in rows:
        if in_words:
            cells = [[wording.place(row)], [row["printed"]]]
        elif wording.is_statement(row):
            cells = [[wording.label(row)], [row["printed"]], ["—"]]
        else:
            printed, *ours = _values(row, Cell(row["id"]))
            cells = [[wording.label(row)], [printed], ours or ["—"]]
        entries.append([*map(Entry, cells), _result([], row, reasons)])
    header = ["Where", "The paper says"] if in_words else ["Where", "Printed", "We find"]
    return _frame(TableData(caption, [*header, "Verdict"], entries, "", reasons), rows)


def _frame(table: TableData, verdicts: Iterable[Row]) -> PaperTable:
    cells = [list(map(Text.of, row)) for row in table.rows]
    frame = PaperTable(cells, columns=table.header, dtype=object)
    frame.attrs = {
        "caption": table.caption,
        "remark": table.remark,
        "reasons": table.reasons,
        "verdicts": {row["id"]: dict(row) for row in verdicts},
    }
    return frame


def _values(row: Row, cell: Cell) -> list[str]:
    """The printed value, ours, and the reference where that is another number."""
    if cell.printed:
        return [cell.printed, f"ours {cell.ours}"]
    lines = [wording.value(row, "printed", cell.form)]
    ours = wording.ours(row, cell.form)
    reference = wording.value(row, "reference", cell.form)
    if ours:
        lines.append(f"{cell.label} {ours}")
    if reference not in ("", ours):
        lines.append(f"{cell.reference_label} {reference}")
    return lines


def _result(values: list[str], row: Row, reasons: list[str]) -> Entry:
    """The entry with a verdict, whose reason is added to `reasons` if it is new."""
    if (why := wording.reason(row)) not in reasons:
        reasons.append(why)
    words = wording.verdict(row)
    if "published" in row:
        values = [*values, row["published"]]
        words = f"your run: {words}"
    return Entry(values, row["verdict"], words, reasons.index(why) + 1, row["id"])
