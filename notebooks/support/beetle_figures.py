"""The figures of beetle_beam."""

import numpy as np

from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, RED

from . import sketch


def structure():
    title = "Fig. 3: the simply supported beam and its section"
    figure, ax = sketch.canvas(title, (-0.8, 12.5), (-1.9, 2.4))
    sketch.block(ax, 0, 0, 8, 0.7)
    for x in np.linspace(0, 8, 11):
        sketch.force(ax, (x, 1.6), (x, 0.7), "q (N/mm)" if x == 4 else "")
    for x in (0, 8):
        sketch.shape(ax, [(x, 0), (x - 0.35, -0.6), (x + 0.35, -0.6)], fill="white")
    ax.plot([7.8, 8.2], [-0.72, -0.72], "ko", mfc="white", ms=6)
    sketch.dimension(ax, (0, -1.15), (8, -1.15), "l (mm)", (0, -0.35))
    sketch.section(ax, 9.6, -0.4)
    return figure


def iterations(runs, hlrf, printed):
    title = "Fig. 2: the beetles beside the printed β, random sampling and FOSM"
    figure = plots.convergence(title, runs, hlrf, printed, steps=40)
    for ax in figure.axes:
        ax.set_ylim(top=max(3.2, 1.3 * runs.median), bottom=0.96 * runs.median)
    return figure


def two_points(problem, printed, nearest):
    figure, axes = plots.panels("The printed design point beside the nearest one", 2, height=4.4)
    turn = np.linspace(0, 2 * np.pi, 361)
    for ax, window in zip(axes, ((-3, 3, -4, 1), (-0.2, 1.8, -2.9, -1.4))):
        plots.limit_state(ax, problem, window)
        for u, colour, mark, name in ((printed, RED, "X", "printed"), (nearest, BLUE, "*", "true")):
            radius = np.linalg.norm(u)
            ax.plot(radius * np.cos(turn), radius * np.sin(turn), "--", color=colour, lw=1)
            ax.plot(*u, mark, color=colour, ms=11, label=f"{name} point, at {radius:.4f}")
    axes[1].set_title("close up")
    return plots.legend_below(figure, 4)
