"""The immune paper's tables, and the rule that judges each result. A case goes by its printed α."""

import numpy as np
from scipy.special import ndtr

import relialib as rl
from relialib.compendium.paper_table import Cell

from .experiments import CLOSE, cells, judge_hlrf, judge_penalty, judge_speed

FIRST = "quadratic_0.015"
RESULTS = ["Reliability index β", "Failure probability Pf"]
PROPOSED = "The proposed method"


def printed(ledger, what):
    """One printed number for each case, such as "search.beta"."""
    return {a: ledger.printed(f"quadratic_{a}.{what}")[0] for a in ledger.inputs["alphas"]}


def table_2_betas(ledger):
    rows = [ledger.printed(f"{FIRST}.search.step_{i}")[0] for i in (1, 2)]
    return rows + ledger.printed(f"{FIRST}.search.beta") * 8


def _search(ledger, case, runs, reference):
    ledger.as_printed(f"quadratic_{case}.search", runs[case], reference[case])
    ledger.settling(f"quadratic_{case}.search.iterations", runs[case])
    return [PROPOSED, *cells(f"quadratic_{case}.search", "iterations")]


def _simulation(ledger, case, simulated, exact):
    ledger.simulation(f"quadratic_{case}.mcs", simulated[case], exact[case], n=10**7)
    return ["MCS", *cells(f"quadratic_{case}.mcs"), "10⁷"]


def table_2(ledger, runs, reference):
    case, rows = ledger.inputs["alphas"][0], []
    _, beta, pf, settled = _search(ledger, case, runs, reference)
    for i in (1, 2):
        ledger.after_iteration(claim := f"{FIRST}.search.step_{i}", runs[case], i)
        rows.append([i, Cell(claim, "{0}"), Cell(claim, "{1}")])
    for i in range(3, 11):
        ours = np.median(runs[case].history[:, :i][:, -1])
        repeated = [
            Cell(
                (cell if i == 10 else settled).claim,
                printed=ledger.claims[cell.claim]["printed"],
                ours=f"{x:.4f}",
            )
            for cell, x in ((beta, ours), (pf, ndtr(-ours)))
        ]
        rows.append([i, *repeated])
    remark = (
        "Ours is the median run after that iteration. Rows 3 to 9 say that the run had settled by the "
        "third, and share the verdict on that count in Table 3. Row 10 is its result."
    )
    header = ["Number of iterations", *RESULTS]
    return ledger.table("Table 2: the iterations of the proposed method", header, rows, remark)


def table_3(ledger, simulated, exact, runs, reference, hlrf):
    case = ledger.inputs["alphas"][0]
    judge_hlrf(ledger, f"{FIRST}.fosm", hlrf[case], reference[case][0])
    rows = [
        _simulation(ledger, case, simulated, exact),
        ["FOSM", *cells(f"{FIRST}.fosm", "iterations")],
        _search(ledger, case, runs, reference),
    ]
    header = ["Method", *RESULTS, "Number of convergence"]
    return ledger.table("Table 3: three methods compared", header, rows)


def design_points(ledger, runs, reference, hlrf):
    case = ledger.inputs["alphas"][0]
    ledger.deterministic(f"{FIRST}.fosm.point", hlrf[case].u, reference[case][1])
    ledger.point_as_printed(f"{FIRST}.search.point", runs[case], reference[case])
    rows = [[PROPOSED, Cell(f"{FIRST}.search.point")], ["FOSM", Cell(f"{FIRST}.fosm.point")]]
    return ledger.table("Sec. 4: the design points", ["Method", "MPP point (x1, x2)"], rows)


def table_4(ledger, simulated, exact, runs, reference):
    rows = []
    for case in ledger.inputs["alphas"][1:]:
        rows.append([case, *_simulation(ledger, case, simulated, exact)])
        rows.append([case, *_search(ledger, case, runs, reference)])
    header = ["Parameter α", "Method", *RESULTS, "Number of convergence"]
    return ledger.table("Table 4: four degrees of nonlinearity", header, rows)


def table_5(ledger, variables):
    """Inputs, which get no verdict. The paper's second header is a row here too."""
    rows = [
        [
            f"{name} / {x.unit}".removesuffix(" / "),
            *(f"{v:g}" for v in _parameters(x)),
            type(x).__name__,
        ]
        for name, x in variables.items()
        if _parameters(x)
    ]
    random, intervals = (
        [r for r in rows if (r[-1] == "Interval") == each] for each in (False, True)
    )
    second = ["Parameter", "Lower limit", "Upper limit", "Distribution type"]
    header = ["Parameter", "Mean μ", "Standard deviation σ", "Distribution type"]
    remark = 'These are inputs, and get no verdict. Our copy heads both limits "lower limit".'
    if ledger.changed("cantilever.search.beta"):
        remark = f"CHANGED INPUTS: {ledger.changed('cantilever.search.beta')}."
    return ledger.table("Table 5: the variables", header, [*random, second, *intervals], remark)


def _parameters(variable):
    names = ("lower", "upper") if isinstance(variable, rl.Interval) else ("mean", "std")
    return [getattr(variable, name) for name in names if hasattr(variable, name)]


def hlrf_fails(ledger, results):
    paths = [result.path for result in results]
    cycling = sum(np.allclose(p[:, -1], p[:, -3], atol=0.01) for p in paths if p.shape[1] == 100)
    stuck = not any(result.converged for result in results)
    evidence = f"After 100 steps, {cycling} of the {len(paths)} cases are caught in a two-cycle."
    ledger.statement("quadratic.fosm.fails", stuck, cycling == len(paths), evidence)
    return ledger.in_text("The claim that FOSM fails", "quadratic.fosm.fails")


def faster(ledger, runs, hlrf, reference):
    return judge_speed(ledger, "quadratic.search.faster", runs, hlrf, reference[0])


def any_penalty(ledger, sweep, reference):
    return judge_penalty(ledger, "quadratic.search.any_penalty", [sweep], reference[0])


def like_simulation(ledger, exact):
    claim, betas = "quadratic.search.like_mcs", printed(ledger, "search.beta")
    ratios = np.array([ndtr(-betas[case]) / exact[case] for case in list(betas)[1:]])
    meaning = f"the Pf of each printed β is within {CLOSE:.0%} of the exact Pf"
    evidence = f"It is {ratios.min():.2f} to {ratios.max():.2f} times the exact Pf."
    ledger.conclusion(claim, np.all(np.abs(ratios - 1) <= CLOSE), meaning, evidence)
    ledger.cause(claim, "Φ(−β) leaves out the curvature; the β itself is right.", shown=True)
    return ledger.in_text("The claim of agreement with simulation", claim)


def unless_replaced(as_printed, variables):
    """The map from standard normals to b, h and L: Table 5's, unless other variables were given."""
    printed = rl.read_variables("../data/cantilever.csv")
    if all(variables[name] == printed[name] for name in "bhL"):
        return as_printed
    return lambda *z: [variables[name].from_u(each) for name, each in zip("bhL", z)]


def cantilever_point(ledger):
    return dict(zip(["b", "h", "L", "Px", "Py"], ledger.printed("cantilever.search.point")))


def is_on_our_surface(ledger, g_at_point):
    """The cantilever's verdicts rest on this, to within the rounding of the point's digits."""
    assert ledger.changed("cantilever.search.point") or abs(g_at_point) < 0.5, "not the paper's g"


def cantilever_result(ledger):
    return ledger.printed("cantilever.search.beta") + ledger.printed("cantilever.search.pf")


def cantilever(ledger, runs, reference, g_at_mean):
    ledger.as_printed("cantilever.search", runs, reference)
    ledger.point_as_printed("cantilever.search.point", runs, reference)
    ledger.settling("cantilever.search.iterations", runs, within=[0.01, 0])
    for claim in ("cantilever.search.beta", "cantilever.search.pf"):
        why = f"the beam fails at its mean, where g is {g_at_mean:.2f} MPa, and β² has no sign."
        ledger.cause(claim, why, shown=True)
        ledger.cause(claim, "the printed β is a value of β².", shown=False)
    why = "the search stalled; the point is as far out as our median run as printed."
    ledger.cause("cantilever.search.point", why, shown=False)
    return ledger.in_text("Sec. 5: the cantilever", "cantilever.search.*")


def trend(ledger, betas, by_eq_16):
    claim = "cantilever.correlation.trend"
    meaning = "the signed β falls, so that the beam becomes less safe"
    evidence = (
        f"At the middle loads the reference goes from {betas[0]:.3f} to {betas[-1]:.3f}, "
        f"and Eq. 16 from {by_eq_16[0]:.3f} to {by_eq_16[-1]:.3f}."
    )
    ledger.conclusion(claim, np.all(np.diff(betas) < 0), meaning, evidence)
    if np.all(np.diff(np.abs(betas)) < 0):
        ledger.cause(claim, "β is negative, and it is its magnitude that falls.", shown=True)
    return ledger.in_text("The claim about correlation", claim)
