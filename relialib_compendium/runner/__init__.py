"""The `relialib` command: it runs, checks and publishes notebooks, and does no numerics."""

import os
import sys
from pathlib import Path


class RunError(Exception):
    """A failure to report in plain words, without a traceback."""


def to_type(command: str) -> str:
    """What to type for a `command` such as "report", with make if this run was started by it."""
    if os.environ.get("RELIALIB_BY_MAKE"):
        return f"`make {command}`"
    python = Path(sys.executable)
    if python.is_relative_to(Path.cwd()):
        python = python.relative_to(Path.cwd())
    program = f'"{python}"' if " " in str(python) else python
    return f"`{program} -m relialib {command}`"
