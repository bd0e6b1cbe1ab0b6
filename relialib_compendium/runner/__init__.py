"""The `relialib` command: it runs, checks and publishes notebooks, and does no numerics."""


class RunError(Exception):
    """A failure to report in plain words, without a traceback."""
