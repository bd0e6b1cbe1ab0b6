"""The design points of a problem that is near one whose design points are known."""

from contextlib import suppress

import numpy as np

from .._checks import Array
from ..evaluator import Evaluator
from ..results import FormResult, form_result
from .descent import descend
from .design_points import DesignPoints
from .local_search import PATIENCE
from .margin import Margin, OutOfCalls
from .probes import shell_probes
from .screen import lead_to_known_points

PROBES = 48  # besides two on each axis
SHELL = 1.4  # they lie at this multiple of β


def nearby_search(
    g: Evaluator, starts: list[Array], max_calls: int, rng: np.random.Generator | None
) -> FormResult:
    """Descend from each start, and with `rng` probe round the result.

    It has not converged if anything shows that a global search is needed.
    """
    found = DesignPoints(Margin(g, max_calls))
    is_settled = False
    with suppress(OutOfCalls):
        is_settled = (
            all(_follow(found, start) for start in starts)
            and (rng is None or _probes_are_explained(found, rng))
            and not found.nearer_failure_was_seen()
        )
    return form_result(
        g.problem,
        method="default",
        sign=found.margin.sign,
        points=[point.u for point in found.points],
        path=np.zeros((g.dim, 0)),
        history_calls=[],
        calls=g.calls,
        message="" if is_settled else "a global search is needed",
        undefined=g.undefined,
    )


def _follow(found: DesignPoints, start: Array) -> bool:
    end = descend(found.margin, start, found.includes)
    if end.converged:
        found.add(end)
    return found.includes(end.u)


def _probes_are_explained(found: DesignPoints, rng: np.random.Generator) -> bool:
    u = shell_probes(found.margin.dim, PROBES, SHELL * found.beta, rng)
    failing = found.unexplained(u.T[found.margin(u) < 0])[:PATIENCE]
    fails = np.ones(len(failing), dtype=bool)
    return not len(failing) or bool(lead_to_known_points(found, failing.T, fails).all())
