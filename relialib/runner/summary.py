"""What a run found, in a few lines per paper and in the paper's words."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator

from ..compendium import wording
from ..compendium.records import VERDICTS, Row


def summary(verdicts: Iterable[Row]) -> str:
    lines = []
    for paper, places in wording.by_place(verdicts).items():
        counts = Counter(row["verdict"] for rows in places.values() for row in rows)
        others = ", ".join(f"{v}: {counts[v]}" for v in VERDICTS[1:] if counts[v])
        head = f"\n{paper}: {counts['reproduced']} of {counts.total()} printed results reproduced"
        lines += [head + f" ({others})" * bool(others)]
        lines += [wrapped(line) for rows in places.values() for line in _misses(rows)]
    return "\n".join(lines)


def wrapped(line: str) -> str:
    return textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="      ")


def sentence(row: Row, why: str) -> str:
    verdict = row["verdict"] + f": {why}" * bool(why)
    if row["quantity"] == "statement":
        return f'{wording.place(row)}, "{row["printed"]}": {verdict}'
    # That a result differs rests on the reference, so that is the number to hold against it.
    true = row["verdict"] == "differs" and row["reference"]
    ours = _short(wording.value(row, "reference" if true else "computed"))
    values = f"printed {wording.value(row, 'printed')}" + f", ours {ours}" * bool(ours)
    return f"{wording.label(row)}: {values}, {verdict}"


def _misses(rows: list[Row]) -> Iterator[str]:
    """A line for each verdict in one place of a paper, by its first result."""
    groups: dict[str, list[Row]] = {}
    for row in filter(_is_news, rows):
        key = row["id"] if row["quantity"] == "statement" else row["verdict"]
        groups.setdefault(key, []).append(row)
    for first, *others in groups.values():
        names = list(dict.fromkeys(map(wording.quantity, others)))
        more = f"{len(others)} more" if len(names) < len(others) else " and ".join(names)
        why = "" if first["quantity"] == "statement" else _why(first)
        yield sentence(first, why) + f". Same verdict for {more}" * bool(others) + "."


def _is_news(row: Row) -> bool:
    """A count of one run can be no more than plausible, but a β could have been reproduced."""
    if row["verdict"] == "plausible":
        return row["quantity"] == "beta"
    return row["verdict"] != "reproduced"


def _why(row: Row) -> str:
    """The cause if one is shown, and otherwise the note's first sentence."""
    shown = row["cause"].startswith("Shown: ")
    text = row["cause"].removeprefix("Shown: ") if shown else row["note"]
    first = re.split(r"\.(?: (?=[A-Z])|$)", text)[0]
    return first[:1].lower() + first[1:]


def _short(value: str) -> str:
    """A single number at the digits that make the point."""
    if not re.fullmatch(r"-?\d*\.\d+", value):
        return value
    size = abs(float(value))
    return "−" * value.startswith("-") + (f"{size:.2g}" if size < 1 else f"{size:.2f}")
