"""The one widget that shows every figure, and lets the hand work on it."""

from __future__ import annotations

import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from stabviz.pages.frame import _touch
from stabviz.pages.frame.controls import Control

_HERE = Path(__file__).parent


class LiveFigure(anywidget.AnyWidget):
    """A picture with its markers, read-outs and replay. One request is in flight, and the latest wins."""

    _esm = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in ("film.js", "sliders.js", "figure.js"))
    value = traitlets.Bytes().tag(sync=True)
    """The PNG."""
    scene = traitlets.Dict().tag(sync=True)
    film = traitlets.Dict().tag(sync=True)
    edition = traitlets.Int(0).tag(sync=True)
    """Counts the changes that outdate the read-outs. The browser asks for new ones once the controls are at rest."""
    controls = traitlets.Dict().tag(sync=True)
    """For each control's key, its widget's `model` and the `beat` of its play button."""

    def __init__(self, controls: dict[str, Any], act: Callable[[dict[str, Any]], None]) -> None:
        """`act` is given what the user did: `steps` to take, a `click` on the picture, or a `typed` value."""
        super().__init__(controls=controls)
        self.add_class("sv-figure")
        self._act = act
        self.probes: Callable[[], Sequence[_touch.Probe]] = list
        self.on_msg(self._receive)

    def show(
        self,
        png: bytes,
        grips: Sequence[_touch.Grip],
        probes: Callable[[], Sequence[_touch.Probe]],
        film: _touch.Film | None,
        specs: Mapping[str, Control],
        *,
        same_values: bool,
    ) -> None:
        """Send whatever has changed, in one message."""
        self.probes = probes
        with self.hold_sync():
            self.value = png
            self.scene = {"grips": [_touch.encode_grip(grip, specs) for grip in grips]}
            self.film = _touch.encode_film(film) if film else {}
            if not same_values:
                self.edition += 1

    def _receive(self, _: object, message: dict[str, Any], __: object) -> None:
        if "read" in message:
            text = json.dumps([_touch.encode_probe(probe) for probe in self.probes()], separators=(",", ":"))
            self.send({"edition": self.edition}, [zlib.compress(text.encode(), 3)])
            return
        try:
            self._act(message)
        finally:
            self.send({"done": True})
