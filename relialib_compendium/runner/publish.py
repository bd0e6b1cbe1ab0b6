"""Writing committed files: whole or not at all, and only where they have changed."""

import io
import os
import signal
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from . import RunError


def publish(files: dict[Path, bytes]) -> None:
    """Write each file beside its place, which may be on any drive, and then move them all in."""
    old = {path: path.read_bytes() for path in files if path.exists()}
    changed = [path for path in files if files[path] != old.get(path)]
    staged = {path: path.with_name(f".{path.name}.new") for path in changed}
    try:
        with ExitStack() as afterwards, ExitStack() as undo:
            for path in changed:
                path.parent.mkdir(exist_ok=True)
                afterwards.callback(staged[path].unlink, missing_ok=True)
                staged[path].write_bytes(files[path])
            for interrupt in (signal.SIGINT, signal.SIGTERM):
                handler = signal.signal(interrupt, signal.SIG_IGN)
                afterwards.callback(signal.signal, interrupt, handler)
            for path in changed:
                os.replace(staged[path], path)  # Windows refuses if a program has the file open
                undo.callback(_put_back, path, old.get(path))
            undo.pop_all()
    except OSError as error:
        raise RunError(
            f"{path} cannot be written: {error.strerror}. No file was changed."
        ) from None


def _put_back(path: Path, content: bytes | None) -> None:
    if content is None:
        path.unlink()
    else:
        path.write_bytes(content)


def looks_the_same(path: Path, png: bytes) -> bool:
    """Another machine may shade a few pixels differently, which is no reason to dirty a checkout."""
    if not path.exists():
        return False
    if path.read_bytes() == png:
        return True
    from matplotlib.image import imread

    try:
        old, new = imread(path), imread(io.BytesIO(png))
    except (OSError, SyntaxError):  # not a PNG
        return False
    return old.shape == new.shape and bool(np.mean(np.abs(old - new).max(axis=2) > 0.1) < 0.002)
