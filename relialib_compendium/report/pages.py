"""Markdown as HTML that needs no network. A `Page` notes its headings and its faults as it goes."""

import mimetypes
import re
from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape, unescape
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

import mistune
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..display.html import Cell, folding_table, visible_text
from . import formulas, player, style

IMAGE_TAG = re.compile(r"""<img\b[^>]*?\bsrc=["']?(?P<url>(?<=["'])[^"']*|[^\s>]+)[^>]*>""")
NOT_IN_REPORT = "This file is not part of the report"
FEWEST_IN_CONTENTS = 4  # headings; a page with fewer is short
Token = dict[str, Any]  # a node of the tree that mistune parses Markdown into


class Heading(NamedTuple):
    """A heading's level, its anchor on the page, and its plain text."""

    level: int
    anchor: str
    text: str


class Page(mistune.HTMLRenderer):
    """Renders the parts of one page in turn, with every picture embedded.

    `source` is the file that the page shows, from which its links start. `address` gives the URL
    for a link to a file and an anchor in it, or "" if the report lacks that file. A page that is
    a `part` of a longer one has its headings a level down, and that name before every id.
    """

    def __init__(
        self,
        source: Path = Path("page"),
        address: Callable[[Path, str], str] = lambda file, anchor: "",
        part: str = "",
    ) -> None:
        super().__init__()
        self.source, self.address = source, address
        self.prefix = f"{part}--" if part else ""
        self.headings: list[Heading] = []
        self.place = source.name  # for a warning
        self.pasted: Mapping[str, Mapping[str, str]] = {}  # the attachments of a notebook's cell
        self.warnings: list[str] = []

    @property
    def title(self) -> str:
        return self.headings[0].text if self.headings else self.source.stem

    def markdown(self, text: str) -> str:
        """Markdown as HTML."""
        return self.rendered(parsed(text))

    def rendered(self, tokens: list[Token]) -> str:
        """Parsed Markdown as HTML."""
        return self(tokens, mistune.BlockState())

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

    # The rest are mistune's hooks, one for each kind of token.

    def render_token(self, token: Token, state: Any) -> str:
        if token["type"] != "table":
            return super().render_token(token, state)
        head, body = token["children"]
        return folding_table(self._cells(head), map(self._cells, body["children"])) + "\n"

    def text(self, text: str) -> str:
        return formulas.revealed(super().text(text), self.formula)

    def inline_html(self, html: str) -> str:
        """Raw HTML is shown as text, but for a line break, a picture and a comment."""
        html = html.strip()
        if html == "<br>":
            return html
        if tag := IMAGE_TAG.fullmatch(html):
            return self.image("A picture", tag["url"])
        if html.startswith("<!--") and html.endswith("-->"):
            return ""
        if not html.startswith("</"):
            self.warn(f"the HTML {html.partition('>')[0][:60]}> is shown as text")
        return self.text(html)

    def block_html(self, html: str) -> str:
        return self.paragraph(self.inline_html(html))

    def folded(self, text: str, summary: str) -> str:
        return f"<details><summary>{self.text(summary)}</summary>\n{text}</details>\n"

    def block_code(self, code: str, info: str | None = None) -> str:
        code = formulas.revealed(code)
        return highlighted(code) if info == "python" else super().block_code(code, info)

    def heading(self, text: str, level: int, **attributes: Any) -> str:
        words = visible_text(text)
        anchor = unused_anchor(self.prefix + slug(words), {h.anchor for h in self.headings})
        self.headings.append(Heading(level, anchor, words))
        tag = f"h{min(level + 1, 6) if self.prefix else level}"
        return f'<{tag} id="{anchor}">{text}</{tag}>\n'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        if not _is_absolute(url):
            file, _, heading = map(unquote, unescape(url).partition("#"))
            url = self.address(self.source.parent / file if file else self.source, slug(heading))
        if not url:
            return f'<span title="{NOT_IN_REPORT}">{text}</span>'
        return super().link(text, url, title)

    def image(self, text: str, url: str, title: str | None = None) -> str:
        name, alt = unquote(unescape(url)), visible_text(text)
        file, kind = self.source.parent / name, mimetypes.guess_type(name)[0] or ""
        if url.startswith("data:image/"):
            return f'<img alt="{escape(alt)}" src="{escape(url)}">'
        if pasted := self.pasted.get(name.removeprefix("attachment:")):
            return picture(*next(iter(pasted.items())), alt)
        if kind.startswith("image/") and not _is_absolute(url) and file.is_file():
            return picture(kind, b64encode(file.read_bytes()).decode(), alt)
        self.warn(
            f"the picture {name} is not shown, as it is neither a picture file here nor pasted in"
        )
        return self.link(f"[{text or escape(name)}]", url)

    def _cells(self, row: Token) -> list[Cell]:
        cells = []
        for cell in row["children"]:
            side = cell["attrs"]["align"]
            css = f"text-align:{side}" if side else ""
            cells.append(Cell(self.rendered(cell["children"]), css))
        return cells


def _is_absolute(url: str) -> bool:
    return bool(re.match(r"[\w+.-]+:|//", url)) and not url.startswith("attachment:")


def picture(kind: str, stored: str, alt: str) -> str:
    """An embedded picture. A notebook may store SVG as text, and stores all else in base64."""
    encoded = b64encode(stored.encode()).decode() if "<" in stored else "".join(stored.split())
    return f'<img alt="{escape(alt)}" src="data:{escape(kind)};base64,{escape(encoded)}">'


def slug(heading: str) -> str:
    """GitHub's anchor for a heading. Jupyter's anchor for the same heading gives it too."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def unused_anchor(anchor: str, taken: set[str]) -> str:
    """Number an anchor that is already `taken`, as GitHub does."""
    unused, repeats = anchor, 0
    while unused in taken:
        repeats += 1
        unused = f"{anchor}-{repeats}"
    return unused


def highlighted(code: str) -> str:
    """Python in colour."""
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


_parse = mistune.create_markdown(renderer=None, plugins=["table", _folding])


def parsed(text: str) -> list[Token]:
    """The blocks of a Markdown text."""
    return _parse.parse(formulas.hidden(text))[1].tokens


def sections(text: str) -> list[list[Token]]:
    """The blocks of a Markdown text: its opening, and then those from each `##` to the next."""
    parts: list[list[Token]] = [[]]
    for block in parsed(text):
        if block["type"] == "heading" and block["attrs"]["level"] == 2:
            parts.append([])
        parts[-1].append(block)
    return parts


def whole(page: Page, body: str, links: Mapping[str, str]) -> str:
    """A page's file, with `links` to the others along its top, and its contents if it is long."""
    top = "".join(f'<a href="{escape(url)}">{escape(name)}</a>' for name, url in links.items())
    top = f"<nav>{top}</nav>" if top else ""
    entries = [
        f'<a class="level-{heading.level}" href="#{heading.anchor}">{escape(heading.text)}</a>'
        for heading in page.headings[1:]
        if heading.level <= 3
    ]
    if len(entries) >= FEWEST_IN_CONTENTS:
        top += f'<details class="contents"><summary>Contents</summary>{"".join(entries)}</details>'
    return document(page.title, player.STYLE, f"{top}<main>{body}</main>")


def document(title: str, more_css: str, body: str) -> str:
    """A whole HTML file. Its empty icon keeps a browser from asking for one."""
    code_colours = "\n".join(HtmlFormatter().get_token_style_defs(".highlight"))
    css = style.SHEET + code_colours + more_css
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{css}</style></head>'
        f"<body>{body}</body></html>\n"
    )
