"""Problems with known answers.

`CHALLENGE` holds 18 problems of TNO's black-box reliability challenge, as collected in otbenchmark
0.2.1 by Baudin, Jebroun, Fekhari and Chabridon. Each β is from a heavy multistart. Each Pf was
recomputed, by a closed form, by quadrature, or with one variable integrated exactly and the rest by
scrambled Sobol points, because some published values are off by up to 7%.

`PAPERS` holds the three papers' examples, with stand-ins where inputs are missing.
"""

from typing import NamedTuple

import numpy as np
from numpy import maximum, minimum, pi, sin, sqrt, where

from relialib import Gumbel, LogNormal, Normal, Problem, Uniform


class Case(NamedTuple):
    problem: Problem
    beta: float
    pf: float | None = None
    design_points: int = 1  # the global ones


def case(g, variables, *answers):
    """`variables` are x1, x2, ... in order; a number stands for so many standard normals."""
    variables = [Normal(0, 1)] * variables if isinstance(variables, int) else variables
    return Case(Problem(g, {f"x{i}": v for i, v in enumerate(variables, 1)}), *answers)


def rp8(x1, x2, x3, x4, x5, x6):
    return x1 + 2 * (x2 + x3) + x4 - 5 * (x5 + x6)


def rp14(x1, x2, x3, x4, x5):
    return x1 - 32 * sqrt((x3 * x4 / 4) ** 2 + x5**2) / (pi * x2**3)


def rp38(x1, x2, x3, x4, x5, x6, x7):
    above = x4**2 - 4 * x5 * x6 * x7**2 + x4 * (x6 + 4 * x5 + 2 * x6 * x7)
    return 155900 - 0.5 * x1 * (x2 / x3) ** 3 * above / (x4 * x5 * (x4 + x6 + 2 * x6 * x7))


def rp55(x1, x2):
    d = abs(x1 - x2)
    return minimum(0.2 + 0.6 * d**4 - d / sqrt(2), 5 / sqrt(2) - 2.2 - d)


def rp57(x1, x2):
    return minimum(maximum(3 - x1**2 + x2**3, 2 - x1 - 8 * x2), (x1 + 3) ** 2 + (x2 + 3) ** 2 - 4)


def rp63(x1, **others):
    return 0.1 * np.sum(np.square(list(others.values())), axis=0) - 4.5 - x1


def four_branch(x1, x2):
    return minimum(3 + 0.1 * (x1 - x2) ** 2 - abs(x1 + x2) / sqrt(2), 7 / sqrt(2) - abs(x1 - x2))


def quadratic(alpha):
    return lambda x1, x2: x1 - 1.7 * x2 + alpha * (x1 + 1.7 * x2) ** 2 + 5


def cantilever(x1, x2, x3):
    return 370 - 6 * 50_000 * x3 / (x1**2 * x2) - 6 * 25_000 * x3 / (x1 * x2**2)


def side_impact(x1, x2, x3, x4):
    barrier = 10 * (0.02054 * x3 - 0.0198 * x4 + 0.028 * 1.2)
    return 9.9 - (10.58 - 0.674 * x1 * x2 - 1.95 * 0.345 * x2 + barrier)


def beam(x1, x2, x3, x4, x5):
    return x2 - 0.75 * x1 * x3**2 / (x4 * x5**2)


# fmt: off
CHALLENGE = {
    "RP8": case(rp8, [LogNormal(120, 12)] * 4 + [LogNormal(50, 10), LogNormal(40, 8)],
                3.2116395, 7.89774e-4),
    "RP14": case(rp14, [Uniform(70, 80), Normal(39, 0.1), Gumbel(1500, 350), Normal(400, 0.1),
                        Normal(250000, 35000)], 3.1945481, 7.72859e-4),
    "RP22": case(lambda x1, x2: 2.5 - (x1 + x2) / sqrt(2) + 0.1 * (x1 - x2) ** 2, 2,
                 2.5, 4.20731e-3),
    "RP28": case(lambda x1, x2: x1 * x2 - 146.14, [Normal(78064, 11710), Normal(0.0104, 0.00156)],
                 5.3331239, 1.45329e-7),
    "RP31": case(lambda x1, x2: 2 - x2 + (4 * x1) ** 4, 2, 2.0, 3.22668e-3),
    "RP33": case(lambda x1, x2, x3: minimum(3 * sqrt(3) - x1 - x2 - x3, 3 - x3), 3,
                 3.0, 2.5756e-3, 2),
    "RP38": case(rp38, [Normal(m, m / 10) for m in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036)],
                 2.4134009, 8.05045e-3),
    "RP53": case(lambda x1, x2: 2 + sin(2.5 * x1) - (x1**2 + 4) * (x2 - 1) / 20,
                 [Normal(1.5, 1), Normal(2.5, 1)], 1.1851725, 0.0313205),
    "RP55": case(rp55, [Uniform(-1, 1)] * 2, 0.2573022, 0.560014, 2),
    "RP57": case(rp57, 2, 1.7323854, 0.0282375),
    "RP63": case(rp63, 100, -4.5, 3.76944e-4),
    "RP75": case(lambda x1, x2: 3 - x1 * x2, 2, 2.4494897, 9.8193e-3, 2),
    "RP77": case(lambda x1, x2, x3: where(x3 <= 5, x1 - x2 - x3, x3 - x2),
                 [Normal(10, 0.5), Normal(0, 1), Normal(4, 1)], 4.5825757, 2.69084e-7),
    "RP89": case(lambda x1, x2: minimum(8 - x1**2 - x2, 6 - x1 / 5 - x2), 2,
                 2.7838822, 5.47128e-3, 2),
    "RP107": case(lambda **x: 5 * sqrt(10) - sum(x.values()), 10, 5.0, 2.86652e-7),
    "four-branch": case(four_branch, 2, 3.0, 2.2228e-3, 2),
    "R-S": case(lambda x1, x2: x1 - x2, [Normal(4, 1), Normal(2, 1)], 1.4142136, 0.0786496),
    "axial beam": case(lambda x1, x2: x1 - x2 / (100 * pi),
                       [LogNormal(300, 30), Normal(75000, 5000)], 1.8810465, 0.0291982),
}
PAPERS = {
    "quadratic, α = 0.015": case(quadratic(0.015), 2, 2.576486, 4.663565e-3),
    "quadratic, α = 0.35": case(quadratic(0.35), 2, 2.820609, 9.685865e-4),
    "cubic": case(lambda x1, x2: 18.46 - 7.48 * x1 / (x2 * x2 * x2), [Normal(10, 2), Normal(2.5, 0.375)],
                  2.330217, 9.53173e-3),
    "cantilever": case(cantilever, [Normal(100, 15), Normal(200, 20), LogNormal(2500, 300)],
                       -0.745521, 0.783845),
    "side impact (stand-in)": case(side_impact, [Normal(0.9, 0.09), Normal(2.1, 0.42),
                                                 Normal(1, 0.2), Normal(1.4, 0.14)], 3.217375),
    "beam (stand-in)": case(beam, [Normal(210, 7), Normal(623, 23), Normal(4000, 150),
                                   Normal(120, 10), Normal(240, 10)], 3.475188),
}
# fmt: on
