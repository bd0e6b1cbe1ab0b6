"""Importing relialib changes nothing in the user's process, and loads only what is used."""

import subprocess
import sys
import textwrap

from helpers import ROOT


def run(script):
    """Run a script in a new process, in which nothing has been imported yet."""
    command = [sys.executable, "-c", textwrap.dedent(script)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_importing_changes_no_setting():
    run("""
        import codecs, logging, os, random, signal, sys, threading, warnings
        import numpy as np
        import scipy.optimize, scipy.special, scipy.stats  # these add warning filters themselves

        def settings():
            return (
                list(warnings.filters), np.geterr(), np.get_printoptions(), dict(os.environ),
                random.getstate(), np.random.get_state()[1].tolist(), threading.active_count(),
                signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM),
                list(logging.root.handlers), list(sys.path), sys.stdout.errors, sys.excepthook,
            )

        before, handlers = settings(), []
        codecs.register_error = lambda name, handler: handlers.append(name)
        from relialib import *
        print(Problem(lambda x: x, {"x": Normal(3, 1)}))
        assert settings() == before
        assert not handlers
    """)


def test_the_allocator_is_tuned_by_the_first_analysis_and_not_by_importing():
    run("""
        import numpy as np

        sizes, empty = [], np.empty
        np.empty = lambda shape, *a, **k: sizes.append(shape) or empty(shape, *a, **k)
        import relialib as rl

        assert 2**21 not in sizes
        for _ in range(2):
            rl.monte_carlo(rl.Problem(lambda x: x, {"x": rl.Normal(3, 1)}), 100)
        assert sizes.count(2**21) == 1
    """)


def test_a_plain_problem_loads_nothing_optional():
    run("""
        import sys
        import relialib as rl
        from relialib.fosm import fosm

        rope = rl.Problem(lambda R, S: R - S, {"R": rl.Normal(100, 12), "S": 60}).replace(S=70)
        fosm(rope), rl.monte_carlo(rope, 100)
        optional = {
            "IPython", "matplotlib", "pandas", "relialib_extras.toolbox", "relialib._crashes",
            "relialib._raising", "relialib.from_scipy", "relialib._labels",
            "relialib.nataf",
        }
        assert not optional & set(sys.modules), optional & set(sys.modules)
    """)
