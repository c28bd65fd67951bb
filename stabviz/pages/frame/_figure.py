"""The one widget that shows every figure, and lets the hand work on it."""

from __future__ import annotations

import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import anywidget
import traitlets

from stabviz.pages.frame import touch
from stabviz.pages.frame.browser import module
from stabviz.pages.frame.controls import Control
from stabviz.pages.frame.view import Reading


class LiveFigure(anywidget.AnyWidget):
    """A picture with its markers, read-outs and replay. One request is in flight, and the latest wins."""

    _esm = module("film.js", "player.js", "sliders.js", "figure.js")
    value = traitlets.Bytes().tag(sync=True)
    """The PNG."""
    scene = traitlets.Dict().tag(sync=True)
    film = traitlets.Dict().tag(sync=True)
    edition = traitlets.Int(0).tag(sync=True)
    """Counts the changes that outdate the read-outs. The browser asks for new ones once the controls are at rest."""
    controls = traitlets.Dict().tag(sync=True)
    """For each control's key, the id of its widget's model."""

    def __init__(
        self, controls: dict[str, Any], act: Callable[[dict[str, Any]], None], at_rest: Callable[[], None]
    ) -> None:
        """`act` is given what the user did: `steps` to take, a `click` on the picture, or a `typed` value.

        In a notebook, `at_rest` is called once the page has stopped changing.
        """
        super().__init__(controls=controls)
        self.add_class("sv-figure")
        self._act, self._at_rest = act, at_rest
        self.probes: Callable[[], Sequence[touch.Probe]] = list
        self.on_msg(self._receive)

    def show(
        self, png: bytes, reading: Reading, specs: Mapping[str, Control], view: str, plays: str, *, same_values: bool
    ) -> None:
        """Send whatever has changed, in one message. `plays` is the control that Play steps through, if any."""
        self.probes = reading.probes
        with self.hold_sync():
            self.value = png
            self.scene = {
                "view": view,
                "grips": [touch.encode_grip(grip, specs) for grip in reading.grips],
                "switch": reading.switch and touch.encode_switch(reading.switch),
                "plays": plays,
                "beat": reading.linger * getattr(specs.get(plays), "beat", 0),
            }
            self.film = touch.encode_film(reading.film) if reading.film else {}
            if not same_values:
                self.edition += 1

    def _receive(self, _: object, message: dict[str, Any], __: object) -> None:
        if "read" in message:
            text = json.dumps([touch.encode_probe(probe) for probe in self.probes()], separators=(",", ":"))
            deflated = message["read"] != "plain"  # Safari before 16.4 cannot inflate
            content = zlib.compress(text.encode(), 3) if deflated else text.encode()
            self.send({"edition": self.edition, "deflated": deflated}, [content])
            return
        if "at_rest" in message:
            self._at_rest()
            return
        try:
            self._act(message)
        finally:
            self.send({"done": True})
