"""`relialib lab`: JupyterLab, set up so that merely saving a notebook changes no file."""

import sys
from pathlib import Path

from . import RunError, saving
from .surroundings import use_this_python

FIRST_NOTEBOOK = "notebooks/primer.ipynb"


def lab(root: Path, arguments: list[str]) -> None:
    """Serve the compendium until JupyterLab is shut down. `arguments` are JupyterLab's own."""
    use_this_python()  # but keep the user's settings, such as the theme
    try:
        from jupyterlab.labapp import LabApp
    except ModuleNotFoundError:
        command = f'"{sys.executable}" -m pip install jupyterlab'
        raise RunError(f"JupyterLab is not installed. To add it, run: {command}") from None

    options = [
        f"--ServerApp.root_dir={root}",
        # For a checkout that is not installed, where nothing has switched the extension on.
        f"--ContentsManager.pre_save_hook={saving.__name__}.before_save",
        # Containers often run as root. The server still listens on localhost only, behind its token.
        "--allow-root",
    ]
    if (root / FIRST_NOTEBOOK).exists():
        options.append(f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}")
    LabApp.launch_instance([*options, *arguments])
