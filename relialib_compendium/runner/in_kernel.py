"""What each kernel of the `relialib` command runs before a notebook's first cell."""

import warnings

# IPython's own exit() and quit() raise nothing, and stop the kernel some cells later.
from sys import exit  # noqa: F401
from sys import exit as quit  # noqa: F401

from relialib_compendium.display.style import load_ipython_extension

load_ipython_extension(None)  # so that no matplotlibrc changes a figure
# Python's own form names a file of this machine, which would then be on a run's page.
warnings.formatwarning = lambda message, *place: f"Warning: {message}\n"
