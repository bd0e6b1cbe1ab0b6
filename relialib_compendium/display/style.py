"""The look of our figures. It holds only while we draw, so the user's settings stay as they are."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, GREY, FAILURE = "#CC79A7", "#56B4E9", "#666666", "#F6DCCB"

SETTINGS: dict[str, Any] = {
    "axes.prop_cycle": f"cycler(color={[BLUE, ORANGE, GREEN, RED, PINK, SKY, GREY]})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "font.size": 10,
    "legend.fontsize": 9,
    "legend.frameon": False,
}


@contextmanager
def our_style() -> Iterator[None]:
    """Apply our settings, over matplotlib's defaults, in a `with` block or a decorated function."""
    with matplotlib.style.context(["default", SETTINGS]):
        yield


class StyledAxes(Axes):
    """Axes whose titles and legends are in our style, also when they are added outside it."""

    set_title = our_style()(Axes.set_title)
    legend = our_style()(Axes.legend)


def load_ipython_extension(shell: object) -> None:
    """Style a whole kernel of the `relialib` command, so that no matplotlibrc changes its figures."""
    matplotlib.style.use(["default", SETTINGS])
