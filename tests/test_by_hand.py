"""Each paper's search, as its notebook writes it out, against the library's."""

from importlib import import_module

import pytest
from helpers import relialib
from live import BAT, BEETLE, COMPARISON, IMMUNE, PAPERS, opened

OTHER_SETTINGS = {
    BAT: "population, iterations, frequency, alpha, gamma, epsilon = 7, 40, [0.2, 1], 0.8, 0.3, [-1, 1]; loudness, pulse_rate = 0.6, 0.8",
    BEETLE: "population, iterations, inertia, self_learning, group_learning = 7, 40, [0.9, 0.4], 1, 0.3",
    IMMUNE: "population, generations, mutation, incentive, similarity, clones = 11, 20, 0.4, 5, 2, 3",
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", PAPERS)
def test_they_agree_with_the_papers_settings_and_with_others(name, seed):
    notebook = opened(name)
    notebook.execute(f"seed = {seed}")
    assert notebook.run(COMPARISON).text.startswith("They agree")
    notebook.execute(f"penalty = 10; {OTHER_SETTINGS[name]}")
    assert notebook.run(COMPARISON).text.startswith("They agree")


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        (BAT, "(best - x) * f", "(x - best) * f"),
        (BAT, "eps * np.mean(A)", "eps"),
        (BAT, "np.exp(-gamma * t)", "np.exp(-gamma)"),
        (BAT, "t in range(1, iterations + 1)", "t in range(1, iterations)"),
        (BAT, "r / 2 * G(", "r * G("),
        (BAT, "rng.uniform(*epsilon, (N, dim))", "rng.normal(size=(N, dim))"),
        (BAT, "rng.uniform(*frequency, (N, 1))", "rng.uniform(*frequency)"),
        (BAT, "rng.random(N)", "rng.integers(2, size=N) * rng.random((3, N, 2))[0, :, 0]"),
        (BEETLE, "M(behind) - M(ahead)", "M(ahead) - M(behind)"),
        (BEETLE, "d=delta / 2", "d=delta"),
        (BEETLE, "r1 * (P - X)", "r2 * (P - X)"),
        (BEETLE, "(1 - lam) * xi", "lam * xi"),
        (IMMUNE, "np.exp(-incentive * den)", "np.exp(incentive * den)"),
        (IMMUNE, "distance < similarity", "distance**2 < similarity"),
        (IMMUNE, "< Pm", "> Pm"),
        (IMMUNE, "np.vstack(family)", "family[1]"),
    ],
)
def test_an_error_in_the_notebook_is_caught(name, right, wrong):
    notebook = opened(name)
    notebook.edit(right, wrong)
    assert "DIFFER" in notebook.run(COMPARISON).text


@pytest.mark.parametrize(
    ("name", "operator"),
    [
        *[(BAT, f"bat.{f}") for f in ("frequencies", "velocity", "walk", "quieter", "pulse_rates")],
        *[(BEETLE, f"beetle.{f}") for f in ("antenna_step", "velocity", "move")],
        *[(IMMUNE, f"immune.{f}") for f in ("clone", "mutate")],
    ],
)
def test_a_library_operator_that_is_off_by_a_tenth_is_caught(name, operator, monkeypatch):
    notebook = opened(name)
    method, function = operator.split(".")
    module = import_module(f"relialib.searches.{method}")
    right = getattr(module, function)
    monkeypatch.setattr(module, function, lambda *arguments: 0.9 * right(*arguments))
    assert "DIFFER" in notebook.run(COMPARISON).text


def test_a_library_that_ignores_crowding_is_caught(monkeypatch):
    notebook = opened(IMMUNE)
    module = import_module("relialib.searches.immune")
    monkeypatch.setattr(module, "stimulation", lambda affinity, *_: affinity)
    assert "DIFFER" in notebook.run(COMPARISON).text


def test_the_same_numbers_may_be_asked_for_by_keyword():
    notebook = opened(BAT)
    notebook.edit("rng.uniform(-5, 5, (N, dim))", "rng.uniform(low=-5, high=5, size=(N, dim))")
    notebook.edit("rng.random(N)", "rng.random(size=N)")
    assert notebook.run(COMPARISON).text.startswith("They agree")


def test_a_wrong_update_of_the_multiplier_is_told_live_and_stops_the_command():
    notebook = opened(IMMUNE)
    assert "Your update" not in notebook.run("def multiplier_method").text
    said = notebook.edit("lam = lam + r * G", "lam = lam - r * G").text
    assert "and the true β is -0.746" in said and "git diff" in said
    with pytest.raises(ValueError, match="Your update of λ ends at"):
        in_the_command = "import os; os.environ['RELIALIB_OUTPUT'] = '../build/scratch'\n"
        notebook.execute(in_the_command + next(c for c in notebook.cells if "Your update" in c))


def test_a_search_that_differs_stops_the_command_before_it_writes_a_figure(compendium):
    """`reproduce` runs a script just as `refresh` does, whatever has been saved beside it."""
    script, figure = compendium / f"notebooks/{BEETLE}.py", compendium / "figures/beetle_step.png"
    before, source = figure.read_bytes(), script.read_text("utf-8")
    # Smaller runs, for speed.
    source = source.replace("n_runs = 1000", "n_runs = 3").replace("10_000_000", "1000")
    script.write_text(source.replace("* (P_g - X)", "* (X - P_g)"), "utf-8")
    done = relialib(compendium, "refresh", BEETLE)
    assert done.returncode != 0 and "DIFFER from iteration 2" in done.stderr
    assert figure.read_bytes() == before
