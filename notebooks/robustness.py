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
# # Do the verdicts depend on how we read the papers?
#
# Each paper leaves some things unsaid, and a few of its equations are garbled in our copy. Its
# notebook takes one *main reading*. Here we run every combination of the options below, and judge
# each such reading by the same rules. The pictures are specification curves (Simonsohn, Simmons and
# Nelson 2020).
#
# **What comes out.**
#
# - **Many favourable verdicts on the searches depend on the reading.** A table near the end lists them.
# - **"Reproduced" shows that a number is right, not that an algorithm has merit.** In a smaller region random sampling earns
#   most of the immune paper's β values. Plain scatter does as well as the antibodies and the beetles. On the beetles' example it falls behind at the bats' smaller budget.
# - The immune paper's β values are reproduced in most readings, and plausible in nearly all the rest. A wide
#   region, ten generations split into many rounds, or an $r$ that grows past the printed one, makes the median run miss.
# - The bats' β is reproduced in under half of the readings, and plausible in nearly all the rest.
#   Their paper prints no settings, so we try many. The bats as printed do better than with Yang's rule.
# - The beetles' 2.4479 is never right, but in a region of ±50 it mostly lies among the runs.
# - The claims that the searches are stable hold in our main readings, but fail in many others.
# - The claim that any large penalty will do holds in a few of the immune readings and in half of the bats', so we leave it undetermined.
#
# No reading can change a verdict against a paper, as each rests on the reference or on the paper's own numbers, and not on our runs.
# Here the reference is the library's `form`, and on a straight line its FOSM. The papers' notebooks use SciPy's.
#
# This takes a few minutes, so it has a target of its own, `make robustness`.

# %% tags=["parameters", "extra"]
seed = 1  # of all random numbers, in [0, inf)
n_runs = 100  # per reading; a verdict needs 100, in [10, 5e4]

# %%
from dataclasses import replace
from itertools import product

import numpy as np
from support import robustness_tables as tables
from support.parameters import make_whole
from support.readings import CLAIMS, explore, judge_penalty, model_of, problems, run
from support.robustness_figures import curve

import relialib as rl
from relialib_compendium.display import plots
from relialib_compendium.display.sheet import Sheet
from relialib_compendium.verdicts.one_run import share_near

make_whole(globals(), "seed n_runs")
seeds = range(seed * n_runs, (seed + 1) * n_runs)

# %% [markdown]
# ## The choices that all three papers leave open
#
# **The region** reaches so many standard deviations each way from the mean. A member that leaves it is
# put back on its edge, unless there are *no walls*. The search moves in standard normal space, or in
# the variables' *raw units*.
#
# **λ** is never updated in our main reading, because our copies print no update. The other options
# update it between *rounds*, each of which starts a new population, or keep one population and update
# λ every so many iterations. Rounds share the paper's printed number of iterations. The bat paper
# prints none, and its rounds get 100 each.
#
# **The penalty** $r$ is printed only in the immune paper.
#
# In each list the first option is our main reading, and the settings are those of `as_printed`.

# %%
regions = {"±5σ": {}, "±3σ": {"box": 3}, "±10σ": {"box": 10}, "±5σ, no walls": {"walls": False}}
penalties = {"1,000": {}, "100": {"penalty": 100}, "10,000": {"penalty": 10_000}}


def updates(rounds, every):
    return (
        {"never updated": {}}
        | {f"{n} rounds": {"rounds": n} for n in rounds}
        | {f"one population, every {n}": {"update_every": n} for n in every}
    )


# %% [markdown]
# ## The immune algorithm
#
# The paper does not give the size of a mutation. Ours is half the region's width at first, and shrinks. In ±5, a small one that never shrinks works too.
# Its Sec. 2.2 also lets $r$ grow "according to a certain ratio", which it does not give. We try 4, with the printed $r$ as the first value and as the last.
#
# In each picture a reading is one position from left to right. Above is where its runs end, and below
# are the options that it takes. The numbers at the right sum that up for each option.

# %%
growth = {"rounds": 5, "penalty_growth": 4}
growing = {
    "5 rounds, r × 4 from 1,000": growth,
    "5 rounds, r × 4 up to 1,000": growth | {"penalty": 1000 / 4**4},
}
immune = {
    "region": regions,
    "λ": updates(rounds=[2, 5], every=[1, 2, 5]) | growing,
    "mutation": {
        "half the width": {},
        "a tenth": {"mutation_range": 0.1},
        "the whole width": {"mutation_range": 1.0},
        "half, never shrinking": {"mutation_shrinks": False},
        "a tenth, never shrinking": {"mutation_range": 0.1, "mutation_shrinks": False},
    },
}
quadratic = explore("quadratic", immune, seeds)
title = "The immune search on the numerical example, at α = 0.015"
plots.show(curve(title, "quadratic", quadratic, (2.55, 2.8)), "robustness_immune")

# %% [markdown]
# "Faster than FOSM" is tested here at equal accuracy: the iterations that each method needs to come within 0.5% of
# the true β. FOSM needs fewer under every reading. Our verdict is still undetermined, because the search is faster if the two
# are stopped by different rules: the search within 0.5%, and FOSM only once its point has stopped moving. The
# [immune notebook](immune_cantilever.ipynb) has the counts.

# %%
tables.shares(quadratic)

# %% [markdown]
# ### The cantilever
#
# The reference contradicts the printed β, so no reading can reproduce it. What a reading can show is
# whether the search could have given it. These runs are long, so we try only two of the five mutations.

# %%
also_raw = regions | {"±5σ, raw units": {"raw": True}}
choices = {
    "region": also_raw,
    "λ": updates(rounds=[2, 5], every=[1, 5]) | growing,
    "mutation": {"half the width": {}, "half, never shrinking": {"mutation_shrinks": False}},
}
cantilever = explore("cantilever", choices, seeds)
title = "The immune search on the cantilever"
plots.show(curve(title, "cantilever", cantilever, (0.5, 3.5)), "robustness_cantilever")

# %%
tables.shares(cantilever)

# %% [markdown]
# ### The cantilever in five coordinates
#
# The readings above fix the two loads at the printed point's values. But both values lie inside their intervals, so the paper may have searched them too.
# We read them as *normal*, with half the interval as the deviation, which is what our conjecture on β² assumes.
# Or they are *free* to take any value in their intervals, and add nothing to β. To code that, we give them a huge deviation, so that their u is almost 0.

# %%
beam = model_of("immune").cantilever
normal = beam.replace(Px=rl.Normal(50_000, 3000), Py=rl.Normal(25_000, 2000))
free = beam.replace(Px=rl.Normal(50_000, 1e9), Py=rl.Normal(25_000, 1e9))
bounds = {"b": (25, 175), "h": (100, 300), "L": (1000, 4000)}  # ±5σ
bounds |= {"Px": (47_000, 53_000), "Py": (23_000, 27_000)}
searches = {
    "normal, ±5σ": (normal, {}),
    "normal, ±3σ": (normal, {"box": 3}),
    "normal, kept in their intervals": (normal, {"bounds": bounds}),
    "free in their intervals": (free, {"bounds": bounds}),
}
rows = []
for loads, (problem, region) in searches.items():
    runs = run("cantilever", problem, seeds, region)
    rows.append(
        {
            "loads": loads,
            "median run": f"{runs.median:.3f}",
            "runs with β ≤ 1.7402": f"{np.mean(runs.beta <= 1.7402):.0%}",
            "runs with β² ≤ 1.7402": f"{np.mean(runs.beta**2 <= 1.7402):.0%}",
        }
    )
print(f"With normal loads, the reference gives β = {rl.form(normal).beta:.3f}.")
Sheet(rows)

# %% [markdown]
# The nearest point is still far nearer than 1.7402, so no verdict changes.
# The runs stall, at a β that depends on the region. With normal loads in ±5σ, hardly any gets as low as β² = 1.7402.
# With those loads kept in their intervals, 42% do. But in ±3σ, 47% get as low as β = 1.7402. So the printed number could be either β² or β.

# %% [markdown]
# ## The bat algorithm
#
# Here we also try what the usual form of the algorithm has and the paper does not print. By *Yang's
# rule* a bat moves and grows quieter only if it has found a better point, and his ε lies in [−1, 1]. The
# walk of Eq. 12 may start from the best point or from the bat's own.
#
# Sec. 3.1 can also be read to say that *every bat flies and then walks* from where it lands. A pulse rate of zero gives that. We evaluate
# g only where the walk ends, so that a round costs the same 5,050 calls. As every bat moves, this reading cannot follow Yang's rule.

# %%
bat = {
    "region": also_raw,
    "r": penalties,
    "λ": updates(rounds=[3], every=[10]),
    "bats": {
        "always move and fade": {},
        "fade only when better": {"always_fade": False},
        "Yang's rule": {"always_move": False, "always_fade": False},
    },
    "walk": {
        "from the best point": {},
        "with ε in [−1, 1]": {"epsilon": (-1, 1)},
        "from the bat's own point": {"walk_from_best": False},
        "after every flight": {"walk_from_best": False, "pulse_rate": 0, "always_move": True},
    },
}
bats = explore("bat", bat, seeds)
plots.show(curve("The bats on the numerical example", "bat", bats, (2.25, 3.5)), "robustness_bat")

# %% [markdown]
# "Faster than FOSM" fails in every reading below. This table counts each step of the bats as an iteration, even where
# a reading has three rounds. Our verdict is still undetermined, because the paper's "iteration" may be a whole round. Counted
# that way the bats win, as the [bat notebook](bat_side_impact.ipynb) shows: one round is enough.

# %%
tables.shares(bats)

# %% [markdown]
# ### Tables 2 and 3 by the bats
#
# Could stalling have made the printed ranges too high? We make both tables on the bat notebook's stand-in, which earns no verdict.
# Our copy does not say how a range was found. We run the bats once at each of the 16 corners of the uncertain inputs, and keep the least and the
# greatest β. We do so 100 times, with other seeds at each corner, and show the median ends. An end is *too high* if it is over 0.5% above the exact one.

# %%
car = model_of("bat")
impact = rl.Problem(lambda **t: car.stand_in_limit - car.stand_in(**t), car.plates)


def corners(moment, k):
    """The side impact with each mean, or each deviation, at either end of ±k."""
    for factors in product((1 - k, 1 + k), repeat=4):
        plates = zip(car.plates.items(), factors)
        yield impact.replace(
            **{name: replace(t, **{moment: f * getattr(t, moment)}) for (name, t), f in plates}
        )


rows = []
for rule, moment, k in product(bat["bats"], ("mean", "std"), (0.02, 0.04, 0.06, 0.08)):
    reading = bat["bats"][rule] | {"box": 10, "penalty": None}  # r = 1000 over g's squared slope
    exact = []
    found = []
    for i, corner in enumerate(corners(moment, k)):
        exact.append(rl.fosm(corner, check=False).beta)
        found.append(run("bat", corner, np.add(seeds, i * n_runs), reading).beta)
    rows.append({"bats": rule, "uncertain": f"{moment} ±{k:.0%}"} | tables.ranges(exact, found))
Sheet(rows)

# %% [markdown]
# The exact ends are those of the bat notebook. With the bats as printed, which always move and fade, the median range is right to 0.3%. A stalled run spoils the upper end in about two fifths
# of the repeats. It seldom spoils the lower end, as one good run is enough for that. With Yang's rule both ends are nearly always too high, but the upper is about three times the exact one,
# where Table 3's are 10% to 11% too high for the paper's β. That says little against stalling: how high a stalled run ends depends on our region, here ±10, and this model's β is only 3.2.

# %% [markdown]
# ## The beetle swarm
#
# We change one detail of the search at a time: Sec. 3's falling inertia in place of Sec. 4's, a move by
# the $V$ and ξ just updated, or a step length δ that does not shrink. Two more regions reach ±50, as
# the paper's design point for its beam suggests.

# %%
wide = {
    "±50σ": {"box": 50},
    "±50, raw units": {"bounds": {"x1": (-50, 50), "x2": (-50, 50)}},
}
beetle = {
    "region": regions | wide,
    "r": penalties,
    "λ": updates(rounds=[4], every=[10]),
    "beetles": {
        "as in the notebook": {},
        "falling inertia": {"inertia": (0.9, 0.4)},
        "move by the new V, ξ": {"lag": False},
        "constant δ": {"step_decay": 1.0},
    },
}
beetles = explore("beetle", beetle, seeds)
title = "The beetles on the numerical example"
plots.show(curve(title, "beetle", beetles, (2.3, 2.8)), "robustness_beetle")

# %%
among_the_runs = beetles.among("beetle.cubic.search.beta")
print(f"The printed β lies among the runs in {among_the_runs.mean():.0%} of the readings.")
tables.shares(beetles)

# %% [markdown]
# ## Will any large penalty do?
#
# The immune and bat papers both say so. We try each power of ten from $r$ = 100 to $10^6$. A penalty works if
# the median run is within 0.5% of the true β at the end of at least one round. The claim holds if all five penalties work,
# and in our main readings they do not. For the immune search we add three full rounds of ten generations, as its notebook does.

# %%
longer = {"3 rounds of 10": {"rounds": 3, "iterations": 30}}
choices = immune | {"λ": updates([2, 5], [1, 2, 5]) | {"5 rounds, r × 4": growth} | longer}
immune_penalty = explore("quadratic", choices, seeds, judge_penalty)
tables.shares(immune_penalty)

# %% [markdown]
# For the bats, what matters is the number of steps, which their paper does not print.

# %%
steps = {"100": {}, "1,000": {"iterations": 1000}}
two_regions = {name: regions[name] for name in ("±5σ", "±3σ")}
choices = {"region": two_regions, "λ": updates(rounds=[], every=[10]), "steps": steps}
bat_penalty = explore("bat", choices, seeds, judge_penalty)
tables.shares(bat_penalty)

# %% [markdown]
# ## Would a mindless search do as well?
#
# Random sampling does badly in our region of ±5, but that region is our choice. And it is a weak rival, as it learns nothing. So here is
# a second: *scatter* points round the best one so far, ever more narrowly. It narrows as our immune mutation does, and is not tuned.


# %%
def scatter(f, lower, upper, rng, calls):
    best = np.zeros(2)
    least = np.inf
    reach = 5
    for t, count in enumerate(np.diff(calls, prepend=0), start=1):
        x = np.clip(best + rng.uniform(-reach, reach, (count, 2)), lower, upper)
        M = f(x)
        if M.min() < least:
            best = x[M.argmin()]
            least = M.min()
        reach = 2.5 / t
        yield x


# %% [markdown]
# Each rival gets the search's penalty and calls of g. The table gives the share of the runs that end within 0.5% of the true β.

# %%
rows = []
beats_scatter = []
for example in ("quadratic", "bat", "beetle"):
    for name, (problem, true) in problems(example).items():
        search, in_3 = (run(example, problem, seeds, {"box": box}) for box in (5, 3))
        same = {"penalty": search.settings["penalty"], "calls": search.calls, "check_median": False}
        rivals = {
            "search": search,
            "scatter": rl.as_printed(problem, scatter, seeds, **same),
            "random": search.control,
            "search in ±3": in_3,
            "random in ±3": in_3.control,
        }
        shares = {rival: share_near(runs, true.beta) for rival, runs in rivals.items()}
        if shares["search"] > shares["scatter"]:
            beats_scatter.append(name)
        percents = {rival: f"{share:.0%}" for rival, share in shares.items()}
        rows.append({"example": name, "calls": f"{search.calls[-1]:,}"} | percents)
Sheet(rows)

# %% [markdown]
# A right β is reproduced if the median of 1,000 runs is within 0.5% of it. In ±3, random sampling earns that for four of the five immune β.

# %%
thousand = range(seed * 1000, (seed + 1) * 1000)
gaps = []
for name, (problem, _) in problems("quadratic").items():
    printed = float(CLAIMS[f"{name}.search.beta"]["printed"])
    gaps.append(run("quadratic", problem, thousand, {"box": 3}).control.median / printed - 1)
    print(f"Its median run is {gaps[-1]:+.2%} from the printed {printed}.")

# %% [markdown]
# ## Which favourable verdicts depend on the reading?
#
# These fail in over a tenth of the readings. A "reproduced" that fails mostly becomes "plausible", so the last column counts only
# the readings in which the verdict turns against the paper.

# %%
tables.fragile(quadratic, cantilever, bats, beetles)

# %% [markdown]
# With the default parameters, these checks test the summary at the top against the results.

# %%
first = "immune.quadratic_0.015.search.beta"
bats_beta = "bat.cubic.search.beta"
either_rule = bats.options["walk"] != "after every flight"
by_rule = bats.by_option(bats.reproduced(bats_beta)[either_rule], "bats")
among = beetles.by_option(among_the_runs, "region")
stable = quadratic.by_option(quadratic.reproduced("immune.quadratic.search.stable"), "mutation")
summary = {
    "a small mutation need not shrink": stable["a tenth, never shrinking"] > 0.2,
    "the immune β is mostly reproduced": quadratic.reproduced(first).mean() > 0.5,
    "the immune β seldom differs": (quadratic.verdicts(first) == "differs").mean() < 0.05,
    "the bats' β is reproduced in 30% to 50%": 0.3 < bats.reproduced(bats_beta).mean() < 0.5,
    "the bats' β seldom differs": (bats.verdicts(bats_beta) == "differs").mean() < 0.05,
    "Yang's rule does worse": by_rule["always move and fade"] > by_rule["Yang's rule"] + 0.15,
    "the beetles' β fits a wide region": among["±50, raw units"] > 0.5 > among["±5σ"],
    "scatter loses only at the bats' budget": beats_scatter == ["bat.cubic"],
    "random sampling in ±3 earns most immune β": np.mean(np.abs(gaps) <= 0.005) > 0.5,
}
for study in (quadratic, bats, beetles):
    (claim,) = study.judgements.filter(like="stable")
    summary[f"{claim} often fails"] = study.reproduced(claim).mean() < 0.8
for study in (immune_penalty, bat_penalty):
    (claim,) = study.judgements
    summary[f"{claim} holds in some readings"] = 0 < study.reproduced(claim).mean() < 1
if (seed, n_runs) == (1, 100):
    untrue = [sentence for sentence, true in summary.items() if not true]
    assert not untrue, f"It is no longer true that {', or that '.join(untrue)}."

# %% [markdown]
# ## What this leaves out
#
# The two engineering examples that lack their inputs cannot be run under any reading. A share counts our
# list, in which every reading weighs the same. It is not the probability that the authors made some choice.
