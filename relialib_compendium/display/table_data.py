"""A paper's table as data, and as Markdown for a notebook's plain text and for docs/results.md."""

from typing import Any, NamedTuple

from ..verdicts.wording import CONTROL_TOO, MARKS
from .literal import in_markdown

BREAK = " · "  # between the parts of a cell, which a page shows as lines


class Entry(NamedTuple):
    """A cell's lines of text. A result adds its verdict, the words for it, and its reason's number."""

    values: list[str]
    verdict: str = ""
    words: str = ""
    reason: int = 0
    claim: str = ""  # the id of the claim whose links lead here

    @property
    def lines(self) -> list[str]:
        if not self.verdict:
            return self.values
        return [*self.values, f"{MARKS[self.verdict][0]} {self.words} [{self.reason}]"]

    def as_markdown(self, line_break: str) -> str:
        """A dot inside a line, as in "kN · m", becomes an entity: it is no break."""
        lines = [in_markdown(line).replace(BREAK, " &middot; ") for line in self.lines]
        return line_break.join(lines)


class Text(str):
    """What a `PaperTable` holds in a cell: text to export, with the `entry` that it stands for."""

    entry: Entry

    @classmethod
    def of(cls, entry: Entry) -> "Text":
        text = cls(BREAK.join(entry.lines))
        text.entry = entry
        return text


class TableData(NamedTuple):
    """All that a `PaperTable` shows, as plain text."""

    caption: str
    header: list[str]
    rows: list[list[Entry]]
    remark: str
    reasons: list[str]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "TableData":
        table = cls(*stored)
        return table._replace(rows=[[Entry(*entry) for entry in row] for row in table.rows])

    def in_brief(self) -> "TableData":
        """The table as a notebook shows it, where "plausible" verdicts do not each mention the control."""
        weak = {entry.reason for row in self.rows for entry in row if entry.verdict == "plausible"}
        numbered = enumerate(self.reasons, 1)
        return self._replace(
            reasons=[why.replace(CONTROL_TOO, "") if i in weak else why for i, why in numbered]
        )

    def as_markdown(self, line_break: str) -> str:
        """Everything under the caption."""
        header = [Entry([name]) for name in self.header]
        lines = [[entry.as_markdown(line_break) for entry in row] for row in [header, *self.rows]]
        lines.insert(1, ["---"] * len(header))
        table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        reasons = [f"{i}. {in_markdown(why)}" for i, why in enumerate(self.reasons, 1)]
        return "\n\n".join(filter(None, [table, in_markdown(self.remark), "\n".join(reasons)]))
