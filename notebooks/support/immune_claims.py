"""The immune paper's tables, and the rule that judges each result."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr

import relialib as rl
from relialib.as_printed import Runs
from relialib_compendium.display.paper_table import Cell, PaperTable
from relialib_compendium.verdicts import rules
from relialib_compendium.verdicts.ledger import Ledger
from relialib_compendium.verdicts.one_run import Reference, share_near
from relialib_compendium.verdicts.rules import ALLOWED

from . import judging
from .judging import PRINTED_SAMPLES, TOLERANCES, Example, by_runs, cells, printed_beta, span
from .yardsticks import CLOSE, cost

FIRST = "quadratic_0.015"
RESULTS = ["Reliability index β", "Failure probability Pf"]
PROPOSED = "The proposed method"


def _cases(ledger: Ledger, found: Sequence[Example]) -> dict[float, Example]:
    """Pair the examples with the paper's five α. If there are fewer, the last is repeated."""
    padded = itertools.chain(found, itertools.repeat(found[-1]))
    return dict(zip(ledger.inputs["alphas"], padded))


def by_alpha(ledger: Ledger, what: str) -> dict[float, float]:
    """One printed number for each α, such as "search.beta"."""
    return {a: ledger.printed(f"quadratic_{a}.{what}")[0] for a in ledger.inputs["alphas"]}


def table_2_betas(ledger: Ledger) -> list[float]:
    rows = [ledger.printed(f"{FIRST}.search.step_{i}")[0] for i in (1, 2)]
    return rows + ledger.printed(f"{FIRST}.search.beta") * 8


def _search(ledger: Ledger, case: str, found: Example) -> list:
    prefix = f"{case}.search"
    by_runs(ledger, prefix, found.runs, found.reference, "beta", "pf", "iterations")
    return [PROPOSED, *cells(prefix, "iterations")]


def _simulation(ledger: Ledger, case: str, found: Example) -> list:
    ledger.sampled(f"{case}.mcs", found.simulated, found.exact_pf, PRINTED_SAMPLES)
    return ["MCS", *cells(f"{case}.mcs"), "10⁷"]


def table_2(ledger: Ledger, found: Example) -> PaperTable:
    _, beta, pf, count = _search(ledger, FIRST, found)
    by_runs(ledger, f"{FIRST}.search", found.runs, found.reference, "step_1", "step_2")
    rows = []
    for i in (1, 2):
        claim = f"{FIRST}.search.step_{i}"
        rows.append([i, Cell(claim, "{0}"), Cell(claim, "{1}")])
    its_beta, its_pf = (ledger.claims[cell.claim]["printed"] for cell in (beta, pf))
    for i in range(3, 10):
        ours = np.quantile(found.runs.history[:, :i][:, -1], [0.005, 0.995])
        beta_cell = Cell(count.claim, printed=its_beta, ours=span(ours, ".3f"))
        pf_cell = Cell(count.claim, printed=its_pf, ours=span(ndtr(-ours), ".4f"))
        rows.append([i, beta_cell, pf_cell])
    beta_cell = Cell(beta.claim, printed=its_beta, ours=f"{found.runs.median:.4f}")
    pf_cell = Cell(pf.claim, printed=its_pf, ours=f"{ndtr(-found.runs.median):.4f}")
    rows.append([10, beta_cell, pf_cell])
    remark = (
        "The table follows one random run, so ours is the range of 99% of our runs. Rows 3 to 9 say "
        "that the run had converged at iteration 3, and share the verdict on that count. Row 10 is "
        "its result, beside our median run."
    )
    header = ["Number of iterations", *RESULTS]
    return ledger.table("Table 2: the iterations of the proposed method", header, rows, remark)


def table_3(ledger: Ledger, found: Example) -> PaperTable:
    judging.fosm(ledger, f"{FIRST}.fosm", found)
    rows = [
        _simulation(ledger, FIRST, found),
        ["FOSM", *cells(f"{FIRST}.fosm", "iterations")],
        _search(ledger, FIRST, found),
    ]
    header = ["Method", *RESULTS, "Number of convergence"]
    return ledger.table("Table 3: three methods compared", header, rows, TOLERANCES)


def design_points(ledger: Ledger, found: Example) -> PaperTable:
    ledger.deterministic(f"{FIRST}.fosm.point", found.fosm.u, found.reference[1])
    by_runs(ledger, f"{FIRST}.search", found.runs, found.reference, "point")
    rows = [[PROPOSED, Cell(f"{FIRST}.search.point")], ["FOSM", Cell(f"{FIRST}.fosm.point")]]
    remark = "The search's point is judged by its distance from the origin."
    return ledger.table("Sec. 4: the design points", ["Method", "MPP point (x1, x2)"], rows, remark)


def table_4(ledger: Ledger, examples: Sequence[Example]) -> PaperTable:
    rows = []
    for alpha, found in list(_cases(ledger, examples).items())[1:]:
        rows.append([alpha, *_simulation(ledger, f"quadratic_{alpha}", found)])
        rows.append([alpha, *_search(ledger, f"quadratic_{alpha}", found)])
    header = ["Parameter α", "Method", *RESULTS, "Number of convergence"]
    remark = TOLERANCES
    if any(change.parameter == "alphas" for change in ledger.changes()):
        remark = "The first column is the paper's. Ours is for your values of α, in their order."
    return ledger.table("Table 4: four degrees of nonlinearity", header, rows, remark)


def table_5(ledger: Ledger, variables: Mapping[str, Any]) -> PaperTable:
    """The variables, which get no verdict. As in the paper, a second header precedes the intervals."""
    random = []
    intervals = []
    for name, x in variables.items():
        label = f"{name} / {getattr(x, 'unit', '')}".removesuffix(" / ")
        if isinstance(x, rl.Interval):
            intervals.append([label, f"{x.lower:g}", f"{x.upper:g}", "Interval"])
        elif hasattr(x, "std"):
            random.append([label, f"{x.mean:g}", f"{x.std:g}", type(x).__name__])
    second = ["Parameter", "Lower limit", "Upper limit", "Distribution type"]
    header = ["Parameter", "Mean μ", "Standard deviation σ", "Distribution type"]
    remark = 'These are inputs, and get no verdict. Our copy heads both limits "lower limit".'
    if changes := ledger.changed("cantilever.search.beta", mark="changed"):
        remark = f"CHANGED INPUTS: {changes}."
    return ledger.table("Table 5: the variables", header, [*random, second, *intervals], remark)


def in_words(
    ledger: Ledger,
    examples: Sequence[Example],
    sweeps: Mapping[str, Mapping[float, Runs]],
    line: tuple[Runs, float],
    by_multiplier: Mapping[float, Sequence[Runs]],
) -> PaperTable:
    """The claims about the numerical example.

    `line` holds the runs and the true β at α = 0. For the printed r and then a small one,
    `by_multiplier` holds the runs with λ updated and those with λ = 0.
    """
    first, *curved = _cases(ledger, examples).values()
    _fosm_fails(ledger, curved)

    _faster_than_fosm(ledger, first)
    judging.any_penalty(ledger, "quadratic.search.any_penalty", sweeps, first.true_beta)
    _multiplier_helps(ledger, by_multiplier, first.true_beta)

    first_beta, *curved_betas = by_alpha(ledger, "search.beta").values()
    judging.accurate(
        ledger, "quadratic.search.accurate", [first_beta], [first.exact_pf], [first.runs]
    )
    _closer_to_simulation(ledger, first.runs)
    _like_simulation(ledger, curved_betas, curved)

    every_case = [(found.runs, found.true_beta) for found in (first, *curved)]
    judging.stable(ledger, "quadratic.search.stable", every_case)
    more = "The paper shows no linear case, so this is its example with α = 0."
    judging.stable(ledger, "quadratic.search.linear", [line], more)
    return ledger.in_text("What the paper says of its numerical example", "quadratic.*")


def _like_simulation(ledger: Ledger, betas: Sequence[float], curved: Sequence[Example]) -> None:
    """Table 4's "results" are two columns, β and Pf, so each is judged."""
    exact = [found.exact_pf for found in curved]
    runs = [found.runs for found in curved]
    judging.accurate(ledger, "quadratic.search.like_mcs_in_beta", betas, exact, runs, in_beta=True)

    second_order = [judging.breitung(found.problem, *found.reference) for found in curved]
    judging.accurate(ledger, "quadratic.search.like_mcs", betas, exact, runs)
    ledger.shown(
        "quadratic.search.like_mcs",
        "the search finds the right β, but Pf = Φ(−β) treats the curved limit state as straight. "
        "Allowing for the curvature closes the gap.",
        when=np.allclose(second_order, exact, rtol=CLOSE, atol=0)
        and all(rules.near(b, found.true_beta) for b, found in zip(betas, curved)),
    )


def _fosm_fails(ledger: Ledger, curved: Sequence[Example]) -> None:
    stuck = [found.fosm.path for found in curved if not found.fosm.converged]
    cycling = sum(np.allclose(p[:, -1], p[:, -3], atol=0.01) for p in stuck if p.shape[1] > 2)
    ledger.conclusion(
        "quadratic.fosm.fails",
        holds=len(stuck) == len(curved),
        meaning="plain HL-RF from the origin has not converged after 100 steps",
        evidence=(
            f"FOSM fails to converge in {len(stuck)} of the {len(curved)} cases. "
            f"In {cycling} it hops between the same two points."
        ),
    )


def _faster_than_fosm(ledger: Ledger, found: Example) -> None:
    steps = len(found.fosm.history)
    to_its_end = (
        f"if the two are stopped by different rules: the search once it is within {ALLOWED}, and FOSM "
        f"only after the {steps} steps that Table 3 prints"
    )
    unless = {to_its_end: judging.costs(found)[0].iterations < steps}
    judging.faster_than_fosm(ledger, "quadratic.search.faster", found, unless)


def _multiplier_helps(
    ledger: Ledger, by_multiplier: Mapping[float, Sequence[Runs]], true_beta: float
) -> None:
    costs = {
        r: [cost(runs.history, runs.calls, true_beta) for runs in pair]
        for r, pair in by_multiplier.items()
    }
    helps = {r: updated.iterations < held.iterations for r, (updated, held) in costs.items()}
    printed_r, *others = costs
    updated, held = costs[printed_r]
    count = len(by_multiplier[printed_r][0].beta)
    ledger.conclusion(
        "quadratic.search.multiplier_helps",
        holds=helps[printed_r],
        meaning="updating λ in every generation brings the median run to the reference β sooner",
        evidence=(
            f"At r = {printed_r:,.0f}, the median run comes within {ALLOWED} of the reference β in "
            f"{updated} when λ is updated, and in {held} when it is not. This trial uses only the "
            f"first {count} seeds, so its median can differ from that of all our runs."
        ),
        unless={f"with a smaller penalty, r = {r:g}": helps[r] for r in others},
        runs=by_multiplier[printed_r][0],
    )


def _closer_to_simulation(ledger: Ledger, runs: Runs) -> None:
    search, fosm, simulated = (
        ledger.printed(f"{FIRST}.{method}.beta")[0] for method in ("search", "fosm", "mcs")
    )
    ledger.conclusion(
        "quadratic.search.closer_to_mcs",
        holds=abs(search - simulated) < abs(fosm - simulated),
        meaning="in Table 3, the search's β is closer to that of MCS than FOSM's is",
        evidence=(
            f"The search's printed β is {abs(search - simulated):.4f} from that of MCS, and FOSM's "
            f"is {abs(fosm - simulated):.4f} from it. Both methods seek the same point, so the "
            "small difference is only the scatter of the search."
        ),
        control=abs(runs.control.median - simulated) < abs(fosm - simulated),
        otherwise="inconsistent",
    )


def unless_replaced(as_printed: Callable, variables: Mapping[str, Any]) -> Callable:
    """The function that turns three standard normals into b, h and L.

    It is `as_printed` for Table 5's variables. If the table holds others, as when it was replaced
    or edited, it is made from those.
    """
    printed = [rl.Normal(100, 15), rl.Normal(200, 20), rl.LogNormal(2500, 300)]
    if [variables[name] for name in "bhL"] == printed:
        return as_printed
    return lambda *z: [variables[name].from_u(each) for name, each in zip("bhL", z)]


def loads(variables: Mapping) -> dict[str, dict[str, float]]:
    """Px and Py at the lower ends of their intervals, in the middle, and at the upper ends."""
    intervals = {name: variables[name] for name in ("Px", "Py")}
    return {
        case: {name: x.lower + share * (x.upper - x.lower) for name, x in intervals.items()}
        for case, share in {"lightest": 0, "middle": 0.5, "heaviest": 1}.items()
    }


def cantilever(
    ledger: Ledger,
    runs: Runs,
    reference: Reference,
    exact_pf: float,
    exact_pfs: Sequence[float],
    squared_distance: float,
) -> PaperTable:
    """Judge the results of Sec. 5, and give the causes of those that differ.

    `exact_pf` is at the printed loads, and `exact_pfs` run from the lightest to the heaviest.
    `squared_distance` is the β² of the printed point, if the two loads are read as normal variables.
    """
    true_beta, _ = reference
    remark = f"The reference's Pf is first-order; at these loads the exact one is {exact_pf:.3f}."
    if true_beta < 0:
        remark += (
            " A method that minimises β² loses the sign. But that alone gives "
            f"Pf = {ndtr(true_beta):.3f}, so the printed number is unexplained."
        )
    ledger.as_printed("cantilever.search", runs, reference, remark)
    by_runs(
        ledger,
        "cantilever.search",
        runs,
        reference,
        "point",
        "iterations",
        within=judging.TWO_COUNTS,
    )
    beta = printed_beta(ledger, "cantilever")
    more = f"Over the load intervals, the exact Pf is {span(exact_pfs, '.2f')}."
    judging.accurate(ledger, "cantilever.search.accurate", [beta], exact_pfs, [runs], more)

    on_beta = [f"cantilever.search.{name}" for name in ("beta", "pf", "accurate")]
    if true_beta < 0:
        finding = "The beam fails at its mean values, so its true β is negative."
        for claim in on_beta:
            ledger.open_with(claim, finding)
    if abs(squared_distance / beta - 1) < 0.01:
        why = (
            f"{beta} may be β² and not β, besides the lost sign. If the two loads are read as normal "
            "variables, with deviations that we chose to fit, the printed point has "
            f"β² = {squared_distance:.3f}."
        )
        for claim in on_beta:
            ledger.conjectured(claim, why)
    point = dict(zip(runs.problem.variables, ledger.printed("cantilever.search.point")))
    distance = np.linalg.norm(runs.problem.to_u(point))
    if distance > abs(true_beta):
        stalled = 1 - share_near(runs, abs(true_beta))
        why = (
            f"the search stalled before it found the nearest point, as {stalled:.1%} of our runs "
            f"do. The point's own distance, {distance:.3f}, is not the printed β of {beta}."
        )
        ledger.conjectured("cantilever.search.point", why)
    return ledger.in_text("Sec. 5: the cantilever", "cantilever.search.*")


def trend(ledger: Ledger, betas: Sequence[float], by_eq_16: Sequence[float]) -> PaperTable:
    """Judge "β falls with the correlation" by both of the paper's definitions of β."""
    claim = "cantilever.correlation.trend"
    as_distance = "if β is the distance of Eq. 5, which has no sign"
    ledger.conclusion(
        claim,
        holds=bool(np.all(np.diff([by_eq_16, np.abs(betas)]) < 0)),
        meaning="at the middle loads, both Eq. 16 and the true distance fall as the correlation rises",
        evidence=(
            f"The paper's Eq. 16 goes from {by_eq_16[0]:.3f} to {by_eq_16[-1]:.3f}, and the "
            f"reference β from {betas[0]:.3f} to {betas[-1]:.3f}. The reference stands in for the "
            "paper's search, which follows it only with a penalty that suits this beam."
        ),
        unless={as_distance: bool(np.all(np.diff(np.abs(betas)) < 0))},
    )
    return ledger.in_text("What the paper says of correlation", claim)
