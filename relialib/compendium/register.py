"""One paper's claims and inputs, the verdicts so far, and the ways to show them."""

import os
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from . import plots
from .paper_table import PaperTable, in_paper_shape, listed
from .records import (
    CLAIM_COLUMNS,
    OPTIONAL_COLUMNS,
    VERDICTS,
    Row,
    output_folder,
    read_claims,
    verdicts_csv,
)
from .rules import Judgement, Printed
from .runs import Runs
from .sheet import Sheet


class Register:
    """The bookkeeping of a `Ledger`.

    Claims are named by their id without the paper's prefix. `parameters`, the notebook's globals,
    are compared with `inputs.toml`, so that a changed model cannot pass for the paper's.
    """

    def __init__(self, paper: str, parameters: Mapping[str, Any], data: str = "../data") -> None:
        self.paper = paper
        self.claims = {
            name.removeprefix(f"{paper}."): {column: row[column] for column in CLAIM_COLUMNS}
            for name, row in read_claims(Path(data, "claims.csv")).items()
            if row["paper"] == paper
        }
        groups = tomllib.loads(Path(data, "inputs.toml").read_text("utf-8")).get(paper, {})
        self.inputs = {name: value for group in groups.values() for name, value in group.items()}
        self._changes = [
            (pattern, f"{name} = {_shown(name, parameters[name])}")
            for pattern, group in groups.items()
            for name, value in group.items()
            if not _same(name, parameters[name], value)
        ]
        self._supplied: dict[str, str] = {}
        self.verdicts: dict[str, Row] = {}

    def printed(self, claim: str) -> list[float]:
        return [number.value for number in self._numbers(claim)]

    def changed(self, claim: str) -> str:
        """The changed parameters that bear on a claim, as text; empty if there are none."""
        return ", ".join(what for pattern, what in self._changes if fnmatchcase(claim, pattern))

    def supply(self, pattern: str, table: str, caveat: str = "") -> None:
        """Say that these claims are judged with an input that the paper does not give."""
        self._supplied[pattern] = (
            f"Supplied inputs ({Path(table).name}), not taken from the paper. {caveat}"
        )

    def cause(self, pattern: str, why: str, shown: bool) -> None:
        """Give the likely cause of the misses that match: `shown`, or only conjectured."""
        for row in (self.verdicts[name] for name in self._matching(pattern)):
            if row["verdict"] != "reproduced" and not row["inputs"]:
                marked = f"{'Shown' if shown else 'Conjectured'}: {why}"
                row["cause"] = " ".join(
                    filter(None, [row["cause"].replace(marked, "").strip(), marked])
                )

    def table(
        self, caption: str, header: Sequence[str], rows: Iterable[Sequence[Any]], remark: str = ""
    ) -> PaperTable:
        """A printed table in the paper's shape. An entry of a row is a `Cell`, or plain text."""
        return in_paper_shape(caption, header, rows, self.verdicts, remark)

    def in_text(self, caption: str, *patterns: str) -> PaperTable:
        """The claims that match, a row for each: for what a paper prints outside its tables."""
        return listed(caption, [self.verdicts[name] for name in self._matching(*patterns)])

    def show(self, *patterns: str) -> Sheet:
        """The claims that match, by id, with every column that `verdicts.csv` has for them."""
        names = self._matching(*patterns)
        filled = [c for c in OPTIONAL_COLUMNS if any(self.verdicts[n][c] for n in names)]
        columns = ("printed", "computed", "reference", "verdict", "note", *filled)
        rows = [{"claim": n} | {c: self.verdicts[n][c] for c in columns} for n in names]
        return Sheet(rows, anchors=[self.claims[name]["id"] for name in names])

    def figure(self, figure: Figure, name: str, play: Runs | None = None) -> None:
        """Save and display a figure. In the report, a slider under it can `play` the first run."""
        stamp = "CHANGED INPUTS: not the paper's model" if self._changes else ""
        plots.show(figure, f"{self.paper}_{name}", stamp, play)

    def close(self) -> Sheet:
        """Write the verdicts for the runner, and count them."""
        if unjudged := [name for name in self.claims if name not in self.verdicts]:
            raise ValueError(f"these claims have no verdict: {unjudged}")
        (output_folder("verdicts") / f"{self.paper}.csv").write_bytes(
            verdicts_csv(self.verdicts.values())
        )
        verdicts = [row["verdict"] for row in self.verdicts.values()]
        kinds = [v for v in VERDICTS if v in verdicts or v != "plausible"]  # only `Runs` earn it
        return Sheet([{verdict: verdicts.count(verdict) for verdict in kinds}])

    def __repr__(self) -> str:
        if changes := ", ".join(what for _, what in self._changes):
            return (
                f"CHANGED INPUTS: {changes}.\nResults that depend on them are not the paper's, "
                "and the prose below may not describe them."
            )
        return f"{len(self.claims)} printed results to judge, with the paper's inputs."

    def _numbers(self, claim: str) -> list[Printed]:
        return [Printed.parse(word) for word in self.claims[claim]["printed"].split()]

    def _matching(self, *patterns: str) -> list[str]:
        return [name for name in self.claims if any(fnmatchcase(name, p) for p in patterns)]

    def _record(self, claim: str, judgement: Judgement, control: str = "") -> None:
        row = (
            self.claims[claim]
            | judgement._asdict()
            | {"control": control, "cause": "", "inputs": ""}
        )
        for pattern, origin in self._supplied.items():
            if fnmatchcase(claim, pattern):
                row |= {"inputs": "supplied", "note": f"{origin.strip()} {row['note']}"}
        if changes := self.changed(claim):
            note = f"Changed inputs ({changes}): not the paper's result."
            row |= {"inputs": "changed", "verdict": "undetermined", "note": note}
        self.verdicts[claim] = row


def _same(name: str, value: Any, printed: Any) -> bool:
    if name.endswith("_table"):
        return os.path.realpath(value) == os.path.realpath(printed)
    return np.array_equal(value, printed)


def _shown(name: str, value: Any) -> Any:
    return Path(value).name if name.endswith("_table") else value
