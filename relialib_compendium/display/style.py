"""The look of our figures. It holds only while we draw, so the user's settings stay as they are."""

import inspect
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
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

_in_force = ContextVar("in_force", default=False)


@contextmanager
def our_style() -> Iterator[None]:
    """Apply our matplotlib settings inside a `with` block, or inside a function that this decorates.

    All other settings are matplotlib's defaults meanwhile, so that a user's `matplotlibrc` cannot
    change a committed figure.

    Yields
    ------
    None
        The user's settings are back when the block ends.
    """
    if _in_force.get():  # setting them again would take a millisecond for each nested call
        yield
        return
    token = _in_force.set(True)
    try:
        with matplotlib.style.context(["default", SETTINGS]):
            yield
    finally:
        _in_force.reset(token)


class StyledAxes(Axes):
    """Axes whose methods run in our style, wherever they are called from.

    Matplotlib reads its settings when a line, a title or a legend is added, and a notebook adds
    those after `plots.panels` has returned.
    """


for _name, _method in inspect.getmembers_static(Axes, inspect.isfunction):
    if not _name.startswith(("_", "get_")):
        setattr(StyledAxes, _name, our_style()(_method))
