"""Markdown and notebooks as HTML that needs no network."""

import json
import re
from base64 import b64encode
from collections.abc import Container
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import mistune
from latex2mathml.converter import convert
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..display import shown
from ..display.html import Cell, folding_table, visible_text
from . import player, style

PICTURES = ("image/png", "image/jpeg", "image/gif", "image/svg+xml")
# A link to a notebook or a doc, whatever its name.
LINK_TO_PAGE = r"(?:[^#?]*/)?(?P<name>[^/#?]+)\.(?:ipynb|md)(?:#(?P<heading>.*))?"
HTML_LINK = r'(?s)<a\b[^>]* href="(?P<url>[^"]*)"[^>]*>(?P<text>.*?)</a>'
NOT_IN_REPORT = "This file is not part of the report"
Token = dict[str, Any]  # a node of the tree that mistune parses Markdown into


class _Renderer(mistune.HTMLRenderer):
    """Raw HTML in the source is shown as text, but for a line break and a folded part."""

    def render_token(self, token: Token, state: Any) -> str:
        if token["type"] != "table":
            return super().render_token(token, state)
        head, body = token["children"]
        return folding_table(_cells(head), map(_cells, body["children"])) + "\n"

    def inline_html(self, html: str) -> str:
        return html if html == "<br>" else super().inline_html(html)

    def folded(self, text: str, summary: str) -> str:
        return f"<details><summary>{escape(summary)}</summary>\n{text}</details>\n"

    def block_code(self, code: str, info: str | None = None) -> str:
        return _highlighted(code) if info == "python" else super().block_code(code, info)

    def heading(self, text: str, level: int, **attributes: Any) -> str:
        return f'<h{level} id="{slug(visible_text(text))}">{text}</h{level}>\n'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        """Every notebook and doc becomes a page of the same name, in one folder with the figures."""
        if not _is_absolute(url) and (page := re.fullmatch(LINK_TO_PAGE, url)):
            url = f"{page['name']}.html"
            if page["heading"]:
                url += f"#{slug(unquote(page['heading']))}"
        return super().link(text, url.removeprefix("../") if "/figures/" in url else url, title)

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return super().image(text, url.removeprefix("../"), title)

    def inline_math(self, text: str) -> str:
        return _formula(text, "inline")

    def block_math(self, text: str) -> str:
        return _formula(text, "block")


def _is_absolute(url: str) -> bool:
    return bool(re.match(r"[\w+.-]+:|//", url))


def _cells(row: Token) -> list[Cell]:
    cells = []
    for cell in row["children"]:
        side = cell["attrs"]["align"]
        cells.append(Cell(rendered(cell["children"]), f"text-align:{side}" if side else ""))
    return cells


def _formula(latex: str, display: str) -> str:
    """MathML, or the source of a formula that cannot be converted."""
    try:
        return convert(latex, display=display)
    except Exception:  # latex2mathml's errors have no common class
        return f"<code>{escape(latex)}</code>"


def slug(heading: str) -> str:
    """GitHub's anchor for a heading. Jupyter's anchor for the same heading gives it too."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def anchor(heading: str) -> str:
    """The anchor that a page gives to a heading, which is in Markdown."""
    return slug(visible_text(markdown(f"# {heading}")).strip())


def unused_anchor(anchor: str, taken: set[str]) -> str:
    """Number an anchor that is already `taken` as GitHub does, and add the result to `taken`."""
    unused, repeats = anchor, 0
    while unused in taken:
        repeats += 1
        unused = f"{anchor}-{repeats}"
    taken.add(unused)
    return unused


def with_unique_headings(html: str) -> str:
    """The same HTML, in which no two headings share an anchor."""
    taken: set[str] = set()
    return re.sub(r'(?<=<h\d id=")[^"]*', lambda found: unused_anchor(found[0], taken), html)


def without_dead_links(html: str, files: Container[str]) -> str:
    """The same HTML, in which a relative link is only text unless it leads to one of `files`."""

    def checked(link: re.Match[str]) -> str:
        file = unquote(re.split("[#?]", unescape(link["url"]))[0]).removeprefix("./")
        if _is_absolute(link["url"]) or not file or file in files:
            return link[0]
        return f'<span title="{NOT_IN_REPORT}">{link["text"]}</span>'

    return re.sub(HTML_LINK, checked, html)


def title(text: str) -> str:
    """The heading on the first line of a Markdown text."""
    return text.partition("\n")[0].lstrip("# ")


def _highlighted(code: str) -> str:
    return highlight(code, PythonLexer(), HtmlFormatter())


def _folding(md: mistune.Markdown) -> None:
    """A plugin for Markdown between `<details><summary>…</summary>` and `</details>` lines."""
    pattern = (
        r"^<details><summary>(?P<fold_summary>[^<\n]*)</summary> *\n"
        r"(?P<fold_body>[\s\S]*?)^</details> *$"
    )

    def parse(block: Any, match: re.Match[str], state: Any) -> int:
        body = state.child_state(match["fold_body"])
        block.parse(body)
        attributes = {"summary": match["fold_summary"]}
        state.append_token({"type": "folded", "children": body.tokens, "attrs": attributes})
        return match.end() + 1

    md.block.register("folded", pattern, parse, before="raw_html")


_parse = mistune.create_markdown(renderer=None, plugins=["table", "math", _folding])


def parsed(text: str) -> list[Token]:
    """The blocks of a Markdown text."""
    # mistune wants a display formula's dollars on lines of their own.
    text = re.sub(r"^\$\$(.+)\$\$$", r"$$\n\1\n$$", text, flags=re.MULTILINE)
    return _parse.parse(text)[1].tokens


def rendered(tokens: list[Token]) -> str:
    """Parsed Markdown as HTML."""
    return _Renderer()(tokens, mistune.BlockState())


def markdown(text: str) -> str:
    """Markdown as HTML."""
    return rendered(parsed(text))


def notebook(executed: Any, figures: Path) -> str:
    """A notebook's cells and outputs as HTML. `figures` holds the frames of its sliders."""
    parts = []
    for cell in executed.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown(cell.source))
        elif cell.cell_type == "code":
            parts.append(_highlighted(cell.source))
            parts += [_output(output, figures) for output in cell.outputs]
    return "\n".join(parts)


def _output(output: Any, figures: Path) -> str:
    """An output in the richest of its forms. The plain one is often just an object's name."""
    data = output.get("data", {})
    for kind in PICTURES:
        if kind in data:
            return _picture(output, kind, figures)
    if table := shown.in_output(output).table:
        return table.as_html(captioned=True, folding=True)
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return markdown(data["text/markdown"])
    if "text/latex" in data:
        latex = data["text/latex"].strip()
        return _formula(latex, "block") if latex.startswith("\\") else markdown(latex)
    if "application/json" in data:
        return _plain(json.dumps(data["application/json"], indent=2, ensure_ascii=False))
    return _plain(output.get("text") or data.get("text/plain", ""))


def _plain(text: str) -> str:
    return f'<pre class="output">{escape(text)}</pre>'


def _picture(output: Any, kind: str, figures: Path) -> str:
    """An embedded picture, and the slider that plays its run if it has one."""
    alt = output.metadata.get(kind, {}).get("alt", "The figure that the cell above draws")
    stored = output.data[kind]  # SVG as text, and the others in base64
    encoded = b64encode(stored.encode()).decode() if "svg" in kind else "".join(stored.split())
    image = f'<img alt="{escape(alt)}" src="data:{kind};base64,{encoded}">'
    if "play" not in output.metadata:
        return image
    frames = figures / f"{output.metadata['play']}.json"
    if not frames.exists():
        raise ValueError(f"figures/{frames.name} is missing; run `make refresh`")
    return image + player.player(frames)


def page(title: str, links: dict[str, str], body: str) -> str:
    """A page of the report, with `links` to the others along its top."""
    nav = "".join(f'<a href="{escape(url)}">{escape(name)}</a>' for name, url in links.items())
    code_colours = "\n".join(HtmlFormatter().get_token_style_defs(".highlight"))
    css = style.SHEET + player.STYLE + code_colours
    return document(title, css, f"<nav>{nav}</nav><main>{with_unique_headings(body)}</main>")


def document(title: str, css: str, body: str) -> str:
    """A whole HTML file. Its empty icon keeps a browser from asking for one."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{css}</style></head>'
        f"<body>{body}</body></html>\n"
    )
