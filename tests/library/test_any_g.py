"""However g is written, it gives the numbers of the same g written for arrays."""

import math
from functools import cache, partial

import numpy as np
import pytest
from helpers import PROBE, counting
from scipy import integrate, optimize, stats
from scipy.special import ndtr

import relialib as rl

N = rl.Normal
VARIABLES = {"R": N(10, 1), "S": N(4, 1)}
WEIGHTS = np.array([0.5, 0.3, 0.2])  # as many as the probe has points, so they broadcast in silence
ANALYSES = {
    "form": rl.form,
    "fosm": partial(rl.fosm, strict=False),
    "monte_carlo": partial(rl.monte_carlo, n=2000),
    "estimate_pf": partial(rl.estimate_pf, cov=0.2),
    "as_printed": partial(rl.as_printed, method="immune", seeds=[0], iterations=4, strict=False),
}

pytestmark = pytest.mark.filterwarnings("error")


def plain(R, S):
    return R - 1.6 * S


def branched(R, S):
    """The load acts half as hard again above 6, which no point of the probe reaches."""
    return R - np.where(S > 6, 1.5 * S, S)


def guarded(R, S):
    if np.any(R < -100):
        raise ValueError("no such material")
    return R - 1.6 * S


def masked(R, S):
    load = S.copy()
    load[S > 6] *= 1.5
    return R - load


def masked_in_a_branch(R, S):
    if (S > 6).any():
        S[S > 6] *= 1.5
    return R - S


def looped(R, S):
    margin = np.empty(len(R))
    for i in range(S.shape[0]):
        margin[i] = R[i] - (1.5 * S[i] if S[i] > 6 else S[i])
    return margin


def in_place(R, S):
    S *= 1.6
    R -= S
    return R


def heavy_if(condition):
    return lambda R, S: R - 1.5 * S if condition(S) else R - S


# Each g, and the one for arrays that it means.
FOR_ONE_POINT = {
    "math.sqrt": (lambda R, S: math.sqrt(R**2) - 1.6 * S, plain),
    "min": (lambda R, S: min(R, 500) - 1.6 * S, plain),
    "np.sum of a list": (lambda R, S: R - np.sum([S, 0.6 * S]), plain),
    "np.mean of a list": (lambda R, S: R - np.mean([S, 2.2 * S]), plain),
    "np.min of a list": (lambda R, S: np.min([R - 1.6 * S, R - 1.6 * S + 1]), plain),
    "norm": (lambda R, S: R - np.linalg.norm([1.6 * S + 50, 0]) + 50, plain),
    "weights, summed": (lambda R, S: R - 1.6 * np.sum(WEIGHTS * S), plain),
    "weights, by axis": (lambda R, S: R - 1.6 * (WEIGHTS * S).sum(axis=-1), plain),
    "a root finder": (lambda R, S: R - optimize.brentq(lambda x: x - 1.6 * S, -99, 99), plain),
    "np.any as a guard": (guarded, plain),
    "if": (heavy_if(lambda S: S > 6), branched),
    ".all()": (heavy_if(lambda S: (S > 6).all()), branched),
    ".any()": (heavy_if(lambda S: (S > 6).any()), branched),
    "np.all": (heavy_if(lambda S: np.all(S > 6)), branched),
    "builtin all": (heavy_if(lambda S: all(S > 6)), branched),
    "builtin max": (heavy_if(lambda S: max(S) > 6), branched),
    "a mask in a rare branch": (masked_in_a_branch, branched),
    "a loop by len and shape": (looped, branched),
}
FOR_ARRAYS = {
    "plain": (plain, plain),
    "in place": (in_place, plain),
    "shape and len": (lambda R, S: R * np.ones(R.shape) - S * np.full(len(S), 1.6), plain),
    "np.sum by axis": (lambda R, S: R - np.sum([S, 0.6 * S], axis=0), plain),
    "builtin sum": (lambda R, S: R - sum([S, 0.6 * S]), plain),
    "weights, by matmul": (lambda R, S: R - 1.6 * WEIGHTS @ np.array([S, S, S]), plain),
    "np.interp": (lambda R, S: R - np.interp(S, [-100, 100], [-160, 160]), plain),
    "np.where": (branched, branched),
    "np.select": (lambda R, S: R - np.select([S > 6], [1.5 * S], S), branched),
    "a mask": (masked, branched),
}


def numbers(result):
    return [result.converged, *np.ravel(result.beta)]


@cache
def expected(analysis, meant, vectorized):
    return numbers(ANALYSES[analysis](rl.Problem(meant, VARIABLES, vectorized=vectorized)))


@pytest.mark.parametrize("way", FOR_ONE_POINT | FOR_ARRAYS)
@pytest.mark.parametrize("analysis", ANALYSES)
def test_each_way_of_writing_g_is_right_and_the_printout_says_how_it_was_called(analysis, way):
    g, meant = (FOR_ONE_POINT | FOR_ARRAYS)[way]
    result = ANALYSES[analysis](rl.Problem(g, VARIABLES))
    assert numbers(result) == pytest.approx(expected(analysis, meant, way in FOR_ARRAYS), rel=1e-4)
    for words in ("one point at a time", "vectorized=True"):
        assert (words in repr(result)) == (way in FOR_ONE_POINT)


def test_closed_forms():
    rope = {"R": N(100, 12), "S": N(60, 9)}
    capped = rl.Problem(lambda R, S: min(R, 500) - math.fabs(S), rope)
    assert rl.form(capped).beta == pytest.approx(8 / 3)
    loads = {"R": N(100, 10), "A": N(30, 5), "B": N(30, 5)}
    summed = rl.Problem(lambda R, A, B: R - np.sum([A, B]), loads)
    assert rl.fosm(summed).beta == pytest.approx(40 / 150**0.5)


def test_pf_with_a_branch_on_the_whole_batch_is_that_of_a_quadrature():
    def part(factor, *ends):
        return integrate.quad(lambda s: stats.norm.pdf(s, 4) * ndtr(factor * s - 10), *ends)[0]

    result = rl.estimate_pf(rl.Problem(FOR_ONE_POINT["np.all"][0], VARIABLES))
    assert result.pf == pytest.approx(part(1, -2, 6) + part(1.5, 6, 12), rel=0.15)


@pytest.mark.parametrize(
    "condition",
    [
        lambda S: np.all([S > 6, S < 100]),
        lambda S: np.max([S, S / 2]) > 6,
        lambda S: (np.asarray(S) > 6).all(),
        lambda S: len(S[S > 6]) > 0,
    ],
    ids=["np.all of a list", "np.max of a list", "np.asarray", "len of a selection"],
)
def test_a_rare_branch_on_a_copy_of_the_whole_batch(condition):
    result = rl.monte_carlo(rl.Problem(heavy_if(condition), VARIABLES), 2000)
    assert result.pf == rl.monte_carlo(rl.Problem(branched, VARIABLES), 2000).pf


def test_a_reduction_that_is_zero_where_like_variables_are_equal():
    """Two like piers settle unequally."""
    variables = {"limit": N(12, 1), "a": N(20, 3), "b": N(20, 3)}
    written = rl.Problem(lambda limit, a, b: limit - np.max([a - b, b - a]), variables)
    meant = rl.Problem(lambda limit, a, b: limit - np.abs(a - b), variables)
    assert rl.monte_carlo(written, 2000).pf == rl.monte_carlo(meant, 2000).pf


@pytest.mark.parametrize("simulate", [partial(rl.monte_carlo, n=20_000), rl.estimate_pf])
@pytest.mark.parametrize(
    "noise",
    [
        lambda S, rng: rng.normal(),
        lambda S, rng: rng.normal(0, 0.8) + rng.normal(0, 0.6, S.shape),
    ],
    ids=["one number", "and one for each point"],
)
def test_a_random_number_is_drawn_anew_for_each_point(noise, simulate):
    rng = np.random.default_rng(0)
    result = simulate(rl.Problem(lambda R, S: R - S - 3 + noise(S, rng), VARIABLES))
    assert result.one_at_a_time and result.pf == pytest.approx(ndtr(-(3**0.5)), rel=0.1)


@pytest.mark.parametrize("g", [plain, guarded, FOR_ONE_POINT["if"][0]])
def test_the_probe_takes_a_few_calls_at_the_start_of_each_analysis(g):
    problem, sizes = counting(rl.Problem(g, VARIABLES))
    assert not sizes
    for _ in range(2):
        sizes.clear()
        rl.monte_carlo(problem, 50)
        assert sizes[0] == 3 and 50 < sum(sizes) <= 50 + PROBE + 1
    assert problem.vectorized is None


@pytest.mark.parametrize(("vectorized", "given"), [(True, [50]), (False, [1] * 50)])
def test_true_and_false_are_the_users_word(vectorized, given):
    problem, sizes = counting(rl.Problem(guarded, VARIABLES, vectorized=vectorized))
    assert "one point at a time" not in repr(rl.monte_carlo(problem, 50))
    assert sizes == given


def test_the_other_printouts_say_how_g_was_called_too():
    problem = rl.Problem(FOR_ONE_POINT["min"][0], VARIABLES)
    ranged = rl.beta_range(problem, std=0.01, method="hlrf", check=False)
    for result in (rl.sorm(problem), rl.form(problem, "bat", check=False), ranged):
        assert "one point at a time" in repr(result)


@pytest.mark.parametrize("analysis", ANALYSES)
def test_a_mistake_in_g_arrives_as_it_is_with_its_point(analysis):
    with pytest.raises(KeyError, match="steel") as caught:
        ANALYSES[analysis](rl.Problem(lambda R, S: {}["steel"] * R - S, VARIABLES))
    assert set(caught.value.point) == {"R", "S"}


def test_math_out_of_its_range_is_undefined_as_with_numpy():
    problem = rl.Problem(lambda x: math.sqrt(x) - 1, {"x": rl.Normal(10, 3)})
    assert rl.form(problem).beta == pytest.approx(3)
    with pytest.raises(ValueError, match="g returned NaN"):
        rl.monte_carlo(problem, 10**5)


def test_an_if_whose_error_is_caught_gets_one_point_at_a_time():
    def g(R, S):
        try:
            return R - S if S < 99 else 0 * R
        except ValueError:
            return R - S

    assert rl.fosm(rl.Problem(g, VARIABLES)).one_at_a_time
