"""The figures of comparison."""

from relialib.compendium import plots
from relialib.compendium.plots import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY

SEARCH_STYLES = [(BLUE, "o-"), (ORANGE, "s-"), (GREEN, "^-"), ("black", "x:")]
OTHER_STYLES = [(GREY, "+-"), (PINK, "D-"), (SKY, "v-"), (RED, "*-")]


def success(rates, groups):
    title = "With our safeguards random sampling does as well as the searches; gradients do better"
    figure, axes = plots.panels(title, 3, height=4.6, sharey=True)
    styles = SEARCH_STYLES, SEARCH_STYLES, OTHER_STYLES
    for ax, (group, methods), its_styles in zip(axes, groups.items(), styles):
        for method, (colour, style) in zip(methods, its_styles):
            label = method.removeprefix("plain ")
            ax.plot(rates.index, 100 * rates[method], style, color=colour, ms=5, label=label)
        ax.set(title=group, xlabel="budget, in calls of g")
        plots.log_x(ax)
    axes[0].set(ylabel="runs with the right β, over 24 problems (%)", ylim=(-3, 103))
    return plots.legend_below(figure, 4)


def penalties(rates, names, values):
    title = "Does the multiplier free us from choosing r? All three searches together"
    figure, axes = plots.panels(title, len(names), height=3.8, sharey=True)
    for ax, name in zip(axes, names):
        ax.plot(values, 100 * rates[name][True], "o-", color=BLUE, label="multiplier method")
        ax.plot(values, 100 * rates[name][False], "x--", color=RED, label="plain penalty")
        plots.log_x(ax)
        ax.set(title=name, xlabel="penalty r", xticks=values[1::2])
    axes[0].set(ylabel="runs with the right β (%)", ylim=(-3, 103))
    return plots.legend_below(figure)
