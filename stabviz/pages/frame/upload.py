"""A file chooser whose limit is checked before anything is sent, and whose files stay in memory."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

LIMIT = 50 * 2**20


class Upload(anywidget.AnyWidget):
    """Calls `on_file` with a file's name and bytes, or `on_error` with a sentence."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    label = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int(LIMIT).tag(sync=True)

    def __init__(self, label: str, on_file: Callable[[str, bytes], None], on_error: Callable[[str], None]) -> None:
        super().__init__(label=label)
        self._on_file, self._on_error, self._received = on_file, on_error, bytearray()
        self.on_msg(self._receive)

    def _receive(self, _: object, piece: dict[str, Any], buffers: list[memoryview]) -> None:
        if piece["start"] == 0:
            self._received = bytearray()
        self._received += b"".join(buffers)
        if max(piece["size"], len(self._received)) > LIMIT:
            self._received = bytearray()
            self._on_error(
                f"{piece['name']} is over the limit of {LIMIT // 2**20} MB. Gzip it, or use the command line."
            )
        elif len(self._received) >= piece["size"]:
            content, self._received = bytes(self._received), bytearray()
            self._on_file(piece["name"], content)
