"""Writing committed files: whole or not at all, and only where they have changed."""

import io
import os
import signal
from pathlib import Path

import numpy as np


def publish(files: dict[Path, bytes], staging: Path) -> None:
    """Stage every file first, then move them all into place with interrupts held off."""
    changed = [
        path for path, data in files.items() if not path.exists() or path.read_bytes() != data
    ]
    staging.mkdir(parents=True, exist_ok=True)
    for path in changed:
        path.parent.mkdir(exist_ok=True)
        (staging / path.name).write_bytes(files[path])
    handlers = {s: signal.signal(s, signal.SIG_IGN) for s in (signal.SIGINT, signal.SIGTERM)}
    try:
        for path in changed:
            os.replace(staging / path.name, path)
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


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
