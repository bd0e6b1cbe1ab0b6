"""A jupytext pair: the script is the source, and the .ipynb is its executed, committed twin."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import jupytext
import nbformat

from . import RunError
from .parameters import Parameter, declared
from .saving import METADATA, tidied


class Notebook:
    """A script, read as a notebook, and the place of its committed twin."""

    def __init__(self, script: Path) -> None:
        self.name = script.stem
        self.script = script
        self.committed = script.with_suffix(".ipynb")
        self.source = read(script)
        self.source.metadata = nbformat.from_dict(METADATA)  # papermill needs the kernel's name
        for cell in self.source.cells:
            if cell.cell_type == "markdown" and "attachment:" in cell.source:
                self._attach_pictures(cell)

    def _attach_pictures(self, cell: Any) -> None:
        """A script cannot hold a pasted picture, so take it from the most alike cell of the twin."""
        try:
            pasted = [old for old in read(self.committed).cells if old.get("attachments")]
        except RunError:  # `refresh` replaces a missing or broken twin
            return
        pasted.sort(key=lambda old: SequenceMatcher(None, old.source, cell.source).ratio())
        for old in pasted:
            for name, picture in old.attachments.items():
                if f"attachment:{name}" in unquote(cell.source):
                    cell.setdefault("attachments", {})[name] = picture

    @property
    def extra(self) -> bool:
        """A cell tagged `extra` marks a notebook that is no paper's, which `reproduce` skips."""
        return any("extra" in _tags(cell) for cell in self.source.cells)

    @property
    def parameters(self) -> dict[str, Parameter]:
        try:
            return declared(self.source)
        except (SyntaxError, ValueError):
            raise RunError(
                f"each parameter of {self.script.name} must be a plain value on one line, "
                "such as 0.5 or [1, 2], with no # in a text"
            ) from None

    def executed(self) -> Any:
        """The committed .ipynb. It must match the script and be executed, which nbval does not check."""
        twin = read(self.committed)
        if drift := self.drift(twin):
            raise RunError(drift)
        if gap := not_executed(twin):
            raise RunError(f"{self.committed.name} is not executed at {gap}")
        return twin

    def drift(self, twin: Any) -> str:
        """Where the cells of the `twin` first differ from the script's, in words, if they do."""
        ours = _content(self.source)
        theirs = _content(twin)
        if ours == theirs:
            return ""
        index = next(i for i, (a, b) in enumerate(zip([*ours, 0], [*theirs, 1])) if a != b)
        where = place(self.source.cells[: index + 1])
        return f"{self.name}.py and {self.name}.ipynb have drifted apart at {where}"


def not_executed(notebook: Any) -> str | None:
    """The place of the first cell that has not been run, if there is one."""
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type == "code" and cell.source and cell.execution_count is None:
            return place(notebook.cells[:number])
    return None


def read(path: Path) -> Any:
    """A script or an .ipynb, as a valid notebook with cells. Any fault names the file."""
    try:
        return _parsed(path.read_text("utf-8-sig"), path.suffix)
    except UnicodeError:
        fault = "it is not saved as UTF-8"
    except Exception as error:  # the parsers raise many kinds
        fault = str(error).partition("\n")[0][:200]
    raise RunError(f"{path.name} is no notebook that can be read: {fault}")


def _parsed(text: str, suffix: str) -> Any:
    if "\0" in text:  # UTF-16 without its mark
        raise UnicodeError
    if re.search(r"(?m)^(<{7}|>{7}) ", text):
        raise ValueError("it has an unresolved merge conflict")
    if not text.strip():
        raise ValueError("it is empty")
    if suffix == ".ipynb":
        stored = nbformat.reader.reads(text)  # nbformat.reads would log a fault, and go on
        notebook = nbformat.convert(stored, 4)
    else:
        notebook = jupytext.reads(text, {"extension": suffix})
    nbformat.validate(notebook, relax_add_props=True)
    if not notebook.cells:
        raise ValueError("it has no cells")
    return notebook


def find(root: Path, names: Sequence[str] = ()) -> list[Notebook]:
    """The notebooks with these names or paths, or else all of them."""
    scripts = {script.stem: script for script in sorted((root / "notebooks").glob("*.py"))}
    if not scripts:
        raise RunError(
            f"{root / 'notebooks'} holds no notebook. Each needs a script NAME.py in jupytext's "
            "percent format; `relialib init .` adds those of this compendium"
        )
    names = [name if name in scripts else Path(name).stem for name in names]
    if unknown := [name for name in names if name not in scripts]:
        raise RunError(f"no notebook {unknown[0]!r}; the notebooks are {', '.join(scripts)}")
    return [Notebook(scripts[name]) for name in names or scripts]


def place(cells: Sequence[Any]) -> str:
    """Name the last of a notebook's first `cells` by its number, section and first line."""
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    section = ["the top", *re.findall(r"^#+ (.*)", prose, re.MULTILINE)][-1]
    first_line = cells[-1].source.partition("\n")[0][:60]
    return f'cell {len(cells)}, under "{section}" (`{first_line}`)'


def outputs(notebook: Any) -> list[Any]:
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def texts(output: Any) -> tuple[str, str, str]:
    """What an output says as a stream, as plain text and as HTML."""
    data = output.get("data", {})
    return output.get("text", ""), data.get("text/plain", ""), data.get("text/html", "")


def is_injected(cell: Any) -> bool:
    """Whether this is the cell in which papermill assigns a run's parameters."""
    return "injected-parameters" in _tags(cell)


def stable_bytes(notebook: Any) -> bytes:
    """An executed notebook without what varies between runs: times, versions and random ids.

    A widget has a random id too, and needs a kernel. The still picture in its output remains.
    """
    notebook.metadata = nbformat.from_dict(METADATA)
    for number, cell in enumerate(notebook.cells, 1):
        cell.id = f"cell-{number}"
        cell.metadata = nbformat.from_dict(_from_script(cell.metadata))
        if cell.cell_type == "code":
            cell.outputs = tidied(cell.outputs)
    return (nbformat.writes(notebook) + "\n").encode()


def _from_script(metadata: dict[str, Any]) -> dict[str, Any]:
    """A cell's metadata without what a run adds.

    The rest must stay, even `lines_to_next_cell`. Otherwise JupyterLab adds it when it saves, and
    refuses to open an .ipynb that is newer than its script.
    """
    of_the_run = ("papermill", "execution")
    return {key: value for key, value in metadata.items() if key not in of_the_run and value != []}


def _tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", []))


def _content(notebook: Any) -> list[Any]:
    return [(cell.cell_type, cell.source, _tags(cell)) for cell in notebook.cells]
