import re
import subprocess
import sys

import pytest
from helpers import ROOT

import relialib as rl
from relialib_compendium.report import overview
from relialib_compendium.runner.notebook import find
from relialib_compendium.runner.publish import looks_the_same
from relialib_compendium.verdicts.records import read_verdicts


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
def test_the_examples_run(page, tmp_path):
    (script := tmp_path / "examples.py").write_text("\n".join(blocks(page, "python")), "utf-8")
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout, done.stderr


def test_the_example_tables_are_read(tmp_path):
    for name, text in zip("vr", blocks("docs/tables.md", "text")):
        (tmp_path / name).write_text(text, "utf-8")
    sample, stand_in = map(rl.read_variables, (tmp_path / "v", ROOT / "data/beam_stand_in.csv"))
    assert sample.keys() == stand_in.keys() and sample != stand_in and sample["l"].mean == 3000
    assert list(rl.read_runs(tmp_path / "r", ["t1", "t2", "t3", "t4"])[1]) == [1184.5, 1231]


def test_the_page_of_tables_is_what_the_committed_notebooks_show():
    verdicts = list(read_verdicts(ROOT / "data/verdicts.csv").values())
    executed = {notebook.name: notebook.executed() for notebook in find(ROOT)}
    files = overview.files(ROOT, verdicts, executed)
    assert files[ROOT / "docs/results.md"] == (ROOT / "docs/results.md").read_bytes()
    assert looks_the_same(ROOT / "figures/verdicts.png", files[ROOT / "figures/verdicts.png"])


def test_a_link_to_a_section_has_the_anchor_that_github_or_jupyter_gives_it():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for file, anchor in re.findall(r"\]\(([^#)]+)#([^)]+)\)", page.read_text("utf-8")):
            if file.endswith(".ipynb"):
                script = (page.parent / file).with_suffix(".py").read_text("utf-8")
                anchors = [h.replace(" ", "-") for h in re.findall(r"(?m)^# #+ (.*)", script)]
            else:
                headings = re.findall(r"(?m)^#+ (.*)", (page.parent / file).read_text("utf-8"))
                anchors = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
            assert anchors.count(anchor) == 1, (page.name, file, anchor)


def test_the_files_that_the_docs_name_exist():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        text = page.read_text("utf-8")
        links = [page.parent / link for link in re.findall(r"\]\(([^#)]+)", text)]
        named = re.findall(
            r"`((?:figures|data|relialib\w*|notebooks/support|benchmarks)/[\w/.]+)`", text
        )
        assert [path for path in [*links, *map(ROOT.joinpath, named)] if not path.exists()] == []
