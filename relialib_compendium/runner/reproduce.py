"""`reproduce` and `check`: the notebooks against what is committed."""

from collections.abc import Sequence
from pathlib import Path

from ..verdicts.records import Row, read_verdicts, verdicts_csv
from . import RunError, outcomes, own_work, parameters, to_type
from .agreement import check_one_per_paper
from .kernels import execute, nbval
from .notebook import find
from .outcomes import MOST_SHOWN
from .publish import looks_the_same, publish
from .summary import summary


def reproduce(root: Path, names: Sequence[str], seed: str | None) -> None:
    """Run the notebooks afresh while nbval checks the committed ones, and require every verdict."""
    build = root / "build"
    notebooks = [notebook for notebook in find(root, names) if names or not notebook.extra]
    if not notebooks:
        raise RunError("every notebook is tagged `extra`; name those to reproduce")
    values = [parameters.parse([f"seed={seed}"], n.parameters) if seed else {} for n in notebooks]
    outcomes.clear(build / "figures", build / "verdicts", build / "nbval")
    if not names:
        (build / "verdicts.csv").unlink(missing_ok=True)
    claims = outcomes.checked_claims(root)
    check_one_per_paper(notebooks, claims.values())
    with own_work.explained(root):
        with nbval(notebooks, build / "nbval") as nbval_problems:
            for notebook, given in zip(notebooks, values):
                execute(notebook, build, given)
            verdicts = outcomes.collect(build, claims)
            if not names:
                (build / "verdicts.csv").write_bytes(verdicts_csv(verdicts.values()))
            problems = nbval_problems()
        print(summary(outcomes.marked(root, verdicts)))
        problems += outcomes.to_enter(verdicts, claims)
        problems += _stale(root, outcomes.collect(build / "nbval", claims))
        outcomes.require(outcomes.unexpected(verdicts, claims, every=not names) + problems)
    if not seed:
        _write_figures(root)
    done = f"All {len(verdicts)} verdicts are the expected ones, and nbval" if verdicts else "nbval"
    print(f"{done} passes. The fresh outputs are in build/.")
    if verdicts and (root / "docs" / "results.md").exists():
        print(f"Read on in docs/findings.md, or as web pages after {to_type('report')}.")


def check(root: Path, names: Sequence[str]) -> None:
    """Check the committed notebooks and verdicts with nbval alone."""
    output = root / "build" / "nbval"
    notebooks = find(root, names)
    claims = outcomes.checked_claims(root)
    outcomes.clear(output)
    with own_work.explained(root):
        with nbval(notebooks, output) as nbval_problems:
            problems = nbval_problems()
        verdicts = outcomes.collect(output, claims)
        problems += outcomes.unexpected(verdicts, claims, every=not names)
        problems += outcomes.to_enter(verdicts, claims)
        outcomes.require(problems + _stale(root, verdicts))


def _write_figures(root: Path) -> None:
    """Bring figures/ up to date, but never with the figures of a reader's own edits."""
    fresh = outcomes.figures(root, root / "build")
    differing = {path: png for path, png in fresh.items() if not looks_the_same(path, png)}
    edits = own_work.edited(root)
    # Where we cannot tell whether anything was edited, only a missing figure is written.
    kept = [path for path in differing if edits or (edits is None and path.exists())]
    publish({p: png for p, png in differing.items() if p not in kept})
    if kept:
        print(
            f"\nNot written to figures/: {', '.join(sorted(path.name for path in kept))}.\n"
            "They may show your own edits, so they stay in build/figures/. "
            f"{to_type('refresh')} writes them."
        )


def _stale(root: Path, verdicts: dict[str, Row]) -> list[str]:
    """The first rows that are not the committed ones, each with its old and its new values."""
    committed = read_verdicts(root / "data" / "verdicts.csv") if verdicts else {}
    stale = [name for name, row in verdicts.items() if committed.get(name) != row]
    lines = []
    for name in stale[:MOST_SHOWN]:
        old = committed.get(name, {})
        new = verdicts[name]
        columns = [c for c in new if c != "inputs" and old.get(c, "") != new[c]]
        lines.append(f"data/verdicts.csv is not what the notebooks give for {name}")
        lines += [f"  {c}: old {old.get(c) or '—'}, new {new[c] or '—'}" for c in columns]
    if len(stale) > MOST_SHOWN:
        lines.append(f"{len(stale) - MOST_SHOWN} more rows of data/verdicts.csv differ")
    return lines
