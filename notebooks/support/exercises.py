"""The exercises' checks. Each tries the student's own code, and prints "Right." or "Not yet."."""

from collections.abc import Callable, Mapping
from unittest.mock import Mock

import numpy as np

Succeeds = Callable[[int], bool]  # whether the student's search finds the true β, given a seed


def check(mistakes: Mapping[str, bool], succeeds: Succeeds | None = None) -> None:
    """Give the hint of the first of the `mistakes` that is true. With none, try the search 100 times."""
    if hints := [hint for hint, is_made in mistakes.items() if is_made]:
        print(f"Not yet. {hints[0]}")
    elif succeeds:
        print(f"Right. Now {sum(map(succeeds, range(100)))} of 100 runs find the true β.")
    else:
        print("Right.")


def reaches(beta: float, target: float) -> None:
    """Check that a design has the `target` β, to 0.01."""
    unsafe = f"This gives β = {beta:.3f}, which is less safe than the {target:g} asked for."
    wasteful = f"This gives β = {beta:.3f}, so less material would still reach {target:g}."
    check({unsafe: not beta >= target - 0.01, wasteful: beta > target + 0.01})


def steady_loudness(calls: Callable, succeeds: Succeeds) -> None:
    """Check that Eq. 13 leaves the loudness as it is, and that Eq. 14 still raises the pulse rate."""
    (A, early), (later, late) = (calls(np.ones(3), t, 0.9) for t in (1, 5))
    mistakes = {
        "The bats still grow quieter. Which line is Eq. 13?": np.min([A, later]) < 1,
        "Now they grow louder. A should stay as it is.": np.max([A, later]) > 1,
        "The pulse rate should still rise with t.": not np.all(late > early),
    }
    check(mistakes, succeeds)


def walks_all_ways(walk: Callable, succeeds: Succeeds) -> None:
    """Check that with ε in [0, 1] the walks fill the square of ±A round the best point."""
    best, A = np.array([1.0, -2.0]), 0.5
    steps = walk(best, np.full(2000, A), np.random.default_rng(0).random((2000, 2))) - best
    directions, ends = np.unique(steps > 0, axis=0), np.percentile(steps, [0, 50, 100])
    mistakes = {
        "Some directions are never taken. Each coordinate needs both signs.": len(directions) < 4,
        "The steps should run evenly from −A to A.": not np.allclose(ends, [-A, 0, A], atol=0.05),
    }
    check(mistakes, succeeds)


def no_antennae(antenna_step: Callable, succeeds: Succeeds) -> None:
    """Check that the step ξ is zero, and that M is not called for it."""
    M, V = Mock(side_effect=lambda u: u[..., 0]), np.ones((3, 2))
    xi = antenna_step(M, V, -V, V, 1.0)
    mistakes = {
        "The antennae still move the beetle. What is ξ without them?": xi is None or np.any(xi),
        "ξ is zero, but M is still called at the antennae, so nothing is saved.": M.called,
    }
    check(mistakes, succeeds)


def lone_beetles(velocity: Callable, succeeds: Succeeds) -> None:
    """Check that of Eq. 6's three terms, only the pull toward the swarm's best point is gone."""
    X, (V, P, P_g) = np.zeros((1, 3)), np.eye(3)[:, None]  # each term acts along an axis of its own
    ((inertia, own, swarm),) = velocity(V, X, P, P_g, 0.8, X + 0.5, X + 0.5)
    mistakes = {
        "The swarm's best point still changes the velocity. Which term holds P_g?": swarm != 0,
        "Keep the inertia, and the pull toward the beetle's own best.": inertia != 0.8 or own <= 0,
    }
    check(mistakes, succeeds)


def steady_mutation(mutate: Callable, succeeds: Succeeds) -> None:
    """Check that mutations span ±2.5 in early and late generations, and keep their chance."""
    moves = [mutate(np.zeros((2000, 2)), 0.7, t, np.random.default_rng(0)) for t in (1, 2, 10)]
    ends = [np.percentile(each, [0, 100]) for each in moves]
    share = np.count_nonzero(moves) / np.size(moves)
    mistakes = {
        "In every generation, moves should span ±2.5.": not np.allclose(ends, [-2.5, 2.5], 0.02),
        "A coordinate should still move with the chance Pm.": abs(share - 0.7) > 0.03,
    }
    check(mistakes, succeeds)


def affinity_alone(stimulation: Callable, succeeds: Succeeds) -> None:
    """Check the scores of three antibodies, two of them in a crowd, where M = ‖u‖²."""
    ab = np.array([[0.0, 0.0], [0.0, 0.0], [1.0, 0.0]])
    scores = stimulation(lambda u: np.sum(u**2, axis=-1), ab, ab[0])
    hint = "In a crowd or alone, the best antibody should score 1, and one 1 above it 0.5."
    check({hint: not np.allclose(scores, [1, 1, 0.5])}, succeeds)


def half_steps(hlrf: Callable) -> None:
    """Check that HL-RF's first step to a line goes halfway, and that it settles on the parabola."""
    first, *_ = hlrf(lambda u: 3 - u[0], np.array([1.0, 2.0]))
    *_, last = hlrf(lambda u: u @ [1, -1.7] + 0.15 * (u @ [1, 1.7]) ** 2 + 5, np.zeros(2))
    beta = np.linalg.norm(last)
    mistakes = {
        "From (1, 2), a full step to (3, 0) should now end at (2, 1).": not np.allclose(
            first, [2, 1]
        ),
        f"It ends at {beta:.3f}, and not at the true β.": not abs(beta - 2.752) < 0.002,
    }
    check(mistakes)


def growing_penalty(multiplier_method: Callable) -> None:
    """Check three rounds on g = 3 − u₁, where the penalty alone ends at β = 3r / (r + 2)."""
    points, multipliers = zip(*multiplier_method(lambda u: 3 - u[0], 2.0, 3))
    r, betas = np.array([2, 8, 32]), np.linalg.norm(points, axis=1)
    mistakes = {
        "λ should stay at 0.": np.any(multipliers),
        "From r = 2, the rounds should use 2, 8 and 32.": not np.allclose(
            betas, 3 * r / (r + 2), 1e-4
        ),
    }
    check(mistakes)
