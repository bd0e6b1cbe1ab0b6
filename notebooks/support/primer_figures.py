"""The figures of the primer."""

from collections.abc import Callable, Iterable

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.optimize import approx_fprime, minimize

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


def _as_problem(G: Callable, names: Iterable[str]) -> Problem:
    return Problem(lambda **u: G(np.array([*u.values()])), dict.fromkeys(names, Normal(0, 1)))


def valley(G: Callable, M: Callable) -> Figure:
    """M as a map, and along the line from the origin through its lowest point."""
    lowest = minimize(M, np.zeros(2), method="Nelder-Mead", tol=1e-9).x
    beta = np.linalg.norm(lowest)
    title = f"The lowest point of M is at β = {beta:.2f}, where g = {G(lowest):z.1f}"
    figure, (left, right) = plots.panels(title, 2, height=4.4)

    plots.limit_state(left, _as_problem(G, "fd"), (-5, 2, -5, 2))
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


def tangents(name: str, G: Callable, hlrf: Callable, names: Iterable[str]) -> Figure:
    """HL-RF's points, with its tangents at the first and at the last two."""
    points = np.array([np.zeros(2), *map(np.copy, hlrf(G, np.zeros(2)))])
    before, beta = np.linalg.norm(points[-2:], axis=1)
    has_settled = np.linalg.norm(points[-1] - points[-2]) < 1e-3
    end = "settles at" if has_settled else f"hops between β = {before:.2f} and"
    title = f"{name}: after {len(points) - 1} steps, HL-RF {end} β = {beta:.2f}"
    figure, ax = plots.panels(title, height=5.6)
    plots.limit_state(ax, _as_problem(G, names), (-4.5, 4.5, -4.5, 4.5))
    for u in [points[0], *points[-3:-1]]:
        gradient = approx_fprime(u, G)
        foot = u - G(u) * gradient / (gradient @ gradient)
        ax.axline(foot, foot + gradient[::-1] * [1, -1], color=GREEN, lw=0.8, label="tangent")
    ax.plot(*points.T, "o-", color=BLUE, ms=4, lw=0.7, label="steps")
    ax.plot(*points[-2:].T, "*", color=ORANGE, mec="black", ms=13, label="last two points")
    if has_settled:
        ax.add_patch(Circle((0, 0), beta, fill=False, color=GREY, ls="--", label="distance β"))
    return plots.legend_below(figure)
