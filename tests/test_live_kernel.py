"""A student may edit any cell and rerun the cells in any order, and is not misled."""

import re
from fnmatch import fnmatchcase
from unittest.mock import patch

import jupytext
import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from live import BAT, BEETLE, IMMUNE, NOTEBOOKS, PAPERS, opened
from scipy.special import ndtr

import relialib as rl
from relialib_compendium.verdicts import published
from relialib_compendium.verdicts.one_run import share_near
from relialib_compendium.verdicts.records import read_verdicts

LEDGER, SUMMARY = "ledger = Ledger(", "ledger.summary()"


def marked(notebook):
    """The claims that the summary shows as changed, none of which may keep a verdict."""
    notebook.run(SUMMARY)
    rows = {k: row for k, row in verdicts(notebook).items() if row["inputs"] == "changed"}
    assert all(row["verdict"] == "undetermined" for row in rows.values())
    return set(rows)


def matching(notebook, pattern):
    return {claim for claim in notebook.names["ledger"].claims if fnmatchcase(claim, pattern)}


def verdicts(notebook):
    return {claim: dict(row) for claim, row in notebook.names["ledger"].verdicts.items()}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_any_cell_run_twice_shows_the_same(name):
    twice = opened(name).twice
    assert [cell for cell, first, second in twice if first.outputs != second.outputs] == []
    kinds = {kind for _, first, _ in twice for bundle in first.outputs[2:] for kind in bundle}
    assert {"text/plain", "text/html", "image/png"} <= kinds


@pytest.mark.parametrize("name", PAPERS)
def test_no_input_is_changed_in_an_untouched_notebook(name):
    notebook = opened(name)
    assert not marked(notebook) and "CHANGED" not in notebook.banner
    assert {stamp for _, first, _ in notebook.twice for stamp in first.stamps} == {""}


@pytest.mark.parametrize(
    ("name", "edits"),
    [
        (IMMUNE, [("6 * Px", "5 * Px", "cantilever.search.beta")]),
        (BAT, [("rl.fosm(cubic,", "rl.fosm(cubic, 1e-3,", "cubic.fosm.iterations")]),
        (BEETLE, [("18.46 - 7.48", "18.46 - 7.49", "cubic.mcs.beta")]),
        (
            BEETLE,
            [
                ("0.75 * q", "1.5 * q", "beam.search.point"),  # which changes only a note
                ("(-50, 50)", "(-200, 200)", "cubic.search.beta"),  # and this only a cause
            ],
        ),
    ],
)
def test_an_edit_in_any_cell_is_marked_until_it_is_undone(name, edits):
    notebook = opened(name)
    cells = list(notebook.cells)

    # These runs are smaller than the published ones, so they are published in their place.
    small = {row["id"]: row | {"inputs": ""} for row in verdicts(notebook).values()}
    with patch.object(published, "read", return_value=small):
        for old, new, _ in edits:
            assert any(old in cell for cell in cells)
            notebook.cells = [cell.replace(old, new) for cell in notebook.cells]
        notebook.run_from(LEDGER)
        assert {verdicts(notebook)[claim]["inputs"] for *_, claim in edits} == {"own"}
        assert "in your own run" in notebook.run(SUMMARY).text

        notebook.cells = cells
        notebook.run_from(LEDGER)
        assert {row["inputs"] for row in verdicts(notebook).values()} == {""}


@pytest.mark.parametrize(("inertia", "is_changed"), [(0.8, False), (0.7, True), ([0.8, 0.4], True)])
def test_one_inertia_stands_for_the_first_and_the_last(inertia, is_changed):
    notebook = opened(BEETLE)
    notebook.execute(f"inertia = {inertia}")
    assert bool(marked(notebook)) == is_changed


def test_a_setting_of_ours_makes_no_verdict_the_readers_own():
    notebook = opened(BAT)
    small = {row["id"]: row | {"inputs": ""} for row in verdicts(notebook).values()}
    with patch.object(published, "read", return_value=small):
        notebook.edit("loudness = 1.0", "loudness = 0.5")
        notebook.run_from(LEDGER)
    summary = notebook.run(SUMMARY).text
    assert "with supplied inputs" in summary and "own run" not in summary


def test_the_reference_follows_an_edit_of_the_cantilevers_file(tmp_path, monkeypatch):
    notebook = opened(IMMUNE)
    edited = tmp_path / "cantilever.csv"
    table = (ROOT / "data/cantilever.csv").read_text("utf-8")
    edited.write_text(table.replace("b,normal,100", "b,normal,160"))
    variables = rl.read_variables(edited)
    monkeypatch.setattr(rl, "read_variables", lambda _: variables)  # as if edited in its place
    notebook.run("variables = rl.read_variables(", "beam_G = beam(")
    true = rl.form(notebook.names["loaded"]).beta
    assert true > 0 and notebook.names["beam_beta"] == pytest.approx(true, abs=1e-3)


def test_a_beams_verdict_names_only_a_table_that_it_used(tmp_path):
    notebook = opened(BEETLE)
    table = tmp_path / "real.csv"
    stand_in = pd.read_csv(ROOT / "data/beam_stand_in.csv")
    stand_in.assign(std=2 * stand_in["std"]).to_csv(table, index=False)
    notebook.execute(f"variables_table = {str(table)!r}")
    with pytest.raises(ValueError, match="your table has not been read"):
        notebook.run("judge.beam(")

    notebook.run("reply = replies.beam(", "judge.beam(")  # without the cell of Fig. 4
    row = verdicts(notebook)["beam.search.beta"]
    true = rl.form(notebook.names["beam"]).beta
    assert "real.csv" in row["note"] and float(row["reference"]) == pytest.approx(true, abs=1e-3)

    notebook.execute("beam_settings_known = True")
    with pytest.raises(ValueError, match="runs are not on your table"):
        notebook.run("judge.beam(")


def test_other_alphas_run_to_the_end():
    notebook = opened(IMMUNE)
    notebook.edit("alphas = [0.015, 0.15, 0.2, 0.25, 0.35]", "alphas = [0.015, 0.5]")
    notebook.run_from(LEDGER)
    assert marked(notebook) == matching(notebook, "quadratic*")


@pytest.mark.parametrize(("R", "S"), [(200, 60), (100, 130), (1000, 970)])
def test_the_primer_follows_its_means(R, S):
    primer = opened("primer")
    primer.edit("rl.Normal(100, 12", f"rl.Normal({R}, 12")
    (overlap,) = primer.edit("rl.Normal(60, 9", f"rl.Normal({S}, 9").figures
    low, high = overlap.axes[0].get_xlim()
    assert low < min(R, S) - 20 and max(R, S) + 20 < high

    assert f"Pf = {ndtr((S - R) / 15):.5f}" in primer.run("beta = (R.mean - S.mean)").text
    (spaces,) = primer.run("rope = rl.Problem(", "figures.two_spaces(").figures
    for ax in spaces.axes:
        lines = [
            line for line in ax.lines if line.get_label() in ("holds", "breaks", "design point")
        ]
        points = np.vstack([line.get_xydata() for line in lines])
        assert len(points) > 3000 and all(ax.viewLim.contains(*point) for point in points)


def test_the_primer_shows_both_failures_of_hlrf_and_a_search_that_succeeds():
    primer = opened("primer")
    assert "hops between" in primer.run('"primer_cycle"').figures[0].get_suptitle()
    assert "settles at β = 3.63" in primer.run('"primer_strut"').figures[0].get_suptitle()
    assert re.search(r"median β +2\.81", primer.run("rl.as_printed(strut").text)


def test_r_and_the_multiplier_do_on_the_cantilever_what_the_prose_says():
    trials = opened(IMMUNE).names["trials"]
    held, updated = (
        [round(r, 4) for r, pair in trials.items() if share_near(pair[i], 0.7461) > 0.75]
        for i in (0, 1)
    )
    assert held == [0.1] and updated == [0.001, 0.01, 0.1] and max(trials) == 1000


@pytest.mark.parametrize("name", PAPERS)
def test_a_plausible_verdict_mentions_the_control_in_its_reason_but_not_in_the_notebook(name):
    rows = read_verdicts(ROOT / "data/verdicts.csv").values()
    weak = [r for r in rows if r["verdict"] == "plausible" and name.startswith(r["paper"])]
    assert all("Random sampling passes" in row["note"] for row in weak)
    cells = jupytext.read(ROOT / f"notebooks/{name}.ipynb").cells
    shown = str([output.get("data") for cell in cells for output in cell.get("outputs", [])])
    in_words = [r for r in rows if r["control"] == r["computed"] == "true"]
    ours = [r for r in in_words if name.startswith(r["paper"])]
    assert ours and shown.count("Random sampling passes") == 2 * len(ours)  # HTML and text


@pytest.mark.parametrize("name", PAPERS)
def test_our_own_methods_serve_only_a_supplied_model_or_its_stand_in(name):
    examples, structure = (ROOT / f"notebooks/{name}.py").read_text("utf-8").split("# ## 4.")
    code = [line for line in examples.splitlines() if not line.startswith("#")]
    assert not re.search(r"\b(form|estimate_pf|sorm|sensitivities)\b", "\n".join(code))
    assert not re.search(r"\b(estimate_pf|sorm|sensitivities)\(", structure)
    assert name != IMMUNE or "rl.form(" not in structure
