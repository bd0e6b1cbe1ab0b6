"""What the commands share: the claims, and a run's verdicts and figures beside them."""

import shutil
from contextlib import suppress
from pathlib import Path

from ..verdicts import inputs, published
from ..verdicts.records import Row, read_claims, read_verdicts
from . import RunError

MOST_SHOWN = 5  # of the cells that fail, and of the rows that differ


def checked_claims(root: Path) -> dict[str, Row]:
    """Read the claims, and warn of any entry of `inputs.toml` that guards none of them."""
    claims = read_claims(root / "data" / "claims.csv")
    with suppress(OSError, ValueError):  # a notebook that needs that file will say what is wrong
        _, spare = inputs.read_all(root / "data" / "inputs.toml", claims.values())
        for message in spare:
            print(f"  warning: {message}")
    return claims


def clear(*folders: Path) -> None:
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


def figures(root: Path, output: Path, pattern: str = "*.png") -> dict[Path, bytes]:
    return {root / "figures" / p.name: p.read_bytes() for p in output.glob(f"figures/{pattern}")}


def marked(root: Path, verdicts: dict[str, Row]) -> list[Row]:
    """The rows, with the published verdict beside those of the reader's own run."""
    committed = published.read(root / "data")
    return [published.marked(row, committed) for row in verdicts.values()]


def collect(output: Path, claims: dict[str, Row]) -> dict[str, Row]:
    """The verdicts that the notebooks wrote, in the order of the claims."""
    rows = {k: v for file in output.glob("verdicts/*.csv") for k, v in read_verdicts(file).items()}
    return {name: rows[name] for name in claims if name in rows}


def unexpected(verdicts: dict[str, Row], claims: dict[str, Row], every: bool) -> list[str]:
    """A line on each verdict that is not the expected one, and on any missing if `every` is due."""
    lines = [f"{name}: no verdict" for name in claims if every and name not in verdicts]
    for name, row in verdicts.items():
        expected = claims[name]["expected"]
        if expected and row["verdict"] != expected:
            lines.append(f"{name}: expected {expected}, but it is {_with_evidence(row)}")
    return lines


def to_enter(verdicts: dict[str, Row], claims: dict[str, Row]) -> list[str]:
    """A line on each claim whose `expected` is blank, with the verdict to enter there."""
    return [
        f"{name}: `expected` is blank in data/claims.csv. If you agree, enter {_with_evidence(row)}"
        for name, row in verdicts.items()
        if not claims[name]["expected"]
    ]


def _with_evidence(row: Row) -> str:
    values = {"printed": row["printed"], "ours": row["computed"], "reference": row["reference"]}
    numbers = ", ".join(f"{name} {value}" for name, value in values.items() if value)
    return f"{row['verdict']} ({numbers}). {row['note']}"


def require(problems: list[str], remark: str = "") -> None:
    if problems:
        raise RunError("\n  ".join(["the check FAILED", *problems, remark]).rstrip())
