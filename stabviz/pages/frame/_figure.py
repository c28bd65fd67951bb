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
    """A picture with its markers, read-outs and replay. Each request is answered once it has been acted on."""

    _esm = module("figure.js")
    value = traitlets.Bytes().tag(sync=True)
    """The PNG."""
    scene = traitlets.Dict().tag(sync=True)
    film = traitlets.Dict().tag(sync=True)
    edition = traitlets.Int(0).tag(sync=True)
    """Counts the changes that outdate the read-outs. The browser asks for new ones once the controls are at rest."""
    controls = traitlets.Dict().tag(sync=True)
    """For each control's key, the id of its widget's model."""
    choosers = traitlets.List[str]().tag(sync=True)
    """The ids of the page's other lists and tabs, whose changes a press must not overtake either."""
    playing = traitlets.Bool(None, allow_none=True).tag(sync=True)
    """Whether Play is on. Only the kernel sets it. None leaves it to the view: a clock stands, and a replay runs."""

    def __init__(
        self, controls: dict[str, Any], act: Callable[[dict[str, Any]], None], at_rest: Callable[[], None]
    ) -> None:
        """`act` is given what the user did: `steps` to take, a `click` on the picture, or a `typed` value.

        While the clock plays, it is also told when a step has been `seen`. In a notebook, `at_rest` is called once the
        page has stopped changing.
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
        waits = bool(reading.film and reading.film.waits)
        with self.hold_sync():
            if waits != self.film.get("waits", False):  # a parcel that has been lifted sets off by itself
                self.playing = None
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
            self._send_readouts(deflated=message["read"] != "plain")  # Safari before 16.4 cannot inflate
            return
        if "at_rest" in message:
            self._at_rest()
            return
        try:
            if "play" in message:
                self.playing = bool(message["play"])
            else:
                self._act(message)
        finally:
            self.send({"done": message.get("id")})

    def _send_readouts(self, *, deflated: bool) -> None:
        probes = [touch.encode_probe(probe) for probe in self.probes()]
        content = json.dumps(probes, separators=(",", ":")).encode()
        if deflated:
            content = zlib.compress(content, 3)
        self.send({"edition": self.edition, "deflated": deflated}, [content])
