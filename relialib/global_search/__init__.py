"""The default search, which is ours: SciPy's SLSQP, started from many well-chosen points.

Begin with `default` and `multistart`. These words are used throughout:

- The *margin* is g, scaled to be 1 at the origin, and a point *fails* if its margin is negative.
- A *probe* is a point at which g is evaluated only to see whether it fails, or comes close to that.
- A *descent* is a local minimisation of the distance from the origin, along the limit state.
- An *edge* is a point that only just fails, and so lies on the limit state even where g jumps.
- An *anchor* is a point well inside the failure region, from which edges are sought.
- A *corner* is a region in which several parts fail together. Its design point has no gradient.
"""
