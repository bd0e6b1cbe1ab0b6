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
# result is highly accurate does not. The claim that it finds the beam's optimum is undetermined.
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
population = 200  # beetles, in [2, 1e6]
iterations = 100  # in all, in [1, 1e5]
inertia = [0.8, 0.8]  # at the first and at the last iteration, in [0, 1]
self_learning = 0.5  # the pull toward a beetle's own best point, in [0, inf)
group_learning = 0.5  # the pull toward the swarm's best point, in [0, inf)
cubic_means = [10.0, 2.5]  # of x1 and x2, in (0, inf)
cubic_stds = [2.0, 0.375]  # of x1 and x2, in (0, inf)
beam_population = 50  # beetles for the beam, in [2, 1e6]
beam_iterations = 100  # in all, for the beam, in [1, 1e5]
variables_table = ""  # the beam's real q, R, l, b and h; without it, the stand-in

# Past these limits a run needs about 10 GB of memory. Up to 100 runs advance together.
# Limit: n_runs * iterations <= 1.5e8
# Limit: population * iterations <= 7e7
# Limit: min(n_runs, 100) * population <= 4e7
# Limit: beam_population * beam_iterations <= 7e7
# Limit: min(n_runs, 100) * beam_population <= 1.6e7

# %%
import numpy as np
from scipy.optimize import minimize
from support import beetle_claims as judge
from support import beetle_figures as figures
from support import experiments, teaching
from support.judging import Example
from support.quadrature import exact_pf
from support.sliders import sliders
from support.teaching_figures import one_step, whole_run

import relialib as rl
from relialib_compendium.plain_tables import read_variables
from relialib_compendium.verdicts.ledger import Ledger

ledger = Ledger("beetle", globals())
ledger.banner()

# %% [markdown]
# ## The algorithm
#
# ### The problem
#
# The paper's numerical example (Eq. 10) has two normal variables, and is also the bat paper's. Its β is the
# distance from the origin of standard normal space to the nearest point where $g = 0$.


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
# The paper does not say how it keeps its search on the limit state, so we borrow the other two papers' way.
# We minimise
#
# $$M(u) = \|u\|^2 + \frac{r}{2}\, g(u)^2 ,$$
#
# which is low only close to the origin *and* close to the limit state.


# %%
def objective(r):
    """M for a penalty r. It takes a row for each point, and gives a value for each."""
    return lambda u: np.sum(u**2, axis=1) + r / 2 * G(*u.T) ** 2


def fittest(M, points):
    return points[M(points).argmin()]


# %% [markdown]
# ### The search, written out
#
# A beetle is a particle of a swarm with a sense of smell. It holds two antennae out along its path, one ahead
# and one behind, and takes a step ξ toward the one where $M$ is lower.


# %%
def antenna_step(M, X, V, delta):
    d = delta / 2
    right = np.clip(X + V * d / 2, -5, 5)  # Eq. 9
    left = np.clip(X - V * d / 2, -5, 5)
    return delta * V * np.sign(M(left) - M(right))[:, None]  # Eq. 8


# %% [markdown]
# Its velocity $V$ keeps some inertia ω, and is pulled toward its own best point $P$ and the swarm's best
# point $P_g$. Its move blends $V$ and ξ, as they were *before* this iteration's update.


# %%
def beetle_search(M, rng, n, inertia):
    X = rng.uniform(-5, 5, (n, 2))  # a row for each beetle
    V, xi = rng.uniform(-1, 1, (n, 2)), np.zeros((n, 2))
    P, P_g = X, fittest(M, X)
    c1, c2, lam, delta = self_learning, group_learning, 0.4, 1.0
    w_max, w_min = np.broadcast_to(inertia, 2)  # one number is a constant inertia
    for k in range(1, iterations + 1):
        new = np.clip(X + lam * V + (1 - lam) * xi, -5, 5)  # Eq. 5
        xi = antenna_step(M, X, V, delta)

        w = w_max - (w_max - w_min) / iterations * k  # Eq. 7
        r1, r2 = rng.random((n, 2)), rng.random((n, 2))
        V = w * V + c1 * r1 * (P - X) + c2 * r2 * (P_g - X)  # Eq. 6
        delta = 0.95 * delta

        improves = M(new) < M(P)
        P = np.where(improves[:, None], new, P)
        P_g = fittest(M, np.vstack([P_g, new]))
        yield X, new, P_g, {"finds its own best": improves, "does not": ~improves, "step δ": delta}
        X = new


# %% [markdown]
# ### One step, and then a whole run
#
# Here is the third iteration. The swarm has begun to turn toward its best point, and a beetle's antennae
# lengthen or shorten its move along that line.

# %%
one_run = list(beetle_search(objective(penalty), np.random.default_rng(seed), population, inertia))
ledger.figure(one_step(cubic, objective(penalty), one_run), "step")

# %% [markdown]
# In a live notebook, sliders rerun `beetle_search`. Try a small inertia, with which the swarm collapses too
# soon, and an inertia of 1, with which it never settles. How few beetles are enough?


# %%
def picture(iteration=iterations, penalty=penalty, population=population, inertia=inertia[0]):
    run = list(beetle_search(objective(penalty), np.random.default_rng(seed), population, inertia))
    return whole_run(cubic, run, iteration, nearest_point(G, 2)[0])


sliders(picture, iteration=range(1, iterations + 1), inertia=[0.0, 0.2, 0.4, 0.6, 0.8, 0.9, 1.0])

# %% [markdown]
# ### The same search, 1,000 times at once
#
# One run says little about a random method, so the verdicts use the library's version
# (`relialib/searches/beetle.py`), which advances many runs together. Is it the same algorithm? We give
# the code above the random numbers of one of the library's runs, and compare every member.


# %% tags=["model"]
def settings():
    """The parameters at the top, under the library's names."""
    return {
        "penalty": penalty,
        "population": population,
        "iterations": iterations,
        "inertia": inertia,
        "self_learning": self_learning,
        "group_learning": group_learning,
    }


def search(problem, count=None, **changes):
    """The library's search, once for each seed, or for the first `count` seeds."""
    seeds = range(seed * n_runs, (seed + 1) * n_runs)[:count]
    return rl.as_printed(problem, "beetle", **{"seeds": seeds} | settings() | changes)


# %%
same_numbers = teaching.LibraryNumbers("beetle", seed)
by_hand = beetle_search(objective(penalty), same_numbers, population, inertia)
teaching.compare(by_hand, search(cubic, seeds=[seed]), strict=not ledger.changed())

# %% [markdown]
# ### What "as printed" means here
#
# The verdicts rest on runs with the printed equations, settings and budget, and with none of this
# library's safeguards. The table lists everything that we add, and why the method cannot run without
# it. The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | The fitness, and how $g$ = 0 enters it | $M$, with $r$ = 1000 and a multiplier of 0, never updated | The immune paper, from the same laboratory, uses this |
# | Eq. 6 prints $P_{gs} - X_{gs}$, and does not define $X_{gs}$ | Each beetle's own position, $X_{is}$ | As in a particle swarm, which Sec. 3 draws on |
# | Both lines of Eq. 9 define the same antenna, by a step of $\pm V - d/2$ from its last place | Antennae at $X \pm V d/2$ | One on each side of the beetle, as the text says |
# | Eq. 8 subtracts a value from itself | ξ points to the better antenna | The other sign would lead uphill |
# | The values of λ, $\delta^k$ and $d$ | λ = 0.4; δ starts at 1 and shrinks by 0.95 a step; $d = \delta/2$ | Eq. 8 lets δ change with $k$; other implementations use this λ and a shrinking δ |
# | The first $V$ and ξ | $V$ uniform, over a fifth of the region's width; ξ = 0 | With $V$ = 0 the antennae would coincide |
# | Sec. 3 and Sec. 4 give different inertias | Sec. 4's 0.8 | It is the one given for this example |
# | Beetles must be drawn from some region | ±5 in $u$, and ±10 for the beam; a beetle that leaves is put back on the edge | It must reach the printed β |
# | Sec. 5 gives no settings and no units | 50 beetles and 100 steps, with $Z$ divided by its slope | $r$ means nothing without a unit |

# %% [markdown]
# ## The paper's numerical example
#
# We run its two methods: the search once for each seed, and Monte Carlo. To judge the simulation we also
# integrate the exact Pf from the same $g$. FOSM stands beside them for comparison.

# %%
with ledger.running("the numerical example", "cubic.*"):
    runs = search(cubic)
    simulated = rl.monte_carlo(cubic, n_samples, seed=seed)
    found = Example(cubic, nearest_point(G, 2), exact_pf(G), runs, rl.fosm(cubic), simulated)
typical = search(cubic, seeds=[seed * n_runs + runs.typical])
ledger.figure(figures.swarm(typical), "swarm", play=typical)

# %% [markdown]
# ### Table 1: search and simulation
#
# Our runs end well below the printed β, and so does random sampling. Where might 2.4479 come from? Here
# is **a conjecture**. The five coordinates that the paper prints for its beam all lie within ±50, and make no
# sense as dimensions. Suppose that its swarm moved in the raw values of the variables, in such a box. Then
# 2.4479 is an ordinary place to stall.

# %%
in_a_wide_box = search(cubic, count=100, bounds={"x1": (-50, 50), "x2": (-50, 50)})
judge.table_1(ledger, found, in_a_wide_box)

# %% [markdown]
# ### The printed point beside the true one
#
# The printed point is close to the limit state, and its distance is the printed β. But the surface
# cuts the circle through it, so it is **shown** that nearer points exist. The error is on the unsafe
# side: it puts Pf about a quarter too low.

# %%
point = dict(zip(cubic.names, judge.printed_point(ledger, "cubic")))
ledger.figure(figures.two_points(cubic, cubic.to_u(point), found.reference[1]), "points")
judge.section_4(ledger, found)

# %% [markdown]
# ### Fig. 2: iterations, and what they cost
#
# Each beetle costs three calls of $g$ per iteration: one for each antenna, and one for its new place.

# %%
ledger.figure(figures.iterations(runs, found.fosm, judge.printed_beta(ledger, "cubic")), "fig2")
judge.in_words(ledger, found)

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


stand_in = rl.Problem(Z, read_variables("../data/beam_stand_in.csv"))
stand_in

# %% [markdown]
# ### The printed design point
#
# This much can be tested without the table. Read as values of $(q, R, l, b, h)$, the point should
# be a real beam with $Z = 0$. Read as standard normal coordinates, its length should be β.

# %%
judge.beam_point(ledger, Z(*judge.printed_point(ledger, "beam")))

# %% [markdown]
# ### Fig. 4: the search
#
# Without your own table, the printed β cannot be recomputed.

# %%
variables = read_variables(variables_table) if variables_table else stand_in.variables
model = "stand-in" if variables == stand_in.variables else "supplied table"
beam = rl.Problem(Z, {name: x for name, x in variables.items() if name in list("qRlbh")})
with ledger.running("the beam", "beam.*"):
    beam_beta, beam_u = nearest_point(lambda *u: Z(**beam.to_x(u)), len(beam.names))
at = ", ".join(f"{name} = {x:.4g}" for name, x in beam.to_x(beam_u).items())
print(f"{model}: β = {beam_beta:.4f}, at {at}")

beam_settings = {"population": beam_population, "iterations": beam_iterations, "box": 10}
beam_runs = search(experiments.in_slope_units(beam, beam_u), count=100, **beam_settings)
ledger.figure(figures.beam(beam_runs, rl.fosm(beam), beam_beta, model), "fig4")
judge.beam(ledger, "" if model == "stand-in" else variables_table, beam_beta)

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
    runs = (
        list(beetle_search(M, np.random.default_rng(n), population, inertia)) for n in range(100)
    )
    return np.mean([abs(np.linalg.norm(run[-1][2]) / true_beta - 1) <= 0.005 for run in runs])


# %% [markdown]
# **1.** Take away the antennae, which leaves a plain particle swarm at a third of the cost. Is it worse?
#
# <details><summary>Solution</summary>
#
# A little. As printed nearly every run succeeds, and without the antennae about nine in ten do.
#
# ```diff
# -        xi = antenna_step(M, X, V, delta)
# +        xi = np.zeros((n, 2))
# ```
#
# ```python
# assert 0.8 < success() < 0.95
# ```
#
# </details>

# %% [markdown]
# **2.** Take away the pull toward the swarm's best point instead. What happens?
#
# <details><summary>Solution</summary>
#
# The beetles no longer share what they find, and each searches alone. With 200 of them in two variables, one still
# comes near enough in about nine runs in ten. Try fewer beetles with the slider.
#
# ```diff
# -        V = w * V + c1 * r1 * (P - X) + c2 * r2 * (P_g - X)  # Eq. 6
# +        V = w * V + c1 * r1 * (P - X)
# ```
#
# ```python
# assert 0.8 < success() < 0.95
# ```
#
# </details>

# %% [markdown]
# **3.** Sec. 3 of the paper lets the inertia fall from 0.9 to 0.4, where Sec. 4 gives 0.8. Could that explain a
# printed β that is 5% too high?
#
# <details><summary>Solution</summary>
#
# No. With the falling inertia, too, nearly every run ends within 0.5% of the true β.
#
# ```diff
# -    w_max, w_min = np.broadcast_to(inertia, 2)  # one number is a constant inertia
# +    w_max, w_min = 0.9, 0.4
# ```
#
# ```python
# assert success() > 0.9
# ```
#
# </details>
