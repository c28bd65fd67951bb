"""The one drawing path: a long-lived figure whose still parts are cached, and whose live parts are redrawn on top."""

import io
import textwrap
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from stabviz.plots.style import MUTED, RC

WIDTH, HEIGHT = 10.0, 4.6  # inches
A = TypeVar("A", bound=Artist)


class Chart:
    """A figure that is built once and updated many times.

    A subclass builds its axes in `__init__`, marks what moves with `live`, and offers an `update` method that sets
    their data. Build and update it inside `styled()`.
    """

    def __init__(self) -> None:
        self.figure = Figure((WIDTH, HEIGHT), facecolor="white")
        self._canvas = FigureCanvasAgg(self.figure)
        self._live: list[Artist] = []
        self._background: Any = None
        self._keys: dict[str, Hashable] = {}

    def axes(self, left: float, bottom: float, right: float, top: float, **options: Any) -> Axes:
        """Add axes with these edges, as fractions of the figure."""
        return self.figure.add_axes((left, bottom, right - left, top - bottom), **options)

    def live(self, artist: A) -> A:
        """Mark an artist as redrawn in every frame, over the background and in order of `zorder`."""
        artist.set_animated(True)
        self._live.append(artist)
        return artist

    def changed(self, name: str, key: Hashable) -> bool:
        """Tell whether `key` differs from last time. If so the background is redrawn, so still parts may be altered."""
        if name in self._keys and self._keys[name] == key:
            return False
        self._keys[name], self._background = key, None
        return True

    def release(self) -> None:
        """Free the pixel buffers of a chart that has gone out of sight."""
        self._background = None
        self._canvas = FigureCanvasAgg(self.figure)

    def frame(self, pixels: int = 1000) -> bytes:
        """Render the present state as a PNG that is `pixels` wide."""
        if self.changed("pixels", pixels):
            self.figure.set_dpi(pixels / WIDTH)
        if self._background is None:
            self._draw_background()
        else:
            self._canvas.restore_region(self._background)
        for artist in sorted(self._live, key=Artist.get_zorder):
            self.figure.draw_artist(artist)
        rgba = self._canvas.buffer_rgba()
        picture = Image.frombuffer("RGBA", (rgba.shape[1], rgba.shape[0]), rgba, "raw", "RGBA", 0, 1)  # type: ignore
        out = io.BytesIO()
        picture.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE).save(out, "png", compress_level=1)
        return out.getvalue()

    def export(self, kind: str, caption: str) -> bytes:
        """Render a "png" or "svg" file with a caption under the figure."""
        lines = [part for line in caption.splitlines() for part in textwrap.wrap(line, 145)]
        text = self.figure.text(0.01, -0.01, "\n".join(lines), va="top", size=9, color=MUTED)
        out = io.BytesIO()
        try:
            for artist in self._live:
                artist.set_animated(False)
            box = Bbox.from_extents(0, -0.17 * len(lines) - 0.15, WIDTH, HEIGHT)
            self.figure.savefig(out, format=kind, dpi=200, bbox_inches=box)
        finally:
            text.remove()
            for artist in self._live:
                artist.set_animated(True)
            self._background = None
        return out.getvalue()

    def _draw_background(self) -> None:
        # Matplotlib draws images even when they are animated, so hide the live parts outright.
        shown = [artist for artist in self._live if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        try:
            self._canvas.draw()
        finally:
            for artist in shown:
                artist.set_visible(True)
        self._background = self._canvas.copy_from_bbox(self.figure.bbox)


class Sketch(Chart):
    """A chart that is drawn afresh each time: simple, but too slow to sit behind a slider."""

    def clear(self) -> None:
        """Empty the figure, ready for new axes."""
        self.figure.clear()
        self._background = None


@contextmanager
def styled() -> Iterator[None]:
    """Apply the stabviz look, leaving a notebook's own Matplotlib settings as they were."""
    saved = {key: mpl.rcParams[key] for key in RC}
    mpl.rcParams.update(RC)
    try:
        yield
    finally:
        mpl.rcParams.update(saved)
