"""Markdown as a tree, in which the formulas are safe from being taken for markup."""

import re

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from . import formulas

PARSER = MarkdownIt("commonmark", {"xhtmlOut": False}).enable("table")


def parsed(text: str) -> list[SyntaxTreeNode]:
    """The blocks of a Markdown text."""
    return SyntaxTreeNode(PARSER.parse(formulas.hidden(text))).children


def slug(heading: str) -> str:
    """GitHub's anchor for a heading. Jupyter's anchor for the same heading gives it too."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
