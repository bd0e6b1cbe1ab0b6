"""How often `form` and `estimate_pf` are right, and at what cost. It takes some minutes.

.venv/bin/python benchmarks/accuracy.py [published] [budgets] [noise] [misses] [steps] [printed]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import relialib as rl

sys.path.insert(0, str(Path(__file__).parents[1] / "notebooks"))
from more_problems import MORE, STRUCTURES
from support.benchmark import CHALLENGE

SEEDS = range(20)
SEARCHES = ("immune", "bat", "beetle")
CASES = CHALLENGE | MORE
ROUGH = {"RP25", "RP55", "RP57", "RP60", "RP77", "RP110"}  # with a corner or a jump that matters
SMOOTH = [k for k, case in CASES.items() if k not in ROUGH and len(case.problem.names) <= 10]


def challenge(name):
    problem, beta, pf, count = CASES[name]
    rows = []
    for seed in SEEDS:
        found = rl.form(problem, seed=seed, strict=False)
        sampled = rl.estimate_pf(problem, seed=seed, strict=False)
        every = sum(abs(other - beta) < 1e-3 for other in found.betas) >= count
        right = found.converged and abs(found.beta - beta) < 1e-3
        held = sampled.converged and sampled.ci[0] <= pf <= sampled.ci[1]
        rows.append([right and every, found.calls, abs(sampled.pf / pf - 1), held, sampled.calls])
    return np.array(rows)


def on_a_budget(name):
    """Per seed: β right at 300 calls; Pf within 10%, and held by its interval, at 500 and 1,000."""
    problem, beta, pf, _ = CASES[name]
    rows = []
    for seed in SEEDS:
        found = rl.form(problem, seed=seed, max_calls=300, strict=False)
        right = abs(found.beta - beta) < 1e-3
        rows.append([found.converged and right, found.converged and not right])
        for calls in (500, 1000):
            sampled = rl.estimate_pf(problem, seed=seed, max_calls=calls, strict=False)
            rows[-1] += [abs(sampled.pf / pf - 1) < 0.1, sampled.ci[0] <= pf <= sampled.ci[1]]
    return np.array(rows)


def blurred(problem, digits, noise, seed):
    """g as a capacity less a response, which is printed to some digits or has relative noise."""
    rng, margin = (
        np.random.default_rng(seed),
        abs(problem.g(**problem.to_x([0] * len(problem.names)))),
    )

    def g(**x):
        response = (2 * margin - problem.g(**x)) * (1 + noise * rng.uniform(-1, 1))
        return 2 * margin - float(f"{response:.{digits}g}")

    return rl.Problem(g, problem.variables, vectorized=False)


def through_noise(job):
    name, method, digits, noise = job
    problem, beta, *_ = CASES[name]
    most = max(len(rl.form(problem, seed=seed).betas) for seed in SEEDS[:5])
    clean = rl.form(problem, method, strict=False)
    if not clean.converged or abs(clean.beta - beta) > 1e-3:
        return []  # HL-RF misses this one anyway
    runs = [
        rl.form(blurred(problem, digits, noise, s), method, seed=s, strict=False) for s in SEEDS[:5]
    ]
    return [[r.converged, abs(r.beta - beta), len(r.betas) > most, r.calls] for r in runs]


def directions(seed, count, dim):
    normals = np.random.default_rng(seed).standard_normal((count, dim))
    return normals / np.linalg.norm(normals, axis=1, keepdims=True)


def island(seed, dim, radius, hidden):
    """A ball of failure 2.5 from the origin, with a decoy half-space at 4."""
    centre, decoy = directions(seed, 2, dim)

    def g(u):
        ball = np.sum((u - 2.5 * centre[:, None]) ** 2, axis=0) - radius**2
        return np.where(ball < 0, -1, 4 - decoy @ u) if hidden else np.minimum(ball, 4 - decoy @ u)

    return g, 2.5 - radius


def branches(seed, dim, count):
    """Half-spaces at 3 and at 3.1 to 4, each in units of its own."""
    normals, betas = directions(seed, count, dim), np.r_[3, np.linspace(3.1, 4, count - 1)]
    units = 10 ** np.random.default_rng(seed).uniform(-2, 2, (count, 1))
    return (lambda u: np.min(units * (betas[:, None] - normals @ u), axis=0)), 3


def hard(job):
    make, dim, arguments, probes = job
    right = 0
    for seed in SEEDS:
        g, beta = make(seed, dim, *arguments)
        variables = {f"x{i}": rl.Normal(0, 1) for i in range(dim)}
        problem = rl.Problem(lambda g=g, **x: g(np.array(list(x.values()))), variables)
        right += abs(rl.form(problem, seed=seed, strict=False, probes=probes).beta - beta) < 1e-3
    return f"{right}/{len(SEEDS)}"


def summary(name, rows):
    found, held = rows[:, 0].mean(), rows[:, 3].mean()
    _, calls, error, _, samples = np.median(rows, axis=0)
    print(f"| {name} | {found:.0%} | {calls:,.0f} | {error:.1%} | {held:.0%} | {samples:,.0f} |")


def published(pool):
    print("| problem | β and all its points | calls | Pf error | interval holds | calls |")
    results = dict(zip(CASES, pool.map(challenge, CASES)))
    sets = {"all of the challenge": CHALLENGE, "all of the fifteen more": MORE}
    results |= {
        label: np.vstack([results[name] for name in names]) for label, names in sets.items()
    }
    for name, rows in results.items():
        summary(name, rows)


def budgets(pool):
    print(
        "| problem | β right, 300 calls | wrong | Pf in 10%, 500 | held | Pf in 10%, 1,000 | held |"
    )
    results = dict(zip(SMOOTH, pool.map(on_a_budget, SMOOTH)))
    sets = {
        f"all {len(SMOOTH)}": SMOOTH,
        "all of the fifteen more": [k for k in SMOOTH if k in MORE],
    }
    results |= {
        label: np.vstack([results[name] for name in names]) for label, names in sets.items()
    }
    for name, rows in results.items():
        print(f"| {name} | {' | '.join(f'{share:.0%}' for share in rows.mean(axis=0))} |")


def noise(pool):
    print("| g | method | runs | refused | within 0.01 | worst | extra points | most calls |")
    for digits, size in ((6, 0), (4, 0), (17, 1e-3), (17, 1e-2), (17, 1e-1)):
        for method in (None, "hlrf"):
            jobs = [(name, method, digits, size) for name in SMOOTH]
            done, error, extra, calls = np.vstack([*filter(None, pool.map(through_noise, jobs))]).T
            error, label = error[done > 0], f"noise {size:g}" if size else f"{digits} digits"
            print(
                f"| {label} | {method or 'default'} | {len(done)} | {np.sum(done == 0)} | "
                f"{np.sum(error < 0.01)} | {error.max(initial=0):.3f} | {extra.sum():.0f} | {calls.max():,.0f} |",
                flush=True,
            )


def misses(pool):
    print("| problem | 2 variables | 5 | 10 | 20 |")
    for label, make, arguments, probes in [
        *((f"island, radius {r}", island, (r, False), None) for r in (1, 0.1)),
        *((f"hidden island, radius {r}", island, (r, True), None) for r in (1, 0.3, 0.1)),
        ("hidden island, radius 0.1, probes=8192", island, (0.1, True), 8192),
        *((f"{count} branches", branches, (count,), None) for count in (8, 32, 128)),
    ]:
        rates = pool.map(hard, [(make, dim, arguments, probes) for dim in (2, 5, 10, 20)])
        print(f"| {label} | {' | '.join(rates)} |", flush=True)


def series(seed):
    """Two to four curved modes in 2 to 8 variables, each in units of its own, and the true β.

    A mode is a paraboloid whose vertex is its nearest point. One that bends toward the origin does
    so less than the sphere through that vertex.
    """
    rng = np.random.default_rng(seed)
    dim, count = rng.integers(2, 9), rng.integers(2, 5)
    normals = directions(seed, count, dim)
    betas = rng.uniform(2.5, 4.5, (count, 1))
    curvatures = rng.uniform(-0.15, 0.4, (count, 1))
    units = 10 ** rng.uniform(-3, 5, (count, 1))

    def g(**x):
        u = np.array(list(x.values()))
        along = normals @ u
        aside = np.sum(u**2, axis=0) - along**2
        return np.min(units * (betas - along + curvatures * aside / 2), axis=0)

    return rl.Problem(g, {f"x{i}": rl.Normal(0, 1) for i in range(dim)}), betas.min()


def verdict(problem, beta, search, **options):
    """The error of the median of seven runs, and whether it is refused."""
    runs = rl.as_printed(problem, search, range(7), strict=False, **options)
    return [abs(runs.median / beta - 1), not runs.converged]


def on_published(name):
    problem, beta, *_ = CASES[name]
    penalties = np.logspace(-3, 7, 6)
    return [verdict(problem, beta, search, penalty=r) for search in SEARCHES for r in penalties]


def on_series(seed):
    return [verdict(*series(seed), search) for search in SEARCHES]


def form_on_series(seed):
    problem, beta = series(seed)
    found = [rl.form(problem, method, strict=False) for method in (*SEARCHES, "hlrf")]
    return [[abs(each.beta / beta - 1), not each.converged] for each in found]


def on_structure(job):
    name, penalty = job
    problem = STRUCTURES[name]
    beta = rl.form(problem).beta
    found = [rl.as_printed(problem, search, penalty=penalty, strict=False) for search in SEARCHES]
    return [[abs(runs.median / beta - 1), not runs.converged] for runs in found]


def printed(pool):
    print("| search | all | over 2% off | of those, returned | within 0.5% | of those, refused |")
    for label, trial, cases in [
        ("as_printed, structures, defaults", on_structure, [(k, None) for k in STRUCTURES]),
        ("as_printed, structures, r = 1000", on_structure, [(k, 1000) for k in STRUCTURES]),
        ("as_printed, published problems", on_published, CASES),
        ("as_printed, series systems", on_series, range(100)),
        ("form's other methods, series systems", form_on_series, range(100)),
    ]:
        error, refused = np.vstack(list(pool.map(trial, cases))).T
        wrong = refused[error > 0.02]
        right = refused[error < 0.005]
        counts = [len(error), len(wrong), np.sum(wrong == 0), len(right), np.sum(right == 1)]
        print(f"| {label} | {' | '.join(map(str, counts))} |", flush=True)


def rounded(seed):
    """A capacity that is a product of one to four rounded sizes, and its β from every combination."""
    rng = np.random.default_rng(seed)
    count = rng.choice([1, 2, 2, 2, 3, 4])
    stds = rng.uniform(0.01, 0.06, count)  # each size has a mean of about 1
    means = rng.uniform(0.95, 1.05, count)
    steps = stds * 10 ** rng.uniform(-0.8, 0.5, count)
    powers = rng.choice([1.0, 1, 2, 3, -1], count)
    cov = rng.uniform(0.05, 0.15)
    load = np.prod(means**powers) / (
        1 + rng.uniform(2, 4) * np.hypot(cov, np.hypot.reduce(powers * stds))
    )

    def capacity(sizes):
        return np.prod([size**power for size, power in zip(sizes, powers)], axis=0)

    def g(M, **x):
        return capacity([step * np.round(size / step) for size, step in zip(x.values(), steps)]) - M

    variables = {f"x{i}": rl.Normal(means[i], stds[i]) for i in range(count)}
    levels = [
        step * np.arange((mean - 5 * std) // step, (mean + 5 * std) / step + 1)
        for mean, std, step in zip(means, stds, steps)
    ]
    grid = np.meshgrid(*levels)
    u = [(abs(x - mean) - step / 2) / std for x, mean, std, step in zip(grid, means, stds, steps)]
    u.append((capacity(grid) - load) / (cov * load))
    beta = np.linalg.norm(np.maximum(u, 0), axis=0).min()
    found = rl.form(rl.Problem(g, variables | {"M": rl.Normal(load, cov * load)}), strict=False)
    return [found.converged, abs(found.beta - beta), found.calls]


def steps(pool):
    print("| problems | refused | worst error | median calls |")
    done, error, calls = np.transpose(list(pool.map(rounded, range(300))))
    print(f"| 300 | {np.sum(done == 0)} | {error[done > 0].max():.4f} | {np.median(calls):,.0f} |")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (published, budgets, noise, misses, steps, printed)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"unknown parts {sorted(unknown)}; choose from {list(parts)}")
    with ProcessPoolExecutor() as pool:
        for name in sys.argv[1:] or parts:
            parts[name](pool)
            print()
