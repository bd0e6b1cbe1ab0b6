"""Strokes for drawing structures."""

from matplotlib.patches import Polygon

from relialib_compendium.display.plots import GREY, RED, panels

STEEL = "#D5E6F2"


def canvas(title, xlim, ylim, height=3.2):
    figure, ax = panels(title, height=height)
    ax.set(xlim=xlim, ylim=ylim, aspect="equal")
    ax.axis("off")
    figure.subplots_adjust(0.02, 0.02, 0.98, 0.9)
    return figure, ax


def shape(ax, corners, fill=STEEL, **style):
    ax.add_patch(Polygon(corners, facecolor=fill, edgecolor="black", **style))


def block(ax, x, y, width, height, **style):
    shape(ax, [(x, y), (x + width, y), (x + width, y + height), (x, y + height)], **style)


def force(ax, tail, head, label=""):
    ax.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": RED, "lw": 1.6})
    ax.text(*tail, label, color=RED, ha="center", va="bottom")


def dimension(ax, start, end, label, offset):
    ax.annotate("", end, start, arrowprops={"arrowstyle": "<->", "color": GREY})
    x, y = ((a + b) / 2 + shift for a, b, shift in zip(start, end, offset))
    ax.text(x, y, label, ha="center", va="center")


def section(ax, x, y):
    """A rectangular cross-section, b wide and h high."""
    block(ax, x, y, 0.8, 1.6)
    dimension(ax, (x, y - 0.25), (x + 0.8, y - 0.25), "b (mm)", (0, -0.35))
    dimension(ax, (x + 1.05, y), (x + 1.05, y + 1.6), "h (mm)", (0.75, 0))
