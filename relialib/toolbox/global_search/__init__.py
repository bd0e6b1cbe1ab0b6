"""The default search, which is ours: a multistart of SciPy's SLSQP from well-chosen points.

`multistart` decides where to start and when to stop, with the sample points of `probes`. A local
search is `descent` where the limit state is smooth, and `cutting_planes` where it is not. All of
them see g through `margin`.
"""
