"""The rules by which a computed value counts as giving a printed one."""

import math
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import ndtr, ndtri

from relialib.evaluator import Evaluator
from relialib.problem import Problem
from relialib.tangent import tangent

SEARCH_TOLERANCE = 0.005  # of β
ALLOWED = f"{SEARCH_TOLERANCE:.1%}"  # as a sentence gives it
CENTRAL_SHARE = 0.99  # of our runs, among which a paper's one run must lie
STANDARD_ERRORS = 4
AGREEMENT = 1e-3  # between a deterministic rerun and its reference, relative to the reference
# The fewest runs that support a verdict. One more run falls outside their range 2% of the time.
FEWEST_RUNS = 100


class Judgement(NamedTuple):
    """A verdict, its reason (`note`) and its evidence, as text for the columns of `verdicts.csv`.

    `percentile` is the printed value's place among our runs, and `range` their central 99%.
    """

    verdict: str
    computed: str = ""
    reference: str = ""
    note: str = ""
    percentile: str = ""
    range: str = ""


class Printed(NamedTuple):
    """A printed number and the range that rounds to it: for "2.33", 2.325 to 2.335."""

    value: float
    low: float
    high: float

    @staticmethod
    def parse(text: str) -> "Printed":
        """Read a number with its digits, such as "2.330" or "1.6e-9"."""
        try:
            number = Decimal(text)
            half = Decimal(5).scaleb(int(number.as_tuple().exponent) - 1)
        except (InvalidOperation, ValueError):
            raise ValueError(f"the printed value {text!r} is not a number") from None
        return Printed(float(number), float(number - half), float(number + half))

    def as_pf(self) -> "Printed":
        """Φ(−β) of a printed β and its range."""
        return Printed(*ndtr([-self.value, -self.high, -self.low]).tolist())

    def as_beta(self) -> "Printed":
        """−Φ⁻¹(Pf) of a printed Pf and its range."""
        return Printed(*(-ndtri(np.clip([self.value, self.high, self.low], 0, 1))).tolist())

    def meets(self, low: float, high: float) -> bool:
        """Whether some value from `low` to `high` rounds to this number."""
        return self.low <= high and low <= self.high

    def covers(self, value: float) -> bool:
        """Whether `value` rounds to this number."""
        return self.meets(value, value)

    def nearest(self, value: float) -> float:
        """Of all that rounds to this number, what is nearest to `value`."""
        return min(max(value, self.low), self.high)

    def matches(self, value: float, tolerance: float = SEARCH_TOLERANCE) -> bool:
        """Whether something that rounds to this number is within a share `tolerance` of `value`."""
        return math.isfinite(value) and near(self.nearest(value), value, tolerance)


def sampling_band(pf: float, n: float, error: float = 0.0) -> tuple[float, float]:
    """The band of 4 standard errors round `pf`, for `n` samples. `error` is that of `pf` itself."""
    width = STANDARD_ERRORS * math.sqrt(pf * (1 - pf) / n + error**2)
    return pf - width, pf + width


def near(beta: float, target: float, tolerance: float = SEARCH_TOLERANCE) -> bool:
    """Whether `beta` is within a share of `target`: by default a search's tolerance, 0.5%."""
    return abs(beta - target) <= tolerance * abs(target)


def agrees(ours: Any, reference: Any, tolerance: float = 0.0) -> bool:
    """Whether our number or point is finite, and within 0.1% or `tolerance` of any reference."""
    if reference is None:
        return bool(np.isfinite(ours).all())
    error = np.linalg.norm(np.ravel(ours) - np.ravel(reference))
    size = np.linalg.norm(reference)
    return bool(error <= (max(AGREEMENT, tolerance) * size if size else 1e-8))


def too_few(count: int) -> str:
    """A sentence that says that so many runs are too few for a verdict, or else nothing."""
    if count >= FEWEST_RUNS:
        return ""
    return f"Too few runs to judge by: there are {count}, and a verdict needs {FEWEST_RUNS}."


def gives_pf(beta: float, pf: Printed) -> bool:
    """Whether `beta` is within 0.5% of some β whose Φ(−β) rounds to the printed Pf."""
    return pf.as_beta().matches(beta)


def locate(problem: Problem, point: dict[str, float]) -> tuple[float, float]:
    """A point's distance from the origin and, to first order, from the limit state.

    The point is in the variables' own units, and the distances are in standard normal space.
    """
    u = problem.to_u(point)
    with Evaluator(problem) as g:
        value, slope, _ = tangent(g, u, 1e-5)
    return float(np.linalg.norm(u)), float(abs(value) / slope)


def locate_unrounded(
    problem: Problem, printed: Sequence[Printed], u: np.ndarray, distance: float
) -> tuple[float, float]:
    """`locate` the point that rounds to `printed`, and best meets the limit state at `distance`.

    `u` is the design point, from which the search for it starts.
    """
    _, low, high = np.transpose(printed)

    def place(shares: np.ndarray) -> tuple[float, float]:
        return locate(problem, dict(zip(problem.variables, low + shares * (high - low))))

    shares = np.clip((list(problem.to_x(u).values()) - low) / (high - low), 0, 1)
    # Rounding may reach past a variable's range, or to where g has no value.
    with suppress(ValueError), np.errstate(all="ignore"):
        shares = least_squares(
            lambda at: np.subtract(place(at), (distance, 0)), shares, bounds=(0, 1), max_nfev=30
        ).x
    return place(shares)


def text(values: Any, digits: str = "z.5g", beside: Sequence[Printed] = ()) -> str:
    """Numbers as a cell of `verdicts.csv` holds them. From 1,000 up they are whole numbers.

    Each gets more digits if it needs them to be compared with the printed number `beside` it.
    """
    if values is None:
        return ""
    numbers = np.ravel(values)
    words = [f"{x:.0f}" if abs(x) >= 1000 else f"{x:{digits}}" for x in numbers]
    words[: len(beside)] = map(legible, words, numbers, beside)
    return " ".join(words)


def legible(word: str, value: float, printed: Printed) -> str:
    """`word`, or `value` with more digits, so that one sees whether it rounds to `printed`."""
    if not math.isfinite(value):
        return word
    for digits in range(max(3, len(Decimal(word).as_tuple().digits) + 1), 18):
        shown = Printed.parse(word)
        seems_equal = printed.covers(shown.value)
        if printed.covers(value):
            if seems_equal:
                break
        elif not (seems_equal or shown.covers(printed.value)):
            break
        word = f"{value:z#.{digits}g}".rstrip(".")
    return word
