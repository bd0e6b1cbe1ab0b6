"""The figures of the primer."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import minimize

from relialib import Normal, Problem
from relialib.results import FormResult
from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREEN, GREY, ORANGE, RED, SKY


def overlap(R: Normal, S: Normal) -> Figure:
    figure, ax = plots.panels("A weak rope can meet a heavy load", height=3.2)
    ends = [each.from_u(u) for each in (R, S) for u in (-4, 4)]
    x = np.linspace(min(ends), max(ends), 600)
    for variable, colour, name in ((S, ORANGE, "load S"), (R, BLUE, "resistance R")):
        density = np.exp(-(variable.to_u(x) ** 2) / 2) / (variable.std * np.sqrt(2 * np.pi))
        ax.fill_between(x, density, color=colour, alpha=0.5, lw=0, label=name)
    ax.set(xlabel="force (kN)", ylabel="probability density (1/kN)", ylim=(0, None))
    return plots.legend_below(figure)


def two_spaces(problem: Problem, result: FormResult, seed: int) -> Figure:
    title = "3,000 ropes and loads, in kN and in standard normal space"
    figure, (left, right) = plots.panels(title, 2, height=4.5)
    u = np.random.default_rng(seed).standard_normal((2, 3000))
    x = problem.to_x(u)
    failed = problem.g(**x) <= 0
    reach = max(4.5, abs(result.beta) + 1)  # the cloud and the design point stay in view
    grid = problem.to_x(np.meshgrid(*[np.linspace(-reach, reach, 61)] * 2))
    margin = problem.g(**grid)
    left.contourf(grid["R"], grid["S"], margin, [-np.inf, 0], colors=[plots.FAILURE])
    left.contour(grid["R"], grid["S"], margin, [0], colors="black", linewidths=1)
    left.set(xlabel="R (kN)", ylabel="S (kN)")
    plots.limit_state(right, problem, (-reach, reach, -reach, reach))
    views = (left, [x["R"], x["S"]], result.design_point.values()), (right, u, result.u)
    for ax, (a, b), point in views:
        ax.plot(a[~failed], b[~failed], ".", color=SKY, ms=2, zorder=1, label="holds")
        ax.plot(a[failed], b[failed], "x", color=RED, ms=5, label="breaks")
        ax.plot(*point, "*", color=ORANGE, mec="black", ms=13, label="design point")
    right.plot([0, result.u[0]], [0, result.u[1]], color=BLUE, lw=2, label="distance β")
    return plots.legend_below(figure, 6)


def _as_problem(G: Callable) -> Problem:
    return Problem(lambda f, d: G(np.array([f, d])), {"f": Normal(0, 1), "d": Normal(0, 1)})


@plots.our_style()
def valley(G: Callable, M: Callable) -> Figure:
    """M as a map, and along the line from the origin through its lowest point."""
    lowest = minimize(M, np.zeros(2), method="Nelder-Mead", tol=1e-9).x
    beta = np.linalg.norm(lowest)
    title = f"The lowest point of M is at β = {beta:.2f}, where g = {G(lowest):z.1f}"
    figure, (left, right) = plots.panels(title, 2, height=4.4)

    plots.limit_state(left, _as_problem(G), (-5, 2, -5, 2))
    grid = np.array(np.meshgrid(*[np.linspace(-5, 2, 201)] * 2))
    left.contour(*grid, M(grid) - M(lowest), [0.5, 2, 4, 8, 16], colors=BLUE, linewidths=0.8)
    left.plot(*lowest, "*", color=ORANGE, mec="black", ms=13, label="lowest point")
    left.set_title("the contours of M")

    distance = np.linspace(0, 5, 1001)
    line = np.outer(lowest / beta, distance)
    right.plot(distance, M(line), color=BLUE, label="M")
    right.plot(distance, distance**2, ":", color=GREY, label="‖u‖² alone")
    right.fill_between(distance, 30, where=G(line) <= 0, color=plots.FAILURE)
    right.plot(beta, M(lowest), "*", color=ORANGE, mec="black", ms=13)
    right.set(title="a cut across the valley", xlabel="distance from the origin", ylim=(0, 30))
    return plots.legend_below(figure, 5)


@plots.our_style()
def paths(G: Callable, by_hlrf: Sequence[np.ndarray], by_rounds: Sequence[np.ndarray]) -> Figure:
    """The points that the two methods reach, on their way to the same design point."""
    figure, axes = plots.panels("Two ways to the design point", 2, height=4.4)
    points = np.array([[0, 0], *by_hlrf, *by_rounds])
    middle, reach = (points.min(0) + points.max(0)) / 2, np.ptp(points, axis=0).max() / 2 + 0.5
    window = np.ravel([middle - reach, middle + reach], order="F")
    methods = (
        ("HL-RF, step by step", by_hlrf, BLUE),
        ("the multiplier method, round by round", by_rounds, GREEN),
    )
    for ax, (title, reached, colour) in zip(axes, methods):
        plots.limit_state(ax, _as_problem(G), window)
        ax.plot(*np.transpose([[0, 0], *reached]), "o-", color=colour, ms=4, lw=1)
        ax.plot(*reached[-1], "*", color=ORANGE, mec="black", ms=13, label="its last point")
        ax.set_title(title)
    return plots.legend_below(figure)
