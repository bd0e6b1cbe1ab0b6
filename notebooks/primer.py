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
# # A primer on structural reliability
#
# How likely is it that a structure fails? This notebook assumes that you know what a normal
# distribution is, and nothing more. By the end you can read the three replications, and solve a
# problem of your own.

# %% tags=["parameters", "extra"]
seed = 1  # of all random numbers, in [0, inf)
n_samples = 1_000_000  # per Monte Carlo run, in [1000, 4e8]

# %%
import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtr as Phi
from support import primer_figures as figures
from support import results

import relialib as rl
from relialib_compendium.display import plots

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
def margin(R, S):
    return R - S


rng = np.random.default_rng(seed)
ropes = rng.normal(R.mean, R.std, n_samples)
loads = rng.normal(S.mean, S.std, n_samples)
share = np.mean(margin(ropes, loads) <= 0)
print(f"Pf = {share:.5f}, with a standard error of {np.sqrt(share * (1 - share) / n_samples):.5f}")

# %% [markdown]
# The library does the same for any variables and any $g$, with random numbers of its own.

# %%
rope = rl.Problem(margin, {"R": R, "S": S})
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
result = rl.fosm(rope)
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
# The rope is most likely to break when it is as weak as the design point says, and the load reaches just
# that. The *importance* says whose scatter matters more.
#
# $\Phi(-\beta)$ is the probability beyond a straight line at distance β. For a curved limit state
# it is an approximation, which is what "first order" means.
#
# ## Finding the design point: HL-RF
#
# Take a curved limit state. A round steel bar has a strength $f$ of 300 ± 30 MPa and a diameter $d$ of
# 20 ± 1.5 mm, both normal, and must carry 55 kN. Here is its $g$ in standard normal space.
#
# The classic search, which the immune and bat papers call **FOSM**, is that of Hasofer, Lind, Rackwitz and Fiessler. It
# replaces $g$ by its tangent at the current point, jumps to the tangent's nearest point to the origin,
#
# $$u \leftarrow \frac{\nabla g \cdot u - g}{\|\nabla g\|^2}\, \nabla g ,$$
#
# and repeats until it stops moving. It is very cheap, but on a strongly curved limit state it may never settle.


# %%
def G(u):
    f, d = 300 + 30 * u[0], 20 + 1.5 * u[1]
    return f * np.pi * d**2 / 4 / 1000 - 55  # in kN


def hlrf(G, u, h=1e-5):
    for _ in range(100):
        gradient = np.array([G(u + step) - G(u - step) for step in h * np.eye(len(u))]) / (2 * h)
        u, before = (gradient @ u - G(u)) / (gradient @ gradient) * gradient, u
        yield u
        if np.linalg.norm(u - before) < 1e-3:
            return


steps = list(hlrf(G, np.zeros(2)))
results.path(G, steps, "step")

# %% [markdown]
# ## Finding it without a gradient: the multiplier method
#
# The papers' searches can only minimise a function. They cannot keep to a constraint such as $g = 0$. So the
# immune and bat papers put the constraint into the function. (The beetle paper does not say what it minimises, so we
# do the same there.) That function is called the *augmented Lagrangian*:
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 .$$
#
# The last term is a **penalty** for leaving the limit state, and digs a valley along it. The first tilts the
# valley's floor toward the origin. Together they leave the lowest point a little short of the limit state. A larger $r$
# closes that gap, but makes the valley narrower and harder to search.
#
# The **multiplier** λ closes the gap without that cost. The usual rule is to set
# $\lambda \leftarrow \lambda + r g$ after each round of search, and then to search again. Here SciPy stands in for the antibodies, bats or beetles.


# %%
def multiplier_method(G, r, rounds):
    def M(u, lam):
        return u @ u + lam * G(u) + r / 2 * G(u) ** 2

    u, lam = np.zeros(2), 0.0
    for _ in range(rounds):
        u = minimize(M, u, args=(lam,), method="Nelder-Mead", tol=1e-9).x
        yield u, lam
        lam = lam + r * G(u)


rounds, multipliers = zip(*multiplier_method(G, r=0.04, rounds=8))
plots.show(figures.paths(G, steps, rounds), "primer_paths")
results.path(G, rounds, "round", λ=multipliers)

# %% [markdown]
# Only the immune paper prints its penalty, $r$ = 1000, and we use that for all three. It is so large that on the papers'
# numerical examples the first round already ends close to the true β. Our copies of the papers print no update of λ, so our
# main runs leave it at 0.
#
# ## The sign of β
#
# What if the average load is more than the average rope holds? The origin itself then fails. The
# distance to the limit state is now the distance to *safety*, and β is negative.

# %%
mean_loads = (S.mean, R.mean, 2 * R.mean - S.mean)
results.by_load({mean: rl.fosm(rope.replace(S=rl.Normal(mean, S.std))) for mean in mean_loads})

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
# Our `estimate_pf`, which is in none of the papers, first finds the design point, then samples round it and corrects for having done so.

# %%
stronger = rl.Normal(160, 12)
strong = rope.replace(R=stronger)
counted, aimed = rl.monte_carlo(strong, n_samples, seed=seed), rl.estimate_pf(strong, seed=seed)
print(f"exact: Pf = {Phi(-(stronger.mean - S.mean) / np.hypot(stronger.std, S.std)):.2e}")
results.simulations(counted, aimed)

# %% [markdown]
# ## Your own problem, in five lines
#
# Name the variables, write $g$ with the same names, and solve. Here a round steel bar of diameter
# $d$ in mm and strength $f$ in MPa carries the year's largest load $P$ in N. Change anything.
# `rl.form` is our own search for the design point: slower than HL-RF, and harder to fool.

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
# The design point also tells how β would move with each mean and deviation, with no further call of $g$.

# %%
results.sensitivities(found, variables)

# %% [markdown]
# The diameter's scatter hardly matters. Fix it, and with two variables left the picture shows the whole problem.

# %%
rl.form(bar.replace(d=20)).plot()

# %% [markdown]
# ## Exercises
#
# Edit the function where it is written out above, and run its cell again.
#
# **1.** Take the multiplier away, which leaves a plain penalty method. Where do the rounds end now?
#
# <details><summary>Solution</summary>
#
# Every round ends where the first did, well short of the limit state.
#
# ```diff
# -        lam = lam + r * G(u)
# +        lam = 0.0
# ```
#
# ```python
# *_, (u, lam) = multiplier_method(G, r=0.04, rounds=8)
# assert G(u) > 5
# ```
#
# </details>

# %% [markdown]
# **2.** HL-RF never settles on the limit state $u_1 - 1.7 u_2 + 0.15 (u_1 + 1.7 u_2)^2 + 5$, which is from the immune
# paper. Mend it by going only half of the way in each step.
#
# <details><summary>Solution</summary>
#
# Its full steps overshoot. With half steps it reaches the true β of 2.752.
#
# ```diff
# -        u, before = (gradient @ u - G(u)) / (gradient @ gradient) * gradient, u
# +        target = (gradient @ u - G(u)) / (gradient @ gradient) * gradient
# +        u, before = (u + target) / 2, u
# ```
#
# ```python
# def curved(u):
#     return u[0] - 1.7 * u[1] + 0.15 * (u[0] + 1.7 * u[1]) ** 2 + 5
#
#
# *_, u = hlrf(curved, np.zeros(2))
# assert abs(np.linalg.norm(u) - 2.752) < 0.002
# ```
#
# </details>

# %% [markdown]
# ## Words you will meet
#
# | Word | Meaning |
# |---|---|
# | HL-RF | Hasofer, Lind, Rackwitz and Fiessler's search: replace $g$ by its tangent, jump to the nearest point of that, repeat |
# | FOSM | "First-order second-moment". The immune and bat papers use this name, and we take it to mean HL-RF |
# | Quadrature | Computing Pf as an integral on a grid: exact for our purposes, but only for a few variables |
# | LogNormal | A variable whose logarithm is normal. It is never negative, which suits a strength |
# | Gumbel | The usual model for the largest of many values, such as a year's worst load |
#
# Next: the [immune algorithm](immune_cantilever.ipynb), the [bats](bat_side_impact.ipynb), the
# [beetles](beetle_beam.ipynb), and [how they compare](comparison.ipynb).
