"""The small tables of the steps that the notebooks take by hand."""

import numpy as np

from relialib.compendium.sheet import Sheet
from relialib.searches import RandomStreams


def random_numbers(seed):
    """The stream of one run: `dice(rows, members)` gives uniform numbers in [0, 1)."""
    return RandomStreams([np.random.default_rng(seed)])


def members(**columns):
    """A row per member of one run. A column holds points `(2, 1, n)` or values `(1, n)`."""
    cells = {name.replace("_", " "): np.asarray(x)[..., 0, :].T for name, x in columns.items()}
    count = len(next(iter(cells.values())))
    return Sheet.of({"member": range(1, count + 1), **cells}, "z.3f")


def rounds(g, points, multipliers, symbol="λ"):
    """Where each round of the multiplier method ended."""
    columns = {
        "round": range(1, len(points) + 1),
        symbol: map(float, multipliers),
        "its best point u": points,
        "g there": [g(u) for u in points],
        "β = ‖u‖": map(np.linalg.norm, points),
    }
    return Sheet.of(columns, "z.3f")


def step(g, before, gradient, after):
    """One step of HL-RF."""
    columns = {
        "": ["before", "after"],
        "u": [before, after],
        "g": [g(before), g(after)],
        "gradient of g": [gradient, ""],
        "β = ‖u‖": map(np.linalg.norm, [before, after]),
    }
    return Sheet.of(columns, "z.3f")
