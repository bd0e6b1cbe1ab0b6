"""Comparing a search that a notebook writes out in plain NumPy with the library's.

After each iteration such a search yields the members before it, the members after it, the best
point so far, and a dict of notes for the picture, which `teaching_figures.one_step` describes.
"""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from relialib.as_printed import Runs
from relialib.searches import RandomStreams

Step = tuple[np.ndarray, np.ndarray, np.ndarray, dict[str, np.ndarray]]


class LibraryNumbers(np.random.Generator):
    """A NumPy generator whose uniform numbers are those that the library's run draws.

    The library draws all of an iteration's numbers in blocks with a row for each use.
    """

    def __init__(self, method: str, seed: int) -> None:
        super().__init__(np.random.PCG64(seed))  # for what the library never draws, such as normals
        self._method = method
        self._blocks = 0
        self._stock = np.empty(0)
        self._draw = RandomStreams([np.random.Generator(np.random.SFC64(seed))])

    def random(self, size: Any = None) -> np.ndarray:
        numbers = np.empty(() if size is None else size)
        while len(self._stock) < numbers.size:
            members = len(np.atleast_1d(numbers))
            self._stock = np.append(self._stock, self._next_block(members, numbers.size // members))
        taken, self._stock = np.split(self._stock, [numbers.size])
        return taken.reshape(numbers.shape, order="F")[()]

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> np.ndarray:
        width = np.subtract(high, low)
        return low + width * self.random(width.shape if size is None else size)

    def _next_block(self, members: int, columns: int) -> np.ndarray:
        self._blocks += 1
        if self._method == "bat" and self._blocks > 1:  # the third row is for Yang's rule
            return np.delete(self._draw(5, members), 2, axis=0)
        if self._method == "beetle" and self._blocks > 2:  # r1 and r2 come together
            return self._draw(2 * columns, members)
        return self._draw(columns, members)


def compare(steps: Iterable[Step], library: Runs, strict: bool) -> None:
    """Say whether a plain run has the library's members and best point, at every iteration.

    Be `strict` with the paper's settings alone: others may amplify rounding until the two runs part.
    """
    ours = [np.vstack([members, best]) for _, members, best, _ in steps]
    theirs = [np.vstack([x.T, best]) for x, best in zip(library.populations, library.paths[0].T)]
    same = [a.shape == b.shape and np.allclose(a, b, 0, 1e-6) for a, b in zip(ours, theirs)]
    if all(same) and len(ours) == len(theirs):
        print(f"They agree on every member and the best point, in all {len(ours)} iterations.")
    else:
        first = [*same, False].index(False) + 1
        fault = f"The written-out search and the library's DIFFER from iteration {first} on."
        report(fault, strict)


def report(fault: str, strict: bool) -> None:
    """Tell of a fault in a notebook's own code. If `strict`, it stops the `relialib` command."""
    message = f"{fault} `git diff notebooks/*.py` shows what you have edited."
    if strict and "RELIALIB_OUTPUT" in os.environ:  # which the command sets for its kernels
        raise ValueError(message)
    print(f"{message} This is expected after an exercise. No verdict uses this code.")
