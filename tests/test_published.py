"""The committed results against fixed values, which `make refresh` cannot move."""

import hashlib
import re

import pytest
from helpers import ROOT, edit, relialib, run_cells
from support.benchmark import side_impact

import relialib as rl
from relialib_compendium.verdicts import tally
from relialib_compendium.verdicts.records import read_claims, read_verdicts

CLAIMS = read_claims(ROOT / "data/claims.csv")
VERDICTS = read_verdicts(ROOT / "data/verdicts.csv")
QUICK = ["n_runs=9", "n_samples=1e5"]


def test_the_printed_values_are_as_transcribed():
    text = "\n".join(f"{name},{row['printed']}" for name, row in CLAIMS.items())
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "bc63556af35bb8be"


def test_every_claim_has_its_verdict_and_a_reason():
    assert list(VERDICTS) == list(CLAIMS)
    assert all(
        row["note"] and row["verdict"] == CLAIMS[k]["expected"] for k, row in VERDICTS.items()
    )


def test_the_headline_is_what_the_verdicts_give():
    counts = list(tally.headline(VERDICTS.values()).values())
    assert [text.split(" reproduced")[0] for text in counts[:4]] == [
        "30 of 32",
        "12 of 14",
        "18 of 18",
        "0 of 3",
    ]
    assert counts[-1] == "15 of 25 hold (3 do not hold, 7 undetermined)"
    claims = [row for row in VERDICTS.values() if row["quantity"] == "statement"]
    failing = [row["id"].rpartition(".")[2] for row in claims if row["verdict"] == "differs"]
    assert failing == ["like_mcs", "accurate", "accurate"]
    assert sum(row["computed"] == row["control"] == "true" for row in claims) == 7
    groups = tally.groups(VERDICTS.values())
    for page in ("README.md", "docs/findings.md"):
        text = " ".join((ROOT / page).read_text("utf-8").replace("**", "").split())
        assert tally.answer(VERDICTS.values()) in text and "Three claims of accuracy fail" in text
        assert f"The other {len(groups[tally.OF_OTHER_METHODS])} values" in text
        for paper, rows in tally.grouped_by(groups[tally.TABULATED], lambda r: r["paper"]).items():
            count = tally.counts(rows).split(" reproduced")[0]
            assert re.search(rf"/{paper}_\w+\.ipynb\) \| {count} \|", text)


def test_the_cantilevers_reasons_open_with_its_failure_at_the_mean():
    opening = [k for k, row in VERDICTS.items() if row["note"].startswith("The beam fails at its")]
    assert opening == [f"immune.cantilever.search.{name}" for name in ("beta", "pf", "accurate")]


def test_the_findings_give_the_share_of_every_verdict_that_depends_on_the_reading():
    text = (ROOT / "notebooks/robustness.ipynb").read_text("utf-8")
    rows = re.findall(r"(immune|bat|beetle) \| .* \| (\w+) \| (\d+)% of \d+ \|", text)
    findings = (ROOT / "docs/findings.md").read_text("utf-8")
    for paper in ("immune", "bat", "beetle"):
        shares = [(verdict, int(share)) for name, verdict, share in rows if name == paper]
        numbers = sorted(share for verdict, share in shares if verdict == "reproduced")
        others = [share for verdict, share in shares if verdict != "reproduced"]
        lines = " ".join(re.findall(rf"(?m)^\| {paper.title()} \|.*", findings))
        listed = sorted(map(int, re.findall(r"(\d+)%", lines)))
        assert listed and listed == sorted(others + numbers[:1] + numbers[-1:]), paper


def test_every_miss_has_a_cause_and_every_search_a_control():
    for row in VERDICTS.values():
        if row["verdict"] in ("differs", "inconsistent"):
            assert row["cause"].startswith(("Shown: ", "Conjectured: ")), row["id"]
        if row["verdict"] == "plausible" or (".search.beta" in row["id"] and row["computed"]):
            assert row["control"] and row["percentile"] and row["range"], row["id"]


@pytest.mark.parametrize(
    ("case", "beta", "pf"),
    [
        ("immune.quadratic_0.015", 2.576486, 4.663565e-3),
        ("immune.quadratic_0.15", 2.752425, 1.691923e-3),
        ("immune.quadratic_0.2", 2.778300, 1.397744e-3),
        ("immune.quadratic_0.25", 2.796584, 1.205589e-3),
        ("immune.quadratic_0.35", 2.820609, 9.685865e-4),
        ("bat.cubic", 2.330217, 9.53173e-3),
        ("beetle.cubic", 2.330217, 9.53173e-3),
    ],
)
def test_the_reference_values(case, beta, pf):
    assert float(VERDICTS[f"{case}.search.beta"]["reference"]) == pytest.approx(beta, rel=5e-5)
    assert float(VERDICTS[f"{case}.mcs.pf"]["reference"]) == pytest.approx(pf, rel=5e-5)


@pytest.mark.parametrize(
    ("notebook", "values"),
    [
        (
            "immune_cantilever",
            ["middle | -98.7500", "-0.9566 | -0.9566 | 0.8404", "-0.5249 | -0.5249 | 0.7138"],
        ),
        # The last is the printed β, 9.3581, give or take 8% of ‖μ/σ‖ = 15.81.
        ("bat_side_impact", ["3.2174", "3.0826 to 3.3516", "2.6743 to 3.7505", "[8.093, 10.623]"]),
        ("bat_side_impact", ["2.268, against at most 1.897", "1.074, against at most 1.041"]),
        ("beetle_beam", ["3.4752", "q = 214.9", "h = 220.5"]),
    ],
)
def test_the_engineering_examples(notebook, values):
    text = (ROOT / f"notebooks/{notebook}.ipynb").read_text("utf-8")
    assert [value for value in values if value not in text] == []


@pytest.mark.parametrize(
    ("notebook", "file", "old", "new", "complaint"),
    [
        (
            "beetle_beam",
            "notebooks/beetle_beam.py",
            "18.46 - 7.48",
            "18.46 - 7.6",
            "mcs.pf: expected",
        ),
        ("beetle_beam", "data/claims.csv", "beta,2.3459", "beta,2.3659", "mcs.beta: expected"),
    ],
)
def test_a_changed_model_or_value_cannot_be_refreshed(
    compendium, notebook, file, old, new, complaint
):
    edit(compendium / file, old, new)
    edit(compendium / f"notebooks/{notebook}.py", "n_runs = 1000", "n_runs = 3")  # only for speed
    done = relialib(compendium, "refresh", notebook)
    assert done.returncode == 1 and complaint in done.stderr


def test_an_edit_that_flips_a_verdict_is_marked_as_the_readers_own(compendium):
    edit(compendium / "notebooks/immune_cantilever.py", "box=3", "box=4")
    done = relialib(compendium, "run", "immune_cantilever", "n_runs=100", "n_samples=1e5")
    assert "does not hold (published: undetermined)" in " ".join(done.stdout.split()), done.stderr
    verdicts = read_verdicts(compendium / "build/run/immune_cantilever/verdicts.csv")
    row = verdicts["immune.quadratic.search.any_penalty"]
    assert (row["verdict"], row["inputs"]) == ("differs", "own")
    assert verdicts["immune.quadratic_0.015.fosm.beta"]["inputs"] == ""


def test_a_supplied_table_settles_the_beam(compendium):
    table = compendium / "my beam.csv"
    rows = ["q;normal;100;10", "R;normal;159,172;0,0001", "l;constant;1;", "b;constant;0,75;"]
    table.write_text("\n".join(["name;type;mean;std", *rows, "h;constant;1;"]))  # β is 5.9172
    done = relialib(compendium, "run", "beetle_beam", f"variables_table={table.name}", *QUICK)
    assert done.returncode == 0, done.stderr
    row = read_verdicts(compendium / "build/run/beetle_beam/verdicts.csv")[
        "beetle.beam.search.beta"
    ]
    assert row["verdict"] == "reproduced" and row["note"].startswith(
        "Supplied inputs (my beam.csv)"
    )


@pytest.mark.parametrize(
    ("table", "settings", "verdict"),
    [
        ("beam.csv", {"beam_settings_known": True}, "plausible"),
        ("beam.csv", {"beam_iterations": 20}, "differs"),
        ("beam.csv", {}, "undetermined"),
        (ROOT / "data/beam_stand_in.csv", {"beam_population": 60}, "undetermined"),
    ],
)
def test_the_beams_count_needs_its_table_and_its_settings(
    tmp_path, monkeypatch, table, settings, verdict
):
    stand_in = (ROOT / "data/beam_stand_in.csv").read_text("utf-8")
    (tmp_path / "beam.csv").write_text(stand_in.replace("623", "700"))
    given = {"variables_table": str(tmp_path / table), "n_runs": 100, "n_samples": 10**5}
    count = "beam.search.iterations"
    row = run_cells("beetle_beam", monkeypatch, count, **given, **settings).ledger.verdicts[count]
    assert (row["verdict"], row["inputs"]) == (verdict, "supplied")


def test_supplied_runs_are_judged_and_a_changed_model_is_marked(compendium):
    design = rl.latin_hypercube({f"x{i}": (0.85, 2.2) for i in (1, 2, 3, 4)}, 30)
    rows = zip(*design.values(), 9.9 - side_impact(**design))
    lines = ["t1,t2,t3,t4,a", *(",".join(map(str, row)) for row in rows)]
    (compendium / "runs.csv").write_text("\n".join(lines))
    given = ["runs_table=runs.csv", "a0=9.9", "cubic_stds=2.001,0.375", *QUICK]
    done = relialib(compendium, "run", "bat_side_impact", *given)
    assert "Supplied inputs (runs.csv, a0 = 9.9)" in done.stdout, done.stderr
    page = (compendium / "build/run/bat_side_impact/bat_side_impact.html").read_text("utf-8")
    notice = page.partition("</aside>")[0]
    assert re.search(r'href="#bat.side_impact.search.beta">.*reference 3.2174', notice)
    assert "text below describes the published run" in notice
    assert "Warning: the point" in notice and "UserWarning" not in page
    assert done.returncode == 0 and "outside the runs" in done.stdout, done.stderr
    verdicts = read_verdicts(compendium / "build/run/bat_side_impact/verdicts.csv")
    supplied, changed = verdicts["bat.side_impact.search.beta"], verdicts["bat.cubic.search.beta"]
    assert (supplied["verdict"], supplied["reference"]) == ("differs", "3.2174")
    assert changed["verdict"] == "undetermined" and changed["note"].startswith("Changed inputs")

    failed = relialib(compendium, "run", "bat_side_impact", "runs_table=runs.csv", *QUICK)
    assert failed.returncode == 1 and "still that of the previous run" in failed.stderr


def test_a_run_says_first_that_its_table_was_set_aside(compendium):
    table = "variables_table=data/beam_stand_in.csv"
    done = relialib(compendium, "run", "beetle_beam", table, *QUICK)
    assert done.stdout.index("was set aside") < done.stdout.index("Your run"), done.stderr
    page = (compendium / "build/run/beetle_beam/beetle_beam.html").read_text("utf-8")
    notice = page.partition('<aside class="notice">')[2].partition("</aside>")[0]
    assert "was set aside" in notice.partition("</p>")[0] and "\n" not in notice
