"""How the notebooks show results of their own, to the digits that hold on any machine."""

from relialib.compendium.sheet import Sheet


def beside_sampling(model, first_order, sampled):
    low, high = sampled.ci
    row = {
        "model": model,
        "Φ(−β)": f"{first_order.pf:.2e}",
        "sampled Pf": f"{sampled.pf:.1e}",
        "95% interval": f"{low:.1e} to {high:.1e}",
    }
    return Sheet([row])


def design_point(model, result):
    return Sheet(
        {
            "variable": name,
            f"design point ({model})": f"{value:.4g}",
            "importance": f"{result.importance[name]:.1%}",
        }
        for name, value in result.design_point.items()
    )


def by_load(results):
    return Sheet(
        {
            "mean load, kN": mean,
            "distance": f"{abs(r.beta):.3f}",
            "β": f"{r.beta:z.3f}",
            "Pf": f"{r.pf:.4f}",
        }
        for mean, r in results.items()
    )


def sample_sizes(pf_by_beta, samples):
    return Sheet(
        {
            "β": beta,
            "Pf": f"{pf:.1e}",
            "samples": f"{n:.0e}",
            "days, at one second each": f"{n / 86400:,.1f}",
        }
        for (beta, pf), n in zip(pf_by_beta.items(), samples)
    )


def simulations(*results):
    return Sheet(
        {
            "method": r.method,
            "Pf": f"{r.pf:.1e}",
            "95% interval": "{:.1e} to {:.1e}".format(*r.ci),
            "calls of g, about": f"{r.calls:.0e}",
        }
        for r in results
    )


def sensitivities(model, result):
    columns = {
        f"variable ({model})": result.alpha,
        "α": result.alpha.values(),
        "dβ/dμ": [result.sensitivities[name]["mean"] for name in result.alpha],
        "dβ/dσ": [result.sensitivities[name]["std"] for name in result.alpha],
    }
    return Sheet.of(columns, "z.2f")


def half_widths(model, ranges, predict):
    columns = {
        f"uncertain ({model})": [f"{moment} ±{k}%" for moment, k in ranges],
        "half-width, searched": [(found.upper - found.lower) / 2 for found in ranges.values()],
        "by the sensitivities": [predict(moment, k) for moment, k in ranges],
    }
    return Sheet.of(columns, ".3f")
