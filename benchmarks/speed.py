"""Time relialib beside its peers, interleaved. Run it with `make bench [PARTS="analyses scale"]`."""

import os
import platform
import re
import shutil
import subprocess
import sys
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import numpy as np
from scipy.linalg import toeplitz

import relialib as rl
from relialib._workers import cores

N = 10**7
DIMS = (2, 3, 10, 30, 100)
MAIN = [str(Path(".venv/bin/python").absolute()), "-m", "relialib"]


def cubic():
    return rl.Problem(
        lambda x1, x2: 18.46 - 7.48 * x1 / x2**3,
        {"x1": rl.Normal(10, 2), "x2": rl.Normal(2.5, 0.375)},
    )


def cubic_by_products():
    """It shows how much of the cubic's time is NumPy's `x2**3`."""
    return rl.Problem(lambda x1, x2: 18.46 - 7.48 * x1 / (x2 * x2 * x2), cubic().variables)


def cantilever():
    return rl.Problem(
        lambda b, h, L: 370 - 6 * 50_000 * L / (b**2 * h) - 6 * 25_000 * L / (b * h**2),
        {"b": rl.Normal(100, 15), "h": rl.Normal(200, 20), "L": rl.LogNormal(2500, 300)},
    )


def race(work, rounds):
    """Take turns, so that all see the same machine. Returns median seconds and last results."""
    seconds, results = {name: [] for name in work}, {}
    for _ in range(rounds):
        for name, function in work.items():
            start = time.perf_counter()
            results[name] = function()
            seconds[name].append(time.perf_counter() - start)
    return {name: median(times) for name, times in seconds.items()}, results


def report(what, ratio):
    print(f"  {what}: {ratio:.2f}x", flush=True)


def draw_normals(dim):
    """The quickest way that NumPy has, on one thread."""
    generator, block = np.random.Generator(np.random.SFC64(1)), np.empty((dim, 20_000))
    for _ in range(N // 20_000):
        generator.standard_normal(out=block)


def bare_loop(problem):
    """Draw, transform in place and count: the least that Monte Carlo with this g can cost."""
    generator, block = (
        np.random.Generator(np.random.SFC64(1)),
        np.empty((len(problem.names), 20_000)),
    )
    for _ in range(N // 20_000):
        rows = zip(problem.variables.values(), generator.standard_normal(out=block))
        np.count_nonzero(problem.g(*(variable.overwrite(row) for variable, row in rows)) <= 0)


def simulation():
    """Every contestant has one thread."""
    for problem in (cubic, cubic_by_products, cantilever):
        name = problem.__name__
        trial = {
            b: partial(peers.ot_monte_carlo, name.split("_")[0], 10**6, b)
            for b in (500, 2000, 10**4, 10**5)
        }
        times = race(trial, 3)[0]
        block = min(times, key=times.get)
        work = {
            "ours": partial(lambda p: rl.monte_carlo(p(), N, workers=1).pf, problem),
            "OpenTURNS": partial(peers.ot_monte_carlo, name.split("_")[0], N, block),
            "normals": partial(draw_normals, len(problem().names)),
            "bare": partial(bare_loop, problem()),
        }
        t, pf = race(work, 7)
        assert abs(pf["ours"] / pf["OpenTURNS"] - 1) < 0.03
        print(
            f"Monte Carlo, {name}: {t['ours']:.2f} s; a bare loop, {t['bare'] / t['normals']:.2f}x its normals"
        )
        ahead, behind = t["OpenTURNS"] / t["ours"], t["ours"] / t["normals"]
        report(f"faster than OpenTURNS at its best block, {block}", ahead)
        report("of the time to draw the normals", behind)


def bare_loop_on_threads(problem, threads):
    """The least that it can cost to draw on other threads and call g on this one."""
    variables, size, blocks_per_task = list(problem.variables.values()), 2**14, 8

    def draw(task):
        generator = np.random.Generator(np.random.SFC64(task))
        blocks = generator.standard_normal((blocks_per_task, len(variables), size))
        return [[v.overwrite(row) for v, row in zip(variables, block)] for block in blocks]

    def count(future):
        return sum(np.count_nonzero(problem.g(*x) <= 0) for x in future.result())

    failed, ahead = 0, deque()
    with ThreadPoolExecutor(threads) as pool:
        for task in range(round(N / size / blocks_per_task)):
            ahead.append(pool.submit(draw, task))
            if len(ahead) >= 2 * threads:
                failed += count(ahead.popleft())
        return (failed + sum(map(count, ahead))) / N


def threads():
    """`monte_carlo` by default, and on one thread, beside bare loops on the same threads."""
    drawing = min(cores(), 8)
    for problem in (cubic, cubic_by_products, cantilever):
        work = {
            "default": partial(rl.monte_carlo, problem(), N),
            "bare": partial(bare_loop_on_threads, problem(), drawing),
            "one": partial(rl.monte_carlo, problem(), N, workers=1),
            "bare one": partial(bare_loop, problem()),
        }
        t, results = race(work, 9)
        assert abs(results["default"].pf / results["bare"] - 1) < 0.03
        print(f"Monte Carlo, {problem.__name__}: {t['default']:.2f} s by default")
        for what, ratio in {
            f"of a bare loop with {drawing} drawing threads": t["default"] / t["bare"],
            "with workers=1, of a bare loop on one thread": t["one"] / t["bare one"],
        }.items():
            report(what, ratio)


def searches():
    def ours(method):
        return sum(run.calls for run in rl.form_runs(cubic(), method, range(100), check=False))

    methods = ("immune", "bat", "beetle")
    t, calls = race({m: partial(ours, m) for m in methods} | {"niapy": peers.niapy_bat}, 5)
    each = {name: 1e6 * t[name] / calls[name] for name in t}
    print(f"Searches, 100 seeded runs on the cubic; niapy takes {each['niapy']:.0f} us per call")
    for m in methods:
        ratio = each["niapy"] / each[m]
        report(f"{m}, {each[m]:.2f} us, faster than niapy", ratio)


def structure(dim):
    """A member of lognormal strength under Gumbel and normal loads, with β between 3 and 4."""
    loads = {
        f"x{i}": (("Gumbel", "Normal", "LogNormal")[i % 3], 1 + i % 4, 0.25 + 0.1 * (i % 4))
        for i in range(dim - 1)
    }
    mean = sum(load[1] for load in loads.values())
    std = np.hypot.reduce([load[2] for load in loads.values()])

    def g(R, **x):
        total = sum(x.values())
        return R - total * (1 + 0.1 * total / mean)

    strength = 1.1 * mean + 6 * std
    return g, {"R": ("LogNormal", strength, 1.3 * std)} | loads


def problem_of(g, variables):
    return rl.Problem(g, {k: getattr(rl, kind)(*rest) for k, (kind, *rest) in variables.items()})


def analyses():
    """The faster peer's time over ours. Each builds its problem inside the timing."""
    forms = [peers.ot_form, peers.pystra_form]
    rows = {  # ours, the peers, how far their answers may differ, and the rounds
        "form": (lambda p: rl.form(p).beta, forms, 1e-3, 15),
        "fosm, unchecked": (lambda p: rl.fosm(p, check=False).beta, forms, 1e-3, 15),
        "fosm": (lambda p: rl.fosm(p).beta, forms, 1e-3, 15),
        "estimate_pf": (
            lambda p: rl.estimate_pf(p, 0.03).pf,
            [partial(peers.ot_importance_sampling, cov=0.03)],
            0.2,
            7,
        ),
        "sorm, unchecked": (lambda p: rl.sorm(p, check=False).pf, [peers.ot_sorm], 0.02, 5),
        "sorm": (lambda p: rl.sorm(p, strict=False).pf, [peers.ot_sorm], 0.02, 5),
        "monte_carlo": (
            lambda p: rl.monte_carlo(p).pf,
            [partial(peers.ot_counting, n=10**6)],
            0.4,
            1,
        ),
    }
    print(f"| analysis | {' | '.join(f'{dim} variables' for dim in DIMS)} |")
    for name, (ours, others, tolerance, rounds) in rows.items():
        cells = []
        for dim in DIMS:
            model = structure(dim)
            work = {i: partial(other, *model) for i, other in enumerate(others)}
            work["ours"] = lambda ours=ours, model=model: ours(problem_of(*model))
            t, answers = race(work, rounds)
            assert np.allclose(list(answers.values()), answers["ours"], tolerance, 0), answers
            seconds = t.pop("ours")
            cells.append(f"{min(t.values()) / seconds:.2f} ({1000 * seconds:.3g} ms)")
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def others():
    """Work that no peer has in this form, each beside the least that it could cost."""
    beam = problem_of(*structure(5))
    x = np.random.default_rng(0).random((49_999, 5))
    runs = dict(zip("abcd", x.T))
    table = Path("build/bench/runs.csv")
    table.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(table, x, "%.6f", ",", header="a,b,c,d,response", comments="")
    z = np.vstack([np.ones(len(x)), x.T[:4]])
    i, j = np.triu_indices(5)

    def importing(modules):
        return partial(subprocess.run, [sys.executable, "-c", f"import {modules}"], check=True)

    for name, ours, baseline, least in [
        (
            "beta_range(std=0.1)",
            lambda: rl.beta_range(beam, std=0.1),
            "one form",
            partial(rl.form, beam),
        ),
        (
            "fit_surface, 49,999 runs",
            partial(rl.fit_surface, runs, np.exp(x[:, :4].sum(axis=1))),
            "lstsq",
            lambda: np.linalg.lstsq((z[i] * z[j]).T, x[:, 4]),
        ),
        (
            "read_runs, 49,999 runs",
            partial(rl.read_runs, table, list(runs)),
            "loadtxt",
            partial(np.loadtxt, table, delimiter=",", skiprows=1),
        ),
        (
            "import relialib",
            importing("relialib"),
            "importing scipy.special",
            importing("scipy.special"),
        ),
        ("import relialib", importing("relialib"), "importing OpenTURNS", importing("openturns")),
    ]:
        t, _ = race({"ours": ours, "least": least}, 5)
        report(f"{name}, {t['ours']:.3f} s, of {baseline}", t["ours"] / t["least"])


def plane(dim):
    variables = {f"x{i}": rl.Normal(0, 1) for i in range(dim)}
    return rl.estimate_pf(rl.Problem(lambda **x: 3.5 * dim**0.5 - sum(x.values()), variables)).calls


def first_passage(pulses):
    """The largest response of a lightly damped oscillator to normal pulses, against 4 deviations."""
    t = 0.05 * np.arange(pulses)
    response = np.tril(toeplitz(np.exp(-0.04 * np.pi * t) * np.sin(2 * np.pi * t)))
    limit = 4 * np.linalg.norm(response[-1])
    variables = {f"x{i}": rl.Normal(0, 1) for i in range(pulses)}
    problem = rl.Problem(
        lambda **x: limit - np.abs(response @ [*x.values()]).max(axis=0), variables
    )
    return rl.estimate_pf(problem).calls


def surface(runs):
    x = dict(zip("abcd", np.random.default_rng(0).random((4, runs))))
    rl.fit_surface(x, np.exp(sum(x.values()))).covers(dict.fromkeys(x, 0.5))
    return runs


def samples(n):
    return rl.monte_carlo(cubic(), n).calls


def measured(job, size):
    """Seconds, calls and peak MB. The first run loads what SciPy loads on first use."""
    plane(2)
    start = time.perf_counter()
    calls, seconds = job(size), time.perf_counter() - start
    peak = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return seconds, calls, int(peak) / 1024


def scale():
    print("Each job in a new process")
    jobs = [(samples, 10**7), (samples, 10**8), (samples, 10**9), (plane, 100), (plane, 1000)]
    rows = {}
    for job, size in [*jobs, (first_passage, 200), (surface, 40_000)]:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            seconds, calls, peak = rows[job, size] = pool.submit(measured, job, size).result()
        print(f"  {job.__name__}({size:,}): {seconds:.2f} s, {calls:,} calls, {peak:.0f} MB")
    (t0, calls0, _), (t1, calls1, _) = rows[plane, 100], rows[plane, 1000]
    ratio = t1 / calls1 / (t0 / calls0)
    report("time per call, 1,000 variables over 100", ratio)


def reproduce():
    """The baseline has the same notebooks, cut down to their imports and one plot."""
    full, bare = Path("build/bench/full"), Path("build/bench/bare")
    for root in (full, bare):
        shutil.rmtree(root, ignore_errors=True)
        subprocess.run([*MAIN, "init", root], check=True, capture_output=True)
    for extra in ("comparison", "primer", "robustness"):
        (bare / f"notebooks/{extra}.py").unlink()
    for script in (bare / "notebooks").glob("*.py"):
        header, _, text = script.read_text("utf-8").partition("# %%")
        imports = [line for line in text.splitlines() if re.match(r"(import|from) [^(]*$", line)]
        imports.append("import scipy.optimize, scipy.stats")  # the library loads these on first use
        imports.append("from relialib_compendium.display import plots")
        plot = "figure, ax = plots.panels('one plot')\nax.plot([0, 1])\nplots.show(figure, 'one')\n"
        script.write_text("\n".join([header + "# %%", *imports, plot]), "utf-8")
    subprocess.run([*MAIN, "refresh", *_names(bare)], cwd=bare, check=True, capture_output=True)
    command = partial(subprocess.run, [*MAIN, "reproduce", *_names(bare)], check=True)
    t, _ = race({r: partial(command, cwd=r, stdout=subprocess.DEVNULL) for r in (full, bare)}, 3)
    print(f"reproduce: {t[full]:.0f} s; with notebooks that only import and plot, {t[bare]:.0f} s")
    report("of that baseline", t[full] / t[bare])


def _names(root):
    return [script.stem for script in sorted((root / "notebooks").glob("*.py"))]


if __name__ == "__main__":
    import peers  # here, so that the processes whose memory is measured do not load them

    parts = {
        part.__name__: part
        for part in (simulation, threads, searches, analyses, others, scale, reproduce)
    }
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"unknown parts {sorted(unknown)}; choose from {list(parts)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or parts:
        parts[name]()
