"""Making commands take turns where they would write the same files."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

RETRY_SECONDS = 0.2


@contextmanager
def exclusive(file: Path, rival: str) -> Iterator[None]:
    """Hold a lock on `file`, first waiting for any `rival` command that has it.

    The operating system keeps the lock, so a command that is killed leaves none behind.
    """
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("ab") as handle:
        if _is_taken(handle):
            print(f"  waiting for {rival} in this folder to finish ...", flush=True)
            while _is_taken(handle):
                time.sleep(RETRY_SECONDS)
        yield


def _is_taken(handle: IO[bytes]) -> bool:
    """Try to lock an open file, and say whether another process was there first."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(handle.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return True
    except OSError as error:  # some network drives have no locks
        print(f"  warning: no lock on this drive ({error.strerror}); run one command at a time")
    return False
