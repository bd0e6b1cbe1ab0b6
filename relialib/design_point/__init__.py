"""Finding the design point, and so β.

`multiplier` is the papers' loop and `hlrf` the classic iteration; each can be read alone. The rest
is ours: `form` is the entry point, and `default` the search that it uses unless told otherwise.

May import `model`, `searches`, `results` and `evaluation`.
"""
