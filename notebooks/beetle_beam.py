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
# A beam carries an even load, and fails if the stress at midspan passes its strength. How likely is that, when load, strength and dimensions all vary?
#
# X. Zhang, L. Wang, A. She and J. Li answer with a swarm of beetles, in *Reliability Analysis Method Based on Beetle
# Swarm Optimization Algorithm* (ISSN 1813-4890; our copy has no year or figures). On their small example the search is sound, but
# **Table 1's β = 2.4479 is 5% above the true 2.3302.** The beam's β = 5.9172 is **undetermined**, as our copy has no means or deviations.
# The [verdicts](../docs/verdicts.md) have a page of their own.
#
# By the end you can write a beetle swarm, and choose its penalty for a new structure. If β is new
# to you, start with the [primer](primer.ipynb). Reviewers can jump to part 3.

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
beam_settings_known = False  # whether those two are the authors' own, even if left as they are
variables_table = ""  # the beam's real q, R, l, b and h; without it, the stand-in

# %%
from collections import namedtuple
from functools import partial

import numpy as np
from IPython.display import display
from scipy.optimize import approx_fprime, minimize
from support import beetle_claims as judge
from support import beetle_figures as figures
from support import exercises, replies, teaching, teaching_figures
from support.parameters import make_whole
from support.quadrature import exact_pf
from support.sliders import sliders

import relialib as rl
from relialib_compendium.display import plots
from relialib_compendium.verdicts.ledger import Ledger

make_whole(globals(), "seed n_samples n_runs population iterations beam_population beam_iterations")
# Past these limits, a run needs about 10 GB of memory.
at_once = min(n_runs, 100)  # so many runs advance together
assert n_runs * iterations <= 1.5e8, "n_runs × iterations must be at most 1.5e8"
assert population * iterations <= 7e7, "population × iterations must be at most 7e7"
assert at_once * population <= 4e7, "runs at once × population must be at most 4e7"
assert beam_population * beam_iterations <= 7e7, (
    "beam_population × beam_iterations must be at most 7e7"
)
assert at_once * beam_population <= 1.6e7, "runs at once × beam_population must be at most 1.6e7"

ledger = Ledger("beetle", globals())  # keeps the verdicts and the figures
print(ledger)

# %% [markdown]
# ## 1. The question
#
# We learn on the paper's small example, whose two variables are normal:
#
# $$g = 18.46 - 7.48\, x_1 / x_2^3 \qquad \text{(Eq. 10)}$$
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
print(f"The true β is {true_beta:.4f}.")

# %% [markdown]
# ## 2. The method
#
# The paper does not say how it keeps its search on the limit state, so we borrow the other two papers' penalty $r$. We minimise
#
# $$M(u) = \|u\|^2 + \frac{r}{2}\, g(u)^2 ,$$
#
# which is low only close to the origin *and* close to the limit state.


# %%
def objective(G, r):
    """M, as a function of one point or of an array with a row for each."""
    return lambda u: np.sum(u**2, axis=-1) + r / 2 * G(*u.T) ** 2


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
# One try in five comes within 0.5% of the true β. These points learn nothing. Give them a memory, and then a sense of smell.
#
# ### Remember the best points
#
# A beetle is a trial point $X$ with a velocity $V$, of which it keeps a share ω, its *inertia*. Its own best point $P$ and the swarm's best $P_g$ pull it,
# with the strengths $c_1$ and $c_2$. Here $r_1$ and $r_2$ are not penalties, but random numbers in [0, 1].
#
# $$V \leftarrow \omega V + c_1 r_1 (P - X) + c_2 r_2 (P_g - X) \qquad \text{(Eq. 6, mended)}$$


# %%
def velocity(V, X, P, P_g, w, r1, r2):
    return w * V + self_learning * r1 * (P - X) + group_learning * r2 * (P_g - X)


# %% [markdown]
# ### Smell the way
#
# So far this is a *particle swarm*. A beetle also holds one antenna ahead and one behind, and takes a step ξ toward the one where $M$ is lower.
# We let the size δ shrink over the run, and take $d = \delta/2$.
#
# $$X_\text{ahead},\ X_\text{behind} = X \pm V d/2 \qquad \text{(Eq. 9, mended)}$$
#
# $$\xi = \delta\, V\, \text{sign}(M(X_\text{behind}) - M(X_\text{ahead})) \qquad \text{(Eq. 8, mended)}$$


# %%
def antennae(X, V, d):
    return np.clip([X + V * d / 2, X - V * d / 2], -5, 5)


def antenna_step(M, ahead, behind, V, delta):
    return delta * V * np.sign(M(behind) - M(ahead))[..., None]


# %% [markdown]
# Part 6 lists what we mended, which may be faults of our copy and not of the paper. The beetle's move blends $V$ and ξ. This λ is a fixed share, and not the other papers' multiplier.
#
# $$X \leftarrow X + \lambda V + (1 - \lambda)\, \xi \qquad \text{(Eq. 5)}$$


# %%
def move(X, V, xi, lam=0.4):
    return np.clip(X + lam * V + (1 - lam) * xi, -5, 5)


# %% [markdown]
# Take a beetle at (1, −1) with $V$ = (0.4, −0.8) and δ = 1. Its antennae reach ±(0.1, −0.2). The one ahead smells a lower $M$, so ξ = $V$,
# and it moves by 0.4 $V$ + 0.6 $V$. Had the other won, it would back off by 0.2 $V$.

# %%
X = np.array([1.0, -1.0])
V = np.array([0.4, -0.8])
ahead, behind = antennae(X, V, d=0.5)
moved = move(X, V, antenna_step(M, ahead, behind, V, delta=1.0))
for name, u in {"behind": behind, "beetle": X, "ahead": ahead, "moved": moved}.items():
    print(f"{name:6} at ({u[0]:.1f}, {u[1]:.1f}) has g = {G(*u):5.2f} and M = {M(u):,.0f}")

# %% [markdown]
# ### The search, written out
#
# As printed, a beetle moves by the $V$ and ξ of the iteration before. As the iteration $k$ runs to $K$, the inertia may fall, though the paper's example holds it at 0.8:
#
# $$\omega = \omega_\text{max} - (\omega_\text{max} - \omega_\text{min})\, k / K \qquad \text{(Eq. 7)}$$

# %%
Step = namedtuple("Step", "before after best notes")  # what we need to draw an iteration


def beetle_search(M, rng, n, inertia, dim=2):
    X = rng.uniform(-5, 5, (n, dim))  # a row for each beetle
    V = rng.uniform(-1, 1, (n, dim))
    xi = np.zeros((n, dim))
    delta = 1.0
    P = X
    P_g = fittest(M, X)
    w_max, w_min = np.broadcast_to(inertia, 2)  # one number is a constant inertia
    for k in range(1, iterations + 1):
        new = move(X, V, xi)
        ahead, behind = antennae(X, V, d=delta / 2)
        xi = antenna_step(M, ahead, behind, V, delta)
        w = w_max - (w_max - w_min) / iterations * k
        V = velocity(V, X, P, P_g, w, r1=rng.random((n, dim)), r2=rng.random((n, dim)))
        delta = 0.95 * delta

        P = np.where((M(new) < M(P))[:, None], new, P)
        P_g = fittest(M, np.vstack([P_g, new]))
        notes = {"moves": np.full(n, True), "antennae": np.stack([ahead, behind], axis=1)}
        yield Step(X, new, P_g, notes)
        X = new


one_run = list(beetle_search(M, np.random.default_rng(seed), population, inertia))
ledger.figure(teaching_figures.one_step(cubic, M, one_run), "step")

# %% [markdown]
# The antennae lie along $V$. What they smell here speeds up or holds back the *next* move, while the two pulls do the steering.
#
# In a live notebook, the sliders play a whole run. With an inertia of 1 the swarm never settles, and many runs miss. How few beetles are enough?

# %%
omega = np.ravel(inertia)[0]


def picture(iteration=1, penalty=penalty, beetles=population, inertia=omega, seed=seed):
    run = beetle_search(objective(G, penalty), np.random.default_rng(seed), beetles, inertia)
    return teaching_figures.whole_run(cubic, list(run), iteration, true_beta)


sliders(
    picture,
    iteration=range(1, iterations + 1),
    penalty=[0.1, 1, 10, 100, 1000, 10**4, 10**5, 10**6],
    beetles=[2, 5, 10, 20, 50, 100, 200],
    inertia=[0.0, 0.2, 0.4, 0.6, 0.8, 0.9, 1.0],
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
        "inertia": inertia,
        "self_learning": self_learning,
        "group_learning": group_learning,
    }


# %%
def count_successes():
    yours = partial(beetle_search, M, n=population, inertia=inertia)
    exercises.count(yours, cubic, "beetle", settings(), true_beta)


# %% [markdown]
# **1.** Edit `antenna_step` to take away the antennae, so that a run costs a third as many calls. Is it worse?
#
# <details><summary>Solution</summary>
#
# A little: about nine runs in ten still succeed. The swarm does most of the work.
#
# ```python
#     # In place of: return delta * V * np.sign(M(behind) - M(ahead))[..., None]
#     return np.zeros_like(V)
# ```
#
# </details>

# %%
exercises.no_antennae(antenna_step, count_successes)

# %% [markdown]
# **2.** In `velocity`, drop the term by which the beetles share what they find. What happens?
#
# <details><summary>Solution</summary>
#
# Each searches alone. With 200 of them in two variables, one still
# comes near enough in about nine runs in ten.
#
# ```python
#     # In place of: return w * V + self_learning * r1 * (P - X) + group_learning * r2 * (P_g - X)
#     return w * V + self_learning * r1 * (P - X)
# ```
#
# </details>

# %%
exercises.lone_beetles(velocity, count_successes)

# %% [markdown]
# ## 3. The paper's table, checked
#
# One run says little about a random method, so we make 1,000 with [the library's version](../relialib/searches/beetle.py) of this search.

# %%
seeds = range(seed * n_runs, (seed + 1) * n_runs)
search = partial(rl.as_printed, method="beetle", seeds=seeds, check_median=False, **settings())
runs = search(cubic)

middle = search(cubic, seeds=[seeds[runs.typical]])
ledger.figure(teaching_figures.median_run(middle), "swarm", play=middle)

# %% [markdown]
# ### Table 1: search and simulation
#
# Judge one number first. The printed β is *reproduced* if it is within 0.5% of both the reference and our median run.

# %%
printed = 2.4479  # Table 1
print(f"The paper is {printed / true_beta - 1:+.2%} from the reference,")
print(f"and {printed / np.median(runs.beta) - 1:+.2%} from our median run.")

# %% [markdown]
# So it *differs*. Here is a guess at why. The beam's printed point (part 6) lies within ±50, so perhaps the swarm moved in raw values of $x$, in such a box.
# There about half of our runs stall at 2.4479 or above.
#
# [`table_1`](support/beetle_claims.py) judges each entry by rule: [`beta` and `pf`](../relialib_compendium/verdicts/one_run.py) for a search,
# and [`sampled`](../relialib_compendium/verdicts/ledger.py) for Monte Carlo, whose reference is the [integral](support/quadrature.py) of the density where $g \le 0$.

# %%
few = partial(search, seeds=seeds[:100])
in_a_wide_box = few(cubic, bounds={"x1": (-50, 50), "x2": (-50, 50)})
fosm = rl.fosm(cubic, check=False, strict=False)  # as the paper has it, with no check of ours
simulated = rl.monte_carlo(cubic, n_samples, seed=seed)
found = judge.Example(cubic, (true_beta, true_u), exact_pf(G), runs, fosm, simulated)
judge.table_1(ledger, found, in_a_wide_box)

# %%
ledger.tabulated()

# %% [markdown]
# The paper's design point is close to the limit state, at the printed distance. But the limit state
# cuts the circle through it, so nearer points exist. The error is on the unsafe side: it puts Pf about a quarter too low.

# %%
printed_u = cubic.to_u({"x1": 12.6175, "x2": 1.7242})  # Sec. 4
ledger.figure(figures.two_points(cubic, printed_u, true_u), "points")

# %% [markdown]
# ### Fig. 2: iterations, and what they cost
#
# Each beetle costs three calls of $g$ per iteration: one for each antenna, and one for its new place. With as many calls, random sampling's median run is not far behind.

# %%
ledger.figure(figures.iterations(runs, fosm, printed), "fig2")

# %% [markdown]
# ## 4. The simply supported beam
#
# ### Fig. 3: the model, and its stand-in

# %%
ledger.figure(figures.structure(), "fig3")

# %% [markdown]
# The margin, which the paper calls $Z$, is the strength $R$ less the bending stress at midspan:
#
# $$Z = R - \frac{0.75\, q\, l^2}{b\, h^2} \qquad \text{(Eq. 11)}$$
#
# All five variables are normal, but our copy has no table of them. Our **stand-in** values have no source, were not adjusted toward 5.9172, and earn no verdict.
# If you have the real table, set `variables_table` at the top to its path or to a DataFrame, and the beam's printed β is [judged](../docs/tables.md#settling-the-open-verdicts).
# Add `beam_population` and `beam_iterations` to judge its iterations.


# %%
def Z(q, R, l, b, h):
    return R - 0.75 * q * l**2 / (b * h**2)


stand_in = rl.Problem(Z, rl.read_variables("../data/beam_stand_in.csv"))
reply = replies.beam(variables_table, stand_in)
beam = reply.model or stand_in
model = "supplied table" if reply.model else "stand-in"
beam

# %% [markdown]
# ### Fig. 4: the search
#
# Here the reference is `rl.form`, a global search: on a beam with wide deviations, ten starts can miss the nearest point.
# We divide $r$ by the square of $Z$'s slope.
# We take that slope at the reference's design point, which you would not know for a new structure. The primer takes it at the origin.

# %%
reference = rl.form(beam)
slope = np.linalg.norm(approx_fprime(reference.u, lambda u: Z(**beam.to_x(u)), 1e-6))
budget = {"population": beam_population, "iterations": beam_iterations}
beam_runs = few(beam, penalty=penalty / slope**2, box=10, **budget)
title = f"Fig. 4, on the beam ({model}): the median run ends at {beam_runs.median:.2f}"
solved = rl.fosm(beam, strict=False)
ledger.figure(plots.convergence(title, beam_runs, solved, None, beam_iterations), "fig4")

# %% [markdown]
# ### Solved properly
#
# After 15,000 calls the beetles are still about 2% too high, which is the unsafe side. FOSM follows the gradient, and needs about 100.

# %%
print(f"The reference gives β = {reference.beta:.4f}.")
solved

# %% [markdown]
# ## 5. An exercise on a structure
#
# A steel pipe, 1.2 m across, yields if its hoop stress passes 250 MPa. Its pressure $p$ and its wall $t$ vary. Choose an $r$ with which your beetles find its β.
#
# <details><summary>Solution</summary>
#
# In pascals $g$ is huge, so $r$ must be tiny. The primer's rule gives about 2e-12.
#
# ```python
# # In place of: r = 1000  # as for the small example
# r = 1000 / np.linalg.norm(approx_fprime(np.zeros(dim), lambda u: pipe(*u))) ** 2
# ```
#
# </details>


# %%
def pipe(u1, u2):
    p = 2.8e6 + 0.3e6 * u1  # Pa
    t = 0.01 + 0.0008 * u2  # m
    return 250e6 - p * 1.2 / (2 * t)


dim = 2  # the number of variables
r = 1000  # as for the small example
swarm = partial(beetle_search, objective(pipe, r), n=population, inertia=inertia, dim=dim)
exercises.finds(swarm, r, *nearest_point(pipe, dim))

# %% [markdown]
# ## 6. For the reviewer

# %% [markdown] tags=["review"]
# ### What "as printed" means here
#
# The verdicts rest on the printed equations, settings and budget, and on these additions. The faults in Eqs. 6, 8 and 9 may be our copy's alone.
# The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | The fitness, and how $g$ = 0 enters it | Minimise $M = \beta^2 + (r/2)\,g^2$, with the penalty $r$ = 1000 | The immune paper, from the same laboratory, uses this |
# | Eq. 6 prints $P_{gs} - X_{gs}$, and does not define $X_{gs}$ | Each beetle's own position, $X_{is}$ | As in a particle swarm, which Sec. 3 draws on |
# | Both lines of Eq. 9 define the same antenna, by a step of $\pm V - d/2$ from its last place | Antennae at $X \pm V d/2$ | One on each side of the beetle, as the text says |
# | Eq. 8 subtracts a value from itself | ξ points to the better antenna | The other sign would lead uphill |
# | The values of λ, $\delta^k$ and $d$ | λ = 0.4; δ starts at 1 and shrinks by 0.95 a step; $d = \delta/2$ | Eq. 8 lets δ change with $k$; other implementations use this λ and a shrinking δ |
# | The first $V$ and ξ | $V$ uniform, over a fifth of the region's width; ξ = 0 | With $V$ = 0 the antennae would coincide |
# | Sec. 3 and Sec. 4 give different inertias | Sec. 4's 0.8 | It is the one given for this example |
# | Beetles must be drawn from some region | ±5 in $u$, and ±10 for the beam; a beetle or an antenna that leaves is put back on the edge | It must reach the printed β |
# | What a run reports | The best point so far | Eq. 6 already keeps it |
# | Sec. 5 gives no settings and no units | 50 beetles and 100 steps, with $Z$ divided by its slope at the reference's design point | $r$ means nothing without a unit |

# %% [markdown]
# Is the library's search the one in part 2? We give both the same random numbers. If they differ, `make reproduce` fails.

# %%
same_numbers = teaching.LibraryNumbers("beetle", seed)
by_hand = beetle_search(objective(G, penalty), same_numbers, population, inertia)
library = rl.as_printed(cubic, "beetle", [seed], check_median=False, **settings())
teaching.compare(by_hand, library, strict=not ledger.changed())

# %% [markdown]
# ### The other claims
#
# The beam's printed design point can be tested without the table. Read as values of $(q, R, l, b, h)$, it should
# be a real beam with $Z = 0$. Read as standard normal coordinates, its length should be β. [Part 4](#Fig.-4:-the-search) computed the beam's reference and runs.

# %%
display(judge.section_4(ledger, found), judge.in_words(ledger, found))
display(judge.beam_point(ledger, Z(*ledger.printed("beam.search.point"))))
judge.beam(ledger, reply, beam_runs)

# %% [markdown]
# ### All verdicts

# %%
ledger.summary()
