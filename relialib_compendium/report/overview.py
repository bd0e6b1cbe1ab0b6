"""The verdicts of all papers at a glance: as tiles and a list for the report, and as files."""

from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import nbformat

from ..display import html, plots
from ..display.verdict_map import verdict_map
from ..verdicts import wording
from ..verdicts.records import Row
from . import results_page


def tiles(verdicts: Iterable[Row], links: Mapping[str, str]) -> str:
    """A tile for each verdict, which links to its cell in the paper's table."""

    def tile(row: Row) -> str:
        name = f"{wording.label(row)}: {row['printed']}, {wording.verdict(row)}"
        shape = "round" if wording.is_statement(row) else "square"
        return (
            f'<a class="{row["verdict"]} {shape}" href="{escape(links[row["id"]])}" '
            f'title="{escape(name)}" aria-label="{escape(name)}">'
            f"{wording.MARKS[row['verdict']][0]}</a>"
        )

    lines = []
    for paper, places in wording.by_place(verdicts).items():
        groups = (
            f"<div><small>{escape(place)}</small>{''.join(map(tile, rows))}</div>"
            for place, rows in places.items()
        )
        lines.append(f"<section><b>{escape(paper)}</b>{''.join(groups)}</section>")
    hint = (
        "Each tile leads to its table. A square is a printed number. "
        "A round tile is a claim in words, where ✓ means that it holds."
    )
    return f'<div id="tiles">{"".join(lines)}<p>{hint}</p>{key()}</div>'


def key() -> str:
    """The five verdicts with their meanings, and the words that the tables use."""
    entries = "".join(
        f"<dt>{_badge(verdict, verdict)}</dt><dd>{escape(meaning)}</dd>"
        for verdict, meaning in wording.MEANINGS.items()
    )
    return f'<div class="key"><dl>{entries}</dl><p>{escape(wording.GLOSSARY)}</p></div>'


def listing(verdicts: Iterable[Row], links: Mapping[str, str]) -> str:
    """A table with a row for each result and its whole reason. Those in `links` become links."""
    headings = ("result", "printed", "ours", "reference", "verdict", "reason")
    rows = []
    for row in verdicts:
        name = escape(f"{row['paper']}, {wording.label(row)}")
        if row["id"] in links:
            name = f'<a href="{escape(links[row["id"]])}">{name}</a>'
        values = [wording.value(row, "printed"), wording.ours(row), wording.value(row, "reference")]
        badge = _badge(row["verdict"], wording.verdict(row))
        cells = [name, *map(_value, values), badge, escape(wording.reason(row))]
        rows.append([html.Cell(cell) for cell in cells])
    table = html.folding_table([html.Cell(heading) for heading in headings], rows)
    return f'<div class="listing">{table}</div>'


def _value(value: str) -> str:
    text = escape(value) or "—"
    if " " in text:
        return text
    return f'<span class="number">{text}</span>'  # keeps 4e-21 on one line


def _badge(verdict: str, word: str) -> str:
    return f'<b class="badge {verdict}">{wording.MARKS[verdict][0]}&nbsp;{word}</b>'


def files(root: Path, verdicts: list[Row], fresh: Mapping[str, Any]) -> dict[Path, bytes]:
    """The picture of all verdicts, and every `PaperTable` of the notebooks on one page.

    GitHub follows a link to a heading of a Markdown page, but not reliably to one in a notebook.
    `fresh` holds the executed notebooks that are about to replace the committed ones.
    """
    stored = {p.stem: p for p in root.glob("notebooks/*.ipynb") if p.with_suffix(".py").exists()}
    notebooks = {k: nbformat.read(p, 4) for k, p in stored.items() if k not in fresh} | dict(fresh)
    papers = results_page.gather(notebooks, verdicts)
    if not papers:
        return {}
    return {
        root / "docs" / "results.md": results_page.as_markdown(papers, verdicts).encode(),
        root / "figures" / "verdicts.png": plots.png(verdict_map(verdicts)),
    }
