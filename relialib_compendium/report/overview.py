"""The verdicts of all papers at a glance: as tiles and a list for the report, and as files."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ..display import html, plots
from ..display.literal import in_markdown
from ..display.verdict_map import verdict_map
from ..verdicts import tally, wording
from ..verdicts.records import Row
from . import pages, results_page


def findings(
    page: pages.Page,
    text: str,
    verdicts: Sequence[Row],
    papers: Sequence[results_page.Paper],
    links: Mapping[str, str],
) -> str:
    """The findings, under a computed headline and the `tiles`.

    These replace the text's own counts, which would not include a paper that was added since: its
    picture of the verdicts, and the paragraphs with bold type above that.
    """
    title, *blocks = pages.parsed(text if text.startswith("#") else f"# Findings\n{text}")
    opening = takewhile(lambda block: block["type"] != "heading", blocks)
    start = next((i for i, block in enumerate(opening, 1) if _is_verdict_map(block)), 0)
    above = blocks[: max(start - 1, 0)]
    before = list(takewhile(_is_not_bold, above))
    after = list(filter(_is_not_bold, above[len(before) :]))
    parts = [page.rendered([title, *before]), page.markdown(in_markdown(tally.answer(verdicts)))]
    added = [paper.title for paper in papers if f"{paper.notebook}.ipynb" not in unquote(text)]
    if 0 < len(added) < len(papers):
        names = " and ".join(f"“{title}”" for title in added)
        parts.append(f"<p><b>The findings below do not cover {escape(names)}.</b></p>")
    parts += [page.rendered(after), tiles(verdicts, links), page.rendered(blocks[start:])]
    return "\n".join(parts)


def _is_not_bold(block: pages.Token) -> bool:
    return all(child["type"] != "strong" for child in block.get("children", []))


def _is_verdict_map(token: pages.Token) -> bool:
    """Whether a part of a Markdown text holds the picture of all verdicts, and nothing else."""
    if token["type"] == "image":
        return token["attrs"]["url"].endswith("figures/verdicts.png")
    children = token.get("children", [])
    return len(children) == 1 and _is_verdict_map(children[0])


def tiles(verdicts: Iterable[Row], links: Mapping[str, str]) -> str:
    """A tile for each verdict. Those in `links` lead to their cell in the paper's table."""

    def tile(row: Row) -> str:
        name = f"{_name(row)}: {row['printed']}, {wording.verdict(row)}"
        shape = "round" if wording.is_statement(row) else "square"
        href = f' href="{escape(links[row["id"]])}"' if row["id"] in links else ""
        return (
            f'<a class="{row["verdict"]} {shape}"{href} '
            f'title="{escape(name)}" aria-label="{escape(name)}">'
            f"{wording.MARKS[row['verdict']][0]}</a>"
        )

    lines = []
    for paper, places in tally.by_place(verdicts).items():
        groups = (
            f"<div><small>{escape(place)}</small>{''.join(map(tile, rows))}</div>"
            for place, rows in places.items()
        )
        lines.append(f"<section><b>{escape(paper)}</b>{''.join(groups)}</section>")
    hint = "A square is a printed number. A round tile is a claim in words, where ✓ means that it holds."
    if links:
        hint += " Each tile leads to its table."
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
        name = escape(f"{row['paper']}, {_name(row)}")
        if row["id"] in links:
            name = f'<a href="{escape(links[row["id"]])}">{name}</a>'
        values = [wording.value(row, "printed"), wording.ours(row), wording.value(row, "reference")]
        badge = _badge(row["verdict"], wording.verdict(row))
        cells = [name, *map(_value, values), badge, escape(wording.reason(row))]
        rows.append([html.Cell(cell) for cell in cells])
    table = html.folding_table([html.Cell(heading) for heading in headings], rows)
    return f'<div class="listing">{table}</div>'


def _name(row: Row) -> str:
    """A name that tells a result from the others in its table."""
    label, case = wording.label(row), wording.case(row)
    return f"{label} ({case})" if case else label


def _value(value: str) -> str:
    text = escape(value) or "—"
    if " " in text:
        return text
    return f'<span class="number">{text}</span>'  # keeps 4e-21 on one line


def _badge(verdict: str, word: str) -> str:
    return f'<b class="badge {verdict}">{wording.MARKS[verdict][0]}&nbsp;{word}</b>'


def files(root: Path, verdicts: list[Row], notebooks: Mapping[str, Any]) -> dict[Path, bytes]:
    """The picture of all verdicts, and every `PaperTable` of the notebooks on one page.

    GitHub follows a link to a heading of a Markdown page, but not reliably to one in a notebook.
    """
    papers = results_page.gather(notebooks, verdicts)
    if not papers:
        return {}
    return {
        root / "docs" / "results.md": results_page.as_markdown(papers, verdicts).encode(),
        root / "figures" / "verdicts.png": plots.png(verdict_map(verdicts)),
    }
