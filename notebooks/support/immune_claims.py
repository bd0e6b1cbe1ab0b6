"""Which rule judges each result of the immune paper. `cases` are named by their printed α."""

import numpy as np
from scipy.special import ndtr

import relialib as rl

from .experiments import CLOSE, judge_hlrf, judge_penalty, judge_speed

FIRST = "quadratic_0.015"


def printed(ledger, what):
    """One printed number for each case, such as "search.beta"."""
    return {a: ledger.printed(f"quadratic_{a}.{what}")[0] for a in ledger.inputs["alphas"]}


def table_2_betas(ledger):
    rows = [ledger.printed(f"{FIRST}.search.step_{i}")[0] for i in (1, 2)]
    return rows + ledger.printed(f"{FIRST}.search.beta") * 8


def table_2(ledger, runs):
    for i in (1, 2):
        ledger.after_iteration(f"{FIRST}.search.step_{i}", runs, i)
    return ledger.show(f"{FIRST}.search.step_*")


def _search_and_simulation(ledger, case, simulated, exact, runs, reference):
    ledger.simulation(f"quadratic_{case}.mcs", simulated[case], exact[case], n=10**7)
    ledger.as_printed(f"quadratic_{case}.search", runs[case], reference[case])
    ledger.settling(f"quadratic_{case}.search.iterations", runs[case])


def table_3(ledger, simulated, exact, runs, reference, hlrf):
    case = ledger.inputs["alphas"][0]
    _search_and_simulation(ledger, case, simulated, exact, runs, reference)
    beta, u = reference[case]
    judge_hlrf(ledger, f"{FIRST}.fosm", hlrf[case], beta)
    ledger.deterministic(f"{FIRST}.fosm.point", hlrf[case].u, u)
    ledger.point_as_printed(f"{FIRST}.search.point", runs[case], reference[case])
    return ledger.show(f"{FIRST}.mcs.*", f"{FIRST}.fosm.*", f"{FIRST}.search.[bpi]*")


def table_4(ledger, simulated, exact, runs, reference):
    cases = ledger.inputs["alphas"][1:]
    for case in cases:
        _search_and_simulation(ledger, case, simulated, exact, runs, reference)
    return ledger.show(*(f"quadratic_{case}.*" for case in cases))


def hlrf_fails(ledger, results):
    paths = [result.path for result in results]
    cycling = sum(np.allclose(p[:, -1], p[:, -3], atol=0.01) for p in paths if p.shape[1] == 100)
    stuck = not any(result.converged for result in results)
    evidence = f"After 100 steps, {cycling} of the {len(paths)} cases are caught in a two-cycle."
    ledger.statement("quadratic.fosm.fails", stuck, cycling == len(paths), evidence)
    return ledger.show("quadratic.fosm.fails")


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
    return ledger.show(claim)


def unless_replaced(table_5, variables):
    """The map from standard normals to b, h and L: Table 5's, unless other variables were given."""
    printed = rl.read_variables("../data/cantilever.csv")
    if all(variables[name] == printed[name] for name in "bhL"):
        return table_5
    return lambda *z: [variables[name].from_u(each) for name, each in zip("bhL", z)]


def cantilever_point(ledger):
    return dict(zip(["b", "h", "L", "Px", "Py"], ledger.printed("cantilever.search.point")))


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
    return ledger.show("cantilever.search.*")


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
    return ledger.show(claim)
