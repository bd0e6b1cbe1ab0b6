"""What a user may have pickled, and a use of each. Run it with a release's own code:

    PYTHONPATH=RELEASE python tests/stored.py tests/pickles/version_N.zip

The archive gets a pickle for each kind that the release has, and what its use gave there.
"""

import json
import pickle
import sys
import warnings
import zipfile
from contextlib import chdir
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from scipy import stats

import relialib as rl

TABLE = "name,distribution,mean,std\nR{},lognormal,100,12\nS,{},60,9\n"
VERDICT = {
    "id": "rope.beta",
    "paper": "rope",
    "location": "Table 1",
    "quantity": "beta",
    "printed": "2.50",
    "computed": "2.3",
    "reference": "2.3",
    "verdict": "differs",
    "note": "It is too high.",
} | dict.fromkeys(["percentile", "range", "control", "cause", "inputs"], "")


def margin(R, S):
    return R - S


def by_label(**x):
    return x["R [kN]"] - x["S"]


def by_name(**x):
    return x["R"] - x["S"]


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


def fosm():
    problem = rope(R=rl.Normal(100, 12), S=rl.Normal(60, 9))
    home = rl if hasattr(rl, "fosm") else import_module("relialib.design_point.fosm")
    return home.fosm(problem)


def with_constant():
    return rl.form(rl.Problem(margin, {"unused": 3.0} | rope().variables))


def on_a_surface_within():
    fitted = surface()
    return rope(g=lambda R, S: fitted(R=R, S=S) - 1)


def table_of_runs():
    Path("runs.csv").write_text("R,S,g\n90,70,20\n100,60,40\n110,55,55\n")
    return rl.read_runs("runs.csv", ["R", "S"], "g")


def display(module):
    # An editable install would lend today's relialib_compendium to the releases that had none.
    is_within = (Path(rl.__file__).parent / "compendium" / "sheet.py").exists()
    package = "relialib.compendium" if is_within else "relialib_compendium.display"
    return import_module(f"{package}.{module}")


def paper_table():
    module = display("paper_table")
    rows = [["rope", module.Cell("rope.beta")]]
    return module.in_paper_shape("Table 1", ["Case", "β"], rows, {"rope.beta": VERDICT})


def shown(table):
    html = table._repr_html_()
    return [*table.to_numpy().flat, *table.attrs["reasons"], "#C2410C" in html, "rope.beta" in html]


def sensitivities(result):
    return [slope for slopes in result.sensitivities.values() for slope in slopes.values()]


def with_control_run():
    made = runs("immune")
    assert made.control
    return made


def study():
    problem = rope()
    return {"problems": [problem, problem], "results": (rl.form(problem),), "note": "a study"}


def studied(study):
    first, second = study["problems"]
    return [first is second, *solved(first), study["results"][0].beta, study["note"]]


def solved(problem):
    copy = problem.replace(S=problem.variables["S"])
    return [rl.form(problem).beta, rl.form(copy).beta, rl.monte_carlo(problem, 10**4).pf]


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
    "labelled table": (partial(table, " [kN]"), lambda v: [x.mean for x in v.values()]),
    "labelled problem": (lambda: rl.Problem(by_label, table(" [kN]")), solved),
    "labelled problem by name": (lambda: rl.Problem(by_name, table(" [kN]")), solved),
    "lambda": (lambda: rope(g=lambda R, S: R - 1.1 * S), solved),
    "lambda on a surface": (on_a_surface_within, solved),
    "new SciPy variable": (lambda: rope(S=stats.Normal(mu=60, sigma=9)), solved),
    "table of runs": (table_of_runs, lambda runs: [*runs[0]["R"], *runs[1]]),
    "study": (study, studied),
    "fosm": (fosm, first_order),
    "form with a constant": (with_constant, first_order),
    "form runs": (lambda: rl.form_runs(rope(), "bat", range(2)), lambda rs: [r.beta for r in rs]),
    "sensitivities": (lambda: rl.form(rope()), sensitivities),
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
    "runs with their control": (with_control_run, with_control),
    "paper table": (paper_table, shown),
    "column of a paper table": (lambda: paper_table()["β"], list),
    "sheet": (lambda: display("sheet").Sheet([{"β": 2.5}]), lambda s: [repr(s), *s.rows[0]]),
}


def write(path):
    used = {}
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        TemporaryDirectory() as folder,
        chdir(folder),
    ):
        for kind, (make, use) in KINDS.items():
            try:
                stored = pickle.dumps(make())
                used[kind] = use(pickle.loads(stored))
            except Exception as error:
                print(f"this release cannot make or pickle the {kind}: {error!r}")
                continue
            archive.writestr(f"{kind}.pickle", stored)
        archive.writestr("used.json", json.dumps(used))


if __name__ == "__main__":
    import stored  # so that the pickles name this module, and not __main__

    warnings.simplefilter("ignore")
    stored.write(sys.argv[1])
