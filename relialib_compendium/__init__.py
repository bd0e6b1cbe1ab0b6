"""Checking a paper and showing it. The numerics are in `relialib`."""
