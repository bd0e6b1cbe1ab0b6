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
# # The immune algorithm and the cantilever
#
# A replication of H. Wu, L. Wang, Y. Peng and Y. Huang, *Reliability analysis of cantilever beam
# structure based on multiplier method and immune algorithm*, ISSN 1813-4890. Our copy gives no year
# or volume and has no figures, so the figures here are rebuilt from the text and the tables.
#
# **All 22 values of β and Pf in Tables 3 and 4 are reproduced.** The method as printed gives them, and
# random sampling with the same number of calls does not.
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
# New to reliability? Start with the [primer](primer.ipynb).

# %% tags=["parameters"]
seed = 1  # of all random numbers, in [0, inf)
n_samples = 10_000_000  # per Monte Carlo run, in [1000, inf)
n_runs = 1000  # seeded runs per search, in [1, inf)
penalty = 1000.0  # r, in (0, inf)
population = 50  # antibodies, in [2, inf)
generations = 10  # in all, in [2, inf)
mutation = 0.7  # Pm, in [0, 1]
incentive = 1.0  # the incentive coefficient, in [0, inf)
similarity = 0.2  # δ, in (0, inf)
clones = 10  # per antibody, in [1, inf)
alphas = [0.015, 0.15, 0.2, 0.25, 0.35]  # Table 3's α and then Table 4's, in [0, inf)
strength = 370.0  # the cantilever's S in MPa, in (0, inf)
cantilever_generations = 100  # in all, in [2, inf)
correlations = [0.4, 0.6, 0.8]  # of b and h, for Fig. 5, in (-1, 1)
variables_table = "../data/cantilever.csv"  # Table 5: b, h, L, and the intervals Px and Py

# %%
from functools import partial

import numpy as np
from scipy.optimize import approx_fprime, brentq, minimize
from scipy.special import ndtr
from support import by_hand, experiments
from support import immune_claims as judge
from support import immune_figures as figures
from support.experiments import FEWER
from support.judging import Example
from support.quadrature import exact_pf

import relialib as rl
from relialib.compendium.ledger import Ledger
from relialib.compendium.runs import as_printed
from relialib.compendium.sheet import Sheet
from relialib.design_point.fosm import fosm
from relialib.design_point.hlrf import next_point
from relialib.design_point.multiplier import augmented_lagrangian, updated_multiplier
from relialib.searches import Box
from relialib.searches.immune import (
    affinity,
    best_of_family,
    clone,
    concentration,
    immune,
    mutate,
    select,
    stimulation,
)

ledger = Ledger("immune", globals())
ledger

# %% [markdown]
# ## The method
#
# Map each variable to a standard normal one, $u = \Phi^{-1}(F(x))$. The reliability index β is the
# distance from the origin to the nearest point where the structure is about to fail, $g = 0$. The
# paper turns this constrained problem into a free one (its Eq. 9),
#
# $$M(u) = \|u\|^2 + \lambda\, g(u) + \frac{r}{2}\, g(u)^2 .$$
#
# The last term digs a narrow valley along $g = 0$, and the first tilts its floor toward the origin.
# On their own they leave the lowest point a little off the surface. The multiplier corrects that:
# after each round of search, $\lambda \leftarrow \lambda + r g$.
#
# The search imitates an immune system. Each *antibody* is a trial point. Its *affinity* is high
# where $M$ is low, and its *concentration* is the share of antibodies within δ of it (Eqs. 10 and
# 11). Those with the highest
#
# $$\text{stimulation} = \text{affinity} \cdot e^{-a \cdot \text{concentration}}$$
#
# (Eq. 12) are cloned and mutated, and the rest are replaced at random. The code is
# `relialib/searches/immune.py`, inside the loop of `relialib/design_point/multiplier.py`.
#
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

# %%
seeds = range(seed * n_runs, (seed + 1) * n_runs)
search = partial(
    as_printed,
    method="immune",
    seeds=seeds,
    penalty=penalty,
    population=population,
    iterations=generations,
    mutation=mutation,
    incentive=incentive,
    similarity=similarity,
    clones=clones,
    signed=False,  # the paper's β is a distance (Eq. 5)
)

# %% [markdown]
# ## The numerical example
#
# Eq. 13 has two standard normal variables, and α bends it from a line into a parabola.


# %%
def quadratic(alpha):
    return lambda x1, x2: x1 - 1.7 * x2 + alpha * (x1 + 1.7 * x2) ** 2 + 5


cases = dict(zip(ledger.inputs["alphas"], alphas))  # each goes by the α that the paper prints
first, *curved = cases
normals = {"x1": rl.Normal(0, 1), "x2": rl.Normal(0, 1)}
problems = {case: rl.Problem(quadratic(alpha), normals) for case, alpha in cases.items()}

# %% [markdown]
# ### One generation by hand
#
# Each cell below calls one of the operators that the library's search is made of. So that every one
# shows, we take six antibodies, two clones each, a small $r$ and a wide δ. Where do they start?


# %%
def g_of_u(u):
    return quadratic(alphas[0])(*u)


def M(u, lam=0):
    return augmented_lagrangian(np.sum(u**2, axis=0), g_of_u(u), lam, small_r)


small_r, box, dice = 2.0, Box([-5, -5], [5, 5]), by_hand.random_numbers(seed)
x = box.scatter(dice, 6)
by_hand.members(u=x, g=g_of_u(x), M=M(x))

# %% [markdown]
# **Affinity.** How good is each? The best gets 1, and the others $1/(1 + M - M_{\text{best}})$.

# %%
fitness = affinity(M(x), M(x).min())
by_hand.members(M=M(x), affinity=fitness)

# %% [markdown]
# **Concentration** (Eqs. 10 and 11). What share of the six lies within δ = 4 of each, itself included?

# %%
crowding = concentration(x, similarity=4)
by_hand.members(u=x, concentration=crowding)

# %% [markdown]
# **Stimulation** (Eq. 12). Who is good, and not in a crowd?

# %%
score = stimulation(fitness, crowding, incentive)
by_hand.members(affinity=fitness, concentration=crowding, stimulation=score)

# %% [markdown]
# **Cloning.** Who gets to breed? The three with the highest stimulation are copied twice each.

# %%
parents, M_parents = select(x, M(x), score, 3)
copies = clone(parents, 2)
by_hand.members(clone=copies, M=M(copies))

# %% [markdown]
# **Mutation.** Each coordinate moves with the chance $P_m$, by up to 2.5 either way. Did it help?

# %%
mutants = box.clip(mutate(copies, mutation, box.width / 2, dice))
by_hand.members(clone=copies, mutant=mutants, M_before=M(copies), M_after=M(mutants))

# %% [markdown]
# **The next generation.** The best of each family stays, and three newcomers are drawn at random.

# %%
survivors, _ = best_of_family(parents, M_parents, mutants, M(mutants))
x_next = np.concatenate([survivors, box.scatter(dice, 3)], axis=2)
by_hand.members(u=x_next, M=M(x_next))

# %% [markdown]
# Is that all that the search does? Let it take its first step, with the same random numbers.

# %%
toy = partial(immune, population=6, clones=2, similarity=4, mutation=mutation, incentive=incentive)
np.array_equal(next(toy(M, box, by_hand.random_numbers(seed))).population, x_next)

# %% [markdown]
# ### One round of the multiplier method by hand
#
# So small an $r$ lets the lowest point of $M$ stop short of the limit state: $g$ is not yet zero
# there, and β is too low. What does one update, $\lambda \leftarrow \lambda + r g$, do about that?


# %%
def one_round(lam):
    *_, last = immune(partial(M, lam=lam), box, dice, iterations=100)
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
# almost flat, so how close does one step from the origin get?

# %%
origin = np.zeros(2)
gradient = approx_fprime(origin, g_of_u)
slope = np.linalg.norm(gradient)
stepped = next_point(origin, g_of_u(origin), slope, gradient / slope)
by_hand.step(g_of_u, origin, gradient, stepped)

# %% [markdown]
# ### The right answers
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


# %% [markdown]
# ### The paper's three methods
#
# Now run them on all five cases, the search once for each seed. To judge a simulation we also need
# the exact Pf, which `support/quadrature.py` integrates from the same $g$.


# %%
def examine(problem):
    return Example(
        problem,
        reference=nearest_point(problem.g, 2),
        exact_pf=exact_pf(lambda u: problem.g(*u)),
        runs=search(problem),
        fosm=fosm(problem),
        simulated=rl.monte_carlo(problem, n_samples, seed=seed),
    )


found = {case: examine(problem) for case, problem in problems.items()}
runs = {case: each.runs for case, each in found.items()}

# %% [markdown]
# What does a typical run look like? Half of the antibodies are redrawn in every generation, so there are
# always strays; the other half line up along the limit state.

# %%
typical = search(problems[first], seeds=[seeds[runs[first].typical]])
ledger.figure(figures.swarm(typical, alphas[0]), "swarm", play=typical)

# %% [markdown]
# ### Table 2 and Fig. 2: the iterations
#
# Table 2 follows one run whose seed is unknown, so nobody can repeat its first two rows. We can ask
# where they lie among our runs. Such a result is *plausible* if it is within their central 99%.

# %%
judge.table_2(ledger, found)

# %%
ledger.figure(
    figures.iterations(runs[first], found[first].fosm, judge.table_2_betas(ledger)), "fig2"
)

# %% [markdown]
# ### Table 3: three methods at the smallest curvature
#
# A run has *settled* when β last changes at the printed digits. Our runs settle anywhere from the
# first generations to the tenth, so hardly any count from 1 to 10 could have failed that check.

# %%
judge.table_3(ledger, found)

# %%
judge.design_points(ledger, found)

# %% [markdown]
# ### Table 4: more curvature
#
# Do the search and the simulation still give the printed values as the limit state bends?

# %%
judge.table_4(ledger, found)

# %% [markdown]
# ### Would random sampling do as well?
#
# The *control* draws as many points as the search does, anywhere in the same region, and keeps the
# best. If it gave the printed β too, these tables would say nothing about the immune algorithm.

# %%
experiments.beside_control(runs, judge.printed(ledger, "search.beta"))

# %% [markdown]
# ### Ours, not the paper's: updating λ, and safeguards
#
# What would a second and third round add? And `rl.form(problem, "immune")`, which also closes the
# box in on the best point, measures $g$ by its slope, and tests for convergence?

# %%
experiments.what_we_add(search, runs[first], found[first].true_beta)

# %% [markdown]
# At $r$ = 1000 the update of λ adds nothing. With the safeguards the control does as well as the
# search, which is why no verdict rests on them.
#
# ### Why HL-RF fails
#
# HL-RF jumps to the nearest point of the tangent line. On a strongly curved surface it overshoots,
# and ends up hopping between the same two points for ever.

# %%
ledger.figure(figures.two_cycle(problems[curved[0]], found[curved[0]].fosm, alphas[1]), "two_cycle")

# %% [markdown]
# ### Will any large penalty do?
#
# Sec. 2.2 says that the multiplier method only needs a large $r$. We try five, and let λ be updated.
# The region is our choice, so we try a smaller one too. The true β is 2.576.

# %%
sweeps = {
    "our region of ±5": experiments.by_penalty(search, problems[first], seeds[:300]),
    "a region of ±3": experiments.by_penalty(search, problems[first], seeds[:300], box=3),
}
experiments.penalty_table(sweeps)

# %% [markdown]
# ### Are search and simulation similar?
#
# The paper calls the two results in Table 4 similar, yet at α = 0.35 their Pf differ by a factor of
# 2.5. Neither is in error. $\Phi(-\beta)$ is the probability beyond the *tangent line*, and the
# failure region curves away inside that. Breitung's second-order formula,
# $\Phi(-\beta)/\sqrt{1 + \beta\kappa}$, puts the curvature κ back, and closes most of the gap.

# %%
orders = {
    "first order, Φ(−β)": [ndtr(-each.true_beta) for each in found.values()],
    "second order": [
        experiments.breitung(each.problem, *each.reference) for each in found.values()
    ],
    "exact": [each.exact_pf for each in found.values()],
}
Sheet.of({"α": map(str, alphas), **orders}, ".3e")

# %%
printed = [judge.printed(ledger, what).values() for what in ("search.pf", "mcs.pf")]
_, u = found[curved[-1]].reference
ledger.figure(figures.curvature(problems[curved[-1]], u, alphas, orders, *printed), "curvature")

# %% [markdown]
# ### The claims in words
#
# Here is every claim of the paper about this example that can be tested. For the one on linear
# problems we add the case α = 0, and for the one on the multiplier, runs that update λ.

# %%
line = rl.Problem(quadratic(0), normals)
on_a_line = search(line, seeds=seeds[:300]), nearest_point(line.g, 2)[0]
some_runs = partial(search, problems[first], seeds=seeds[:300])
by_multiplier = {
    r: (some_runs(penalty=r, update_every=1), some_runs(penalty=r)) for r in (penalty, 10)
}
judge.in_words(ledger, found, sweeps, orders["second order"], on_a_line, by_multiplier)

# %% [markdown]
# ## The cantilever
#
# ### Table 5 and Fig. 3: the model
#
# Two forces bend the beam, and it fails when the stress at the wall passes $S$ (Eq. 14). The forces
# are known only to lie in intervals.

# %%
ledger.figure(figures.structure(), "fig3")


# %%
def g(b, h, L, Px, Py):
    return strength - 6 * Px * L / (b**2 * h) - 6 * Py * L / (b * h**2)


variables = rl.read_variables(variables_table)
cantilever = rl.Problem(g, {name: variables[name] for name in ("b", "h", "L", "Px", "Py")})
judge.table_5(ledger, cantilever.variables)

# %% [markdown]
# ### It fails at its mean
#
# Put the mean dimensions and the middle loads into $g$. Then try the paper's own design point,
# which should give zero if our formula is the one that the authors ran.

# %%
Px, Py = variables["Px"], variables["Py"]
loads = {
    name: {"Px": Px.lower + t * (Px.upper - Px.lower), "Py": Py.lower + t * (Py.upper - Py.lower)}
    for name, t in {"lightest": 0, "middle": 0.5, "heaviest": 1}.items()
}
at_mean = dict(
    b=variables["b"].mean, h=variables["h"].mean, L=variables["L"].mean, **loads["middle"]
)
point = judge.cantilever_point(ledger)
judge.is_on_our_surface(ledger, g(**point))
print(f"g = {g(**at_mean):.2f} MPa at the mean, and {g(**point):.2f} MPa at the printed point")

# %% [markdown]
# So the formula and $S$ are the authors', and the average beam is overloaded by 99 MPa. The origin
# lies *inside* the failure region, which makes β negative. The method minimises β², which has no
# sign, and so it cannot notice.
#
# The reference needs $g$ as a function of standard normal variables, so here is Table 5 once more,
# written out without the library. The correlation ρ of $b$ and $h$ is for Fig. 5.


# %%
def table_5(z1, z2, z3):
    s = np.sqrt(np.log(1 + (300 / 2500) ** 2))  # the deviation of log L
    return 100 + 15 * z1, 200 + 20 * z2, 2500 * np.exp(s * z3 - s**2 / 2)


dimensions = judge.unless_replaced(table_5, variables)  # a table of yours takes its place


def cantilever_reference(Px, Py, rho=0.0):
    def g_of_u(u1, u2, u3):
        return g(*dimensions(u1, rho * u1 + np.sqrt(1 - rho**2) * u2, u3), Px, Py)

    return nearest_point(g_of_u, 3)


# %% [markdown]
# For the exact Pf, $L$ is integrated in closed form and $b$ and $h$ by Gauss-Hermite quadrature. The
# library's own search, the reference, the quadrature and a simulation all tell the same story.


# %%
def exact_cantilever_pf(Px, Py):
    u, weights = np.polynomial.hermite_e.hermegauss(40)
    b, h = variables["b"].from_u(u[:, None]), variables["h"].from_u(u)
    longest = strength / (strength - g(b, h, 1, Px, Py))  # the L at which g = 0
    fails = ndtr(-variables["L"].to_u(np.maximum(longest, 1e-9)))
    return weights @ fails @ weights / weights.sum() ** 2


loaded = {name: cantilever.replace(**load) for name, load in loads.items()}
Sheet.of(
    {
        "loads": loads,
        "β by the reference": [cantilever_reference(**load)[0] for load in loads.values()],
        "β by rl.form": [rl.form(problem, seed=seed).beta for problem in loaded.values()],
        "exact Pf": [exact_cantilever_pf(**load) for load in loads.values()],
    }
)

# %%
print("At the middle loads:")
rl.monte_carlo(loaded["middle"], n_samples, seed=seed)

# %%
at_point = cantilever.replace(Px=point["Px"], Py=point["Py"])
beam_reference = cantilever_reference(point["Px"], point["Py"])
ledger.figure(figures.overload(at_point, strength, beam_reference[1], point, seed), "mean")

# %% [markdown]
# ### Over the load intervals
#
# No load inside the intervals comes near the printed β, with either sign. Minimising β² over the
# loads as well would pick the *lightest* ones, which is the unsafe end to report.

# %%
rl.beta_range(cantilever, method="hlrf", seed=seed)

# %% [markdown]
# ### Where might 1.7402 come from?
#
# It is not the distance of the printed point, which is 1.195. What follows is **a conjecture**, picked
# from several readings because it fits, so a chance match cannot be ruled out. Read each load as normal,
# with half its interval as the standard deviation. The printed point then has a *squared* distance close
# to the printed β: the paper may report its objective, and not the root of it.

# %%
as_normal = {
    name: rl.Normal(loads["middle"][name], (load.upper - load.lower) / 2)
    for name, load in {"Px": Px, "Py": Py}.items()
}
rounding = {"b": 0.05, "h": 0.05, "L": 0.05, "Px": 0.5, "Py": 0.5}
to_u = cantilever.replace(**as_normal).to_u
u, nudged = to_u(point), to_u({name: point[name] + rounding[name] for name in point})
beta, pf = judge.cantilever_result(ledger)
print(f"β² = {u @ u:.4f} ± {np.abs(nudged**2 - u**2).sum():.3f}; printed β = {beta}")

# %% [markdown]
# ### Fig. 4: the search
#
# We run the paper's method at the loads of its printed point. Here $g$ is in MPa and changes by over
# 100 per standard deviation, so $r$ = 1000 makes the valley far narrower than in the example above.

# %%
beam_runs = search(at_point, iterations=cantilever_generations)
exact_pfs = [exact_cantilever_pf(**load) for load in loads.values()]
judge.cantilever(ledger, beam_runs, beam_reference, g(**at_mean), exact_pfs, u @ u)

# %%
distance = np.linalg.norm(at_point.to_u(point))
ledger.figure(figures.cantilever_search(beam_runs, beam_reference[0], beta, distance), "fig4")

# %% [markdown]
# The runs reach the limit state and stall there, well short of its nearest point. Both the printed
# point's distance and the printed β lie within their range, so the method can give either. That our
# median run ends near 1.195 is a coincidence of our region: a wider one stalls farther out.

# %% [markdown]
# ### Fig. 5: correlation of width and height
#
# The paper reads its Fig. 5 as showing that correlation lowers β. A positive correlation spreads the
# stress more widely, which moves β toward zero from either side. So the paper's β, a distance, does
# fall. But the signed β is negative here, so this beam becomes slightly *less* likely to fail.
#
# The paper's Eq. 16 is the β of a linear $g = a_0 + \sum a_i X_i$. It does not say where it
# linearises, so we take the mean. Beside it stands Nataf's model, which needs no linear $g$.


# %%
def eq_16(rho):
    mean, std = np.transpose([(variables[name].mean, variables[name].std) for name in "bhL"])
    a = approx_fprime(mean, lambda x: g(*x, **loads["middle"]), 1e-6 * std)
    correlation = np.array([[1, rho, 0], [rho, 1, 0], [0, 0, 1]])
    return g(**at_mean) / np.sqrt((a * std) @ correlation @ (a * std))


correlated = [rl.Problem(g, loaded["middle"].variables, {("b", "h"): rho}) for rho in correlations]
searched = [search(p, seeds=seeds[:FEWER], iterations=cantilever_generations) for p in correlated]
trend = {
    "reference": [cantilever_reference(**loads["middle"], rho=rho)[0] for rho in correlations],
    "Nataf, by HL-RF": [rl.form(problem, "hlrf").beta for problem in correlated],
    "Eq. 16 at the mean": [eq_16(rho) for rho in correlations],
    "distance by the search, median": [each.median for each in searched],
    "distance by the control, median": [each.control.median for each in searched],
}
Sheet.of({"ρ": map(str, correlations), **trend}, ".3f")

# %%
ledger.figure(figures.correlation(correlations, trend), "fig5")

# %%
judge.trend(ledger, trend["reference"], trend["Eq. 16 at the mean"])

# %% [markdown]
# ## All verdicts

# %%
ledger.summary()

# %% [markdown]
# ## Exercises
#
# **1.** At α = 0 the limit state is a straight line. Find β with pen and paper, and check it.
#
# *Solution.* The line $x_1 - 1.7 x_2 + 5 = 0$ is $5/\sqrt{1 + 1.7^2}$ from the origin.

# %%
print(f"{5 / np.hypot(1, 1.7):.4f} by formula, {rl.form(line, seed=seed).beta:.4f} by search")

# %% [markdown]
# **2.** How strong would the steel have to be for β = 3 under the heaviest loads?
#
# *Solution.* β rises with $S$, so find the root of β − 3.


# %%
def beta_with(S):
    stronger = rl.Problem(lambda **x: g(**x) - strength + S, loaded["heaviest"].variables)
    return rl.form(stronger, seed=seed).beta


print(f"S = {brentq(lambda S: beta_with(S) - 3, 300, 3000, xtol=0.1):.0f} MPa")

# %% [markdown]
# **3.** Swap safe and failed by changing the sign of $g$. What happens to β², to β and to Pf?
#
# *Solution.* The surface is the same, so β² is too. β changes sign, and Pf becomes 1 − Pf. That is
# why a method that minimises β² must also look at the sign of $g$ at the origin.

# %%
rl.form(rl.Problem(lambda **x: -g(**x), at_point.variables), "hlrf")
