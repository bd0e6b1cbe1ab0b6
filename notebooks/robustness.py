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
# # Do the verdicts depend on how we read the papers?
#
# Each paper leaves some things unsaid, and a few of its equations are garbled in our copy. Its
# notebook takes the simplest reading. Here we run *every* combination of the readings that we think
# defensible, and judge each by the same rules. The pictures are specification curves (Simonsohn,
# Simmons and Nelson 2020).
#
# **What comes out.**
#
# - No verdict of *differs* depends on the reading. The cantilever's search stalls under all of them.
# - The immune paper's β values are reproduced in about two thirds of the readings, and plausible in
#   the rest. A wide region, or ten generations split into many rounds, makes the median run fall short.
# - The bats' β is reproduced in about one reading in five, and plausible in the rest. The penalty decides.
# - The beetles' 2.4479 lies among the runs in about three readings in ten, most often in a box of ±50.
#
# This takes about a minute, so it has a target of its own, `make robustness`.

# %% tags=["parameters", "extra"]
seed = 1  # of all random numbers, in [0, inf)
n_runs = 100  # per reading; twice that for the quadratic, and half for the beetles, in [10, inf)

# %%
from support import robustness_figures as figures
from support.readings import explore, shares

from relialib.compendium import plots

# %% [markdown]
# ## The readings
#
# The lists were fixed before any of them was run. The first entry of each is the one that the
# paper's notebook takes. Everything that a paper prints stays as printed, but for two places where
# it departs from the usual form of its algorithm: the bat's ε and the beetle's Eq. 5.
#
# | Choice | Meaning |
# |---|---|
# | region | So many standard deviations each way from the mean; or ±50 in whatever units the search moves in |
# | coordinates | Whether the search moves in standard normal space, or in the variables' raw units |
# | rounds | How often the search is run, with λ updated in between. They share a printed budget; the bats have none, and get 100 steps a round |
# | penalty | $r$, where none is printed |
# | mutation range | The width of a first mutation, as a share of the region's |
# | walk from | What $x_{\text{old}}$ is in the bats' Eq. 12 |
# | inertia | Sec. 4's 0.8, or Sec. 3's fall from 0.9 to 0.4 |
# | Eq. 5 | Whether a beetle moves by the $V$ and ξ of step $k$, as printed, or by those just updated |

# %%
loop = {"region": ["±5σ", "±3σ", "±10σ"], "coordinates": ["standard", "raw"]}
penalties = {"penalty": [1000, 100, 10_000]}

immune = loop | {"rounds": [1, 2, 5], "mutation range": [0.5, 0.1, 1.0]}
bat = (
    loop | penalties | {"rounds": [1, 3], "ε": ["[0, 1]", "[−1, 1]"], "walk from": ["best", "own"]}
)
beetle = (
    loop | penalties | {"rounds": [1, 4], "inertia": ["0.8", "falling"], "Eq. 5": ["k", "k + 1"]}
)
beetle["region"] = [*loop["region"], "±50"]

# %% [markdown]
# Each table below has a row per verdict on a search. It gives the share of the readings in which
# that verdict comes out again, and the one choice that moves this share most.
#
# A printed value that the reference contradicts differs under any reading. For those, the question
# is whether the method could have given it, so the table also says in what share of the readings
# the printed value lies among the runs. With so few runs, "the central 99%" is their whole range.
#
# ## The immune algorithm
#
# The quadratic's variables are standard normal already, so it has no choice of coordinates.

# %%
quadratic = explore("quadratic", immune | {"coordinates": ["standard"]}, seed, 2 * n_runs)
cantilever = explore("cantilever", immune, seed, n_runs)
plots.show(figures.immune(quadratic, cantilever), "robustness_immune")

# %%
shares(quadratic, cantilever)

# %% [markdown]
# ## The bat algorithm

# %%
bats = explore("bat", bat, seed, n_runs)
plots.show(figures.bat(bats), "robustness_bat")

# %%
shares(bats)

# %% [markdown]
# ## The beetle swarm

# %%
beetles = explore("beetle", beetle, seed, n_runs // 2)
plots.show(figures.beetle(beetles), "robustness_beetle")

# %%
shares(beetles)

# %% [markdown]
# These checks hold the summary at the top to the results, on any seed.

# %%
for study in (quadratic, cantilever, bats, beetles):
    assert all(study.share(claim, "differs") == 1 for claim in study.expecting("differs"))
assert (cantilever.table["median"] > 1.02 * cantilever.true).all()
for study, least, most in ((quadratic, 0.5, 0.8), (bats, 0.12, 0.32)):
    assert least < study.share(study.claim, "reproduced") < most
    assert study.share(study.claim, "differs") < 0.05
assert 0.2 < beetles.among(beetles.claim).mean() < 0.4

# %% [markdown]
# ## What this leaves out
#
# The claim that any large penalty will do is a sweep of its own, and is not repeated here. Nor are
# the two engineering examples that lack their inputs. A share counts our list, in which every reading
# weighs the same; it is not the probability that the authors made some choice.
