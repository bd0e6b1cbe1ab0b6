"""Pictures of a search that a notebook writes out: one step, and a whole run."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relialib import Problem
from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREEN, GREY, ORANGE

from .teaching import Objective, Step

SHOWN = 12  # members in the picture of one step: more arrows would hide each other


def _square_round(points: np.ndarray) -> tuple[float, float, float, float]:
    x, y = (points.min(axis=0) + points.max(axis=0)) / 2
    half = np.ptp(points, axis=0).max() / 2 + 0.3
    return x - half, x + half, y - half, y + half


def _best(ax: Axes, point: np.ndarray) -> None:
    ax.plot(*point, "*", color=ORANGE, mec="black", ms=14, label="best point so far")


def one_step(problem: Problem, M: Objective, steps: Sequence[Step], iteration: int) -> Figure:
    """The members' moves in one iteration, counted from 2, beside the numbers that it changes.

    The search's notes say what to draw. A boolean array marks the members that made one kind of
    move, and its key labels their arrows. A member that none marks was replaced, and gets no
    arrow. A note that is a number is listed beside the picture.
    """
    iteration = min(iteration, len(steps))
    before, after, best, notes = steps[iteration - 1]
    shown = np.unique(np.linspace(0, len(after) - 1, SHOWN).astype(int))
    kinds = {name: note[shown] for name, note in notes.items() if np.ndim(note)}
    title = f"Iteration {iteration} of one run: {len(shown)} of its {len(after)} members"
    medians = [np.median(M(members)) for members in (before, after)]
    before, after = before[shown], after[shown]
    figure, (ax, side) = plots.panels(title, 2, height=5.2, width_ratios=(6, 5))
    plots.limit_state(ax, problem, _square_round(np.vstack([before, after, best, [0, 0]])))
    for (name, moved), colour in zip(kinds.items(), (BLUE, GREEN)):
        for start, end in zip(before[moved], after[moved]):
            arrow = {"arrowstyle": "-|>", "color": colour, "shrinkA": 2, "shrinkB": 0}
            ax.annotate("", end, start, arrowprops=arrow)
        ax.plot(*before[moved].T, "o", color=colour, mfc="white", ms=5, label=name)
    replaced = ~np.any([np.zeros(len(after), bool), *kinds.values()], axis=0)
    if replaced.any():
        ax.plot(*before[replaced].T, "x", color=GREY, label="is dropped")
        ax.plot(*after[replaced].T, "s", color=GREEN, ms=5, label="is drawn at random")
    _best(ax, best)

    points = np.array([steps[max(iteration - 2, 0)][2], best])
    rows = {
        "": ["before", "after"],
        "best point: β": [f"{beta:.3f}" for beta in np.linalg.norm(points, axis=1)],
        "best point: g": [f"{g:z.3f}" for g in problem.g(**problem.to_x(points.T))],
        "best point: M": [f"{m:,.1f}" for m in M(points)],
        "all members: median M": [f"{median:,.0f}" for median in medians],
    }
    earlier = steps[max(iteration - 2, 0)][3]
    rows |= {k: [f"{earlier[k]:.2f}", f"{x:.2f}"] for k, x in notes.items() if k not in kinds}
    side.axis("off")
    for line, (name, values) in enumerate(rows.items()):
        y, weight = 0.85 - 0.1 * line, "normal" if name else "bold"
        side.text(-0.2, y, name)
        for x, value in zip((0.6, 0.95), values):
            side.text(x, y, value, ha="right", weight=weight)
    return plots.legend_below(figure, 3)


def whole_run(problem: Problem, steps: Sequence[Step], iteration: int, true_beta: float) -> Figure:
    """The members after one iteration, beside the course of β over all of them."""
    _, members, best, _ = steps[iteration - 1]
    betas = [np.linalg.norm(step[2]) for step in steps]
    title = f"One run, after iteration {iteration}: β = {betas[iteration - 1]:.4f}"
    figure, (left, right) = plots.panels(title, 2, height=4.2)
    plots.limit_state(left, problem, (-5.3, 5.3, -5.3, 5.3))
    left.plot(*members.T, ".", color=BLUE, ms=5, label="members")
    _best(left, best)
    right.plot(range(1, len(betas) + 1), betas, color=BLUE)
    right.plot(iteration, betas[iteration - 1], "*", color=ORANGE, mec="black", ms=14)
    right.axhline(abs(true_beta), color=GREEN, lw=1, label=f"true β, {abs(true_beta):.4f}")
    right.set(xlabel="iteration", ylabel="β of the best point")
    return plots.legend_below(figure, 5)
