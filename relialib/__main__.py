"""`python -m relialib` runs the installed `relialib` command, with this Python."""

from importlib.metadata import entry_points

if __name__ == "__main__":
    command = entry_points(group="console_scripts")["relialib"].load()
    raise SystemExit(command())
