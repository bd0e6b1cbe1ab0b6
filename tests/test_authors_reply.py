"""A table from the authors always gets a verdict, or the reason why it gets none."""

import io
import sys

import jupytext
import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, run_cells, standard
from scipy.optimize import brentq, minimize
from support.benchmark import side_impact

import relialib as rl

QUICK = {"n_runs": 3, "n_samples": 1000}
BETA = "beam.search.beta"
BEAM = """name,distribution,mean,std,unit
q,normal,100,10,N/mm
R,normal,450,30,MPa
l,normal,3000,50,mm
b,normal,100,5,mm
h,normal,200,10,mm
"""


def reference_of(name):
    cells = jupytext.read(ROOT / f"notebooks/{name}.py").cells
    (source,) = [cell.source for cell in cells if "def nearest_point" in cell.source]
    names = {"np": np, "minimize": minimize}
    exec(source.partition("\n\n\n")[0], names)
    return names["nearest_point"]


def beam(R, covs=(0.1, 1 / 15, 1 / 60, 0.05, 0.05)):
    means = {"q": 100, "R": R, "l": 3000, "b": 100, "h": 200}
    variables = {k: rl.Normal(mean, cov=cov) for (k, mean), cov in zip(means.items(), covs)}
    return rl.Problem(lambda q, R, l, b, h: R - 0.75 * q * l**2 / (b * h**2), variables)


def structures():
    rng = np.random.default_rng(0)
    for R in range(270, 700, 35):
        yield beam(R)
        yield beam(R, rng.uniform(0.01, 0.1, 5))
    for distance in range(2, 11):
        A = rng.normal(0, 0.02, (4, 4))
        yield standard(lambda u, A=A, c=distance: c - u[0] - np.sum(u * (A @ u), axis=0), 4)


@pytest.mark.parametrize("name", ["immune_cantilever", "bat_side_impact", "beetle_beam"])
def test_the_reference_solves_a_sweep_of_beams_and_surfaces(name):
    nearest_point, betas = reference_of(name), []
    for problem in structures():
        beta, _ = nearest_point(lambda *u, p=problem: p.g(**p.to_x(u)), len(problem.names))
        assert beta == pytest.approx(rl.form(problem).beta, abs=1e-4)
        betas.append(beta)
    assert min(betas) < 2.1 and max(betas) > 9
    with pytest.raises(ValueError, match="no start has reached g = 0"):
        nearest_point(lambda a, b: 1 + a**2, 2)


def judged_beam(table, tmp_path, monkeypatch):
    (tmp_path / "beam.csv").write_text(table, "utf-8")
    given = QUICK | {"variables_table": str(tmp_path / "beam.csv")}
    notebook = run_cells("beetle_beam", monkeypatch, "beam.search.beta", **given)
    return notebook.ledger.verdicts["beam.search.beta"]


def test_a_beam_near_the_printed_one_differs_and_the_printed_one_is_reproduced(
    tmp_path, monkeypatch
):
    row = judged_beam(BEAM, tmp_path, monkeypatch)
    assert row["verdict"] == "differs" and row["reference"].startswith("5.73")

    R = brentq(lambda R: rl.form(beam(400).replace(R=rl.Normal(R, 30))).beta - 5.9172, 400, 500)
    row = judged_beam(BEAM.replace("450", f"{R:.3f}"), tmp_path, monkeypatch)
    assert (row["verdict"], row["reference"]) == ("reproduced", "5.9172")


@pytest.mark.parametrize(
    ("old", "new", "verdict", "why"),
    [
        ("450", "90", "differs", "fails at its mean values, so check its units"),
        ("30,MPa", "30,", "undetermined", "R has no unit, so we took it to be in MPa"),
        ("10,N/mm", "10,kN", "undetermined", "q is in 'kN', which we cannot convert"),
        (
            "b,normal,100,5",
            "b,constant,0,",
            "undetermined",
            "needs all five variables to be positive",
        ),
    ],
)
def test_the_notebook_gives_the_reason_for_a_doubt(old, new, verdict, why, tmp_path, monkeypatch):
    row = judged_beam(BEAM.replace(old, new), tmp_path, monkeypatch)
    assert row["verdict"] == verdict and why in row["note"]


def test_a_constant_is_converted_too(tmp_path, monkeypatch):
    in_mm, in_m = (
        judged_beam(BEAM.replace("normal,3000,50,mm", f"constant,{span}"), tmp_path, monkeypatch)
        for span in ("3000,,mm", "3,,m")
    )
    assert in_m == in_mm and in_m["verdict"] == "differs"


def test_the_notebook_takes_a_dataframe_and_shows_it_as_read_and_as_used(monkeypatch, capsys):
    table = pd.read_csv(io.StringIO(BEAM.replace("b,normal,100,5,mm", "B,normal,10,0.5,cm")))
    notebook = run_cells("beetle_beam", monkeypatch, BETA, variables_table=table, **QUICK)
    row = notebook.ledger.verdicts[BETA]
    assert row["reference"].startswith("5.73") and "Supplied inputs (a DataFrame)" in row["note"]
    shown = capsys.readouterr().out
    assert "SUPPLIED INPUTS: variables_table = a DataFrame." in shown
    assert "b | Normal(mean=10.0, std=0.5) cm | Normal(mean=100.0, std=5.0) mm" in shown


def test_the_count_of_iterations_needs_all_five_units(monkeypatch):
    table = pd.read_csv(io.StringIO(BEAM.replace("30,MPa", "30,")))
    given = {"variables_table": table, "beam_iterations": 20, "n_runs": 100, "n_samples": 1000}
    count = "beam.search.iterations"
    row = run_cells("beetle_beam", monkeypatch, count, **given).ledger.verdicts[count]
    assert row["verdict"] == "undetermined" and "R has no unit" in row["note"]


def test_the_published_run_does_not_load_pint(monkeypatch):
    monkeypatch.setitem(sys.modules, "pint", None)  # which makes importing it an error
    notebook = run_cells("beetle_beam", monkeypatch, BETA, **QUICK)
    assert notebook.ledger.verdicts[BETA]["verdict"] == "undetermined"


def judged_impact(header, unit, tmp_path, monkeypatch, **given):
    design = rl.latin_hypercube({f"x{i}": (0.3, 3) for i in (1, 2, 3, 4)}, 20)
    rows = np.column_stack([*(unit * t for t in design.values()), 9.9 - side_impact(**design)])
    np.savetxt(tmp_path / "runs.csv", rows, "%.9f", ",", header=header, comments="")
    given |= QUICK | {"runs_table": str(tmp_path / "runs.csv"), "a0": 9.9}
    notebook = run_cells("bat_side_impact", monkeypatch, "side_impact.search.beta", **given)
    return notebook.ledger.verdicts["side_impact.search.beta"]


def test_runs_that_do_not_surround_the_means_get_no_verdict(tmp_path, monkeypatch):
    row = judged_impact("t1,t2,t3,t4,a", 0.001, tmp_path, monkeypatch)
    assert row["verdict"] == "undetermined" and "does not surround the mean of 0.9" in row["note"]


def test_runs_and_means_may_both_be_in_centimetres(tmp_path, monkeypatch):
    in_cm = {
        "thickness_means": [0.09, 0.21, 0.1, 0.14],
        "thickness_stds": [0.009, 0.042, 0.02, 0.014],
    }
    header = "t1 (cm),t2 (cm),t3 (cm),t4 (cm),a"
    assert judged_impact(header, 0.1, tmp_path, monkeypatch, **in_cm)["reference"] == "3.2174"


def test_the_limits_of_table_2_follow_the_order_of_the_deviations(monkeypatch):
    claim, swapped = "side_impact.mean_8.range", [0.09, 0.42, 0.14, 0.2]
    notebook = run_cells("bat_side_impact", monkeypatch, claim, thickness_stds=swapped, **QUICK)
    assert notebook.ledger.verdicts[claim]["reference"] == "8.158 10.558"  # 9.3581 ± 8% of 15.00


@pytest.mark.parametrize("name", ["absent.csv", "absent.xlsx"])
def test_a_table_that_is_not_found_is_named_with_the_folder(name, monkeypatch):
    with pytest.raises(ValueError, match=rf"{name}: cannot be read.*looked for from .*notebooks"):
        run_cells("beetle_beam", monkeypatch, "beam.search.beta", variables_table=name, **QUICK)


def test_a_whole_number_may_come_as_papermill_gives_it(monkeypatch):
    given = {"n_runs": 1e1, "n_samples": "1e3", "population": 50.0}
    assert len(run_cells("bat_side_impact", monkeypatch, "cubic.mcs.pf", **given).runs.beta) == 10
    with pytest.raises(ValueError, match=r"n_runs must be a whole number, not 2\.5"):
        run_cells("bat_side_impact", monkeypatch, "cubic.mcs.pf", n_runs=2.5)
