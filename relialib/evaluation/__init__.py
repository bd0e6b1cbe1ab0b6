"""Calling g in standard normal space: counting, workers, progress and derivatives.

May import `model`.
"""
