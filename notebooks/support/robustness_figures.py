"""The specification curves of robustness."""

import numpy as np
from matplotlib.figure import Figure

from relialib.compendium import plots
from relialib.compendium.plots import BLUE, GREEN, GREY, ORANGE, RED, SKY

from .readings import cantilever, printed


def _curve(top, below, study, value, limits):
    """The readings in the order of their median, and beneath each the choices that made it."""
    table = study.table.sort_values("median", kind="stable")
    x, ours = np.arange(len(table)), list(table.index).index(0)
    size = min(4, 300 / len(x))
    top.vlines(x, table["low"], table["high"], color=SKY, lw=size, alpha=0.6, label="90% of runs")
    top.plot(x, table["control"], ".", color=GREY, ms=3, label="median of random sampling")
    beyond = table["median"] > limits[1]
    top.plot(x, table["median"], ".", color=BLUE, ms=5, label="median run")
    if beyond.any():
        edge = np.full(beyond.sum(), limits[1])
        top.plot(
            x[beyond], edge, "^", color=BLUE, ms=4, clip_on=False, label="median, off the scale"
        )
    top.axhline(study.true, color=GREEN, lw=1, label="true distance")
    top.axhline(value, color=RED, ls="--", lw=1, label="printed value")
    top.set(ylim=limits, ylabel="distance from the origin, |β|")
    for ax in (top, below):
        ax.axvline(ours, color=ORANGE, lw=1.5, zorder=0, label="the notebook's reading")

    y, labels = 0, {}
    for choice, options in study.choices.items():
        for option in options if len(options) > 1 else ():
            taken = x[table[choice] == option]
            below.plot(taken, np.full(len(taken), y), "|", color="black", ms=6, mew=size / 2)
            labels[y], y = f"{choice}: {option}", y + 1
        y += 0.6
    below.set_yticks(list(labels), labels.values(), fontsize=8)
    below.set(ylim=(y - 0.5, -1), xticks=[], xlabel=f"the {len(x)} readings, in order")
    below.tick_params(length=0)


def _figure(title, *curves):
    figure = Figure((9.5, 7), dpi=100)
    figure.suptitle(title, fontsize=11)
    axes = figure.subplots(2, len(curves), sharex="col", squeeze=False)
    figure.subplots_adjust(0.16, 0.12, 0.98, 0.91, wspace=0.45, hspace=0.04)
    for (top, below), (subtitle, *curve) in zip(axes.T, curves):
        _curve(top, below, *curve)
        top.set_title(subtitle)
    return plots.legend_below(figure, 4)


def immune(quadratic, beam):
    problem, point = cantilever(), [number.value for number in printed(beam.claim)]
    distance = np.linalg.norm(problem.to_u(dict(zip(problem.variables, point))))
    return _figure(
        "Immune: most readings give the quadratic's printed β, and all stall on the cantilever",
        ("quadratic, α = 0.015", quadratic, printed(quadratic.claim)[0].value, (2.55, 2.8)),
        ("cantilever: the printed point's distance", beam, distance, (0.5, 3.5)),
    )


def bat(study):
    title = "Bats: whether the median run gives the printed β depends on the reading"
    return _figure(title, ("", study, printed(study.claim)[0].value, (2.25, 3.5)))


def beetle(study):
    title = (
        "Beetles: in most readings the median run ends near the true β, far below the printed one"
    )
    return _figure(title, ("", study, printed(study.claim)[0].value, (2.3, 2.8)))
