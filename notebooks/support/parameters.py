"""Whole-number parameters. Plain papermill gives 1e2 as a float with -p, and as text with -y."""


def make_whole(notebook: dict, names: str) -> None:
    """Turn each of a notebook's variables in `names` into an int. Raise if one is not whole."""
    for name in names.split():
        given = notebook[name]
        try:
            is_whole = float(given).is_integer()
        except (TypeError, ValueError):
            is_whole = False
        if not is_whole:
            raise ValueError(f"{name} must be a whole number, not {given!r}")
        notebook[name] = given if isinstance(given, int) else int(float(given))
