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
# # A primer on structural reliability
#
# How likely is it that a structure fails? This notebook assumes that you know what a normal
# distribution is, and nothing more. By the end you can read the three replications, and solve a
# problem of your own.

# %% tags=["parameters", "extra"]
seed = 1  # of all random numbers, in [0, inf)
n_samples = 1_000_000  # per Monte Carlo run, in [1000, inf)

# %%
import numpy as np
from scipy.special import ndtr as Phi
from support import primer_figures as figures
from support import results

import relialib as rl
from relialib.compendium import plots

# %% [markdown]
# ## Resistance minus load
#
# A rope holds $R$ = 100 kN on average, and carries $S$ = 60 kN on average. That sounds safe. But
# ropes vary and so do loads, and now and then a weak rope meets a heavy load.

# %%
R, S = rl.Normal(100, 12, unit="kN"), rl.Normal(60, 9, unit="kN")
plots.show(figures.overlap(R, S), "primer_overlap")

# %% [markdown]
# The margin $g = R - S$ is called the **limit state** function. Failure means $g \le 0$, and we want
# its probability, Pf. The plainest way to get it is **Monte Carlo** simulation: draw many ropes and
# loads, and count.

# %%
rope = rl.Problem(lambda R, S: R - S, {"R": R, "S": S})
rl.monte_carlo(rope, n_samples, seed=seed)

# %% [markdown]
# Here we can also do it exactly. A difference of independent normals is normal, so we only need to
# know how many standard deviations the mean margin lies above zero. That number is the
# **reliability index**,
#
# $$\beta = \frac{\mu_R - \mu_S}{\sqrt{\sigma_R^2 + \sigma_S^2}}, \qquad P_f = \Phi(-\beta),$$
#
# where Φ is the standard normal distribution function.

# %%
beta = (R.mean - S.mean) / np.hypot(R.std, S.std)
print(f"β = {beta:.4f}, Pf = {Phi(-beta):.5f}")

# %% [markdown]
# ## Standard normal space
#
# Measure each variable in standard deviations from its mean: $u = (x - \mu)/\sigma$. The cloud of
# possible outcomes becomes round, and distance means the same in every direction: the farther from
# the origin, the less likely.

# %%
result = rl.form(rope, "hlrf")
plots.show(figures.two_spaces(rope, result, seed), "primer_spaces")

# %% [markdown]
# A variable that is not normal gets the $u$ that is equally likely to be exceeded,
# $u = \Phi^{-1}(F(x))$, where $F(x)$ is the probability that it is below $x$. That bends the limit
# state, but the cloud stays round.
#
# ## The design point
#
# The failures crowd round the point of the limit state that is nearest to the origin. This **design
# point** is the most likely way to fail, and *its distance is β*. So a question of probability has
# become one of geometry: find the nearest point of a surface. That is the first-order reliability
# method, FORM, and the three papers are three ways of searching for that point.

# %%
result

# %% [markdown]
# The rope is most likely to break when it holds only 74.4 kN and the load reaches just that. The
# *importance* says that the rope's scatter matters more than the load's. `"hlrf"` is the classic
# search, which follows the slope of $g$; leave it out and you get a slower, safer one.
#
# $\Phi(-\beta)$ is the probability beyond a straight line at distance β. For a curved limit state
# it is an approximation, which is what "first order" means.
#
# ## The sign of β
#
# What if the average load is more than the average rope holds? The origin itself then fails. The
# distance to the limit state is now the distance to *safety*, and β is negative.

# %%
loaded = {mean: rl.form(rope.replace(S=rl.Normal(mean, 9)), seed=seed) for mean in (60, 100, 140)}
results.by_load(loaded)

# %% [markdown]
# The first and the last rope have the same distance, and one of them almost always breaks. Forget
# the sign and you cannot tell them apart. This matters for the
# [cantilever](immune_cantilever.ipynb).
#
# ## Why simulation is costly
#
# To know Pf to 10% you must see about 100 failures, which takes $100/P_f$ samples. Real structures
# have a small Pf, and one call of a real $g$ may be a finite-element run.

# %%
pf = {beta: Phi(-beta) for beta in (2, 3, 4, 5)}
results.sample_sizes(pf, samples=[100 / p for p in pf.values()])

# %% [markdown]
# With a much stronger rope, a million samples see nothing, and can only give an upper bound.
# `estimate_pf` first finds the design point, then samples round it and corrects for having done so.

# %%
strong = rope.replace(R=rl.Normal(160, 12))
counted, aimed = rl.monte_carlo(strong, n_samples, seed=seed), rl.estimate_pf(strong, seed=seed)
print(f"exact: Pf = {Phi(-100 / 15):.2e}")
results.simulations(counted, aimed)

# %% [markdown]
# ## Your own problem, in five lines
#
# Name the variables, write $g$ with the same names, and solve. Here a round steel bar of diameter
# $d$ in mm and strength $f$ in MPa carries the year's largest load $P$ in N. Change anything.

# %%
variables = {"f": rl.LogNormal(300, 25), "d": rl.Normal(20, 0.4), "P": rl.Gumbel(45_000, 7_000)}
bar = rl.Problem(lambda f, d, P: f * np.pi * d**2 / 4 - P, variables)
found = rl.form(bar)
checked = rl.estimate_pf(bar)
print(f"β = {found.beta:.3f}; Pf = {found.pf:.1e} to first order, {checked.pf:.1e} by sampling")

# %% [markdown]
# Which variable matters most, and does the bar fail when it is high or when it is low? A result can
# draw that, beside the course of its search.

# %%
found.plot()

# %% [markdown]
# The diameter hardly matters. Fix it, and with two variables left the picture shows the whole problem.

# %%
rl.form(bar.replace(d=20)).plot()

# %% [markdown]
# ## Words you will meet
#
# | Word | Meaning |
# |---|---|
# | HL-RF | Hasofer, Lind, Rackwitz and Fiessler's search: replace $g$ by its tangent, jump to the nearest point of that, repeat |
# | FOSM | "First-order second-moment", the papers' name for HL-RF |
# | Quadrature | Computing Pf as an integral on a grid: exact for our purposes, but only for a few variables |
# | LogNormal | A variable whose logarithm is normal. It is never negative, which suits a strength |
# | Gumbel | The usual model for the largest of many values, such as a year's worst load |
#
# Next: the [immune algorithm](immune_cantilever.ipynb), the [bats](bat_side_impact.ipynb), the
# [beetles](beetle_beam.ipynb), and [how they compare](comparison.ipynb).
