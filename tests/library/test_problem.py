import io
import math
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

import relialib as rl
from relialib.variables import Gamma

FAMILIES = [rl.Normal(3, 2), rl.LogNormal(3, 2), rl.Gumbel(-3, 2), rl.Weibull(3, 2), Gamma(3, 2)]
TWO = {"a": rl.Normal(1, 1), "b": rl.Normal(1, 1)}


@pytest.mark.parametrize("variable", [*FAMILIES, stats.gamma(2), stats.t(4), stats.f(5, 9)])
def test_transforms_round_trip_far_into_both_tails(variable):
    problem, u = rl.Problem(lambda x: x, {"x": variable}), np.linspace(-15, 15, 61)[None]
    assert problem.to_u(problem.to_x(u)) == pytest.approx(u, abs=1e-7)


@pytest.mark.parametrize("variable", FAMILIES)
def test_families_have_the_moments_asked_for(variable):
    def moment(power):
        return quad(lambda u: variable.from_u(u) ** power * stats.norm.pdf(u), -12, 12)[0]

    assert moment(1) == pytest.approx(variable.mean)
    assert moment(2) - moment(1) ** 2 == pytest.approx(variable.std**2)


def test_gumbel_and_uniform_match_scipy():
    u = np.linspace(0, 15, 16)
    law = stats.gumbel_r(10, 2)
    assert rl.Gumbel(law.mean(), law.std()).from_u(u) == pytest.approx(law.isf(stats.norm.sf(u)))
    assert rl.Uniform(0, 4).from_u(-u) == pytest.approx(4 * stats.norm.sf(u), rel=1e-12, abs=0)
    assert rl.Uniform(-4, 0).to_u(-4 * stats.norm.sf(u)) == pytest.approx(u)


@pytest.mark.parametrize("a", [*FAMILIES, rl.Uniform(0, 1), stats.gamma(2)])
def test_correlation_is_pearsons_of_the_variables_themselves(a):
    problem = rl.Problem(lambda a, b: a, {"a": a, "b": rl.LogNormal(2, 1)}, {("b", "a"): -0.6})
    x = problem.to_x(u := np.random.default_rng(1).standard_normal((2, 200_000)))
    assert np.corrcoef(x["a"], x["b"])[0, 1] == pytest.approx(-0.6, abs=0.01)
    assert np.allclose(problem.to_u(x), u)


def test_an_unused_variable_changes_nothing_even_if_correlated():
    alone = rl.form(rl.Problem(lambda b: b + 2, TWO))
    linked = rl.form(rl.Problem(lambda b: b + 2, TWO | {"k": 3}, {("a", "b"): 0.5}))
    assert linked.beta == alone.beta == pytest.approx(3)
    assert linked.importance == {"a": 0, "b": 1, "k": 0}
    assert linked.design_point == pytest.approx({"a": -0.5, "b": -2, "k": 3})


LOGNORMALS = {"a": rl.LogNormal(1, 2), "b": rl.LogNormal(1, 2)}
CLASHING = {("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rl.Normal(1, -2), "standard deviation must be positive"),
        (lambda: rl.Normal(math.nan, 1), "mean must be a finite number"),
        (lambda: rl.LogNormal(-1, 1), "mean must be positive"),
        (lambda: rl.Interval(2, 1), "lower must be less than upper"),
        (lambda: rl.Problem(lambda a: a, {"a": "3"}), "variable 'a' must be"),
        (lambda: rl.Problem(lambda a: a, {"a": stats.norm}), "with its parameters"),
        (lambda: rl.Problem(lambda a: a, {"a": stats.Normal}), "with its parameters"),
        (lambda: rl.Problem(lambda a: a, TWO, on_error="ignore"), "on_error must be"),
        (lambda: rl.Normal(1, 2, cov=0.1), "either std or cov"),
        (lambda: rl.Normal(0, cov=0.1), r"\|mean\| must be positive"),
        (lambda: rl.form(rl.Problem(lambda a: a, TWO), step=0), "step must be positive"),
        (lambda: rl.Problem(lambda a: a, {"a": stats.norm(0, -1)}), "'a'.*invalid parameters"),
        (lambda: rl.Problem(lambda A, b: A, TWO), r"\['A'\] match no variable"),
        (lambda: rl.Problem(lambda: 1, TWO), "match no variable"),
        (lambda: rl.Problem(lambda a: a, TWO, {("a", "b"): 1.2}), "between -1 and 1"),
        (lambda: rl.Problem(lambda a: a, TWO, {("a", "z"): 0.2}), "'z' is none"),
        (lambda: rl.Problem(lambda a: a, TWO, {("a", "b"): 0.2, ("b", "a"): 0.3}), "twice"),
        (lambda: rl.Problem(lambda a: a, LOGNORMALS, {("a", "b"): -0.5}), "allow -0.200 to 1"),
        (lambda: rl.Problem(lambda a: a, TWO | {"c": TWO["a"]}, CLASHING), "impossible together"),
        (lambda: rl.form(rl.Problem(lambda a, p: a, TWO | {"p": rl.Interval(0, 1)})), "beta_range"),
        (lambda: rl.form(rl.Problem(lambda a, b: a < b, TWO)), "must return numbers"),
        (lambda: rl.form(rl.Problem(lambda a: a, TWO), "bee"), "method must be"),
        (lambda: rl.form(rl.Problem(lambda a: a, TWO), "bat", bats=3), "'population'"),
        (lambda: rl.form(rl.Problem(lambda a: a, TWO), seed=-1), "seed must be"),
        (lambda: rl.monte_carlo(rl.Problem(lambda a: a, TWO), 0), "n must be"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(ValueError, match=message):
        make()


MICRO, MU = "\N{MICRO SIGN}", "\N{GREEK SMALL LETTER MU}"


@pytest.mark.parametrize("key", [MICRO, MU])
@pytest.mark.parametrize("argument", [MICRO, MU])
def test_mu_is_bound_however_it_was_typed(argument, key):
    """Python turns the keyboard's micro sign into a mu in an argument, but not in a key."""
    g = eval(f"lambda {argument}, b: 3 + {argument} - b")
    result = rl.form(rl.Problem(g, {key: TWO["a"], "b": TWO["b"]}))
    assert result.beta == pytest.approx(3 / 2**0.5) and list(result.design_point) == [key, "b"]


def test_two_names_that_python_takes_for_one_are_refused():
    with pytest.raises(ValueError, match="rename one"):
        rl.Problem(eval(f"lambda {MU}: {MU}"), {MICRO: TWO["a"], MU: TWO["b"]})


@pytest.mark.parametrize("name", ["Snow_load", "snowload", "SNOW_LOAD", "snow_load_"])
@pytest.mark.parametrize("value", [rl.Normal(1, 2), 5])
def test_a_default_does_not_hide_a_misspelt_variable(name, value):
    with pytest.raises(ValueError, match=f"'{name}', but has a default for 'snow_load'"):
        rl.Problem(lambda a, snow_load=0: 2 + a - snow_load, TWO | {name: value})


def test_a_default_may_stand_beside_a_variable_that_is_used_or_has_another_name():
    assert rl.form(rl.Problem(lambda a, A=2: A + a, TWO)).beta == pytest.approx(3)
    assert rl.form(rl.Problem(lambda a, c=2: c + a, TWO)).beta == pytest.approx(3)


def test_display_keeps_a_users_text_as_text():
    problem = rl.Problem(lambda **x: 2 - x["<b>"], {"<b>": rl.Normal(0, 1, unit="<i>")})
    for html in (problem._repr_html_(), rl.form(problem)._repr_html_()):
        assert "&lt;b&gt;" in html and "<b>" not in html and "<i>" not in html


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_results_print_on_a_console_without_greek(encoding, monkeypatch):
    problem = rl.Problem(lambda a, b: 2 + a + b, TWO, {("a", "b"): 0.3})
    monkeypatch.setattr("sys.stdout", console := io.TextIOWrapper(io.BytesIO(), encoding))
    for analysis in (rl.form, rl.monte_carlo, rl.sorm, partial(rl.beta_range, std=0.01)):
        print(problem, [analysis(problem)])
    console.seek(0)
    assert {"beta", "rho(a,"} <= set(console.read().split())


def test_import_loads_only_the_numerics():
    code = "import relialib, sys; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numpy" in loaded and not loaded & {"pandas", "matplotlib", "IPython", "papermill"}


def test_a_scalar_g_that_returns_nothing_is_shown_the_point():
    problem = rl.Problem(
        lambda x: 3 - x if x < 2 else None, {"x": rl.Normal(0, 1)}, vectorized=False
    )
    with pytest.raises(ValueError, match="returned None") as caught:
        rl.monte_carlo(problem, 1000)
    assert caught.value.point["x"] >= 2


@pytest.mark.parametrize("family", [rl.Normal, rl.LogNormal, rl.Gumbel, rl.Weibull, Gamma])
@pytest.mark.parametrize("shape", [(), (3,), (2, 5), (2000,)])
def test_variables_of_one_family_map_together_as_they_do_alone(family, shape):
    variables = {"a": family(10, 1), "k": 2.0, "b": rl.Uniform(0, 1), "c": family(3, 0.9)}
    u = np.random.default_rng(0).standard_normal((3, *shape))
    x = rl.Problem(lambda **x: 0, variables).to_x(u)
    assert list(x) == list(variables)
    for name, row in zip("abc", u):
        np.testing.assert_allclose(x[name], variables[name].from_u(row), rtol=1e-13)
