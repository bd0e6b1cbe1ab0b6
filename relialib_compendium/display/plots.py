"""Figures that any replication needs. Neither importing nor using them changes `rcParams`."""

import io
import json
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relialib.as_printed import Runs
from relialib.plot import g_on_grid, shade_failure
from relialib.problem import Problem
from relialib.results import FormResult

from ..verdicts.records import output_folder
from .style import BLUE, ORANGE, RED, SKY, StyledAxes, our_style
from .style import FAILURE as FAILURE  # notebooks take the whole palette from here
from .style import GREEN as GREEN
from .style import GREY as GREY
from .style import PINK as PINK

WINDOW = (-5, 5, -5, 5)  # in u
GRID_POINTS = 121  # along each edge


@our_style()
def panels(title: str, columns: int = 1, height: float = 4.0, **options: Any) -> tuple[Figure, Any]:
    """Make a figure in our style, with its axes side by side.

    Parameters
    ----------
    title
        Plain text, which is the picture's alternative text too.
    columns, height
        The number of axes, and the figure's height in inches.
    **options
        For `Figure.subplots`, such as `sharey`.

    Returns
    -------
    tuple
        The figure, and its axes or an array of them. Their titles and legends are in our style.
    """
    width = 7 if columns == 1 else 9.5
    figure = Figure((width, height), dpi=100)
    figure.suptitle(title, fontsize=11, y=1 - 0.08 / height, parse_math=False)
    # Margins in inches. A layout engine would draw every figure twice.
    figure.subplots_adjust(0.8 / width, 1 / height, 1 - 0.25 / width, 1 - 0.6 / height)
    figure.subplots_adjust(wspace=0.12 if options.get("sharey") else 0.12 * columns)
    given = options.pop("subplot_kw", None) or {}
    if not given.keys() & {"axes_class", "polar", "projection"}:
        given = given | {"axes_class": StyledAxes}
    return figure, figure.subplots(ncols=columns, subplot_kw=given, **options)


@our_style()
def legend_below(figure: Figure, columns: int = 3) -> Figure:
    """Add one legend of `columns` columns for all panels, where it covers no data. Returns the figure."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        entries |= {label: handle for handle, label in zip(*ax.get_legend_handles_labels())}
    figure.legend(entries.values(), entries.keys(), loc="lower center", ncols=columns)
    return figure


@our_style()
def png(figure: Figure, stamp: str = "") -> bytes:
    """Render a figure as a PNG file with no date or version, and any warning `stamp` across it."""
    if stamp:
        figure.text(0.5, 0.5, stamp, size=18, color=RED, alpha=0.6, ha="center", va="center")
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=100, metadata={"Software": None})
    return buffer.getvalue()


def show(figure: Figure, name: str, stamp: str = "", play: Runs | None = None) -> None:
    """Save a figure in the run's output folder, and display it.

    Parameters
    ----------
    figure, name
        The figure, and its file's name without .png.
    stamp
        Any warning to write across it.
    play
        Runs in two variables. The first is saved beside the figure, for the report's slider.
    """
    from IPython.display import Image, display

    (output_folder("figures") / f"{name}.png").write_bytes(data := png(figure, stamp))
    if play:
        (output_folder("figures") / f"{name}.json").write_bytes(_frames(play))
    image = Image(data, metadata={"alt": figure.get_suptitle()})  # Colab's IPython has no alt=
    display(image, metadata={"play": name} if play else None)


@our_style()
def _frames(runs: Runs) -> bytes:
    """The first run of a problem in two variables, with u in hundredths, for the report's slider."""

    def points(u: np.ndarray) -> list[int]:
        return np.rint(100 * u.T).astype(int).ravel().tolist()

    shaded = shade_failure(Figure().subplots(), *g_on_grid(runs.problem, WINDOW, GRID_POINTS))
    failure = shaded.get_paths() if shaded else []
    frames = {
        "axes": _axis_names(runs.problem),
        "failure": [points(np.transpose(ring)) for path in failure for ring in path.to_polygons()],
        "populations": [points(u) for u in runs.populations],
        "best": [points(u) for u in runs.paths[0].T],
        "beta": [f"{beta:z.4f}" for beta in runs.history[0]],
        "calls": runs.calls,
    }
    return json.dumps(frames, separators=(",", ":")).encode() + b"\n"


def histories(runs: Sequence[FormResult] | Runs) -> np.ndarray:
    """Gather β with a row for each run and a column for each iteration. A stopped run keeps its last."""
    if isinstance(runs, Runs):
        return runs.history
    steps = max(len(run.history) for run in runs)
    return np.array([run.history + run.history[-1:] * (steps - len(run.history)) for run in runs])


@our_style()
def band(
    ax: Axes,
    runs: Sequence[FormResult] | Runs,
    by_calls: bool = False,
    transform: Callable[[np.ndarray], np.ndarray] = np.asarray,
    every: int = 1,
) -> None:
    """Draw the runs' median β, and the band from their 5th to their 95th percentile.

    Parameters
    ----------
    ax
        The axes to draw on.
    runs
        The result of `form_runs`, or of `as_printed`, whose control's median is drawn too.
    by_calls
        Whether to draw against the calls of g, and not the iteration.
    transform
        A function to apply to β first, such as `np.abs`.
    every
        How many steps count as one iteration.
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


@our_style()
def log_x(ax: Axes) -> None:
    """Make the x axis logarithmic, with plain numbers, which draw far faster than powers of ten."""
    ax.set_xscale("log")
    ax.xaxis.set_major_formatter(lambda x, _: f"{x:,.0f}" if x >= 1 else f"{x:g}")
    ax.minorticks_off()


@our_style()
def convergence(
    title: str,
    runs: Sequence[FormResult] | Runs,
    hlrf: FormResult,
    printed: float | None,
    steps: int,
    every: int = 1,
) -> Figure:
    """Draw a search's β beside that of HL-RF, by iteration and by calls of g.

    Parameters
    ----------
    title
        The figure's title.
    runs, hlrf
        The search's runs, and the result of HL-RF.
    printed
        The paper's β, or None.
    steps, every
        How many iterations the first panel shows, and how many steps count as one.

    Returns
    -------
    Figure
        The two panels.
    """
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


@our_style()
def limit_state(ax: Axes, problem: Problem, window: Sequence[float] = WINDOW) -> None:
    """Shade the failure region, in the plane of the first two coordinates of u.

    Parameters
    ----------
    ax, problem
        The axes to draw on, and the problem. Its other coordinates are held at 0.
    window
        The left, right, lower and upper edge, in u.
    """
    shade_failure(ax, *g_on_grid(problem, window, GRID_POINTS))
    ax.plot(0, 0, "k+", label="origin")
    x, y = (name.replace("$", r"\$") for name in _axis_names(problem))  # a $ starts a formula
    ax.set(xlim=window[:2], ylim=window[2:], aspect="equal", xlabel=x, ylabel=y)


def _axis_names(problem: Problem) -> list[str]:
    return [f"u of {name}" for name in problem.names[:2]]


@our_style()
def snapshots(
    title: str, problem: Problem, populations: Sequence[np.ndarray], path: np.ndarray
) -> Figure:
    """Draw one run's population at four of its iterations.

    Parameters
    ----------
    title, problem
        The figure's title, and a problem in two variables.
    populations
        The members in u after each iteration, a column for each.
    path
        The best point in u, with a column for each iteration.

    Returns
    -------
    Figure
        The four panels.
    """
    figure, axes = panels(title, 4, height=3.3, sharey=True)
    for ax, step in zip(axes, np.geomspace(1, len(populations), 4).round().astype(int)):
        limit_state(ax, problem)
        ax.plot(*populations[step - 1], ".", color=BLUE, ms=4, label="population")
        ax.plot(*path[:, step - 1], "*", color=ORANGE, mec="black", ms=11, label="best")
        ax.set(title=f"iteration {step}", xticks=[-4, 0, 4], yticks=[-4, 0, 4])
        ax.label_outer()
    return legend_below(figure, 4)
