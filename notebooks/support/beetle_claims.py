"""The beetle paper's table, and the rule that judges each result."""

import numpy as np
from scipy.special import ndtr

from relialib.as_printed import Runs
from relialib_compendium.display.paper_table import PaperTable
from relialib_compendium.verdicts import rules
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.rules import ALLOWED

from . import judging, replies
from .judging import PRINTED_SAMPLES, TOLERANCES, Example, by_runs, cells, printed_beta
from .yardsticks import CLOSE


def table_1(ledger: Ledger, found: Example, wide: Runs) -> PaperTable:
    """Judge Table 1.

    `wide` holds runs that search x1 and x2 themselves, in a wide box. They test a possible cause of
    the printed β: that the swarm stalled in such a box.
    """
    ledger.sampled("cubic.mcs", found.simulated, found.exact_pf, PRINTED_SAMPLES)
    by_runs(ledger, "cubic.search", found.runs, found.reference, "beta", "pf")
    for claim in ("cubic.search.beta", "cubic.search.pf"):
        _blame_the_point(ledger, claim, found)
    share = np.mean(wide.beta >= printed_beta(ledger, "cubic"))
    if share > 0.05:
        why = (
            "the swarm searched the raw values of x1 and x2 in a wide box, and stalled. In a box of "
            f"±{wide.settings['bounds']['x1'][1]}, {share:.0%} of our runs end at or above the printed β."
        )
        ledger.conjectured("cubic.search.beta", why)

    (calls,) = ledger.printed("cubic.search.calls")
    beetles = ledger.inputs["population"]
    spent = found.runs.calls  # by the end of each iteration
    too_few = (
        f"Placing the paper's {beetles} beetles already takes {beetles} calls of g. Each of our runs "
        f"takes {spent[-1]:,} for its {len(spent)} iterations."
    )
    unclear = "The text does not say what it counts."
    ledger.cross_check("cubic.search.calls", {too_few: calls < beetles}, unclear, str(spent[-1]))
    if [calls] == ledger.printed("cubic.search.iterations"):
        why = f"the column is mislabelled, since the text gives {calls:g} as a count of iterations."
        ledger.conjectured("cubic.search.calls", why)
    rows = [
        ["MCS", *cells("cubic.mcs"), "—"],
        ["The proposed method", *cells("cubic.search", "calls")],
    ]
    header = ["Methods", "Reliability Index", "Failure Probability", "Number of function calls"]
    return ledger.table("Table 1: search and simulation compared", header, rows, TOLERANCES)


def _blame_the_point(ledger: Ledger, claim: str, found: Example) -> None:
    point = dict(zip(found.problem.names, ledger.printed("cubic.search.point")))
    distance = np.linalg.norm(found.problem.to_u(point))
    is_the_printed_beta = rules.near(distance, printed_beta(ledger, "cubic"))
    ledger.shown(
        claim,
        "the printed β is the distance of the printed design point, but the limit state has "
        "points that are nearer to the origin.",
        when=is_the_printed_beta and distance > (1 + rules.SEARCH_TOLERANCE) * found.true_beta,
    )


def section_4(ledger: Ledger, found: Example) -> PaperTable:
    by_runs(ledger, "cubic.search", found.runs, found.reference, "point", "iterations")
    ledger.conjectured("cubic.search.point", "the swarm stalled before it found the nearest point.")
    caption = "Sec. 4: the design point and the iterations"
    return ledger.in_text(caption, "cubic.search.point", "cubic.search.iterations")


def in_words(ledger: Ledger, found: Example) -> PaperTable:
    """The claims about the numerical example."""
    beta = printed_beta(ledger, "cubic")
    judging.accurate(
        ledger,
        "cubic.search.accurate_in_beta",
        [beta],
        [found.exact_pf],
        [found.runs],
        in_beta=True,
    )
    ours = ndtr(-found.runs.median) / found.exact_pf
    more = f"Our median run gives {ours:.2f} times the exact Pf."
    if abs(ours - 1) <= CLOSE:
        more += " So the method can be accurate, although the printed run is not."
    judging.accurate(ledger, "cubic.search.accurate", [beta], [found.exact_pf], [found.runs], more)
    _blame_the_point(ledger, "cubic.search.accurate", found)

    search, control, gradient = judging.costs(found)
    ledger.conclusion(
        "cubic.search.faster",
        holds=search.calls < PRINTED_SAMPLES,
        meaning="the median run needs fewer calls of g than MCS, the only other method in Table 1",
        evidence=(
            f"To come within {ALLOWED} of the reference β, the median run takes {search}. The paper's MCS "
            f"takes {PRINTED_SAMPLES:,} calls. FOSM, which the paper does not try, takes {gradient}."
        ),
        control=control.calls < PRINTED_SAMPLES,
        runs=found.runs,
    )
    more = "The handling of the constraint is ours too, as none is printed."
    judging.stable(ledger, "cubic.search.stable", [(found.runs, found.true_beta)], more)
    claims = [f"cubic.search.{name}" for name in ("accurate*", "faster", "stable")]
    return ledger.in_text("What the paper says of its numerical example", *claims)


def beam_point(ledger: Ledger, margin: float) -> PaperTable:
    """Judge whether the printed point can be a design point at all. `margin` is Z there."""
    point = ledger.printed("beam.search.point")
    beta = printed_beta(ledger, "beam")
    length = np.linalg.norm(point)
    as_values = min(point) > 0 and abs(margin) < 0.005 * point[1]
    as_normals = abs(length - beta) < 0.005 * beta
    evidence = (
        f"Read as (q, R, l, b, h), the point has a height of {point[4]}, and Z = {margin:.2f} where "
        f"a design point has 0. Read as standard normal coordinates, its distance is {length:.0f}, "
        f"and not the printed β of {beta}."
    )
    neither = not (as_values or as_normals)
    ledger.cross_check("beam.search.point", {evidence: neither}, "Missing input: the variables.")
    if np.abs(point).max() < 50:
        why = "the swarm searched a box of ±50 that was not scaled to the variables."
        ledger.conjectured("beam.search.point", why)
    return ledger.in_text("Sec. 5: the beam's design point", "beam.search.point")


def beam(ledger: Ledger, reply: replies.Reply, runs: Runs) -> PaperTable:
    """Judge Sec. 5."""
    no_table = "the beam's means and standard deviations are not in our copy"
    replies.judge(ledger, "beam.search", reply, no_table)
    count = "beam.search.iterations"
    has_settings = any(change.parameter.startswith("beam_") for change in ledger.changes(count))
    if not reply.model:
        missing = "the variables and the search's settings are not in our copy"
        ledger.missing_input(count, missing)
    elif not has_settings:
        missing = "the search's settings for the beam are not in our copy"
        ledger.missing_input(count, missing)
    elif runs.problem.variables != reply.model.variables:
        raise ValueError("the beam's runs are not on your table: run the cell of Fig. 4 again")
    else:
        missing = "the range that the paper searched is not in our copy"
        ledger.supply(count, reply.table, "The region and the scale of Z are still ours.")
        if reply.doubt:
            ledger.cross_check(count, {}, f"The count needs all five units. {reply.doubt}.")
        else:
            ledger.settling(count, runs)
    ledger.missing_input("beam.search.finds_optimum", missing)
    claims = [f"beam.search.{name}" for name in ("beta", "pf", "iterations", "finds_optimum")]
    return ledger.in_text("Sec. 5: the beam", *claims)
