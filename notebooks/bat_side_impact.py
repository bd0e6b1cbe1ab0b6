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
# # The bat algorithm and the side impact
#
# A replication of a paper on reliability analysis by the augmented multiplier method and the bat
# algorithm. Our copy lacks its title, authors and journal, and has no figures, so the figures here
# are rebuilt from the text and the tables. It also has nine gaps in its text, so "not printed" below
# means not in our copy.
#
# **All six values of β and Pf in Table 1 are reproduced.** With the bats as printed, 87% of our runs give
# the paper's β. With random sampling and the same number of calls, only 22% do.
#
# **The side impact's β = 9.3581 is undetermined**, because the response surface and the limit $a_0$ are
# not in our copy. We show the workflow on a **stand-in** model, which earns no verdict. If you have the
# crash runs, set `runs_table` and `a0` below and the printed β is judged.
#
# **The eight ranges of β in Tables 2 and 3 are inconsistent** with that 9.3581. No response surface can
# give them if β is computed exactly.
#
# Six of the paper's eight claims in words hold. Whether the method is faster than FOSM, and whether any
# large penalty will do, depends on details that the paper leaves out.
#
# A number is *reproduced* if it is right and our rerun gives it, and *plausible* if it describes one
# random run and lies within the range of ours. It *differs* if the paper's inputs give another number,
# is *inconsistent* if it contradicts the paper's other numbers, and is *undetermined* if an input is
# missing or the answer depends on how the paper is read. *Ours* is what our rerun of the paper's method
# gives, and the *reference* is the correct value, by an independent method.
#
# New to reliability? Start with the [primer](primer.ipynb), which writes out Monte Carlo, FOSM and the
# multiplier method.

# %% tags=["parameters"]
seed = 1  # of all random numbers, in [0, inf)
n_samples = 10_000_000  # per Monte Carlo run, in [1000, 1e11]
n_runs = 1000  # seeded runs per search, in [1, 1e6]
penalty = 1000.0  # r, in (0, inf)
population = 50  # bats, in [2, 1.5e5]
iterations = 100  # in all, in [1, 1e5]
frequency = [0.0, 2.0]  # the least and the greatest f, in [0, inf)
alpha = 0.9  # how fast loudness fades, in (0, 1]
gamma = 0.9  # how fast the pulse rate rises, in (0, inf)
epsilon = [0.0, 1.0]  # the range of ε in Eq. 12
cubic_means = [10.0, 2.5]  # of x1 and x2, in (0, inf)
cubic_stds = [2.0, 0.375]  # of x1 and x2, in (0, inf)
thickness_means = [0.9, 2.1, 1.0, 1.4]  # of t1 to t4 in mm, in (0, inf)
thickness_stds = [0.09, 0.42, 0.2, 0.14]  # of t1 to t4 in mm, in (0, inf)
runs_table = ""  # real crash runs: the columns t1, t2, t3, t4 and the acceleration
a0 = None  # the allowed acceleration, in the units of that table

# Past these limits a run needs about 10 GB of memory.
# Limit: n_runs * iterations <= 1.5e8
# Limit: population * iterations <= 1.5e7

# %%
import numpy as np
from scipy.optimize import minimize
from support import bat_claims as judge
from support import bat_figures as figures
from support import experiments, teaching
from support.judging import Example
from support.quadrature import exact_pf
from support.sliders import Sliders
from support.teaching_figures import one_step

import relialib as rl
from relialib_compendium.verdicts.ledger import Ledger

ledger = Ledger("bat", globals())
ledger.banner()

# %% [markdown]
# ## The algorithm
#
# ### The problem
#
# The paper's numerical example (Eq. 15) has two normal variables. Its β is the distance from the origin of
# standard normal space to the nearest point where $g = 0$.


# %% tags=["model"]
def g(x1, x2):
    return 18.46 - 7.48 * x1 / (x2 * x2 * x2)  # NumPy takes far longer over x2**3


def G(u1, u2):
    """g in standard normal space."""
    return g(cubic_means[0] + cubic_stds[0] * u1, cubic_means[1] + cubic_stds[1] * u2)


cubic = rl.Problem(g, dict(zip(["x1", "x2"], map(rl.Normal, cubic_means, cubic_stds))))
cubic

# %% [markdown]
# To know whether a search succeeds we need the right answer. This *reference* uses nothing of our library.


# %%
def nearest_point(G, dim):
    """The true β and design point: minimise ‖u‖² on G = 0 from 10 starts, by SciPy alone."""
    at_origin = G(*np.zeros(dim))
    on_surface = {"type": "eq", "fun": lambda u: G(*u) / at_origin}
    starts = np.random.default_rng(0).standard_normal((10, dim))
    options = {"jac": True, "constraints": on_surface, "tol": 1e-12}
    ends = [minimize(lambda u: (u @ u, 2 * u), start, **options).x for start in starts]
    u = min((end for end in ends if abs(on_surface["fun"](end)) < 1e-9), key=np.linalg.norm)
    return np.sign(at_origin) * np.linalg.norm(u), u


print(f"The true β is {nearest_point(G, 2)[0]:.4f}.")

# %% [markdown]
# The paper looks for that point by minimising (its Eq. 8)
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 ,$$
#
# which is low only close to the origin *and* close to the limit state. Our copy has no update of the
# multiplier λ, so it stays at 0.


# %%
def objective(r):
    """M for a penalty r. It takes a row for each point, and gives a value for each."""
    return lambda u: np.sum(u**2, axis=1) + r / 2 * G(*u.T) ** 2


def fittest(M, points):
    return points[M(points).argmin()]


# %% [markdown]
# ### The search, written out
#
# Each bat is a trial point $x$ with a velocity $v$. In every iteration it does one of two things.
#
# - It **flies**. A random frequency $f$ sets how hard it is pulled toward the best point so far.
# - It **walks**: it jumps to a random point near the best one. The bats' mean loudness $A$ sets how near.
#
# The bats grow quieter, so the walks get shorter. Their pulse rate $r$ rises, so they fly more often.
# (This $r$ is not the penalty. The paper uses one letter for both.)


# %%
def bat_search(M, rng, N, alpha):
    x = rng.uniform(-5, 5, (N, 2))  # a row for each bat
    v = np.zeros((N, 2))
    A, r = np.ones(N), np.zeros(N)
    best = fittest(M, x)
    for t in range(1, iterations + 1):
        f = rng.uniform(*frequency, N)  # Eq. 10
        v = v + (best - x) * f[:, None]  # Eq. 9
        flown = x + v  # Eq. 11

        walks = rng.random(N) > r
        walked = best + rng.uniform(*epsilon, (N, 2)) * A.mean()  # Eq. 12
        new = np.clip(np.where(walks[:, None], walked, flown), -5, 5)

        A = alpha * A  # Eq. 13
        r = np.full(N, 0.5 * (1 - np.exp(-gamma * t)))  # Eq. 14
        best = fittest(M, np.vstack([best, new]))
        notes = {"walks": walks, "flies": ~walks, "loudness A": A.mean(), "pulse rate r": r.mean()}
        yield x, new, best, notes
        x = new


# %% [markdown]
# ### One step, and then a whole run
#
# In the first iteration every bat walks, so they all gather by the best point. Here is the second. The
# paper's ε lies in [0, 1], so a walk can only end above and to the right of the point that it starts from, which
# is the best one so far. The flights overshoot, as the bats keep the velocity that they gained while far away.

# %%
one_run = list(bat_search(objective(penalty), np.random.default_rng(seed), population, alpha))
ledger.figure(one_step(cubic, objective(penalty), one_run, iteration=2), "step")

# %% [markdown]
# In a live notebook, sliders rerun `bat_search`. Try a small penalty, which stops short of the limit state,
# and a huge one, which leaves a valley too narrow to follow. Then let the loudness fade faster. By the last
# iteration the bats have usually gathered under the star: play the run from its start to see them.

# %%
Sliders(
    ledger,
    cubic,
    bat_search,
    objective,
    true_beta=nearest_point(G, 2)[0],
    seed=seed,
    penalty=penalty,
    population=population,
    setting=("loudness factor α", alpha, [0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 1.0]),
)

# %% [markdown]
# ### The same search, 1,000 times at once
#
# One run says little about a random method, so the verdicts use the library's version
# (`relialib/searches/bat.py`), which advances many runs together. Is it the same algorithm? We give
# the code above the random numbers of one of the library's runs, and compare every member.


# %% tags=["model"]
def settings():
    """The parameters at the top, under the library's names."""
    return {
        "penalty": penalty,
        "population": population,
        "iterations": iterations,
        "frequency": frequency,
        "alpha": alpha,
        "gamma": gamma,
        "epsilon": epsilon,
        "always_move": True,  # these two switch off Yang's rule, which is the library's default
        "always_fade": True,
    }


def search(problem, count=None, **changes):
    """The library's search, once for each seed, or for the first `count` seeds."""
    seeds = range(seed * n_runs, (seed + 1) * n_runs)[:count]
    return rl.as_printed(problem, "bat", **{"seeds": seeds} | settings() | changes)


# %%
same_numbers = teaching.LibraryNumbers("bat", seed)
by_hand = bat_search(objective(penalty), same_numbers, population, alpha)
print(teaching.compare(by_hand, search(cubic, seeds=[seed])))

# %% [markdown]
# ### What "as printed" means here
#
# The verdicts rest on runs with the printed equations, and with none of this library's safeguards. Our copy
# prints no settings and no budget, so those are ours. The table lists everything that we add, and why the method cannot run without
# it. The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | Every setting | 50 bats, 100 steps, $f$ in [0, 2], α = γ = 0.9, $A$ = 1 at first, $r^0$ = 0.5 | They are usual for Yang's algorithm |
# | The first velocities | Zero | The simplest start |
# | When a bat walks (Eq. 12) instead of flying (Eq. 11) | If a random number exceeds its pulse rate | As in Yang's algorithm. Without it the pulse rate of Eq. 14 would act on nothing |
# | What $x_{\text{old}}$ is in Eq. 12 | The best point, with an ε for each coordinate | Sec. 3 makes new solutions "around the optimal solution" |
# | The penalty | $r$ = 1000, on $g$ in its own units | The immune paper uses this with the same method |
# | The bounds of the paper's "feasible space" | ±5 in $u$, and ±10 for the side impact; a bat that leaves is put back on the edge | It must reach the printed β |
# | λ needs a value | λ = 0, never updated | Our copy has no update |
# | "FOSM" is not defined | The HL-RF iteration from the origin, stopped at a step below $10^{-6}$ | It is the usual iterative first-order method |
# | The labels of two deviations are garbled | 0.2 mm for $t_3$, and 0.14 mm for $t_4$ | This follows the label of $t_3$, and makes each 10% or 20% of its mean |
# | The unit of the side impact's $g$ | We divide $g$ by its slope | $r$ means nothing without a unit |
# | The region of the 41 runs | Each mean ± 4 deviations | At 5, two thicknesses reach zero |
# | The form of the response surface, and what makes its Latin hypercube "optimal" | A full quadratic, fitted on a plain Latin hypercube | The usual form; 41 runs suffice for its 15 coefficients |
#
# Yang's algorithm has one more rule: a bat moves and grows quieter only when it has found a better point. We call this *Yang's rule*.
# Our copy of the paper has no such rule, so our bats have none.

# %% [markdown]
# ## The paper's numerical example
#
# We run its three methods: the search once for each seed, FOSM, and Monte Carlo. To judge the simulation
# we also integrate the exact Pf from the same $g$.

# %%
with ledger.running("the numerical example", "cubic.*"):
    runs = search(cubic)
    simulated = rl.monte_carlo(cubic, n_samples, seed=seed)
    found = Example(cubic, nearest_point(G, 2), exact_pf(G), runs, rl.fosm(cubic), simulated)
typical = search(cubic, seeds=[seed * n_runs + runs.typical])
ledger.figure(figures.swarm(typical), "swarm", play=typical)

# %% [markdown]
# ### Table 1: three methods

# %%
judge.table_1(ledger, found)

# %% [markdown]
# ### Fig. 1: is the method faster than FOSM?
#
# FOSM's first step overshoots to 5.8, and the axis of the paper's figure, which survives in our
# copy, runs to 6. The paper prefers its method because 3 iterations are fewer than 12. The bats are indeed faster if an
# iteration is a whole round of search, and slower if it is one step of the bats. The band is wide because
# about one run in eight gets stuck on the edge of our region.

# %%
ledger.figure(figures.iterations(runs, found.fosm, judge.printed_beta(ledger, "cubic")), "fig1")

# %% [markdown]
# ### The claims in words
#
# Sec. 2 says that the multiplier method only needs a large $r$. We try five, and let λ be updated. The
# number of steps is our choice, so we try a larger one too.

# %%
with ledger.running("the trial of penalties", "*.any_penalty"):
    sweeps = {
        f"our {iterations} steps a round": experiments.by_penalty(search, cubic, count=100),
        "1,000 steps, which our copy does not rule out": experiments.by_penalty(
            search, cubic, count=50, iterations=1000, rounds=1
        ),
    }
experiments.penalty_table(sweeps)

# %%
judge.in_words(ledger, found, sweeps)

# %% [markdown]
# ## The side impact
#
# ### Fig. 2: the model, and its stand-in
#
# A barrier strikes a car at 50 km/h, and the B-pillar's acceleration must stay below $a_0$. It
# depends on four plate thicknesses. A crash simulation is slow, so the paper runs it 41 times and
# fits a response surface. Neither the runs, nor the surface, nor $a_0$ is in our copy.

# %%
ledger.figure(figures.structure(), "fig2")

# %% [markdown]
# In their place we use a **stand-in**: the B-pillar *velocity* in the side-impact model of Youn,
# Choi, Yang and Gu (doi 10.1007/s00158-003-0345-0), with the coefficients of Dakota's side-impact
# test and its limit of 9.9. We give it this paper's four thicknesses, and chose the values of its
# three other inputs. It is a different quantity in a different car, and nothing in it was adjusted
# toward 9.3581.


# %%
def stand_in(t1, t2, t3, t4, x6=1.2, x8=0.345, x10=10):
    barrier = (0.02054 * t3 - 0.0198 * t4 + 0.028 * x6) * x10
    return 10.58 - 0.674 * t1 * t2 - 1.95 * t2 * x8 + barrier


# %% [markdown]
# ### The bat search on the surface
#
# A Latin hypercube gives each thickness 41 different levels, and we fit a full quadratic to the results. The
# stand-in is itself quadratic, so its fit is exact; a real crash model's will not be. Without your own
# runs, the printed β cannot be recomputed.

# %%
if bool(runs_table) != (a0 is not None):
    raise ValueError("give both runs_table and a0, or neither")
plates = dict(zip(["t1", "t2", "t3", "t4"], map(rl.Normal, thickness_means, thickness_stds)))
if runs_table:
    model, limit = "supplied runs", a0
    design, response = rl.read_runs(runs_table, list(plates))
else:
    model, limit = "stand-in", 9.9
    region = {name: (t.mean - 4 * t.std, t.mean + 4 * t.std) for name, t in plates.items()}
    design = rl.latin_hypercube(region, 41, seed=seed)
    response = stand_in(**design)
surface = rl.fit_surface(design, response)
impact = rl.Problem(lambda **t: limit - surface(**t), plates)

with ledger.running("the side impact", "side_impact.search.*"):
    impact_beta, impact_u = nearest_point(lambda *u: impact.g(**impact.to_x(u)), 4)
print(f"{model}: β = {impact_beta:.4f}")
judge.side_impact(ledger, runs_table, surface, impact.to_x(impact_u), impact_beta)

# %%
ledger.figure(figures.design(design, plates, impact.to_x(impact_u), model), "runs")
impact_runs = search(experiments.in_slope_units(impact, impact_u), count=100, box=10)
ledger.figure(figures.impact(impact_runs, rl.fosm(impact), impact_beta, model), "impact")

# %% [markdown]
# ### Tables 2 and 3, Figs. 3 and 4: uncertain means and deviations
#
# Let every mean, or every deviation, be off by up to ±$k$. How far can β move? Our copy does not define the
# "uncertainty" of β. We take half the width of β's range, divided by its midpoint. That gives seven of the eight
# printed values. Here are the ranges on our surface.

# %%
solver = experiments.quick_solver(impact, impact_beta)
ranges = {
    (moment, k): rl.beta_range(impact, solver=solver, **{moment: k / 100})
    for moment, k in judge.printed_ranges(ledger)
}
judge.ranges_table(ranges, model)

# %% [markdown]
# The stand-in's numbers say nothing about the paper's car. But three facts hold for the exact β of
# **any** surface.
#
# 1. The nominal inputs are among the uncertain ones, so each range must hold the nominal β.
# 2. Scaling every deviation by $1 \pm k$ scales every distance in $u$ by $1/(1 \pm k)$, and no
#    mixture does more. The range is exactly $[\beta/(1+k),\ \beta/(1-k)]$, whose uncertainty is $k$.
# 3. Moving every mean by up to $k$ moves the origin by at most $k\,\|\mu/\sigma\|$, so β moves by
#    no more than that. We take the more generous of the two readings of the garbled deviations.


# %%
def widest(moment, k):
    """The least and the greatest β that any surface allows, round the paper's own β."""
    beta = judge.printed_beta(ledger, "side_impact")
    if moment == "std":
        return beta / (1 + k), beta / (1 - k)
    s1, s2, s3, s4 = thickness_stds
    readings = np.divide(thickness_means, [[s1, s2, s3, s4], [s1, s2, s4, s3]])
    reach = np.linalg.norm(readings, axis=1).max()  # ‖μ/σ‖
    return beta - k * reach, beta + k * reach


# %% [markdown]
# The printed ranges lie above these limits. A search that stops short of the nearest point also gives too
# high a β, so could that be the cause? We try the bats on the simplest surface, a plane at the printed
# distance. With our settings, most runs do not stall, and those that do are held up by the edge of our region.
# With Yang's rule every run stalls, but our copy does not print that rule. So stalling is only a weak **conjecture**.

# %%
distance = judge.printed_beta(ledger, "side_impact")
plane = rl.Problem(lambda **u: distance + sum(u.values()) / 2, {t: rl.Normal(0, 1) for t in "abcd"})
on_a_plane = search(plane, count=300, box=10)
others = {
    "free to leave our region": search(plane, count=100, box=10, walls=False),
    "with Yang's rule": search(plane, count=100, box=10, always_move=False, always_fade=False),
}
judge.stalling(ledger, {"this notebook's bats": on_a_plane} | others)

# %%
ledger.figure(figures.uncertain_means(judge.printed_ranges(ledger), widest, distance), "fig3")
judge.table_2(ledger, widest, on_a_plane)

# %%
ledger.figure(figures.uncertain_deviations(judge.printed_ranges(ledger), widest, distance), "fig4")
judge.table_3(ledger, widest, on_a_plane)

# %% [markdown]
# The first row of Table 2 may hold a misprint: its 3.39% would follow from a lower end of 9.376,
# two digits swapped, or from an upper end of 10.419. Either way it would leave out the nominal β. The paper's
# Pf of 4.05e-21 is too small to be read literally: by its own distributions, the plate $t_2$ has a *negative*
# thickness with a probability of Φ(−5) = 2.9e-7, because zero lies only five deviations below its mean.
#
# ### What the paper concludes from its tables
#
# Do its conclusions follow from Tables 2 and 3, taken as they are printed?

# %%
judge.conclusions(ledger)

# %% [markdown]
# ## All verdicts

# %%
ledger.summary()

# %% [markdown]
# ## Exercises
#
# Edit the search where it is written out above, run its cell, and then call `success()` in a new cell. The
# sliders' cell shows your version too, once you run it again. Undo each edit before the next. No verdict
# changes, because the verdicts use the library's search.


# %%
def success(r=None):
    """The share of 100 runs of the search above that end within 0.5% of the true β."""
    M, true_beta = objective(r or penalty), nearest_point(G, 2)[0]
    return teaching.success(bat_search, M, population, alpha, true_beta)


# %% [markdown]
# **1.** Stop the bats from growing quieter. Why does the search get worse?
#
# <details><summary>Solution</summary>
#
# The walks never get shorter, so the bats keep stepping over the narrow valley. As printed, over 80% of the runs succeed.
#
# ```diff
# -        A = alpha * A  # Eq. 13
# +        A = np.ones(N)
# ```
#
# ```python
# assert success() < 0.6
# ```
#
# </details>

# %% [markdown]
# **2.** Let a bat walk in every direction, with ε in [−1, 1] as in Yang's algorithm. Does that help?
#
# <details><summary>Solution</summary>
#
# Yes. A colony that is stuck on the upper or the right edge of the region can now walk back.
#
# ```diff
# -        walked = best + rng.uniform(*epsilon, (N, 2)) * A.mean()  # Eq. 12
# +        walked = best + rng.uniform(-1, 1, (N, 2)) * A.mean()
# ```
#
# ```python
# assert success() > 0.95
# ```
#
# </details>

# %% [markdown]
# **3.** Add Yang's rule: a bat moves and grows quieter only if its new point is better, and a random number is
# below its loudness. Does it suit the paper's ε?
#
# <details><summary>Solution</summary>
#
# No. Few bats find a better point, so the colony stays loud and its one-way walks stay long.
#
# ```diff
# -        A = alpha * A  # Eq. 13
# +        moves = (M(new) < M(x)) & (rng.random(N) < A)
# +        new = np.where(moves[:, None], new, x)
# +        A = np.where(moves, alpha * A, A)
# ```
#
# ```python
# assert success() < 0.5
# ```
#
# </details>
