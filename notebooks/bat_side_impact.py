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
# # The bat algorithm and the side impact
#
# A replication of a paper on reliability analysis by the augmented multiplier method and the bat
# algorithm. Our copy lacks its title, authors and journal, and has no figures, so the figures here
# are rebuilt from the text and the tables. It also has nine gaps in its text, so "not printed" below
# means not in our copy.
#
# **All six values of β and Pf in Table 1 are reproduced.** The bats as printed give theirs in most
# runs, and random sampling with the same number of calls in only one run in four.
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
# New to reliability? Start with the [primer](primer.ipynb).

# %% tags=["parameters"]
seed = 1  # of all random numbers, in [0, inf)
n_samples = 10_000_000  # per Monte Carlo run, in [1000, inf)
n_runs = 1000  # seeded runs per search, in [1, inf)
penalty = 1000.0  # r, in (0, inf)
population = 50  # bats, in [2, inf)
iterations = 100  # in all, in [1, inf)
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

# %%
from functools import partial

import numpy as np
from scipy.optimize import approx_fprime, minimize
from scipy.special import ndtr
from support import bat_claims as judge
from support import bat_figures as figures
from support import by_hand, experiments, results
from support.experiments import FEW
from support.judging import Example
from support.quadrature import exact_pf

import relialib as rl
from relialib.compendium.ledger import Ledger
from relialib.compendium.runs import as_printed
from relialib.design_point.fosm import fosm
from relialib.design_point.hlrf import next_point
from relialib.design_point.multiplier import augmented_lagrangian, updated_multiplier
from relialib.searches import Box
from relialib.searches.bat import bat, frequencies, pulse_rates, quieter, velocity, walk

if bool(runs_table) != (a0 is not None):
    raise ValueError("give both runs_table and a0, or neither")
ledger = Ledger("bat", globals())
ledger

# %% [markdown]
# ## The method
#
# The reliability index β is the distance from the origin of standard normal space to the nearest
# point where $g = 0$. The paper finds it by minimising (its Eq. 8)
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 ,$$
#
# which is low only close to the origin *and* close to the surface. After each round of search,
# $\lambda \leftarrow \lambda + r g$ takes out what is left of the gap to the surface.
#
# The searchers are bats. At each step a bat either flies, pulled toward the best point so far with
# a random frequency $f$ (Eqs. 9 to 11),
#
# $$v \leftarrow v + (x_{\text{best}} - x)\, f, \qquad x \leftarrow x + v ,$$
#
# or tries a point near the best one, $x_{\text{best}} + \varepsilon \bar{A}$, where $\bar{A}$ is the
# colony's mean loudness (Eq. 12). At every step each bat grows quieter and pulses faster
# (Eqs. 13 and 14), so the search narrows with time. The code is `relialib/searches/bat.py`,
# inside the loop of `relialib/design_point/multiplier.py`.
#
# ### What "as printed" means here
#
# The verdicts rest on runs with the printed equations, settings and budget, and with none of this
# library's safeguards. The table lists everything that we add, and why the method cannot run without
# it. The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | Every setting | 50 bats, 100 steps, $f$ in [0, 2], α = γ = 0.9, $A$ = 1 at first, $r^0$ = 0.5 | They are usual for Yang's algorithm |
# | The first velocities | Zero | The simplest start |
# | When a bat walks (Eq. 12) instead of flying (Eq. 11) | If a random number exceeds its pulse rate | Yang's rule for this. Without it the pulse rate of Eq. 14 would act on nothing |
# | What $x_{\text{old}}$ is in Eq. 12 | The best point, with an ε for each coordinate | Sec. 3 makes new solutions "around the optimal solution" |
# | The penalty | $r$ = 1000, on $g$ in its own units | The immune paper uses this with the same method |
# | The bounds of the paper's "feasible space" | ±5 in $u$, and ±10 for the side impact; a bat that leaves is put back on the edge | It must reach the printed β |
# | λ needs a value | λ = 0, never updated | Our copy has no update |
# | "FOSM" is not defined | The HL-RF iteration from the origin, stopped at a step below $10^{-6}$ | It is the usual iterative first-order method |
# | The labels of two deviations are garbled | 0.2 mm for $t_3$, and 0.14 mm for $t_4$ | This follows the label of $t_3$, and makes each 10% or 20% of its mean |
# | The unit of the side impact's $g$ | We divide $g$ by its slope | $r$ means nothing without a unit |
# | The region of the 41 runs | Each mean ± 4 deviations | At 5, two thicknesses reach zero |
#
# Yang's algorithm also lets a bat move and grow quieter only when it has found a better point. Our copy of
# this paper has no such rule, so our bats have none.

# %%
seeds = range(seed * n_runs, (seed + 1) * n_runs)
search = partial(
    as_printed,
    method="bat",
    seeds=seeds,
    penalty=penalty,
    population=population,
    iterations=iterations,
    frequency=frequency,
    alpha=alpha,
    gamma=gamma,
    epsilon=epsilon,
    always_move=True,
    always_fade=True,
)

# %% [markdown]
# ## The numerical example
#
# Eq. 15 is steep: it has a pole at $x_2 = 0$.


# %%
def g(x1, x2):
    return 18.46 - 7.48 * x1 / x2**3


cubic = rl.Problem(g, dict(zip(["x1", "x2"], map(rl.Normal, cubic_means, cubic_stds))))
cubic

# %% [markdown]
# ### One iteration by hand
#
# Each cell below calls one of the operators that the library's search is made of. We take five bats,
# in a small box and with a small $r$. They start at rest, with a loudness of 1 and a
# pulse rate of 0. Where are they, and who is best?


# %%
def g_of_u(u):
    return g(**cubic.to_x(u))


def M(u, lam=0):
    return augmented_lagrangian(np.sum(u**2, axis=0), g_of_u(u), lam, small_r)


small_r, box, dice = 0.2, Box([-3, -3], [3, 3]), by_hand.random_numbers(seed)
x = box.scatter(dice, 5)
v, A, rate = np.zeros_like(x), np.ones((1, 5)), np.zeros((1, 5))
best = x[..., [M(x).argmin()]]
by_hand.members(u=x, g=g_of_u(x), M=M(x))

# %% [markdown]
# **Frequency** (Eq. 10). How hard is each bat pulled? It draws all its random numbers for this step at
# once, and the first of them sets $f$.

# %%
pitch, pulse, _, *stride = dice(5, 5)
f = frequencies(pitch, frequency)
by_hand.members(random=pitch, frequency=f)

# %% [markdown]
# **Velocity** (Eqs. 9 and 11). Where would it fly? With $f$ above 1 it overshoots the best point.

# %%
v = velocity(v, x, best, f)
by_hand.members(u=x, frequency=f, velocity=v, flight=x + v)

# %% [markdown]
# **Walk** (Eq. 12). Or does it try a point near the best one? It does if a random number beats its pulse
# rate, so at first all do. Note that with ε in [0, 1], no coordinate ever falls below the best point's.

# %%
walked = walk(best, A, np.array(stride), epsilon)
trial = box.clip(np.where(pulse > rate, walked, x + v))
by_hand.members(walks=pulse > rate, step_from_the_best=walked - best, trial=trial, M=M(trial))

# %% [markdown]
# **Loudness and pulse rate** (Eqs. 13 and 14). Every bat moves, for better or worse. It then grows
# quieter, which shortens the walks, and will fly more often.

# %%
x_next, everyone = trial, np.full((1, 5), True)
A_next, rate_next = quieter(A, everyone, alpha), pulse_rates(rate, everyone, 0.5, gamma, t=1)
by_hand.members(M_before=M(x), M_after=M(x_next), loudness=A_next, pulse_rate=rate_next)

# %% [markdown]
# Is that all that the search does? Let it take its first step, with the same random numbers.

# %%
toy = partial(bat, population=5, frequency=frequency, epsilon=epsilon, always_move=True)
np.array_equal(next(toy(M, box, by_hand.random_numbers(seed))).population, x_next)

# %% [markdown]
# ### One round of the multiplier method by hand
#
# So small an $r$ lets the lowest point of $M$ stop short of the limit state: $g$ is not yet zero
# there, and β is too low. What does one update, $\lambda \leftarrow \lambda + r g$, do about that?
# So that the bats do find each lowest point, they walk both ways here, which is not the paper's ε.


# %%
def one_round(lam):
    *_, last = bat(partial(M, lam=lam), box, dice, epsilon=(-1, 1))
    return last.best.x.ravel()


dice = by_hand.random_numbers(seed)
before = one_round(lam=0)
lam = updated_multiplier(0, g_of_u(before), small_r)
after = one_round(lam)
by_hand.rounds(g_of_u, [before, after], [0, lam])

# %% [markdown]
# ### One step of HL-RF by hand
#
# The papers' "FOSM" needs no population. It replaces $g$ by its tangent at $u$, and jumps to the
# tangent's nearest point, $u \leftarrow (\nabla g \cdot u - g)\, \nabla g / \|\nabla g\|^2$. This surface is
# far from flat. Where does one step from the origin land?

# %%
origin = np.zeros(2)
gradient = approx_fprime(origin, g_of_u)
slope = np.linalg.norm(gradient)
stepped = next_point(origin, g_of_u(origin), slope, gradient / slope)
by_hand.step(g_of_u, origin, gradient, stepped)

# %% [markdown]
# ### The right answer
#
# What is the true β? This reference is SciPy alone, so no fault in our library or in a search can
# move it: minimise $\|u\|^2$ on $g = 0$ from 20 starts, and keep the nearest end.


# %%
def nearest_point(g, dim):
    on_surface = {"type": "eq", "fun": lambda u: g(*u) / g(*np.zeros(dim))}
    starts = np.random.default_rng(0).standard_normal((20, dim))
    descend = partial(minimize, lambda u: (u @ u, 2 * u), jac=True, constraints=on_surface)
    ends = [descend(u, tol=1e-14) for u in starts]
    u = min((end.x for end in ends if abs(on_surface["fun"](end.x)) < 1e-9), key=np.linalg.norm)
    return np.sign(g(*np.zeros(dim))) * np.linalg.norm(u), u


reference = nearest_point(lambda *u: g(*cubic_means + np.multiply(cubic_stds, u)), 2)
print(f"β = {reference[0]:.4f} by the reference, {rl.form(cubic, seed=seed).beta:.4f} by rl.form")

# %% [markdown]
# Now run the paper's three methods, the search once for each seed.


# %%
def g_in_standard_space(u):
    return g(*(mean + std * each for mean, std, each in zip(cubic_means, cubic_stds, u)))


found = Example(
    cubic,
    reference,
    exact_pf(g_in_standard_space),
    runs=search(cubic),
    fosm=fosm(cubic),
    simulated=rl.monte_carlo(cubic, n_samples, seed=seed),
)
runs = found.runs

# %%
typical = search(cubic, seeds=[seeds[runs.typical]])
ledger.figure(figures.swarm(typical), "swarm", play=typical)

# %% [markdown]
# ### Table 1: three methods
#
# Does each method give the printed β and Pf?

# %%
judge.table_1(ledger, found)

# %% [markdown]
# ### Would random sampling do as well?
#
# The *control* draws as many points as the search does, anywhere in the same region, and keeps the
# best. Beside the paper's bats stand two changes from Yang's usual form. His rule for accepting a move
# does badly with the paper's ε in [0, 1], which lets a bat walk in one direction only.

# %%
yangs_rule = {"always_move": False, "always_fade": False}
readings = {
    "as printed": runs,
    "not printed: ε in [−1, 1]": search(cubic, seeds=seeds[:FEW], epsilon=(-1, 1)),
    "not printed: Yang's rule": search(cubic, seeds=seeds[:FEW], **yangs_rule),
}
experiments.beside_control(readings, dict.fromkeys(readings, judge.printed_beta(ledger, "cubic")))

# %% [markdown]
# ### Ours, not the paper's: updating λ, and safeguards
#
# What would a second and third round add? And `rl.form(problem, "bat")`, which also closes the box
# in on the best point, measures $g$ by its slope, and tests for convergence?

# %%
experiments.what_we_add(search, runs, reference[0])

# %% [markdown]
# More rounds help because each is a fresh try, not because λ is updated. With the safeguards the
# control does as well as the search, which is why no verdict rests on them.
#
# ### Fig. 1: is the method faster than FOSM?
#
# FOSM's first step overshoots to 5.8, and the axis of the paper's figure, which survives in our
# copy, runs to 6. The paper prefers its method because 3 iterations are fewer than 12. That is true if an
# iteration is a whole round of search, and false if it is one step of the bats. The band is wide because
# about one run in eight gets stuck on the edge of our region.

# %%
ledger.figure(figures.iterations(runs, found.fosm, judge.printed_beta(ledger, "cubic")), "fig1")

# %% [markdown]
# ### Will any large penalty do?
#
# Sec. 2 says that the multiplier method only needs a large $r$. We try five, and let λ be updated. The
# number of steps is our choice, so we try a larger one too. The true β is 2.330.

# %%
sweep = partial(experiments.by_penalty, search, cubic, seeds[:FEW])
sweeps = {
    f"our {iterations} steps a round": sweep(),
    "1,000 steps, which our copy does not rule out": sweep(iterations=1000, rounds=1),
}
experiments.penalty_table(sweeps)

# %% [markdown]
# ### The claims in words
#
# Here is every claim of the paper about this example that can be tested.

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


plates = dict(zip(["t1", "t2", "t3", "t4"], map(rl.Normal, thickness_means, thickness_stds)))

# %% [markdown]
# ### The 41 runs and the surface
#
# A Latin hypercube gives each thickness 41 different levels, and we fit a full quadratic to the
# results. The stand-in is itself quadratic, so its fit is exact; a real crash model's will not be.

# %%
if runs_table:
    model, limit = "supplied runs", a0
    design, response = rl.read_runs(runs_table, list(plates))
else:
    model, limit = "stand-in", 9.9
    region = {name: (t.mean - 4 * t.std, t.mean + 4 * t.std) for name, t in plates.items()}
    design = rl.latin_hypercube(region, 41, seed=seed)
    response = stand_in(**design)
surface = rl.fit_surface(design, response)
surface

# %% [markdown]
# ### The bat search on the surface

# %%
impact = rl.Problem(lambda **t: limit - surface(**t), plates)
impact_reference = nearest_point(
    lambda *u: impact.g(**dict(zip(plates, thickness_means + np.multiply(thickness_stds, u)))), 4
)
impact_best, impact_hlrf = rl.form(impact, seed=seed), fosm(impact)
print(f"{model}: β = {impact_reference[0]:.4f} by the reference, {impact_best.beta:.4f} by rl.form")
surrounded = surface.covers(impact_best.design_point)
print("The runs surround the design point:", surrounded)

# %%
ledger.figure(figures.design(design, plates, impact_best.design_point, model), "runs")

# %%
unitless = experiments.in_slope_units(impact, impact_reference[1])
impact_runs = search(unitless, seeds=seeds[:FEW], box=10)
ledger.figure(figures.impact(impact_runs, impact_hlrf, impact_reference[0], model), "impact")

# %% [markdown]
# $\Phi(-\beta)$ treats the limit state as flat. Is that good enough? Importance sampling does not
# assume it.

# %%
results.beside_sampling(model, impact_best, rl.estimate_pf(impact, seed=seed))

# %% [markdown]
# The printed β cannot be recomputed without the missing inputs. Its Pf does follow from it, but is
# too small to be read literally: under the paper's own distributions, a plate of *negative*
# thickness is far more likely.

# %%
print(f"P(t2 < 0) = {ndtr(-plates['t2'].mean / plates['t2'].std):.1e}")
judge.side_impact(ledger, runs_table, surface, surrounded, impact_reference)

# %% [markdown]
# ### Tables 2 and 3, Figs. 3 and 4: uncertain means and deviations
#
# Let every mean, or every deviation, be off by up to $k$. How far can β move? The paper's
# "uncertainty" of β is the half-width of its range over the midpoint. Each range takes many values
# of β, so we use HL-RF for them, provided that it found the right design point above.

# %%
agrees = impact_hlrf.converged and abs(impact_hlrf.beta - impact_best.beta) < 1e-4
quick = {"method": "hlrf", "tolerance": 1e-3} if agrees else {}
printed = judge.printed_ranges(ledger)
ranges = {
    (moment, k): rl.beta_range(impact, seed=seed, **quick, **{moment: k / 100})
    for moment, k in printed
}
judge.ranges_table(ranges, model)

# %% [markdown]
# Why does each range grow in step with $k$? The design point already tells how fast β moves with
# every mean and deviation, with no further call of $g$.

# %%
results.sensitivities(model, impact_best)

# %% [markdown]
# At the worst corner every input is off by $k$ in its harmful direction. So to first order the
# half-width is $k \sum_i |\mu_i\, \partial\beta/\partial\mu_i|$, or the same with σ: a straight line in $k$,
# on any smooth surface. How well does that predict the ranges that we searched for?


# %%
def half_width(moment, k):
    slopes = impact_best.sensitivities
    return (
        k / 100 * sum(abs(getattr(t, moment) * slopes[name][moment]) for name, t in plates.items())
    )


results.half_widths(model, ranges, half_width)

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
swapped = [*thickness_stds[:2], *thickness_stds[:1:-1]]
reach = max(np.linalg.norm(np.divide(thickness_means, s)) for s in (thickness_stds, swapped))
beta = judge.printed_beta(ledger, "side_impact")


def widest(moment, k):
    return (
        (beta - reach * k, beta + reach * k)
        if moment == "mean"
        else (beta / (1 + k), beta / (1 - k))
    )


limits = {(moment, k): widest(moment, k / 100) for moment, k in printed}
print(f"‖μ/σ‖ = {reach:.2f}")

# %% [markdown]
# The printed ranges lie above these limits. A search that stops short of the nearest point also gives too
# high a β, so could that be the cause? We try the bats on the simplest surface, a plane at the
# printed distance. It is a test of the search, and no model of the car.

# %%
normals = dict.fromkeys(plates, rl.Normal(0, 1))
plane = rl.Problem(lambda **u: beta + sum(u.values()) / 2, normals)
try_plane = partial(search, plane, seeds=seeds[:300], box=10)
on_a_plane = try_plane()
others = {
    "as printed, but free to leave our region": try_plane(walls=False),
    "not printed: Yang's rule": try_plane(**yangs_rule),
}
judge.stalling(ledger, {"as printed": on_a_plane} | others)

# %% [markdown]
# Most runs as printed do not stall, and those that do are held up by the edge of our region. So
# stalling is only a weak **conjecture**: it needs a detail that the paper does not print.

# %%
judge.table_2(ledger, limits, on_a_plane)

# %%
ledger.figure(figures.uncertain_means(printed, widest, beta), "fig3")

# %%
judge.table_3(ledger, limits, on_a_plane)

# %%
ledger.figure(figures.uncertain_deviations(printed, widest, beta), "fig4")

# %% [markdown]
# The first row of Table 2 may hold a misprint: its 3.39% would follow from a lower end of 9.376,
# two digits swapped, or from an upper end of 10.419. Either way it would leave out the nominal β.
#
# ### What the paper concludes from its tables
#
# It finds that uncertain means matter more than uncertain deviations, and that both act linearly.
# Does that follow from Tables 2 and 3, taken as they are printed?

# %%
judge.conclusions(ledger)

# %% [markdown]
# ## All verdicts

# %%
ledger.summary()

# %% [markdown]
# ## Exercises
#
# **1.** Mirror the problem, so that $u_1$ changes sign. The true β is the same. Is the bats'?
#
# *Solution.* A walk that goes one way only depends on which way the axes point, but the flights make up
# for much of that.

# %%
mirrored = rl.Problem(lambda x1, x2: g(2 * cubic_means[0] - x1, x2), cubic.variables)
both = {"as printed": runs, "mirrored": search(mirrored, seeds=seeds[:FEW])}
experiments.beside_control(both, dict.fromkeys(both, judge.printed_beta(ledger, "cubic")))

# %% [markdown]
# **2.** Check fact 2 on a different surface, the cubic, with $k$ = 8%.
#
# *Solution.*

# %%
found = rl.beta_range(cubic, std=0.08, method="hlrf")
print(f"searched: {found.lower:.4f} to {found.upper:.4f}")
print(f"formula:  {reference[0] / 1.08:.4f} to {reference[0] / 0.92:.4f}")

# %% [markdown]
# **3.** Which plate's tolerance would you tighten first?
#
# *Solution.* The importance factors split the uncertainty at the design point among the variables.

# %%
results.design_point(model, impact_best)
