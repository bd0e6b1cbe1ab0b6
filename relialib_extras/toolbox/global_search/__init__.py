"""The default search, which is ours: SciPy's SLSQP, started from many well-chosen points.

Read the modules in this order:

- `default`: the entry point, with its settings and its messages.
- `multistart`: the stages of a search, which choose the starting points.
- `probes` and `corners`: the sample points at which to look for other failure regions.
- `local_search`: from a starting point to a design point, by `descent` where the limit state is
  smooth and by `cutting_planes` where it is not.
- `design_points`: the distinct design points found so far.
- `margin`: g as all of them see it.

These words are used throughout:

margin
    g, scaled to be 1 at the origin of standard normal space.
to fail
    To have a negative margin. If the origin itself fails, the scaling changes g's sign, and the
    same code finds the nearest safe point.
probe
    A point at which g is evaluated only to see whether it fails there, or comes close to failing.
descent
    A local minimisation of the distance from the origin, along the limit state.
edge
    A point that only just fails, and so lies on the limit state, even where g jumps there.
anchor
    A point well inside the failure region, from which edges are sought.
corner
    A failure region in which several parts must fail together, as in a parallel system. The limit
    state has no gradient at its design point.
"""
