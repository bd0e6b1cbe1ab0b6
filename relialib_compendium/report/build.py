"""`relialib report`: the committed results as pages to read, with nothing executed."""

import json
import shutil
from collections.abc import Mapping, Sequence
from html import escape
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..display import shown
from ..verdicts.records import Row
from . import overview, pages, results_page
from .review import review


def write_report(
    root: Path, executed: Mapping[str, Any], verdicts: list[Row], seeds: Sequence[int]
) -> None:
    """Write build/report/: an index, a page for each executed notebook and doc, and review.html."""
    figures = root / "figures"
    bodies = {name: pages.notebook(notebook, figures) for name, notebook in executed.items()}
    papers = results_page.gather(executed, verdicts)
    versions = _versions(root, seeds)
    docs = {path.stem: path.read_text("utf-8") for path in sorted((root / "docs").glob("*.md"))}
    docs.setdefault("findings", f"# Findings\n\n{results_page.headline(verdicts)}")

    bodies |= {name: pages.markdown(text) for name, text in docs.items() if name != "findings"}
    bodies["index"] = _index(docs, executed, verdicts, versions)
    links = {"findings": "index.html"}
    if papers:
        bodies["results"] = results_page.as_html(papers, verdicts, overview.key())
        links["tables"] = "results.html"
    links["review"] = "review.html"
    links |= {name.replace("_", " "): f"{quote(name)}.html" for name in executed}
    files = {
        name: pages.page(f"relialib: {name}", links, body.replace('"findings.html', '"index.html'))
        for name, body in bodies.items()
    }
    files["review"] = review(docs, papers, verdicts, versions, figures)

    folder = root / "build" / "report"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "figures").mkdir(parents=True)
    pictures = list(figures.glob("*.png"))
    for figure in pictures:
        shutil.copyfile(figure, folder / "figures" / figure.name)
    built = {f"{name}.html" for name in files} | {f"figures/{f.name}" for f in pictures}
    for name, html in files.items():
        (folder / f"{name}.html").write_text(pages.without_dead_links(html, built), "utf-8")
    print(f"Open {(folder / 'index.html').relative_to(root)}")
    print(f"One file to attach to a review, or print: {(folder / 'review.html').relative_to(root)}")


def _index(
    docs: dict[str, str], executed: Mapping[str, Any], verdicts: list[Row], versions: str
) -> str:
    """The body of the first page: the findings, every verdict, and links to the other pages."""
    # The tiles follow the findings' opening, and take the place of the picture there.
    findings = [block for block in pages.parsed(docs["findings"]) if not _is_verdict_map(block)]
    opening = list(takewhile(lambda block: block.get("attrs") != {"level": 2}, findings))
    evidence = _evidence(executed, verdicts)
    sources = {name: notebook.cells[0].source for name, notebook in executed.items()}
    further = {name: text for name, text in docs.items() if name != "findings"}
    introduction = "Each result links to its evidence."
    if "verdicts" in docs:
        introduction += " The [rules](verdicts.md) decide the verdict."
    parts = [
        pages.rendered(opening),
        overview.tiles(verdicts, evidence),
        pages.markdown("To attach to a review, or to print: [all in one file](review.html)."),
        pages.rendered(findings[len(opening) :]),
        pages.markdown(f"## Every printed result\n{introduction}"),
        overview.listing(verdicts, evidence),
        pages.markdown(f"## The notebooks\n{_list(sources)}"),
    ]
    if further:
        parts.append(pages.markdown(f"## Further pages\n{_list(further)}"))
    parts += [pages.markdown("## Versions and seed"), f"<p>{escape(versions)}</p>"]
    return "\n".join(parts)


def _versions(root: Path, seeds: Sequence[int]) -> str:
    """A sentence on the seed and the software that gave the committed results."""
    versions = json.loads((root / "data" / "versions.json").read_text("utf-8"))
    return (
        f"These are the committed results, from seed {', '.join(map(str, seeds))}, "
        f"with {', '.join(f'{name} {number}' for name, number in versions.items())}."
    )


def _list(texts: dict[str, str]) -> str:
    """A link to each text, under its first line."""
    return "\n".join(f"- [{pages.title(text)}]({quote(name)}.md)" for name, text in texts.items())


def _is_verdict_map(token: pages.Token) -> bool:
    """Whether a part of a Markdown text holds the picture of all verdicts, and nothing else."""
    if token["type"] == "image":
        return token["attrs"]["url"].endswith("figures/verdicts.png")
    children = token.get("children", [])
    return len(children) == 1 and _is_verdict_map(children[0])


def _evidence(executed: Mapping[str, Any], verdicts: list[Row]) -> dict[str, str]:
    """The address of each claim's cell, in the first notebook that shows it."""
    addresses: dict[str, str] = {}
    for name, notebook in executed.items():
        for claim in shown.claims(notebook, verdicts):
            addresses.setdefault(claim, f"{quote(name)}.html#{quote(claim)}")
    return addresses
