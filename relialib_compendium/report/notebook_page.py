"""An executed notebook as a page, which warns of whatever JupyterLab shows and it cannot."""

import json
import re
from html import escape
from pathlib import Path
from typing import Any

from ..display import shown
from ..display.html import render, table_as_html
from ..runner import to_type
from . import formulas, pages
from .pages import Page

PICTURES = ("image/png", "image/jpeg", "image/gif", "image/webp", "image/svg+xml")
WIDGET = "application/vnd.jupyter.widget-view+json"  # it needs a kernel; its text stands in for it


def body(page: Page, executed: Any, figures: Path) -> str:
    """A notebook's cells and outputs as HTML. `figures` holds the frames of its sliders."""
    parts = []
    for number, cell in enumerate(executed.cells, 1):
        page.place = f"{page.source.name}, cell {number}"
        page.pasted = cell.get("attachments", {})
        if cell.cell_type == "markdown":
            parts.append(page.markdown(cell.source))
        elif cell.cell_type == "code":
            parts.append(f'<div id="cell-{number}">{pages.highlighted(cell.source)}</div>')
            parts += [_output(page, output, figures) for output in cell.outputs]
    return "\n".join(parts)


def _output(page: Page, output: Any, figures: Path) -> str:
    """An output in the richest of its forms. The plain one is often just an object's name."""
    data = output.get("data", {})
    for kind in PICTURES:
        if kind in data:
            return _picture(output, kind, figures)
    if table := shown.in_output(output).table:
        return table_as_html(table.in_brief(), folding=True)
    if html := data.get("text/html"):
        if "mathjax_ignore" not in html and formulas.hidden(html) != html:
            page.warn("the formulas in an HTML output are shown as their source")
        return pages.IMAGE_TAG.sub(lambda tag: _embedded(page, tag), html)
    if "text/markdown" in data:
        return page.markdown(data["text/markdown"])
    if latex := data.get("text/latex", "").strip():
        is_bare = latex.startswith("\\")
        return page.formula(f"$${latex}$$") if is_bare else page.markdown(latex)
    if "application/json" in data:
        return _plain(json.dumps(data["application/json"], indent=2, ensure_ascii=False))
    for kind in data.keys() - {"text/plain", "text/html", WIDGET}:
        page.warn(f"an output of the kind {kind} is not shown")
    return _plain(output.get("text") or data.get("text/plain", ""))


def _embedded(page: Page, tag: re.Match[str]) -> str:
    return tag[0] if tag["url"].startswith("data:") else page.image(tag["url"])


def _plain(text: str) -> str:
    return f'<pre class="output">{escape(text)}</pre>'


def _picture(output: Any, kind: str, figures: Path) -> str:
    """An embedded picture, and the slider that plays its run if it has one."""
    alt = output.metadata.get(kind, {}).get("alt", "The figure that the cell above draws")
    image = pages.picture(kind, output.data[kind], alt)
    if "play" not in output.metadata:
        return image
    frames = figures / f"{output.metadata['play']}.json"
    if not frames.exists():
        raise ValueError(f"figures/{frames.name} is missing; run {to_type('refresh')}")
    return image + render("player.html", run=json.loads(frames.read_bytes()))
