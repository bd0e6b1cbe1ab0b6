"""Models with a known β, put to the rules for a supplied table without the rest of a notebook."""

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from scipy.optimize import brentq, minimize
from support import bat_claims, beetle_claims, replies

import relialib as rl
from relialib.variables import Gamma
from relialib_compendium.runner.summary import notice
from relialib_compendium.verdicts import inputs
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.records import read_claims

pytestmark = pytest.mark.filterwarnings("ignore:the point")

PRINTED = 5.9172
LOADS = {"N/mm": 1, "KN/m": 1, "N·mm-1": 1, "kN·m⁻¹": 1, "N/m": 1e-3, "kip/ft": 14.593903}
STRESSES = {"MPa": 1, "mpa": 1, "N/mm2": 1, "GPA": 1e3, "kgf/cm²": 0.0980665, "ksi": 6.894757}
LENGTHS = {"mm": 1, "cm": 10, "m": 1e3, "in": 25.4, "FT": 304.8}
UNITS = {"q": LOADS, "R": STRESSES, "l": LENGTHS, "b": LENGTHS, "h": LENGTHS}
MEANS = {"q": 1, "R": 400, "l": 3000, "b": 100, "h": 200}
FAMILIES = {
    "normal": rl.Normal,
    "lognormal": rl.LogNormal,
    "gumbel": rl.Gumbel,
    "weibull": rl.Weibull,
    "gamma": Gamma,
    "uniform": lambda mean, std: rl.Uniform(mean - 3**0.5 * std, mean + 3**0.5 * std),
}
PLATES = {
    f"t{i}": rl.Normal(*x)
    for i, x in enumerate([(0.9, 0.09), (2.1, 0.42), (1, 0.2), (1.4, 0.14)], 1)
}


def Z(q, R, l, b, h):
    return R - 0.75 * q * l**2 / (b * h**2)


def ledger_of(paper):
    groups = inputs.read_inputs(
        ROOT / "data/inputs.toml", paper, read_claims(ROOT / "data/claims.csv").values()
    )
    return Ledger(paper, inputs.parameters(groups), ROOT / "data")


def judged_beam(table):
    """The rows of β and Pf."""
    ledger = ledger_of("beetle")
    reply = replies.beam(table, rl.Problem(Z, rl.read_variables(ROOT / "data/beam_stand_in.csv")))
    beetle_claims.beam(ledger, reply, runs=None)
    return [ledger.verdicts[f"beam.search.{name}"] for name in ("beta", "pf")]


def verdicts(table):
    return {row["verdict"] for row in judged_beam(table)}


def table_of(rows):
    return pd.DataFrame(rows, columns=["name", "distribution", "mean", "std", "unit"])


def beam_at(beta, rng, families):
    """A table in mixed units. Its load just breaks the weakest beam at a distance of `beta`, by SciPy."""
    kinds = dict(zip(MEANS, rng.choice(families, 5)))
    covs = dict(zip(MEANS, np.minimum(rng.uniform(0.005, 0.18, 5), min(0.15, 0.9 / beta))))
    variables = [FAMILIES[kinds[k]](mean, covs[k] * mean) for k, mean in MEANS.items()]

    def log_load(direction):
        u = beta * direction / np.linalg.norm(direction)
        q, R, l, b, h = (x.from_u(z) for x, z in zip(variables, u))
        return np.log(R * b * h**2 / (0.75 * q * l**2))

    starts = (np.eye(5) + 0.05) * [1, -1, 1, -1, -1]
    means = MEANS | {"q": np.exp(min(minimize(log_load, start).fun for start in starts))}
    rows = []
    for name, mean in means.items():
        unit = str(rng.choice(list(UNITS[name])))
        value = float(mean / UNITS[name][unit])
        rows.append([name, str(kinds[name]), value, value * covs[name], unit])
    return table_of(rows)


@pytest.mark.parametrize("families", [["normal"], list(FAMILIES)])
@pytest.mark.parametrize("seed", range(6))
def test_a_sweep_of_beams(seed, families):
    rng = np.random.default_rng(seed)
    right = beam_at(PRINTED, rng, families)
    wrong = beam_at(rng.choice([1, 3, 5.8, 6.05, 8]), rng, families)
    assert verdicts(right) == {"reproduced"}
    assert verdicts(wrong) == {"differs"}
    for table in (right, wrong):
        table.loc[rng.integers(5), "unit"] = rng.choice(["", "cubits", "t/m", "Nm"])
        assert "differs" not in verdicts(table)


@pytest.mark.parametrize(
    "moments",
    [
        [(17.2, 1.72), (400, 60), (3000, 30), (100, 5), (200, 24)],
        [(25.31, 2.531), (400, 20), (3000, 30), (100, 15), (200, 10)],
    ],
)
@pytest.mark.parametrize("stated", [["N/mm", "MPa", "mm", "mm", "mm"], [""] * 5])
def test_a_beam_whose_nearest_point_is_a_thin_section_is_reproduced(moments, stated):
    rows = [[k, "normal", *x, unit] for k, x, unit in zip("QrLBH", moments, stated)]
    for row in judged_beam(table_of(rows)):
        assert row["verdict"] == "reproduced" and ("has no unit" in row["note"]) != all(stated)


def test_a_constant_is_converted_by_its_label(monkeypatch):
    class Labelled(float):
        unit = "m"

    stand_in = rl.read_variables(ROOT / "data/beam_stand_in.csv")
    monkeypatch.setattr(rl, "read_variables", lambda _: stand_in | {"l": Labelled(3)})
    reply = replies.beam("beam.csv", rl.Problem(Z, stand_in))
    assert reply.model.variables["l"] == 3000 and not reply.doubt


def test_a_missing_variable_is_named_beside_those_given():
    table = table_of([[name, "normal", 10, 1, ""] for name in ["q", "fy", "l", "b", "h"]])
    with pytest.raises(ValueError, match=r"R is not among \['q', 'fy', 'l', 'b', 'h'\]"):
        judged_beam(table)


@pytest.mark.parametrize(
    ("family", "why"), [("interval", "is an Interval"), ("uniform", "we find no β for it")]
)
def test_a_beam_with_no_beta_is_set_aside(family, why):
    rows = [["q", "uniform", 1, 2, "N/mm"], ["R", family, 400, 500, "MPa"]]
    rows += [[k, "uniform", MEANS[k], MEANS[k] + 1, "mm"] for k in "lbh"]
    for row in judged_beam(table_of(rows).rename(columns={"mean": "lower", "std": "upper"})):
        assert row["verdict"] == "undetermined" and why in row["note"]


def crash_runs(count=41):
    """Runs in g, and the a0 that gives them the printed β of 9.3581."""
    region = {name: (t.mean - 4 * t.std, t.mean + 4 * t.std) for name, t in PLATES.items()}
    rng = np.random.default_rng(0)
    runs = pd.DataFrame({name: rng.uniform(*ends, count) for name, ends in region.items()})

    def a(t1, t2, t3, t4):
        return 60 - 9 * t1 - 4 * t2 - 3 * t3 - 2 * t4 + 0.2 * t1 * t2

    def gap(a0):
        return rl.fosm(rl.Problem(lambda **t: a0 - a(**t), PLATES), check=False).beta - 9.3581

    return runs.assign(a=a(**runs)), brentq(gap, 45, 65)


def judged_impact(runs, a0):
    ledger = ledger_of("bat")
    reply = replies.side_impact(runs, a0, PLATES)
    bat_claims.side_impact(ledger, reply)
    return ledger.verdicts["side_impact.search.beta"]


def test_sound_runs_are_reproduced_or_differ_by_their_a0():
    runs, a0 = crash_runs()
    assert judged_impact(runs, a0)["verdict"] == "reproduced"
    assert judged_impact(runs, 0.95 * a0)["verdict"] == "differs"


@pytest.mark.parametrize("count", [41, 3000])
def test_a_crashed_run_is_named_and_gives_no_verdict(count):
    runs, a0 = crash_runs(count)
    runs.loc[6, "a"] = 0
    row = judged_impact(runs, 0.9 * a0)
    assert row["verdict"] == "undetermined" and "least of all run 7." in row["note"]
    in_the_terminal = " ".join(text for text, _ in notice([row], ""))
    assert "least of all run 7." in " ".join(in_the_terminal.split())


@pytest.mark.parametrize("factor", [2, 1 / 9.81, -1])
def test_an_a0_far_from_the_responses_gives_no_verdict(factor):
    runs, a0 = crash_runs()
    reply = replies.side_impact(runs, factor * a0, PLATES)
    assert "factor of two" in reply.doubt


def test_too_few_runs_are_set_aside():
    runs, a0 = crash_runs(16)
    reply = replies.side_impact(runs, a0, PLATES)
    assert reply.model is None and "too few runs" in reply.doubt
