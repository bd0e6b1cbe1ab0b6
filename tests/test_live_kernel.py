"""A student may edit any cell and rerun the cells in any order, and is not misled."""

import re
from fnmatch import fnmatchcase

import numpy as np
import pytest
from live import BAT, BEETLE, IMMUNE, NOTEBOOKS, PAPERS, opened, sources
from scipy.special import ndtr

LEDGER, SUMMARY = "ledger = Ledger(", "ledger.summary()"
EXAMPLE, PENALTIES = 'running("the numerical example"', 'running("the trial of penalties"'
PARAMETERS = "seed = 1  #"

# For each part of a paper: the cells that define it, that compute its results, and that judge them.
PARTS = {
    "bat": (BAT, ["def G(u1, u2)"], [EXAMPLE], ["judge.table_1("]),
    "beetle": (BEETLE, ["def G(u1, u2)"], [EXAMPLE], ["judge.table_1("]),
    "quadratic": (IMMUNE, ["def quadratic("], [EXAMPLE], ["judge.table_3("]),
    "cantilever": (
        IMMUNE,
        ["def g(b, h, L"],
        ['running("the cantilever\'s reference"', 'running("the search on the cantilever"'],
        ["judge.cantilever("],
    ),
}
# An edit's part, its old and its new text, and the claims that it bears on.
EDITS = {
    "epsilon": ("bat", "epsilon = [0.0, 1.0]", "epsilon = [-1, 1]", "cubic.search.*"),
    "the bats' means": ("bat", "cubic_means = [10.0,", "cubic_means = [11.0,", "cubic.*"),
    "the bats' g": ("bat", "18.46 - 7.48", "18.46 - 7.49", "cubic.*"),
    "the bats' search": ("bat", '"always_move": True', '"always_move": False', "cubic.search.*"),
    "the beetles' means": ("beetle", "cubic_means = [10.0,", "cubic_means = [11.0,", "cubic.*"),
    "the beetles' g": ("beetle", "18.46 - 7.48", "18.46 - 7.49", "cubic.*"),
    "the beetles' search": ("beetle", '"inertia": inertia', '"inertia": 0.5', "cubic.search.*"),
    "the quadratic g": ("quadratic", "** 2 + 5", "** 2 + 4.9", "quadratic*"),
    "the antibodies' search": ("quadratic", '"clones": clones', '"clones": 3', "*.search.*"),
    "the cantilever's g": ("cantilever", "6 * Px", "5 * Px", "cantilever.*"),
    "the strength": ("cantilever", "strength = 370.0", "strength = 600.0", "cantilever.*"),
}


def marked(notebook):
    """The claims that the summary shows as changed, none of which may keep a verdict."""
    notebook.run(SUMMARY)
    rows = {k: row for k, row in notebook.names["ledger"].verdicts.items() if row["inputs"]}
    for row in rows.values():
        assert (row["inputs"], row["verdict"]) == ("changed", "undetermined")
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
def test_nothing_is_marked_in_an_untouched_notebook(name):
    notebook = opened(name)
    assert not marked(notebook) and "CHANGED" not in notebook.banner
    assert {stamp for _, first, _ in notebook.twice for stamp in first.stamps} == {""}


@pytest.mark.parametrize("edit", EDITS)
def test_results_of_an_edit_stay_marked_until_they_are_computed_again(edit):
    part, old, new, pattern = EDITS[edit]
    name, define, compute, judge = PARTS[part]
    notebook = opened(name)
    before, concerned = verdicts(notebook), matching(notebook, pattern)

    notebook.edit(old, new)
    stamps = notebook.run(*define, *compute).stamps
    assert stamps and all("CHANGED INPUTS" in stamp for stamp in stamps)
    assert "CHANGED INPUTS" in notebook.banner
    notebook.run(*judge)
    assert marked(notebook) == concerned

    notebook.edit(new, old)
    for cells in (define, [LEDGER], [LEDGER, PARAMETERS, LEDGER]):
        notebook.run(*cells, *judge)
        assert marked(notebook) == concerned and "CHANGED INPUTS" in notebook.banner

    assert notebook.run(*compute).stamps[-1] == ""
    assert "CHANGED" not in notebook.banner
    notebook.run(*judge)
    judged_again = {k: row for k, row in verdicts(notebook).items() if not row["inputs"]}
    assert concerned & set(judged_again) and judged_again.items() <= before.items()


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_is_marked_before_anything_is_computed_from_it(edit):
    part, old, new, pattern = EDITS[edit]
    notebook = opened(PARTS[part][0])
    notebook.edit(old, new)
    assert "CHANGED INPUTS" in notebook.banner
    assert marked(notebook) == matching(notebook, pattern)


@pytest.mark.parametrize("name", [BAT, BEETLE])
def test_a_problem_that_was_made_from_other_means_is_noticed(name):
    notebook = opened(name)
    notebook.edit("cubic_means = [10.0,", "cubic_means = [11.0,")
    notebook.run("def G(u1, u2)")
    notebook.edit("cubic_means = [11.0,", "cubic_means = [10.0,")
    notebook.run(EXAMPLE, "judge.table_1(")
    assert marked(notebook) == matching(notebook, "cubic.*")


@pytest.mark.parametrize("edit", ["epsilon", "the beetles' g", "the quadratic g"])
def test_undoing_an_edit_and_running_all_cells_once_gives_every_verdict_back(edit):
    part, old, new, _ = EDITS[edit]
    notebook = opened(PARTS[part][0])
    before = verdicts(notebook)
    notebook.edit(old, new)
    notebook.run_from(LEDGER)
    notebook.edit(new, old)
    notebook.run_from(LEDGER)
    assert "CHANGED" not in notebook.banner
    assert marked(notebook) == set()
    assert verdicts(notebook) == before


def test_a_computation_that_stops_halfway_clears_no_mark():
    notebook = opened(BAT)
    notebook.edit('"always_move": True', '"always_move": False')
    notebook.run(EXAMPLE)
    notebook.edit('"always_move": False', '"always_move": True')
    with pytest.raises(ZeroDivisionError):
        notebook.edit("simulated = rl.monte_carlo(", "simulated = 1 / 0 + rl.monte_carlo(")
    notebook.run("judge.table_1(")
    assert marked(notebook) == matching(notebook, "cubic.search.*")


@pytest.mark.parametrize(
    ("edit", "claim"),
    [
        ("the bats' search", "cubic.search.any_penalty"),
        ("the antibodies' search", "quadratic.search.any_penalty"),
    ],
)
def test_an_edited_search_that_only_the_trial_of_penalties_ran_is_marked(edit, claim):
    part, old, new, _ = EDITS[edit]
    notebook = opened(PARTS[part][0])
    notebook.edit(old, new)
    notebook.run(PENALTIES, "judge.in_words(")
    assert claim in marked(notebook)
    notebook.edit(new, old)
    notebook.run("judge.in_words(")
    assert claim in marked(notebook)


def test_a_cantilever_g_that_is_defined_again_in_a_new_cell_is_marked():
    notebook = opened(IMMUNE)
    notebook.execute("def g(b, h, L, Px, Py): return strength - 6 * Px * L / (b**2 * h)")
    notebook.run("judge.trend(")
    assert "cantilever.correlation.trend" in marked(notebook)


def test_runs_on_another_problem_are_marked():
    notebook = opened(BAT)
    notebook.edit("runs = search(cubic)", "runs = search(cubic.replace(x1=rl.Normal(12, 2)))")
    notebook.run("judge.table_1(")
    assert "cubic.search.beta" in marked(notebook)


def test_an_edit_to_the_beam_marks_the_beam_alone():
    notebook = opened(BEETLE)
    notebook.edit("R - 0.75 * q", "R - 0.7 * q")
    assert marked(notebook) == matching(notebook, "beam.*")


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


def test_the_primers_exact_pf_is_computed():
    primer = opened("primer")
    shown = primer.edit("stronger = rl.Normal(160, 12)", "stronger = rl.Normal(135, 12)")
    assert f"exact: Pf = {ndtr(-5):.2e}" in shown.text


@pytest.mark.parametrize("name", PAPERS)
def test_a_papers_notebook_calls_on_nothing_from_the_toolbox(name):
    code = "\n".join(sources(name, "code"))
    assert re.findall(r"\b(?:form|estimate_pf|sorm|sensitivities)\b", code) == []
