"""The little that a page needs from the browser itself: its address, its pixel width, saving a file, a pulse."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path

import anywidget
import ipywidgets as w
import traitlets

from stabviz.pages.frame import links

_HERE = Path(__file__).parent
_OLD_BROWSERS = _HERE.parents[1] / "share" / "voila" / "templates" / "stabviz" / "old_browsers.js"
_IMPORT = re.compile(r'^import {[^}]*} from "\./(.+?)";$', re.MULTILINE)


def module(name: str) -> str:
    """Join one of `scripts/` and all that it imports into one text, since a widget's module can import no file."""
    parts = {"": _OLD_BROWSERS.read_text(encoding="utf-8")}

    def add(script: str) -> None:
        text = (_HERE / "scripts" / script).read_text(encoding="utf-8")
        for imported in _IMPORT.findall(text):
            if imported not in parts:
                add(imported)
        parts[script] = _IMPORT.sub("", text)

    add(name)
    return "\n".join(parts.values())


class Browser(anywidget.AnyWidget):
    """An invisible widget. It also gives names to the sliders and the picture beside it, for screen readers."""

    _esm = module("browser.js")
    address = traitlets.Unicode("/").tag(sync=True)
    """The dashboard's address, without query or login token."""
    query = traitlets.Unicode("").tag(sync=True)
    pixels = traitlets.Int(1000).tag(sync=True)
    """How many device pixels wide the picture is shown."""
    width = traitlets.Int(1000).tag(sync=True)
    """And how many CSS pixels."""
    beside_dashboard = traitlets.Bool(False).tag(sync=True)
    """Whether dashboard.ipynb lies in this notebook's folder, for share links to lead to."""
    holds_upload = traitlets.Bool(False).tag(sync=True)
    """Whether a reload would lose a file, so that the browser should ask first."""

    def __init__(self, place: Callable[[], str]) -> None:
        """`place` gives the page's share-link query. The browser asks for it to learn that the kernel still answers."""
        super().__init__(beside_dashboard=Path("dashboard.ipynb").is_file())

        def answer(_: object, message: dict[str, object], __: object) -> None:
            if "ask" in message:
                self.send({"place": place(), "link": links.write(self.address, place())})

        self.on_msg(answer)

    def save(self, name: str, content: bytes) -> None:
        """Hand a file to the user."""
        self.send({"save": name}, buffers=[content])


def show(widget: w.Widget, shown: bool) -> None:
    """Show or hide a widget."""
    if shown == (widget.layout.display == "none"):
        widget.layout.display = "" if shown else "none"


def stylesheet() -> w.HTML:
    """Make the invisible widget that carries the pages' CSS."""
    return w.HTML(f"<style>{(_HERE / 'style.css').read_text(encoding='utf-8')}</style>", layout={"display": "none"})
