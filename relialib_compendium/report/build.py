"""`relialib report`: the committed results as pages to read, with nothing executed."""

import json
import shutil
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat

from ..display import shown
from ..display.html import render
from ..verdicts.records import Row
from . import notebook_page, overview, pages, results_page
from .pages import Page
from .review import review

PACKAGES = Path(__file__).parents[2]  # the folder that holds relialib, wherever it is installed
FOLDER = Path("build", "report")
# The first links along the top of every page, and the name of the page that each leads to.
TOP = {"findings": "findings", "tables": "results", "questions": "questions", "review": "review"}


class _Site:
    """What the links of the report can lead to: its pages, the figures, and source code."""

    def __init__(self, root: Path, names: set[str]) -> None:
        self.root = root.resolve()
        self.names = names
        self.sources: dict[str, Path] = {}  # the code that links have led to, by its path

    def address(self, file: Path, anchor: str) -> str:
        """Every notebook and doc becomes a page of the same name, in one folder."""
        if file.suffix in (".md", ".ipynb") and file.stem in self.names:
            name = "index" if file.stem == "findings" else file.stem
            return f"{quote(name)}.html#{anchor}".removesuffix("#")
        if not file.resolve().is_relative_to(self.root):
            return ""
        path = file.resolve().relative_to(self.root)
        if path.match("figures/*.png") and file.is_file():
            return quote(path.as_posix())
        if not file.exists() and path.parts[0].startswith("relialib"):
            file = PACKAGES / path  # `relialib init` copies no library
        if file.suffix == ".py" and file.is_file():
            self.sources[path.as_posix()] = file
            return f"{quote('.'.join(path.parts))}.html"
        return ""

    def navigation(self, notebooks: Iterable[str]) -> dict[str, str]:
        """The address of each link along the top of a page, by its text, or "" if there is none."""
        top = TOP | {name.replace("_", " "): name for name in notebooks}
        return {text: self.address(Path(f"{name}.md"), "") for text, name in top.items()}


def write_report(
    root: Path, executed: Mapping[str, Any], verdicts: list[Row], seeds: Sequence[int]
) -> None:
    """Write build/report/: an index, a page for each executed notebook and doc, and review.html."""
    papers = results_page.gather(executed, verdicts)
    versions = _versions(root, seeds)
    sources = {
        path.stem: path for path in [*sorted(root.glob("docs/*.md")), *root.glob("CHANGELOG.md")]
    }
    docs = {name: path.read_text("utf-8") for name, path in sources.items()}
    docs.setdefault("findings", "# Findings")
    if papers:
        docs["results"] = ""  # it is made from the notebooks
    site = _Site(root, {*docs, *executed, "review"})
    links = site.navigation(executed)
    files = {}

    def add(name: str, page: Page, body: str) -> None:
        files[name] = pages.whole(page, body, links)
        _print_warnings(page)

    notebooks = {
        name: Page(root / "notebooks" / f"{name}.ipynb", site.address) for name in executed
    }
    for name, page in notebooks.items():
        add(name, page, notebook_page.body(page, executed[name], root / "figures"))
    further = {name: Page(sources.get(name, root / "docs" / name), site.address) for name in docs}
    index = further.pop("findings")
    for name, page in further.items():
        if name == "results" and papers:
            add(name, page, results_page.as_html(page, papers, verdicts))
        else:
            add(name, page, page.markdown(docs[name]))
    evidence = _evidence(executed)
    body = render(
        "index.html",
        page=index,
        findings=overview.findings(index, docs["findings"], verdicts, papers, evidence),
        verdicts=verdicts,
        links=evidence,
        notebooks=notebooks,
        docs=further,
        versions=versions,
    )
    add("index", index, body)
    for path, file in site.sources.items():
        page = Page(file)
        body = page.heading(escape(path), 1) + pages.highlighted(file.read_text("utf-8"))
        add(path.replace("/", "."), page, body)
    files["review"] = review(root, docs, papers, verdicts, versions)
    _write(root, files)
    print(f"Open {FOLDER / 'index.html'}")
    print(f"One file to attach to a review, or print: {FOLDER / 'review.html'}")


def _write(root: Path, files: Mapping[str, str]) -> None:
    """Replace the report with these pages, by name, and a copy of the figures."""
    folder = root / FOLDER
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "figures").mkdir(parents=True)
    for figure in root.glob("figures/*.png"):
        shutil.copyfile(figure, folder / "figures" / figure.name)
    for name, html in files.items():
        (folder / f"{name}.html").write_text(html, "utf-8")


def write_run(source: Path, executed: Path, notice: Sequence[tuple[str, str]]) -> Path:
    """Write a page that needs no other file beside `executed`, a run of the notebook `source`.

    The `notice` says what the run changed. It comes first, as the notebook's prose cannot know.
    Each of its paragraphs is a text, and the id of any claim that it links to.
    """
    page = Page(source, lambda target, anchor: f"#{anchor}" if target == source else "")
    cells = notebook_page.body(page, nbformat.read(executed, 4), executed.parent / "figures")
    body = render("run.html", notice=notice, cells=cells)
    file = executed.with_suffix(".html")
    file.write_text(pages.whole(page, body, links={}), "utf-8")
    _print_warnings(page)
    return file


def _print_warnings(page: Page) -> None:
    for warning in page.warnings:
        print(f"  warning: {warning}")


def _versions(root: Path, seeds: Sequence[int]) -> str:
    """A sentence on the seed and the software that gave the committed results."""
    versions = json.loads((root / "data" / "versions.json").read_text("utf-8"))
    return (
        f"These are the committed results, from seed {', '.join(map(str, seeds))}, "
        f"with {', '.join(f'{name} {number}' for name, number in versions.items())}."
    )


def _evidence(executed: Mapping[str, Any]) -> dict[str, str]:
    """The address of each claim's cell, in the first notebook that shows it."""
    addresses: dict[str, str] = {}
    for name, notebook in executed.items():
        for claim in shown.claims(notebook):
            addresses.setdefault(claim, f"{quote(name)}.html#{quote(claim)}")
    return addresses
