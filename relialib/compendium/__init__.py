"""What a replication notebook needs beyond the numerics: verdicts, tables and plots.

May import `model`, `searches`, `tables`, `results`, `evaluation` and `design_point`.
"""
