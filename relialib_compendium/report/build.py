"""`relialib report`: the committed results as pages to read, with nothing executed."""

import json
import re
import shutil
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..runner import RunError, own_work
from ..runner.notebook import Notebook, find
from ..verdicts.records import Row, read_verdicts
from . import overview, pages, results_page
from .agreement import disagreements
from .review import review


def report(root: Path) -> None:
    """Write build/report/: an index, a page for each notebook and doc, and review.html."""
    notebooks, figures = find(root), root / "figures"
    verdicts = list(read_verdicts(root / "data" / "verdicts.csv").values())
    with own_work.explained(root, notebooks):
        executed = _agreeing(notebooks, verdicts, root / "data" / "inputs.toml")
        bodies = {name: pages.notebook(notebook, figures) for name, notebook in executed.items()}
        evidence = {row["id"]: _evidence(row["id"], bodies) for row in verdicts}
    papers = results_page.gather(executed, verdicts)
    versions = _versions(root, notebooks)
    docs = {path.stem: path.read_text("utf-8") for path in sorted((root / "docs").glob("*.md"))}
    docs.setdefault("findings", f"# Findings\n\n{results_page.headline(verdicts)}")

    bodies |= {name: pages.markdown(text) for name, text in docs.items() if name != "findings"}
    bodies["index"] = _index(docs, notebooks, verdicts, evidence, versions)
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


def _agreeing(notebooks: list[Notebook], verdicts: list[Row], inputs_file: Path) -> dict[str, Any]:
    """The executed notebooks by name, provided that each shows the run that gave the verdicts."""
    executed = {notebook.name: notebook.executed() for notebook in notebooks}
    problems = []
    for notebook in notebooks:
        problems += disagreements(notebook, executed[notebook.name], verdicts, inputs_file)
    if problems:
        heading = "no report was written, as the notebooks disagree with data/verdicts.csv"
        raise RunError("\n  ".join([heading, *problems]))
    return executed


def _index(
    docs: dict[str, str],
    notebooks: list[Notebook],
    verdicts: list[Row],
    evidence: dict[str, str],
    versions: str,
) -> str:
    """The body of the first page: the findings, every verdict, and links to the other pages."""
    # The tiles follow the findings' opening, and take the place of the picture there.
    findings = re.sub(r"(?m)^.*figures/verdicts\.png.*$", "", docs["findings"])
    opening, *details = re.split(r"(?m)^(?=## )", findings, maxsplit=1)
    sources = {notebook.name: notebook.source.cells[0].source for notebook in notebooks}
    further = {name: text for name, text in docs.items() if name != "findings"}
    introduction = "Each result links to its evidence."
    if "verdicts" in docs:
        introduction += " The [rules](verdicts.md) decide the verdict."
    parts = [
        pages.markdown(opening),
        overview.tiles(verdicts, evidence),
        pages.markdown("To attach to a review, or to print: [all in one file](review.html)."),
        *map(pages.markdown, details),
        pages.markdown(f"## Every printed result\n{introduction}"),
        overview.listing(verdicts, evidence),
        pages.markdown(f"## The notebooks\n{_list(sources)}"),
    ]
    if further:
        parts.append(pages.markdown(f"## Further pages\n{_list(further)}"))
    parts += [pages.markdown("## Versions and seed"), f"<p>{escape(versions)}</p>"]
    return "\n".join(parts)


def _versions(root: Path, notebooks: list[Notebook]) -> str:
    """A sentence on the seed and the software that gave the committed results."""
    versions = json.loads((root / "data" / "versions.json").read_text("utf-8"))
    seeds = sorted({n.parameters["seed"].default for n in notebooks if "seed" in n.parameters})
    return (
        f"These are the committed results, from seed {', '.join(map(str, seeds))}, "
        f"with {', '.join(f'{name} {number}' for name, number in versions.items())}."
    )


def _list(texts: dict[str, str]) -> str:
    """A link to each text, under its first line."""
    return "\n".join(f"- [{pages.title(text)}]({quote(name)}.md)" for name, text in texts.items())


def _evidence(claim: str, bodies: dict[str, str]) -> str:
    """The address of a claim's cell, in whichever notebook shows it."""
    for page, body in bodies.items():
        if f'id="{escape(claim)}"' in body:
            return f"{quote(page)}.html#{quote(claim)}"
    raise RunError(f"no notebook shows the verdict on {claim}; add it with ledger.in_text")
