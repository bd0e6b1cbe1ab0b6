"""A compendium of one small paper."""

CLAIM = "rope.example.fosm.beta,rope,Table 1,beta,2.667,reproduced"
NOTEBOOK = """# %% [markdown]
# # The rope

# %% tags=["parameters"]
seed = 1  # of all random numbers, in [0, inf)
load = 60.0  # the mean of S, in (0, inf)

# %%
import relialib as rl
from relialib_compendium.verdicts.ledger import Ledger

ledger = Ledger("rope", globals())
rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 12), "S": rl.Normal(load, 9)})
fosm, reference = rl.form(rope, "hlrf"), rl.form(rope, seed=seed)
ledger.deterministic("example.fosm.beta", fosm.beta, reference.beta)
ledger.in_text("The example", "example.*")

# %%
ledger.summary()

# %%
from relialib_compendium.display import plots

figure, ax = plots.panels("A line")
ax.plot([0, seed])
ledger.figure(figure, "line")

# %%
ledger.tabulated()
"""
