"""The `relialib` command: it runs, checks and publishes notebooks, and does no numerics."""

import os
import shutil
import sys
from pathlib import Path


class RunError(Exception):
    """A failure to report in plain words, without a traceback."""


def to_type(command: str) -> str:
    """What to type for a `command` such as "report", in the way that this run was started."""
    if os.environ.get("RELIALIB_BY_MAKE"):
        return f"`make {command}`"
    program = Path(sys.argv[0])
    if program.stem != "relialib":
        return f"`{_short(Path(sys.executable))} -m relialib {command}`"
    on_path = shutil.which("relialib")
    if on_path and Path(on_path).parent == program.parent:
        return f"`relialib {command}`"
    return f"`{_short(program.with_suffix(''))} {command}`"


def _short(program: Path) -> str:
    """A program's path, from this folder if it lies inside."""
    if program.is_relative_to(Path.cwd()):
        program = program.relative_to(Path.cwd())
    return f'"{program}"' if " " in str(program) else str(program)
