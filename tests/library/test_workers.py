import ctypes
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client
from helpers import ROOT

import relialib as rl

VARIABLES = {"a": rl.LogNormal(10, 2), "b": rl.Normal(4, 1)}


@pytest.fixture(
    scope="module",
    params=["threads", *(pytest.param(k, marks=pytest.mark.slow) for k in ("processes", "dask"))],
)
def executor(request):
    if request.param == "dask":
        local = {"host": "127.0.0.1", "dashboard_address": None}
        with Client(n_workers=2, threads_per_worker=1, **local) as client:
            yield client.get_executor()
    elif request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        with ThreadPoolExecutor(3) as pool:
            yield pool


def analyses(problem, **where):
    small = {"population": 10, "iterations": 3, "max_rounds": 2, "strict": False}
    return [
        rl.monte_carlo(problem, 100_001, seed=3, **where),
        rl.estimate_pf(problem, seed=3, **where),
        *(rl.form(problem, m, seed=3, **small, **where) for m in ("immune", "bat", "beetle")),
        rl.form(problem, seed=3, **where),
    ]


@pytest.mark.parametrize("vectorized", [True, False])
def test_one_answer_on_any_workers(executor, vectorized):
    problem = rl.Problem(lambda a, b: a - b, VARIABLES, {("a", "b"): 0.3}, vectorized=vectorized)
    alone = analyses(rl.Problem(problem.g, VARIABLES, problem.correlation), workers=1)
    spread = analyses(problem, executor=executor)
    assert spread == analyses(problem, workers=3) == analyses(problem)
    assert [result.pf for result in spread] == [result.pf for result in alone]


@pytest.mark.parametrize("vectorized", [True, False])
@pytest.mark.parametrize("analysis", [rl.monte_carlo, rl.form])
def test_an_exception_arrives_with_its_point(executor, analysis, vectorized):
    def g(a, b):
        if np.any(b > 6):
            b *= 0  # changing the arguments must not change the point reported
            raise ZeroDivisionError("mesh failed")
        return a - b

    with pytest.raises(ZeroDivisionError, match="mesh failed") as caught:
        analysis(rl.Problem(g, VARIABLES, vectorized=vectorized), executor=executor)
    assert caught.value.point["b"] > 6
    assert f"b = {caught.value.point['b']}" in caught.value.__notes__[0]


def test_an_exception_that_cannot_be_unpickled_does_not_break_the_pool(executor):
    class SolverError(Exception):
        def __init__(self, code, text):
            super().__init__(f"{code}: {text}")

    def g(a, b):
        raise SolverError(3, "diverged")

    with pytest.raises(Exception, match="3: diverged") as caught:
        rl.form(rl.Problem(g, VARIABLES, vectorized=False), executor=executor)
    assert set(caught.value.point) == {"a", "b"}


class Recording(ThreadPoolExecutor):
    def __init__(self):
        super().__init__(2)
        self.futures, self.most_in_flight = [], 0

    def submit(self, *arguments):
        self.futures.append(super().submit(*arguments))
        self.most_in_flight = max(self.most_in_flight, sum(not f.done() for f in self.futures))
        return self.futures[-1]


@pytest.mark.parametrize(("vectorized", "n"), [(True, 10**7), (False, 10**5)])
def test_tasks_are_large_and_few_are_in_flight(vectorized, n):
    with Recording() as pool:
        rl.monte_carlo(rl.Problem(lambda a: a, VARIABLES, vectorized=vectorized), n, executor=pool)
    assert pool.most_in_flight <= 4 < len(pool.futures) < n / 100


@pytest.mark.parametrize(
    "analysis", [rl.monte_carlo, rl.estimate_pf, lambda p, **k: rl.form(p, "bat", **k)]
)
def test_a_scalar_g_runs_on_several_workers_and_stops_at_ctrl_c(analysis, ctrl_c):
    threads = []

    def g(a, b):
        threads.append(threading.get_ident())
        if len(threads) == 30:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        assert len(threads) < 1000, "Ctrl-C was ignored"
        time.sleep(0.05)
        return math.log(a) - b

    with pytest.raises(KeyboardInterrupt):
        analysis(rl.Problem(g, VARIABLES, vectorized=False), workers=2)
    for thread in threading.enumerate():
        if thread.ident in threads:
            thread.join()
    assert len(set(threads)) == 2 and len(threads) < 50


def test_by_default_a_g_with_state_is_never_called_twice_at_once():
    scratch = {}

    def g(a, b):
        scratch["margin"] = a - b
        time.sleep(0.002)
        return scratch.pop("margin")

    pure = rl.Problem(lambda a, b: np.exp(0) * a - b, VARIABLES)
    assert rl.monte_carlo(rl.Problem(g, VARIABLES)) == rl.monte_carlo(pure)


def test_no_executor_answers_from_memory(executor, tmp_path):
    path = tmp_path / "factor"
    problem = rl.Problem(lambda a, b: float(path.read_text()) * a - 2 * b, VARIABLES)
    for step in range(30):
        path.write_text(str(1 + step / 200))
        assert rl.monte_carlo(problem, 10_000, executor=executor) == rl.monte_carlo(problem, 10_000)


SCRIPT = """
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
import pytest
from scipy import stats
import relialib as rl

FACTOR, LOCK = 1.0, threading.Lock()
ROPE = {"R": rl.Normal(100, 12), "S": rl.Normal(60, 9)}

def start(factor):
    global FACTOR
    FACTOR = factor

def factored(R, S):
    return R - FACTOR * S

def locked(R, S):
    with LOCK:
        return R - S

def betas(g, pool):
    problem = rl.Problem(g, ROPE)
    return rl.form(problem, "hlrf", executor=pool).beta, rl.monte_carlo(problem, executor=pool).beta

if __name__ == "__main__":
    with ProcessPoolExecutor(1, get_context("spawn"), start, (1.5,)) as pool:
        assert all(abs(beta - 0.5536) < 0.01 for beta in betas(factored, pool))
        with pytest.raises(ValueError, match="initializer"):
            betas(lambda R, S: factored(R, S), pool)

    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert all(abs(beta - 8 / 3) < 0.02 for beta in betas(locked, pool))
        newer = rl.Problem(factored, {"R": 10, "S": stats.exp(stats.Normal())})
        assert rl.monte_carlo(newer, 10**5, executor=pool) == rl.monte_carlo(newer, 10**5)
        FACTOR = 1.5  # with no initializer, g takes this along
        assert all(abs(beta - 0.5536) < 0.01 for beta in betas(factored, pool))
"""


def test_a_scripts_g_sees_the_right_globals_in_a_process_pool(tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, script], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


COMPILED, LOCK = ctypes.pythonapi.Py_IsInitialized, multiprocessing.Lock()


@pytest.mark.parametrize("uses", ["COMPILED()", "LOCK"])
def test_a_scripts_g_that_cloudpickle_cannot_send_goes_by_its_name(uses, monkeypatch):
    script = vars(sys.modules["__main__"])
    for name, value in {"COMPILED": COMPILED, "LOCK": LOCK, "solver": None}.items():
        monkeypatch.setitem(script, name, value)
    exec(f"def solver(x): return 1 - x if {uses} else x", script)
    problem = rl.Problem(script["solver"], {"x": rl.Normal(0, 1)})
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        assert rl.monte_carlo(problem, 10**4, executor=pool) == rl.monte_carlo(problem, 10**4)
