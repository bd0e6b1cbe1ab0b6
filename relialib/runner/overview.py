"""The verdicts of all papers at a glance: as tiles for the report, and as files for the README."""

from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import nbformat

from ..compendium import plots, wording
from ..compendium.paper_table import BREAK
from ..compendium.records import Row

INTRODUCTION = """# The papers' tables

Each cell holds the printed value, ours and the verdict, with the number of its reason. *Ours* is our rerun of
the paper's method, and the *reference* an independent value. `make refresh` copies this page from the notebooks.
"""


def tiles(verdicts: Iterable[Row], links: Mapping[str, str]) -> str:
    """A tile for each verdict, which links to its cell in the paper's table."""

    def tile(row: Row) -> str:
        name = f"{wording.label(row)}: {row['printed']}, {row['verdict']}"
        return (
            f'<a class="{row["verdict"]}" href="{escape(links[row["id"]])}" title="{escape(name)}" '
            f'aria-label="{escape(name)}">{wording.MARKS[row["verdict"]][0]}</a>'
        )

    lines = []
    for paper, places in wording.by_place(verdicts).items():
        groups = (
            f"<div><small>{escape(place)}</small>{''.join(map(tile, rows))}</div>"
            for place, rows in places.items()
        )
        lines.append(f"<section><b>{escape(paper)}</b>{''.join(groups)}</section>")
    key = " ".join(f'<b class="{v}">{sign}&nbsp;{v}</b>' for v, (sign, _) in wording.MARKS.items())
    return f'<div id="tiles">{"".join(lines)}<p>{key} Each tile leads to its table.</p></div>'


def files(root: Path, verdicts: list[Row], fresh: Mapping[str, Any]) -> dict[Path, bytes]:
    """The picture of all verdicts, and every `PaperTable` of the notebooks on one page.

    GitHub follows a link to a heading of a Markdown page, but not reliably to one in a notebook.
    `fresh` holds the executed notebooks that are about to replace the committed ones.
    """
    stored = {p.stem: p for p in root.glob("notebooks/*.ipynb") if p.with_suffix(".py").exists()}
    notebooks = {k: nbformat.read(p, 4) for k, p in stored.items() if k not in fresh} | dict(fresh)
    parts, papers = [INTRODUCTION], [row["paper"] for row in verdicts]
    for name in sorted(notebooks, key=lambda name: [not name.startswith(p) for p in papers]):
        notebook = notebooks[name]
        outputs = [
            out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])
        ]
        tables = [
            o["text/plain"] for o in outputs if 'class="paper-table"' in o.get("text/html", "")
        ]
        if tables:
            title = notebook.cells[0].source.partition("\n")[0].lstrip("# ")
            parts += [f"## {title}\n\nFrom [this notebook](../notebooks/{name}.ipynb).\n"]
            parts += [f"### {table.replace(BREAK, '<br>')}\n" for table in tables]
    if len(parts) == 1:
        return {}
    return {
        root / "docs" / "results.md": "\n".join(parts).encode(),
        root / "figures" / "verdicts.png": plots.png(plots.verdict_map(verdicts)),
    }
