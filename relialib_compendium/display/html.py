"""Filling in the templates of the tables and of the report. Those of HTML escape what they get."""

import re
from html import unescape
from pathlib import Path
from typing import Any

import jinja2

from ..verdicts import tally, wording
from .literal import in_html, in_markdown
from .table_data import TableData

PACKAGE = Path(__file__).parents[1]
TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader([PACKAGE / "display/templates", PACKAGE / "report/templates"]),
    autoescape=jinja2.select_autoescape(),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.globals.update(tally=tally, wording=wording)
TEMPLATES.filters.update(in_html=in_html, in_markdown=in_markdown)


def render(template: str, **values: Any) -> str:
    """The text of a template, by its file's name, with these values."""
    return TEMPLATES.get_template(template).render(values)


def table_as_html(table: TableData, folding: bool = False) -> str:
    """A paper's table under its caption. A `folding` one, as in the report, fits a phone."""
    return render("paper_table.html", table=table, folding=folding)


def visible_text(html: str) -> str:
    """What a reader sees of some HTML."""
    return unescape(re.sub(r"<[^>]*>", "", html))
