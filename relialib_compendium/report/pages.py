"""Markdown as HTML that needs no network. A `Page` notes its headings and its faults as it goes."""

import mimetypes
import re
from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping
from html import escape, unescape
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from markdown_it.renderer import RendererHTML
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..display.html import render, visible_text
from . import formulas
from .markdown import PARSER, parsed, slug

IMAGE_TAG = re.compile(r"""<img\b[^>]*?\bsrc=["']?(?P<url>(?<=["'])[^"']*|[^\s>]+)[^>]*>""")
FOLD_TAG = re.compile(r"<details><summary>[^<\n]*</summary>|</details>")
ABSOLUTE_URL = re.compile(r"(?!attachment:)[\w+.-]+:|//")
NOT_IN_REPORT = "This file is not part of the report"
CODE_COLOURS = HtmlFormatter().get_token_style_defs(".highlight")


class Heading(NamedTuple):
    """A heading's level, its anchor on the page, and its plain text."""

    level: int
    anchor: str
    text: str


class Page:
    """Renders the parts of one page in turn, with every picture embedded.

    `source` is the file that the page shows, from which its links start. `address` gives the URL
    for a link to a file and an anchor in it, or "" if the report lacks that file. A page with a
    `prefix` is part of a longer one: its headings are a level down, and every id starts with that.
    """

    def __init__(
        self,
        source: Path = Path("page"),
        address: Callable[[Path, str], str] = lambda file, anchor: "",
        prefix: str = "",
    ) -> None:
        self.source = source
        self.address = address
        self.prefix = prefix
        self.headings: list[Heading] = []
        self.place = source.name  # for a warning
        self.pasted: Mapping[str, Mapping[str, str]] = {}  # the attachments of a notebook's cell
        self.warnings: list[str] = []

    @property
    def title(self) -> str:
        return self.headings[0].text if self.headings else self.source.stem

    def markdown(self, text: str) -> str:
        """Markdown as HTML. A fold that is left open ends with the text, as in a notebook's cell."""
        html = self.rendered(parsed(text))
        return html + "</details>" * (html.count("<details>") - html.count("</details>"))

    def rendered(self, nodes: Iterable[Any]) -> str:
        """Parsed Markdown as HTML."""
        return "".join(map(self._node, nodes))

    def warn(self, fault: str) -> None:
        """Note something that JupyterLab shows and this page does not."""
        under = f', under "{self.headings[-1].text}"' if self.headings else ""
        self.warnings.append(f"{self.place}{under}: {fault}")

    def formula(self, source: str) -> str:
        """MathML, or the source of a formula that cannot be converted."""
        try:
            return formulas.mathml(source)
        except Exception as error:  # latex2mathml's errors have no common class
            cause = str(error) or type(error).__name__
            self.warn(f"the formula {' '.join(source.split())} is shown as its source ({cause})")
            return f"<code>{escape(source)}</code>"

    def anchor(self, text: str, level: int) -> str:
        """Note a heading, and give its anchor. A repeated one is numbered, as on GitHub."""
        anchor = first = self.prefix + slug(" ".join(text.split()))
        repeats = 0
        while any(anchor == heading.anchor for heading in self.headings):
            repeats += 1
            anchor = f"{first}-{repeats}"
        self.headings.append(Heading(level, anchor, text))
        return anchor

    def heading(self, html: str, level: int) -> str:
        """A heading that links can lead to."""
        tag = f"h{min(level + 1, 6) if self.prefix else level}"
        return f'<{tag} id="{self.anchor(visible_text(html), level)}">{html}</{tag}>\n'

    def image(self, url: str, alt: str = "A picture") -> str:
        """An embedded picture, or else a link to it."""
        name = unquote(unescape(url))
        file = self.source.parent / name
        kind = mimetypes.guess_type(name)[0] or ""
        if url.startswith("data:image/"):
            return f'<img alt="{escape(alt)}" src="{escape(url)}">'
        if pasted := self.pasted.get(name.removeprefix("attachment:")):
            return picture(*next(iter(pasted.items())), alt)
        if kind.startswith("image/") and not ABSOLUTE_URL.match(url) and file.is_file():
            return picture(kind, b64encode(file.read_bytes()).decode(), alt)
        self.warn(
            f"the picture {name} is not shown, as it is neither a picture file here nor pasted in"
        )
        return self._link(url, escape(f"[{alt or name}]"))

    def _node(self, node: Any) -> str:
        match node.type:
            case "text" | "text_special":
                return self._text(node.content)
            case "html_inline":
                return self._raw_html(node.content)
            case "html_block":
                return self._html_block(node.content.strip())
            case "fence" | "code_block":
                code = formulas.revealed(node.content)
                is_python = node.info == "python"
                return highlighted(code) if is_python else f"<pre><code>{escape(code)}</code></pre>"
            case "table":
                header, *rows = [
                    self._cells(row) for part in node.children for row in part.children
                ]
                return render("markdown_table.html", header=header, rows=rows)
            case "code_inline" | "softbreak" | "hardbreak" | "hr":
                return PARSER.renderer.render([node.token], PARSER.options, {})
        inner = self.rendered(node.children)
        match node.type:
            case "heading":
                return self.heading(inner, int(node.tag[1]))
            case "link":
                return self._link(node.attrs["href"], inner)
            case "image":
                return self.image(node.attrs["src"], visible_text(inner))
        if node.hidden or not node.tag:
            return inner
        return f"<{node.tag}{RendererHTML.renderAttrs(node.nester_tokens.opening)}>{inner}</{node.tag}>"

    def _cells(self, row: Any) -> list[tuple[str, str | None]]:
        return [(self.rendered(cell.children), cell.attrs.get("style")) for cell in row.children]

    def _text(self, text: str) -> str:
        return formulas.revealed(escape(text, quote=False), self.formula)

    def _html_block(self, html: str) -> str:
        if fold := FOLD_TAG.match(html):
            rest = self.rendered(parsed(html[fold.end() :]))
            return formulas.revealed(fold[0], self.formula) + rest
        return f"<p>{self._raw_html(html)}</p>"

    def _raw_html(self, html: str) -> str:
        """HTML is shown as text, but for a line break, a picture and a comment."""
        if html == "<br>":
            return html
        if tag := IMAGE_TAG.fullmatch(html):
            return self.image(tag["url"])
        if html.startswith("<!--") and html.endswith("-->"):
            return ""
        if not html.startswith("</"):
            self.warn(f"the HTML {html.partition('>')[0][:60]}> is shown as text")
        return self._text(html)

    def _link(self, url: str, html: str) -> str:
        if not ABSOLUTE_URL.match(url):
            file, _, heading = map(unquote, url.partition("#"))
            url = self.address(self.source.parent / file if file else self.source, slug(heading))
        if not url:
            return f'<span title="{NOT_IN_REPORT}">{html}</span>'
        return f'<a href="{escape(url)}">{html}</a>'


def picture(kind: str, stored: str, alt: str) -> str:
    """An embedded picture. A notebook may store SVG as text, and stores all else in base64."""
    encoded = b64encode(stored.encode()).decode() if "<" in stored else "".join(stored.split())
    return f'<img alt="{escape(alt)}" src="data:{escape(kind)};base64,{escape(encoded)}">'


def highlighted(code: str) -> str:
    """Python in colour."""
    return highlight(code, PythonLexer(), HtmlFormatter())


def whole(page: Page, body: str, links: Mapping[str, str]) -> str:
    """A page's file, with `links` to the others along its top, and its contents if it is long."""
    return render("page.html", page=page, body=body, links=links, code_colours=CODE_COLOURS)
