"""Figures that any replication needs. Importing this sets the style."""

import io
import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._checks import Array
from ..evaluation.evaluator import Evaluator
from ..model.problem import Problem
from ..results import FormResult
from . import wording
from .records import VERDICTS, Row, output_folder
from .runs import Runs

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, GREY, FAILURE = "#CC79A7", "#56B4E9", "#666666", "#F6DCCB"
VERDICT_STYLES = {v: (wording.MARKS[v][1], marker) for v, marker in zip(VERDICTS, "o^XDs")}

mpl.rcdefaults()  # so that a matplotlibrc cannot change a committed figure
mpl.rcParams.update(
    {
        "axes.prop_cycle": f"cycler(color={[BLUE, ORANGE, GREEN, RED, PINK, SKY, GREY]})",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": 10,
        "font.size": 10,
        "legend.fontsize": 9,
        "legend.frameon": False,
    }
)


def panels(title: str, columns: int = 1, height: float = 4.0, **options: Any) -> tuple[Figure, Any]:
    """A figure and its axes. The title is plain text, and is the picture's alternative text too."""
    width = 7 if columns == 1 else 9.5
    figure = Figure((width, height), dpi=100)
    figure.suptitle(title, fontsize=11, y=1 - 0.08 / height, parse_math=False)
    # Margins in inches. A layout engine would draw every figure twice.
    figure.subplots_adjust(0.8 / width, 1 / height, 1 - 0.25 / width, 1 - 0.6 / height)
    figure.subplots_adjust(wspace=0.12 if options.get("sharey") else 0.12 * columns)
    return figure, figure.subplots(ncols=columns, **options)


def legend_below(figure: Figure, columns: int = 3) -> Figure:
    """One legend for all panels, where it cannot cover any data."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        entries |= {label: handle for handle, label in zip(*ax.get_legend_handles_labels())}
    figure.legend(entries.values(), entries.keys(), loc="lower center", ncols=columns)
    return figure


def png(figure: Figure, stamp: str = "") -> bytes:
    if stamp:
        figure.text(0.5, 0.5, stamp, size=18, color=RED, alpha=0.6, ha="center", va="center")
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=100, metadata={"Software": None})
    return buffer.getvalue()


def show(figure: Figure, name: str, stamp: str = "", play: Runs | None = None) -> None:
    """Save a figure and display it, rendering it once. A run to `play` is saved beside it."""
    from IPython.display import Image, display

    (output_folder("figures") / f"{name}.png").write_bytes(data := png(figure, stamp))
    if play:
        (output_folder("figures") / f"{name}.json").write_bytes(_frames(play))
    display(Image(data, alt=figure.get_suptitle()), metadata={"play": name} if play else None)


def _frames(runs: Runs) -> bytes:
    """The first run of a problem in two variables, with u in hundredths, for the report's slider."""

    def points(u: Array) -> list[int]:
        return np.rint(100 * u.T).astype(int).ravel().tolist()

    ax = Figure().subplots()
    limit_state(ax, runs.problem)
    failure = [path for filled in ax.collections[:1] for path in filled.get_paths()]
    frames = {
        "axes": _axis_names(runs.problem),
        "failure": [points(np.transpose(ring)) for path in failure for ring in path.to_polygons()],
        "populations": [points(u) for u in runs.populations],
        "best": [points(u) for u in runs.paths[0].T],
        "beta": [f"{beta:z.4f}" for beta in runs.history[0]],
        "calls": runs.calls,
    }
    return json.dumps(frames, separators=(",", ":")).encode() + b"\n"


def histories(runs: Sequence[FormResult] | Runs) -> Array:
    """β with a row per run and a column per iteration. A run that has stopped keeps its last."""
    if isinstance(runs, Runs):
        return runs.history
    steps = max(len(run.history) for run in runs)
    return np.array([run.history + run.history[-1:] * (steps - len(run.history)) for run in runs])


def band(
    ax: Axes,
    runs: Sequence[FormResult] | Runs,
    by_calls: bool = False,
    transform: Callable[[Array], Array] = np.asarray,
    every: int = 1,
) -> None:
    """The runs' median β and its 5% to 95% band, against calls of g or `every` so many steps.

    Runs as printed get their control's median too.
    """
    shown = np.s_[..., every - 1 :: every]
    betas = transform(histories(runs)[shown])
    low, median, high = np.percentile(betas, [5, 50, 95], axis=0)
    calls = runs.calls if isinstance(runs, Runs) else max((r.history_calls for r in runs), key=len)
    x = np.array(calls)[shown] if by_calls else np.arange(1, len(median) + 1)
    ax.fill_between(x, low, high, color=SKY, alpha=0.45, lw=0, label=f"90% of {len(betas)} runs")
    ax.plot(x, median, color=BLUE, label="their median")
    if isinstance(runs, Runs):
        control = np.median(transform(runs.control.history[shown]), axis=0)
        ax.plot(x, control, ":", color="black", label="median of random sampling")
    ax.set(xlabel="calls of g" if by_calls else "iteration", ylabel="β")
    if by_calls:
        log_x(ax)
    else:
        ax.xaxis.get_major_locator().set_params(integer=True, nbins=5)  # type: ignore[call-arg]


def log_x(ax: Axes) -> None:
    """A logarithmic axis with plain numbers, which also draws far faster than powers of ten."""
    ax.set_xscale("log")
    ax.xaxis.set_major_formatter(lambda x, _: f"{x:,.0f}" if x >= 1 else f"{x:g}")
    ax.minorticks_off()


def convergence(
    title: str,
    runs: Sequence[FormResult] | Runs,
    hlrf: FormResult,
    printed: float | None,
    steps: int,
    every: int = 1,
) -> Figure:
    """A search beside HL-RF: its first `steps` iterations, and all of it by calls of g."""
    figure, (left, right) = panels(title, 2)
    for ax, x in ((left, range(1, len(hlrf.history) + 1)), (right, hlrf.history_calls)):
        band(ax, runs, by_calls=ax is right, every=every if ax is left else 1)
        ax.plot(x, hlrf.history, ".-", color=ORANGE, label="FOSM (HL-RF)")
        if printed is not None:
            ax.axhline(printed, color=RED, ls="--", lw=1, label=f"the paper's β = {printed}")
    left.set(xlim=(0.5, steps + 0.5), title="by iteration")
    if every > 1:
        left.set_xlabel(f"iteration (for the search, a round of {every} steps)")
    right.set_title("by calls of g, which is the cost")
    return legend_below(figure, 5)


def limit_state(ax: Axes, problem: Problem, window: Sequence[float] = (-5, 5, -5, 5)) -> None:
    """Shade the failure region in the plane of the first two coordinates of u."""
    grid = np.meshgrid(
        np.linspace(window[0], window[1], 121), np.linspace(window[2], window[3], 121)
    )
    with Evaluator(problem) as g:
        values = g(np.array([*grid, *[0 * grid[0]] * (g.dim - 2)]))
    if np.nanmin(values) < 0 < np.nanmax(values):
        ax.contourf(*grid, values, [-np.inf, 0], colors=[FAILURE])
        ax.contour(*grid, values, [0], colors="black", linewidths=1)
    ax.fill([], [], facecolor=FAILURE, edgecolor="black", label="failure, g ≤ 0")
    ax.plot(0, 0, "k+", label="origin")
    x, y = (name.replace("$", r"\$") for name in _axis_names(problem))  # a $ starts a formula
    ax.set(xlim=window[:2], ylim=window[2:], aspect="equal", xlabel=x, ylabel=y)


def _axis_names(problem: Problem) -> list[str]:
    return [f"u of {name}" for name in problem.names[:2]]


def closing_in(title: str, problem: Problem, method: str, **options: Any) -> Figure:
    """`snapshots` of one run of `form`."""
    from ..toolbox.form import form

    seen: list[Array] = []
    result = form(problem, method, strict=False, watch=seen.append, **options)
    return snapshots(title, problem, [population[:, 0] for population in seen], result.path)


def snapshots(title: str, problem: Problem, populations: Sequence[Array], path: Array) -> Figure:
    """One run's population at four of its iterations, on a problem of two variables."""
    figure, axes = panels(title, 4, height=3.3, sharey=True)
    for ax, step in zip(axes, np.geomspace(1, len(populations), 4).round().astype(int)):
        limit_state(ax, problem)
        ax.plot(*populations[step - 1], ".", color=BLUE, ms=4, label="population")
        ax.plot(*path[:, step - 1], "*", color=ORANGE, mec="black", ms=11, label="best")
        ax.set(title=f"iteration {step}", xticks=[-4, 0, 4], yticks=[-4, 0, 4])
        ax.label_outer()
    return legend_below(figure, 4)


def verdict_map(rows: Iterable[Row]) -> Figure:
    """One tile per printed result, with a line for each paper and a group for each table."""
    from .verdict_map import verdict_map as draw  # that module imports this one

    return draw(rows)
