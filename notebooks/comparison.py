# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A fair contest of the three searches
#
# The papers offer a global search for where gradient methods fail, and test it on easy functions.
# Here the three meet a control and four other methods on harder ones, at equal budgets of calls of $g$.
#
# **What comes out.**
#
# - In the papers' own loop, the three searches solve under two thirds of the problems in 30,000 calls.
#   That is far more than random sampling does, but less than HL-RF does in 300.
# - With our safeguards they solve about nine in ten. So does random sampling: the credit goes to the
#   box that closes in, and not to the antibodies, bats or beetles.
# - Either way they lose to SLSQP from 15 random starts, which solves more with a tenth of the calls,
#   and to this library's default. SciPy's differential evolution gets there sooner too.
# - The multiplier frees the user from a penalty that is too *small*, mostly. It does nothing about
#   one that is too *large*, and what is too large depends on the units of $g$.
#
# This takes a minute or two, so it has a target of its own, `make comparison`. One run in hundreds
# may tip the other way on another processor, so nbval skips the tables of rates; the `assert` after
# each one checks the conclusions above.

# %% tags=["parameters", "extra"]
seed = 1  # of all random numbers, in [0, inf)
n_runs = 20  # seeds per search and problem; the other methods get a quarter, in [10, inf)

# %%
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np
import pandas as pd
from support import comparison_figures as figures
from support.benchmark import PAPERS
from support.contest import CASES, METHODS, OTHERS, PLAIN, SEARCHES, WITH_CONTROL, success

from relialib.compendium import plots
from relialib.compendium.sheet import Sheet

seeds = range(seed * n_runs, (seed + 1) * n_runs)
budgets = [30, 100, 300, 1000, 3000, 10_000, 30_000]

# %% [markdown]
# ## The rules
#
# **Problems.** Four from the papers, our two stand-ins, and 18 of TNO's black-box reliability
# challenge, as collected in otbenchmark 0.2.1. They are written out in
# `notebooks/support/benchmark.py`.
#
# **Score.** Stop a run when it has spent the budget, and take the point that it would report. It
# succeeds if that point's distance is within 0.5% of the true |β|, and $g$ changes sign as close to
# it. A method that stops sooner keeps its answer. This measures when the answer is *found*; a
# method spends more calls before it can tell that it is done.
#
# | Method | Settings, the same for every problem |
# |---|---|
# | plain immune, bat, beetle | The papers' loop: 50 members in a fixed box of ±5, $g$ in its own units, $r$ = 1000, and λ updated after each round |
# | immune, bat, beetle | With our safeguards, as in `rl.form`: $g$ measured by its slope, $r$ = 100, a box that closes in between rounds |
# | plain random, random | The control in each of the two loops: uniform sampling, with the immune search's calls per round |
# | HL-RF | From the origin, with central differences, which see no slope at a symmetric kink; one run, as it is not random |
# | SLSQP multistart | SciPy, 15 normal starts of deviation 2, forward differences; the nearest end point on the surface |
# | differential evolution | SciPy's defaults in a box of ±6, with failure as a constraint, a tolerance of 0.001 and no polish |
# | default | `rl.form(problem)` |
#
# The last four vary little from run to run, and get five seeds where the searches get 20.
#
# The bats walk with Yang's ε in [−1, 1], which serves them better than the paper's range. The
# default was developed with this benchmark in view, and so were the safeguards. The papers' loop
# and SciPy's two methods had no such advantage.
#
# ## Success against calls

# %%
with ProcessPoolExecutor() as pool:
    jobs = {
        (n, m): pool.submit(success, n, m, seeds[:: 4 if m in OTHERS else 1], budgets)
        for n, m in product(CASES, METHODS)
    }
rates = pd.DataFrame({key: job.result() for key, job in jobs.items()}, index=budgets).T
overall, final = rates.groupby(level=1).mean().T, rates[30_000]
groups = {"the papers' loop": PLAIN, "with our safeguards": WITH_CONTROL, "other methods": OTHERS}
plots.show(figures.success(overall, groups), "comparison_success")

# %% [markdown]
# A curve can dip. A search passes the right point on its way to the lowest point of the first
# round's valley, which lies off the surface until the multiplier has been updated.
#
# Over all 24 problems:

# %% tags=["nbval-ignore-output"]
Sheet({"method": m} | {f"{b:,} calls": f"{overall[m][b]:.0%}" for b in budgets} for m in METHODS)

# %%
at_end = overall.loc[30_000]
for search, plain in zip(SEARCHES, PLAIN):
    assert 1.7 * at_end["plain random"] < at_end[plain] < min(overall["HL-RF"][300], 2 / 3)
    assert at_end[search] > 0.85 and abs(at_end[search] - at_end["random"]) < 0.06
    assert at_end[search] < min(overall[m][3000] for m in ("SLSQP multistart", "default"))
    assert overall.loc[3000, [search, plain]].max() < overall["differential evolution"][3000]

# %% [markdown]
# Where does each method still miss at 30,000 calls? RP57 has its design point at a corner, RP77 at a
# jump, and RP63 has 100 variables. The papers' loop also misses where $g$ is in large units, as on the
# cantilever, the beam, RP8, RP14 and RP38, since $r$ = 1000 is then far too large.

# %% tags=["nbval-ignore-output"]
Sheet({"problem": n} | {m: f"{final[n, m]:.0%}" for m in METHODS} for n in CASES)

# %%
assert all(final[name, "default"] == 1 for name in CASES)
assert all(np.mean([final[name, search] for name in PAPERS]) > 0.95 for search in SEARCHES)
assert all(final[n, m] < 0.2 for n in ("cantilever", "RP8", "RP14", "RP38") for m in PLAIN)
assert all(np.mean([final[n, m] for m in SEARCHES]) < 0.9 for n in ("RP57", "RP63", "RP77"))

# %% [markdown]
# ## Does the multiplier free us from choosing the penalty?
#
# The immune and the bat paper both say so. We take their loop, with $g$ in its own units, and try $r$
# from 0.1 to $10^6$ with 30,000 calls. The plain penalty is the same loop with λ held at zero.

# %%
names, penalties = ["quadratic, α = 0.015", "cubic", "cantilever"], 10.0 ** np.arange(-1, 7)
with ProcessPoolExecutor() as pool:
    jobs = {
        (name, on, r, m): pool.submit(success, name, m, seeds, [30_000], penalty=r, multiplier=on)
        for name, on, r, m in product(names, (True, False), penalties, PLAIN[:3])
    }
by_r = (
    pd.Series({key: job.result()[0] for key, job in jobs.items()}).groupby(level=[0, 1, 2]).mean()
)
plots.show(figures.penalties(by_r, names, penalties), "comparison_penalty")

# %% tags=["nbval-ignore-output"]
Sheet(
    {"problem": name, "method": "multiplier" if on else "plain penalty"}
    | {f"r = {r:g}": f"{by_r[name, on, r]:.0%}" for r in penalties}
    for name, on in product(names, (True, False))
)

# %%
for name in names[:2]:  # at r = 1 only the multiplier works
    assert by_r[name, True, 1] > 0.7 and by_r[name, False, 1] < 0.1
for name in names:  # from r = 1000 up it gains nothing, and at the top neither works well
    assert by_r[name][True].loc[1000:].mean() < by_r[name][False].loc[1000:].mean() + 0.05
    assert by_r[name, True, 1e6] < 0.6
assert by_r["cantilever"].max() < 0.7

# %% [markdown]
# The claim is half right. A small plain penalty stops short of the surface, and the multiplier
# mends that, unless $r$ is so small that the updates crawl. A large $r$ makes the valley too narrow
# for a random search to follow. From the papers' $r$ = 1000 upward the multiplier gains nothing, and
# can do harm: the update multiplies the search's own error by $r$.
#
# The cantilever's $g$ is in MPa and changes by over 100 per standard deviation, so every $r$ here is
# too large for it. What does free the user is to measure $g$ by its own slope, which is one of our
# safeguards.
