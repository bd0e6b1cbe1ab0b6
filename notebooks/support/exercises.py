"""The exercises' checks. Each tries the student's own code, and prints "Right." or "Not yet."."""

from collections.abc import Callable, Iterator
from itertools import islice
from unittest.mock import Mock, patch

import numpy as np
from numpy.random import Generator, default_rng

from relialib_compendium.verdicts.rules import near

Hints = Iterator[str]  # one for each mistake that is found


def exercise(hints: Callable[..., Hints]) -> Callable[..., None]:
    """Make a check that tries an answer on five sets of random inputs, and gives the first hint.

    If there is none, `succeeds(seed)` says of 100 runs whether the student's search finds the true β.
    """

    def check(answer: Callable, succeeds: Callable[[int], bool] | None = None) -> None:
        try:
            if hint := next((h for seed in range(5) for h in hints(answer, default_rng(seed))), ""):
                print(f"Not yet. {hint}")
            elif succeeds:
                print(f"Right. Now {sum(map(succeeds, range(100)))} of 100 runs find the true β.")
            else:
                print("Right.")
        except Exception as error:
            print(f"Not yet. Your code raises {type(error).__name__}: {error}")

    return check


@exercise
def steady_loudness(calls: Callable, rng: Generator) -> Hints:
    A, t, (alpha, gamma, r0) = rng.uniform(0.1, 2, 7), rng.integers(2, 6), rng.uniform(0.1, 0.9, 3)
    with patch.dict(calls.__globals__, gamma=gamma, pulse_rate=r0):
        loudness, pulse_rate = calls(A.copy(), t, alpha)
    if not np.allclose(loudness, A):
        yield "The loudness should stay as it is. Which line is Eq. 13?"
    if not np.allclose(pulse_rate, r0 * (1 - np.exp(-gamma * t))):
        yield "The pulse rate should still follow Eq. 14."


@exercise
def walks_all_ways(walk: Callable, rng: Generator) -> Hints:
    best, A, eps = rng.uniform(-4, 4, 2), rng.uniform(0.1, 0.7, 7), rng.random((7, 2))
    steps, right = walk(best.copy(), A.copy(), eps.copy()) - best, (2 * eps - 1) * A.mean()
    if not (np.allclose(steps, right) or np.allclose(steps, -right)):
        yield "As its own ε runs from 0 to 1, each coordinate's step should run from −Ā to Ā."


@exercise
def no_antennae(antenna_step: Callable, rng: Generator) -> Hints:
    M = Mock(side_effect=lambda u: u[..., 0])
    if not np.allclose(antenna_step(M, *rng.normal(size=(3, 7, 2)), rng.random()), 0):
        yield "The antennae still move the beetle. What is ξ without them?"
    if M.called:
        yield "ξ is zero, but M is still called at the antennae, so nothing is saved."


@exercise
def lone_beetles(velocity: Callable, rng: Generator) -> Hints:
    (V, X, P, r1, r2), P_g, (w, c1) = rng.random((5, 7, 2)), rng.random(2), rng.random(2)
    right = w * V + c1 * r1 * (P - X)
    with patch.dict(velocity.__globals__, self_learning=c1):
        if not np.allclose(velocity(V, X, P, P_g, w, r1, r2), right):
            yield "Drop the whole pull toward the swarm's best point, and keep the other two terms."


@exercise
def steady_mutation(mutate: Callable, rng: Generator) -> Hints:
    """An answer may draw its random numbers in any order, so we compare how its moves are spread."""
    copies, Pm, t = rng.uniform(-2, 2, (20_000, 2)), rng.uniform(0.2, 0.9), rng.integers(2, 10)
    moves = mutate(copies.copy(), Pm, t, rng) - copies
    if abs(np.mean(moves != 0) - Pm) > 0.02:
        yield "A coordinate should still move with the chance Pm."
    quartiles = np.percentile(moves[moves != 0], [0, 25, 50, 75, 100])
    if not np.allclose(quartiles, np.linspace(-2.5, 2.5, 5), atol=0.15):
        yield "In every generation, a coordinate should move from where it is, by −2.5 to 2.5."


@exercise
def affinity_alone(stimulation: Callable, rng: Generator) -> Hints:
    """The antibodies lie so close together that some are in a crowd."""
    ab, best = rng.uniform(2, 2.4, (9, 2)), rng.uniform(1, 2, 2)
    right = 1 / (1 + ab.prod(axis=1) - best.prod())
    if not np.allclose(stimulation(lambda u: np.prod(u, axis=-1), ab, best), right):
        yield "In a crowd or alone, an antibody should score 1 / (1 + M − the best M)."


@exercise
def half_steps(hlrf: Callable, rng: Generator) -> Hints:
    """On a line, every full step would end at the design point."""
    start, target = rng.uniform(1, 4, 2), rng.uniform(-4, -1, 2)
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


def finds(search: Callable[[Generator], Iterator], true_beta: float) -> None:
    """Check the median of nine runs of a written-out search, and say how it has gone wrong."""
    beta = np.median([np.linalg.norm(list(search(default_rng(s)))[-1].best) for s in range(9)])
    if near(beta, true_beta):
        print(f"Right. The median of nine runs ends at {beta:.3f}. The true β is {true_beta:.3f}.")
    elif beta < true_beta:
        print(f"Not yet. The median run stops short of the limit state, at {beta:.2f}. Raise r.")
    else:
        print(f"Not yet. The median run stalls at {beta:.2f}, in too narrow a valley. Lower r.")
