"""Markdown and notebooks as HTML that needs no network and no script."""

import re
from html import escape
from typing import Any

import mistune
from latex2mathml.converter import convert
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

STYLE = """
body { font: 16px/1.55 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 62rem; margin: 0 auto; padding: 0 1rem 4rem }
nav { padding: .8rem 0; border-bottom: 1px solid #ccc; display: flex; flex-wrap: wrap; gap: 0 1.1rem }
a { color: #005a8e } h2 { margin-top: 2.2rem } img { max-width: 100%; display: block; margin: 1rem 0 }
table { border-collapse: collapse; font-size: 14px; margin: .8rem 0; display: block; overflow-x: auto }
th, td { border-bottom: 1px solid #ddd; padding: .3rem .6rem; text-align: left; vertical-align: top }
th { background: #f2f2f2 } caption { font-weight: bold; white-space: nowrap }
#verdicts td:last-child { width: 30% } #verdicts a { font-size: 12px }
tr { scroll-margin-top: 45vh } tr:target { background: #fff3c4 }
pre { font-size: 13px; padding: .6rem .8rem; margin: .6rem 0; overflow-x: auto; background: #f6f8fa }
pre.output { background: none; border-left: 3px solid #ccc; white-space: pre-wrap }
code { font-size: .92em } p code { overflow-wrap: anywhere }
math[display=block] { margin: 1rem 0; overflow-x: auto; overflow-y: hidden }
.reproduced { color: #0072b2 } .differs { color: #b84a00 } .inconsistent { color: #8a6000 }
.plausible { color: #00727a } .undetermined { color: #666 }
"""


class _Renderer(mistune.HTMLRenderer):
    """Raw HTML in the source is shown as text."""

    def heading(self, text: str, level: int, **attributes: Any) -> str:
        anchor = re.sub(r"[^\w\- ]", "", re.sub(r"<.*?>|&.*?;", "", text).lower()).replace(" ", "-")
        return f'<h{level} id="{anchor}">{text}</h{level}>\n'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        """Every notebook and doc becomes a page of the same name, in one folder."""
        if page := re.fullmatch(r"(?:[./\w]*/)?(\w+)\.(?:ipynb|md)(#.*)?", url):
            url = f"{page[1]}.html{page[2] or ''}"
        return super().link(text, url, title)

    def inline_math(self, text: str) -> str:
        return convert(text)

    def block_math(self, text: str) -> str:
        return convert(text, display="block")


_markdown = mistune.create_markdown(renderer=_Renderer(), plugins=["table", "math"])


def markdown(text: str) -> str:
    # mistune wants a display formula's dollars on lines of their own.
    return str(_markdown(re.sub(r"^\$\$(.+)\$\$$", r"$$\n\1\n$$", text, flags=re.MULTILINE)))


def notebook(executed: Any) -> str:
    parts = []
    for cell in executed.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown(cell.source))
        elif cell.cell_type == "code":
            parts.append(highlight(cell.source, PythonLexer(), HtmlFormatter()))
            parts += map(_output, cell.outputs)
    return "\n".join(parts)


def image(base64: str, alt: str) -> str:
    return f'<img alt="{escape(alt)}" src="data:image/png;base64,{"".join(base64.split())}">'


def _output(output: Any) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        return image(data["image/png"], output.metadata.get("image/png", {}).get("alt", "figure"))
    if "text/html" in data:
        return data["text/html"]
    return f'<pre class="output">{escape(output.get("text") or data.get("text/plain", ""))}</pre>'


def page(title: str, links: dict[str, str], body: str) -> str:
    nav = "".join(f'<a href="{escape(url)}">{escape(name)}</a>' for name, url in links.items())
    style = STYLE + "\n".join(HtmlFormatter().get_token_style_defs(".highlight"))
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{style}</style></head>'
        f"<body><nav>{nav}</nav><main>{body}</main></body></html>\n"
    )
