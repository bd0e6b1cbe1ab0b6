"""reproduce, check, refresh, report and run."""

import json
import platform
import shutil
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..verdicts import inputs, published
from ..verdicts.records import Row, read_claims, read_verdicts, reprinted, verdicts_csv
from . import RunError, locks, own_work, parameters, supplied, to_type
from .agreement import agreeing, check_one_per_paper
from .kernels import MOST_SHOWN, execute, nbval, warnings_in
from .notebook import Notebook, find, not_executed, read, stable_bytes
from .publish import looks_the_same, publish
from .summary import notice, summary

PACKAGES = ("relialib", "numpy", "scipy", "matplotlib", "pandas", "papermill", "jupytext", "nbval")
PUBLISHED_TEXT = (
    "The text below describes the published run. The outputs of the cells are this run's."
)


def reproduce(root: Path, names: Sequence[str], seed: str | None) -> None:
    """Run the notebooks afresh while nbval checks the committed ones, and require every verdict."""
    build = root / "build"
    notebooks = [notebook for notebook in find(root, names) if names or not notebook.extra]
    if not notebooks:
        raise RunError("every notebook is tagged `extra`; name those to reproduce")
    assignments = [] if seed is None else [f"seed={seed}"]
    with own_work.explained(root, notebooks):
        declared = [notebook.parameters for notebook in notebooks]
    values = [parameters.parse(assignments, known) for known in declared]
    _clear(build / "figures", build / "verdicts", build / "nbval")
    if not names:
        (build / "verdicts.csv").unlink(missing_ok=True)
    claims = _claims(root)
    check_one_per_paper(notebooks, claims.values())
    with own_work.explained(root, notebooks):
        with nbval(notebooks, build / "nbval") as nbval_problems:
            for notebook, given in zip(notebooks, values):
                execute(notebook, build, given)
            verdicts = _collect(build, claims)
            if not names:
                (build / "verdicts.csv").write_bytes(verdicts_csv(verdicts.values()))
            problems = nbval_problems()
        print(summary(_marked(root, verdicts)))
        problems += _stale(root, _collect(build / "nbval", claims))
        _require(_unexpected(verdicts, claims, every=not names) + problems)
    if seed is None:
        _write_figures(root, notebooks)
    done = f"All {len(verdicts)} verdicts are the expected ones, and nbval" if verdicts else "nbval"
    print(f"{done} passes. The fresh outputs are in build/.")
    if verdicts and (root / "docs" / "results.md").exists():
        print(f"Read on in docs/findings.md, or as web pages after {to_type('report')}.")


def check(root: Path, names: Sequence[str]) -> None:
    """Check the committed notebooks and verdicts with nbval alone."""
    output, notebooks = root / "build" / "nbval", find(root, names)
    claims = _claims(root)
    _clear(output)
    with own_work.explained(root, notebooks):
        with nbval(notebooks, output) as nbval_problems:
            problems = nbval_problems()
        verdicts = _collect(output, claims)
        problems += _unexpected(verdicts, claims, every=not names)
        _require(problems + _stale(root, verdicts))


def refresh(root: Path, names: Sequence[str]) -> None:
    """Nothing is written unless every verdict is the expected one."""
    from ..report import overview  # it loads matplotlib, which the other commands can spare

    output, data = root / "build" / "refresh", root / "data"
    claims, notebooks = _claims(root), find(root, names)
    for name, (old, new) in reprinted(data / "claims.csv", claims).items():
        print(f"  data/claims.csv: the printed value of {name} has changed from {old} to {new}")
    check_one_per_paper(find(root), claims.values())
    _clear(output)
    executed = _other_twins(root, notebooks)
    executed |= {n.name: execute(n, output, {}, refreshing=True) for n in notebooks}
    files = {n.committed: stable_bytes(executed[n.name]) for n in notebooks}
    verdicts = fresh = _collect(output, claims)
    _require(_unexpected(fresh, claims, every=not names), "No committed file was changed.")
    if names and (data / "verdicts.csv").exists():
        verdicts = read_verdicts(data / "verdicts.csv") | fresh
    rows = [verdicts[name] for name in claims if name in verdicts]
    files[data / "verdicts.csv"] = verdicts_csv(rows)
    files |= overview.files(root, rows, executed)
    versions = {"python": platform.python_version()} | {name: version(name) for name in PACKAGES}
    files[data / "versions.json"] = (json.dumps(versions, indent=2) + "\n").encode()
    _back_up(notebooks, root / "build" / "replaced")
    publish(files | _figures(root, output, "*"))
    print(summary(fresh.values()))
    print(
        "\nRewrote the notebooks, figures and verdicts. The old notebooks are in build/replaced/."
    )


def _other_twins(root: Path, notebooks: Sequence[Notebook]) -> dict[str, Any]:
    """The committed notebooks other than these, by name, with a warning of any that is half run."""
    twins = {script.with_suffix(".ipynb") for script in root.glob("notebooks/*.py")}
    others = sorted(twins - {notebook.committed for notebook in notebooks})
    executed = {twin.stem: read(twin) for twin in others if twin.exists()}
    for name, twin in executed.items():
        if not_executed(twin):
            print(f"  warning: {name}.ipynb is not fully run; docs/results.md may lack its tables")
    return executed


def _back_up(notebooks: Sequence[Notebook], folder: Path) -> None:
    """Copy each committed notebook, as it may hold edits and pictures that its script lacks."""
    folder.mkdir(exist_ok=True)
    for notebook in notebooks:
        if notebook.committed.exists():
            shutil.copyfile(notebook.committed, folder / notebook.committed.name)
        script = notebook.script.name
        for name in notebook.unused_pictures():
            print(f"  warning: the pasted picture {name} is dropped: {script} lacks it")


def report(root: Path) -> None:
    """Nothing is written unless the notebooks show the committed verdicts."""
    from ..report.build import write_report  # it loads matplotlib too

    notebooks = find(root)
    verdicts = list(read_verdicts(root / "data" / "verdicts.csv").values())
    check_one_per_paper(notebooks, verdicts)
    with own_work.explained(root, notebooks):
        executed = agreeing(notebooks, verdicts, root / "data" / "inputs.toml")
    seeds = {n.parameters["seed"].default for n in notebooks if "seed" in n.parameters}
    write_report(root, executed, verdicts, sorted(seeds))


def run(root: Path, name: str, assignments: Sequence[str]) -> None:
    """A run with other parameters reports its verdicts, but is not held to the expected ones."""
    (notebook,) = find(root, [name])
    page = Path("build", "run", notebook.name, f"{notebook.name}.html")
    lock = root / "build" / "locks" / f"run-{notebook.name}"
    try:
        values = parameters.parse(assignments, notebook.parameters)
        with locks.exclusive(lock, f"another run of {notebook.name}"):
            _run(root, notebook, values)
    except RunError as error:
        if (root / page).exists():
            raise RunError(
                f"{error}\nThe page {page} is still that of the previous run."
            ) from error
        raise


def _run(root: Path, notebook: Notebook, values: dict[str, Any]) -> None:
    from ..report.build import write_run  # it loads matplotlib too

    output, claims = root / "build" / "run" / notebook.name, _claims(root)
    _clear(output / "figures", output / "verdicts", output / supplied.FOLDER)
    # The last page stays until there is a new one.
    (output / "verdicts.csv").unlink(missing_ok=True)
    warnings = []
    with suppress(RunError):  # a run needs no twin
        if drift := notebook.drift(read(notebook.committed)):
            warnings.append(f"{drift}. This runs the script, without any edit to the .ipynb.")
            print(f"  warning: {warnings[0]}")
    tables = [value for name, value in values.items() if notebook.parameters[name].is_table]
    try:
        executed = execute(notebook, output, values, [supplied.__name__] if tables else [])
    finally:  # how a table was read may be why the notebook failed
        for reading in supplied.understood(output, tables):
            print(f"\n{reading}")
    changes = []
    if verdicts := _collect(output, claims):
        (output / "verdicts.csv").write_bytes(verdicts_csv(verdicts.values()))
        rows = _marked(root, verdicts)
        given = ", ".join(inputs.assignment(name, value) for name, value in values.items())
        changes = list(notice(rows, given))
        print("", *(text for text, _ in changes), summary(rows), sep="\n")
    changes += [(PUBLISHED_TEXT, "")]
    changes += [(f"Warning: {warning}", "") for warning in warnings + warnings_in(executed)]
    page = write_run(notebook.committed, output / notebook.committed.name, changes)
    print(f"\nOpen {page.relative_to(root)}")
    print(f"The notebook and its outputs are in {output.relative_to(root)}/.")


def _claims(root: Path) -> dict[str, Row]:
    """Read the claims, and warn of any entry of `inputs.toml` that guards none of them."""
    claims = read_claims(root / "data" / "claims.csv")
    with suppress(OSError, ValueError):  # a notebook that needs that file will say what is wrong
        _, spare = inputs.read_all(root / "data" / "inputs.toml", claims.values())
        for message in spare:
            print(f"  warning: {message}")
    return claims


def _clear(*folders: Path) -> None:
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


def _figures(root: Path, output: Path, pattern: str = "*.png") -> dict[Path, bytes]:
    return {root / "figures" / p.name: p.read_bytes() for p in output.glob(f"figures/{pattern}")}


def _write_figures(root: Path, notebooks: Sequence[Notebook]) -> None:
    """Bring figures/ up to date, but never with the figures of a reader's own edits."""
    fresh = _figures(root, root / "build")
    differing = {path: png for path, png in fresh.items() if not looks_the_same(path, png)}
    edits = own_work.edited(root, [notebook.name for notebook in notebooks])
    # Where we cannot tell whether anything was edited, only a missing figure is written.
    kept = [path for path in differing if edits or (edits is None and path.exists())]
    publish({p: png for p, png in differing.items() if p not in kept})
    if kept:
        print(
            f"\nNot written to figures/: {', '.join(sorted(path.name for path in kept))}.\n"
            "They may show your own edits, so they stay in build/figures/. "
            f"{to_type('refresh')} writes them."
        )


def _marked(root: Path, verdicts: dict[str, Row]) -> list[Row]:
    """The rows, with the published verdict beside those of the reader's own run."""
    committed = published.read(root / "data")
    return [published.marked(row, committed) for row in verdicts.values()]


def _collect(output: Path, claims: dict[str, Row]) -> dict[str, Row]:
    """The verdicts that the notebooks wrote, in the order of the claims."""
    rows = {k: v for file in output.glob("verdicts/*.csv") for k, v in read_verdicts(file).items()}
    return {name: rows[name] for name in claims if name in rows}


def _unexpected(verdicts: dict[str, Row], claims: dict[str, Row], every: bool) -> list[str]:
    """A line on each verdict that is not the expected one, and on any missing if `every` is due."""
    lines = [f"{name}: no verdict" for name in claims if every and name not in verdicts]
    for name, row in verdicts.items():
        expected = claims[name]["expected"]
        if row["verdict"] != expected:
            lines.append(f"{name}: expected {expected}, but it is {row['verdict']}. {row['note']}")
    return lines


def _stale(root: Path, verdicts: dict[str, Row]) -> list[str]:
    """The first rows that are not the committed ones, each with its old and its new values."""
    committed = read_verdicts(root / "data" / "verdicts.csv") if verdicts else {}
    stale = [name for name, row in verdicts.items() if committed.get(name) != row]
    lines = []
    for name in stale[:MOST_SHOWN]:
        old, new = committed.get(name, {}), verdicts[name]
        columns = [c for c in new if c != "inputs" and old.get(c, "") != new[c]]
        lines.append(f"data/verdicts.csv is not what the notebooks give for {name}")
        lines += [f"  {c}: old {old.get(c) or '—'}, new {new[c] or '—'}" for c in columns]
    if len(stale) > MOST_SHOWN:
        lines.append(f"{len(stale) - MOST_SHOWN} more rows of data/verdicts.csv differ")
    return lines


def _require(problems: list[str], remark: str = "") -> None:
    if problems:
        raise RunError("\n  ".join(["the check FAILED", *problems, remark]).rstrip())
