"""The pages that stand alone: review.html, which test_report.py opens in a browser, and a run's."""

import re
from base64 import b64encode

import nbformat
import pytest
from helpers import relialib

from relialib_compendium.report.pages import NOT_IN_REPORT
from relialib_compendium.report.review import review
from relialib_compendium.verdicts.records import read_verdicts

AS_TEXT = f'<span title="{NOT_IN_REPORT}">text</span>'


@pytest.mark.parametrize(
    ("link", "becomes"),
    [
        ("[text](verdicts.md)", '<a href="#verdicts">text</a>'),
        ("[text](verdicts.md#limits)", '<a href="#verdicts--limits">text</a>'),
        ("[text](verdicts.md#marks)", '<a href="#verdicts">text</a>'),
        ("[text](#limits)", '<a href="#findings--limits">text</a>'),
        ('[text](api.md#limits "a title")', AS_TEXT),
        ("[text](../notebooks/primer.ipynb)", AS_TEXT),
        ("![text](map.png)", '<img alt="text" src="data:image/png;base64,{png}">'),
    ],
)
def test_a_link_stays_inside_the_file_or_becomes_text(link, becomes, tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/map.png").write_bytes(b"picture")
    docs = {"findings": f"# Limits\n{link}", "verdicts": "# Limits\n## Marks"}
    html = review(tmp_path, docs, [], [], "")
    assert f"<p>{becomes.format(png=b64encode(b'picture').decode())}</p>" in html


def test_a_compendium_without_docs_has_every_reason_in_its_review(rope):
    assert relialib(rope, "report").returncode == 0
    html = (rope / "build/report/review.html").read_text("utf-8")
    assert re.findall(r'<a href="(.*?)"', html)[:3] == ["#findings", "#results", "#versions"]
    (row,) = read_verdicts(rope / "data/verdicts.csv").values()
    assert row["note"] in html


def test_a_pasted_picture_outlasts_refresh_and_is_on_the_page_of_a_run(rope):
    with (rope / "notebooks/rope.py").open("a", encoding="utf-8") as script:
        script.write("\n# %% [markdown]\n# The rope: ![A rope](attachment:kept.png)\n")
    pasted = {"kept.png": {"image/png": "a2VwdA=="}, "lost.png": {"image/png": "bG9zdA=="}}
    twin = nbformat.read(path := rope / "notebooks/rope.ipynb", 4)
    twin.cells.append(nbformat.v4.new_markdown_cell("![](attachment:kept.png)", attachments=pasted))
    nbformat.write(twin, path)

    done = relialib(rope, "refresh")
    assert done.returncode == 0, done.stderr
    (replaced,) = rope.glob("build/replaced/*/rope.ipynb")
    assert "lost.png" in replaced.read_text("utf-8")
    assert nbformat.read(path, 4).cells[-1].attachments == {"kept.png": pasted["kept.png"]}

    done = relialib(rope, "run", "rope")
    assert "build/run/rope/rope.html" in done.stdout, done.stderr
    html = (rope / "build/run/rope/rope.html").read_text("utf-8")
    assert html.index("Your run changes") < html.index("<h1")
    assert "base64,a2VwdA==" in html and not re.search(r'(href|src)="(?!data:|#)', html)
