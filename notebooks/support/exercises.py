"""The exercises' checks. Each tries the student's own code, and prints "Right." or "Not yet."."""

from collections.abc import Callable, Iterator
from itertools import islice
from unittest.mock import Mock

import numpy as np
from numpy.random import Generator, default_rng

import relialib as rl
from relialib_compendium.verdicts.rules import near

from .teaching import LibraryNumbers

Hints = Iterator[str]  # one for each mistake that is found
Search = Callable[[Generator], Iterator]  # one run of a written-out search


def exercise(hints: Callable[..., Hints]) -> Callable[..., None]:
    """Make a check that tries an answer on five sets of random inputs, and gives the first hint.

    If there is none, it calls `then`, which shows what the answer does. The inputs follow the
    notebook's own parameters, so an answer may write one of those as a number.
    """

    def check(answer: Callable, then: Callable[[], None] = lambda: None) -> None:
        try:
            for seed in range(5):
                for hint in hints(answer, default_rng(seed)):
                    print(f"Not yet. {hint}")
                    return
        except Exception as error:
            print(f"Not yet. Your code raises {type(error).__name__}: {error}")
            return
        print("Right.")
        then()

    return check


def count(yours: Search, problem: rl.Problem, name: str, settings: dict, true_beta: float) -> None:
    """Count the successes of `yours` and of the library's search `name`, on the same random numbers."""
    seeds = range(100)
    edited = np.array([_final_beta(yours, LibraryNumbers(name, seed)) for seed in seeds])
    unedited = rl.as_printed(problem, name, seeds, check_median=False, **settings).beta
    print(
        f"Now {near(edited, true_beta).sum()} of {len(seeds)} runs end within 0.5% of the true β."
    )
    print(f"Unedited, {near(unedited, true_beta).sum()} do.")


def _final_beta(search: Search, rng: Generator) -> float:
    *_, last = search(rng)
    return np.linalg.norm(last.best)


@exercise
def steady_loudness(calls: Callable, rng: Generator) -> Hints:
    notebook = calls.__globals__
    start = np.full(notebook["population"], notebook["loudness"])
    for t in range(1, notebook["iterations"] + 1):
        loudness, pulse_rate = calls(start.copy(), t, notebook["alpha"])
        eq_14 = notebook["pulse_rate"] * (1 - np.exp(-notebook["gamma"] * t))
        if not np.allclose(loudness, start):
            yield "The loudness should stay as it is. Which line is Eq. 13?"
        if not np.allclose(pulse_rate, eq_14):
            yield "The pulse rate should still follow Eq. 14."


@exercise
def walks_all_ways(walk: Callable, rng: Generator) -> Hints:
    bats = walk.__globals__["population"]
    best = rng.uniform(-4, 4, 2)
    A = np.full(bats, rng.uniform(0.1, 0.7))
    eps = rng.random((bats, 2))
    steps = walk(best.copy(), A.copy(), eps.copy()) - best
    right = (2 * eps - 1) * A.mean()
    if not (np.allclose(steps, right) or np.allclose(steps, -right)):
        yield "As its own ε runs from 0 to 1, each coordinate's step should run from −Ā to Ā."


@exercise
def no_antennae(antenna_step: Callable, rng: Generator) -> Hints:
    M = Mock(side_effect=lambda u: u[..., 0])
    ahead, behind, V = rng.normal(size=(3, antenna_step.__globals__["population"], 2))
    if not np.allclose(antenna_step(M, ahead, behind, V, rng.random()), 0):
        yield "The antennae still move the beetle. What is ξ without them?"
    if M.called:
        yield "ξ is zero, but M is still called at the antennae, so nothing is saved."


@exercise
def lone_beetles(velocity: Callable, rng: Generator) -> Hints:
    """r1 and r2 are drawn alike, so either will do."""
    notebook = velocity.__globals__
    V, X, P, r1, r2 = rng.random((5, notebook["population"], 2))
    w = rng.choice(np.ravel(notebook["inertia"]))
    right = [w * V + notebook["self_learning"] * r * (P - X) for r in (r1, r2)]
    answer = velocity(V, X, P, P[0], w, r1, r2)
    if not any(np.allclose(answer, each) for each in right):
        yield "Drop the whole pull toward the swarm's best point, and keep the other two terms."


@exercise
def steady_mutation(mutate: Callable, rng: Generator) -> Hints:
    """An answer may draw its random numbers in any order, so we compare how its moves are spread."""
    notebook = mutate.__globals__
    Pm = notebook["mutation"]
    t = rng.integers(2, notebook["generations"] + 1)
    size = notebook["population"] // 2 * notebook["clones"]
    broods = rng.uniform(-2, 2, (1 + 20_000 // size, size, 2))
    moves = np.array([mutate(copies.copy(), Pm, t, rng) - copies for copies in broods])
    if abs(np.mean(moves != 0) - Pm) > 0.02:
        yield "A coordinate should still move with the chance Pm."
    quartiles = np.percentile(moves[moves != 0], [0, 25, 50, 75, 100])
    if not np.allclose(quartiles, np.linspace(-2.5, 2.5, 5), atol=0.15):
        yield "In every generation, a coordinate should move from where it is, by −2.5 to 2.5."


@exercise
def affinity_alone(stimulation: Callable, rng: Generator) -> Hints:
    """The antibodies lie so close together that some are in a crowd."""
    ab = rng.uniform(2, 2.4, (stimulation.__globals__["population"], 2))
    best = rng.uniform(1, 2, 2)
    right = 1 / (1 + ab.prod(axis=1) - best.prod())
    if not np.allclose(stimulation(lambda u: np.prod(u, axis=-1), ab, best), right):
        yield "In a crowd or alone, an antibody should score 1 / (1 + M − the best M)."


@exercise
def half_steps(hlrf: Callable, rng: Generator) -> Hints:
    """On a line, every full step would end at the design point."""
    start = rng.uniform(1, 4, 2)
    target = rng.uniform(-4, -1, 2)
    right = [target + (start - target) / 2**step for step in (1, 2, 3)]
    steps = [u.copy() for u in islice(hlrf(lambda u: (target - u) @ target, start), 3)]
    if len(steps) < 3 or not np.allclose(steps, right):
        yield "Each step should end halfway between the last point and the tangent's nearest one."


@exercise
def growing_penalty(multiplier_method: Callable, rng: Generator) -> Hints:
    """On the line g = β − u₁, the penalty alone ends at the distance βr / (r + 2)."""
    beta, r = rng.uniform(2, 4, 2)
    points, multipliers = zip(*multiplier_method(lambda u: beta - u[0], r, 3))
    if np.any(multipliers):
        yield "λ should stay at 0."
    penalties = np.array([r, 4 * r, 16 * r])
    if not np.allclose(np.linalg.norm(points, axis=1), beta * penalties / (penalties + 2), 1e-4):
        yield "The first three rounds should use r, 4r and 16r."


def reaches(beta: float, target: float) -> None:
    """Check that a design has the `target` β, to 0.01."""
    if abs(beta - target) <= 0.01:
        print("Right.")
    elif beta > target:
        print(f"Not yet. This gives β = {beta:.3f}, so less material would still reach {target:g}.")
    else:
        print(f"Not yet. This gives β = {beta:.3f}, which is less safe than {target:g}.")


def finds(search: Search, r: float, true_beta: float, true_u: np.ndarray) -> None:
    """Check the median of nine runs with the penalty `r`, and say how it has gone wrong.

    A search finds a distance, which has no sign. Its region is read from where its members went.
    """
    if r <= 0:
        print(f"Not yet. r must be positive, and is {r:g}. Python writes a power with **, not ^.")
        return
    distance = np.median([_final_beta(search, default_rng(seed)) for seed in range(9)])
    edge = np.abs([step.after for step in search(default_rng(0))]).max()
    run = f"With r = {r:.4g}, the median of nine runs"
    if max(abs(true_u)) > edge:
        print(
            f"Not yet. The design point, u = {true_u.round(2)}, lies outside the search's region of "
            f"±{edge:.3g}, so no r can help. Widen the region wherever part 2 has -5, 5."
        )
    elif near(distance, abs(true_beta)):
        print(f"Right. {run} ends at a distance of {distance:.3f}.")
    elif distance < abs(true_beta):
        print(f"Not yet. {run} stops short of the limit state, at {distance:.3f}. Raise r.")
    else:
        print(f"Not yet. {run} stalls at {distance:.3f}, in too narrow a valley. Lower r.")
    sign = " It is negative, as the structure fails at u = 0." if true_beta < 0 else ""
    print(f"The true β is {true_beta:.3f}.{sign}")
