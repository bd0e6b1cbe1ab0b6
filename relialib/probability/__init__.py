"""Pf by counting: plain Monte Carlo.

May import `model`, `results` and `evaluation`.
"""
