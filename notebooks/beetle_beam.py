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
# # Beetle swarm optimisation and the simply supported beam
#
# A replication of X. Zhang, L. Wang, A. She and J. Li, *Reliability Analysis Method Based on Beetle
# Swarm Optimization Algorithm*, ISSN 1813-4890. Our copy gives no year or volume and has no figures,
# so the figures here are rebuilt from the text and the table.
#
# **Of the four values of β and Pf in Table 1, the two from Monte Carlo are reproduced.** The search's two
# differ: its β = 2.4479 is 5% above the true 2.3302. The search itself is sound, and our runs of it find
# the true value. The table's "27 function calls" is inconsistent, as placing 200 beetles takes 200.
#
# **The beam's β = 5.9172 is undetermined**, because our copy has no means or deviations. Its printed design
# point is inconsistent: it has a negative height. We show the beam on a **stand-in**, which earns no
# verdict. If you have the real table, set `variables_table` below and the printed β is judged.
#
# The claims that the method is robust, and faster than Monte Carlo, hold. The claim that the printed
# result is highly accurate does not.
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
population = 200  # beetles, in [2, inf)
iterations = 100  # in all, in [1, inf)
inertia = [0.8, 0.8]  # at the first and at the last iteration, in [0, 1]
self_learning = 0.5  # the pull toward a beetle's own best point, in [0, inf)
group_learning = 0.5  # the pull toward the swarm's best point, in [0, inf)
cubic_means = [10.0, 2.5]  # of x1 and x2, in (0, inf)
cubic_stds = [2.0, 0.375]  # of x1 and x2, in (0, inf)
beam_population = 50  # beetles for the beam, in [2, inf)
beam_iterations = 100  # in all, for the beam, in [1, inf)
variables_table = ""  # the beam's real q, R, l, b and h; without it, the stand-in

# %%
from functools import partial

import numpy as np
from scipy.optimize import approx_fprime, minimize
from support import beetle_claims as judge
from support import beetle_figures as figures
from support import by_hand, experiments, results
from support.experiments import FEW, FEWER
from support.judging import Example
from support.quadrature import exact_pf

import relialib as rl
from relialib.compendium.ledger import Ledger
from relialib.compendium.runs import as_printed
from relialib.design_point.fosm import fosm
from relialib.design_point.hlrf import next_point
from relialib.design_point.multiplier import augmented_lagrangian, updated_multiplier
from relialib.searches import Box
from relialib.searches.beetle import antenna_step, antennae, beetle, move, velocity

ledger = Ledger("beetle", globals())
ledger

# %% [markdown]
# ## The method
#
# The reliability index β is the distance from the origin of standard normal space to the nearest
# point where $g = 0$. The paper does not say how it keeps its search on that surface, so we run its
# search with the other two papers' handling of the constraint. We minimise
#
# $$M(u) = \|u\|^2 + \mu\, g(u) + \frac{r}{2}\, g(u)^2 ,$$
#
# which is low only close to the origin *and* close to the surface. The multiplier μ is zero in the
# first round of search, and a run as printed has no other. (Elsewhere we call it λ, a letter that
# this paper uses for something else.)
#
# A beetle is a particle of a swarm with a sense of smell. Its velocity keeps some inertia ω and is
# pulled toward its own best point $P$ and the swarm's best point $P_g$ (Eq. 6),
#
# $$V \leftarrow \omega V + c_1 r_1 (P - X) + c_2 r_2 (P_g - X) .$$
#
# It also holds two antennae out along its path, and takes a step ξ toward the one that smells
# better (Eqs. 8 and 9). Its move blends the two, as they were *before* this step's update (Eq. 5),
#
# $$X \leftarrow X + \lambda V + (1 - \lambda)\, \xi .$$
#
# So each beetle costs three calls of $g$ per step. The code is `relialib/searches/beetle.py`, inside
# the loop of `relialib/design_point/multiplier.py`.
#
# ### What "as printed" means here
#
# The verdicts rest on runs with the printed equations, settings and budget, and with none of this
# library's safeguards. The table lists everything that we add, and why the method cannot run without
# it. The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | The fitness, and how $g$ = 0 enters it | $M$, with $r$ = 1000 and a multiplier of 0, never updated | The immune paper, from the same laboratory, uses this |
# | Both lines of Eq. 9 define the same antenna | Antennae at $X \pm V d/2$ | One on each side, as the text says |
# | Eq. 8 subtracts a value from itself | ξ points to the better antenna | The other sign would lead uphill |
# | The values of λ, $\delta^k$ and $d$ | λ = 0.4; δ starts at 1 and shrinks by 0.95 a step; $d = \delta/2$ | Eq. 8 lets δ change with $k$; other implementations use this λ and a shrinking δ |
# | The first $V$ and ξ | $V$ uniform, over a fifth of the region's width; ξ = 0 | With $V$ = 0 the antennae would coincide |
# | Sec. 3 and Sec. 4 give different inertias | Sec. 4's 0.8 | It is the one given for this example |
# | Beetles must be drawn from some region | ±5 in $u$, and ±10 for the beam; a beetle that leaves is put back on the edge | It must reach the printed β |
# | Sec. 5 gives no settings and no units | 50 beetles and 100 steps, with $Z$ divided by its slope | $r$ means nothing without a unit |

# %%
seeds = range(seed * n_runs, (seed + 1) * n_runs)
search = partial(
    as_printed,
    method="beetle",
    seeds=seeds,
    penalty=penalty,
    population=population,
    iterations=iterations,
    inertia=inertia,
    self_learning=self_learning,
    group_learning=group_learning,
)

# %% [markdown]
# ## The numerical example
#
# Eq. 10 is also the bat paper's example, where both of its methods give β = 2.33.


# %%
def g(x1, x2):
    return 18.46 - 7.48 * x1 / x2**3


cubic = rl.Problem(g, dict(zip(["x1", "x2"], map(rl.Normal, cubic_means, cubic_stds))))
cubic

# %% [markdown]
# ### One iteration by hand
#
# Each cell below calls one of the operators that the library's search is made of. We take five beetles,
# in a small box and with a small $r$. Where do they start, and how fast?


# %%
def g_of_u(u):
    return g(**cubic.to_x(u))


def M(u, mu=0):
    return augmented_lagrangian(np.sum(u**2, axis=0), g_of_u(u), mu, small_r)


small_r, box, dice = 0.2, Box([-3, -3], [3, 3]), by_hand.random_numbers(seed)
x = box.scatter(dice, 5)
v = (dice(2, 5) - 0.5) * box.width / 5
best = x[..., [M(x).argmin()]]
by_hand.members(u=x, velocity=v, g=g_of_u(x), M=M(x))

# %% [markdown]
# **Antennae** (Eq. 9). What does each beetle smell, ahead of it and behind it?

# %%
right, left = map(box.clip, antennae(x, v, d=0.5))
by_hand.members(right=right, left=left, M_right=M(right), M_left=M(left))

# %% [markdown]
# **The antenna step** (Eq. 8). ξ is the velocity, turned round where the left antenna smells better.

# %%
xi = antenna_step(v, 1.0, M(right), M(left))
by_hand.members(velocity=v, right_is_better=M(right) < M(left), ξ=xi)

# %% [markdown]
# **Velocity** (Eq. 6). Where is it pulled? Its own best point is still where it stands, so only the
# swarm's best point counts, and the best beetle merely slows down.

# %%
r1, r2 = np.split(dice(4, 5), 2)
v_next = velocity(v, x, x, best, inertia[-1], self_learning * r1, group_learning * r2)
by_hand.members(velocity=v, to_the_best=best - x, next_velocity=v_next)

# %% [markdown]
# **Move** (Eq. 5). As printed, a move uses $V$ and ξ from before their update. So the first is blind,
# with ξ = 0, and what the beetles have just learnt steers the second. Which does more good?

# %%
x_next = box.clip(move(x, v, 0, blend=0.4))
x_then = box.clip(move(x_next, v_next, xi, blend=0.4))
by_hand.members(M=M(x), first_move=x_next, M_then=M(x_next), second_move=x_then, M_after=M(x_then))

# %% [markdown]
# Is that all that the search does? Let it take its first two steps, with the same random numbers.

# %%
toy = partial(
    beetle,
    population=5,
    inertia=inertia[-1],
    self_learning=self_learning,
    group_learning=group_learning,
)
steps = toy(M, box, by_hand.random_numbers(seed))
np.array_equal(next(steps).population, x_next), np.array_equal(next(steps).population, x_then)

# %% [markdown]
# ### One round of the multiplier method by hand
#
# So small an $r$ lets the lowest point of $M$ stop short of the limit state: $g$ is not yet zero
# there, and β is too low. What does one update, $\mu \leftarrow \mu + r g$, do about that?


# %%
def one_round(mu):
    *_, last = beetle(partial(M, mu=mu), box, dice, iterations=100)
    return last.best.x.ravel()


dice = by_hand.random_numbers(seed)
before = one_round(mu=0)
mu = updated_multiplier(0, g_of_u(before), small_r)
after = one_round(mu)
by_hand.rounds(g_of_u, [before, after], [0, mu], "μ")

# %% [markdown]
# ### One step of HL-RF by hand
#
# The classic search has no population. It replaces $g$ by its tangent at $u$, and jumps to the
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
# Now run the paper's two methods, the search once for each seed.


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
# ### Where might 2.4479 come from?
#
# Our runs end well below the printed β. Even the *control*, which draws as many points anywhere in the
# same region and keeps the best, does better.
#
# What follows is **a conjecture**. The five coordinates that the paper prints for its beam all lie
# within ±50, and make no sense as dimensions. Suppose that its swarm moved in the raw values of the
# variables, in such a box. Then 2.4479 is an ordinary place to stall.

# %%
few = seeds[:FEW]
raw = search(cubic, seeds=few, bounds={"x1": (-50, 50), "x2": (-50, 50)})
printed = judge.printed_beta(ledger, "cubic")
both = {"as printed, u in ±5": runs, "conjecture: x in ±50": raw}
experiments.beside_control(both, dict.fromkeys(both, printed))

# %% [markdown]
# ### Table 1: search and simulation
#
# The text says that the paper's run converged at iteration 27, which some of ours do too. Table 1 lists
# the same 27 under "number of function calls".

# %%
judge.table_1(ledger, found, raw)

# %%
judge.section_4(ledger, found)

# %% [markdown]
# ### The printed point beside the true one
#
# The printed point is close to the limit state, and its distance is the printed β. But the surface
# cuts the circle through it, so it is **shown** that nearer points exist. The error is on the unsafe
# side: it puts Pf about a quarter too low.

# %%
point = dict(zip(cubic.names, judge.printed_point(ledger, "cubic")))
ledger.figure(figures.two_points(cubic, cubic.to_u(point), reference[1]), "points")

# %% [markdown]
# ### Fig. 2: iterations, and what they cost

# %%
ledger.figure(figures.iterations(runs, found.fosm, printed), "fig2")

# %% [markdown]
# ### The claims in words
#
# Here is every claim of the paper about this example that can be tested.

# %%
judge.in_words(ledger, found)

# %% [markdown]
# ### Ours, not the paper's: updating the multiplier, and safeguards
#
# What would a second and third round add? And `rl.form(problem, "beetle")`, which also closes the
# box in on the best point, measures $g$ by its slope, and tests for convergence? Little, as 60,200
# calls are more than two variables need.

# %%
experiments.what_we_add(search, runs, reference[0], FEWER)

# %% [markdown]
# ## The simply supported beam
#
# ### Fig. 3: the model, and its stand-in
#
# The beam fails when the bending stress at midspan passes the strength $R$ (Eq. 11). The paper says
# that all five variables are normal, but our copy has no table of them. The **stand-in** values are
# assumed for illustration. They have no source, and were not adjusted toward 5.9172.

# %%
ledger.figure(figures.structure(), "fig3")


# %%
def Z(q, R, l, b, h):
    return R - 0.75 * q * l**2 / (b * h**2)


stand_in = rl.read_variables("../data/beam_stand_in.csv")
variables = rl.read_variables(variables_table) if variables_table else stand_in
model = "stand-in" if variables == stand_in else "supplied table"
beam = rl.Problem(Z, {name: x for name, x in variables.items() if name in list("qRlbh")})
print(f"The beam's variables ({model}):")
beam

# %% [markdown]
# ### The printed design point
#
# This much can be tested without the table. Read as values of $(q, R, l, b, h)$, the point should
# be a real beam with $Z = 0$. Read as standard normal coordinates, its length should be β.

# %%
judge.beam_point(ledger, Z(*judge.printed_point(ledger, "beam")))

# %% [markdown]
# ### Fig. 4: the search

# %%
beam_reference = nearest_point(lambda *u: Z(**beam.to_x(u)), len(beam.names))
beam_best, beam_hlrf = rl.form(beam, seed=seed), fosm(beam)
print(f"{model}: β = {beam_reference[0]:.4f} by the reference, {beam_best.beta:.4f} by rl.form")
results.design_point(model, beam_best)

# %%
unitless = experiments.in_slope_units(beam, beam_reference[1])
beam_runs = search(
    unitless, seeds=few, population=beam_population, iterations=beam_iterations, box=10
)
ledger.figure(figures.beam(beam_runs, beam_hlrf, beam_reference[0], model), "fig4")

# %% [markdown]
# $\Phi(-\beta)$ treats the limit state as flat. Importance sampling does not, and it would reach
# the paper's $1.6 \times 10^{-9}$ too, where $10^7$ plain samples would see no failure at all.

# %%
results.beside_sampling(model, beam_best, rl.estimate_pf(beam, seed=seed))

# %%
judge.beam(ledger, "" if model == "stand-in" else variables_table, beam_reference)

# %% [markdown]
# ## All verdicts

# %%
ledger.summary()

# %% [markdown]
# ## Exercises
#
# **1.** The paper gives two rules for the inertia. Could the other one explain β = 2.4479?
#
# *Solution.* No: with the falling inertia of Sec. 3, even the worst of 20 runs is far closer.

# %%
falling = search(cubic, seeds=seeds[:20], inertia=(0.9, 0.4))
print(f"the largest β of {len(falling.beta)} runs: {falling.beta.max():.3f}")

# %% [markdown]
# **2.** Starve the search: 5 beetles, 5 steps, one round. Would you be warned?
#
# *Solution.* By `rl.form`, yes. It tests that the point is on the surface, and that the surface faces
# the origin there. The paper's point would fail the second test.

# %%
try:
    rl.form(cubic, "beetle", seed=seed, population=5, iterations=5, max_rounds=1)
except rl.ConvergenceError as error:
    print(error)

# %% [markdown]
# **3.** You may add 10% of steel to the stand-in beam. Should it go into the width or the height?
#
# *Solution.* The height, because the stress falls with its square.

# %%
for name in "bh":
    larger = rl.Normal(1.1 * stand_in[name].mean, stand_in[name].std)
    result = rl.form(rl.Problem(Z, stand_in).replace(**{name: larger}), "hlrf")
    print(f"stand-in with {name} 10% larger: β = {result.beta:.2f}")
