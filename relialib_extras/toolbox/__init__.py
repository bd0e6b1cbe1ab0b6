"""Our own methods, for problems of your own. No paper's notebook loads them, and no verdict uses them.

`rl.form`, `rl.form_runs`, `rl.estimate_pf` and `rl.sorm` live here, and so do a result's
sensitivities and its plot. The other folders import from this one only inside a function, so that
it is loaded on first use.

May import `model`, `searches`, `results`, `evaluation`, `design_point` and `probability`.
"""
