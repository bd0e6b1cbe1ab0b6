"""`relialib report`: the committed results as pages to read, with nothing executed."""

import json
import shutil
from collections.abc import Collection, Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat

from ..display import shown
from ..display.literal import in_markdown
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
        self.root, self.names = root.resolve(), names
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
        """The address of each link along the top of a page, by its text."""
        top = TOP | {name.replace("_", " "): name for name in notebooks}
        addresses = {text: self.address(Path(f"{name}.md"), "") for text, name in top.items()}
        return {text: address for text, address in addresses.items() if address}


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
    page = {name: Page(root / "notebooks" / f"{name}.ipynb", site.address) for name in executed}
    page |= {
        name: Page(sources.get(name, root / "docs" / f"{name}.md"), site.address) for name in docs
    }

    bodies = {}
    for name, notebook in executed.items():
        bodies[name] = notebook_page.body(page[name], notebook, root / "figures")
    bodies |= {name: page[name].markdown(text) for name, text in docs.items() if name != "findings"}
    if papers:
        bodies["results"] = results_page.as_html(page["results"], papers, verdicts, overview.key())
    titles = {name: page[name].title for name in bodies}
    index = page["index"] = page.pop("findings")
    evidence = _evidence(executed, verdicts)
    bodies["index"] = (
        overview.findings(index, docs["findings"], verdicts, papers, evidence)
        + _listing(index, verdicts, evidence)
        + _further(index, titles, executed, versions)
    )
    for path, file in site.sources.items():
        name, code = path.replace("/", "."), file.read_text("utf-8")
        page[name] = Page(file)
        bodies[name] = page[name].heading(escape(path), 1) + pages.highlighted(code)

    links = site.navigation(executed)
    files = {name: pages.whole(page[name], body, links) for name, body in bodies.items()}
    files["review"] = review(root, docs, papers, verdicts, versions)
    _write(root, files)
    _print_warnings(*page.values())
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
    lines = (f'<a href="#{quote(id)}">{escape(x)}</a>' if id else escape(x) for x, id in notice)
    body = '<aside class="notice"><p>{}</p></aside>'.format("</p><p>".join(lines)) if notice else ""
    body += notebook_page.body(page, nbformat.read(executed, 4), executed.parent / "figures")
    file = executed.with_suffix(".html")
    file.write_text(pages.whole(page, body, links={}), "utf-8")
    _print_warnings(page)
    return file


def _print_warnings(*rendered: Page) -> None:
    for page in rendered:
        for warning in page.warnings:
            print(f"  warning: {warning}")


def _listing(page: Page, verdicts: list[Row], evidence: Mapping[str, str]) -> str:
    """The first page's list of every verdict."""
    opening = "## Every printed result\nEach result links to its evidence."
    if page.address(Path("verdicts.md"), ""):
        opening += " The [rules](verdicts.md) decide the verdict."
    return page.markdown(opening) + overview.listing(verdicts, evidence)


def _further(
    page: Page, titles: Mapping[str, str], notebooks: Collection[str], versions: str
) -> str:
    """The end of the first page: a link to each other page, and the versions."""
    links = {name: f"- [{in_markdown(title)}]({quote(name)}.md)" for name, title in titles.items()}
    lines = ["## The notebooks", *(links[name] for name in notebooks)]
    lines += ["## Further pages", *(links[name] for name in links if name not in notebooks)]
    lines += ["- [All in one file](review.md), to attach to a review or to print"]
    lines += ["## Versions and seed", in_markdown(versions)]
    return page.markdown("\n".join(lines))


def _versions(root: Path, seeds: Sequence[int]) -> str:
    """A sentence on the seed and the software that gave the committed results."""
    versions = json.loads((root / "data" / "versions.json").read_text("utf-8"))
    return (
        f"These are the committed results, from seed {', '.join(map(str, seeds))}, "
        f"with {', '.join(f'{name} {number}' for name, number in versions.items())}."
    )


def _evidence(executed: Mapping[str, Any], verdicts: list[Row]) -> dict[str, str]:
    """The address of each claim's cell, in the first notebook that shows it."""
    addresses: dict[str, str] = {}
    for name, notebook in executed.items():
        for claim in shown.claims(notebook):
            addresses.setdefault(claim, f"{quote(name)}.html#{quote(claim)}")
    return addresses
