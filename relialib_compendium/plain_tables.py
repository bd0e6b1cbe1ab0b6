"""Reading the plain CSV files in `data/`. Any other table goes to the forgiving reader."""

import csv
import re
from pathlib import Path
from typing import Any

import relialib as rl

# What counts as a plain table of variables. It is narrow on purpose: the forgiving reader must
# find nothing to say of such a table, where a longer name or another unit may hold a factor.
FAMILIES = {
    "normal": (rl.Normal, ["mean", "std"]),
    "lognormal": (rl.LogNormal, ["mean", "std"]),
    "interval": (rl.Interval, ["lower", "upper"]),
}
HEADERS = (
    ["name", "distribution", "mean", "std", "unit"],
    ["name", "distribution", "mean", "std", "lower", "upper", "unit"],
)
UNITS = ("", "mm", "m", "N", "kN", "N/mm", "MPa")
MAX_BYTES, MAX_ROWS = 5_000_000, 50_000  # of any table: the forgiving reader refuses a larger one
NAME = re.compile(r"[A-Za-z][xyz0-9]?")
NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?")


def plain_rows(path: Path) -> list[dict[str, str]]:
    """The rows of a plain CSV file, by column. There are none if the file is not plain.

    Plain is UTF-8 with commas, a header of lower-case words, and full rows of one line each.
    """
    try:
        if Path(path).stat().st_size > MAX_BYTES:
            return []
        with open(path, encoding="utf-8-sig", newline="") as file:
            header, *rows = csv.reader(file, strict=True)
    except OSError as error:
        raise unreadable(path, error) from error
    except (ValueError, csv.Error):
        return []
    if len(rows) >= MAX_ROWS or len(set(header)) < len(header):
        return []
    if not all(re.fullmatch("[a-z]+", t) for t in header):
        return []
    for row in rows:
        is_full = len(row) == len(header) and row[0][:1].isalnum()  # and so is no comment
        if not (is_full and all(cell.isprintable() and cell == cell.strip() for cell in row)):
            return []
    return [dict(zip(header, row)) for row in rows]


def unreadable(path: Path, error: OSError) -> ValueError:
    """The error for a table that cannot be opened. It names the folder, as a notebook has its own."""
    where = "" if Path(path).is_absolute() else f". It was looked for from {Path.cwd()}"
    return ValueError(f"{path}: cannot be read: {error.strerror}{where}")


def read_variables(path: str | Path) -> dict[str, Any]:
    """Read a table of variables as `relialib.read_variables` does.

    A plain table, such as `data/cantilever.csv`, is read without `relialib_extras`.

    Parameters
    ----------
    path
        The table's file.

    Returns
    -------
    dict
        For each name a distribution, an `Interval` or a number.
    """
    is_csv = isinstance(path, str | Path) and Path(path).suffix == ".csv" and Path(path).is_file()
    rows = plain_rows(Path(path)) if is_csv else []
    variables = {row.get("name", ""): _plain_variable(row) for row in rows}
    if rows and len(variables) == len(rows) and all(variables.values()):
        return variables
    from relialib_extras import tables

    return tables.read_variables(path)


def _plain_variable(row: dict[str, str]) -> Any:
    """The variable in a row, or None if the row is in any doubt."""
    if list(row) not in HEADERS or row["distribution"] not in FAMILIES:
        return None
    family, parameters = FAMILIES[row["distribution"]]
    given = {k: row[k] for k in ("mean", "std", "lower", "upper") if row.get(k)}
    if list(given) != parameters or not all(map(NUMBER.fullmatch, given.values())):
        return None
    if not NAME.fullmatch(row["name"]) or row["unit"] not in UNITS:
        return None
    try:
        return family(*map(float, given.values()), unit=row["unit"])
    except ValueError:
        return None
