"""The rules by which a computed value counts as giving a printed one."""

import math
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..evaluation.evaluator import Evaluator
from ..evaluation.tangent import tangent
from ..model.problem import Problem

SEARCH_TOLERANCE = 0.005  # of β
CENTRAL_SHARE = 0.99  # of our runs, among which a paper's one run must lie
STANDARD_ERRORS = 4
AGREEMENT = 1e-3  # between a deterministic rerun and its reference, relative to the reference
FEWEST_RUNS = (
    100  # that can support a verdict: one more run lies outside their range 2% of the time
)


class Judgement(NamedTuple):
    """A verdict and its evidence. The fields are columns of `verdicts.csv`."""

    verdict: str
    computed: str = ""
    reference: str = ""
    note: str = ""
    percentile: str = ""
    range: str = ""


class Printed(NamedTuple):
    """A printed number, and the range of values that round to it."""

    value: float
    low: float
    high: float

    @staticmethod
    def parse(text: str) -> "Printed":
        try:
            number = Decimal(text)
            half = Decimal(5).scaleb(int(number.as_tuple().exponent) - 1)
        except (InvalidOperation, ValueError):
            raise ValueError(f"the printed value {text!r} is not a number") from None
        return Printed(float(number), float(number - half), float(number + half))

    def as_pf(self) -> "Printed":
        return Printed(*ndtr([-self.value, -self.high, -self.low]).tolist())

    def as_beta(self) -> "Printed":
        return Printed(*(-ndtri(np.clip([self.value, self.high, self.low], 0, 1))).tolist())

    def meets(self, low: float, high: float) -> bool:
        return self.low <= high and low <= self.high

    def covers(self, value: float) -> bool:
        """Whether a value rounds to this printed number."""
        return self.meets(value, value)


def sampling_band(pf: float, n: float) -> tuple[float, float]:
    """Where an estimate of pf from n samples may fall."""
    width = STANDARD_ERRORS * math.sqrt(pf * (1 - pf) / n)
    return pf - width, pf + width


def near(beta: float, target: float) -> bool:
    return abs(beta - target) <= SEARCH_TOLERANCE * abs(target)


def agrees(ours: Any, reference: Any) -> bool:
    """Whether a deterministic rerun, a number or a point, is finite and matches its reference."""
    if reference is None:
        return bool(np.isfinite(ours).all())
    error = np.linalg.norm(np.ravel(ours) - np.ravel(reference))
    size = np.linalg.norm(reference)
    return bool(error <= (AGREEMENT * size if size else 1e-8))


def too_few(count: int) -> str:
    """Why so many runs support no verdict; empty if they are enough."""
    if count >= FEWEST_RUNS:
        return ""
    return f"Too few runs to judge by: there are {count}, and a verdict needs {FEWEST_RUNS}."


def gives_pf(beta: float, pf: Printed) -> bool:
    """Whether β is near some β whose Φ(−β) rounds to the printed Pf."""
    betas = pf.as_beta()
    return near(beta, min(max(beta, betas.low), betas.high))


def locate(problem: Problem, point: dict[str, float]) -> tuple[float, float]:
    """A point's distance from the origin and, to first order, from the limit state, both in u."""
    u = problem.to_u(point)
    with Evaluator(problem) as g:
        value, slope, _ = tangent(g, u, 1e-5)
    return float(np.linalg.norm(u)), float(abs(value) / slope)


def text(values: Any, digits: str = "z.5g") -> str:
    """Numbers as a cell of `verdicts.csv` holds them."""
    if values is None:
        return ""
    return " ".join(f"{x:.0f}" if abs(x) >= 1000 else f"{x:{digits}}" for x in np.ravel(values))
