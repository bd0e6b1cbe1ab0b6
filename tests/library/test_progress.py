import io

import pytest

import relialib as rl
from relialib import _progress as progress

ANALYSES = {
    "monte_carlo": (lambda problem: rl.monte_carlo(problem, 10**5), "s left"),
    "form": (rl.form, "at most"),
    "hlrf": (lambda problem: rl.form(problem, "hlrf"), "at most"),
    "bat": (lambda problem: rl.form(problem, "bat"), "calls in"),
}


@pytest.mark.parametrize("name", ANALYSES)
@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_sees_the_progress_bar(name, terminal, cubic, monkeypatch):
    analysis, words = ANALYSES[name]
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setattr(progress, "DELAY", 0)
    analysis(cubic)
    shown = stream.getvalue()
    if terminal:
        assert shown.startswith("\r[") and words in shown and shown.endswith(" \r")
    else:
        assert not shown
