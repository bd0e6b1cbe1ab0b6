"""Population searches. Each minimises any vectorised function in a box.

A search is a generator: `search(f, box, dice, **settings)` yields a `Step` after every iteration.
It makes many independent runs at once. Points have the shape `(dim, runs, members)`, and f maps
them to values of shape `(runs, members)`. If f changes between two iterations, as it does when a
multiplier is updated, send the generator True: it then evaluates the points that it remembers anew.
"""

from .bat import bat
from .beetle import beetle
from .immune import immune
from .population import Box, RandomStreams, Search
from .random import random

SEARCHES: dict[str, Search] = {"immune": immune, "bat": bat, "beetle": beetle, "random": random}

__all__ = ["SEARCHES", "Box", "RandomStreams", "bat", "beetle", "immune", "random"]
