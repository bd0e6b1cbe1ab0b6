"""The bat paper's tables, and the rule that judges each result."""

import numpy as np

from relialib.compendium import one_run
from relialib.compendium.paper_table import Cell
from relialib.compendium.sheet import Sheet

from .experiments import FEWER, cells, judge_hlrf, judge_penalty, judge_speed

PERCENTS = (2, 4, 6, 8)
ROUNDING = 5e-4  # of a printed end
SLACK = 0.011  # in percent: what rounding the ends and the share can explain


def printed_beta(ledger, example):
    return ledger.printed(f"{example}.search.beta")[0]


def table_1(ledger, simulated, exact, hlrf, runs, reference):
    ledger.simulation("cubic.mcs", simulated, exact, n=10**7)
    judge_hlrf(ledger, "cubic.fosm", hlrf, reference[0])
    ledger.as_printed("cubic.search", runs, reference)
    why = "with ε in [0, 1] the walk goes one way only, and most runs stall short of the point."
    for claim in ("cubic.search.beta", "cubic.search.pf"):
        ledger.cause(claim, why, shown=True)
    steps = one_run.settled(runs.history, digits=3)
    note = (
        "The text does not say whether it counts steps or rounds of the multiplier method. "
        f"As steps, {np.mean(steps <= ledger.printed('cubic.search.iterations')[0]):.0%} of our "
        "runs settle as early."
    )
    ledger.cross_check("cubic.search.iterations", {}, note, f"{np.median(steps):g}")
    rows = [
        ["MCS", *cells("cubic.mcs"), "10⁷"],
        ["FOSM", *cells("cubic.fosm", "iterations")],
        ["BA", *cells("cubic.search", "iterations")],
    ]
    header = ["Methods", "Reliability index", "Failure probability", "Iterative times"]
    return ledger.table("Table 1: three methods compared", header, rows)


def faster(ledger, runs, hlrf, reference):
    return judge_speed(ledger, "cubic.search.faster", runs, hlrf, reference[0])


def any_penalty(ledger, sweeps, reference):
    return judge_penalty(ledger, "cubic.search.any_penalty", sweeps, reference[0])


def side_impact(ledger, runs_table, surface, surrounded, reference):
    if runs_table:
        caveat = f"The fit's cross-validated error is {surface.cv_share:.1%}."
        caveat += "" if surrounded else " The design point lies outside the runs."
        ledger.supply("side_impact.search.*", runs_table, caveat)
        ledger.by_reference("side_impact.search", reference[0])
    else:
        ledger.missing_input(
            "side_impact.search", "the response surface and a0 are not in our copy"
        )
    return ledger.in_text("Sec. 4.2: the side impact", "side_impact.search.*")


def printed_ranges(ledger):
    """Tables 2 and 3: the two ends and the percentage, by ("mean" or "std", k in percent)."""
    rows = [(moment, k) for moment in ("mean", "std") for k in PERCENTS]
    return {(moment, k): ledger.printed(f"side_impact.{moment}_{k}.range") for moment, k in rows}


def percent(low, high):
    """The paper's uncertainty of β: half the range over its midpoint."""
    return 100 * (high - low) / abs(high + low)


def ranges_table(ranges, model):
    return Sheet(
        {
            "uncertain": f"{moment} ±{k}%",
            f"{model}: β": f"{found.lower:.4f} to {found.upper:.4f}",
            f"{model}: %": f"{percent(found.lower, found.upper):.2f}",
        }
        for (moment, k), found in ranges.items()
    )


def table_2(ledger, limits):
    remark = (
        "Ours is the widest range that the exact β of any surface can have, round the printed β."
    )
    caption = "Table 2: uncertain means"
    return _ranges(ledger, limits, "mean", caption, "Mean uncertainty", remark)


def table_3(ledger, limits):
    remark = "Ours is the range that the exact β of every surface has, round the printed β."
    caption = "Table 3: uncertain standard deviations"
    return _ranges(ledger, limits, "std", caption, "Standard deviation uncertainty", remark)


def _ranges(ledger, limits, moment, caption, first_column, remark):
    """`limits` holds, for each row, the lowest and the highest β that a surface can have."""
    rows, (ends, share) = (
        [],
        ("ours: within", "ours: at most") if moment == "mean" else ("ours", "ours"),
    )
    for k in PERCENTS:
        _judge_range(
            ledger, claim := f"side_impact.{moment}_{k}.range", moment, k, *limits[moment, k]
        )
        rows.append(
            [f"{k}%", Cell(claim, "[{0}, {1}]", label=ends), Cell(claim, "{2}%", label=share)]
        )
    header = [first_column, "Reliable index range", "Uncertainty of reliable indicators"]
    return ledger.table(caption, header, rows, remark)


def _judge_range(ledger, claim, moment, k, least, most):
    beta, (low, high, share) = printed_beta(ledger, "side_impact"), ledger.printed(claim)
    ends, half, widest = percent(low, high), (high - low) / 2, (most - least) / 2
    clashes = {
        f"It leaves out the nominal β, {beta}.": not low - ROUNDING <= beta <= high + ROUNDING,
        f"Its ends give {ends:.2f}%, not {share}%.": abs(ends - share) > SLACK,
    }
    if moment == "std":
        clashes[f"The exact β of any surface gives {k}%, not {ends:.2f}%."] = abs(ends - k) > SLACK
    else:
        too_wide = f"Its half-width is {half:.3f}; an exact one is at most {widest:.3f}."
        clashes[too_wide] = half > widest + ROUNDING
    ours = f"{least:.3f} {most:.3f} {percent(least, most):.2f}"
    ledger.cross_check(claim, clashes, "Missing input: the surface.", ours)
    if low > least and high > most:
        ledger.cause(claim, "it errs upward, as the β of a search that stalls does.", shown=False)


def conclusions(ledger):
    """The paper's reading of its own Tables 2 and 3. No stand-in comes into this."""
    printed = printed_ranges(ledger)
    means, stds = (np.array([printed[m, k][2] for k in PERCENTS]) for m in ("mean", "std"))
    caveat = " This follows from the tables; it is no check of them."

    meaning = "over the four rows, Table 2's uncertainty of β is larger on average than Table 3's"
    evidence = (
        f"It is {means.mean():.2f}% against {stds.mean():.2f}%, "
        f"and larger in {np.sum(means > stds)} of the 4 rows."
    )
    claim, holds = "side_impact.tables.means_matter_more", means.mean() > stds.mean()
    ledger.conclusion(claim, holds, meaning, evidence + caveat, otherwise="inconsistent")

    # Four points of a parabola or a square root are highly correlated too, so fit the power as well.
    correlations = [np.corrcoef(PERCENTS, y)[0, 1] for y in (means, stds)]
    powers = [np.polyfit(np.log(PERCENTS), np.log(y), 1)[0] for y in (means, stds)]
    meaning = (
        "in each table the correlation is over 0.95, and the fitted power is nearer 1 than ½ or 2"
    )
    evidence = "The correlations are {:.3f} and {:.3f}, the powers {:.2f} and {:.2f}.".format(
        *correlations, *powers
    )
    claim = "side_impact.tables.linear"
    holds = min(correlations) > 0.95 and all(0.75 < power < 1.5 for power in powers)
    ledger.conclusion(claim, holds, meaning, evidence + caveat, otherwise="inconsistent")
    return ledger.in_text("The conclusions from Tables 2 and 3", "side_impact.tables.*")


def stalled_ranges(ledger, find, limits, seed):
    """The errors of the printed ends, beside those of a search and its control.

    `find(β, seeds)` runs the search on a surface with that β. Each end gets seeds of its own.
    """
    count = 2 * len(limits) * FEWER
    seeds = np.arange(count * seed, count * (seed + 1)).reshape(len(limits), 2, FEWER)
    found = [list(map(find, ends, pair)) for ends, pair in zip(limits.values(), seeds)]
    beta, exact = printed_beta(ledger, "side_impact"), np.array(list(limits.values()))[..., None]
    sources = {
        "Tables 2 and 3": [[[low], [high]] for low, high, _ in printed_ranges(ledger).values()],
        "bats as printed, on the plane": [[runs.beta for runs in pair] for pair in found],
        "control, on the plane": [[runs.control.beta for runs in pair] for pair in found],
    }
    return Sheet(
        {
            "ranges from": name,
            "ends above the limit": f"{np.mean(ends > exact):.0%}",
            "median excess": f"{np.median(ends - exact):+.1f}",
            "ranges that leave out the nominal β": f"{np.mean(np.min(ends, axis=1) > beta):.0%}",
        }
        for name, ends in sources.items()
    )
