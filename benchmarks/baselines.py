"""The pages that the dashboard is measured against, and a plain Voila server for them."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat

from tests.browser import harness

INTERACT = """
import os, time
from urllib.parse import parse_qsl
import ipywidgets as w, matplotlib.pyplot as plt
from stabviz.pages.dashboard import page_class
from stabviz.plots import chart
from stabviz.plots._drawing import page_sheet

query = dict(parse_qsl(os.environ["QUERY_STRING"]))
page = page_class(query["page"])(view=query["view"])
page_sheet.Figure = lambda size, **options: plt.figure(figsize=size, **options)

def draw(value):
    with chart.styled():
        figure = page.view.build(page.state)
        figure.sheet._arranged = True  # spares it the layout, which the dashboard does once
        page.view.draw(figure, page.state | {query["control"]: value}, None)
        with figure.sheet.all_still():
            plt.show()

w.interact(draw, value=page.specs[query["control"]].build())
time.sleep(1)  # nbclient can miss a cell's reply if it comes while an Output widget is being updated
"""
FLOOR = """
import ipywidgets as w
from stabviz.pages.smith import SmithPage

page = SmithPage()
frames = [page.apply({"latitude": latitude}) or page.picture.value for latitude in (30, 60)]
slider, image = w.IntSlider(50), w.Image(value=frames[0])
slider.observe(lambda change: setattr(image, "value", frames[change["new"] % 2]), "value")
w.VBox([slider, image])
"""
ONE_SLIDER = """
import ipywidgets as w, matplotlib.pyplot as plt, numpy as np, pandas as pd

@w.interact(k=(1, 10))
def draw(k=3):
    plt.plot(np.sin(k * np.linspace(0, 1)))
    plt.show()
"""
DASHBOARD = "from stabviz.pages.dashboard import Dashboard\nDashboard()"


@contextmanager
def plain_voila(checkout: str = ".") -> Iterator[str]:
    """Serve the baselines, and a checkout's dashboard without preheating. Yields the address of their folder."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    with tempfile.TemporaryDirectory() as folder:
        for name, code in {"interact": INTERACT, "floor": FLOOR, "one": ONE_SLIDER, "dashboard": DASHBOARD}.items():
            notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=kernel)
            if name == "dashboard":
                notebook.metadata["voila"] = {"template": "stabviz"}  # as the real one has it
            nbformat.write(notebook, Path(folder, f"{name}.ipynb"))
        command = [sys.executable, "-m", "voila", folder, "--no-browser", "--Voila.ip=127.0.0.1"]
        with harness.serving(command, **_from(checkout)) as (address, _):
            yield f"{address}voila/render/"


@contextmanager
def preheated(checkout: str = ".") -> Iterator[str]:
    """Serve a checkout's dashboard with its own command, and yield the address."""
    with harness.serving(**_from(checkout)) as (address, _):
        yield address


def _from(checkout: str) -> dict[str, Any]:
    root = Path(checkout).resolve()
    paths = {"PYTHONPATH": str(root), "JUPYTER_PATH": str(root / "stabviz" / "share")}
    return {"cwd": checkout, "env": os.environ | paths}
