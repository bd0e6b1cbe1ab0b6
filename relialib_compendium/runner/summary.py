"""What a run found, for the terminal: the headline, a table of results, and counts of the rest."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from relialib.display import printable

from ..display.plain_text import SIGNS, results_table
from ..verdicts import rules, tally, wording
from ..verdicts.records import BETA_AND_PF, Row

Paragraph = tuple[str, str]  # its text, and the id of the claim that it is on, if any
WIDTH = 100
KEY = (
    '"ours" is our rerun, or a search\'s median run. "ref." is the correct value. MCS is Monte Carlo, allowed '
    f"its sampling error. A search is allowed {rules.ALLOWED} in β. Its Pf and FOSM's are first-order."
)


def summary(verdicts: Iterable[Row]) -> str:
    """Each tabulated result and engineering example in a table, and the other verdicts counted."""
    rows = list(verdicts)
    groups = tally.groups(rows)
    main = groups.get(tally.TABULATED, []) + groups.get(tally.ENGINEERING, [])
    results = set(map(tally.result, main))
    shown = [r for r in rows if r["quantity"] in BETA_AND_PF and tally.result(r) in results]
    claims = groups.get(tally.STATEMENTS, [])
    numbers = [row for row in rows if row not in shown and row not in claims]
    counted = []
    if numbers:
        noun = "remaining printed number" if shown else "printed number"
        counted += [tally.sentence(numbers, noun, f"{noun}s"), tally.also_wrong(rows)]
    if claims:
        counted.append(tally.sentence(claims, "claim in words", "claims in words"))
    paragraphs = [
        wrapped(tally.answer(rows)),
        "\n".join([*results_table(shown), _key(shown)]) if shown else "",
        wrapped(" ".join(filter(None, counted))),
    ]
    return "".join(f"\n{paragraph}\n" for paragraph in paragraphs if paragraph).rstrip()


def notice(rows: Sequence[Row], given: str) -> Iterator[Paragraph]:
    """The verdicts that are not the published ones, with reasons, then the other supplied ones.

    `given` is the run's parameters in words.
    """
    moved = [row for row in rows if row.get("published_verdict", row["verdict"]) != row["verdict"]]
    run = f"Your run with {given}" if given else "Your run"
    yield f"{run} changes {len(moved) or 'none'} of the {len(rows)} verdicts.", ""
    for reason, alike in tally.grouped_by(moved, wording.reason).items():
        for row in alike:
            before = wording.verdict(row | {"verdict": row["published_verdict"]})
            yield f"{_result(row)} (published: {before})", row["id"]
        yield reason, ""
    if supplied := [row for row in rows if row["inputs"] == "supplied" and row not in moved]:
        yield "These keep their verdicts with your inputs, which are not taken from the paper:", ""
    for reason, alike in tally.grouped_by(supplied, wording.reason).items():
        yield from ((_result(row), row["id"]) for row in alike)
        if alike[0]["verdict"] == "undetermined":  # which the author had hoped to settle
            yield reason, ""


def wrapped(text: str, indent: str = "") -> str:
    """Text in lines that fit, even where the terminal spells β as "beta"."""
    return textwrap.fill(printable(text), WIDTH, initial_indent=indent, subsequent_indent=indent)


def _result(row: Row) -> str:
    if wording.is_statement(row):
        return f'{wording.place(row)}, "{row["printed"]}": {wording.verdict(row)}'
    name = f"{wording.place(row)}, {wording.case(row)}, {wording.quantity(row)}"
    return f"{name} {wording.value(row, 'printed')}: {wording.outcome(row)}"


def _key(rows: Sequence[Row]) -> str:
    """The table's words, and the meaning of each verdict and sign that it has."""
    verdicts = {row["verdict"] for row in rows}
    marks = {row["inputs"] for row in rows}
    meanings = [f"{name}: {text}" for name, text in wording.MEANINGS.items() if name in verdicts]
    signs = [f"{sign} {tally.APART[mark]}." for mark, sign in SIGNS.items() if mark in marks]
    return "\n".join(wrapped(text, "  ") for text in [" ".join([KEY, *signs]), *meanings])
