"""`relialib lab`: JupyterLab, set up so that merely saving a notebook changes no file."""

from pathlib import Path
from typing import Any

import nbformat

from . import RunError
from .kernels import use_this_python
from .notebook import METADATA

FIRST_NOTEBOOK = "notebooks/primer.ipynb"


def lab(root: Path, arguments: list[str]) -> None:
    """Serve the compendium until JupyterLab is shut down. `arguments` are JupyterLab's own."""
    use_this_python()  # but keep the user's settings, such as the theme
    try:
        from jupyterlab.labapp import LabApp
    except ModuleNotFoundError:
        raise RunError("JupyterLab is not installed; `pip install jupyterlab` adds it") from None

    options = [
        f"--ServerApp.root_dir={root}",
        f"--ContentsManager.pre_save_hook={__name__}.keep_language_info",
        # Containers often run as root. The server still listens on localhost only, behind its token.
        "--allow-root",
    ]
    if (root / FIRST_NOTEBOOK).exists():
        options.append(f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}")
    LabApp.launch_instance([*options, *arguments])


def keep_language_info(model: dict[str, Any], path: str, contents_manager: Any, **_: Any) -> None:
    """Keep the short `language_info` of a committed notebook. Jupyter calls this before each save.

    JupyterLab fills it with the details of this machine's Python as soon as a kernel starts.
    """
    file = Path(contents_manager.root_dir, path.strip("/"))
    if model["type"] != "notebook" or file.suffix != ".ipynb" or not file.exists():
        return
    try:
        on_disk = nbformat.read(file, as_version=4).metadata
    except (ValueError, nbformat.ValidationError):  # a damaged file must not stop the save
        return
    if on_disk.get("language_info") == METADATA["language_info"]:
        model["content"]["metadata"]["language_info"] = on_disk.language_info
