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
# A barrier strikes a car's side, and the pillar between its doors must not be jolted too hard. With four plate
# thicknesses $t$ that vary, how likely is $g = a_0 - a(t)$, the allowed acceleration less the real one, to fall below zero?
#
# One paper answers with the multiplier method and a colony of bats. (Our copy lacks its title, authors, figures and nine passages,
# so "not printed" means not in our copy.) On its small example, **we reproduce all six values of β and Pf**, where the search's Pf is Φ(−β).
# Its β = 9.3581 for the car is **undetermined**, as the model is not printed, and its eight ranges of that β are
# **inconsistent** with it. The [verdicts](../docs/verdicts.md) have a page of their own.
#
# By the end you can write the bat algorithm, and find the β of a structure from 41 runs of a slow model. If β is new
# to you, start with the [primer](primer.ipynb). Reviewers can jump to part 3.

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
loudness = 1.0  # A at the start, in (0, inf)
pulse_rate = 0.5  # r⁰, which the pulse rate rises toward, in [0, 1]
epsilon = [0.0, 1.0]  # the range of ε in Eq. 12
cubic_means = [10.0, 2.5]  # of x1 and x2, in (0, inf)
cubic_stds = [2.0, 0.375]  # of x1 and x2, in (0, inf)
thickness_means = [0.9, 2.1, 1.0, 1.4]  # of t1 to t4 in mm, in (0, inf)
thickness_stds = [0.09, 0.42, 0.2, 0.14]  # of t1 to t4 in mm, in (0, inf)
runs_table = ""  # real crash runs: the columns t1, t2, t3, t4 and the acceleration
a0 = None  # the allowed acceleration, in the units of that table

# %%
from collections import namedtuple
from functools import partial

import numpy as np
from IPython.display import display
from scipy.optimize import approx_fprime, minimize
from support import bat_claims as judge
from support import bat_figures as figures
from support import exercises, judging, replies, teaching, teaching_figures
from support.parameters import make_whole
from support.quadrature import exact_pf
from support.sliders import sliders

import relialib as rl
from relialib_compendium.display import plots
from relialib_compendium.verdicts.ledger import Ledger

make_whole(globals(), "seed n_samples n_runs population iterations")
# Past these limits, a run needs about 10 GB of memory.
assert n_runs * iterations <= 1.5e8, "n_runs × iterations must be at most 1.5e8"
assert population * iterations <= 1.5e7, "population × iterations must be at most 1.5e7"

ledger = Ledger("bat", globals())  # keeps the verdicts and the figures
print(ledger)

# %% [markdown]
# ## 1. The question
#
# We learn on the paper's small example, whose two variables are normal:
#
# $$g = 18.46 - 7.48\, x_1 / x_2^3 \qquad \text{(Eq. 15)}$$
#
# Measure each in deviations from its mean, and call that $u$. How far is it from the origin to the nearest point where $g = 0$? That distance is β.


# %% tags=["model"]
def g(x1, x2):
    return 18.46 - 7.48 * x1 / (x2 * x2 * x2)  # NumPy takes far longer over x2**3


def G(u1, u2):
    """g in standard normal space."""
    return g(cubic_means[0] + cubic_stds[0] * u1, cubic_means[1] + cubic_stds[1] * u2)


cubic = rl.Problem(g, dict(zip(["x1", "x2"], map(rl.Normal, cubic_means, cubic_stds))))
cubic

# %% [markdown]
# This *reference* finds the right answer, by SciPy alone.


# %%
def nearest_point(G, dim):
    """The true β and design point: minimise ‖u‖² on G = 0 from 10 starts, by SciPy alone."""
    at_origin = G(*np.zeros(dim))
    on_surface = {"type": "eq", "fun": lambda u: G(*u) / at_origin}
    starts = np.random.default_rng(0).standard_normal((10, dim))
    options = {"jac": True, "constraints": on_surface, "tol": 1e-12}
    ends = [minimize(lambda u: (u @ u, 2 * u), start, **options).x for start in starts]
    arrived = [end for end in ends if abs(on_surface["fun"](end)) < 1e-5]
    if not arrived:
        raise ValueError("no start has reached g = 0. Can this structure fail? Check its inputs.")
    u = min(arrived, key=np.linalg.norm)
    return np.sign(at_origin) * np.linalg.norm(u), u


true_beta, true_u = nearest_point(G, 2)
x1, x2 = cubic.to_x(true_u).values()
print(f"The true β is {true_beta:.4f}, at the design point x1 = {x1:.3f}, x2 = {x2:.3f}.")

# %% [markdown]
# ## 2. The method
#
# A search can only minimise, so the paper folds "near the origin" and "on the limit state" into one function:
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 \qquad \text{(Eq. 8)}$$
#
# The penalty $r$ digs a narrow valley along $g = 0$, which the primer draws. No update of the multiplier λ is printed, so it stays at 0.


# %%
def objective(G, r, lam=0.0):
    """M, as a function of one point or of an array with a row for each."""
    return lambda u: np.sum(u**2, axis=-1) + lam * G(*u.T) + r / 2 * G(*u.T) ** 2


def fittest(M, points):
    return points[M(points).argmin()]


# %% [markdown]
# ### First, guess at random
#
# The simplest search scatters 5,000 points, and keeps the best. Here are eight tries.

# %%
M = objective(G, penalty)
rng = np.random.default_rng(seed)
guesses = [fittest(M, rng.uniform(-5, 5, (5000, 2))) for _ in range(8)]
print("β =", np.linalg.norm(guesses, axis=1).round(3))

# %% [markdown]
# About one try in five comes within 0.5% of the true β, as every guess is blind. The bats guess as often,
# but *use the best point so far*, in two ways.
#
# ### Fly toward the best point, or walk near it
#
# A bat is a trial point $x$ in the plane of $u$, with a velocity $v$. When it **flies**, a random *frequency* $f$ sets how hard the best point pulls it.
#
# $$v \leftarrow v + (x_\text{best} - x)\, f, \qquad f \text{ uniform in } [f_\text{min}, f_\text{max}], \qquad x \leftarrow x + v \qquad \text{(Eqs. 9 to 11)}$$


# %%
def fly(x, v, best, f):
    v = v + (best - x) * f
    return x + v, v


# %% [markdown]
# When it **walks**, it jumps to a point near the best one. The bats' mean *loudness* $\bar A$ sets how near, and each coordinate gets a random ε in [0, 1].
#
# $$x \leftarrow x_\text{best} + \varepsilon \bar A \qquad \text{(Eq. 12, as we read it)}$$


# %%
def walk(best, A, eps):
    return best + eps * np.mean(A)


# %% [markdown]
# Take a bat at (2, 1) with $v$ = (0.5, 0), while the best point is (0.5, −2.2). With $f$ = 0.5, its velocity becomes
# (0.5, 0) + 0.5 · (−1.5, −3.2) = (−0.25, −1.6). Or it walks, with $\bar A$ = 1 and ε = (0.8, 0.1). Which move beats the best point?

# %%
x = np.array([2.0, 1.0])
v = np.array([0.5, 0.0])
best = np.array([0.5, -2.2])
flown, v = fly(x, v, best, f=0.5)
walked = walk(best, A=1.0, eps=np.array([0.8, 0.1]))
for name, u in {"the bat": x, "the best": best, "flown": flown, "walked": walked}.items():
    print(f"{name:8} at ({u[0]:.2f}, {u[1]:5.2f}) has g = {G(*u):5.2f} and M = {M(u):,.0f}")

# %% [markdown]
# ### Close in
#
# A bat that nears its prey calls more softly and more often. At step $t$ its loudness fades by the factor α, which shortens the walks.
# Its *pulse rate*, which is its chance of flying, rises toward $r^0$ at a speed γ. We take $r^0$ = 0.5. The paper writes $r$ for this too, but it is not the penalty.
#
# $$A \leftarrow \alpha A, \qquad r_\text{pulse} = r^0\,(1 - e^{-\gamma t}) \qquad \text{(Eqs. 13 and 14)}$$


# %%
def calls(A, t, alpha):
    A = alpha * A
    return A, pulse_rate * (1 - np.exp(-gamma * t))


# %% [markdown]
# ### The search, written out
#
# Now put the three together.

# %%
Step = namedtuple("Step", "before after best notes")  # what we need to draw a step


def bat_search(M, rng, N, alpha, dim=2):
    x = rng.uniform(-5, 5, (N, dim))  # a row for each bat
    v = np.zeros((N, dim))
    A = np.full(N, loudness)
    r_pulse = 0.0
    best = fittest(M, x)
    for t in range(1, iterations + 1):
        flown, v = fly(x, v, best, f=rng.uniform(*frequency, (N, 1)))
        walks = rng.random(N) > r_pulse
        walked = walk(best, A, eps=rng.uniform(*epsilon, (N, dim)))
        new = np.clip(np.where(walks[:, None], walked, flown), -5, 5)

        A, r_pulse = calls(A, t, alpha)
        best = fittest(M, np.vstack([best, new]))
        yield Step(x, new, best, {"walks": walks, "flies": ~walks})
        x = new


one_run = list(bat_search(M, np.random.default_rng(seed), population, alpha))
ledger.figure(teaching_figures.one_step(cubic, M, one_run), "step")

# %% [markdown]
# As ε is never negative, a walk can only end above and to the right of the old best point. The flights overshoot, as the bats keep the velocity
# that they gained while far away.
#
# In a live notebook, the sliders play a whole run. What if the penalty is small or huge, or the loudness fades faster?


# %%
def picture(iteration=1, penalty=penalty, bats=population, alpha=alpha, seed=seed):
    run = list(bat_search(objective(G, penalty), np.random.default_rng(seed), bats, alpha))
    return teaching_figures.whole_run(cubic, run, iteration, true_beta)


sliders(
    picture,
    iteration=range(1, iterations + 1),
    penalty=[0.1, 1, 10, 100, 1000, 10**4, 10**5, 10**6],
    bats=[2, 5, 10, 20, 50, 100, 200],
    alpha=[0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 1.0],
    seed=range(10),
)

# %% [markdown]
# ### Exercises on the search
#
# Edit the code, run its cell, and then run the check below. Undo each edit before you go on. No verdict changes.
# Once your answer is right, the check runs your search 100 times. To compare, it also runs the library's unedited search, with the settings below.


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
        "loudness": loudness,
        "pulse_rate": pulse_rate,
        "epsilon": epsilon,
        "always_move": True,  # these two switch off Yang's rule: see part 6
        "always_fade": True,
    }


# %%
def count_successes():
    yours = partial(bat_search, M, N=population, alpha=alpha)
    exercises.count(yours, cubic, "bat", settings(), true_beta)


# %% [markdown]
# **1.** Edit `calls`, so that the bats keep their loudness. Why does the search get worse?
#
# <details><summary>Solution</summary>
#
# The walks never get shorter, so the bats keep stepping over the narrow valley.
#
# ```python
#     # In place of: A = alpha * A
#     A = 1.0 * A
# ```
#
# </details>

# %%
exercises.steady_loudness(calls, count_successes)

# %% [markdown]
# **2.** Edit `walk`, so that with ε in [0, 1] each coordinate's step lies between $-\bar A$ and $\bar A$, as in Yang's original bat algorithm. Draw no new random numbers. Does that help?
#
# <details><summary>Solution</summary>
#
# Yes. A colony that is stuck on the upper or the right edge of the region can now walk back.
#
# ```python
#     # In place of: return best + eps * np.mean(A)
#     return best + (2 * eps - 1) * np.mean(A)
# ```
#
# </details>

# %%
exercises.walks_all_ways(walk, count_successes)

# %% [markdown]
# ## 3. The paper's table, checked
#
# One run says little about a random method, so we make 1,000 with [the library's version](../relialib/searches/bat.py) of this search.

# %%
seeds = range(seed * n_runs, (seed + 1) * n_runs)
search = partial(rl.as_printed, method="bat", seeds=seeds, check_median=False, **settings())
runs = search(cubic)

middle = search(cubic, seeds=[seeds[runs.typical]])
ledger.figure(teaching_figures.median_run(middle), "swarm", play=middle)

# %% [markdown]
# ### Table 1: three methods
#
# Judge one number first. The bats' printed β is *reproduced* if it is within 0.5% of both the reference and our median run. Would guessing have done as well?

# %%
printed = 2.335  # Table 1
print(f"The paper is {printed / true_beta - 1:+.2%} from the reference,")
print(f"and {printed / np.median(runs.beta) - 1:+.2%} from our median run.")
for name, betas in {"the bats": runs.beta, "random sampling": runs.control.beta}.items():
    gives_it = abs(betas - printed) <= 0.005 * betas + 0.0005  # 0.5%, and the rounding
    print(f"With {name}, {gives_it.mean():.0%} of the runs give it.")

# %% [markdown]
# [`table_1`](support/bat_claims.py) judges each entry by rule: [`beta` and `pf`](../relialib_compendium/verdicts/one_run.py) for a search,
# [`deterministic`](../relialib_compendium/verdicts/ledger.py) for FOSM, and [`sampled`](../relialib_compendium/verdicts/ledger.py) for Monte Carlo, whose reference
# is the [integral](support/quadrature.py) of the density where $g \le 0$. Φ(−2.335) = 0.00977 would round to 0.0098, but the paper prints 0.0097.
# We conjecture that its β or its Pf was cut off, and not rounded.

# %%
fosm = rl.fosm(cubic, check=False, strict=False)  # as the paper has it, with no check of ours
simulated = rl.monte_carlo(cubic, n_samples, seed=seed)
found = judge.Example(cubic, (true_beta, true_u), exact_pf(G), runs, fosm, simulated)
judge.table_1(ledger, found)

# %%
ledger.tabulated()

# %% [markdown]
# ### Fig. 1: is the method faster than FOSM?
#
# The paper says so, as 3 iterations are fewer than 12. That holds if an iteration is a whole search, but not if it is one step of the bats.
# About one run in eight sticks on the edge of our region. FOSM's first step overshoots to 5.8, which fits the paper's axis.

# %%
ledger.figure(figures.iterations(runs, fosm, printed), "fig1")

# %% [markdown]
# ## 4. The side impact
#
# ### Fig. 2: the model, and its stand-in

# %%
ledger.figure(figures.structure(), "fig2")

# %% [markdown]
# Neither the paper's crash runs nor its $a_0$ is printed. So we use a **stand-in**, which earns no verdict: the pillar's *velocity* in the
# model of Youn, Choi, Yang and Gu (doi 10.1007/s00158-003-0345-0), with the coefficients of Dakota's side-impact
# test and its limit of 9.9. We give it this paper's four thicknesses, and chose its three other inputs. Nothing was adjusted toward 9.3581.
# If you have the real runs, set `runs_table` (a path or a DataFrame) and `a0` at the top, and the printed β is [judged](../docs/tables.md#settling-the-open-verdicts).


# %% tags=["model"]
def stand_in(t1, t2, t3, t4, x6=1.2, x8=0.345, x10=10):
    barrier = (0.02054 * t3 - 0.0198 * t4 + 0.028 * x6) * x10
    return 10.58 - 0.674 * t1 * t2 - 1.95 * t2 * x8 + barrier


stand_in_limit = 9.9
plates = dict(zip(["t1", "t2", "t3", "t4"], map(rl.Normal, thickness_means, thickness_stds)))

# %% [markdown]
# ### The bat search on the surface
#
# A crash simulation is far too slow for thousands of calls. So the paper runs it 41 times, and searches a *response surface*: a formula fitted to those runs, here a quadratic.
# A **Latin hypercube** places the runs. It cuts each thickness's range into 41 slices, and uses every slice once. Ours, like the paper's,
# is then optimised for an even spread. The stand-in is itself quadratic, so its fit is exact; a real model's will not be.

# %%
reply = replies.side_impact(runs_table, a0, plates)
if reply.model:
    model = "supplied runs"
    limit = a0
    surface = reply.model
else:
    model = "stand-in"
    limit = stand_in_limit
    region = {name: (t.mean - 4 * t.std, t.mean + 4 * t.std) for name, t in plates.items()}
    design = rl.latin_hypercube(region, 41, seed=seed)
    surface = rl.fit_surface(design, stand_in(**design))
impact = rl.Problem(lambda **t: limit - surface(**t), plates)

reference = rl.form(impact)
ledger.figure(figures.design(surface.runs, plates, reference.design_point, model), "runs")

# %% [markdown]
# The star is the reference's design point. Here `rl.form` found it, as a fitted surface may have several. Can the bats find it?
# As in the primer, we divide $r$ by the square of $g$'s slope at the origin.

# %%
slope = np.linalg.norm(approx_fprime(np.zeros(4), lambda u: impact.g(**impact.to_x(u)), 1e-6))
impact_runs = search(impact, seeds=seeds[:100], penalty=penalty / slope**2, box=10)
title = f"The side impact ({model}): the median run ends at {impact_runs.median:.2f}"
solved = rl.fosm(impact, strict=False)
ledger.figure(plots.convergence(title, impact_runs, solved, None, steps=60), "impact")

# %% [markdown]
# ### Solved properly
#
# The bats get there, but take 5,000 calls, and cannot tell when they are stuck. On a smooth surface, use FOSM: it takes about 50. `rl.fosm` then checks its β with a global search.

# %%
print(f"The reference gives β = {reference.beta:.4f}.")
solved

# %% [markdown]
# ### Tables 2 and 3, Figs. 3 and 4: uncertain means and deviations
#
# Let every mean, or every deviation, be off by up to ±$k$. How far can β move? The paper does not define its
# "uncertainty" of β. We take half the range's width over its midpoint, which gives seven of the eight printed values. Here are the ranges of β on our surface.

# %%
quick = partial(rl.fosm, tolerance=1e-3, check=False)
solver = quick if solved.converged else None  # None: a slower, safer search
for moment in ("mean", "std"):
    for k in (0.02, 0.04, 0.06, 0.08):
        try:
            ends = rl.beta_range(impact, solver=solver, **{moment: k})
        except rl.ConvergenceError as error:  # as on some supplied surfaces
            print(f"{model}, {moment:4} ±{k:.0%}: no range, as {error}")
            continue
        share = judge.percent(ends.lower, ends.upper)
        print(f"{model}, {moment:4} ±{k:.0%}: {ends.lower:.4f} to {ends.upper:.4f}, ±{share:.2f}%")

# %% [markdown]
# The stand-in's numbers say nothing about the paper's car. But three facts hold for the exact β of
# **any** surface.
#
# 1. The nominal inputs are among the uncertain ones, so each range must hold the nominal β.
# 2. Scaling every deviation by $1 \pm k$ scales every distance in $u$ by $1/(1 \pm k)$. Scaling some up and
#    others down changes a distance less. So the range is exactly $[\beta/(1+k),\ \beta/(1-k)]$, whose uncertainty is $k$.
# 3. Moving every mean by up to $k$ moves the origin by at most $k\,\|\mu/\sigma\|$, so β moves by
#    no more than that. The labels of two deviations are garbled, so they could be swapped. Our choice gives the wider limits.

# %%
(beta,) = ledger.printed("side_impact.search.beta")  # 9.3581


def widest(moment, k):
    """The least and the greatest β that any surface allows, round the paper's own β."""
    if moment == "std":
        return beta / (1 + k), beta / (1 - k)
    reach = np.linalg.norm(np.divide(thickness_means, thickness_stds))  # ‖μ/σ‖
    return beta - k * reach, beta + k * reach


ledger.figure(figures.uncertain("mean", judge.printed_ranges(ledger), widest, beta), "fig3")
ledger.figure(figures.uncertain("std", judge.printed_ranges(ledger), widest, beta), "fig4")

# %% [markdown]
# Every printed range breaks at least one of the three. Might 9.3581 itself be the misprint? Fact 2 limits the *ratio* of a range's ends, and fact 3 their
# *difference*, and neither limit depends on β. So six of the eight ranges are inconsistent with an exact β, whatever its nominal value.

# %%
for (moment, k), (low, high, _) in judge.printed_ranges(ledger).items():
    least, most = widest(moment, k / 100)
    compare = np.divide if moment == "std" else np.subtract
    print(f"{moment:4} ±{k}%: {compare(high, low):.3f}, against at most {compare(most, least):.3f}")

# %% [markdown]
# ## 5. An exercise on a structure
#
# A timber joist spans 4 m, and may sag by 0.016 m. Its load $q$ and its modulus $E$ vary. Choose an $r$ with which your bats find its β.
#
# <details><summary>Solution</summary>
#
# In metres $g$ is tiny, so $r$ must be huge. The primer's rule gives about 3.6e8.
#
# ```python
# # In place of: r = 1000  # as for the small example
# r = 1000 / np.linalg.norm(approx_fprime(np.zeros(dim), lambda u: joist(*u))) ** 2
# ```
#
# </details>


# %%
def joist(u1, u2):
    q = 2000 + 300 * u1  # N/m
    E = 11e9 + 1.2e9 * u2  # Pa
    return 0.016 - 5 * q * 4**4 / (384 * E * 6.7e-5)


dim = 2  # the number of variables
r = 1000  # as for the small example
colony = partial(bat_search, objective(joist, r), N=population, alpha=alpha, dim=dim)
exercises.finds(colony, r, *nearest_point(joist, dim))

# %% [markdown]
# ## 6. For the reviewer

# %% [markdown] tags=["review"]
# ### What "as printed" means here
#
# The verdicts rest on the printed equations, and on these additions.
# The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | Every setting | 50 bats, 100 steps, $f$ in [0, 2], α = γ = 0.9, $A$ = 1 at first, $r^0$ = 0.5 | They are usual for Yang's algorithm |
# | The first velocities and pulse rates | Zero, so that every bat walks at first | The simplest start, and Eq. 14 at $t$ = 0 |
# | What a run reports | The best point so far | Eq. 9 already keeps it |
# | When a bat walks (Eq. 12) instead of flying (Eq. 11) | If a random number exceeds its pulse rate | As Yang does. Sec. 3.1 may mean that each does both, but then Eq. 14 would act on nothing |
# | What $x_{\text{old}}$ is in Eq. 12 | The best point, with an ε for each coordinate | Sec. 3 makes new solutions "around the optimal solution" |
# | The penalty | $r$ = 1000, on $g$ in its own units | The immune paper uses this with the same method |
# | The bounds of the paper's "feasible space" | ±5 in $u$, and ±10 for the side impact; a bat that leaves is put back on the edge | It must reach the printed β |
# | λ needs a value | λ = 0, never updated | Our copy has no update |
# | "FOSM" is not defined | The HL-RF iteration from the origin, stopped at a step below $10^{-6}$ | It is the usual iterative first-order method |
# | The labels of two deviations are garbled | 0.2 mm for $t_3$, and 0.14 mm for $t_4$ | This follows the label of $t_3$, and makes each 10% or 20% of its mean |
# | The unit of the side impact's $g$ | We divide $g$ by its slope at the origin | $r$ means nothing without a unit |
# | The region of the 41 runs | Each mean ± 4 deviations | At 5, two thicknesses reach zero |
# | The form of the surface, and the Latin hypercube's criterion | A full quadratic; the least centred discrepancy | Both are usual, and 41 runs suffice for 15 coefficients |
#
# Yang's usual form has one more rule, which we call *Yang's rule*: a bat moves and grows quieter only when it has found a better point. As in his MATLAB demo,
# that means better than the bat's own. Our copy has no such rule, so our bats have none.

# %% [markdown]
# Is the library's search the one in part 2? We give both the same random numbers. If they differ, `make reproduce` fails.

# %%
by_hand = bat_search(objective(G, penalty), teaching.LibraryNumbers("bat", seed), population, alpha)
library = rl.as_printed(cubic, "bat", [seed], check_median=False, **settings())
teaching.compare(by_hand, library, strict=not ledger.changed())

# %% [markdown]
# ### The claims in words
#
# Sec. 2 says that the multiplier method only needs a large $r$. We try five values, for three *rounds* each. Each round starts a new colony, and updates λ. The
# number of steps is our choice, so we try a larger one too.

# %%
ours = judging.by_penalty(search, cubic, seeds=seeds[:100])
sweeps = {f"our {iterations} steps a round": ours}
longer = judging.by_penalty(search, cubic, seeds=seeds[:50], iterations=1000, rounds=1)
sweeps["1,000 steps, which our copy does not rule out"] = longer
display(judging.penalty_table(sweeps), judge.in_words(ledger, found, sweeps))

# %% [markdown]
# ### The side impact's verdicts
#
# Part 4 computed [β](#The-bat-search-on-the-surface) and [the limits of the ranges](#Tables-2-and-3,-Figs.-3-and-4:-uncertain-means-and-deviations).
# The printed ranges err upward, as a search does that stops short. Could that be the cause? We try the bats on a flat limit state at the printed
# distance. With our settings most runs do not stall. The [robustness notebook](robustness.ipynb#Tables-2-and-3-by-the-bats) makes both tables on the stand-in:
# only with Yang's rule, which is not printed, are the lower ends mostly too high as well. So stalling is only a weak **conjecture**.

# %%
plane = rl.Problem(lambda **u: beta + sum(u.values()) / 2, {t: rl.Normal(0, 1) for t in "abcd"})
on_a_plane = search(plane, seeds=seeds[:300], box=10)

display(judge.side_impact(ledger, reply))
display(*(judge.uncertain(ledger, moment, widest, on_a_plane) for moment in ("mean", "std")))
judge.conclusions(ledger)

# %% [markdown]
# The paper's Pf of 4.05e-21 is too small to be read literally: by its own distributions, the plate $t_2$ has a *negative*
# thickness with a probability of Φ(−5) = 2.9e-7, because zero lies only five deviations below its mean.
#
# ### All verdicts

# %%
ledger.summary()
