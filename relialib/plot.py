"""`FormResult.plot` and its picture of the limit state, which alone need matplotlib."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._checks import Array, whole
from .display import point_text
from .problem import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.contour import ContourSet
    from matplotlib.figure import Figure
    from matplotlib.text import Text

BLUE, ORANGE, GREY, FAILURE, UNDEFINED = "#0072B2", "#E69F00", "#888888", "#F6DCCB", "#DDDDDD"
MOST_BARS = 15  # more names than this cannot be read
STAR: dict[str, Any] = {"marker": "*", "linestyle": "", "color": ORANGE, "mec": "k", "ms": 14}
LEGEND: dict[str, Any] = {"frameon": False, "fontsize": 9}


def plot(result: Any, problem: Problem | None, grid: int | None) -> Figure:
    """Draw a `FormResult`: the limit state of two variables, or else importance and convergence."""
    try:
        import matplotlib.pyplot as plt
    except ImportError as error:
        raise ModuleNotFoundError(
            "plot() needs matplotlib: install it with `pip install matplotlib`", name="matplotlib"
        ) from error
    figure, (left, right) = plt.subplots(ncols=2, figsize=(9.5, 4.4), layout="constrained")
    title = f"β = {result.beta:z.3f} and Pf = {result.pf:.3g}, by the {result.method} search"
    if not result.converged:
        title += ": NOT CONVERGED"
    figure.suptitle(title)
    if problem is not None and len(problem.names) == 2:
        side = (101 if problem.vectorized else 21) if grid is None else whole("grid", grid, 2)
        _limit_state(left, right, result, problem, side)
        legend = figure.legend(
            *right.get_legend_handles_labels(), loc="outside lower center", ncols=3, **LEGEND
        )
        _keep_as_text(legend.get_texts())
    else:
        _importance(left, result)
        _convergence(right, result)
    for ax in (left, right):
        ax.spines[["top", "right"]].set_visible(False)
        ax.title.set_fontsize(10)
    if "inline" in plt.get_backend():  # or a notebook would show the returned figure twice
        plt.close(figure)
    return figure


def _limit_state(left: Axes, right: Axes, result: Any, problem: Problem, side: int) -> None:
    """The same picture in the variables' own units, and in standard normal space."""

    def own_units(u: Array) -> Array:
        x = problem.to_x(u)
        return np.array([x[name] for name in problem.names])

    reach = max(3.5, 1.5 + max(map(abs, result.betas), default=0))
    u, g = g_on_grid(problem, (-reach, reach, -reach, reach), side)
    turn = np.linspace(0, 2 * np.pi, 181)
    radii = np.arange(1, reach, np.ceil(reach / 8))
    circles = np.array([np.cos(turn), np.sin(turn)])[..., None] * radii
    points = np.reshape([problem.to_u(point) for point in result.design_points], (-1, 2)).T

    for ax, place in ((left, own_units), (right, np.asarray)):
        shade_failure(ax, place(u), g)
        contours = ax.plot(*place(circles), color=GREY, lw=0.7)
        contours[0].set_label(f"contours of the density of u, at ‖u‖ = 1 to {radii[-1]:g}")
        ax.plot(*place(np.zeros(2)), "k+", label="medians")
        if points.size:
            nearest = point_text({name: result.design_point[name] for name in problem.names})
            ax.plot(*place(points[:, :1]), **STAR, label=f"design point: {nearest}")
        if points[:, 1:].size:
            ax.plot(*place(points[:, 1:]), "o", color=ORANGE, mec="k", label="other design points")
    first, second = (_with_unit(problem, name) for name in problem.names)
    left.set(title="in the variables' own units", xlabel=first, ylabel=second)
    horizontal, vertical = (f"u of {name}" for name in problem.names)
    right.set(title="in standard normal space", xlabel=horizontal, ylabel=vertical, aspect="equal")
    _keep_as_text([left.xaxis.label, left.yaxis.label, right.xaxis.label, right.yaxis.label])


def _keep_as_text(labels: Iterable[Text]) -> None:
    """Show names and units as written: matplotlib would read what lies between two $ as a formula."""
    for label in labels:
        label.set_parse_math(False)


def g_on_grid(problem: Problem, window: Sequence[float], side: int) -> tuple[Array, Array]:
    """The first two coordinates of u on a grid, and g there, which is NaN where it is undefined.

    `window` is the left, right, lower and upper edge, and `side` the number of points along each.
    Any other coordinates are held at 0.
    """
    left, right, lower, upper = window
    u = np.zeros((len(problem.names), side, side))
    u[:2] = np.meshgrid(np.linspace(left, right, side), np.linspace(lower, upper, side))
    x = problem.to_x(u.reshape(len(u), -1))
    tolerant = problem.limit_state.tolerant()  # the corners lie beyond where a search has to go
    return u[:2], tolerant.settle(tolerant(x), lambda: x)[0].reshape(side, side)


def shade_failure(ax: Axes, xy: Array, g: Array) -> ContourSet | None:
    """Draw the limit state on the grid `xy`, and shade where g fails and where it is undefined.

    Returns the failure region, if the grid reaches it.
    """
    undefined = np.isnan(g)
    if undefined.any():
        ax.contourf(*xy, undefined, [1e-6, 2], colors=[UNDEFINED])
        ax.fill([], [], facecolor=UNDEFINED, label="g is undefined")
    if not (g <= 0).any():
        return None
    g = np.clip(g, -1e100, 1e100)  # matplotlib leaves an infinite value blank
    failure = ax.contourf(*xy, g, [-np.inf, 0], colors=[FAILURE])
    ax.fill([], [], facecolor=FAILURE, edgecolor="k", label="failure, g ≤ 0")
    if (g > 0).any():
        ax.contour(*xy, g, [0], colors="k", linewidths=1)
    return failure


def _with_unit(problem: Problem, name: str) -> str:
    unit = getattr(problem.variables[name], "unit", "")
    return f"{name} ({unit})" if unit else name


def _importance(ax: Axes, result: Any) -> None:
    """A bar for each variable: to the right if high values fail, to the left if low ones do."""
    toward_failure = result.toward_failure
    if np.isnan(toward_failure).any():  # the user has had a warning of that
        toward_failure = np.array(list(result.alpha.values()))
    shares = {
        k: np.copysign(100 * result.importance[k], a) for k, a in zip(result.alpha, toward_failure)
    }
    names = sorted(shares, key=lambda name: -abs(shares[name]))[:MOST_BARS]
    values = np.nan_to_num([shares[name] for name in names])
    bars = ax.barh(names, values, color=np.where(values < 0, BLUE, ORANGE))
    _keep_as_text(ax.get_yticklabels())
    ax.bar_label(bars, fmt=lambda share: f"{abs(share):.0f}%", padding=3)
    ax.axvline(0, color="k", lw=0.8)
    ax.xaxis.set_major_formatter(lambda share, _: f"{abs(share):g}")
    title = "signed importance"
    if len(names) < len(shares):
        title += f", the largest {len(names)} of {len(shares)}"
    edge = 1.3 * max(np.abs(values).max(), 1e-3)
    ax.set(title=title, xlim=(-edge, edge), ylim=(len(names) - 0.4, -0.6))
    ax.set_xlabel("← fails when low      fails when high →\nshare of the uncertainty, %")


def _convergence(ax: Axes, result: Any) -> None:
    ax.plot(result.history_calls, result.history, ".-", color=BLUE, label="after each iteration")
    if result.history and result.calls > 1.5 * result.history_calls[-1]:
        calls, beta = [result.history_calls[-1], result.calls], [result.history[-1]] * 2
        ax.plot(calls, beta, ":", color=BLUE, label="looking for a nearer point")
    if np.isfinite(result.beta):
        ax.plot(result.calls, result.beta, **STAR, label="the result")
    ax.set(title="convergence", xlabel="calls of g", ylabel="β", xlim=(0, None))
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.legend(**LEGEND)
