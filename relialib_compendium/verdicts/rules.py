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
CENTRAL_SHARE = 0.99  # of our runs, among which a paper's one run must lie
STANDARD_ERRORS = 4
AGREEMENT = 1e-3  # between a deterministic rerun and its reference, relative to the reference
# The fewest runs that support a verdict. One more run falls outside their range 2% of the time.
FEWEST_RUNS = 100


class Judgement(NamedTuple):
    """A verdict and its evidence, as text for the columns of `verdicts.csv`.

    Attributes
    ----------
    verdict, note
        One of the five verdicts, and its reason.
    computed, reference
        Our value, and the correct one.
    percentile, range
        The printed value's place among our runs, and the ends of their central 99%.
    """

    verdict: str
    computed: str = ""
    reference: str = ""
    note: str = ""
    percentile: str = ""
    range: str = ""


class Printed(NamedTuple):
    """A printed number, and the range of values that round to it.

    Attributes
    ----------
    value, low, high
        For "2.33", these are 2.33, 2.325 and 2.335.
    """

    value: float
    low: float
    high: float

    @staticmethod
    def parse(text: str) -> "Printed":
        """Read a number with its digits.

        Parameters
        ----------
        text
            The number as it is printed, such as "2.330" or "1.6e-9".

        Returns
        -------
        Printed
            Its value and range.
        """
        try:
            number = Decimal(text)
            half = Decimal(5).scaleb(int(number.as_tuple().exponent) - 1)
        except (InvalidOperation, ValueError):
            raise ValueError(f"the printed value {text!r} is not a number") from None
        return Printed(float(number), float(number - half), float(number + half))

    def as_pf(self) -> "Printed":
        """Convert a printed β.

        Returns
        -------
        Printed
            Φ(−β), for the value and for its range.
        """
        return Printed(*ndtr([-self.value, -self.high, -self.low]).tolist())

    def as_beta(self) -> "Printed":
        """Convert a printed Pf.

        Returns
        -------
        Printed
            −Φ⁻¹(Pf), for the value and for its range.
        """
        return Printed(*(-ndtri(np.clip([self.value, self.high, self.low], 0, 1))).tolist())

    def meets(self, low: float, high: float) -> bool:
        """Check a range against this number.

        Parameters
        ----------
        low, high
            The ends of the range.

        Returns
        -------
        bool
            Whether some value in it rounds to this number.
        """
        return self.low <= high and low <= self.high

    def covers(self, value: float) -> bool:
        """Check a value against this number.

        Parameters
        ----------
        value
            Any value.

        Returns
        -------
        bool
            Whether it rounds to this number.
        """
        return self.meets(value, value)


def sampling_band(pf: float, n: float) -> tuple[float, float]:
    """Find where a Monte Carlo estimate may fall.

    Parameters
    ----------
    pf, n
        The exact Pf, and the number of samples.

    Returns
    -------
    tuple of float
        Four standard errors below and above `pf`.
    """
    width = STANDARD_ERRORS * math.sqrt(pf * (1 - pf) / n)
    return pf - width, pf + width


def near(beta: float, target: float) -> bool:
    """Compare a β with another, at the tolerance for a search.

    Parameters
    ----------
    beta, target
        The two values.

    Returns
    -------
    bool
        Whether `beta` is within 0.5% of `target`.
    """
    return abs(beta - target) <= SEARCH_TOLERANCE * abs(target)


def agrees(ours: Any, reference: Any) -> bool:
    """Compare a rerun that is not random with its reference.

    Parameters
    ----------
    ours, reference
        Two numbers or two points. The reference may be None.

    Returns
    -------
    bool
        Whether ours is finite, and within 0.1% of any reference.
    """
    if reference is None:
        return bool(np.isfinite(ours).all())
    error = np.linalg.norm(np.ravel(ours) - np.ravel(reference))
    size = np.linalg.norm(reference)
    return bool(error <= (AGREEMENT * size if size else 1e-8))


def too_few(count: int) -> str:
    """Check whether there are enough runs for a verdict.

    Parameters
    ----------
    count
        The number of runs.

    Returns
    -------
    str
        A sentence that says that they are too few. It is empty if they are enough.
    """
    if count >= FEWEST_RUNS:
        return ""
    return f"Too few runs to judge by: there are {count}, and a verdict needs {FEWEST_RUNS}."


def gives_pf(beta: float, pf: Printed) -> bool:
    """Check a β against a printed Pf.

    Parameters
    ----------
    beta, pf
        The β, and the printed Pf.

    Returns
    -------
    bool
        Whether it is within 0.5% of some β whose Φ(−β) rounds to that Pf.
    """
    betas = pf.as_beta()
    return near(beta, min(max(beta, betas.low), betas.high))


def locate(problem: Problem, point: dict[str, float]) -> tuple[float, float]:
    """Measure where a point lies, in standard normal space.

    Parameters
    ----------
    problem, point
        The problem, and the value of each variable in its own units.

    Returns
    -------
    tuple of float
        The distance from the origin and, to first order, from the limit state.
    """
    u = problem.to_u(point)
    with Evaluator(problem) as g:
        value, slope, _ = tangent(g, u, 1e-5)
    return float(np.linalg.norm(u)), float(abs(value) / slope)


def text(values: Any, digits: str = "z.5g") -> str:
    """Write numbers as a cell of `verdicts.csv` holds them.

    Parameters
    ----------
    values
        A number, several numbers, or None.
    digits
        Their format. From 1,000 up they are written as whole numbers.

    Returns
    -------
    str
        The numbers, with spaces between them.
    """
    if values is None:
        return ""
    return " ".join(f"{x:.0f}" if abs(x) >= 1000 else f"{x:{digits}}" for x in np.ravel(values))
