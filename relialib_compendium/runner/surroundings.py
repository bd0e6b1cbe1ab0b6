"""What the commands and their kernels run under: environment variables, and a lock."""

import os
import re
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..verdicts.published import REFRESHING

# Python's variables that say where its files are. The others change how a notebook runs.
PLACES = "PYTHON(PATH|HOME|PLATLIBDIR|USERBASE|NOUSERSITE|PYCACHEPREFIX|DONTWRITEBYTECODE)"


def isolate(build: Path) -> None:
    """Keep the user's settings and home folder out of this process and its kernels."""
    for name in ("MPLBACKEND", "MATPLOTLIBRC", "PYTEST_ADDOPTS", "PYTEST_PLUGINS", REFRESHING):
        os.environ.pop(name, None)
    os.environ["MPLCONFIGDIR"] = str(build / f"matplotlib-{version('matplotlib')}")
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        os.environ[name] = str(build / "jupyter")
    use_this_python()
    # The command itself warns of a spare entry. In a cell's output, that would fail nbval.
    os.environ["PYTHONWARNINGS"] = "ignore:inputs.toml"


def use_this_python() -> None:
    """Make the kernels run this Python and this copy of relialib, whatever else is installed."""
    for name in list(os.environ):
        if name.startswith("PYTHON") and not re.fullmatch(PLACES, name):
            del os.environ[name]
    os.environ["JUPYTER_PATH"] = str(Path(sys.prefix, "share", "jupyter"))
    os.environ["PYTHONUTF8"] = "1"
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # or Colab's ipykernel warns at every start
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are tiny; threads only spin
    # The user's own folders stay, in full, as a kernel starts in another working directory.
    given = os.environ.get("PYTHONPATH")
    folders = [os.path.abspath(folder) for folder in given.split(os.pathsep)] if given else []
    checkout = Path(__file__).parents[2]
    if (checkout / "pyproject.toml").exists():
        folders.insert(0, str(checkout))
    if folders:
        os.environ["PYTHONPATH"] = os.pathsep.join(dict.fromkeys(folders))


def turn(root: Path, work: str) -> Any:
    """A lock for a `with` block, which first waits for any other process that does this `work`."""
    from filelock import FileLock, Timeout  # `init` and `migrate` do without it

    lock = FileLock(root / "build" / "locks" / work)
    try:
        return lock.acquire(blocking=False)
    except Timeout:
        print(f"  waiting for another {work} in this folder to finish ...", flush=True)
        return lock.acquire()
