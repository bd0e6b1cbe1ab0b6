"""What a run found: the counts first, then each result that is not borne out, in the paper's words."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from ..verdicts import tally, wording
from ..verdicts.records import Row, causes


def summary(verdicts: Iterable[Row]) -> str:
    rows = list(verdicts)
    if not rows:
        return ""
    lines = []
    headings = "Are the printed results reproduced?", "Where your own run is not the published one:"
    for heading, counted in zip(headings, tally.apart(rows)):
        if counted:
            lines += ["", heading, *_two_columns(tally.headline(counted))]
    lines += ["", "The verdicts on a number:", *_two_columns(wording.MEANINGS)]
    lines += [textwrap.fill(wording.GLOSSARY, 100, initial_indent="  ", subsequent_indent="  ")]
    moved = [row for row in rows if row.get("published_verdict", row["verdict"]) != row["verdict"]]
    lines += _by_paper("Not confirmed", [row for row in rows if _is_news(row) and row not in moved])
    lines += _by_paper("Your own run gives another verdict", moved)
    return "\n".join(lines)


def wrapped(line: str) -> str:
    return textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="      ")


def sentence(row: Row, why: str) -> str:
    """One result, with its values, its verdict and the reason."""
    why = f"{why} {row.get('published', '')}".strip()
    if wording.is_statement(row):
        return f'{wording.place(row)}, "{row["printed"]}": {wording.verdict(row)}. {why}'.strip()
    values = f"printed {wording.value(row, 'printed')}", wording.our_values(row)
    return (
        f"{wording.label(row)}: {row['verdict']} ({', '.join(filter(None, values))}). {why}".strip()
    )


def _by_paper(heading: str, rows: list[Row]) -> Iterator[str]:
    for paper, places in wording.by_place(rows).items():
        yield f"\n{heading} in the {paper} paper:"
        for group in places.values():
            yield from map(wrapped, _sentences(group))


def _two_columns(texts: dict[str, str]) -> list[str]:
    width = max(map(len, texts))
    return [f"  {name:<{width}}  {text}" for name, text in texts.items()]


def _sentences(rows: list[Row]) -> Iterator[str]:
    """A line for each verdict in one table or section, with the reason of its first result."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        group = row["id"] if wording.is_statement(row) else row["verdict"]
        groups.setdefault(group, []).append(row)
    for first, *others in groups.values():
        line = sentence(first, _why(first))
        names = list(dict.fromkeys(map(wording.quantity, others)))
        if len(names) < len(others):
            line += f" The same verdict goes to {len(others)} more there."
        elif others:
            line += f" The same verdict goes to its {' and '.join(names)}."
        yield line


def _is_news(row: Row) -> bool:
    """A count of one run can be no more than plausible, but a β could have been reproduced."""
    if row["verdict"] == "plausible":
        return row["quantity"] == "beta"
    return row["verdict"] != "reproduced"


def _why(row: Row) -> str:
    """The evidence on a claim in words. For a number, its shown cause or its note's opening."""
    if wording.is_statement(row):
        return wording.evidence(row)
    if cause := " ".join(each.why for each in causes(row) if each.shown):
        return cause[:1].upper() + cause[1:]
    return re.split(r"(?<=\.) (?=[A-Z])", row["note"])[0]
