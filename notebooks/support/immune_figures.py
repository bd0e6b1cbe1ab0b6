"""The figures of immune_cantilever."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy.special import ndtr

import relialib as rl
from relialib.as_printed import Runs
from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREEN, GREY, ORANGE, RED, SKY

from . import sketch
from .experiments import breitung
from .judging import Example


def structure():
    figure, ax = sketch.canvas(
        "Fig. 3: the cantilever and its end section", (-1, 12.5), (-1.6, 2.8)
    )
    sketch.block(ax, -0.5, -0.8, 0.5, 2.6, fill="white", hatch="////")
    sketch.block(ax, 0, 0, 7, 1)
    sketch.force(ax, (6.95, 2.2), (6.95, 1), "Py (N)")
    sketch.dimension(ax, (0, -0.45), (7, -0.45), "L (mm)", (0, -0.35))
    sketch.section(ax, 9.6, -0.3)
    sketch.force(ax, (10, 2.2), (10, 1.3), "Py (N)")
    sketch.force(ax, (8.4, 0.5), (9.6, 0.5))
    ax.text(8.8, 0.7, "Px (N)", color=RED, ha="center")
    return figure


def swarm(runs: Runs) -> Figure:
    title = f"The median run of the antibodies, which ends at β = {runs.median:.3f}"
    return plots.snapshots(title, runs.problem, runs.populations, runs.paths[0])


def iterations(runs, hlrf, table):
    title = "Fig. 2: Table 2's run beside our runs and FOSM"
    figure = plots.convergence(title, runs, hlrf, None, steps=len(table))
    figure.axes[0].plot(range(1, len(table) + 1), table, "x", color=RED, label="Table 2")
    figure.legends.clear()
    return plots.legend_below(figure, 5)


def two_cycle(cases: Mapping[float, Example]) -> Figure:
    """FOSM at the second α, where Table 4 begins, or at the first if there is no other."""
    alpha, found = list(cases.items())[:2][-1]
    problem, hlrf = found.problem, found.fosm
    figure, (left, right) = plots.panels(f"The first steps of FOSM, at α = {alpha:g}", 2)
    plots.limit_state(left, problem, (-4, 1, -1, 4))
    left.plot(*hlrf.path[:, :30], ".-", color=ORANGE, lw=0.6, label="FOSM's steps")
    left.plot(*hlrf.path[:, -2:], "o", color=RED, label="its last two points")
    steps = np.linalg.norm(np.diff(hlrf.path[:, :31]), axis=0)
    right.plot(np.arange(len(steps)) + 2, steps, ".-", color=ORANGE)
    right.set(xlabel="iteration", ylabel="length of the step, in u", ylim=(0, None))
    return plots.legend_below(figure, 4)


@plots.our_style()
def curvature(
    cases: Mapping[float, Example], search: Mapping[float, float], simulation: Mapping[float, float]
) -> Figure:
    """`search` and `simulation` hold the printed Pf for each printed α."""
    alphas, found = list(cases), list(cases.values())
    problem, u = found[-1].problem, found[-1].reference[1]
    orders = {
        "first order, Φ(−β)": [ndtr(-each.true_beta) for each in found],
        "second order": [breitung(each.problem, *each.reference) for each in found],
        "exact": [each.exact_pf for each in found],
    }
    figure, (left, right) = plots.panels(
        "Table 4: the curved limit state, and Pf with and without its curvature", 2, height=4.4
    )
    plots.limit_state(left, problem, (-5, 1, -1, 5))
    left.axline(u, u + u[::-1] * [1, -1], color=GREY, ls="-.", label="tangent line")
    left.set_title(f"α = {alphas[-1]}")
    for (name, pf), style in zip(orders.items(), ("--", ":", "-")):
        right.plot(alphas, pf, style, label=name)
    right.plot(*zip(*search.items()), "x", color=RED, label="printed, search")
    right.plot(*zip(*simulation.items()), "o", color=RED, mfc="none", label="printed, Monte Carlo")
    right.set(xlabel="α", ylabel="Pf", ylim=(0, None))
    return plots.legend_below(figure, 4)


@plots.our_style()
def overload(problem, strength, nearest, point, seed):
    title = "The stress at the printed loads, and the printed design point beside the nearest one"
    figure, (left, right) = plots.panels(title, 2, height=4.4)
    x = problem.to_x(np.random.default_rng(seed).standard_normal((3, 50_000)))
    counts, edges = np.histogram(strength - problem.g(**x), np.linspace(0, 1500, 76))
    left.stairs(counts / 500, edges, fill=True, color=GREY)
    left.axvline(strength, color="black", lw=1)
    left.text(
        strength,
        1.0,
        f"S = {strength:g} MPa",
        ha="center",
        va="bottom",
        transform=left.get_xaxis_transform(),
    )
    left.axvspan(strength, 1500, color=plots.FAILURE, zorder=0)
    left.set(xlabel="stress at the wall (MPa)", ylabel="beams per 20 MPa (%)", xlim=(0, 1500))

    # Cut along the plane that holds the origin and both points, so that distances are true.
    printed = problem.to_u(point)
    plane, places = np.linalg.qr(np.column_stack([nearest, printed]))
    plane, places = plane * np.sign(np.diag(places)), places * np.sign(np.diag(places))[:, None]

    def in_plane(along, across):
        return problem.g(**problem.to_x(np.tensordot(plane, [along, across], 1)))

    cut = rl.Problem(in_plane, {"along": rl.Normal(0, 1), "across": rl.Normal(0, 1)})
    plots.limit_state(right, cut, (-1, 2, -1.3, 1.5))
    for place, style, colour, name in zip(places.T, "*X", (BLUE, RED), ("nearest", "printed")):
        right.plot([0, place[0]], [0, place[1]], color=colour, lw=1)
        right.plot(
            *place, style, color=colour, ms=11, label=f"{name} point, at {np.hypot(*place):.3f}"
        )
    right.set(
        title="the plane through the origin and both points",
        xlabel="u, toward the nearest point",
        ylabel="u, across",
    )
    return plots.legend_below(figure, 4)


def cantilever_search(
    runs: Runs, true_beta: float, printed_beta: float, point: Mapping[str, float]
) -> Figure:
    distance = np.linalg.norm(runs.problem.to_u(point))
    title = f"Fig. 4: the search on the cantilever, where the median run ends at {runs.median:.2f}"
    figure, (left, right) = plots.panels(title, 2, height=4.4, sharey=True)
    plots.band(left, runs, transform=np.abs)
    bins = np.linspace(0.5, 4, 36)
    right.hist(np.abs(runs.beta), bins, orientation="horizontal", color=SKY, alpha=0.7)
    for ax in (left, right):
        ax.axhline(abs(true_beta), color=GREEN, label=f"the nearest point, {abs(true_beta):.3f}")
        ax.axhline(distance, color=RED, ls="--", label=f"the printed point, {distance:.3f}")
        ax.axhline(printed_beta, color=RED, ls="-.", lw=0.8, label=f"the printed β, {printed_beta}")
    left.set(xlabel="generation", ylabel="|β|, the distance from the origin", ylim=(0, 4))
    right.set(xlabel="runs that end there")
    return plots.legend_below(figure, 3)


def correlation(
    rhos: Sequence[float], by_reference: Sequence[float], by_eq_16: Sequence[float]
) -> Figure:
    title = "Fig. 5: the signed β against the correlation. The paper's β is its distance from zero"
    figure, ax = plots.panels(title)
    ax.plot(rhos, by_reference, "o-", color=BLUE, label="Nataf's model")
    ax.plot(
        rhos,
        by_eq_16,
        "s--",
        color=ORANGE,
        label="Eq. 16, linearised at the mean",
    )
    ax.axhline(0, color="black", lw=1)
    ax.set(xlabel="correlation of b and h", ylabel="β at the middle loads", xticks=rhos)
    return plots.legend_below(figure)
