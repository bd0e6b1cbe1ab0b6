"""The figures of bat_side_impact."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.figure import Figure

from relialib.as_printed import Runs
from relialib.results import FormResult
from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREY, ORANGE, RED, SKY

from . import sketch

K = np.array([2, 4, 6, 8])


def structure():
    title = "Fig. 2: the side impact, seen from above (a sketch, not to scale)"
    figure, ax = sketch.canvas(title, (-1, 13), (-3.6, 3.3), height=3.6)
    for x in (1.2, 7.4):
        for y in (-0.2, 2.8):
            sketch.block(ax, x, y, 1.3, 0.4, fill="black")
    body = [(0, 0.5), (0.5, 0), (9, 0), (10, 0.7), (10, 2.3), (9, 3), (0.5, 3), (0, 2.5)]
    sketch.shape(ax, body)
    sketch.shape(ax, [(2.4, 0.4), (7, 0.4), (7.4, 1.5), (7, 2.6), (2.4, 2.6)], fill="white")
    sketch.block(ax, 4.6, 0, 0.5, 0.4, fill=ORANGE)
    ax.text(4.85, 0.6, "B-pillar", ha="center")
    sketch.block(ax, 3.2, -1.9, 3.3, 1.4, fill="#DDDDDD")
    ax.text(4.85, -1.2, "barrier", ha="center", va="center")
    sketch.force(ax, (4.85, -3.3), (4.85, -1.9))
    ax.text(5.1, -2.8, "50 km/h", color=RED)
    ax.text(7.4, -1.3, "plates t1 to t4 (mm) decide\nthe pillar's acceleration", va="center")
    return figure


def iterations(runs: Runs, fosm: FormResult, printed: float) -> Figure:
    """Single runs, and not a band: the few that stick on the region's edge would fill the picture."""
    figure, axes = plots.panels("Fig. 1: the bats beside FOSM", 2)
    by_iteration = np.arange(1, len(runs.calls) + 1), np.arange(1, len(fosm.history) + 1)
    for ax, (x, x_fosm) in zip(axes, (by_iteration, (runs.calls, fosm.history_calls))):
        ax.plot(x, runs.history[:25].T, color=SKY, lw=0.6, label="the first 25 runs")
        ax.plot(x, np.median(runs.history, axis=0), color=BLUE, lw=2, label="median of all runs")
        ax.plot(x, np.median(runs.control.history, axis=0), "k:", label="median of random sampling")
        ax.plot(x_fosm, fosm.history, ".-", color=ORANGE, label="FOSM (HL-RF)")
        ax.axhline(printed, color=RED, ls="--", lw=1, label=f"the paper's β = {printed}")
    axes[0].set(xlabel="iteration", ylabel="β", xlim=(0, 70))
    axes[1].set(xlabel="calls of g, which is the cost")
    plots.log_x(axes[1])
    return plots.legend_below(figure, 5)


def design(runs, plates, point, model):
    figure, axes = plots.panels(
        f"The side impact ({model}): where the design point lies among the runs", 2
    )
    for ax, (a, b) in zip(axes, (("t1", "t2"), ("t3", "t4"))):
        ax.plot(runs[a], runs[b], "o", color=BLUE, ms=4, label=f"{len(runs[a])} runs")
        ax.plot(plates[a].mean, plates[b].mean, "k+", ms=10, label="mean")
        ax.plot(point[a], point[b], "*", color=ORANGE, mec="black", ms=13, label="design point")
        ax.set(xlabel=f"{a} (mm)", ylabel=f"{b} (mm)")
    return plots.legend_below(figure)


def uncertain(moment: str, printed: Mapping, widest: Callable, beta: float) -> Figure:
    """The printed ranges of β and their widths, over the band that a response surface allows."""
    source, name, allowed = {
        "mean": ("Fig. 3 and Table 2", "means", "the most that an exact β allows"),
        "std": ("Fig. 4 and Table 3", "deviations", "what an exact β gives"),
    }[moment]
    figure, (left, right) = plots.panels(f"{source}: the printed ranges beside {allowed}", 2, 4.3)
    low, high, shares = np.transpose([printed[moment, k] for k in K])
    k = np.linspace(0, 8.5, 18)
    least, most = widest(moment, k / 100)
    left.fill_between(k, least, most, color=SKY, alpha=0.4, lw=0, label=allowed)
    left.vlines(K, low, high, color=RED, lw=4, label="printed range")
    left.axhline(beta, color=GREY, lw=1, label=f"printed nominal β = {beta}")
    bound = 100 * (most - least) / (most + least)
    if moment == "std":  # every surface gives exactly this width, so the band is a line
        right.fill_between(k, bound, bound, color=SKY, alpha=0.4, lw=4)
    else:
        right.fill_between(k, 0, bound, color=SKY, alpha=0.4, lw=0)
    right.plot(K, shares, "X", color=RED, ms=8, label="printed uncertainty")
    too_wide = shares > np.interp(K, k, bound) + 0.05
    left.set(ylabel="β", title="the range of β")
    right.set_title(f"its width, which is too large in {too_wide.sum()} of the 4 rows")
    right.set(ylabel="uncertainty of β (%)", ylim=(0, None))
    for ax in (left, right):
        ax.set(xlabel=f"uncertainty of the {name} (%)", xticks=K)
    return plots.legend_below(figure, 2)
