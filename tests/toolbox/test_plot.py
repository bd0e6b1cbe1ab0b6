import math
import pickle
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import counting, standard
from matplotlib.figure import Figure
from matplotlib.text import Text

import relialib as rl


@pytest.fixture(autouse=True)
def closed():
    yield
    plt.close("all")


def marked(ax, label):
    (line,) = [line for line in ax.lines if line.get_label().startswith(label)]
    return line.get_xydata()


def bars(figure):
    ax = figure.axes[0]
    return {t.get_text(): bar.get_width() for t, bar in zip(ax.get_yticklabels(), ax.patches)}


def test_two_variables_show_the_limit_state_through_the_design_point():
    variables = {"R": rl.LogNormal(100, 12, unit="kN"), "S": rl.Gumbel(50, 8), "k": 1.0}
    result = rl.form(rl.Problem(lambda R, S, k: R - k * S, variables, {("R", "S"): 0.3}))
    figure = result.plot()
    assert isinstance(figure, Figure)
    own, normal = figure.axes
    assert marked(normal, "design point")[0] == pytest.approx(result.u)
    assert marked(own, "design point")[0] == pytest.approx([result.design_point[k] for k in "RS"])
    R, S = own.collections[-1].get_paths()[0].vertices.T
    assert pytest.approx(S, rel=1e-3) == R and own.get_xlabel() == "R (kN)"


def test_every_design_point_is_drawn():
    _, normal = rl.form(standard(lambda u: 3 - u[0] * u[1], 2)).plot().axes
    assert marked(normal, "other") == pytest.approx(-marked(normal, "design point"), abs=1e-3)


def test_more_variables_show_signed_importance_with_no_call_of_g():
    problem, sizes = counting(standard(lambda u: 9 + 2 * u[0] - 2 * u[1] - u[2], 3))
    result = rl.form(problem, "hlrf")
    sizes.clear()
    figure = result.plot()
    assert bars(figure) == pytest.approx({"x0": -400 / 9, "x1": 400 / 9, "x2": 100 / 9})
    assert tuple(marked(figure.axes[1], "after")[:, 1]) == result.history
    assert not sizes


def test_the_sign_tells_a_load_from_a_resistance_even_if_the_origin_fails():
    signs = bars(rl.form(standard(lambda u: -1 + u[0] - u[1] + u[2], 3)).plot())
    assert signs["x0"] < 0 < signs["x1"]


def test_a_solver_is_called_sparingly_and_may_crash_in_a_corner():
    calls = []

    def g(a, b):
        calls.append(1)
        return math.sqrt(a + 3) + 0.3 - b

    problem = rl.Problem(g, dict.fromkeys("ab", rl.Normal(0, 1)), vectorized=False)
    result = rl.form(problem, "hlrf")
    calls.clear()
    legend = [text.get_text() for text in result.plot().legends[0].get_texts()]
    assert "g is undefined" in legend and len(calls) == 21**2


@pytest.mark.parametrize("dim", [1, 2, 40])
def test_a_search_that_found_nothing_says_so(dim):
    figure = rl.form(standard(lambda u: 2 + np.cos(u[0]), dim), strict=False).plot()
    figure.canvas.draw()
    assert "NOT CONVERGED" in figure.get_suptitle()


def test_a_result_still_pickles_and_then_plots(cubic):
    result = rl.form(rl.Problem(lambda **x: cubic.g(**x), cubic.variables))
    assert (copy := pickle.loads(pickle.dumps(result))) == result
    assert bars(copy.plot())["x2"] < -90


def test_without_matplotlib_the_message_says_what_to_install():
    code = (
        "import sys; sys.modules['matplotlib'] = None; import relialib as rl; "
        "rl.form(rl.Problem(lambda a: 3 - a, {'a': rl.Normal(0, 1)})).plot()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install matplotlib" in done.stderr.splitlines()[-1]


@pytest.mark.parametrize("names", [["a$_$", "b$"], ["a$_$", "b$", "$x^2$"]])
def test_a_dollar_in_a_name_or_unit_stays_text(names):
    variables = dict.fromkeys(names, rl.Normal(0, 1, unit="$/m_$"))
    figure = rl.form(rl.Problem(lambda **x: 4 - sum(x.values()), variables)).plot()
    figure.canvas.draw()
    with_dollars = [text for text in figure.findobj(Text) if "$" in text.get_text()]
    shown = [text for text in with_dollars if text.get_visible()]
    assert shown and not any(text.get_parse_math() for text in shown)


def test_the_bars_point_the_right_way_under_full_correlation():
    variables = {"R": rl.Normal(10, 2), "S": rl.Normal(6, 1), "T": rl.Normal(1, 0.3)}
    problem = rl.Problem(lambda R, S, T: R - S - T, variables, {("R", "S"): 1})
    shown = bars(rl.form(problem).plot())
    assert shown["R"] < 0 < shown["S"]
