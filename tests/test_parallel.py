"""The pool of the comparison and robustness notebooks."""

import os
import subprocess
import sys

from helpers import ROOT

SCRIPT = """
import os, time
from support import parallel

def wait():
    print("started", flush=True)
    time.sleep(600)

if __name__ == "__main__":
    os.sched_getaffinity = lambda pid: range(200)
    pids = parallel.results({i: os.getpid for i in range(500)})
    assert list(pids) == list(range(500)) and len(set(pids.values())) <= 8
    parallel.results({1: wait, 2: wait})
"""


def test_there_are_few_workers_and_they_end_when_their_parent_is_killed(tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    environment = os.environ | {"PYTHONPATH": str(ROOT / "notebooks")}
    with subprocess.Popen([sys.executable, script], env=environment, stdout=subprocess.PIPE) as run:
        assert run.stdout.readline().startswith(b"started")
        run.kill()
        run.communicate(timeout=120)  # which returns once no worker holds the pipe
