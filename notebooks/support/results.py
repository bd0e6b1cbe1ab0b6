"""How the primer shows its results, to the digits that hold on any machine."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from relialib.results import FormResult, SimulationResult
from relialib_compendium.display.sheet import Sheet


def path(G: Callable, points: Sequence[np.ndarray], counted: str, **columns: Sequence) -> Sheet:
    """A row for each point that a search has reached."""
    return Sheet.of(
        {
            counted: range(1, len(points) + 1),
            **columns,
            "u": points,
            "g": [G(u) for u in points],
            "β = ‖u‖": map(np.linalg.norm, points),
        },
        "z.3f",
    )


def by_load(results: Mapping[float, FormResult]) -> Sheet:
    return Sheet(
        {
            "mean load, kN": f"{mean:g}",
            "distance": f"{abs(r.beta):.3f}",
            "β": f"{r.beta:z.3f}",
            "Pf": f"{r.pf:.4f}",
        }
        for mean, r in results.items()
    )


def sample_sizes(pf_by_beta: Mapping[int, float], samples: Sequence[float]) -> Sheet:
    return Sheet(
        {
            "β": beta,
            "Pf": f"{pf:.1e}",
            "samples": f"{n:.0e}",
            "days, at one second each": f"{n / 86400:,.1f}",
        }
        for (beta, pf), n in zip(pf_by_beta.items(), samples)
    )


def simulations(*results: SimulationResult) -> Sheet:
    return Sheet(
        {
            "method": r.method,
            "Pf": f"{r.pf:.1e}",
            "95% interval": "{:.1e} to {:.1e}".format(*r.ci),
            "calls of g, about": f"{r.calls:.0e}",
        }
        for r in results
    )


def sensitivities(result: FormResult, variables: Mapping) -> Sheet:
    """What β gains if a variable's mean, or its deviation, is 1% larger."""
    rows = []
    for name, slopes in result.sensitivities.items():
        by_mean = slopes["mean"] * variables[name].mean / 100
        by_deviation = slopes["std"] * variables[name].std / 100
        rows.append(
            {
                "variable": name,
                "change in β if its mean grows by 1%": f"{by_mean:+.3f}",
                "if its deviation grows by 1%": f"{by_deviation:+.3f}",
            }
        )
    return Sheet(rows)
