"""The entry point of the default search, and what it tells the user about how it ended."""

import warnings

import numpy as np

from .._checks import positive, whole
from .._progress import progress_bar
from ..display import point_text
from ..evaluator import Evaluator, check_origin
from ..results import FormResult, form_result
from .margin import length
from .multistart import Multistart
from .noise import TOO_MUCH
from .probes import unseen_probability

HARMLESS_DISTANCE = 8.0  # in u: a NaN farther out than this has a probability below 1e-15


def default_search(
    g: Evaluator,
    seed: int,
    *,
    probes: int | None = None,
    max_calls: int = 100_000,
    step: float | None = None,
) -> FormResult:
    """Search for every design point that matters, and report the nearest first."""
    step = None if step is None else positive("step", step)
    search = Multistart(g, seed, probes, whole("max_calls", max_calls, 10), step)
    margin = search.margin
    found = search.found
    check_origin(margin.at_origin)
    with progress_bar(margin.max_calls, at_most=True) as g.on_progress:
        search.run()

    message = _why_not_converged(search)
    out_of_reach = search.finished and not found.points and margin.noise.size <= TOO_MUCH
    distance_to_nan = length(margin.nearest_undefined)
    if distance_to_nan < found.beta:
        text = f"g is NaN at {point_text(g.problem.point_at(margin.nearest_undefined))}"
        if out_of_reach and distance_to_nan < HARMLESS_DISTANCE:
            message += f', but {text}; if that is failure, pass on_error="failure" to Problem'
            out_of_reach = False
        else:
            text += ", nearer than any design point; β holds only where g is defined"
            warnings.warn(text, RuntimeWarning, stacklevel=3)
    return form_result(
        g.problem,
        method="default",
        sign=margin.sign,
        points=[point.u for point in found.points],
        path=np.reshape(found.path, (-1, g.dim)).T,
        history_calls=found.path_calls,
        calls=g.calls,
        message=message,
        normal=margin.sign * search.ascent_at_origin,
        out_of_reach=out_of_reach,
        note=_what_was_checked(search),
        undefined=g.undefined,
        noise=margin.noise.size,
    )


def _why_not_converged(search: Multistart) -> str:
    """The reason, or "" if the nearest failure met is a design point and the noise is bearable."""
    margin = search.margin
    noise = search.margin.noise
    found = search.found
    if noise.size > TOO_MUCH:
        return f"{noise}, which is too much"
    if search.has_too_many_steps:
        return "g changes in steps with so many inputs that a nearer point cannot be ruled out"
    if found.points and found.points[0].converged and not found.nearer_failure_was_seen():
        return ""
    if not search.finished:
        reason = f"the search was not finished within {margin.max_calls:,} calls"
    elif not found.points:
        region = "failure" if margin.sign > 0 else "safe"
        reason = f"no {region} region in reach: g kept its sign at every point tried"
    else:
        reason = "the descent did not settle, so beta may be smaller; g may be noisy or very rough"
    return f"{reason}; {noise}" if noise.size else reason


def _what_was_checked(search: Multistart) -> str:
    """What the probes rule out, and what was left unchecked."""
    found = search.found
    radii = search.safe_probe_radii
    if not found.points or found.beta == 0:
        return ""
    if len(radii):
        bound = unseen_probability(radii, search.dim)
        parts = [
            f"{len(radii):,} random points found no nearer failure. A small failure region could "
            f"still have been missed. One with a flat edge would add under {bound:.0e} to Pf, with "
            "95% confidence"
        ]
    else:
        parts = ["No probe for a nearer point was followed up"]
    if search.samples:
        parts.append(
            f"{search.samples:,} plain samples should have met any region with a probability over "
            f"{min(3 / search.samples, 1):.2%}"
        )
    if search.probes_were_cut or not search.finished:
        parts.append("The budget left some of the usual checks for a nearer point undone")
    if found.is_full:
        parts.append(f"There may be more design points than these {len(found.points)}")
    return ". ".join(parts) + "."
