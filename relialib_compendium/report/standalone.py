"""Joining pages of the report into one that refers to no other file."""

import re
from base64 import b64encode
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

from . import pages


def joined(bodies: Mapping[str, str], figures: Path) -> str:
    """Each page's body as a section whose id is the page's name, with its headings a level down.

    A link to one of these pages becomes a link within the result, and any other becomes plain
    text. The pictures in `figures` are embedded, and any other gives way to its description.
    """
    sections = {name: _as_section(name, body) for name, body in bodies.items()}
    ids = set(re.findall(r'<\w[^>]* id="([^"]*)"', "".join(sections.values())))
    html = "\n".join(_relinked(name, section, ids) for name, section in sections.items())
    return re.sub(r"<img\b[^>]*>", lambda image: _embedded(image[0], figures), html)


def _as_section(name: str, body: str) -> str:
    """Every id gets the page's name in front, as two pages may have the same heading."""
    body = re.sub(r'(<\w[^>]* id=")', rf"\g<1>{name}--", pages.with_unique_headings(body))
    body = re.sub(r"(</?h)([1-5])\b", lambda tag: f"{tag[1]}{int(tag[2]) + 1}", body)
    return f'<section id="{name}">{body}</section>'


def _relinked(name: str, section: str, ids: set[str]) -> str:
    def relink(link: re.Match[str]) -> str:
        url, text = link.groups()
        file, _, anchor = map(unquote, url.partition("#"))
        page = file.removesuffix(".html") or name
        for target in (f"{page}--{anchor}", page):
            if target in ids:
                return f'<a href="#{target}">{text}</a>'
        return text

    return re.sub(pages.HTML_LINK, relink, section)


def _embedded(image: str, figures: Path) -> str:
    attributes = dict(re.findall(r'(\w+)="([^"]*)"', image))
    source = attributes.get("src", "")
    if source.startswith("data:"):
        return image
    file = figures / Path(unquote(source)).name
    if unquote(source) != f"figures/{file.stem}.png" or not file.is_file():
        return attributes.get("alt", "")
    data = b64encode(file.read_bytes()).decode()
    return image.replace(f'src="{source}"', f'src="data:image/png;base64,{data}"')
