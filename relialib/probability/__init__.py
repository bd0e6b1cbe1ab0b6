"""Pf beyond first order: Monte Carlo, SORM, and `estimate_pf` with its samplers.

May import `model`, `results`, `evaluation` and `design_point`.
"""
