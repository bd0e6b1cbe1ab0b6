"""Each paper's search, as its notebook writes it out, against the library's."""

from importlib import import_module

import pytest
from live import BAT, BEETLE, IMMUNE, PAPERS, opened

COMPARISON = "teaching.compare("
OTHER_SETTINGS = {
    BAT: "population, iterations, frequency, alpha, gamma, epsilon = 7, 40, [0.2, 1], 0.8, 0.3, [-1, 1]",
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
        (BAT, "A.mean()  # Eq. 12", "1  # Eq. 12"),
        (BAT, "np.exp(-gamma * t)", "np.exp(-gamma)"),
        (BAT, "range(1, iterations + 1)", "range(1, iterations)"),
        (BAT, "r / 2 * G(", "r * G("),
        (BEETLE, "M(left) - M(right)", "M(right) - M(left)"),
        (BEETLE, "d = delta / 2", "d = delta"),
        (BEETLE, "c1 * r1 * (P - X)", "c1 * r2 * (P - X)"),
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
