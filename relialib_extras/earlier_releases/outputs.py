"""Reading a table back from its HTML, which is all that an earlier release's notebook stores."""

import re
from collections.abc import Sequence
from html import escape, unescape

from relialib_compendium.display.html import visible_text
from relialib_compendium.display.shown import Shown
from relialib_compendium.display.table_data import Entry, TableData
from relialib_compendium.verdicts import wording
from relialib_compendium.verdicts.records import Row

NUMBER = re.compile(r"-?\d+\.?\d*(?:e[+-]?\d+)?")
VERDICT_BY_SIGN = {sign: verdict for verdict, (sign, _) in wording.MARKS.items()}
OTHER = "(something else)"


def shown_in(html: str, verdicts: Sequence[Row]) -> Shown:
    """What the HTML shows of these verdicts, and its table if that is a paper's."""
    rows = {row["id"]: _as_shown(row, html) for row in verdicts if _anchor(row) in html}
    return Shown(rows, _table(html) if html.startswith('<div class="paper-table">') else None)


def _table(html: str) -> TableData:
    caption, *remark = _texts("p", html)
    rows = [
        [_entry(*cell) for cell in re.findall(r'(?s)<td(?: id="([^"]*)")?[^>]*>(.*?)</td>', row)]
        for row in html.split("<tr")[2:]
    ]
    return TableData(caption, _texts("th", html), rows, "".join(remark), _texts("li", html))


def _entry(claim: str, html: str) -> Entry:
    lines = [visible_text(line) for line in html.replace("<sup>", "<br>").split("<br>")]
    if "<sup>" not in html:
        return Entry(lines, claim=unescape(claim))
    *values, badge, reason = lines
    return Entry(
        values, VERDICT_BY_SIGN.get(badge[:1], ""), badge[2:], int(reason), unescape(claim)
    )


def _texts(tag: str, html: str) -> list[str]:
    return [visible_text(found) for found in re.findall(rf"(?s)<{tag}\b[^>]*>(.*?)</{tag}>", html)]


def _as_shown(row: Row, html: str) -> Row:
    """The row, with `OTHER` for its verdict, values or note where the HTML does not have them."""
    lines = _lines_about(row, html)
    agrees = {
        "verdict": _has_verdict(row, lines),
        "printed": _has_values(row, lines),
        "note": row["note"] in visible_text(html),
    }
    return {column: row[column] if same else OTHER for column, same in agrees.items()}


def _lines_about(row: Row, html: str) -> list[str]:
    """The lines of a claim's cell, or those of its table row if the values are in other cells."""
    start = html.rindex("<", 0, html.index(_anchor(row)))
    part = html[start:].partition("</td>")[0]
    if "<br>" not in part:
        part = html[html.rindex("<tr", 0, start + len("<tr")) :].partition("</tr>")[0]
    part = re.sub(r"<sup>.*?</sup>", "", part)  # the number of the reason
    return [visible_text(line).strip() for line in re.split(r"<br>|</td>", part)]


def _has_verdict(row: Row, lines: list[str]) -> bool:
    """Earlier releases gave a claim in words the verdict of a number, and the first had no signs."""
    sign = wording.MARKS[row["verdict"]][0]
    names = (wording.verdict(row), row["verdict"])
    return any(line.removeprefix(sign).strip() in names for line in lines)


def _has_values(row: Row, lines: list[str]) -> bool:
    """Whether a cell's numbers are those of its verdict. Of several, it may show only some."""
    shown = set(NUMBER.findall(" ".join(lines)))
    if not shown <= set(NUMBER.findall(" ".join(row.values()))):
        return False
    if wording.is_statement(row) or len(row["printed"].split()) > 1:
        return True
    single_values = [row["printed"], row["reference"]]
    if row["verdict"] != "plausible":  # which shows the range of our runs in its place
        single_values.append(row["computed"])
    return set(NUMBER.findall(" ".join(single_values))) <= shown


def _anchor(row: Row) -> str:
    return f' id="{escape(row["id"])}"'
