"""Calling g in standard normal space: counting, workers, progress, derivatives and noise.

May import `model`.
"""
