"""The bat paper's tables, and the rule that judges each result."""

from collections.abc import Callable

import numpy as np

from relialib.as_printed import Runs
from relialib_compendium.display.paper_table import BREAK, Cell, PaperTable
from relialib_compendium.verdicts import one_run
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.rules import SEARCH_TOLERANCE

from . import judging, replies, yardsticks
from .judging import PRINTED_SAMPLES, TOLERANCES, Example, by_runs, cells, printed_beta

Widest = Callable[[str, float], tuple[float, float]]  # the limits of β, for "mean" or "std" and k
PERCENTS = (2, 4, 6, 8)
ROUNDING = 5e-4  # the most that rounding to three decimals moves an end of a printed range
SLACK = 0.011  # the most that rounding can move a printed uncertainty, in percentage points
TABLES = {  # the caption, the first column's heading, the label of the limits, and a remark
    "mean": (
        "Table 2: uncertain means",
        "Mean uncertainty",
        "must lie within",
        "The response surface is not in our copy, so these ranges cannot be rerun. But whatever the "
        "surface was, a range of exact β must contain the paper's own β, and lie within the limits shown: means "
        "that are off by ±k move β by at most k·‖μ/σ‖. The labels of two deviations σ are "
        "garbled, so they could be swapped. Our default choice gives the wider limits.",
    ),
    "std": (
        "Table 3: uncertain standard deviations",
        "Standard deviation uncertainty",
        "must be",
        "On any response surface the exact β ranges from β/(1 + k) to β/(1 − k), with the paper's own β.",
    ),
}


def table_1(ledger: Ledger, found: Example) -> PaperTable:
    ledger.sampled("cubic.mcs", found.simulated, found.exact_pf, PRINTED_SAMPLES)
    judging.fosm(ledger, "cubic.fosm", found)
    by_runs(ledger, "cubic.search", found.runs, found.reference, "beta", "pf")
    steps = one_run.settled(found.runs.history, digits=3)
    (count,) = ledger.printed("cubic.search.iterations")
    note = (
        "Our copy does not say whether this counts steps of the bats or whole rounds of the "
        f"multiplier method, so we cannot tell what to compare it with. Our runs have one round of "
        f"{len(found.runs.calls)} steps. The median run's β stops changing in its third decimal at "
        f"step {np.median(steps):g}, and {np.mean(steps <= count):.0%} of the runs get there by "
        f"step {count:g}."
    )
    ledger.cross_check("cubic.search.iterations", {}, note)
    rows = [
        ["MCS", *cells("cubic.mcs"), "10⁷"],
        ["FOSM", *cells("cubic.fosm", "iterations")],
        ["BA", *cells("cubic.search", "iterations")],
    ]
    header = ["Methods", "Reliability index", "Failure probability", "Iterative times"]
    return ledger.table("Table 1: three methods compared", header, rows, TOLERANCES)


def in_words(ledger: Ledger, found: Example, sweeps: yardsticks.Sweeps) -> PaperTable:
    """The claims about the numerical example."""
    runs = found.runs
    true = found.true_beta
    as_rounds = "if an iteration is a whole round of the multiplier method: one round is enough"
    _, _, fosm_cost = judging.costs(found)
    unless = {as_rounds: yardsticks.works(runs, true) and fosm_cost.iterations > 1}
    judging.faster_than_fosm(ledger, "cubic.search.faster", found, unless)

    ours, control, gradient = (
        yardsticks.largest_swing(each.history, true) for each in (runs, runs.control, found.fosm)
    )
    ledger.conclusion(
        "cubic.search.steadier",
        holds=ours < gradient,
        meaning="on its way, the median run strays less far from the reference β than FOSM does",
        evidence=(
            f"On its way, the median run is at most {ours:.1f} from the reference β. "
            f"FOSM is up to {gradient:.1f} from it."
        ),
        control=control < gradient,
        runs=runs,
    )
    beta = printed_beta(ledger, "cubic")
    judging.accurate(
        ledger, "cubic.search.accurate", [beta], [found.exact_pf], [runs], in_beta=True
    )
    judging.stable(ledger, "cubic.search.stable", [(runs, true)])
    judging.any_penalty(ledger, "cubic.search.any_penalty", sweeps, true)
    names = ("faster", "steadier", "accurate", "stable", "any_penalty")
    claims = [f"cubic.search.{name}" for name in names]
    return ledger.in_text("What the paper says of its numerical example", *claims)


def side_impact(ledger: Ledger, reply: replies.Reply) -> PaperTable:
    caveat = ""
    if surface := reply.model:
        caveat = f"The fit's cross-validated error is {surface.cv_share:.1%}."
        if not surface.covers(reply.reference.design_point):
            caveat += " The design point lies outside the runs."
    missing = "the response surface and the allowed acceleration a0 are not in our copy"
    replies.judge(ledger, "side_impact.search", reply, missing, caveat)
    return ledger.in_text("Sec. 4.2: the side impact", "side_impact.search.*")


def printed_ranges(ledger):
    """Tables 2 and 3: the two ends and the percentage, by ("mean" or "std", k in percent)."""
    rows = [(moment, k) for moment in ("mean", "std") for k in PERCENTS]
    return {(moment, k): ledger.printed(f"side_impact.{moment}_{k}.range") for moment, k in rows}


def percent(low, high):
    """The paper's uncertainty of β: half the range over its midpoint."""
    return 100 * (high - low) / abs(high + low)


def uncertain(ledger: Ledger, moment: str, widest: Widest, plane: Runs) -> PaperTable:
    """Judge Table 2 or Table 3, where `moment` is "mean" or "std"."""
    caption, first_column, label, remark = TABLES[moment]
    rows = []
    for k in PERCENTS:
        claim = f"side_impact.{moment}_{k}.range"
        limits = widest(moment, k / 100)
        _judge_range(ledger, claim, moment, k, *limits)
        _suggest_stalling(ledger, claim, limits, plane)
        low, high, share = ledger.printed(claim)
        width = f"{share:.2f}%"
        if abs(percent(low, high) - share) > SLACK:
            width += f"{BREAK}the printed range gives {percent(low, high):.2f}%"
        rows.append([f"{k}%", Cell(claim, "[{0}, {1}]", reference_label=label), width])
    header = [first_column, "Reliable index range", "Uncertainty of reliable indicators"]
    remark += " The last column follows from the range, and has no verdict of its own."
    return ledger.table(caption, header, rows, remark)


def _judge_range(
    ledger: Ledger, claim: str, moment: str, k: int, least: float, most: float
) -> None:
    """`least` and `most` are the lowest and the highest β that any surface can have in this row."""
    beta = printed_beta(ledger, "side_impact")
    low, high, share = ledger.printed(claim)
    ends = percent(low, high)
    leaves_out = f"The range does not contain the paper's own β of {beta}."
    too_high = f"The range reaches {high:.3f}, but an exact β is at most {most:.3f}."
    too_low = f"The range reaches {low:.3f}, but an exact β is at least {least:.3f}."
    misprint = f"Its ends give an uncertainty of {ends:.2f}%, not the printed {share}%."
    clashes = {
        leaves_out: not low - ROUNDING <= beta <= high + ROUNDING,
        too_high: high > most + ROUNDING,
        too_low: low < least - ROUNDING,
        misprint: abs(ends - share) > SLACK,
    }
    if moment == "std":
        wrong_width = f"The uncertainty of an exact β is {k}%, and not {ends:.2f}%."
        clashes[wrong_width] = abs(ends - k) > SLACK
    else:
        width = high - low
        widest = most - least
        too_wide = f"It is {width:.3f} wide, where an exact β allows at most {widest:.3f}."
        clashes[too_wide] = width > widest + 2 * ROUNDING
    allowed = f"{least:.3f} {most:.3f}"
    ledger.cross_check(claim, clashes, "Missing input: the response surface.", reference=allowed)


def conclusions(ledger: Ledger) -> PaperTable:
    """The paper's reading of its own Tables 2 and 3. It is judged by the printed numbers alone."""
    printed = printed_ranges(ledger)
    means, stds = (np.array([printed[m, k][2] for k in PERCENTS]) for m in ("mean", "std"))

    def judge(name: str, holds: bool, meaning: str, evidence: str) -> None:
        evidence += " This takes Tables 2 and 3 as printed, and is no check of their values."
        claim = f"side_impact.tables.{name}"
        ledger.conclusion(claim, holds, meaning, evidence, otherwise="inconsistent")

    meaning = "in both tables, each row's uncertainty of β is larger than the one before"
    evidence = (
        f"It goes from {means[0]}% to {means[-1]}% in Table 2, "
        f"and from {stds[0]}% to {stds[-1]}% in Table 3."
    )
    judge("rises", np.all(np.diff([means, stds]) > 0), meaning, evidence)

    meaning = "over the four rows, Table 2's uncertainty of β is larger on average than Table 3's"
    evidence = (
        f"The uncertainty of β averages {means.mean():.2f}% in Table 2 and {stds.mean():.2f}% in "
        f"Table 3, and is larger in Table 2 in {np.sum(means > stds)} of the 4 rows."
    )
    judge("means_matter_more", means.mean() > stds.mean(), meaning, evidence)

    # Four points of a parabola or a square root are highly correlated too, so fit the power as well.
    correlations = [np.corrcoef(PERCENTS, y)[0, 1] for y in (means, stds)]
    powers = [np.polyfit(np.log(PERCENTS), np.log(y), 1)[0] for y in (means, stds)]
    is_linear = min(correlations) > 0.95 and all(0.75 < power < 1.5 for power in powers)
    meaning = "in each table the correlation is over 0.95, and the fitted exponent is nearer 1 than ½ or 2"
    evidence = (
        f"A straight line fits the two tables with correlations of {correlations[0]:.3f} and "
        f"{correlations[1]:.3f}. A power law fits with exponents of {powers[0]:.2f} and "
        f"{powers[1]:.2f}, where a line has 1."
    )
    judge("linear", is_linear, meaning, evidence)
    return ledger.in_text("What the paper concludes from Tables 2 and 3", "side_impact.tables.*")


def stalled(runs: Runs, beta: float) -> float:
    """The share of the runs that end more than 0.5% above `beta`."""
    return float(np.mean(runs.beta > (1 + SEARCH_TOLERANCE) * beta))


def _suggest_stalling(ledger: Ledger, claim: str, limits: tuple[float, float], plane: Runs) -> None:
    low, high, _ = ledger.printed(claim)
    share = stalled(plane, printed_beta(ledger, "side_impact"))
    why = (
        "the search stalled, which gives too high a β. On a plane with the paper's β, "
        f"{share:.0%} of our runs stall"
    )
    errs_upward = low > limits[0] and high > limits[1]
    if errs_upward and not ledger.changes("cubic.search.beta"):
        ledger.conjectured(claim, why + (", so this is a weak guess." if share < 0.5 else "."))
