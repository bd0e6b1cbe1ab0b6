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
# # The immune algorithm and the cantilever
#
# A beam, $b$ wide, $h$ high and $L$ long, is built into a wall, and two forces bend it. It fails if the stress at the wall
# passes its strength $S$. (In the primer, $S$ was the load.) No two beams are quite alike, so how likely is $g \le 0$?
#
# $$g = S - \frac{6 P_x L}{b^2 h} - \frac{6 P_y L}{b h^2} \qquad \text{(Eq. 14)}$$
#
# H. Wu, L. Wang, Y. Peng and Y. Huang answer with a search that imitates an immune system, in *Reliability analysis of cantilever beam
# structure based on multiplier method and immune algorithm* (ISSN 1813-4890; our copy has no year or figures).
# On their small example, **we reproduce all 22 values of β and Pf**, where a search's Pf is Φ(−β) and not the exact one. Their Pf of 0.0409 for the beam **differs** from the exact 0.71 to 0.84:
# the beam fails at its mean values. The [verdicts](../docs/verdicts.md) have a page of their own.
#
# By the end you can write the immune algorithm and the multiplier method, and size the beam. If β is new
# to you, start with the [primer](primer.ipynb). Reviewers can jump to part 3.

# %% tags=["parameters"]
seed = 1  # of all random numbers, in [0, inf)
n_samples = 10_000_000  # per Monte Carlo run, in [1000, 1e11]
n_runs = 1000  # seeded runs per search, in [1, 1e6]
penalty = 1000.0  # r, in (0, inf)
population = 50  # antibodies, in [2, 2.5e4]
generations = 10  # in all, in [2, 1e5]
mutation = 0.7  # Pm, in [0, 1]
incentive = 1.0  # the incentive coefficient, in [0, inf)
similarity = 0.2  # δ, in (0, inf)
clones = 10  # per antibody, in [1, 1e6]
alphas = [0.015, 0.15, 0.2, 0.25, 0.35]  # Table 3's α and then Table 4's, in [0, inf)
strength = 370.0  # the cantilever's S in MPa, in (0, inf)
cantilever_generations = 100  # in all, in [2, 1e5]
correlations = [0.4, 0.6, 0.8]  # of b and h, for Fig. 5, in (-1, 1)
variables_table = "../data/cantilever.csv"  # Table 5: b, h, L, and the intervals Px and Py

# %%
from collections import namedtuple
from functools import partial

import numpy as np
from IPython.display import display
from scipy.optimize import approx_fprime, minimize
from scipy.special import ndtr
from support import exercises, judging, teaching, teaching_figures
from support import immune_claims as judge
from support import immune_figures as figures
from support.parameters import make_whole
from support.quadrature import exact_pf
from support.sliders import sliders

import relialib as rl
from relialib_compendium.display.sheet import Sheet
from relialib_compendium.verdicts.ledger import Ledger

make_whole(globals(), "seed n_samples n_runs population generations clones cantilever_generations")
# Past these limits, a run needs about 10 GB of memory.
at_once = min(n_runs, 100)  # so many runs advance together
assert n_runs * generations <= 4e7, "n_runs × generations must be at most 4e7"
assert n_runs * cantilever_generations <= 1e8, "n_runs × cantilever_generations must be at most 1e8"
assert population * generations <= 1.2e7, "population × generations must be at most 1.2e7"
assert population * cantilever_generations <= 2e8, (
    "population × cantilever_generations must be at most 2e8"
)
assert at_once * population**2 <= 1.1e9, "runs at once × population² must be at most 1.1e9"
assert at_once * population * clones <= 1.5e8, (
    "runs at once × population × clones must be at most 1.5e8"
)

ledger = Ledger("immune", globals())  # keeps the verdicts and the figures
print(ledger)
ledger.figure(figures.structure(), "fig3")

# %% [markdown]
# ## 1. The question
#
# We learn on the paper's small example, whose two variables are standard normal, so that $x$ is $u$. α bends it from a line into a parabola.
#
# $$g = x_1 - 1.7 x_2 + \alpha\,(x_1 + 1.7 x_2)^2 + 5 \qquad \text{(Eq. 13)}$$
#
# We seek β, the distance from the origin to the nearest point where $g = 0$.


# %% tags=["model"]
def quadratic(alpha):
    def g(x1, x2):
        return x1 - 1.7 * x2 + alpha * (x1 + 1.7 * x2) ** 2 + 5

    return rl.Problem(g, {"x1": rl.Normal(0, 1), "x2": rl.Normal(0, 1)})


problems = [quadratic(alpha) for alpha in alphas]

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


G = problems[0].g
true_beta, _ = nearest_point(G, 2)
print(f"At α = {alphas[0]}, the true β is {true_beta:.4f}.")

# %% [markdown]
# ## 2. The method
#
# A search can only minimise, so the paper folds "near the origin" and "on the limit state" into one function:
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 \qquad \text{(Eq. 9)}$$
#
# The penalty $r$ digs a narrow valley along $g = 0$, which the primer draws. No update of the multiplier λ is printed, so until part 4 it stays at 0.


# %%
def objective(G, r, lam=0.0):
    """M, as a function of one point or of an array with a row for each."""
    return lambda u: np.sum(u**2, axis=-1) + lam * G(*u.T) + r / 2 * G(*u.T) ** 2


def fittest(M, points):
    return points[M(points).argmin()]


# %% [markdown]
# ### First, guess at random
#
# The simplest search scatters 2,800 points, and keeps the best. Here are eight tries.

# %%
M = objective(G, penalty)
rng = np.random.default_rng(seed)
guesses = [fittest(M, rng.uniform(-5, 5, (2800, 2))) for _ in range(8)]
print("β =", np.linalg.norm(guesses, axis=1).round(3))

# %% [markdown]
# The last guess is as blind as the first. The immune search guesses as often, but mostly *near the good points*.
#
# ### Clone and mutate
#
# An *antibody* is a trial point. We copy it, and in generation $t$ each coordinate of each clone mutates with the chance $P_m$.
# The paper gives no size for a mutation, so this one is ours:
#
# $$u \leftarrow u + \varepsilon, \qquad \varepsilon \text{ uniform in } \pm 2.5/t$$


# %%
def mutate(copies, Pm, t, rng):
    reach = 2.5 / t
    moves = rng.random(copies.shape) < Pm
    return np.clip(copies + moves * rng.uniform(-reach, reach, copies.shape), -5, 5)


# %% [markdown]
# Follow an antibody at (−1, 2) through generation 5, with four clones. Whichever has the least $M$ survives.

# %%
parent = np.array([-1.0, 2.0])
rng = np.random.default_rng(seed)
family = np.vstack([parent, mutate(np.tile(parent, (4, 1)), mutation, 5, rng)])
for name, u in zip(["parent", *["clone"] * 4, "survivor"], [*family, fittest(M, family)]):
    print(f"{name:8} at ({u[0]:.2f}, {u[1]:.2f}) has g = {G(*u):5.2f} and M = {M(u):,.0f}")

# %% [markdown]
# ### Choose whom to clone
#
# An antibody's *affinity* is high where $M$ is low. Its *concentration* is the share of the $N$ antibodies within δ of it.
# Its *stimulation* is high if it is good and not crowded, which keeps the population varied.
#
# $$\text{aff}_i = \frac{1}{1 + M_i - M_\text{best}}, \qquad \text{den}_i = \frac{1}{N} \sum_j \big[\,\|u_i - u_j\| < \delta\,\big],$$
#
# $$\text{sim}_i = \text{aff}_i\; e^{-a\,\text{den}_i} \qquad \text{(Eqs. 10 to 12)}$$
#
# The affinity's formula is ours, as the paper prints only the distance. The bracket counts 1 if true (the paper calls this $S$ too), and $a$ = 1
# is the *incentive*. An antibody whose $M$ is 1 above the best, in a crowd of 5 among 50, scores $0.5\,e^{-0.1} = 0.45$.


# %%
def stimulation(M, ab, best):
    aff = 1 / (1 + M(ab) - M(best))
    distance = np.array([np.linalg.norm(ab - other, axis=1) for other in ab])
    den = np.mean(distance < similarity, axis=1)
    return aff * np.exp(-incentive * den)


# %% [markdown]
# ### The search, written out
#
# In each generation the better half is cloned, and the best of each family survives. The other half is replaced at random.

# %%
Step = namedtuple("Step", "before after best notes")  # what we need to draw a step


def immune_search(M, rng, N, Pm, generations, dim=2):
    ab = rng.uniform(-5, 5, (N, dim))  # a row for each antibody
    best = fittest(M, ab)
    for t in range(1, generations + 1):
        ab = ab[np.argsort(-stimulation(M, ab, best), kind="stable")]  # the best come first
        parents = ab[: N // 2]

        mutants = mutate(np.repeat(parents, clones, axis=0), Pm, t, rng)
        broods = mutants.reshape(len(parents), clones, dim)
        survivors = [fittest(M, np.vstack(family)) for family in zip(parents, broods)]
        newcomers = rng.uniform(-5, 5, (N - len(parents), dim))

        new = np.vstack([survivors, newcomers])
        best = fittest(M, np.vstack([best, new]))
        yield Step(ab, new, best, {"is cloned": np.arange(N) < len(parents), "its clones": broods})
        ab = new


one_run = list(immune_search(M, np.random.default_rng(seed), population, mutation, generations))
ledger.figure(teaching_figures.one_step(problems[0], M, one_run), "step")

# %% [markdown]
# Most clones miss the valley, but one hit is enough. In a live notebook, the sliders play a whole run. What does a small penalty do, or a huge one? Who still searches if nothing mutates?


# %%
def picture(iteration=1, penalty=penalty, N=population, Pm=mutation, seed=seed):
    run = immune_search(objective(G, penalty), np.random.default_rng(seed), N, Pm, generations)
    return teaching_figures.whole_run(problems[0], list(run), iteration, true_beta)


sliders(
    picture,
    iteration=range(1, generations + 1),
    penalty=[0.1, 1, 10, 100, 1000, 10**4, 10**5, 10**6],
    N=[2, 5, 10, 20, 50, 100, 200],
    Pm=[0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0],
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
        "iterations": generations,
        "mutation": mutation,
        "incentive": incentive,
        "similarity": similarity,
        "clones": clones,
        "signed": False,  # the paper's β is a distance (Eq. 5)
    }


# %%
def count_successes():
    def yours(rng):
        return immune_search(M, rng, population, mutation, generations)

    exercises.count(yours, problems[0], "immune", settings(), true_beta)


# %% [markdown]
# **1.** Edit `mutate`, so that mutations stay as wide as in the first generation. What happens?
#
# <details><summary>Solution</summary>
#
# Far fewer runs succeed. A wide mutation seldom lands in the narrow valley. A constant reach of 0.5 works well.
#
# ```python
#     # In place of: reach = 2.5 / t
#     reach = 2.5
# ```
#
# </details>

# %%
exercises.steady_mutation(mutate, count_successes)

# %% [markdown]
# **2.** Edit `stimulation`, so that it is the affinity alone. Does crowding matter here?
#
# <details><summary>Solution</summary>
#
# Hardly, because the crowds are small.
#
# ```python
#     # In place of: return aff * np.exp(-incentive * den)
#     return aff
# ```
#
# </details>

# %%
exercises.affinity_alone(stimulation, count_successes)

# %% [markdown]
# ## 3. The paper's tables, checked
#
# One run says little about a random method, so for each α we make 1,000 with [the library's version](../relialib/searches/immune.py).

# %%
seeds = range(seed * n_runs, (seed + 1) * n_runs)
search = partial(rl.as_printed, method="immune", seeds=seeds, check_median=False, **settings())


def examine(problem):
    reference = nearest_point(problem.g, 2)
    exact = exact_pf(problem.g)
    simulated = rl.monte_carlo(problem, n_samples, seed=seed)
    fosm = rl.fosm(problem, check=False, strict=False)  # as the paper has it, with no check of ours
    return judge.Example(problem, reference, exact, search(problem), fosm, simulated)


found = [examine(problem) for problem in problems]
runs = found[0].runs
typical = search(problems[0], seeds=[seeds[runs.typical]])
ledger.figure(teaching_figures.median_run(typical), "swarm", play=typical)

# %% [markdown]
# Judge one number first. The search's printed β is *reproduced* if it is within 0.5% of both the reference and our median run. Would guessing have done as well?

# %%
printed = 2.5779  # Tables 2 and 3
print(f"The paper is {printed / true_beta - 1:+.2%} from the reference,")
print(f"and {printed / np.median(runs.beta) - 1:+.2%} from our median run.")
for name, betas in {"the antibodies": runs.beta, "random sampling": runs.control.beta}.items():
    print(f"With {name}, {np.mean(abs(betas / printed - 1) <= 0.005):.0%} of the runs give it.")

# %% [markdown]
# ### Table 2 and Fig. 2: the iterations
#
# [Our code](support/immune_claims.py) judges each entry. A search's rules are [`beta`, `pf`, `point`, `row` and `settling`](../relialib_compendium/verdicts/one_run.py).
# Table 2 follows one run whose seed is unknown, so we can only ask whether its rows lie among ours.
# That is a weak test: random sampling passes it too. The same goes for every printed count of iterations.

# %%
ledger.figure(figures.iterations(runs, found[0].fosm, judge.table_2_betas(ledger)), "fig2")
judge.table_2(ledger, found[0])

# %% [markdown]
# ### Table 3: three methods at the smallest curvature
#
# FOSM's rule is [`deterministic`](../relialib_compendium/verdicts/ledger.py). Monte Carlo's is [`sampled`](../relialib_compendium/verdicts/ledger.py), and its reference
# is the [integral](support/quadrature.py) of the density where $g \le 0$.

# %%
display(judge.table_3(ledger, found[0]), judge.design_points(ledger, found[0]))

# %% [markdown]
# ### Table 4: more curvature
#
# Here FOSM overshoots, and hops between two points for ever. The search does not, yet at α = 0.35 its Pf is 2.5 times Monte Carlo's.
# $\Phi(-\beta)$ is the probability beyond the *tangent line*, and the failure region curves away inside that.
# Breitung's second-order formula, $\Phi(-\beta)/\sqrt{1 + \beta\kappa}$, puts the curvature κ back.

# %%
printed_pfs = judge.by_alpha(ledger, "search.pf"), judge.by_alpha(ledger, "mcs.pf")
ledger.figure(figures.curvature(alphas, found, *printed_pfs), "curvature")
judge.table_4(ledger, found)

# %%
ledger.tabulated()

# %% [markdown]
# ## 4. The cantilever
#
# ### Table 5: the model


# %% tags=["model"]
def g(b, h, L, Px, Py):
    return strength - 6 * Px * L / (b**2 * h) - 6 * Py * L / (b * h**2)


variables = rl.read_variables(variables_table)
cantilever = rl.Problem(g, {name: variables[name] for name in ("b", "h", "L", "Px", "Py")})

# %%
judge.table_5(ledger, cantilever.variables)

# %% [markdown]
# ### Eq. 5: a length that is not normal
#
# To measure the lognormal $L$ in deviations, the paper swaps it for an *equivalent normal*: the one with the same density $f$ and
# the same distribution function $F$ at the trial length. With φ the standard normal density,
#
# $$u = \Phi^{-1}(F(L)), \qquad \sigma' = \varphi(u) / f(L), \qquad \mu' = L - u\,\sigma' \qquad \text{(Eq. 5, mended)}$$

# %%
log_std = np.sqrt(np.log(1 + (300 / 2500) ** 2))  # the deviation of log L
length = 3100  # mm: try another
u = np.log(length / 2500) / log_std + log_std / 2
std = log_std * length  # φ(u) / f(L), for a lognormal
equivalent = rl.Normal(length - u * std, std)
ledger.figure(figures.equivalent_normal(rl.LogNormal(2500, 300), length, equivalent), "eq5")

# %% [markdown]
# So $(L - \mu')/\sigma'$ is just the primer's $u$, and we can write the beam in standard normal space. ρ correlates $b$ and $h$, by the primer's Nataf model.


# %%
def table_5(z1, z2, z3):
    return 100 + 15 * z1, 200 + 20 * z2, 2500 * np.exp(log_std * z3 - log_std**2 / 2)


def beam(Px, Py, rho=0.0):
    dimensions = judge.unless_replaced(table_5, variables)  # a table of yours takes its place
    return lambda u1, u2, u3: g(*dimensions(u1, rho * u1 + np.sqrt(1 - rho**2) * u2, u3), Px, Py)


# %% [markdown]
# ### It fails at its mean
#
# The exact Pf is the chance that $L$ exceeds the longest beam that holds, averaged over $b$ and $h$. **Gauss-Hermite quadrature** turns each
# average into a weighted sum over 40 well-placed values of $u$. Only this reference uses the library, to convert $u$ to millimetres and back.


# %%
def exact_cantilever_pf(Px, Py):
    u, weights = np.polynomial.hermite_e.hermegauss(40)
    b = variables["b"].from_u(u[:, None])
    h = variables["h"].from_u(u)
    unloaded = g(b, h, 0, Px, Py)
    longest = unloaded / (unloaded - g(b, h, 1, Px, Py))  # g falls in a straight line with L
    fails = ndtr(-variables["L"].to_u(np.maximum(longest, 1e-9)))
    return weights @ fails @ weights / weights.sum() ** 2


loads = judge.loads(variables)  # the ends and the middle of the two intervals
means = [variables[name].mean for name in "bhL"]
by_load = {
    "g at the mean, MPa": [g(*means, **load) for load in loads.values()],
    "β by the reference": [nearest_point(beam(**load), 3)[0] for load in loads.values()],
    "β by FOSM": [rl.fosm(cantilever.replace(**load)).beta for load in loads.values()],
    "exact Pf": [exact_cantilever_pf(**load) for load in loads.values()],
}
ledger.figure(figures.overload(cantilever.replace(**loads["middle"]), strength, seed), "mean")
Sheet.of({"loads": loads, **by_load})

# %% [markdown]
# The average beam is overloaded. The origin lies *inside* the failure region, so β is negative, and a method that minimises β² cannot notice.
# Have we misread the model? The paper's design point should give $g = 0$.

# %%
point = dict(zip(["b", "h", "L", "Px", "Py"], ledger.printed("cantilever.search.point")))
print(f"At the printed point, g = {g(**point):.2f} MPa.")
for name in "bh":
    offset = point[name] - variables[name].mean
    gain = g(**point | {name: point[name] + 1}) - g(**point)
    print(f"{name} is {offset:+.1f} mm from its mean, and 1 mm more adds {gain:.1f} MPa to g.")

# %% [markdown]
# It does, so the formula seems to be the authors'. But this is no design point. Trade a little width for height, and $g$ stays 0 while both move *toward* their means.
# With Table 5's means, that holds whatever the deviations or $S$ are.
#
# ### Fig. 4: the search
#
# Now run the method as printed, at that point's loads. The paper prints no $r$ for the beam, so we borrow Sec. 4's 1000. As $g$ changes by over 100 MPa per deviation, that makes the valley a slit.
# The runs fall in and stall. Their median matches the printed point's distance only by chance: in a wider region they stall farther out.
# Sec. 5 mentions a curve of Pf too. We draw it as Φ(−|β|), which gives the printed 0.0409. It *rises* as the search improves, but only to 0.228 (green), where the exact Pf is 0.78.

# %%
beam_G = beam(point["Px"], point["Py"])
beam_beta, beam_u = nearest_point(beam_G, 3)
loaded = cantilever.replace(Px=point["Px"], Py=point["Py"])
beam_runs = search(loaded, iterations=cantilever_generations)
(printed_beta,) = ledger.printed("cantilever.search.beta")
ledger.figure(figures.cantilever_search(beam_runs, beam_beta, printed_beta, point), "fig4")

# %% [markdown]
# ### Ours: let the multiplier work
#
# This is ours, and bears on no verdict. Take $r$ = 0.001, whose valley is wide. Keep one population for the 100 generations, and after every ten set
#
# $$\lambda \leftarrow \lambda + r\, g(u_\text{best}) .$$


# %%
def multiplier_method(G, r, rng):
    def M(u):
        return objective(G, r, lam)(u)  # with λ as it is by then

    lam = 0.0
    for t, step in enumerate(immune_search(M, rng, population, mutation, 100, dim=3), start=1):
        if t % 10 == 0:
            yield step.best, lam
            lam = lam + r * G(*step.best)


sign = np.sign(beam_G(0, 0, 0))  # β is negative if the origin fails
for u, lam in multiplier_method(beam_G, r=0.001, rng=np.random.default_rng(seed)):
    print(f"λ = {lam:.4f} gives β = {sign * np.linalg.norm(u):.3f}, g = {beam_G(*u):z.1f} MPa")
print(f"The true β is {beam_beta:.3f}.")
if not np.isclose(np.linalg.norm(u), abs(beam_beta), rtol=0.02):
    ending = f"Your update of λ ends at β = {sign * np.linalg.norm(u):.3f}"
    teaching.report(f"{ending}, and the true β is {beam_beta:.3f}.", strict=not ledger.changed())

# %% [markdown]
# The first row stops short, where $g < 0$. So λ turns negative, and slides the wide valley onto the limit state, as in the primer. Was it λ that helped, or the smaller $r$? Vary both.

# %%
ours = partial(search, loaded, seeds=seeds[:25], iterations=100)
trials = {r: [ours(penalty=r, update_every=n) for n in (None, 10)] for r in np.logspace(-4, 3, 8)}
ledger.figure(figures.penalties(trials, abs(beam_beta)), "penalty")

# %% [markdown]
# A well-chosen $r$ needs no λ. But λ makes $r$ easier to choose: with it, an $r$ a hundred times smaller works too. At $r$ = 1000 the runs stall, with or without λ.
#
# ### Fig. 5: correlation of width and height
#
# The paper gives the β of a linear $g = a_0 + \sum a_i X_i$ with correlated variables. We linearise at the mean.
#
# $$\beta = \frac{a_0 + \sum_i a_i \mu_i}{\sqrt{\sum_{i,j} a_i \sigma_i\, \rho_{ij}\, \sigma_j a_j}} \qquad \text{(Eq. 16)}$$


# %%
def eq_16(rho, Px, Py):
    stds = np.array([variables[name].std for name in "bhL"])
    a = approx_fprime(means, lambda x: g(*x, Px, Py), 1e-6 * stds)
    correlation = np.array([[1, rho, 0], [rho, 1, 0], [0, 0, 1]])
    return g(*means, Px, Py) / np.sqrt((a * stds) @ correlation @ (a * stds))


by_reference = [nearest_point(beam(**loads["middle"], rho=rho), 3)[0] for rho in correlations]
by_eq_16 = [eq_16(rho, **loads["middle"]) for rho in correlations]

# %% [markdown]
# The paper draws its Fig. 5 by the search. So we run that too: at Sec. 4's $r$, and at $r$ = 0.1, which suits this beam.


# %%
def distances(rho, r):
    standard = dict.fromkeys(["u1", "u2", "u3"], rl.Normal(0, 1))
    correlated = rl.Problem(beam(**loads["middle"], rho=rho), standard)
    return search(correlated, seeds=seeds[:50], iterations=cantilever_generations, penalty=r).beta


by_search = {r: [distances(rho, r) for rho in correlations] for r in (penalty, 0.1)}
ledger.figure(figures.correlation(correlations, by_reference, by_eq_16, by_search), "fig5")

# %% [markdown]
# Correlation makes the stress vary more, which moves β toward zero. The paper says that β falls. The distance (Eq. 5) does, but Eq. 16
# is negative here and rises, so the claim is **undetermined**.
# The distance falls only from 0.664 to 0.605 (green). The runs at $r$ = 0.1 are the blue marks on that line. At $r$ = 1000 the search stalls, and its runs scatter so widely that they hide this fall.
#
# ## 5. An exercise on the structure
#
# How wide must the beam be on average, at the same deviation, for β = 3 under the heaviest loads?
#
# <details><summary>Solution</summary>
#
# Bisect between 100 and 200 mm. It takes nearly 80% more material.
#
# ```python
# # In place of: width = 100  # mm
# width = 179.4  # mm
# ```
#
# </details>

# %%
width = 100  # mm
wider = cantilever.replace(b=rl.Normal(width, variables["b"].std), **loads["heaviest"])
wider_beta, _ = nearest_point(lambda *u: g(**wider.to_x(u)), 3)
exercises.reaches(wider_beta, 3)

# %% [markdown]
# ## 6. For the reviewer

# %% [markdown] tags=["review"]
# ### What "as printed" means here
#
# The verdicts rest on the printed equations, settings and budget, and on these additions.
# The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | Eq. 12 needs an affinity, but Eq. 10 is a distance | $1/(1 + M - M_{\text{best}})$, where $M$ is Eq. 9, which the search minimises | We read Table 1's "mass" of a solution as its quality |
# | Eq. 11 does not define $S$ | 1 within δ, and otherwise 0 | Sec. 4 calls δ the similarity threshold |
# | How many are cloned, and how many deleted | Half each, and each family's best survives | The usual textbook scheme |
# | The size of a mutation | Half the region's width, shrinking as $1/t$ | The same scheme |
# | A region to search | ±5 in $u$, with a mutant put back if it leaves | It holds every printed point |
# | What a run reports | The best point so far | Crowding could otherwise drop it |
# | λ needs a value | λ = 0, never updated | The paper prints no update, and allows 10 generations in all |
# | The printed Eq. 5 divides by σ′, in the wrong units | Multiply by σ′ | That gives $u = \Phi^{-1}(F(x))$ |
# | "FOSM" is not defined | The HL-RF iteration from the origin, stopped at a step below $10^{-6}$ | It is the gradient method that returns a design point |
# | Sec. 5's settings, and its $r$ | Those of Sec. 4, for 100 generations | Its run goes on past generation 70 |
# | How the load intervals enter | The loads of its printed point | We also give the reference over the whole intervals |

# %% [markdown]
# Is the library's search the one in part 2? We give both the same random numbers. If they differ, `make reproduce` fails.

# %%
same_numbers = teaching.LibraryNumbers("immune", seed)
by_hand = immune_search(objective(G, penalty), same_numbers, population, mutation, generations)
library = rl.as_printed(problems[0], "immune", [seed], check_median=False, **settings())
teaching.compare(by_hand, library, strict=not ledger.changed())

# %% [markdown]
# ### The claims in words
#
# Sec. 2.2 says that any large $r$ will do, so we try five values, for three *rounds* each. Each round starts a new population, and updates λ.
# The table's last rows keep λ at 0. At a large $r$ they do just as well, so λ is not what helps there.
#
# Sec. 2.2 also says that λ speeds the search up, so we update λ every generation.
# "Stable" needs a mutation that is small enough: with exercise 1's wide one, fewer than the required 75% of runs succeed.

# %%
few = partial(search, seeds=seeds[:100])
sweeps = {
    "our region of ±5": judging.by_penalty(few, problems[0]),
    "a region of ±3": judging.by_penalty(few, problems[0], box=3),
}
by_multiplier = {
    r: [few(problems[0], penalty=r, update_every=n) for n in (1, None)] for r in (penalty, 10)
}
line = quadratic(0)
on_a_line = search(line, seeds=seeds[:300]), nearest_point(line.g, 2)[0]
restarts = {"±3, and λ kept at 0": judging.by_penalty(few, problems[0], box=3, multiplier=False)}
display(judging.penalty_table(sweeps | restarts))
judge.in_words(ledger, found, sweeps, on_a_line, by_multiplier)

# %% [markdown]
# ### The cantilever's verdicts
#
# [Part 4](#Fig.-4:-the-search) computed the runs and the reference. It shows the lost sign, but that does not explain the printed number.
# If the two loads are read as normal variables, with half their intervals as deviations, the printed point has β² = 1.74. So the paper may have
# printed β² for β. This is a **conjecture**, and we chose those deviations because they fit.

# %%
as_normal = {
    name: rl.Normal(middle, loads["heaviest"][name] - middle)
    for name, middle in loads["middle"].items()
}
squared_distance = np.sum(cantilever.replace(**as_normal).to_u(point) ** 2)
exact = exact_cantilever_pf(point["Px"], point["Py"]), by_load["exact Pf"]
display(judge.cantilever(ledger, beam_runs, (beam_beta, beam_u), *exact, squared_distance))
judge.trend(ledger, by_reference, by_eq_16)

# %% [markdown]
# ### All verdicts

# %%
ledger.summary()
