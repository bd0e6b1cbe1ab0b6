"""The picture of all verdicts: a square for each printed number, a disc for each claim in words."""

from collections.abc import Iterable, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from ..verdicts import tally, wording
from ..verdicts.records import VERDICTS, Row
from . import plots
from .style import our_style

# Lengths are in tiles.
LEAST_WIDTH = 50  # of the longest line, which keeps a few tiles from growing to fill the figure
NAMES_WIDTH = 4.8  # of the papers' names, on the left
PAPER_HEIGHT = 2.4
KEY_LINE_HEIGHT = 1.4
KEY_ENTRY_WIDTH = 8.2
FIGURE_WIDTH, TITLE_HEIGHT = 11, 0.4  # in inches


@our_style()
def verdict_map(rows: Iterable[Row]) -> Figure:
    """Draw a tile for each row of `verdicts.csv`, a line for each paper and a group for each table."""
    rows = list(rows)
    kinds = {
        "printed number{s}": [row for row in rows if not wording.is_statement(row)],
        "claim{s} in words": [row for row in rows if wording.is_statement(row)],
    }
    counted = {_counted(name, len(group)): group for name, group in kinds.items() if group}
    figure, ax = plots.panels(f"The verdicts on {' and '.join(counted)}")

    width, y = float(LEAST_WIDTH), 1.5
    for paper, places in tally.by_place(rows).items():
        width = max(width, _draw_paper(ax, y, paper, places))
        y += PAPER_HEIGHT
    for name, group in counted.items():
        _draw_key(ax, y, name, group)
        y += KEY_LINE_HEIGHT

    height = FIGURE_WIDTH * y / (NAMES_WIDTH + width) + TITLE_HEIGHT
    figure.set_size_inches(FIGURE_WIDTH, height)
    figure.suptitle(figure.get_suptitle(), fontsize=11, y=1 - 0.1 / height)
    figure.subplots_adjust(left=0, bottom=0, right=1, top=1 - TITLE_HEIGHT / height)
    ax.set(xlim=(-NAMES_WIDTH, width), ylim=(y, 0))
    ax.set_axis_off()
    return figure


def _counted(name: str, count: int) -> str:
    return f"{count} {name.format(s='' if count == 1 else 's')}"


def _draw_paper(ax: Axes, y: float, paper: str, places: dict[str, list[Row]]) -> float:
    """Draw one paper's line of tiles, and return its width."""
    ax.text(-0.8, y, paper, ha="right", va="center", parse_math=False)
    x = 0.0
    for place, group in places.items():
        ax.text(x - 0.45, y - 0.7, place, size=8, color=plots.GREY, parse_math=False)
        for i, row in enumerate(group):
            _draw_tile(ax, x + i, y, row)
        label_width = 0.36 * len(place)
        x += max(len(group), label_width) + 0.7
    return x


def _draw_key(ax: Axes, y: float, name: str, rows: Sequence[Row]) -> None:
    """Draw a line that names each verdict among `rows`, and says how many have it."""
    ax.text(-0.45, y, f"{name}:", size=9, va="center")
    x = KEY_ENTRY_WIDTH + 0.5
    for verdict in VERDICTS:
        alike = [row for row in rows if row["verdict"] == verdict]
        if alike:
            _draw_tile(ax, x, y, alike[0])
            ax.text(x + 0.7, y, f"{wording.verdict(alike[0])}: {len(alike)}", size=9, va="center")
            x += KEY_ENTRY_WIDTH


def _draw_tile(ax: Axes, x: float, y: float, row: Row) -> None:
    sign, colour = wording.MARKS[row["verdict"]]
    if wording.is_statement(row):
        ax.add_patch(Circle((x, y), 0.47, facecolor=colour))
    else:
        ax.add_patch(Rectangle((x - 0.45, y - 0.45), 0.9, 0.9, facecolor=colour))
    ax.text(x, y + 0.04, sign, size=9, color="white", ha="center", va="center", weight="bold")
