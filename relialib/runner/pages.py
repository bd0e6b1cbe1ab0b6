"""Markdown and notebooks as HTML that needs no network."""

import re
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import mistune
from latex2mathml.converter import convert
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..compendium.wording import MARKS
from . import RunError, player

STYLE = """
body { font: 16px/1.55 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 62rem; margin: 0 auto; padding: 0 1rem 4rem }
nav { padding: .8rem 0; border-bottom: 1px solid #ccc; display: flex; flex-wrap: wrap; gap: 0 1.1rem }
a { color: #005a8e } h2 { margin-top: 2.2rem } img { max-width: 100%; display: block; margin: 1rem 0 }
table { border-collapse: collapse; font-size: 14px; margin: .8rem 0; display: block; overflow-x: auto }
th, td { border-bottom: 1px solid #ddd; padding: .3rem .6rem; text-align: left; vertical-align: top }
th { background: #f2f2f2 } caption { font-weight: bold; white-space: nowrap }
#verdicts td:last-child { width: 30% }
tr, td { scroll-margin: 40vh 2rem } tr:target, td:target { background: #fff3c4 }
pre { font-size: 13px; padding: .6rem .8rem; margin: .6rem 0; overflow-x: auto; background: #f6f8fa }
pre.output { background: none; border-left: 3px solid #ccc; white-space: pre-wrap }
code { font-size: .92em } p code { overflow-wrap: anywhere }
math[display=block] { margin: 1rem 0; overflow-x: auto; overflow-y: hidden }
.paper-table { margin: 1rem 0; padding: .1rem 1rem; border: 1px solid #ccc }
#tiles section { display: flex; flex-wrap: wrap; align-items: end; gap: 0 .6rem; margin: .3rem 0 }
#tiles section > b { width: 4.1rem; font-size: 14px } #tiles small { display: block; font-size: 12px; color: #555 }
#tiles a { display: inline-block; width: 19px; line-height: 24px; margin: 1px; font-size: 14px;
           background: var(--verdict); color: white; text-align: center; text-decoration: none }
#tiles a:hover { outline: 2px solid black } #tiles p { font-size: 14px } #tiles p b { margin-right: .6rem }
@media (max-width: 40rem) {
  body { font-size: 15px; line-height: 1.4 } h1 { font-size: 1.4rem; margin: .5rem 0 } p { margin: .6rem 0 }
  nav { flex-wrap: nowrap; white-space: nowrap; overflow-x: auto; padding: .5rem 0 }
  #tiles section { display: block } #tiles section > b { display: inline-block; width: 72px }
  #tiles section div { display: inline } #tiles small { display: none } #tiles a { width: 22px; line-height: 22px }
  .paper-table { padding: 0; border: 0 } .paper-table ol { padding-left: 1.6rem } th, td { padding: .3rem }
}
""" + "".join(f".{v} {{ --verdict: {c}; color: {c} }}\n" for v, (_, c) in MARKS.items())


class _Renderer(mistune.HTMLRenderer):
    """Raw HTML in the source is shown as text, but for a line break."""

    def inline_html(self, html: str) -> str:
        return html if html == "<br>" else super().inline_html(html)

    def heading(self, text: str, level: int, **attributes: Any) -> str:
        anchor = slug(re.sub(r"<.*?>|&.*?;", "", text))
        return f'<h{level} id="{anchor}">{text}</h{level}>\n'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        """Every notebook and doc becomes a page of the same name, in one folder with the figures."""
        if page := re.fullmatch(r"(?:[./\w]*/)?(\w+)\.(?:ipynb|md)(?:#(.*))?", url):
            url = f"{page[1]}.html" + (f"#{slug(unquote(page[2]))}" if page[2] else "")
        return super().link(text, url.removeprefix("../") if "/figures/" in url else url, title)

    def inline_math(self, text: str) -> str:
        return convert(text)

    def block_math(self, text: str) -> str:
        return convert(text, display="block")


def slug(heading: str) -> str:
    """GitHub's anchor for a heading. Jupyter's anchor for the same heading gives it too."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


_markdown = mistune.create_markdown(renderer=_Renderer(), plugins=["table", "math"])


def markdown(text: str) -> str:
    # mistune wants a display formula's dollars on lines of their own.
    return str(_markdown(re.sub(r"^\$\$(.+)\$\$$", r"$$\n\1\n$$", text, flags=re.MULTILINE)))


def notebook(executed: Any, figures: Path) -> str:
    parts = []
    for cell in executed.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown(cell.source))
        elif cell.cell_type == "code":
            parts.append(highlight(cell.source, PythonLexer(), HtmlFormatter()))
            parts += [_output(output, figures) for output in cell.outputs]
    return "\n".join(parts)


def _output(output: Any, figures: Path) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        alt = output.metadata.get("image/png", {}).get(
            "alt", "The figure that the cell above draws"
        )
        png = "".join(data["image/png"].split())
        image = f'<img alt="{escape(alt)}" src="data:image/png;base64,{png}">'
        if "play" not in output.metadata:
            return image
        if not (frames := figures / f"{output.metadata['play']}.json").exists():
            raise RunError(f"figures/{frames.name} is missing; run `make refresh`")
        return image + player.player(frames)
    if "text/html" in data:
        return data["text/html"]
    return f'<pre class="output">{escape(output.get("text") or data.get("text/plain", ""))}</pre>'


def page(title: str, links: dict[str, str], body: str) -> str:
    nav = "".join(f'<a href="{escape(url)}">{escape(name)}</a>' for name, url in links.items())
    style = STYLE + player.STYLE + "\n".join(HtmlFormatter().get_token_style_defs(".highlight"))
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{style}</style></head>'
        f"<body><nav>{nav}</nav><main>{body}</main></body></html>\n"
    )
