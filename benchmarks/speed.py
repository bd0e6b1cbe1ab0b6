"""Time relialib beside its peers, interleaved. Run it with `make bench [PARTS="form scale"]`."""

import os
import platform
import shutil
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import peers

import relialib as rl

N = 10**7
MAIN = [str(Path(".venv/bin/python").absolute()), "-m", "relialib"]


def cubic():
    return rl.Problem(peers.cubic, {"x1": rl.Normal(10, 2), "x2": rl.Normal(2.5, 0.375)})


def cubic_by_products():
    """Not a target: it shows how much of the cubic's time is NumPy's `x2**3`."""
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


def report(what, ratio, target, met):
    print(f"  {what}: {ratio:.2f}x (target: {target}) {'met' if met else 'MISSED'}", flush=True)


def draw_normals(dim):
    """The quickest way that NumPy has, on one thread."""
    generator, block = np.random.Generator(np.random.SFC64(1)), np.empty((dim, 20_000))
    for _ in range(N // 20_000):
        generator.standard_normal(out=block)


def simulation():
    for problem in (cubic, cubic_by_products, cantilever):
        name = problem.__name__
        trial = {
            b: partial(peers.ot_monte_carlo, name.split("_")[0], 10**6, b)
            for b in (500, 2000, 10**4, 10**5)
        }
        times = race(trial, 3)[0]
        block = min(times, key=times.get)
        work = {
            "ours": partial(lambda p: rl.monte_carlo(p(), N).pf, problem),
            "OpenTURNS": partial(peers.ot_monte_carlo, name.split("_")[0], N, block),
            "normals": partial(draw_normals, len(problem().names)),
        }
        t, pf = race(work, 7)
        assert abs(pf["ours"] / pf["OpenTURNS"] - 1) < 0.03
        print(f"Monte Carlo, {name}: {t['ours']:.2f} s; OpenTURNS at its best block, {block}")
        ahead, behind = t["OpenTURNS"] / t["ours"], t["ours"] / t["normals"]
        report("faster than OpenTURNS", ahead, "4 or more", ahead >= 4)
        report("of the time to draw the normals", behind, "1.25 or less", behind <= 1.25)


def searches():
    def ours(method):
        return sum(run.calls for run in rl.form_runs(cubic(), method, range(100)))

    methods = ("immune", "bat", "beetle")
    t, calls = race({m: partial(ours, m) for m in methods} | {"niapy": peers.niapy_bat}, 5)
    each = {name: 1e6 * t[name] / calls[name] for name in t}
    print(f"Searches, 100 seeded runs on the cubic; niapy takes {each['niapy']:.0f} us per call")
    for m in methods:
        ratio = each["niapy"] / each[m]
        report(f"{m}, {each[m]:.2f} us, faster than niapy", ratio, "50 or more", ratio >= 50)


def form():
    t, betas = race({"ours": lambda: rl.form(cubic(), "hlrf").beta} | peers.FORMS, 200)
    print(f"HL-RF on the cubic, set-up included: {1000 * t['ours']:.2f} ms")
    for peer in peers.FORMS:
        assert abs(betas[peer] - betas["ours"]) < 1e-3
        report(f"faster than {peer}", t[peer] / t["ours"], "over 1", t[peer] > t["ours"])


def scale():
    print("Monte Carlo on the cubic, each size in a new process")
    code = (
        "import relialib as rl, resource, sys, time; "
        "v = {'x1': rl.Normal(10, 2), 'x2': rl.Normal(2.5, 0.375)}; t = time.perf_counter(); "
        "rl.monte_carlo(rl.Problem(lambda x1, x2: 18.46 - 7.48 * x1 / x2**3, v), 10**%d); "
        "t = time.perf_counter() - t; status = open('/proc/self/status').read(); "
        "print(t, status.split('VmHWM:')[1].split()[0])"
    )
    for power in (7, 8, 9):
        seconds, kilobytes = subprocess.check_output([MAIN[0], "-c", code % power]).split()
        print(
            f"  n = 1e{power}: {float(seconds):.2f} s, peak memory {int(kilobytes) / 1024:.0f} MB"
        )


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
        imports = [line for line in text.splitlines() if line.startswith(("import ", "from "))]
        imports.append("import scipy.optimize, scipy.stats")  # the library loads these on first use
        plot = "figure, ax = plots.panels('one plot')\nax.plot([0, 1])\nplots.show(figure, 'one')\n"
        script.write_text("\n".join([header + "# %%", *imports, plot]), "utf-8")
    subprocess.run([*MAIN, "refresh", *_names(bare)], cwd=bare, check=True, capture_output=True)
    command = partial(subprocess.run, [*MAIN, "reproduce", *_names(bare)], check=True)
    t, _ = race({r: partial(command, cwd=r, stdout=subprocess.DEVNULL) for r in (full, bare)}, 3)
    print(f"reproduce: {t[full]:.0f} s; with notebooks that only import and plot, {t[bare]:.0f} s")
    report("of that baseline", t[full] / t[bare], "2.5 or less", t[full] <= 2.5 * t[bare])


def _names(root):
    return [script.stem for script in sorted((root / "notebooks").glob("*.py"))]


if __name__ == "__main__":
    parts = {part.__name__: part for part in (simulation, searches, form, scale, reproduce)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"unknown parts {sorted(unknown)}; choose from {list(parts)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or parts:
        parts[name]()
