"""Finding the design point, and so β.

`multiplier` is the papers' loop and `hlrf` the classic iteration; each can be read alone. `fosm` runs
that iteration on a problem, and `ranges` finds how far β moves when the inputs are uncertain.

May import `model`, `searches`, `results` and `evaluation`.
"""
