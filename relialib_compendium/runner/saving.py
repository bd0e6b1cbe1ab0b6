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
        if "outputs" in cell:  # a user can ask JupyterLab to save the widgets' state
            cell["outputs"] = tidied(cell["outputs"], keep_widgets="widgets" in metadata)


def tidied(outputs: list[Any], keep_widgets: bool = False) -> list[Any]:
    """A cell's outputs without wiped progress bars, and with the pieces of a stream joined."""
    kept: list[Any] = []
    for output in outputs:
        if not keep_widgets:
            _drop_widget_view(output)
        if "name" in output and kept and kept[-1].get("name") == output["name"]:
            kept[-1]["text"] += output["text"]
        elif output.get("data") != {}:
            kept.append(output)
    return kept


def _drop_widget_view(output: dict[str, Any]) -> None:
    """A widget dies with its kernel, and then shows an error in place of the output's picture."""
    output.get("data", {}).pop(WIDGET_VIEW, None)
    for key in (WIDGET_VIEW, "widgets"):
        output.get("metadata", {}).pop(key, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    """Extensions load in alphabetical order, so jupytext has put its contents manager in place."""
    server.contents_manager.register_pre_save_hook(before_save)
