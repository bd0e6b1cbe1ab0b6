"""Pictures of a search that a notebook writes out: one step, and a whole run."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relialib import Problem
from relialib.as_printed import Runs
from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREEN, GREY, ORANGE, PINK

from .teaching import Step

SHOWN = 10  # members in the picture of one step: more arrows would hide each other
STAR = {"marker": "*", "ls": "", "color": ORANGE, "mec": "black", "ms": 14}


def one_step(problem: Problem, M: Callable, steps: Sequence[Step]) -> Figure:
    """Some members' moves in the first iteration, after the first, in which the best point improves.

    The search's notes say what to draw, under their keys. A boolean array marks the members that
    made one kind of move, and a member that none marks was replaced. An array of the shape
    (members, probes, 2) holds the points that each of the first members tried: antennae, or clones.
    """
    bests = np.array([best for _, _, best, _ in steps])
    index = next(iter(np.flatnonzero(np.diff(M(bests)) < 0) + 1), len(steps) - 1)
    _, after, best, _ = steps[index]
    old_best = bests[max(index - 1, 0)]
    winner = M(after).argmin()
    some = np.union1d(np.linspace(0, len(after) - 1, SHOWN - 1).astype(int), winner)
    old, new = M(np.array([old_best, best]))
    title = f"Iteration {index + 1} of one run: the least M so far goes from {old:.2f} to {new:.2f}"
    figure, (left, right) = plots.panels(title, 2, height=5.4)
    left.set_title(f"{len(some)} of the {len(after)} members")
    right.set_title("close up: the member that ends best")
    for ax, members, more in ((left, some, [0, 0]), (right, np.array([winner]), old_best)):
        points = np.vstack([_moves(ax, steps[index], members), old_best, best, more])
        ax.plot(*old_best, **STAR, mfc="white", label="best point before")
        ax.plot(*best, **STAR, label="best point after")
        x, y = (points.min(axis=0) + points.max(axis=0)) / 2
        half = 0.6 * np.ptp(points, axis=0).max() + 0.05
        plots.limit_state(ax, problem, (x - half, x + half, y - half, y + half))
    return plots.legend_below(figure, 4)


def _moves(ax: Axes, step: Step, members: np.ndarray) -> np.ndarray:
    """Draw what these members did in a step, and return every point that is drawn."""
    before, after, _, notes = step
    points = [before[members], after[members]]
    replaced = members
    kinds = {name: note for name, note in notes.items() if np.ndim(note) == 1}
    for (name, marks), colour in zip(kinds.items(), (BLUE, GREEN)):
        moved = members[marks[members]]
        replaced = replaced[~marks[replaced]]
        arrow = {"arrowstyle": "-|>", "color": colour, "shrinkA": 2, "shrinkB": 0}
        for start, end in zip(before[moved], after[moved]):
            ax.annotate("", end, start, arrowprops=arrow)
        ax.plot(*before[moved].T, "o", color=colour, mfc="white", ms=5, label=name, zorder=3)
    tried = {name: note for name, note in notes.items() if np.ndim(note) == 3}
    for name, note in tried.items():
        for member in members[members < len(note)]:
            probes = note[member]
            spokes = np.insert(probes, range(len(probes)), before[member], axis=0)
            ax.plot(*spokes.T, ".-", color=PINK, lw=0.7, label=name)
            points.append(probes)
    if len(replaced):
        ax.plot(*before[replaced].T, "x", color=GREY, label="is dropped")
        ax.plot(*after[replaced].T, "s", color=GREEN, ms=5, label="is drawn at random")
    return np.vstack(points)


def whole_run(problem: Problem, steps: Sequence[Step], iteration: int, true_beta: float) -> Figure:
    """The members after one iteration, beside the course of β over all of them."""
    _, members, best, _ = steps[iteration - 1]
    betas = [np.linalg.norm(step[2]) for step in steps]
    title = f"One run, now at β = {betas[iteration - 1]:.4f}"
    figure, (left, right) = plots.panels(title, 2, height=4.2)
    plots.limit_state(left, problem, (-5.3, 5.3, -5.3, 5.3))
    left.plot(*members.T, ".", color=BLUE, ms=5, label="members")
    left.plot(*best, **STAR, label="best point so far")
    right.plot(range(1, len(betas) + 1), betas, color=BLUE)
    right.plot(iteration, betas[iteration - 1], **STAR)
    right.axhline(abs(true_beta), color=GREEN, lw=1, label=f"true β, {abs(true_beta):.4f}")
    right.set(xlabel="iteration", ylabel="β of the best point")
    return plots.legend_below(figure, 5)


def median_run(run: Runs) -> Figure:
    title = f"The median run, which ends at β = {run.median:.3f}"
    return plots.snapshots(title, run.problem, run.populations, run.paths[0])
