"""Values of g on either side of a point, for the differences that `tangent` cannot give.

`evaluation.tangent` gives a gradient, and is used wherever that is enough. A test for a kink or a
jump, and a curvature, need the values themselves.
"""

from collections.abc import Callable

from relialib._checks import Array


def either_side(g: Callable[[Array], Array], u: Array, offsets: Array) -> tuple[Array, Array]:
    """g at u plus each column of `offsets`, and then at u minus each."""
    return g(u[:, None] + offsets), g(u[:, None] - offsets)
