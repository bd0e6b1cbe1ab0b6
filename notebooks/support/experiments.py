"""The experiments that more than one paper's notebook makes on its runs as printed.

A `search` is the notebook's `as_printed`, with its method, seeds and settings filled in.
"""

import numpy as np
from scipy.optimize import approx_fprime
from scipy.special import ndtr

import relialib as rl
from relialib.compendium.paper_table import Cell
from relialib.compendium.rules import near
from relialib.compendium.sheet import Sheet

FEW = 100  # seeds for an experiment of ours, which moves no verdict on a printed number
FEWER = 15  # the same, where one run takes tens of thousands of calls
ROUNDS = 3  # where λ is to be updated
PENALTIES = [1e2, 1e3, 1e4, 1e5, 1e6]
CLOSE = 0.1  # a Pf within this share of the exact one is "similar" to it, or "accurate"


def hit_rate(betas, target):
    return f"{np.mean([near(beta, target) for beta in betas]):.0%}"


def beside_control(runs, printed):
    """How often each case's runs, and their control, end within 0.5% of the printed β."""
    return Sheet(
        {
            "case": case,
            "printed β": printed[case],
            "calls of g": f"{ours.calls[-1]:,}",
            "median β": f"{ours.median:.3f}",
            "runs within 0.5% of the printed": hit_rate(ours.beta, printed[case]),
            "control: median β": f"{ours.control.median:.3f}",
            "control: within 0.5%": hit_rate(ours.control.beta, printed[case]),
        }
        for case, ours in runs.items()
    )


def what_we_add(search, runs, true_beta, count=FEW):
    """From the runs as printed to the library's loop, one addition at a time."""
    settings = dict(search.keywords, iterations=len(runs.calls))
    problem, method, seeds = runs.problem, settings.pop("method"), settings.pop("seeds")[:count]
    held = search(problem, seeds=seeds, rounds=ROUNDS, multiplier=False, **settings)
    updated = search(problem, seeds=seeds, rounds=ROUNDS, **settings)
    rows = {
        name: (each.calls[-1], each.beta, each.control.beta)
        for name, each in {
            "as printed": runs,
            f"ours: {ROUNDS} rounds, λ held at 0": held,
            f"ours: {ROUNDS} rounds, λ updated": updated,
        }.items()
    }

    del settings["penalty"]  # the safeguards rescale g, and have their own
    safe = rl.form_runs(problem, method, seeds, box=5.0, **settings)
    rounds = int(np.median([len(run.history) for run in safe])) // len(runs.calls)
    same_calls = {"population": runs.calls[-1] // 2, "iterations": 1, "max_rounds": rounds}
    control = rl.form_runs(problem, "random", seeds, box=5.0, **same_calls)
    betas = ([run.beta for run in each] for each in (safe, control))
    rows["ours: λ updated, with the safeguards"] = (rounds * runs.calls[-1], *betas)
    return Sheet(
        {
            "loop": name,
            "runs": f"{len(ours):,}",
            "calls of g": f"{calls:,}",
            "median β": f"{np.median(ours):.3f}",
            f"runs within 0.5% of the true {true_beta:.3f}": hit_rate(ours, true_beta),
            "control: median β": f"{np.median(random):.3f}",
            "control: within 0.5%": hit_rate(random, true_beta),
        }
        for name, (calls, ours, random) in rows.items()
    )


def arrival(history, calls, true_beta):
    """The iteration from which the median run stays within 0.5% of the true β, and its calls."""
    away = ~near(np.atleast_2d(history), true_beta)
    last_away = np.max(away * np.arange(1, away.shape[1] + 1), axis=1)
    index = int(np.quantile(last_away, 0.5, method="lower"))
    return (index + 1, calls[index]) if index < len(calls) else (np.inf, np.inf)


def judge_speed(ledger, claim, runs, hlrf, true_beta):
    ours, control = (arrival(r.history, r.calls, true_beta) for r in (runs, runs.control))
    steps, calls = arrival(hlrf.history, hlrf.history_calls, true_beta)
    meaning = "the median run comes within 0.5% of the true β, to stay, in fewer calls of g"
    search = (
        f"{ours[1]:,} calls and {ours[0]} iterations"
        if np.isfinite(ours[0])
        else f"more than its {runs.calls[-1]:,} calls and {len(runs.calls)} iterations"
    )
    evidence = f"HL-RF takes {calls} calls and {steps} iterations; the search takes {search}."
    ledger.conclusion(claim, ours[1] < calls, meaning, evidence, control[1] < calls)
    why = "the paper counts iterations, and one iteration of a population takes many calls."
    ledger.cause(claim, why, shown=True)
    return ledger.in_text("The claim of speed", claim)


def by_penalty(search, problem, **settings):
    """For each r, runs of several rounds. Their first round is the run as printed."""
    seeds = search.keywords["seeds"][:FEW]
    return {
        r: search(problem, seeds=seeds, rounds=ROUNDS, penalty=r, **settings) for r in PENALTIES
    }


def _medians(runs):
    """The median β after the first round, and after the last."""
    return np.median(runs.history[:, [len(runs.calls) // ROUNDS - 1, -1]], axis=0)


def penalty_table(sweep):
    first, last = np.transpose([_medians(runs) for runs in sweep.values()])
    columns = {
        "r": [f"{r:,.0f}" for r in sweep],
        "median β, one round": first,
        f"ours: {ROUNDS} rounds, λ updated": last,
        f"control, {ROUNDS} rounds": [runs.control.median for runs in sweep.values()],
    }
    return Sheet.of(columns, "z.3f")


def judge_penalty(ledger, claim, sweeps, true_beta):
    """The claim holds if one of the `sweeps` gets the true β at every r."""

    def missed(sweep):
        return [r for r, runs in sweep.items() if not near(_medians(runs), true_beta).any()]

    fewest = min(map(missed, sweeps), key=len)
    control = not missed({r: runs.control for r, runs in sweeps[0].items()})
    meaning = (
        f"any large r will do, so from {PENALTIES[0]:,.0f} to {PENALTIES[-1]:,.0f} the median run "
        f"ends within 0.5% of the true β, after one round or {ROUNDS}"
    )
    evidence = f"At best it misses at r = {'; '.join(f'{r:,.0f}' for r in fewest)}."
    ledger.conclusion(claim, not fewest, meaning, evidence if fewest else "It does.", control)
    why = "a large r makes the valley along g = 0 too narrow for the search to follow."
    ledger.cause(claim, why, shown=False)
    return ledger.in_text("The claim about the penalty", claim)


def judge_hlrf(ledger, prefix, hlrf, true_beta):
    """HL-RF's β, Pf and count of steps, with the tolerances that give this count."""
    ledger.deterministic(f"{prefix}.beta", hlrf.beta, true_beta)
    ledger.deterministic(f"{prefix}.pf", hlrf.pf, ndtr(-true_beta))
    steps = np.linalg.norm(np.diff(hlrf.path, prepend=0), axis=0)
    window = f"from {steps[-1]:.1e} to {steps[:-1].min(initial=np.inf):.1e}"
    remark = f"No tolerance is printed, and only one {window} gives this count; ours is 1e-06."
    ledger.deterministic(f"{prefix}.iterations", len(steps), remark=remark)


def cells(prefix, *names):
    """A table's cells for the results `prefix`.beta, `prefix`.pf and any others."""
    return [Cell(f"{prefix}.{name}") for name in ("beta", "pf", *names)]


def in_slope_units(problem, u):
    """The same problem with g divided by its slope at u, so that r means the same in any units."""
    slope = np.linalg.norm(approx_fprime(u, lambda u: problem.g(**problem.to_x(u)), 1e-6))
    return rl.Problem(lambda **x: problem.g(**x) / slope, problem.variables)
