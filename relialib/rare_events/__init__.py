"""`estimate_pf` and its samplers: a small Pf from few calls of g."""
