"""The beetle paper's table, and the rule that judges each result."""

import numpy as np
from scipy.special import ndtr

from .experiments import CLOSE, cells


def printed_beta(ledger, example):
    return ledger.printed(f"{example}.search.beta")[0]


def printed_point(ledger, example):
    return ledger.printed(f"{example}.search.point")


def table_1(ledger, simulated, exact, runs, reference):
    ledger.simulation("cubic.mcs", simulated, exact, n=10**7)
    ledger.as_printed("cubic.search", runs, reference)
    ledger.point_as_printed("cubic.search.point", runs, reference)
    ledger.settling("cubic.search.iterations", runs)
    for claim in ("cubic.search.beta", "cubic.search.pf", "cubic.search.point"):
        ledger.cause(claim, "the printed point is not the nearest one.", shown=True)
        ledger.cause(
            claim, "the swarm searched a wide box of raw values, and stalled.", shown=False
        )

    (calls,), beetles = ledger.printed("cubic.search.calls"), ledger.inputs["population"]
    clash = {
        f"One step of the paper's {beetles} beetles takes more calls than that.": calls < beetles
    }
    ledger.cross_check(
        "cubic.search.calls", clash, "The text does not say what it counts.", str(runs.calls[-1])
    )
    if [calls] == ledger.printed("cubic.search.iterations"):
        ledger.cause(
            "cubic.search.calls", "the text gives the same number as iterations.", shown=True
        )
    rows = [
        ["MCS", *cells("cubic.mcs"), "—"],
        ["The proposed method", *cells("cubic.search", "calls")],
    ]
    header = ["Methods", "Reliability Index", "Failure Probability", "Number of function calls"]
    return ledger.table("Table 1: search and simulation compared", header, rows)


def section_4(ledger):
    caption = "Sec. 4: the design point and the iterations"
    return ledger.in_text(caption, "cubic.search.point", "cubic.search.iterations")


def accurate(ledger, exact, runs):
    claim = "cubic.search.accurate"
    theirs, ours = ndtr([-printed_beta(ledger, "cubic"), -runs.median]) / exact - 1
    meaning = f"the Pf of the printed β is within {CLOSE:.0%} of the exact Pf"
    evidence = f"It is off by {theirs:+.0%}. Our median run as printed is off by {ours:+.0%}."
    ledger.conclusion(claim, abs(theirs) <= CLOSE, meaning, evidence)
    ledger.cause(claim, "the printed point is not the nearest one.", shown=True)
    return ledger.in_text("The claim of high accuracy", claim)


def beam_point(ledger, margin):
    """`margin` is Z at the printed point."""
    point, beta = printed_point(ledger, "beam"), printed_beta(ledger, "beam")
    length = np.linalg.norm(point)
    as_values = min(point) > 0 and abs(margin) < 0.005 * point[1]
    as_normals = abs(length - beta) < 0.005 * beta
    evidence = (
        f"As values it has h = {point[4]} and Z = {margin:.2f}, not 0; "
        f"as standard normal coordinates its length is {length:.0f}, not {beta}."
    )
    neither = not (as_values or as_normals)
    ledger.cross_check("beam.search.point", {evidence: neither}, "Missing input: the variables.")
    if np.abs(point).max() < 50:
        why = "it is a position in a box of ±50 that was not scaled to the variables."
        ledger.cause("beam.search.point", why, shown=False)
    return ledger.in_text("Sec. 5: the beam's design point", "beam.search.point")


def beam(ledger, table, reference):
    """`table` is the path of the supplied variables, or empty for the stand-in."""
    if table:
        for claim in ("beam.search.beta", "beam.search.pf"):
            ledger.supply(claim, table)
        ledger.by_reference("beam.search", reference[0])
    else:
        ledger.missing_input("beam.search", "the means and deviations are not in our copy")
    missing = "Missing input: the variables and the search's settings are not in our copy."
    ledger.cross_check("beam.search.iterations", {}, missing)
    return ledger.in_text(
        "Sec. 5: the beam", "beam.search.beta", "beam.search.pf", "beam.search.iterations"
    )
