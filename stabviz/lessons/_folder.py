"""Finding the notebooks, and giving a student a copy of them."""

from __future__ import annotations

import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
NOTEBOOKS = (_PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent) / "notebooks"
"""Inside an installed package, or beside the package in a checkout."""


def copy_to(folder: str | Path) -> tuple[list[str], list[str]]:
    """Copy the notebooks to a folder, never over a file that is there. Gives the names copied, and those kept."""
    folder = Path(folder).expanduser()
    folder.mkdir(parents=True, exist_ok=True)
    copied, kept = [], []
    for notebook in sorted(NOTEBOOKS.glob("*.ipynb")):
        try:
            with (folder / notebook.name).open("xb") as copy:
                copy.write(notebook.read_bytes())
            copied.append(notebook.name)
        except FileExistsError:
            kept.append(notebook.name)
    return copied, kept


def has_jupyterlab() -> bool:
    """Tell whether this Python can open the lessons."""
    return find_spec("jupyterlab") is not None


def open_jupyterlab(folder: Path) -> int:
    """Run JupyterLab on a folder's index until it is stopped, and give its exit status."""
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", "index.ipynb"], cwd=folder) as lab:
        before = signal.signal(signal.SIGINT, signal.SIG_IGN)  # JupyterLab hears Ctrl+C too, and asks whether to stop
        try:
            return lab.wait()
        finally:
            signal.signal(signal.SIGINT, before)
