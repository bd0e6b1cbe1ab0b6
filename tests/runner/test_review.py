"""How review.html is joined from pages. test_report.py looks at the real one in a browser."""

import re
import shutil
from base64 import b64encode

import pytest
from helpers import ROOT, relialib

from relialib_compendium.report import pages, standalone
from relialib_compendium.verdicts.records import read_verdicts


@pytest.mark.parametrize(
    ("link", "becomes"),
    [
        ("[text](rules.md)", '<a href="#rules">text</a>'),
        ("[text](rules.md#limits)", '<a href="#rules--limits">text</a>'),
        ("[text](rules.md#absent)", '<a href="#rules">text</a>'),
        ("[text](#limits)", '<a href="#findings--limits">text</a>'),
        ('[text](api.md#limits "a title")', "text"),
        ("[*text*](../notebooks/primer.ipynb)", "<em>text</em>"),
        ("[text](https://example.org/rules.md)", "text"),
        ("![text](../figures/absent.png)", "text"),
        ("![text](https://example.org/map.png)", "text"),
        ("![text](../figures/map.png)", '<img src="data:image/png;base64,{png}" alt="text" />'),
    ],
)
def test_a_link_stays_inside_the_file_or_becomes_text(link, becomes, tmp_path):
    (tmp_path / "map.png").write_bytes(b"picture")
    bodies = {"findings": f"# Limits\n{link}", "rules": "# Limits"}
    html = standalone.joined({k: pages.markdown(text) for k, text in bodies.items()}, tmp_path)
    assert f"<p>{becomes.format(png=b64encode(b'picture').decode())}</p>" in html


def test_a_compendium_without_docs_or_paper_tables_has_every_reason_in_its_review(tmp_path):
    root = shutil.copytree(ROOT / "tests/version_1", tmp_path / "old")
    assert relialib(root, "report").returncode == 0
    html = (root / "build/report/review.html").read_text("utf-8")
    assert re.findall(r'<a href="(.*?)"', html) == ["#findings", "#results", "#versions"]
    assert html.count('data-label="reason"') == len(read_verdicts(root / "data/verdicts.csv"))
