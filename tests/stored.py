"""What a user may have pickled, and a use of each. Run it with a release's own code:

    python stored.py

It writes here a pickle for each kind that the release has, and what its use gave there.
"""

import json
import pickle
import warnings
from functools import partial
from pathlib import Path

from scipy import stats

import relialib as rl

TABLE = "name,distribution,mean,std\nR{},lognormal,100,12\nS,{},60,9\n"


def margin(R, S):
    return R - S


def by_label(**x):
    return x["R [kN]"] - x["S"]


def guesses(f, lower, upper, rng):
    for _ in range(3):
        f(x := rng.uniform(lower, upper, (200, len(lower))))
        yield x


def rope(correlation=None, g=margin, **changes):
    variables = {"R": rl.LogNormal(100, 12), "S": rl.Gumbel(60, 9)} | changes
    return rl.Problem(g, variables, correlation)


def table(unit="", family="normal"):
    Path("table.csv").write_text(TABLE.format(unit, family))
    return rl.read_variables("table.csv")


def runs(method, **settings):
    if hasattr(rl, "as_printed"):
        return rl.as_printed(rope(), method, range(3), penalty=3, **settings)
    from relialib.compendium.runs import as_printed

    return as_printed(rope(), method, range(3), penalty=3, **settings)


def surface():
    design = rl.latin_hypercube({"R": (50, 150), "S": (20, 100)}, 12)
    return rl.fit_surface(design, margin(**design))


def failure():
    try:
        rl.form(rope(), "hlrf", max_iterations=1)
    except rl.ConvergenceError as error:
        return error


def solved(problem):
    copy = problem.replace(S=problem.variables["S"])
    return [rl.form(problem).beta, rl.form(copy, "hlrf").beta, rl.monte_carlo(problem, 10**4).pf]


def first_order(result):
    return [result.beta, result.pf, *result.design_point.values(), *result.importance.values()]


def with_control(runs):
    return [runs.median, *runs.u[0], runs.calls[-1], runs.control.median, runs.control.calls[-1]]


def as_problem(variables):
    return solved(rl.Problem(margin, variables))


KINDS = {  # how to make it, and how to use it
    "problem": (rope, solved),
    "correlated problem": (partial(rope, {("R", "S"): 0.3}), solved),
    "other families": (lambda: rope(R=rl.Weibull(100, 12), S=rl.Uniform(40, 80)), solved),
    "SciPy variable": (lambda: rope(S=stats.gamma(40, scale=1.5)), solved),
    "scalar problem": (lambda: rl.Problem(margin, rope().variables, vectorized=False), solved),
    "interval": (lambda: rope(S=rl.Interval(50, 60)), lambda p: [rl.beta_range(p).lower]),
    "table": (table, as_problem),
    "gamma": (partial(table, family="gamma"), as_problem),
    "labelled table": (partial(table, " [kN]"), lambda v: [v["R [kN]"].mean]),
    "labelled problem": (lambda: rl.Problem(by_label, table(" [kN]")), solved),
    "form": (lambda: rl.form(rope()), first_order),
    "search": (lambda: rl.form(rope(), "bat"), first_order),
    "sorm": (lambda: rl.sorm(rope()), lambda r: [r.pf, r.beta]),
    "simulation": (lambda: rl.monte_carlo(rope(), 10**4), lambda r: [r.pf, *r.ci, r.beta]),
    "estimate": (lambda: rl.estimate_pf(rope()), lambda r: [r.pf, *r.ci]),
    "range": (lambda: rl.beta_range(rope(S=rl.Interval(50, 60))), lambda r: [r.lower, r.upper]),
    "surface": (surface, lambda s: [float(s(R=90, S=70)), s.covers({"R": 100, "S": 60})]),
    "problem on a surface": (lambda: rope(g=surface()), solved),
    "error": (failure, lambda error: [error.result.beta]),
    "runs": (partial(runs, "immune"), with_control),
    "own runs": (partial(runs, guesses), with_control),
}


def write():
    used = {}
    for kind, (make, use) in KINDS.items():
        try:
            stored = pickle.dumps(make())
            used[kind] = use(pickle.loads(stored))
        except Exception:  # this release cannot make it, or cannot pickle it
            continue
        Path(f"{kind}.pickle").write_bytes(stored)
    Path("used.json").write_text(json.dumps(used))


if __name__ == "__main__":
    import stored  # so that the pickles name this module, and not __main__

    warnings.simplefilter("ignore")
    stored.write()
