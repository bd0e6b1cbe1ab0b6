"""The exercises' checks. Each tries the student's own code, and prints "Right." or "Not yet."."""

from collections.abc import Callable, Mapping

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
