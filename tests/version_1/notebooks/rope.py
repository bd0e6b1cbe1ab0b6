# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext_version
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---
# %% [markdown]
# # Someone's fourth paper
#
# This folder was written and refreshed with the first release. It must keep working, unchanged.

# %% tags=["parameters"]
seed = 1  # of all random numbers, in [0, inf)
load = 60.0  # the mean of S, in (0, inf)

# %%
import relialib as rl
from relialib.compendium import plots
from relialib.compendium.ledger import Ledger
from relialib.compendium.sheet import Sheet

ledger = Ledger("rope", globals())
variables = rl.read_variables("../data/variables.csv") | {"S": rl.Normal(load, 9)}
rope = rl.Problem(lambda R, S: R - S, variables)
fosm, reference = rl.form(rope, "hlrf"), rl.form(rope, seed=seed)
runs = rl.form_runs(rope, "bat", range(5), penalty=1000, rescale=False)
ledger

# %%
ledger.deterministic("a.fosm.beta", fosm.beta, reference.beta)
ledger.simulation("a.mcs", rl.monte_carlo(rope, 10**5, seed=seed), reference.pf, n=10**5)
ledger.search("a.search", runs, reference)
ledger.search("b.search", runs, reference, why="A misprint.")
ledger.point("a.search.point", rope, runs, reference)
ledger.iterations("a.search.iterations", runs, limit=10)
ledger.statement("a.safe", fosm.beta > 0, reference.beta > 0, "The mean rope holds.")
ledger.missing_input("c.search", "the load")
ledger.show("*")

# %%
ledger.figure(plots.convergence("The bats", runs, fosm, 2.667, steps=10), "bats")
surface = rl.fit_surface(*rl.read_runs("../data/runs.csv", ["R"]))
Sheet([{"the surface at R = 95": f"{surface(R=95):.2f}"}])

# %%
ledger.close()
