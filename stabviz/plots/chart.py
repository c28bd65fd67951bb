"""The one drawing path: a long-lived figure whose still parts are cached, and whose live parts are redrawn on top."""

import io
import textwrap
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike
from PIL import Image

from stabviz.plots.style import COLOURS, MUTED, RC

WIDTH, HEIGHT = 10.0, 4.6  # inches
A = TypeVar("A", bound=Artist)


class Chart:
    """A figure that is built once and updated many times.

    A subclass builds its axes in `__init__`, marks what moves with `live`, and offers an `update` method that sets
    their data. Build and update it inside `styled()`.
    """

    ghost = "grey"
    """How the state that is kept for comparison looks."""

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

    def line(self, ax: Axes, *form: str, **style: Any) -> Line2D:
        """Add an empty live line."""
        return self.live(ax.plot([], [], *form, **style)[0])

    def segments(self, ax: Axes, **style: Any) -> LineCollection:
        """Add an empty live set of lines."""
        ax.add_collection(lines := LineCollection([], **style), autolim=False)
        return self.live(lines)

    def polygons(self, ax: Axes, **style: Any) -> PolyCollection:
        """Add an empty live set of filled shapes."""
        ax.add_collection(shapes := PolyCollection([], **style), autolim=False)
        return self.live(shapes)

    def image(self, ax: Axes, extent: tuple[float, float, float, float]) -> AxesImage:
        """Fill `ax` with a blank live image whose first row is at the bottom."""
        image = ax.imshow(np.zeros((1, 1, 4)), extent=extent, origin="lower", aspect="auto", interpolation="none")
        ax.set_autoscale_on(False)
        ax.spines[:].set_position(("outward", 1))  # or the image would cover them
        return self.live(image)

    def key(self, colours: Mapping[str, str] = COLOURS, **options: Any) -> None:
        """Add a legend of colours: by default the classes', on the right."""
        handles = [Patch(color=colour, label=name) for name, colour in colours.items()]
        right: dict[str, Any] = {"loc": "center right", "fontsize": 12}
        self.figure.legend(handles=handles, **right | options)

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
        picture, out = picture.convert("RGB"), io.BytesIO()
        # Choosing the palette is the slow step, and a ninth of the pixels serve for it.
        sample = picture.resize((picture.width // 3, picture.height // 3), Image.Resampling.NEAREST)
        palette = sample.quantize(method=Image.Quantize.FASTOCTREE)
        picture.quantize(palette=palette, dither=Image.Dither.NONE).save(out, "png", compress_level=1)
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


def trace(line: Line2D, x: ArrayLike | None, y: ArrayLike | None) -> None:
    """Give a line its points, or empty it if either coordinate is None."""
    line.set_data(*(([], []) if x is None or y is None else (x, y)))


def mark(line: Line2D, point: tuple[float, float] | None) -> None:
    """Put a marker at a point, or take it away."""
    line.set_data(([point[0]], [point[1]]) if point else ([], []))


def box(left: float, bottom: float, right: float, top: float) -> list[tuple[float, float]]:
    """List a rectangle's corners."""
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


@contextmanager
def styled() -> Iterator[None]:
    """Apply the stabviz look, leaving a notebook's own Matplotlib settings as they were."""
    saved = {key: mpl.rcParams[key] for key in RC}
    mpl.rcParams.update(RC)
    try:
        yield
    finally:
        mpl.rcParams.update(saved)
