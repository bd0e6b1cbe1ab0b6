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
from scipy.optimize import approx_fprime, minimize
from scipy.special import ndtr as Phi
from support import exercises
from support import primer_figures as figures
from support.parameters import make_whole
from support.sliders import sliders

import relialib as rl
from relialib_compendium.display import plots

make_whole(globals(), "seed n_samples")

# %% [markdown]
# ## Resistance minus load
#
# A rope holds $R$ = 100 kN on average, and carries $S$ = 60 kN on average. That sounds safe. But
# ropes vary and so do loads, and now and then a weak rope meets a heavy load.

# %%
R = rl.Normal(100, 12, unit="kN")
S = rl.Normal(60, 9, unit="kN")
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
# The library does this for any variables and $g$, with its own random numbers.

# %%
rope = rl.Problem(margin, {"R": R, "S": S})
rl.monte_carlo(rope, n_samples, seed=seed)

# %% [markdown]
# Here there is an exact answer. A difference of independent normals is normal, so we only need
# how many standard deviations the mean margin lies above zero. That number is the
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
# the origin, the less likely. We come to `fosm`, which finds the star, below.

# %%
result = rl.fosm(rope)
plots.show(figures.two_spaces(rope, result, seed), "primer_spaces")

# %% [markdown]
# ## The design point
#
# The failures crowd round the point of the limit state that is nearest to the origin. This **design
# point** is the most likely way to fail, and *its distance is β*. So a question of probability has
# become one of geometry. That is the first-order reliability
# method, FORM, and the three papers are three ways of searching for that point.

# %%
result

# %% [markdown]
# A variable's *importance* is $u_i^2/\beta^2$ at the design point, and says how much its scatter matters.
#
# $\Phi(-\beta)$ is the probability beyond a straight line at distance β. For a curved limit state
# it is an approximation, which is what "first order" means.
#
# ## Variables that are not normal, or not independent
#
# A variable that is not normal gets the $u$ that is equally likely to be exceeded, $u = \Phi^{-1}(F(x))$, where $F(x)$
# is the probability that it is below $x$. That bends the limit state, but the cloud stays round.
#
# Correlated variables need one more step, which is **Nataf's model**. Map each to a standard normal $z$ in that way, and
# build the correlated $z$ from independent $u$:
#
# $$z_1 = u_1, \qquad z_2 = \rho\, u_1 + \sqrt{1 - \rho^2}\, u_2 .$$
#
# For normal variables ρ is their correlation, and for others it is adjusted to give it. If the stronger ropes tend to get
# the heavier loads, fewer break.

# %%
matched = rl.Problem(margin, {"R": R, "S": S}, correlation={("R", "S"): 0.5})
print(f"With a correlation of 0.5, β goes from {result.beta:.3f} to {rl.fosm(matched).beta:.3f}.")

# %% [markdown]
# ## Finding the design point: HL-RF
#
# A round steel bar has a strength $f$ of 300 ± 30 MPa (mean ± deviation) and a diameter $d$ of
# 20 ± 1.5 mm, both normal, and must carry 55 kN. Its limit state is curved. `G` is $g$ as a function of $u$.
#
# Two of the papers compare with **FOSM**, "first-order second-moment". In some textbooks that is the rough *mean-value* formula,
# $\beta = g(\mu)/\sigma_g$. Here FOSM means the classic search of Hasofer, Lind, Rackwitz
# and Fiessler, which replaces $g$ by its tangent at the current point, jumps to the tangent's nearest point to the origin,
#
# $$u \leftarrow \frac{\nabla g \cdot u - g}{\|\nabla g\|^2}\, \nabla g ,$$
#
# and repeats until it stops moving. In the picture, each green line is the limit state of one tangent.


# %%
def G(u):
    f = 300 + 30 * u[0]
    d = 20 + 1.5 * u[1]
    return f * np.pi * d**2 / 4 / 1000 - 55  # in kN


def hlrf(G, u, h=1e-5):
    for _ in range(100):
        gradient = np.array([G(u + step) - G(u - step) for step in h * np.eye(len(u))]) / (2 * h)
        u, before = (gradient @ u - G(u)) / (gradient @ gradient) * gradient, u
        yield u
        if np.linalg.norm(u - before) < 1e-3:
            return


plots.show(figures.tangents("The bar", G, hlrf, ["f", "d"]), "primer_paths")

# %% [markdown]
# That is very cheap. So why would anyone search? HL-RF can fail in two ways.
#
# **It may never settle.** The immune paper's example curves so strongly that each tangent throws the next point too far.


# %%
def parabola(u):
    return u[0] - 1.7 * u[1] + 0.15 * (u[0] + 1.7 * u[1]) ** 2 + 5


plots.show(figures.tangents("The parabola", parabola, hlrf, ["x1", "x2"]), "primer_cycle")

# %% [markdown]
# **Exercise 1.** Mend `hlrf` by going only half of the way in each step. Run its cell, and then the check below. Once your answer is right, the check draws the parabola again.
#
# <details><summary>Solution</summary>
#
# With half steps it reaches the true β of 2.752. Our parabola has the coefficient 0.15, and the immune paper also tries 0.2, 0.25 and 0.35.
# Half steps work for 0.2, but not for the other two. Quarter steps work for all three.
#
# ```python
#         # In place of: u, before = (gradient @ u - G(u)) / (gradient @ gradient) * gradient, u
#         target = (gradient @ u - G(u)) / (gradient @ gradient) * gradient
#         u, before = (u + target) / 2, u
# ```
#
# </details>


# %%
def draw_again():
    plots.show(figures.tangents("With half steps", parabola, hlrf, ["x1", "x2"]), "primer_settled")


exercises.half_steps(hlrf, draw_again)

# %% [markdown]
# **It may settle on the wrong point.** A strut, 20 mm across, carries 60 kN. It yields if its strength $f$ is low, and buckles if its length $L$ is great.
# At the mean values it would yield first, so HL-RF heads for yielding. But part of the buckling region lies inside the dashed circle, and so is nearer: the true β is 2.82.


# %%
def weaker_mode(f, L):
    yields = f * np.pi * 20**2 / 4
    buckles = np.pi**3 * 210_000 * 20**4 / (64 * L**2)
    return np.minimum(yields, buckles) - 60_000  # in N


def G_strut(u):
    return weaker_mode(**strut.to_x(u))


strut = rl.Problem(weaker_mode, {"f": rl.Normal(300, 30), "L": rl.Normal(380, 50)})
plots.show(figures.tangents("The strut", G_strut, hlrf, strut.names), "primer_strut")

# %% [markdown]
# ## Finding it without a gradient: the multiplier method
#
# The papers' searches can only minimise, and cannot keep to the constraint $g = 0$. So we put it
# into the function, the *augmented Lagrangian*:
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 .$$


# %%
def lagrangian(G, r, lam):
    return lambda u: u[0] ** 2 + u[1] ** 2 + lam * G(u) + r / 2 * G(u) ** 2


# %% [markdown]
# The last term is a **penalty** for leaving the limit state, and digs a valley along it. $\|u\|^2$ slopes that
# valley down toward the origin, so the lowest point falls short of the limit state, as the picture shows.
#
# In a live notebook, try the sliders. A larger $r$ closes the gap, but the valley becomes narrow and hard to search.
# Now put $r$ back and raise the **multiplier** λ. It tilts $M$ toward failure, and closes the gap with the valley still wide.


# %%
def picture(r=0.04, lam=0.0):
    return figures.valley(G, lagrangian(G, r, lam))


sliders(picture, r=[0.01, 0.04, 0.1, 0.4, 1, 4], lam=[0.1, 0.2, 0.3, 0.4, 0.46, 0.6])

# %% [markdown]
# To find λ, start from 0, minimise $M$, and correct λ by how far the answer is from the limit state:
#
# $$\lambda \leftarrow \lambda + r\, g(u) .$$
#
# Each such search is a *round*. Here SciPy stands in for the antibodies, bats or beetles.


# %%
def multiplier_method(G, r, rounds):
    u = np.zeros(2)
    lam = 0.0
    for _ in range(rounds):
        u = minimize(lagrangian(G, r, lam), u, method="Nelder-Mead", tol=1e-9).x
        yield u, lam
        lam = lam + r * G(u)


for u, lam in multiplier_method(G, r=0.04, rounds=8):
    print(f"λ = {lam:.3f} gives β = {np.linalg.norm(u):.3f}, where g = {G(u):z.3f}")

# %% [markdown]
# **Exercise 2.** Turn `multiplier_method` into the older *penalty method*: leave λ at 0, and multiply $r$ by 4 after each round.
# What does that cost?
#
# <details><summary>Solution</summary>
#
# It closes the gap too. But by the eighth round $r$ is 16,384 times as large, and the valley about 100 times as narrow.
#
# ```python
#         # In place of: lam = lam + r * G(u)
#         r = 4 * r
# ```
#
# </details>

# %%
exercises.growing_penalty(multiplier_method)

# %% [markdown]
# ## Choosing the penalty
#
# Our copies of the papers print no update of λ, so our verdicts leave it at 0. Only the immune paper prints its penalty, $r$ = 1000.
# But **$r$ has units**, those of $1/g^2$. Here is the same bar twice.

# %%
for unit, g in {"kN": G, "MN": lambda u: G(u) / 1000}.items():
    u, _ = next(multiplier_method(g, r=1000, rounds=1))
    print(f"With g in {unit}, r = 1000 gives β = {np.linalg.norm(u):.3f}.")

# %% [markdown]
# What counts is $r s^2$, where $s$ is the slope of $g$ in $u$. If the limit state is flat and λ = 0, β comes out too small by the fraction $2/(r s^2 + 2)$.
# That is 0.2% for $r = 1000/s^2$. If the limit state is curved, take $s$ at the origin as a first guess.
# With a far larger $r$, a search stalls. Updating λ cannot mend that, but [lets a far smaller r work](immune_cantilever.ipynb#Ours:-let-the-multiplier-work).
#
# Now the immune paper's search finds where the strut buckles. This $r$ is also the library's default.
# Try `penalty=1000` too: the runs stall, so the library refuses their β.

# %%
slope = np.linalg.norm(approx_fprime(np.zeros(2), G_strut))
r = 1000 / slope**2
rl.as_printed(strut, "immune", range(seed, seed + 20), penalty=r)

# %% [markdown]
# ## The sign of β
#
# What if the average load is more than the average rope holds? The origin itself then fails. The
# distance to the limit state is now the distance to *safety*, and β is negative.

# %%
for mean in (S.mean, R.mean, 2 * R.mean - S.mean):
    loaded = rl.fosm(rope.replace(S=rl.Normal(mean, S.std)))
    print(f"mean load {mean:3g} kN: β = {loaded.beta:z6.3f}, Pf = {loaded.pf:.4f}")

# %% [markdown]
# The first and the last rope have the same distance, and one of them almost always breaks. Forget
# the sign and you cannot tell them apart. This matters for the
# [cantilever](immune_cantilever.ipynb).
#
# ## Why simulation is costly
#
# To know Pf with a standard error of 10% you must see about 100 failures, which takes $100/P_f$ samples. Real structures
# have a small Pf, and one call of a real $g$ may be a finite-element run.

# %%
for beta in (2, 3, 4, 5):
    samples = 100 / Phi(-beta)
    print(f"β = {beta}: {samples:.0e} samples, or {samples / 86400:,.1f} days at one second each")

# %% [markdown]
# ## Your own problem, in five lines
#
# Name the variables, write $g$ with the same names, and solve. Here a round steel bar of diameter
# $d$ in mm and strength $f$ in MPa carries the year's largest load $P$ in N. A *lognormal* variable, whose logarithm is normal,
# is never negative, which suits a strength. *Gumbel* is the usual model for the largest of many values.
# `rl.form` is our own search, and harder to fool than HL-RF. `rl.estimate_pf` samples round the design point.

# %%
variables = {"f": rl.LogNormal(300, 25), "d": rl.Normal(20, 0.4), "P": rl.Gumbel(45_000, 7_000)}
bar = rl.Problem(lambda f, d, P: f * np.pi * d**2 / 4 - P, variables)
found = rl.form(bar)
checked = rl.estimate_pf(bar)
print(f"β = {found.beta:.3f}; Pf = {found.pf:.1e} to first order, {checked.pf:.1e} by sampling")

# %% [markdown]
# Which variable matters most, and does the bar fail when it is high or when it is low? A result can draw that.

# %%
rl.fosm(bar).plot()

# %% [markdown]
# ## On to the papers
#
# Their tables write MCS for Monte Carlo, and MPP for the design point.
# Letters change meaning. $S$ becomes the cantilever's *strength*. α is a curvature for the antibodies, and a rate of fading for the bats.
# The beetles use λ for a weight too.
#
# Next: the [immune algorithm](immune_cantilever.ipynb), the [bats](bat_side_impact.ipynb), the
# [beetles](beetle_beam.ipynb), and [how they compare](comparison.ipynb).
