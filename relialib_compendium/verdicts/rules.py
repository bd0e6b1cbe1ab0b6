"""The rules by which a computed value counts as giving a printed one."""

import math
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import numpy as np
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


def sampling_band(pf: float, n: float, error: float = 0.0) -> tuple[float, float]:
    """The band of 4 standard errors round `pf`, for `n` samples. `error` is that of `pf` itself."""
    width = STANDARD_ERRORS * math.sqrt(pf * (1 - pf) / n + error**2)
    return pf - width, pf + width


def near(beta: float, target: float) -> bool:
    """Whether `beta` is within 0.5% of `target`, which is the tolerance for a search."""
    return abs(beta - target) <= SEARCH_TOLERANCE * abs(target)


def agrees(ours: Any, reference: Any) -> bool:
    """Whether our number or point is finite, and within 0.1% of the reference if there is one."""
    if reference is None:
        return bool(np.isfinite(ours).all())
    error = np.linalg.norm(np.ravel(ours) - np.ravel(reference))
    size = np.linalg.norm(reference)
    return bool(error <= (AGREEMENT * size if size else 1e-8))


def too_few(count: int) -> str:
    """A sentence that says that so many runs are too few for a verdict, or else nothing."""
    if count >= FEWEST_RUNS:
        return ""
    return f"Too few runs to judge by: there are {count}, and a verdict needs {FEWEST_RUNS}."


def gives_pf(beta: float, pf: Printed) -> bool:
    """Whether `beta` is within 0.5% of some β whose Φ(−β) rounds to the printed Pf."""
    betas = pf.as_beta()
    return near(beta, min(max(beta, betas.low), betas.high))


def locate(problem: Problem, point: dict[str, float]) -> tuple[float, float]:
    """A point's distance from the origin and, to first order, from the limit state.

    The point is in the variables' own units, and the distances are in standard normal space.
    """
    u = problem.to_u(point)
    with Evaluator(problem) as g:
        value, slope, _ = tangent(g, u, 1e-5)
    return float(np.linalg.norm(u)), float(abs(value) / slope)


def text(values: Any, digits: str = "z.5g") -> str:
    """Numbers as a cell of `verdicts.csv` holds them. From 1,000 up they are whole numbers."""
    if values is None:
        return ""
    return " ".join(f"{x:.0f}" if abs(x) >= 1000 else f"{x:{digits}}" for x in np.ravel(values))
