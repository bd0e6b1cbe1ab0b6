"""A paper's table as data, and its forms in a notebook, in docs/results.md and in the report."""

from html import escape
from typing import Any, NamedTuple

from ..verdicts.wording import CONTROL_TOO, MARKS
from . import html
from .literal import in_html, in_markdown

BREAK = " · "  # between the parts of a cell, which a page shows as lines
TOP_LEFT = f"{html.LEFT}; vertical-align: top"
# White on colour reads as well on a dark page as on a light one.
BADGE = "color: white; padding: 0 .35em; border-radius: 3px; white-space: nowrap"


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

    def as_html(self, link: str, prefix: str) -> html.Cell:
        lines = [in_html(value) for value in self.values]
        if self.verdict:
            sign, colour = MARKS[self.verdict]
            if lines:
                lines[0] = f"<b>{lines[0]}</b>"  # the printed value
            badge = f'<b style="background: {colour}; {BADGE}">{sign} {in_html(self.words)}</b>'
            if link:
                badge = f'<a href="{escape(link)}" title="Where this is computed">{badge}</a>'
            lines.append(f"{badge}<sup>{self.reason}</sup>")
        return html.Cell("<br>".join(lines), TOP_LEFT, prefix + self.claim if self.claim else "")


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

    def as_html(self, *, captioned: bool, folding: bool, link: str = "", prefix: str = "") -> str:
        """The table, its remark and its reasons.

        A `folding` table, as in the report, fits a phone. Each verdict leads to `link`, and each
        id starts with `prefix`.
        """
        header = [html.Cell(in_html(name), TOP_LEFT) for name in self.header]
        rows = [[entry.as_html(link, prefix) for entry in row] for row in self.rows]
        caption = f"<p><b>{in_html(self.caption)}</b></p>" if captioned else ""
        # A table of inputs stays unfolded: it may have a second header, as the paper's does.
        most_columns = 2 if self.reasons else len(header)
        lines = [
            f'<div class="paper-table">{caption}',
            html.folding_table(header, rows, most_columns) if folding else html.table(header, rows),
        ]
        if self.remark:
            lines.append(f"<p>{in_html(self.remark)}</p>")
        if self.reasons:
            reasons = [f"<li>{in_html(why)}</li>" for why in self.reasons]
            lines += ['<ol style="font-size: 90%">', *reasons, "</ol>"]
        return "\n".join([*lines, "</div>"])
