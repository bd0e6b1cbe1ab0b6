"""The figures of immune_cantilever."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy.special import ndtr

import relialib as rl
from relialib.as_printed import Runs
from relialib_compendium.display import plots
from relialib_compendium.display.plots import BLUE, GREEN, GREY, ORANGE, RED, SKY
from relialib_compendium.verdicts.one_run import share_near
from relialib_compendium.verdicts.rules import ALLOWED

from . import sketch
from .judging import Example, breitung


def structure():
    title = "Fig. 3: the cantilever and its end section"
    figure, ax = sketch.canvas(title, (-1, 12.5), (-1.6, 2.8))
    sketch.block(ax, -0.5, -0.8, 0.5, 2.6, fill="white", hatch="////")
    sketch.block(ax, 0, 0, 7, 1)
    sketch.force(ax, (6.95, 2.2), (6.95, 1), "Py (N)")
    sketch.dimension(ax, (0, -0.45), (7, -0.45), "L (mm)", (0, -0.35))
    sketch.section(ax, 9.6, -0.3)
    sketch.force(ax, (10, 2.2), (10, 1.3), "Py (N)")
    sketch.force(ax, (8.4, 0.5), (9.6, 0.5))
    ax.text(8.8, 0.7, "Px (N)", color=RED, ha="center")
    return figure


def iterations(runs, hlrf, table):
    title = "Fig. 2: Table 2's run beside our runs and FOSM"
    figure = plots.convergence(title, runs, hlrf, None, steps=len(table))
    figure.axes[0].plot(range(1, len(table) + 1), table, "x", color=RED, label="Table 2")
    figure.legends.clear()
    return plots.legend_below(figure, 5)


def curvature(
    alphas: Sequence[float], found: Sequence[Example], search: Mapping, simulation: Mapping
) -> Figure:
    """`search` and `simulation` hold the printed Pf for each printed α."""
    problem = found[-1].problem
    u = found[-1].reference[1]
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


def equivalent_normal(L: rl.LogNormal, at: float, normal: rl.Normal) -> Figure:
    title = f"Eq. 5: at {at:,.0f} mm the two curves are equally high, and their tails equally large"
    figure, ax = plots.panels(title, height=3.6)
    x = np.linspace(1400, 4200, 561)
    curves = {
        "the lognormal L": (L, BLUE),
        f"its equivalent normal, {normal.mean:,.0f} ± {normal.std:.0f} mm": (normal, ORANGE),
    }
    for name, (variable, colour) in curves.items():
        density = np.gradient(ndtr(variable.to_u(x)), x)
        ax.plot(x, density, color=colour, label=name)
        ax.fill_between(x, density, where=x >= at, color=colour, alpha=0.3, lw=0)
    ax.axvline(at, color="black", lw=1)
    ax.set(xlabel="L (mm)", ylabel="probability density", ylim=(0, None), yticks=[])
    return plots.legend_below(figure)


def overload(problem: rl.Problem, strength: float, seed: int) -> Figure:
    figure, ax = plots.panels("The stress in 50,000 beams, at the middle loads", height=3.6)
    x = problem.to_x(np.random.default_rng(seed).standard_normal((3, 50_000)))
    counts, edges = np.histogram(strength - problem.g(**x), np.linspace(0, 1500, 76))
    ax.stairs(counts, edges, fill=True, color=SKY)
    ax.axvline(strength, color="black", lw=1, label=f"the strength S, {strength:g} MPa")
    ax.axvspan(strength, 1500, color=plots.FAILURE, zorder=0, label="failure")
    ax.set(xlabel="stress at the wall (MPa)", ylabel="beams", xlim=(0, 1500))
    return plots.legend_below(figure)


def cantilever_search(
    runs: Runs, true_beta: float, printed_beta: float, point: Mapping[str, float]
) -> Figure:
    """The runs' β must be the paper's, which has no sign."""
    title = f"Fig. 4: the search on the cantilever, where the median run ends at {runs.median:.2f}"
    figure, (left, right) = plots.panels(title, 2)
    plots.band(left, runs)
    plots.band(right, runs, transform=lambda beta: ndtr(-beta))
    levels = [
        ("the nearest point", abs(true_beta), GREEN, "-"),
        ("the printed point", np.linalg.norm(runs.problem.to_u(point)), RED, "--"),
        ("the printed β", printed_beta, RED, "-."),
    ]
    for name, beta, colour, style in levels:
        left.axhline(beta, color=colour, ls=style, label=f"{name}, {beta:.3f}")
        right.axhline(ndtr(-beta), color=colour, ls=style)
    left.set(xlabel="generation", ylabel="|β|, the distance from the origin", ylim=(0, 4))
    right.set(xlabel="generation", ylabel="Pf as the paper has it, Φ(−|β|)")
    return plots.legend_below(figure)


def penalties(trials: Mapping[float, Sequence[Runs]], true_beta: float) -> Figure:
    """For each r, `trials` holds the runs with λ = 0 and those with λ updated."""
    figure, ax = plots.panels(f"The cantilever: how many runs end within {ALLOWED} of the true β")
    styles = {"λ = 0": (RED, "x--"), "λ updated every 10 generations": (BLUE, "o-")}
    for by_r, (name, (colour, style)) in zip(zip(*trials.values()), styles.items()):
        shares = [100 * share_near(runs, true_beta) for runs in by_r]
        ax.plot(list(trials), shares, style, color=colour, mfc="none", ms=8, label=name)
    plots.log_x(ax)
    ax.set(
        xlabel="penalty r (we borrow 1,000 from the paper's Sec. 4)",
        ylabel=f"% of {len(by_r[0].beta)} runs",
    )
    return plots.legend_below(figure)


def correlation(
    rhos: Sequence[float], by_reference: Sequence[float], by_eq_16: Sequence[float], found: Mapping
) -> Figure:
    """For each of two penalties, `found` holds the runs' final distances at each correlation."""
    figure, (left, right) = plots.panels(
        "Fig. 5: β against the correlation, at the middle loads", 2
    )
    left.plot(rhos, by_eq_16, "s--", color=ORANGE, label="Eq. 16, linearised at the mean")
    right.plot(rhos, np.abs(by_reference), color=GREEN, label="the reference")
    for (r, betas), colour in zip(found.items(), (RED, BLUE)):
        right.plot(rhos, betas, "_", color=colour, label=f"an immune run at r = {r:g}")
    left.set(xlabel="correlation of b and h", ylabel="β of Eq. 16, which has a sign")
    right.set(xlabel="correlation of b and h", ylabel="|β|, the distance")
    return plots.legend_below(figure)
