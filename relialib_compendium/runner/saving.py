"""What JupyterLab may write into our notebooks: nothing that holds only for one machine or kernel.

This is also an extension of the Jupyter server, which `jupyter_server.json` switches on when the
package is installed. So it imports nothing that a plain JupyterLab might lack.
"""

from pathlib import Path
from typing import Any

METADATA = {
    "jupytext": {
        "formats": "ipynb,py:percent",
        "notebook_metadata_filter": "-jupytext.text_representation",
    },
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def before_save(model: dict[str, Any], path: str, contents_manager: Any, **_: Any) -> None:
    """Tidy a notebook of a compendium that has our jupytext header. Any other is saved as it is."""
    folder = Path(contents_manager.root_dir, path.strip("/")).parent
    if model["type"] != "notebook" or not (folder.parent / "data" / "claims.csv").exists():
        return
    metadata = model["content"]["metadata"]
    header = metadata.get("jupytext", {})
    if any(header.get(key) != value for key, value in METADATA["jupytext"].items()):
        return
    # JupyterLab fills this with the details of this machine's Python as soon as a kernel starts.
    metadata["language_info"] = dict(METADATA["language_info"])
    for cell in model["content"]["cells"]:
        for output in list(cell.get("outputs", [])):
            if output.get("data") == {}:  # a progress bar that has been wiped
                cell["outputs"].remove(output)
            elif "widgets" not in metadata:  # where a user can ask JupyterLab to save their state
                drop_widget_view(output)


def drop_widget_view(output: dict[str, Any]) -> None:
    """A widget dies with its kernel, and then shows an error in place of the output's picture."""
    output.get("data", {}).pop(WIDGET_VIEW, None)
    for key in (WIDGET_VIEW, "widgets"):
        output.get("metadata", {}).pop(key, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    """Extensions load in alphabetical order, so jupytext has put its contents manager in place."""
    server.contents_manager.register_pre_save_hook(before_save)
