import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.stats import qmc

import relialib as rl


@pytest.fixture
def runs():
    return rl.latin_hypercube({"a": (0, 1), "b": (1e6, 2e6)}, 15, seed=1)


def test_the_hypercube_is_latin_and_better_than_a_random_one(runs):
    unit = np.column_stack([runs["a"], runs["b"] / 1e6 - 1])
    assert np.array_equal(np.sort(np.floor(15 * unit), axis=0).T, [range(15)] * 2)
    random = [qmc.discrepancy(qmc.LatinHypercube(2, rng=s).random(15)) for s in range(20)]
    assert qmc.discrepancy(unit) < np.percentile(random, 10)


def test_a_quadratic_is_fitted_exactly(runs):
    surface = rl.fit_surface(runs, 1 + runs["a"] ** 2 - 1e-6 * runs["a"] * runs["b"])
    assert surface(a=3, b=5e6) == pytest.approx(-5) and surface.cv_error < 1e-12


def test_the_cross_validated_error_is_that_of_leaving_each_run_out(runs):
    y, errors = np.sin(6 * runs["a"]), []
    for i in range(15):
        rest = {k: np.delete(v, i) for k, v in runs.items()}
        others = rl.fit_surface(rest, np.delete(y, i), strict=False)
        errors.append(others(**{k: v[i] for k, v in runs.items()}) - y[i])
    surface = rl.fit_surface(runs, y, strict=False)
    assert surface.cv_error == pytest.approx(np.sqrt(np.mean(np.square(errors))))


def test_extrapolation_gets_a_warning(runs):
    surface = rl.fit_surface(runs, runs["a"])
    assert surface.covers({"a": 0.5, "b": 1.5e6})
    with pytest.warns(UserWarning, match="outside the runs, beyond their range of b"):
        assert not surface.covers({"a": 0.5, "b": 3e6})


@pytest.mark.parametrize(
    ("b", "message"),
    [
        (lambda a: np.ones(15), "b is 1 in all"),
        (lambda a: 2 * a, "in step"),
        (lambda a: np.arange(15) % 2, "three or more levels"),
        (lambda a: np.r_[np.arange(14) % 2, 5], "run 15 alone"),
        (lambda a: np.r_[a[1:], np.nan], "finite number"),
    ],
)
def test_degenerate_runs_are_refused(runs, b, message):
    with pytest.raises(ValueError, match=message):
        rl.fit_surface({"a": runs["a"], "b": b(runs["a"])}, runs["a"])


def test_too_few_runs_are_refused(runs):
    with pytest.raises(ValueError, match=r"too few runs.*at least 8"):
        rl.fit_surface({k: v[:7] for k, v in runs.items()}, runs["a"][:7])


def test_memory_grows_with_the_runs_and_not_with_their_square():
    runs = dict(zip("abcd", np.random.default_rng(0).random((4, 12_000))))
    tracemalloc.start()
    assert rl.fit_surface(runs, np.exp(sum(runs.values()))).covers(dict.fromkeys("abcd", 0.5))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 12_000**2 // 4


@pytest.mark.parametrize("jitter", [0, 1e-9])
def test_repeats_do_not_flatter_the_fit(runs, jitter):
    response = np.exp(3 * runs["a"]) * np.sin(runs["b"] / 2e5)
    thrice = {name: np.r_[x, x * (1 + jitter), x] for name, x in runs.items()}
    repeated = rl.fit_surface(thrice, np.tile(response, 3), strict=False)
    assert repeated.cv_error == pytest.approx(rl.fit_surface(runs, response, strict=False).cv_error)


def test_repeats_do_not_count_toward_the_fewest_runs(runs):
    twice = {name: np.tile(x[:6], 2) for name, x in runs.items()}
    with pytest.raises(ValueError, match=r"too few runs.*only 6"):
        rl.fit_surface(twice, np.exp(3 * twice["a"]))


def test_a_design_with_repeated_centre_points_is_fitted_and_checked():
    """Box and Behnken's, whose centre alone decides a coefficient."""
    edges = [np.roll([a, b, 0], k) for a in (-1, 1) for b in (-1, 1) for k in range(3)]
    a, b, c = np.transpose([*edges, *np.zeros((3, 3))])
    assert rl.fit_surface({"a": a, "b": b, "c": c}, a * b + c**2).cv_share < 1e-9
    assert rl.fit_surface({"a": a, "b": b, "c": c}, a * a * b, strict=False).cv_share > 0.5


def test_pandas_rows_are_paired_by_their_index(runs):
    frame = pd.DataFrame(runs)
    shuffled, response = frame.sample(frac=1, random_state=0), frame.a * frame.b
    one_column_sorted = {"a": frame.a, "b": frame.b.sort_values()}
    for inputs in (frame, shuffled, dict(shuffled), one_column_sorted):
        for output in (response, response.sort_values()):
            assert rl.fit_surface(inputs, output)(a=0.8, b=1.5e6) == pytest.approx(1.2e6)


def test_rows_whose_indexes_differ_are_refused_with_a_way_that_works(runs):
    frame = pd.DataFrame(runs)
    renumbered, response = frame.set_index(frame.index + 1), frame.sum(axis=1)
    with pytest.raises(ValueError, match=r"cannot be paired.*response\.to_numpy\(\)"):
        rl.fit_surface(renumbered, response)
    assert rl.fit_surface(renumbered, response.to_numpy()).cv_share < 1e-9


@pytest.mark.parametrize("crashed", [0, 11, 19])
def test_a_fit_that_is_worse_than_a_constant_is_refused_and_names_the_run(crashed):
    runs = rl.latin_hypercube({"a": (1, 2), "b": (1, 2)}, 20, seed=1)
    response = 100 + runs["a"] * runs["b"]
    response[crashed] = 0
    words = rf"worse than a constant.*Run {crashed + 1} fits worst, with 0 at"
    with pytest.raises(rl.ConvergenceError, match=words) as caught:
        rl.fit_surface(runs, response)
    anyway = rl.fit_surface(runs, response, strict=False)
    assert anyway.cv_share == caught.value.result.cv_share > 1
