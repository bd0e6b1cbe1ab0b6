"""The figures of comparison."""

from collections.abc import Iterable, Mapping

import pandas as pd
from matplotlib.figure import Figure

from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY

SEARCH_STYLES = [(BLUE, "o-"), (ORANGE, "s-"), (GREEN, "^-"), ("black", "x:")]
OTHER_STYLES = [(GREY, "+-"), (PINK, "D-"), (SKY, "v-"), (RED, "*-")]


def success(rates: pd.DataFrame, groups: Mapping[str, Iterable[str]]) -> Figure:
    """A panel per group of methods. `rates` has a row per budget and a column per method."""
    title = "How often each method finds the right β on 24 problems, for a given budget"
    figure, axes = plots.panels(title, 3, height=4.8, sharey=True)
    figure.subplots_adjust(bottom=0.3)
    styles = SEARCH_STYLES, SEARCH_STYLES, OTHER_STYLES
    for ax, (group, methods), its_styles in zip(axes, groups.items(), styles):
        for method, (colour, style) in zip(methods, its_styles):
            ax.plot(rates.index, 100 * rates[method], style, color=colour, ms=5, label=method)
        plots.log_x(ax)
        ax.set(title=group, xlabel="budget, in calls of g", xticks=rates.index[::2])
        ax.grid(axis="y", color="0.9")
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18))
    axes[0].set(ylabel="runs with the right β (%)", ylim=(-3, 103))
    return figure
