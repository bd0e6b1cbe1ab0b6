"""Adding a paper by the steps of docs/extending.md, with the code and data on that page."""

import re
from html import unescape

from helpers import ROOT, committed, relialib

from relialib_compendium.verdicts import tally
from relialib_compendium.verdicts.records import read_verdicts

PAGE = (ROOT / "docs/extending.md").read_text("utf-8")
STEPS = PAGE.partition("\n## Steps\n")[2].partition("\n## ")[0]


def step(number):
    """The first file that a step names, and its block of code."""
    text = re.split(r"(?m)^\*\*\d\. ", STEPS)[number]
    file = re.search(r"`(\w+/[\w.]+)`", text)
    return file and file[1], re.search(r"(?s)```\w+\n(.*?)```", text)[1]


def test_the_steps_add_a_paper_and_leave_the_others_alone(compendium):
    before = read_verdicts(compendium / "data/verdicts.csv")
    for name, text in map(step, (1, 2, 3)):
        with (compendium / name).open("a", encoding="utf-8") as file:
            file.write(text)

    written = []
    for command in step(4)[1].splitlines():
        program, *arguments = command.split()
        done = relialib(compendium, *arguments)
        assert program == "relialib" and done.returncode == 0, done.stderr
        written.append(committed(compendium))
    assert written[0] == written[1] and "All 3 verdicts are the expected ones" in done.stdout

    after = read_verdicts(compendium / "data/verdicts.csv")
    new = {name: row for name, row in after.items() if name not in before}
    assert after == before | new
    assert [row["verdict"] for row in new.values()] == ["reproduced", "reproduced", "undetermined"]
    assert new["rope.example.search.beta"]["control"]
    assert (compendium / "figures/rope_swarm.png").exists()
    assert "A particle swarm and a rope" in (compendium / "docs/results.md").read_text("utf-8")

    assert relialib(compendium, "report").returncode == 0
    for page in ("index", "review"):
        html = (compendium / f"build/report/{page}.html").read_text("utf-8")
        assert tally.answer(after.values()) in unescape(html) and "30 of the 32" not in html
        assert "The findings below do not cover “A particle swarm and a rope”" in html
