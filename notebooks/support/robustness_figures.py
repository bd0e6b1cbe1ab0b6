"""The specification curves of robustness."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREEN, ORANGE, RED, SKY

from .readings import CLAIMS, Study, problems


@plots.our_style()
def curve(title: str, example: str, study: Study, limits: tuple[float, float]) -> Figure:
    """The readings in the order of their median β, and beneath each the options that made it."""
    prefix, (_, true) = next(iter(problems(example).items()))
    claim = f"{prefix}.search.beta"
    order = np.argsort(study.distances["median"].to_numpy(), kind="stable")

    figure = Figure((9.5, 7.5), dpi=100)
    figure.suptitle(title, fontsize=11)
    top, below = figure.subplots(2, sharex=True, height_ratios=(2, 3))
    figure.subplots_adjust(0.25, 0.12, 0.77, 0.94, hspace=0.04)
    _medians(top, study, order, limits)
    top.axhline(abs(true.beta), color=GREEN, lw=1, label="reference")
    top.axhline(float(CLAIMS[claim]["printed"]), color=RED, ls="--", lw=1, label="printed β")
    _options(below, study, order, claim)
    for ax in (top, below):
        ax.axvline(order.tolist().index(0), color=ORANGE, zorder=0, label="our main reading")
    return plots.legend_below(figure, 4)


def _medians(ax: Axes, study: Study, order: np.ndarray, limits: tuple[float, float]) -> None:
    x = np.arange(len(order))
    ends = study.distances.iloc[order]
    ax.fill_between(x, ends["low"], ends["high"], step="mid", color=SKY, alpha=0.5, lw=0)
    ax.fill([], [], color=SKY, alpha=0.5, label="90% of the runs")
    ax.plot(x, ends["median"], ".", color=BLUE, ms=4, label="median run")
    beyond = x[ends["median"] > limits[1]]
    if len(beyond):
        edge = np.full(len(beyond), limits[1])
        ax.plot(beyond, edge, "^", color=BLUE, ms=4, clip_on=False, label="median, off the scale")
    ax.set(ylim=limits, ylabel="β, as a distance")


def _options(ax: Axes, study: Study, order: np.ndarray, claim: str) -> None:
    """A line for each option: a tick where a reading takes it, and its shares at the right."""
    columns = {
        1.11: ("printed β is\nreproduced", study.reproduced(claim)),
        1.31: ("printed β lies\namong the runs", study.among(claim)),
    }
    at_right = {"transform": ax.get_yaxis_transform(), "size": 9, "ha": "center"}
    thickness = min(2, 330 / len(order))
    y = 0.0
    labels = {}
    for choice, options in study.choices.items():
        for option in options:
            taken = np.flatnonzero(study.options[choice].iloc[order] == option)
            ax.plot(taken, np.full(len(taken), y), "|", color="black", ms=7, mew=thickness)
            for x, (_, outcome) in columns.items():
                share = study.by_option(outcome, choice)[option]
                ax.text(x, y, f"{share:.0%}", va="center", **at_right)
            labels[y], y = f"{choice}: {option}", y + 1
        y += 0.6
    for x, (heading, _) in columns.items():
        ax.text(x, -1, heading, va="bottom", **at_right)
    over_both = "Share of the option's\nreadings in which the"
    ax.text(1.21, 1.11, over_both, transform=ax.transAxes, size=9, ha="center", weight="bold")
    ax.set_yticks(list(labels), labels.values(), fontsize=9)
    ax.set(ylim=(y - 0.5, -1), xticks=[], xlabel=f"the {len(order)} readings, by their median β")
    ax.tick_params(length=0)
