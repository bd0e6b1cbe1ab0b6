"""An author's reply: the model in a supplied table, and how far it can count against the paper."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from IPython.display import display

import relialib as rl
from relialib.results import FormResult
from relialib_compendium.display.sheet import Sheet
from relialib_compendium.verdicts.ledger import Ledger

from . import units

BEAM_UNITS = {"q": "N/mm", "R": "MPa", "l": "mm", "b": "mm", "h": "mm"}
POOR_FIT = 0.25  # a cross-validated error, as a share of the response's deviation


class Reply(NamedTuple):
    """What a table gives. With no `model`, the notebook shows its stand-in."""

    table: Any = ""
    model: Any = None  # the beam's problem, or the side impact's surface
    reference: Any = None  # that model's `FormResult`
    doubt: str = ""  # why a miss would prove nothing, or why there is no model


def beam(table: Any, stand_in: rl.Problem) -> Reply:
    """Read the beam's variables, convert them to N and mm, and show both."""
    if not _is_given(table):
        return Reply()
    given = rl.read_variables(table)
    variables = {}
    rows = []
    doubts = []
    for name, unit in BEAM_UNITS.items():
        x = given.get(name, given.get(name.swapcase()))
        if x is None:
            raise ValueError(f"the beam needs q, R, l, b and h, but {name} is not among {[*given]}")
        stated = getattr(x, "unit", "")
        factor = units.factor(stated, unit)
        if not factor:
            fault = f"is in '{stated}', which we cannot convert" if stated else "has no unit"
            doubts.append(f"The variable {name} {fault}, so we took it to be in {unit}")
        variables[name] = units.scaled(x, factor or 1)
        rows.append({"": name, "as read": f"{x} {stated}", "as used": f"{variables[name]} {unit}"})
    display(Sheet(rows))
    if variables == stand_in.variables:
        return _set_aside("it holds the values of our stand-in")
    try:
        problem = rl.Problem(stand_in.g, variables)
        reference = _solved(problem)
    except ValueError as error:
        return _set_aside(". ".join([str(error), *doubts]))
    if min(problem.point_at(np.zeros(len(problem.names))).values()) <= 0:
        return _set_aside("Eq. 11 needs all five variables to be positive")
    return Reply(table, problem, reference, ". ".join(doubts))


def side_impact(table: Any, a0: float | None, plates: Mapping[str, rl.Normal]) -> Reply:
    """Read and show the crash runs, and fit their surface."""
    if _is_given(table) != (a0 is not None):
        raise ValueError("give both runs_table and a0, or neither")
    if a0 is None:
        return Reply()
    design, response = rl.read_runs(table, list(plates))
    runs = pd.DataFrame(design | {"response": response})
    runs.index += 1
    display(runs)
    for name, plate in plates.items():
        if not runs[name].min() <= plate.mean <= runs[name].max():
            return _set_aside(f"its {name} does not surround the mean of {plate.mean:g} mm")
    try:
        surface = rl.fit_surface(design, response, strict=False)
        reference = _solved(rl.Problem(lambda **t: a0 - surface(**t), plates))
    except ValueError as error:
        return _set_aside(str(error))
    doubts = []
    misses = abs(runs.response - surface(**design))
    # Among many runs, one that is wild hardly shows in the mean error.
    if surface.cv_share > POOR_FIT or misses.max() > response.std():
        doubts.append(
            f"The surface does not predict its own runs, least of all run {misses.idxmax()}"
        )
    median = np.median(response)
    if not median / 2 <= a0 <= 2 * median:
        doubts.append(
            f"The limit a0 is not within a factor of two of the median response, {median:g}"
        )
    return Reply(table, surface, reference, ". ".join(doubts))


def judge(ledger: Ledger, prefix: str, reply: Reply, missing: str, caveat: str = "") -> None:
    """Judge a β and its Pf by the reply's reference. With no reply, say what is `missing`."""
    has_table = any(each.parameter.endswith("_table") for each in ledger.changes(f"{prefix}.beta"))
    if has_table and not (reply.model or reply.doubt):
        raise ValueError("your table has not been read yet: run the cells of part 4 again")
    if not reply.model:
        ledger.missing_input(prefix, reply.doubt or missing)
        return
    if reply.reference.beta < 0:
        caveat += " This model fails at its mean values, so check its units."
    for quantity in ("beta", "pf"):
        ledger.supply(f"{prefix}.{quantity}", reply.table, caveat.strip())
    ledger.by_reference(prefix, reply.reference, reply.doubt)


def _is_given(table: Any) -> bool:
    return isinstance(table, pd.DataFrame) or bool(table)


def _solved(problem: rl.Problem) -> FormResult:
    result = rl.form(problem, strict=False)
    if not result.converged:
        raise ValueError(f"we find no β for it: {result.message}")
    return result


def _set_aside(why: str) -> Reply:
    text = f"The stand-in is shown. Your table was set aside, because {why}"
    display({"text/plain": text}, raw=True, metadata={"notice": True})  # a run's page opens with it
    return Reply(doubt=f"a usable table. Yours was set aside, because {why.removesuffix('.')}")
