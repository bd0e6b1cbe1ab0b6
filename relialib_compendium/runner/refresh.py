"""`refresh` and `report`: what is written from the published run."""

import json
import os
import platform
import shutil
import tempfile
import time
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..report import overview
from ..report.build import write_report
from ..verdicts.published import REFRESHING
from ..verdicts.records import read_verdicts, reprinted, verdicts_csv
from . import outcomes, own_work
from .agreement import agreeing, check_one_per_paper
from .kernels import execute
from .notebook import Notebook, find, not_executed, read, stable_bytes
from .publish import publish
from .summary import summary, wrapped

PACKAGES = ("relialib", "numpy", "scipy", "matplotlib", "pandas", "papermill", "jupytext", "nbval")


def refresh(root: Path, names: Sequence[str]) -> None:
    """Nothing is written unless every verdict is the expected one, where one is expected."""
    output = root / "build" / "refresh"
    data = root / "data"
    claims = outcomes.checked_claims(root)
    notebooks = find(root, names)
    for name, (old, new) in reprinted(data / "claims.csv", claims).items():
        print(f"  data/claims.csv: the printed value of {name} has changed from {old} to {new}")
    check_one_per_paper(find(root), claims.values())
    outcomes.clear(output)
    executed = _other_twins(root, notebooks)
    os.environ[REFRESHING] = "1"  # so that no notebook compares itself with the old verdicts
    executed |= {n.name: execute(n, output, {}) for n in notebooks}
    files = {n.committed: stable_bytes(executed[n.name]) for n in notebooks}
    verdicts = fresh = outcomes.collect(output, claims)
    outcomes.require(
        outcomes.unexpected(fresh, claims, every=not names), "No committed file was changed."
    )
    if names and (data / "verdicts.csv").exists():
        verdicts = read_verdicts(data / "verdicts.csv") | fresh
    rows = [verdicts[name] for name in claims if name in verdicts]
    files[data / "verdicts.csv"] = verdicts_csv(rows)
    files |= overview.files(root, rows, executed)
    versions = {"python": platform.python_version()} | {name: version(name) for name in PACKAGES}
    files[data / "versions.json"] = (json.dumps(versions, indent=2) + "\n").encode()
    files |= outcomes.figures(root, output, "*")
    _back_up(root, files)
    publish(files)
    print(summary(fresh.values()))
    for line in outcomes.to_enter(fresh, claims):
        print(f"\n{wrapped(line)}")
    print("\nRewrote the notebooks, figures and verdicts.")


def _other_twins(root: Path, notebooks: Sequence[Notebook]) -> dict[str, Any]:
    """The committed notebooks other than these, by name, with a warning of any that is half run."""
    twins = {script.with_suffix(".ipynb") for script in root.glob("notebooks/*.py")}
    others = sorted(twins - {notebook.committed for notebook in notebooks})
    executed = {twin.stem: read(twin) for twin in others if twin.exists()}
    for name, twin in executed.items():
        if not_executed(twin):
            print(f"  warning: {name}.ipynb is not fully run; docs/results.md may lack its tables")
    return executed


def _back_up(root: Path, files: dict[Path, bytes]) -> None:
    """Copy each file that is about to change into a new folder, as it may hold the only copy of work."""
    replaced = [path for path in files if path.exists() and path.read_bytes() != files[path]]
    if not replaced:
        return
    folder = root / "build" / "replaced"
    folder.mkdir(exist_ok=True)
    kept = tempfile.mkdtemp(prefix=time.strftime("%Y-%m-%d_%H%M%S_"), dir=folder)
    print(f"  these files change, and are kept as they were in {os.path.relpath(kept)}:")
    for path in replaced:
        shutil.copy(path, kept)
        print(f"    {path.name}")


def report(root: Path) -> None:
    """Nothing is written unless the notebooks show the committed verdicts."""
    notebooks = find(root)
    verdicts = list(read_verdicts(root / "data" / "verdicts.csv").values())
    check_one_per_paper(notebooks, verdicts)
    with own_work.explained(root):
        executed = agreeing(notebooks, verdicts, root / "data" / "inputs.toml")
    seeds = {n.parameters["seed"].default for n in notebooks if "seed" in n.parameters}
    write_report(root, executed, verdicts, sorted(seeds))
