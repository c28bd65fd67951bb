"""The course and the sliders, run, with a still in place of each live figure."""

import os
import re
import socket
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

VIEW = "application/vnd.jupyter.widget-view+json"
STATE = "application/vnd.jupyter.widget-state+json"
_AS_IN_JUPYTER = {"image/png": {"width": 560}}
_STILLS = "*On this site the figures are stills. To move their sliders, run `python run.py lessons`.*"


def _pictures_in(model_id: str, widgets: dict[str, Any]) -> list[str]:
    """Give the PNG of each plain Image within a widget. A stabviz page has none, and leaves a still of its own."""
    widget = widgets[model_id]
    if widget["model_name"] == "ImageModel":
        return [buffer["data"] for buffer in widget.get("buffers", [])]
    children = [child.removeprefix("IPY_MODEL_") for child in widget["state"].get("children", [])]
    return [picture for child in children for picture in _pictures_in(child, widgets)]


def _without_widgets(outputs: list[Any], widgets: dict[str, Any]) -> list[Any]:
    kept = []
    for output in outputs:
        view = output.get("data", {}).get(VIEW)
        if view is None:
            kept.append(output)
            continue
        for png in _pictures_in(view["model_id"], widgets):
            kept.append(nbformat.v4.new_output("display_data", {"image/png": png}, metadata=_AS_IN_JUPYTER))
    return kept


def _run(path: Path, folder: Path, archive: str) -> None:
    notebook = nbformat.read(path, 4)
    with tempfile.TemporaryDirectory() as scratch:
        environment = os.environ | {"STABVIZ_ARCHIVE": archive, "STABVIZ_CACHE": scratch, "no_proxy": "127.0.0.1"}
        environment.pop("MPLBACKEND", None)  # or the figures would not come into the notebook
        NotebookClient(notebook, timeout=600).execute(cwd=scratch, env=environment)
    widgets = notebook.metadata.pop("widgets", {}).get(STATE, {}).get("state", {})
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = _without_widgets(cell.outputs, widgets)
    if path.stem == "sliders":
        notebook.cells[0].source = notebook.cells[0].source.replace("\n\n", f"\n\n{_STILLS}\n\n", 1)
    if path.stem == "index":
        lessons = [name for name in re.findall(r"\((\w+)\.ipynb\)", notebook.cells[0].source) if name != "sliders"]
        notebook.cells.append(nbformat.v4.new_markdown_cell("\n".join(["```{toctree}", ":hidden:", *lessons, "```"])))
    nbformat.write(notebook, folder / path.name)


def write(notebooks: Path, folder: Path) -> None:
    """Run every notebook but the dashboard, and write it into `folder`."""
    folder.mkdir(parents=True)
    paths = [path for path in sorted(notebooks.glob("*.ipynb")) if path.stem != "dashboard"]
    # A port that refuses every call stands for the airport archive, so the last lesson takes its built-in year.
    with socket.socket() as closed_port, ThreadPoolExecutor(2) as pool:
        closed_port.bind(("127.0.0.1", 0))
        archive = f"http://127.0.0.1:{closed_port.getsockname()[1]}/"
        for job in [pool.submit(_run, path, folder, archive) for path in paths]:
            job.result()
