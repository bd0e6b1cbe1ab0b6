import numpy as np
import pandas as pd
import pytest
from scipy import stats

import relialib as rl

THREE = {"a": rl.Normal(0, 1), "b": rl.Normal(0, 2), "c": rl.Gumbel(0, 3)}
MATRIX = np.array([[1, 0.5, 0], [0.5, 1, -0.2], [0, -0.2, 1]])


def field(size, length):
    x = np.linspace(0, 1, size)
    return np.exp(-(((x[:, None] - x) / length) ** 2))


def test_a_matrix_is_its_pairs_and_a_dataframe_keeps_its_own_order():
    pairs, order = {("a", "b"): 0.5, ("b", "c"): -0.2}, list("cab")
    frame = pd.DataFrame(MATRIX, list("abc"), list("abc")).loc[order, order]
    betas = [
        rl.form(rl.Problem(lambda a, b, c: 12 - a - b - c, {"k": 1} | THREE, given)).beta
        for given in (pairs, MATRIX, MATRIX.tolist(), frame, None)
    ]
    assert betas[:4] == pytest.approx([betas[0]] * 4) and betas[4] != pytest.approx(betas[0])


@pytest.mark.parametrize(
    "matrix", [field(20, 0.5), field(60, 0.3), np.ones((5, 5)), field(20, 0.5).round(6)]
)
def test_a_singular_matrix_of_a_random_field(matrix):
    n = len(matrix)
    variables = {f"E{i}": rl.Normal(30, 3) for i in range(n)}
    result = rl.form(rl.Problem(lambda **E: sum(E.values()) / n - 24, variables, matrix))
    beta = 2 / np.sqrt(matrix.mean())
    assert result.beta == pytest.approx(beta, abs=1e-4)
    assert list(result.importance.values()) == pytest.approx([1 / n] * n, rel=0.1)
    assert sum(s["mean"] for s in result.sensitivities.values()) == pytest.approx(
        beta / 6, rel=1e-2
    )


def test_a_lognormal_field_is_mended_and_says_so():
    variables = {f"E{i}": rl.LogNormal(30, cov=0.6) for i in range(30)}
    with pytest.warns(RuntimeWarning, match="mended"):
        problem = rl.Problem(lambda **E: 1, variables, field(30, 0.3))
    x = problem.to_x(np.random.default_rng(0).standard_normal((30, 50_000)))
    assert np.corrcoef([*x.values()]) == pytest.approx(field(30, 0.3), abs=0.04)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.eye(2), "each of the 3 random variables"),
        (0.5, "dict by pair"),
        (4 * MATRIX, "ones on its diagonal"),
        (np.triu(MATRIX), "symmetric.*'a' and 'b'"),
        (np.where(MATRIX == 0, np.nan, MATRIX), "hold numbers"),
        ([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], "impossible together"),
    ],
)
def test_a_bad_matrix_names_its_fault(matrix, message):
    with pytest.raises(ValueError, match=message):
        rl.Problem(lambda a: a, THREE, matrix)


@pytest.mark.parametrize(
    ("law", "lack"), [(stats.poisson(3), "is discrete"), (stats.t(2), "finite variance")]
)
def test_what_nataf_cannot_correlate(law, lack):
    with pytest.raises(ValueError, match=f"'c'.*{lack}"):
        rl.Problem(lambda a: a, THREE | {"c": law}, MATRIX)


def histogram(*counts):
    return stats.rv_histogram((counts, np.arange(len(counts) + 1.0)), density=False)


OUTLIER, GAP = histogram(150, 600, 225, 24, *[0] * 35, 1), histogram(3, *[0] * 8, 7)


@pytest.mark.parametrize(
    ("first", "second", "rho"),
    [(OUTLIER, stats.norm(), 0.49), (GAP, stats.norm(), -0.7), (GAP, GAP, 0.6), (GAP, GAP, 1)],
)
def test_a_gap_or_an_outlier_gets_the_correlation_asked_for(first, second, rho):
    problem = rl.Problem(lambda a, b: a - b, {"a": first, "b": second}, {("a", "b"): rho})
    z = np.linspace(-6, 6, 8000), np.linspace(-6, 6, 200)
    u = np.array(np.meshgrid(*z))
    weights = np.exp(-np.sum(u**2, axis=0) / 2)
    x = problem.to_x(u)
    covariance = np.average((x["a"] - first.mean()) * (x["b"] - second.mean()), weights=weights)
    assert covariance / (first.std() * second.std()) == pytest.approx(rho, abs=0.005)


def test_a_correlation_that_the_series_cannot_resolve_is_refused():
    with pytest.raises(ValueError, match="gap or a far outlier"):
        rl.Problem(lambda a, b: a - b, {"a": GAP, "b": GAP}, {("a", "b"): 0.95})
