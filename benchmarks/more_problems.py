"""Fifteen more published problems, which the default search was not developed on.

Seven are of TNO's challenge, as in otbenchmark 0.2.1. The others are as collected in Wicaksono's
UQTestFuns 0.7.0, whose sources their names give. Each β is from 200 starts of SciPy's SLSQP, and
each Pf from about 2²² scrambled Sobol points round its ends; running this file recomputes them.
"""

import sys
from pathlib import Path

import numpy as np
from numpy import cos, exp, maximum, minimum, pi, sin, sqrt, where
from scipy import optimize, special, stats

from relialib import Gumbel, LogNormal, Normal, Weibull

sys.path.insert(0, str(Path(__file__).parents[1] / "notebooks"))
from support.benchmark import case


def rp60(x1, x2, x3, x4, x5):
    least = minimum(minimum(x2, x3), x4) - x5 / 2
    return minimum(x1 - x5, maximum(least, maximum(x4, minimum(x2, x3)) - x5))


def rp91(x1, x2, x3, x4, x5):
    fitted = 0.847 + 0.96 * x2 + 0.986 * x3 - 0.216 * x4 + 0.077 * x2**2 + 0.11 * x3**2
    fitted += 7 / 378 * x4**2 - x3 * x2 - 0.106 * x2 * x4 - 0.11 * x3 * x4
    stress = maximum(sqrt(x3**2 + x4**2 - x3 * x4 + 3 * x5**2), abs(x4))
    return minimum(fitted, 84000 * x1 / stress - 1)


def rp110(x1, x2):
    return minimum(
        where(x1 <= 3.5, 0.85 - x1 / 10, 4 - x1), where(x2 <= 2, 2.3 - x2, 0.5 - x2 / 10)
    )


def undamped(x1, x2, x3, x4, x5, x6):
    return 3 * x4 - abs(2 * x5 / (x2 + x3) * sin(sqrt((x2 + x3) / x1) * x6 / 2))


def damped(x1, x2, x3, x4, x5, x6, x7, x8):
    wp, ws = sqrt(x3 / x1), sqrt(x4 / x2)
    wa, za = (wp + ws) / 2, (x5 + x6) / 2
    coupling = za * x6 / (x5 * x6 * (4 * za**2 + ((wp - ws) / wa) ** 2) + x2 / x1 * za**2)
    square = (
        pi * x7 / (4 * x6 * ws**3) * coupling * (x5 * wp**3 + x6 * ws**3) * wp / (4 * za * wa**4)
    )
    return x8 - 3 * x4 * sqrt(square)


def pipe(x1, x2):
    return 4 * 0.03377 * 0.3377**2 * x1 * (cos(x2 / 2) - sin(x2) / 2) - 3


def oscillator(force):
    return [
        Normal(1, 0.05),
        Normal(1, 0.1),
        Normal(0.1, 0.01),
        Normal(0.5, 0.05),
        force,
        Normal(1, 0.2),
    ]


DAMPED = zip((1.5, 0.01, 1, 0.01, 0.05, 0.02, 100, 15), (0.1, 0.1, 0.2, 0.2, 0.4, 0.5, 0.1, 0.1))

# fmt: off
MORE = {
    "RP24": case(lambda x1, x2: 2.5 - 0.2357 * (x1 - x2) + 0.00463 * (x1 + x2 - 20) ** 4,
                 [Normal(10, 3)] * 2, 2.50002, 2.860e-3),
    "RP25": case(lambda x1, x2: maximum(x1**2 - 8 * x2 + 16, 32 - 16 * x1 + x2), 2, 3.36886, 4.149e-5),
    "RP35": case(lambda x1, x2: minimum(2 - x2 + exp(-x1**2 / 10) + (x1 / 5) ** 4, 4.5 - x1 * x2),
                 2, 3.00000, 3.479e-3, 3),
    "RP54": case(lambda **x: sum(x.values()) - 8.951, [Weibull(1, 1)] * 20, 1.59342, 9.934e-4),
    "RP60": case(rp60, [*(LogNormal(m, cov=0.1) for m in (2200, 2100, 2300, 2000)),
                        LogNormal(1200, 480)], 1.69709, 4.484e-2),
    "RP91": case(rp91, [Normal(0.07433, 0.005), Normal(0.1, 0.01), Normal(13, 60),
                        Normal(4751, 48), Normal(-684, 11)], 3.19532, 7.002e-4),
    "RP110": case(rp110, 2, 4.00000, 3.196e-5),
    "Gayton's oscillator": case(undamped, oscillator(Normal(1, 0.2)), 1.86511, 2.862e-2),
    "Echard's oscillator": case(undamped, oscillator(Normal(0.45, 0.075)), 5.53439, 1.514e-8),
    "Der Kiureghian's oscillator": case(damped, [LogNormal(m, cov=c) for m, c in DAMPED],
                                        2.01642, 4.774e-3),
    "Rajashekhar's cantilever": case(lambda x1, x2: 6000 / 325 - 1.5 * 6000**4 / 26e9 * x1 / x2**3,
                                     [Normal(1000, 200), Normal(250, 37.5)], 2.33092, 9.514e-3),
    "Li's hypersphere": case(lambda x1, x2: 1 - x1**3 - x2**3, [Normal(0.5, 0.2)] * 2,
                             2.07678, 3.356e-2),
    "Echard's hat": case(lambda x1, x2: (x1 - 2) ** 2 / 2 - 1.5 * (x2 - 5) ** 3 - 3, 2,
                         3.93242, 2.875e-5),
    "Waarts's quadratic": case(lambda x1, x2: x1 - x2**2, [Normal(11, 1), Normal(1.5, 0.5)],
                               3.47133, 2.660e-4),
    "Verma's pipe": case(pipe, [Normal(301.079, 14.78), Normal(0.503, 0.049)], 1.83754, 3.420e-2),
}
# fmt: on


def answers(problem):
    """β, Pf and the number of global design points, by SciPy alone."""
    dim = len(problem.names)

    def g(u):
        return problem.g(**problem.to_x(u)) / problem.g(**problem.to_x(np.zeros(dim)))

    failed = {"type": "ineq", "fun": lambda u: -g(u)}
    starts = 2 * np.random.default_rng(0).standard_normal((200, dim))
    ends = [optimize.minimize(lambda u: u @ u, u, constraints=failed, tol=1e-12) for u in starts]
    points = []
    for u in sorted((end.x for end in ends if end.success and g(end.x) < 1e-8), key=np.linalg.norm):
        if len(points) < 8 and all(np.linalg.norm(u - other) > 0.3 for other in points):
            points.append(u)
    betas, sobol, shares = np.linalg.norm(points, axis=1), stats.qmc.Sobol(dim, rng=0), []
    for centre in points * (64 // len(points)):
        u = centre + 1.2 * special.ndtri(sobol.random(2**16) + 2**-32)
        density = np.mean([stats.multivariate_normal(p, 1.2**2).pdf(u) for p in points], axis=0)
        shares.append(
            np.mean((g(u.T) <= 0) * stats.multivariate_normal(0 * centre).pdf(u) / density)
        )
    return betas[0], np.mean(shares), np.sum(betas < betas[0] + 1e-3)


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        for name, (problem, *_) in MORE.items():
            print("{}: {:.5f}, {:.3e}, {}".format(name, *answers(problem)), flush=True)


# Structures of the kind that textbooks have, made up by us, each in the units that it is usually given in.
# fmt: off
STRUCTURES = {
    "rope, N": case(lambda x1, x2: x1 - x2, [Normal(100e3, 12e3), Normal(60e3, 9e3)], None).problem,
    "bar, N": case(lambda x1, x2, x3: x1 * np.pi * x2**2 / 4 - x3,
                   [LogNormal(300, 25), Normal(20, 0.4), Gumbel(45e3, 7e3)], None).problem,
    "sag, m": case(lambda x1, x2: 0.02 - x1 * 4**3 / (48 * x2 * 5e-5),
                   [Normal(100e3, 15e3), LogNormal(210e9, 10e9)], None).problem,
    "bending, N·mm": case(lambda x1, x2, x3: x1 * x2 - x3,
                          [Normal(275, 25), Normal(8.2e5, 4e4), Normal(1.3e8, 2e7)], None).problem,
    "pipe, Pa": case(lambda x1, x2: 250e6 - x1 * 0.6 / x2,
                     [Normal(3e6, 0.3e6), Normal(0.01, 5e-4)], None).problem,
    "column, kN": case(lambda x1, x2, x3: np.pi**2 * x1 * 1e-5 / x2**2 - x3,
                       [Normal(2e8, 1e7), Normal(5, 0.1), Gumbel(450, 70)], None).problem,
    "slope, a factor of safety": case(lambda x1, x2: x1 / 40 + np.tan(x2) / 0.58 - 1,
                                      [Normal(15, 3), Normal(0.52, 0.05)], None).problem,
    "fatigue, cycles": case(lambda x1, x2: x1 / x2**3 - 2e6,
                            [LogNormal(2e12, 4e11), Normal(70, 7)], None).problem,
    "concrete beam, N·mm": case(lambda x1, x2, x3, x4: x1 * x2 * (500 - 0.59 * x1 * x2 / (300 * x3)) - x4,
                                [Normal(1500, 40), Normal(460, 35), Normal(30, 4), Normal(2e8, 3e7)], None).problem,
}
# fmt: on
