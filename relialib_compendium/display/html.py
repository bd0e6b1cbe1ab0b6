"""Filling in the templates of the tables and of the report. Those of HTML escape what they get."""

import re
from functools import cache
from html import unescape
from pathlib import Path
from typing import Any

from ..verdicts import tally, wording
from .literal import in_html, in_markdown
from .table_data import TableData

FOLDERS = [Path(__file__).parents[1] / part / "templates" for part in ("display", "report")]


def render(template: str, **values: Any) -> str:
    """The text of a template, by its file's name, with these values."""
    return _templates().get_template(template).render(values)


def table_as_html(table: TableData, folding: bool = False) -> str:
    """A paper's table under its caption. A `folding` one, as in the report, fits a phone."""
    return render("paper_table.html", table=table, folding=folding)


def visible_text(html: str) -> str:
    """What a reader sees of some HTML."""
    return unescape(re.sub(r"<[^>]*>", "", html))


@cache
def _templates() -> Any:
    import jinja2  # here, so that a stored Sheet opens without it

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(FOLDERS),
        autoescape=jinja2.select_autoescape(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(tally=tally, wording=wording)
    templates.filters.update(in_html=in_html, in_markdown=in_markdown)
    return templates
