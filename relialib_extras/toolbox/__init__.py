"""Our own methods, which no verdict uses: `rl.form`, `rl.estimate_pf` and `rl.sorm`."""
