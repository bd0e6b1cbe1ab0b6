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
# **Reproduced.** The simulation and FOSM in Table 1. Also the paper's two conclusions from its own
# Tables 2 and 3.
#
# **Plausible.** The bats' β = 2.335 and its Pf. They are right, and about one run in four gives
# them. But the typical run as printed stalls, and does no better than random sampling.
#
# **Differs.** We cannot confirm that the method is faster than FOSM, or that any large penalty will do.
#
# **Inconsistent.** All eight ranges of β in Tables 2 and 3. They are the *exact* β of no response
# surface, and they err upward, as a search that stalls does.
#
# **Undetermined.** The side impact's β = 9.3581 and its Pf, because the response surface and the
# limit $a_0$ are not in our copy; and the "3 iterations", as the text does not say what they count.
# We show the whole workflow on a **stand-in** model, which earns no verdict. If you have the crash
# runs, set `runs_table` and `a0` below and the printed β is judged.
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
from support.cubic import exact_pf
from support.experiments import FEW

import relialib as rl
from relialib.compendium.ledger import Ledger
from relialib.compendium.runs import as_printed
from relialib.design_point.hlrf import next_point
from relialib.design_point.multiplier import augmented_lagrangian, updated_multiplier
from relialib.searches import Box
from relialib.searches.bat import accepted, bat, frequencies, pulse_rates, quieter, velocity, walk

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
# colony's mean loudness (Eq. 12). A bat that finds something better grows quieter and pulses faster
# (Eqs. 13 and 14), so the search narrows as it succeeds. The code is `relialib/searches/bat.py`,
# inside the loop of `relialib/design_point/multiplier.py`.
#
# ### What "as printed" means here
#
# The verdicts rest on runs with the printed equations, settings and budget, in a fixed region, and
# with none of this library's safeguards. Where the paper is silent we take the simplest reading.
# The [robustness notebook](robustness.ipynb) tries the others.
#
# | Question | Choice | Reason |
# |---|---|---|
# | Settings | 50 bats, 100 steps, $f$ in [0, 2], α = γ = 0.9, loudness 1, pulse rate 0.5 | None is printed; these are usual for Yang's algorithm |
# | Accepting a move | If it is better, and a random number is below the bat's loudness | Yang's rule |
# | Eq. 12 | ε in [0, 1] for each coordinate; $x_{\text{old}}$ is the best point | The range is printed (Yang's is [−1, 1]), and the text walks round the best |
# | Penalty | $r$ = 1000, on $g$ in its own units | None is printed; the immune paper uses this with the same method |
# | Search region | ±5 in $u$; ±10 for the side impact | None is printed; it must reach the printed β |
# | Multiplier updates | None: one round, with λ = 0 | None is printed |
# | "FOSM" | The HL-RF iteration from the origin, stopped at a step below $10^{-6}$ | It is the usual iterative first-order method |
# | Deviations of $t_3$, $t_4$ | 0.2 and 0.14 mm | The labels are garbled; this follows the label of $t_3$, and makes each 10% or 20% of its mean |
# | Units of $g$ in the side impact | Its own slope | The acceleration's unit is unknown |
# | The runs' region | Each mean ± 4 deviations | None is printed; at 5, two thicknesses reach zero |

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
# **Frequency** (Eq. 9). How hard is each bat pulled? It draws all its random numbers for this step at
# once, and the first of them sets $f$.

# %%
pitch, pulse, hearing, *stride = dice(5, 5)
f = frequencies(pitch, frequency)
by_hand.members(random=pitch, frequency=f)

# %% [markdown]
# **Velocity** (Eqs. 10 and 11). Where would it fly? With $f$ above 1 it overshoots the best point.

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
# **Loudness and pulse rate** (Eqs. 13 and 14). Who moves? A bat that has found better, with the chance
# of its loudness. It then grows quieter, which shortens everyone's walk, and will fly more often.

# %%
moves = accepted(M(trial), M(x), hearing, A)
x_next = np.where(moves, trial, x)
A, rate = quieter(A, moves, alpha), pulse_rates(rate, moves, 0.5, gamma, t=1)
by_hand.members(M_before=M(x), M_of_the_trial=M(trial), moves=moves, loudness=A, pulse_rate=rate)

# %% [markdown]
# Is that all that the search does? Let it take its first step, with the same random numbers.

# %%
toy = partial(bat, population=5, frequency=frequency, alpha=alpha, gamma=gamma, epsilon=epsilon)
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
runs = search(cubic)
hlrf = rl.form(cubic, "hlrf", strict=False)
simulated = rl.monte_carlo(cubic, n_samples, seed=seed)

# %%
ledger.figure(figures.swarm(runs), "swarm", play=runs)

# %% [markdown]
# ### Table 1: three methods
#
# The paper's β describes one random run. It is *reproduced* if it is right and our median run gives
# it, and *plausible* if it is right and lies within the central 99% of our runs.

# %%
judge.table_1(ledger, simulated, exact_pf(cubic), hlrf, runs, reference)

# %% [markdown]
# ### Would random sampling do as well?
#
# The *control* draws as many points as the search does, anywhere in the same region, and keeps the
# best. With ε in [0, 1], Eq. 12 can only step upward in every coordinate, so a colony that lands
# above the design point cannot walk back. Yang's own range, which the paper does not print, mends that.

# %%
both = {f"ε in {epsilon}": runs, "ours: ε in [-1, 1]": search(cubic, epsilon=(-1, 1))}
experiments.beside_control(both, dict.fromkeys(both, judge.printed_beta(ledger, "cubic")))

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
# HL-RF's first step overshoots to 5.8, and the axis of the paper's figure, which survives in our
# copy, runs to 6. The paper prefers its method because 3 iterations are fewer than 12. Whatever an
# iteration is, calls of $g$ can be compared.

# %%
ledger.figure(figures.iterations(runs, hlrf, judge.printed_beta(ledger, "cubic")), "fig1")

# %%
judge.faster(ledger, runs, hlrf, reference)

# %% [markdown]
# ### Will any large penalty do?
#
# Sec. 2 says that the multiplier method only needs a large $r$. We try five, and give λ its chance.
# So that ε does not take the blame, Yang's range gets a try too, and the better of the two counts.

# %%
sweep = experiments.by_penalty(search, cubic)
experiments.penalty_table(sweep)

# %%
yang_sweep = experiments.by_penalty(search, cubic, epsilon=(-1, 1))
print("ours: ε in [-1, 1]")
experiments.penalty_table(yang_sweep)

# %%
judge.any_penalty(ledger, [sweep, yang_sweep], reference)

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
impact_best, impact_hlrf = rl.form(impact, seed=seed), rl.form(impact, "hlrf", strict=False)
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

# %%
judge.table_2(ledger, limits)

# %%
ledger.figure(figures.uncertain_means(printed, widest, beta), "fig3")

# %%
judge.table_3(ledger, limits)

# %%
ledger.figure(figures.uncertain_deviations(printed, widest, beta), "fig4")

# %% [markdown]
# The first row of Table 2 may hold a misprint: its 3.39% would follow from a lower end of 9.376,
# two digits swapped, or from an upper end of 10.419. Either way it would leave out the nominal β.
#
# ### A likely cause
#
# It is **shown** that the ranges err upward: no printed end is below its limit. A search that stops
# short of the nearest point errs that way too. To see how much, let the bats find both ends of each
# range on the simplest surface, a plane. It is a test of the search, and no model of the car.


# %%
def bats_on_a_plane(distance, seeds):
    normals = dict.fromkeys(plates, rl.Normal(0, 1))
    plane = rl.Problem(lambda **u: distance + sum(u.values()) / 2, normals)
    return search(plane, seeds=seeds, box=10)


judge.stalled_ranges(ledger, bats_on_a_plane, limits, seed)

# %% [markdown]
# The direction is the same, and our bats overshoot by more than the paper's would have. That a
# stalled search caused the printed ranges remains a **conjecture**.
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
ledger.close()

# %% [markdown]
# ## Exercises
#
# **1.** Mirror the problem, so that $u_1$ changes sign. The true β is the same. Is the bats'?
#
# *Solution.* Not with ε in [0, 1]: a walk that goes one way only depends on which way the axes point.

# %%
mirrored = rl.Problem(lambda x1, x2: g(2 * cubic_means[0] - x1, x2), cubic.variables)
median = search(mirrored, seeds=seeds[:FEW]).median
print(f"the median β is {median:.1f}, where it was {runs.median:.1f}")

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
