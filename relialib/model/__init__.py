"""What is asked: random variables, their correlation, the limit state, and a response surface.

Imports no other layer.
"""
