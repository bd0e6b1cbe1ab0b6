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
# A replication of H. Wu, L. Wang, Y. Peng and Y. Huang, *Reliability analysis of cantilever beam
# structure based on multiplier method and immune algorithm*, ISSN 1813-4890. Our copy gives no year
# or volume and has no figures, so the figures here are rebuilt from the text and the tables.
#
# **All 22 values of β and Pf in Tables 3 and 4 are reproduced.** With the search as printed, over 90% of our runs
# give the paper's β in each case. With random sampling and the same number of calls, 22% to 34% do.
#
# **The cantilever's result is not.** With the printed inputs the beam fails at its mean values. Its
# Pf is 0.71 to 0.84, where the paper has 0.0409.
#
# Six of the paper's eleven claims in words hold. Two do not: that the search and the simulation in Table 4
# are similar, and that the method is accurate on the cantilever. The three on its speed and its
# penalty depend on how the paper is read.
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

# Past these limits a run needs about 10 GB of memory. Up to 100 runs advance together.
# Limit: n_runs * generations <= 4e7
# Limit: n_runs * cantilever_generations <= 1e8
# Limit: population * generations <= 1.2e7
# Limit: population * cantilever_generations <= 2e8
# Limit: min(n_runs, 100) * population**2 <= 1.1e9
# Limit: min(n_runs, 100) * population * clones <= 1.5e8

# %%
import numpy as np
from scipy.optimize import approx_fprime, minimize
from scipy.special import ndtr
from support import experiments, teaching
from support import immune_claims as judge
from support import immune_figures as figures
from support.judging import Example
from support.quadrature import exact_pf
from support.sliders import sliders
from support.teaching_figures import one_step, whole_run

import relialib as rl
from relialib_compendium.display.sheet import Sheet
from relialib_compendium.plain_tables import read_variables
from relialib_compendium.verdicts.ledger import Ledger

ledger = Ledger("immune", globals())
ledger.banner()

# %% [markdown]
# ## The algorithm
#
# ### The problem
#
# The paper's numerical example (Eq. 13) has two standard normal variables, and α bends it from a line into a
# parabola. Its β is the distance from the origin to the nearest point where $g = 0$. To know whether a search
# succeeds we need the right answer. This *reference* uses nothing of our library.


# %% tags=["model"]
def quadratic(alpha):
    def g(x1, x2):
        return x1 - 1.7 * x2 + alpha * (x1 + 1.7 * x2) ** 2 + 5

    return rl.Problem(g, {"x1": rl.Normal(0, 1), "x2": rl.Normal(0, 1)})


problems = [quadratic(alpha) for alpha in alphas]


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


print(f"At α = {alphas[0]}, the true β is {nearest_point(problems[0].g, 2)[0]:.4f}.")

# %% [markdown]
# The paper looks for that point by minimising (its Eq. 9)
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 ,$$
#
# which is low only close to the origin *and* close to the limit state. It prints no update of the
# multiplier λ, so that stays at 0.


# %%
def objective(r):
    """M for a penalty r. It takes a row for each point, and gives a value for each."""
    return lambda u: np.sum(u**2, axis=1) + r / 2 * problems[0].g(*u.T) ** 2


def fittest(M, points):
    return points[M(points).argmin()]


# %% [markdown]
# ### The search, written out
#
# The search imitates an immune system, and each *antibody* is a trial point. Its *affinity* is high where $M$
# is low. Its *concentration* is the share of the antibodies that lie within δ of it. Its *stimulation* is high
# if it is good and not in a crowd, which keeps the population varied.


# %%
def stimulation(M, ab, best):
    aff = 1 / (1 + M(ab) - M(best[None]))
    distance = np.array([np.linalg.norm(ab - other, axis=1) for other in ab])  # Eq. 10
    den = np.mean(distance < similarity, axis=1)  # Eq. 11
    return aff * np.exp(-incentive * den)  # Eq. 12


def mutate(copies, Pm, generation, rng):
    """Each coordinate moves with the chance Pm, by less in later generations."""
    reach = 2.5 / generation
    moves = rng.random(copies.shape) < Pm
    return np.clip(copies + moves * rng.uniform(-reach, reach, copies.shape), -5, 5)


# %% [markdown]
# In each generation the better half is cloned, and the clones mutate. The best of each family survives. The
# other half is replaced at random.


# %%
def immune_search(M, rng, NP, Pm):
    ab = rng.uniform(-5, 5, (NP, 2))  # a row for each antibody
    best = fittest(M, ab)
    for generation in range(1, generations + 1):
        ab = ab[np.argsort(-stimulation(M, ab, best), kind="stable")]  # the best come first
        parents = ab[: NP // 2]

        mutants = mutate(np.repeat(parents, clones, axis=0), Pm, generation, rng)
        families = zip(parents, np.split(mutants, len(parents)))
        survivors = [fittest(M, np.vstack(family)) for family in families]
        newcomers = rng.uniform(-5, 5, (NP - len(parents), 2))

        new = np.vstack([survivors, newcomers])
        best = fittest(M, np.vstack([best, new]))
        yield ab, new, best, {"moves to its best clone": np.arange(NP) < len(parents)}
        ab = new


# %% [markdown]
# ### One step, and then a whole run
#
# Here is the second generation. The antibodies near the limit state are kept, and their clones bring them
# nearer still. A short arrow, or none, means that the parent was hard to beat.

# %%
one_run = list(immune_search(objective(penalty), np.random.default_rng(seed), population, mutation))
ledger.figure(one_step(problems[0], objective(penalty), one_run), "step")

# %% [markdown]
# In a live notebook, sliders rerun `immune_search`. Try a small penalty, which stops short of the limit state,
# and a huge one, which leaves a valley too narrow to follow. With no mutation, only the newcomers search.


# %%
def picture(iteration=generations, penalty=penalty, population=population, mutation=mutation):
    run = list(immune_search(objective(penalty), np.random.default_rng(seed), population, mutation))
    return whole_run(problems[0], run, iteration, nearest_point(problems[0].g, 2)[0])


sliders(picture, iteration=range(1, generations + 1), mutation=[0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0])

# %% [markdown]
# ### The same search, 1,000 times at once
#
# One run says little about a random method, so the verdicts use the library's version
# (`relialib/searches/immune.py`), which advances many runs together. Is it the same algorithm? We give
# the code above the random numbers of one of the library's runs, and compare every member.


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


def search(problem, count=None, **changes):
    """The library's search, once for each seed, or for the first `count` seeds."""
    seeds = range(seed * n_runs, (seed + 1) * n_runs)[:count]
    return rl.as_printed(problem, "immune", **{"seeds": seeds} | settings() | changes)


# %%
same_numbers = teaching.LibraryNumbers("immune", seed)
by_hand = immune_search(objective(penalty), same_numbers, population, mutation)
teaching.compare(by_hand, search(problems[0], seeds=[seed]), strict=not ledger.changed())

# %% [markdown]
# ### What "as printed" means here
#
# The verdicts rest on runs with the printed equations, settings and budget, and with none of this
# library's safeguards. The table lists everything that we add, and why the method cannot run without
# it. The [robustness notebook](robustness.ipynb) tries the other readings.
#
# | What is missing | What we add | Why this choice |
# |---|---|---|
# | Eq. 12 needs an antibody's affinity, but Eq. 10 is a distance between two | $1/(1 + M - M_{\text{best}})$ | Table 1 calls the affinity a solution's quality, and Eq. 12 needs it positive |
# | Eq. 11 does not define $S$ | 1 if two antibodies are nearer than δ, and otherwise 0 | Sec. 4 calls δ the similarity threshold |
# | Sec. 3 clones the better antibodies and deletes the others, but not how many | Clone the better half, keep each family's best, and redraw the other half | The usual textbook scheme |
# | A mutation has a chance, but no size | Uniform, over half the region's width at first, and shrinking as 1/generation | The same scheme |
# | Antibodies must be drawn from some region | ±5 in $u$, with a mutant put back if it leaves | It holds every printed point |
# | λ needs a value | λ = 0, never updated | The paper prints no update, and allows 10 generations in all |
# | Eq. 5 divides by σ′, so its units do not agree | Multiply by σ′ | That gives $u = \Phi^{-1}(F(x))$ |
# | "FOSM" is not defined | The HL-RF iteration from the origin, stopped at a step below $10^{-6}$ | It is the gradient method that returns a design point |
# | Sec. 5 gives no settings | Those of Sec. 4, for 100 generations | Its run goes on past generation 70 |
# | Sec. 5 does not say how the load intervals enter | The loads of its printed point | We also give the reference over the whole intervals |

# %% [markdown]
# ## The paper's numerical example
#
# We run its three methods on each α: the search once for each seed, FOSM, and Monte Carlo. To judge the
# simulation we also integrate the exact Pf from the same $g$.


# %%
def examine(problem):
    reference, exact = nearest_point(problem.g, 2), exact_pf(problem.g)
    simulated = rl.monte_carlo(problem, n_samples, seed=seed)
    return Example(problem, reference, exact, search(problem), rl.fosm(problem), simulated)


with ledger.running("the numerical example", "quadratic*"):
    found = [examine(problem) for problem in problems]
    cases, runs = judge.by_printed_alpha(ledger, found), found[0].runs
typical = search(problems[0], seeds=[seed * n_runs + runs.typical])
ledger.figure(figures.swarm(typical), "swarm", play=typical)

# %% [markdown]
# ### Table 2 and Fig. 2: the iterations
#
# Table 2 follows one run whose seed is unknown, so nobody can repeat its first two rows. We can ask
# where they lie among our runs.

# %%
ledger.figure(figures.iterations(runs, found[0].fosm, judge.table_2_betas(ledger)), "fig2")
judge.table_2(ledger, cases)

# %% [markdown]
# ### Table 3: three methods at the smallest curvature

# %%
judge.table_3(ledger, cases)

# %%
judge.design_points(ledger, cases)

# %% [markdown]
# ### Table 4: more curvature

# %%
judge.table_4(ledger, cases)

# %% [markdown]
# Table 4 has no FOSM, because it fails there. It jumps to the nearest point of the tangent line, overshoots
# on a strongly curved limit state, and ends up hopping between the same two points.
#
# The paper calls the two results in Table 4 similar, yet at α = 0.35 their Pf differ by a factor of
# 2.5. Neither is in error. $\Phi(-\beta)$ is the probability beyond the *tangent line*, and the
# failure region curves away inside that. Breitung's second-order formula,
# $\Phi(-\beta)/\sqrt{1 + \beta\kappa}$, puts the curvature κ back, and closes most of the gap.

# %%
by_alpha = dict(zip(alphas, found))
ledger.figure(figures.two_cycle(by_alpha), "two_cycle")
printed_pfs = [judge.printed(ledger, what) for what in ("search.pf", "mcs.pf")]
ledger.figure(figures.curvature(by_alpha, *printed_pfs), "curvature")

# %% [markdown]
# ### The claims in words
#
# Three of the claims need more runs. Sec. 2.2 says that the multiplier method only needs a large $r$, so we
# try five, in our region and in a smaller one. It also says that the multiplier speeds up convergence, so we
# compare runs that update λ with runs that do not. These two trials use 100 runs of each setting. In the table,
# each update of λ is followed by a whole new search. For the claim about linear problems we add 300 runs at α = 0.

# %%
with ledger.running("the trial of penalties", "*.any_penalty", "*.multiplier_helps", "*.linear"):
    sweeps = {
        "our region of ±5": experiments.by_penalty(search, problems[0], count=100),
        "a region of ±3": experiments.by_penalty(search, problems[0], count=100, box=3),
    }
    by_multiplier = {
        r: [search(problems[0], count=100, penalty=r, update_every=n) for n in (1, None)]
        for r in (penalty, 10)
    }
    line = quadratic(0)
    on_a_line = search(line, count=300), nearest_point(line.g, 2)[0]
experiments.penalty_table(sweeps)

# %%
judge.in_words(ledger, cases, sweeps, on_a_line, by_multiplier)

# %% [markdown]
# ## The cantilever
#
# ### Table 5 and Fig. 3: the model
#
# Two forces bend the beam, and it fails when the stress at the wall passes $S$ (Eq. 14). The forces
# are known only to lie in intervals.

# %%
ledger.figure(figures.structure(), "fig3")


# %% tags=["model"]
def g(b, h, L, Px, Py):
    return strength - 6 * Px * L / (b**2 * h) - 6 * Py * L / (b * h**2)


variables = read_variables(variables_table)
cantilever = rl.Problem(g, {name: variables[name] for name in ("b", "h", "L", "Px", "Py")})

# %%
judge.table_5(ledger, cantilever.variables)

# %% [markdown]
# The reference needs $g$ in standard normal space, so here is Table 5 once more, without the library. For
# the exact Pf, we find the longest beam that holds for each $b$ and $h$, and average over those two by
# Gauss-Hermite quadrature.


# %%
def table_5(z1, z2, z3):
    s = np.sqrt(np.log(1 + (300 / 2500) ** 2))  # the deviation of log L
    return 100 + 15 * z1, 200 + 20 * z2, 2500 * np.exp(s * z3 - s**2 / 2)


def cantilever_reference(Px, Py, rho=0.0):
    """The true β and design point, where ρ is the correlation of b and h."""
    dimensions = judge.unless_replaced(table_5, variables)  # a table of yours takes its place

    def G(u1, u2, u3):
        return g(*dimensions(u1, rho * u1 + np.sqrt(1 - rho**2) * u2, u3), Px, Py)

    return nearest_point(G, 3)


def exact_cantilever_pf(Px, Py):
    u, weights = np.polynomial.hermite_e.hermegauss(40)
    b, h = variables["b"].from_u(u[:, None]), variables["h"].from_u(u)
    unloaded = g(b, h, 0, Px, Py)
    longest = unloaded / (unloaded - g(b, h, 1, Px, Py))  # g falls in a straight line with L
    fails = ndtr(-variables["L"].to_u(np.maximum(longest, 1e-9)))
    return weights @ fails @ weights / weights.sum() ** 2


# %% [markdown]
# ### It fails at its mean
#
# Put the mean dimensions into $g$, with the lightest, the middle and the heaviest loads. Then try the paper's
# own design point, which should give zero if our formula is the one that the authors ran.

# %%
with ledger.running("the cantilever's reference", "cantilever.search.*"):
    loads, point = judge.loads(variables), judge.cantilever_point(ledger)
    means = [variables[name].mean for name in "bhL"]
    by_load = {
        "g at the mean, MPa": [g(*means, **load) for load in loads.values()],
        "β by the reference": [cantilever_reference(**load)[0] for load in loads.values()],
        "β by FOSM": [rl.fosm(cantilever.replace(**load)).beta for load in loads.values()],
        "exact Pf": [exact_cantilever_pf(**load) for load in loads.values()],
    }
print(f"At the printed point, g = {g(**point):.2f} MPa.")
Sheet.of({"loads": loads, **by_load})

# %% [markdown]
# So the formula and $S$ are the authors', and at the middle loads the average beam is overloaded by 99 MPa. The origin lies
# *inside* the failure region, which makes β negative. The method minimises β², which has no sign, and so it
# cannot notice. No load comes near the printed β, with either sign.
#
# ### Fig. 4: the search
#
# We run the paper's method at the loads of its printed point. Here $g$ is in MPa and changes by over 100 per
# standard deviation, so $r$ = 1000 makes the valley far narrower than in the example above. The runs reach
# the limit state and stall there. That the median run ends as far out as the printed point is a coincidence
# of our region: in a wider one it stalls farther out.

# %%
with ledger.running("the search on the cantilever", "cantilever.search.*"):
    printed_loads = {name: judge.cantilever_point(ledger)[name] for name in ("Px", "Py")}
    beam_runs = search(cantilever.replace(**printed_loads), iterations=cantilever_generations)
    beam_reference = cantilever_reference(**printed_loads)
printed_beta = judge.printed_beta(ledger, "cantilever")
ledger.figure(figures.overload(beam_runs.problem, strength, beam_reference[1], point, seed), "mean")
ledger.figure(figures.cantilever_search(beam_runs, beam_reference[0], printed_beta, point), "fig4")

# %% [markdown]
# Where might 1.7402 come from? It is not the distance of the printed point, which is 1.195. Here is **a
# conjecture**, picked from several readings because it fits, so a chance match cannot be ruled out. Read each
# load as normal, with half its interval as the standard deviation. The printed point then has a *squared*
# distance close to the printed β: the paper may report its objective, and not the root of it.

# %%
as_normal = {
    name: rl.Normal((load.lower + load.upper) / 2, (load.upper - load.lower) / 2)
    for name, load in variables.items()
    if name in ("Px", "Py")
}
squared_distance = np.sum(cantilever.replace(**as_normal).to_u(point) ** 2)
g_at_mean, exact_pfs = by_load["g at the mean, MPa"][1], by_load["exact Pf"]
judge.cantilever(ledger, beam_runs, beam_reference, g_at_mean, exact_pfs, squared_distance)

# %% [markdown]
# ### Fig. 5: correlation of width and height
#
# The paper reads its Fig. 5 as showing that correlation lowers β. A positive correlation spreads the
# stress more widely, which moves β toward zero from either side. So the true distance does fall, and
# the paper's β is a distance. But the signed β is negative here, so this beam becomes slightly *less* likely
# to fail. We do not run the search for this figure, because it stalls on this beam.
#
# The paper's Eq. 16 is the β of a linear $g = a_0 + \sum a_i X_i$. It does not say where it
# linearises, so we take the mean. Beside it stands the reference, by Nataf's model, which needs no linear $g$.


# %%
def eq_16(rho, Px, Py):
    mean, std = np.transpose([(variables[name].mean, variables[name].std) for name in "bhL"])
    a = approx_fprime(mean, lambda x: g(*x, Px, Py), 1e-6 * std)
    correlation = np.array([[1, rho, 0], [rho, 1, 0], [0, 0, 1]])
    return g(*mean, Px, Py) / np.sqrt((a * std) @ correlation @ (a * std))


middle = judge.loads(variables)["middle"]
by_reference = [cantilever_reference(**middle, rho=rho)[0] for rho in correlations]
by_eq_16 = [eq_16(rho, **middle) for rho in correlations]
ledger.figure(figures.correlation(correlations, by_reference, by_eq_16), "fig5")
judge.trend(ledger, by_reference, by_eq_16)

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
    M, true_beta = objective(r or penalty), nearest_point(problems[0].g, 2)[0]
    runs = (
        list(immune_search(M, np.random.default_rng(n), population, mutation)) for n in range(100)
    )
    return np.mean([abs(np.linalg.norm(run[-1][2]) / true_beta - 1) <= 0.005 for run in runs])


# %% [markdown]
# **1.** Keep the mutations as wide in the last generation as in the first. What happens?
#
# <details><summary>Solution</summary>
#
# Only about half of the runs succeed, where as printed nearly all do. A wide mutation seldom lands in the narrow valley.
#
# ```diff
# -    reach = 2.5 / generation
# +    reach = 2.5
# ```
#
# ```python
# assert success() < 0.75
# ```
#
# </details>

# %% [markdown]
# **2.** Select by affinity alone, and ignore the crowding. Does the concentration matter here?
#
# <details><summary>Solution</summary>
#
# Hardly. There is only one valley to find, and few antibodies ever lie within δ = 0.2 of each other.
#
# ```diff
# -    return aff * np.exp(-incentive * den)  # Eq. 12
# +    return aff
# ```
#
# ```python
# assert success() > 0.8
# ```
#
# </details>

# %% [markdown]
# **3.** Let the first clone of each family survive, whether it is good or not. What is left of the search?
#
# <details><summary>Solution</summary>
#
# Little more than random sampling. The choice within each family does nearly all of the work.
#
# ```diff
# -        survivors = [fittest(M, np.vstack(family)) for family in families]
# +        survivors = [its_clones[0] for parent, its_clones in families]
# ```
#
# ```python
# assert success() < 0.4
# ```
#
# </details>
