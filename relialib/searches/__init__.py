"""Population searches. Each minimises any vectorised function in a box.

A search is a generator: `search(f, box, dice, **settings)` yields a `Step` after every iteration.
It makes many independent runs at once. Points have the shape `(dim, runs, members)`, and f maps
them to values of shape `(runs, members)`.
"""

from .bat import bat
from .beetle import beetle
from .immune import immune
from .population import Box, Dice, Search
from .random import random

SEARCHES: dict[str, Search] = {"immune": immune, "bat": bat, "beetle": beetle, "random": random}

__all__ = ["SEARCHES", "Box", "Dice", "bat", "beetle", "immune", "random"]
