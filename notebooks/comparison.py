# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A fair contest of the three searches
#
# A population search is meant for problems where gradient methods fail. Each paper tests its search on
# two examples, of two to five variables. Here the three searches meet random sampling and four other methods on 24 problems, most of
# them harder. Every method gets the same budget, counted in calls of the limit state function $g$.
#
# **What comes out.**
#
# - Run as printed, and restarted until 30,000 calls are spent, the searches find the right β in half
#   to two thirds of their runs. Random sampling finds it in just over a third, so they do real work.
# - HL-RF, the papers' "FOSM", solves 16 of the 24 problems within 300 calls. On the other eight the
#   searches succeed in about 80% of runs, and random sampling in 53%. That bears out the immune paper's
#   reason for using a search, although chance alone does much of the work.
# - A gradient method from 15 random starts (SLSQP) nearly always succeeds within 3,000 calls. So does
#   this library's default. No printed search matches that with ten times the calls.
# - Our own choices matter. With $g$ rescaled, the printed bats succeed in about eight runs in ten.
# - With our *safeguards* (a rescaled $g$, an updated λ and a shrinking region), the searches succeed in about nine runs
#   in ten. So does random sampling, so the credit goes to the safeguards.
#
# This takes a minute or two, so it has a target of its own, `make comparison`. A rare run may end
# differently on another processor, so nbval does not compare the tables of rates. The `assert`
# statements after each table check the conclusions instead.

# %% tags=["parameters", "extra"]
seed = 1  # of all random numbers, in [0, inf)
n_runs = 20  # seeds per problem for the searches as printed; the rest get fewer, in [10, 1e4]

# %%
from functools import partial
from itertools import product

import pandas as pd
from support import comparison_figures as figures
from support import parallel
from support.contest import CASES, METHODS, OTHERS, PLAIN, PRINTED, SAFEGUARDED, success
from support.parameters import make_whole

from relialib_compendium.display import plots
from relialib_compendium.display.sheet import Sheet

make_whole(globals(), "seed n_runs")
seeds = range(seed * n_runs, (seed + 1) * n_runs)
budgets = [30, 100, 300, 1000, 3000, 10_000, 30_000]

# %% [markdown]
# ## The rules
#
# **Problems.** Four are from the papers. Two are our stand-ins for examples whose inputs are missing.
# The other 18 are from TNO's black-box reliability challenge, as collected in otbenchmark 0.2.1. All
# are written out in `notebooks/support/benchmark.py`.
#
# **Score.** We stop a run when it has spent the budget, and take the point that it would report. The
# run succeeds if that point's distance from the origin is within 0.5% of the true |β|, and the point is
# that close to the limit state too. A method that stops sooner keeps its answer. So we measure when
# the answer is *found*; a method needs more calls to know that it is done.
#
# **The searches as printed.** Each minimises $\|u\|^2 + \lambda g + (r/2) g^2$ in standard normal space,
# with $g$ in its own units. The penalty is $r$ = 1000, the only value that a paper gives. Our copies print
# no update of λ, so it stays 0. The papers give no region, so the box of ±5 is ours. So are the
# restarts, which no paper has: a search that ends with calls to spare starts again with a new
# population, and keeps its best point. Each paper's notebook lists the smaller gaps that we fill.
#
# | Method | Settings, the same for every problem | Calls before a restart |
# |---|---|---|
# | immune | The paper's 50 antibodies and 10 generations | 2,800 |
# | bats | Every bat moves and grows quieter at every step, and ε is in [0, 1], as printed. The paper gives no settings; we take 50 bats and 100 steps | 5,050 |
# | beetles | The paper's 200 beetles, 100 steps and inertia of 0.8. It does not say how $g$ enters, so we use the same function | 60,200; cut off halfway |
# | random sampling | The control: points drawn uniformly in the box, of which the best is kept | |
#
# **The searches with our safeguards.** These are not the papers' methods. They are what
# `rl.form(problem, "immune")`, `"bat"`, `"beetle"` and `"random"` run. The safeguards divide $g$ by its
# slope and take $r$ = 100. At each restart they update λ and shrink the box around the best point. The
# bats here are Yang's usual form, which the paper does not print: a bat moves only to a better point,
# and ε is in [−1, 1]. The beetles are 50, and take 30 steps between restarts.
#
# **The other methods.**
#
# | Method | Settings, the same for every problem |
# |---|---|
# | HL-RF | The plain iteration from the origin, with none of our checks. A step costs 2n + 1 calls for n variables |
# | SLSQP multistart | SciPy's gradient method from 15 normal starts of deviation 2. It keeps the nearest end point on the limit state |
# | differential evolution | SciPy's defaults in a box of ±6, with failure as a constraint, a tolerance of 0.001 and no polish |
# | our default | `rl.form(problem)` |
#
# We developed the safeguards and the default with these problems in view. The papers' searches and
# SciPy's methods had no such advantage.
#
# The searches as printed get 20 seeds per problem. Methods that vary less get fewer: 10 with the
# safeguards, and 3 for the other methods. HL-RF is not random and runs once.
#
# ## Success against calls

# %%
seeds_of = (
    dict.fromkeys(PLAIN, seeds)
    | dict.fromkeys(SAFEGUARDED, seeds[::2])
    | dict.fromkeys(OTHERS, seeds[::7])
)
jobs = {(n, m): partial(success, n, m, seeds_of[m], budgets) for n, m in product(CASES, METHODS)}
rates = pd.DataFrame(parallel.results(jobs), index=budgets).T
overall = rates.groupby(level=1).mean().T
final = rates[30_000].unstack()
groups = {"as printed, with restarts": PLAIN, "with our safeguards": SAFEGUARDED, "others": OTHERS}
plots.show(figures.success(overall, groups), "comparison_success")

# %% [markdown]
# The safeguards start slowly. Their smaller $r$ puts the minimum a little off the limit state, until λ is
# updated at the first restart. A search may pass the right point on its way there, so a curve can dip.
# At 10,000 calls the safeguarded immune search is well ahead of random sampling, which catches up later.
#
# The share of runs that succeed, over all 24 problems:

# %% tags=["nbval-ignore-output"]
Sheet({"method": m} | {f"{b:,} calls": f"{overall[m][b]:.0%}" for b in budgets} for m in METHODS)

# %%
at_end = overall.loc[30_000]
multistart = overall.loc[3000, ["SLSQP multistart", "our default"]].min()
assert at_end[list(PRINTED)].between(0.5, 2 / 3).all()
assert 0.3 < at_end["random sampling"] < 0.44
assert round(overall["HL-RF"][300] * len(CASES)) == 16
assert at_end[list(SAFEGUARDED)].min() > 0.85
assert overall.loc[3000, list(SAFEGUARDED)].max() < 0.4
assert overall["immune + safeguards"][10_000] > overall["random + safeguards"][10_000] + 0.1
assert multistart > 0.95

# %% [markdown]
# ## Where each method misses
#
# The share of runs that succeed within 30,000 calls, for each problem:

# %% tags=["nbval-ignore-output"]
hlrf_fails = final["HL-RF"] == 0
by_problem = final.loc[list(CASES)]
by_problem.loc["all 8 that HL-RF misses"] = final[hlrf_fails].mean()
Sheet({"problem": n} | {m: f"{row[m]:.0%}" for m in METHODS} for n, row in by_problem.iterrows())

# %%
large_units = ["cantilever", "beam (stand-in)", "RP8", "RP14", "RP38"]
assert hlrf_fails.sum() == 8 and (final.loc[hlrf_fails, list(PRINTED)].mean() > 0.6).all()
assert (final.loc[large_units, list(PRINTED)].mean() < 0.2).all()
assert 0.4 < final.loc[hlrf_fails, "random sampling"].mean() < 0.65
assert (final.loc[["RP63", "RP107"], list(PRINTED)] < 0.2).all(axis=None)
assert final.loc[["side impact (stand-in)", "RP53"], list(PRINTED)].mean(axis=None) < 0.3
assert (final["our default"] == 1).all()

# %% [markdown]
# The searches and HL-RF miss different problems. HL-RF fails where it cycles, finds no slope at the
# origin, or stops at a point that is not the nearest. The searches as printed succeed in most runs on seven
# of those eight. Over all eight they score 79% to 84%, against 53% for random sampling.
#
# They always fail on RP63 and RP107, which have the most variables: 100 and 10. They nearly always fail on the
# cantilever, the beam, RP8, RP14 and RP38. There $g$ is in large units, so $r$ = 1000 leaves only a very narrow valley along the limit state.
# They always miss on RP53, and mostly on the side impact. There $g$ is in small units, so with λ at 0 the
# minimum lies a little short of the limit state.
#
# ## Do our choices hold the searches back?
#
# Our copies do not say how λ is updated, or how to choose $r$ for a new problem. So we run the printed
# searches again with other choices, at 30,000 calls. In the last row $g$ is scaled to be ±3 at the origin,
# whatever its units. The new rows have 5 seeds per problem, so a difference of 5 points may be chance.

# %% tags=["nbval-ignore-output"]
choices = {
    "λ updated at each restart": {"multiplier": True},
    "no restart, λ updated every 10 iterations": {"update_every": 10},
    "g rescaled": {"rescale": True},
}
jobs = {
    (c, m, n): partial(success, n, m, seeds[::4], [30_000], **choices[c])
    for c, m, n in product(choices, PRINTED, CASES)
    if m != "beetles" or "multiplier" not in choices[c]  # they never restart within the budget
}
varied = pd.DataFrame(parallel.results(jobs)).iloc[0].groupby(level=[0, 1]).mean()
rows = {"as above": at_end} | {c: varied[c] for c in choices}
Sheet(
    {"choice": c} | {m: f"{row[m]:.0%}" if m in row else "no restart" for m in PRINTED}
    for c, row in rows.items()
)

# %%
assert 0.74 < varied["g rescaled", "bats"] < 0.9
assert varied["g rescaled", "bats"] > at_end["bats"] + 0.1
assert varied.max() > overall["HL-RF"][30_000] and varied.max() < multistart - 0.05

# %% [markdown]
# Our choices do hold them back, the bats most of all. With $g$ rescaled the bats succeed in about eight runs in ten, which is more
# than HL-RF. So we conclude only that HL-RF is far
# cheaper, and not that it solves more problems. None of these choices brings a search up to the SLSQP multistart.
# The [immune notebook](immune_cantilever.ipynb#Ours:-let-the-multiplier-work) shows what $r$ and λ each do.
