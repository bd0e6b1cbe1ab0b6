"""`relialib report`: the committed results as pages to read, with nothing executed."""

import json
import re
import shutil
from html import escape
from pathlib import Path

from ..compendium import wording
from ..compendium.records import Row, read_verdicts
from ..compendium.sheet import cell
from . import RunError, overview, pages
from .notebook import find


def report(root: Path) -> None:
    notebooks, verdicts = find(root), read_verdicts(root / "data" / "verdicts.csv")
    bodies = {n.name: pages.notebook(n.executed(), root / "figures") for n in notebooks}
    docs = {path.stem: path.read_text("utf-8") for path in sorted((root / "docs").glob("*.md"))}

    evidence = {claim: _evidence(claim, bodies) for claim in verdicts}
    # The tiles follow the findings' opening, and take the place of the picture there.
    findings = re.sub(r"(?m)^.*figures/verdicts\.png.*$", "", docs.pop("findings", "# Findings"))
    opening, *details = re.split(r"(?m)^(?=## )", findings, maxsplit=1)
    versions = json.loads((root / "data" / "versions.json").read_text("utf-8"))
    seeds = sorted({n.parameters["seed"].default for n in notebooks if "seed" in n.parameters})
    sources = {notebook.name: notebook.source.cells[0].source for notebook in notebooks}
    index = [
        pages.markdown(opening),
        overview.tiles(verdicts.values(), evidence),
        *map(pages.markdown, details),
        pages.markdown("## Every printed result"),
        pages.markdown(
            "Each claim links to its evidence. *Computed* is our rerun of the paper's method, and "
            "*reference* an independent value. The [rules](verdicts.md) decide the verdict."
        ),
        _table(verdicts, evidence),
        pages.markdown(f"## The notebooks\n{_list(sources)}\n\n## Further pages\n{_list(docs)}"),
        pages.markdown("## Versions and seed"),
        f"<p>These are the committed results, from seed {escape(', '.join(map(str, seeds)))}, with "
        f"{escape(', '.join(f'{name} {number}' for name, number in versions.items()))}.</p>",
    ]

    folder = root / "build" / "report"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "figures").mkdir(parents=True)
    for figure in root.glob("figures/*.png"):
        shutil.copyfile(figure, folder / "figures" / figure.name)
    links = {"findings": "index.html"} | ({"tables": "results.html"} if "results" in docs else {})
    links |= {name.replace("_", " "): f"{name}.html" for name in bodies}
    bodies |= {name: pages.markdown(text) for name, text in docs.items()}
    for name, body in (bodies | {"index": "\n".join(index)}).items():
        html = pages.page(f"relialib: {name}", links, body.replace('"findings.html', '"index.html'))
        (folder / f"{name}.html").write_text(html, "utf-8")
    print(f"Open {(folder / 'index.html').relative_to(root)}")


def _list(texts: dict[str, str]) -> str:
    """A link to each text, under its first line."""
    titles = {name: text.partition("\n")[0].lstrip("# ") for name, text in texts.items()}
    return "\n".join(f"- [{title}]({name}.md)" for name, title in titles.items())


def _evidence(claim: str, bodies: dict[str, str]) -> str:
    """The address of a claim's cell, in whichever notebook shows it."""
    for page, body in bodies.items():
        if f'id="{escape(claim)}"' in body:
            return f"{page}.html#{claim}"
    raise RunError(f"no notebook shows the verdict on {claim}; add it with ledger.in_text")


def _table(verdicts: dict[str, Row], evidence: dict[str, str]) -> str:
    lines = ["<tr><th>result<th>printed<th>computed<th>reference<th>verdict<th>reason</tr>"]
    for claim, row in verdicts.items():
        name = f"{row['paper']}, {wording.label(row)}"
        link = f'<a href="{escape(evidence[claim])}">{escape(name)}</a>'
        values = [wording.value(row, column) for column in ("printed", "computed", "reference")]
        cells = map(cell, [*values, row["verdict"], row["note"]])
        lines.append(f"<tr><td>{link}</td>{''.join(cells)}</tr>")
    return "\n".join(['<table id="verdicts">', *lines, "</table>"])
