"""One paper's claims and inputs, the verdicts so far, and the ways to show them."""

from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from relialib.as_printed import Runs

from ..display import plots
from ..display.paper_table import PaperTable, in_paper_shape, listed
from ..display.plain_text import PlainText, verdict_table
from ..display.sheet import Sheet
from . import inputs, published, records, tally, wording
from .records import BETA_AND_PF, CLAIM_COLUMNS, VERDICTS, Cause, Row
from .rules import Judgement, Printed


class Register:
    """The bookkeeping of a `Ledger`.

    `claims` holds the paper's rows of `claims.csv` by the claim's name, and `inputs` the printed
    or chosen value of each parameter.
    """

    def __init__(
        self,
        paper: str,
        parameters: Mapping[str, Any],
        data: str = "../data",
        *,
        control: bool = True,
    ) -> None:
        self._with_control = control
        self.paper, self._claims_file = paper, Path(data, "claims.csv")
        every_claim = records.read_claims(self._claims_file)
        self.claims = {
            name.removeprefix(f"{paper}."): {column: row[column] for column in CLAIM_COLUMNS}
            for name, row in every_claim.items()
            if row["paper"] == paper
        }
        if not self.claims:
            papers = sorted({row["paper"] for row in every_claim.values()})
            raise ValueError(f"{self._claims_file}: no paper is called {paper!r}, only {papers}")
        inputs_file, self._variables = Path(data, "inputs.toml"), parameters
        self._groups = inputs.read_inputs(inputs_file, paper, every_claim.values())
        self._our_run = self._groups.pop(inputs.OUR_RUN, {})
        self.inputs = inputs.parameters(self._groups)
        if unknown := [name for name in self.inputs | self._our_run if name not in parameters]:
            raise ValueError(f"{inputs_file}: the notebook has no parameter {unknown[0]!r}")
        inputs.check_kinds(self.inputs, parameters)
        self._published = published.read(Path(data))
        self._supplied: dict[str, tuple[str, str]] = {}  # a pattern: its file's name, and a caveat
        self._rows: dict[str, Row] = {}

    @property
    def verdicts(self) -> dict[str, Row]:
        """The verdicts so far by the claim's name, marked where they are not the published ones."""
        changes = self.changes()
        return {
            claim: published.marked(_unless_changed(claim, row, changes), self._published)
            for claim, row in self._rows.items()
        }

    def printed(self, claim: str) -> list[float]:
        """The numbers that a claim prints, in order."""
        return [number.value for number in self._numbers(claim)]

    def changes(self, claim: str | None = None) -> list[inputs.Change]:
        """The ways in which the inputs are not those of `inputs.toml`: all, or those of one claim."""
        found = inputs.changes(self._groups, self._variables)
        return [each for each in found if claim is None or each.bears_on(claim)]

    def changed(self, claim: str | None = None, mark: str | None = None) -> str:
        """The `changes` in words, such as "load = 70", or nothing if there are none.

        The `mark` "changed" keeps only those to printed inputs, and "supplied" the others.
        """
        return inputs.in_words(self.changes(claim), mark)

    def supply(self, pattern: str, table: Any, caveat: str = "") -> None:
        """Say that the claims that match will be judged with a file that the paper does not give.

        `table` is its path or a DataFrame, and `caveat` a sentence to add to their reasons.
        """
        self._matching(pattern)
        self._supplied[pattern] = inputs.table_name(table), caveat

    def shown(self, pattern: str, why: str, when: bool) -> None:
        """Give the `cause` of some misses, but only `when` this run has shown it."""
        if when:
            self.cause(pattern, why, shown=True)

    def conjectured(self, pattern: str, why: str) -> None:
        """Give a possible `cause` of some misses, which nothing here can prove."""
        self.cause(pattern, why, shown=False)

    def cause(self, pattern: str, why: str, shown: bool) -> None:
        """Add a cause to those matching results that are neither reproduced nor undetermined.

        `why` is in words that follow a colon. Unless this run has `shown` it, it is a conjecture.
        """
        for claim in self._judged(pattern):
            row = self._rows[claim]
            if row["verdict"] not in ("reproduced", "undetermined"):
                records.add_cause(row, Cause(why, shown))

    def open_with(self, pattern: str, finding: str) -> None:
        """Put the main `finding`, a sentence, first in the reason of each matching result that differs."""
        for claim in self._judged(pattern):
            row = self._rows[claim]
            if row["verdict"] == "differs":
                row["note"] = f"{finding} {row['note']}"

    def table(
        self, caption: str, header: Sequence[str], rows: Iterable[Sequence[Any]], remark: str = ""
    ) -> PaperTable:
        """Rebuild a printed table, with our value and the verdict beside each result.

        An entry of a row is a `paper_table.Cell` for a result, and otherwise text. `remark` goes
        under the table. This gives a DataFrame of text, with its reasons in `attrs["reasons"]`.
        """
        return in_paper_shape(caption, header, rows, self.verdicts, remark)

    def in_text(self, caption: str, *patterns: str) -> PaperTable:
        """List the results that match, which the paper prints outside its tables, as `table` does."""
        verdicts = self.verdicts
        return listed(caption, [verdicts[claim] for claim in self._judged(*patterns)])

    def tabulated(self) -> PlainText:
        """List each tabulated β and Pf judged so far, in plain text that nbval compares by row."""
        verdicts = self.verdicts
        judged = [verdicts[name] for name in self.claims if name in verdicts]
        return verdict_table(tally.groups(judged).get(tally.TABULATED, []))

    def figure(self, figure: Figure, name: str, play: Runs | None = None) -> None:
        """Save and display a figure, with a warning across it if any input is changed or supplied.

        Its file is named by the paper's key and `name`. If `play` holds runs in two variables, a
        slider in the report plays the first.
        """
        plots.show(figure, f"{self.paper}_{name}", self.stamp, play)

    @property
    def stamp(self) -> str:
        """What is written across a figure if any input is changed or supplied, or else nothing."""
        if self.changed(mark="changed"):
            return f"{wording.CHANGED}: not the paper's model"
        return f"{wording.SUPPLIED}: not taken from the paper" if self.changes() else ""

    def summary(self) -> Sheet:
        """Write the verdicts for the `relialib` command, and count them. A notebook ends with this.

        Every claim must have a verdict by now.
        """
        self._judged("*")
        rows = list(self.verdicts.values())
        file = records.output_folder("verdicts") / f"{self.paper}.csv"
        file.write_bytes(records.verdicts_csv(rows))
        counts = tally.headline(rows)
        return Sheet.of({"What the paper prints": counts, "Verdicts": counts.values()})

    def __repr__(self) -> str:
        lines = []
        if changed := self.changed(mark="changed"):
            lines.append(f"{wording.CHANGED}: {changed}.")
            lines.append("Results that depend on them are not the paper's, and get no verdict.")
        if supplied := self.changed(mark="supplied"):
            lines.append(f"{wording.SUPPLIED}: {supplied}.")
            lines.append("They are not taken from the paper. Verdicts that rest on them say so.")
        if lines:
            return "\n".join([*lines, "The prose below may not describe this run."])
        opening = f"{len(self.claims)} printed results to judge."
        if own := inputs.in_words(inputs.changes({"*": self._our_run}, self._variables)):
            return f"{opening} This is your own run, with {own}. No other parameter is changed."
        return f"{opening} No parameter is changed or supplied."

    def _forget_supplied(self, name: str) -> None:
        """Undo `supply` for a claim or prefix: a live notebook may have dropped the table since."""
        for pattern in list(self._supplied):
            if pattern == name or pattern.startswith(f"{name}."):
                del self._supplied[pattern]

    def _quantity(self, claim: str) -> str:
        """What a claim prints: its quantity, or "beta" or "pf" if only its id says so."""
        quantity, ending = self._claim(claim)["quantity"], claim.rpartition(".")[2]
        if quantity not in BETA_AND_PF and ending in BETA_AND_PF:
            return ending
        return quantity

    def _pair(self, prefix: str) -> dict[str, str]:
        """Those of the claims `prefix`.beta and `prefix`.pf that exist, by their quantity."""
        claims = {quantity: f"{prefix}.{quantity}" for quantity in BETA_AND_PF}
        return {quantity: claim for quantity, claim in claims.items() if claim in self.claims}

    def _beta_and_pf(self, name: str) -> dict[str, str]:
        """The claims that a name stands for, by quantity: a prefix's β and Pf, or one claim."""
        if pair := self._pair(name):
            return pair
        if name not in self.claims:
            raise ValueError(
                f"{self._claims_file}: there is no claim {self.paper}.{name}, nor one with .beta "
                "or .pf after that"
            )
        quantity = self._quantity(name)
        if quantity not in BETA_AND_PF:
            raise self._error(name, f"this rule needs the quantity beta or pf, not {quantity!r}")
        return {quantity: name}

    def _numbers(self, claim: str, count: int | None = None) -> list[Printed]:
        """The numbers that a claim prints. There must be at least one, and `count` if given."""
        text = self._claim(claim)["printed"]
        try:
            numbers = [Printed.parse(word) for word in text.split()]
        except ValueError as error:
            raise self._error(claim, str(error)) from None
        if not numbers:
            raise self._error(claim, "the printed value is empty")
        if count not in (None, len(numbers)):
            raise self._error(claim, f"expected {count} printed number(s), but found {text!r}")
        return numbers

    def _number(self, claim: str) -> Printed:
        return self._numbers(claim, 1)[0]

    def _error(self, claim: str, cause: str) -> ValueError:
        return ValueError(f"{self._claims_file}, {self.paper}.{claim}: {cause}")

    def _claim(self, name: str) -> Row:
        if name not in self.claims:
            raise ValueError(f"{self._claims_file}: there is no claim {self.paper}.{name}")
        return self.claims[name]

    def _matching(self, *patterns: str) -> list[str]:
        for pattern in patterns:
            if not any(fnmatchcase(name, pattern) for name in self.claims):
                raise ValueError(
                    f"{self._claims_file}: the pattern {pattern!r} matches no claim of "
                    f"{self.paper}. Leave out the paper's prefix, as in {next(iter(self.claims))!r}."
                )
        return [name for name in self.claims if any(fnmatchcase(name, p) for p in patterns)]

    def _judged(self, *patterns: str) -> list[str]:
        """The claims that match, which must all have a verdict."""
        names = self._matching(*patterns)
        if unjudged := [name for name in names if name not in self._rows]:
            raise ValueError(f"these claims have no verdict: {unjudged}")
        return names

    def _judge(
        self, claim: str, computed: str, reference: str, note: str, *, met: bool, agreed: bool
    ) -> None:
        """Record a verdict: reproduced if our rerun `met` the printed value, and else differs.

        It is undetermined unless our rerun `agreed` with the reference.
        """
        if not agreed:
            verdict = "undetermined"
            note = f"Our rerun disagrees with the reference, so it proves nothing. {note}"
        else:
            verdict = "reproduced" if met else "differs"
        self._record(claim, Judgement(verdict, computed, reference, note.strip()))

    def _record(self, claim: str, judgement: Judgement, control: str = "") -> None:
        if judgement.verdict not in VERDICTS:
            raise ValueError(f"{claim}: a verdict is one of {VERDICTS}, not {judgement.verdict!r}")
        row = self._claim(claim) | judgement._asdict()
        row |= {"control": control, "cause": "", "inputs": ""}
        if origin := self._origin(claim):
            row |= {"inputs": "supplied", "note": f"{origin} {row['note']}"}
        self._rows[claim] = _unless_changed(claim, row, self.changes())

    def _origin(self, claim: str) -> str:
        """Sentences on the supplied files and parameters that bear on a claim, if there are any."""
        tables = dict(given for p, given in self._supplied.items() if fnmatchcase(claim, p))
        supplied = [change for change in self.changes(claim) if change.mark == "supplied"]
        if tables:  # which are named already
            supplied = [change for change in supplied if not change.parameter.endswith("_table")]
        what = ", ".join(dict.fromkeys([*tables, *(change.what for change in supplied)]))
        if not what:
            return ""
        caveats = " ".join(tables.values())
        return f"Supplied inputs ({what}), not taken from the paper. {caveats}".strip()


def _unless_changed(claim: str, row: Row, changes: Iterable[inputs.Change]) -> Row:
    """The row, with its verdict withdrawn if a printed input of the claim is changed."""
    what = inputs.in_words([change for change in changes if change.bears_on(claim)], "changed")
    if not what:
        return row
    note = f"Changed inputs ({what}): not the paper's result."
    return row | {"inputs": "changed", "verdict": "undetermined", "cause": "", "note": note}
