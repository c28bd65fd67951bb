"""A page's long-lived figure: it caches the still parts, redraws the moving ones over them, and encodes each frame."""

from __future__ import annotations

import io
import textwrap
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform
from PIL import Image

from stabviz.plots._drawing.glyphs import Labels
from stabviz.plots.sheet import HEIGHT, NARROW, WIDTH, Sheet
from stabviz.plots.style import MUTED


class PageSheet(Sheet):
    """A figure that is `width` inches wide, for one chart."""

    on_page = True

    def __init__(self, width: float = WIDTH) -> None:
        self.given, self.scale, self._width = None, 1.0, width
        self._moving: list[Artist] = []
        self._seldom: Sequence[Artist] = ()
        self._seldom_key: Hashable = None
        self._background: Any = None  # the pixels of the still parts
        self._middle: Any = None  # and of those with the parts that seldom move
        self._arranged, self._pixels = False, 0
        self._footer: Text | None = None
        self._footer_height = 0.0  # the inches by which the figure has grown for it

    def open(self, tall: float, fit_titles: Callable[[], None]) -> Figure:
        self.figure = Figure((self._width, tall if self._width < NARROW else HEIGHT), facecolor="white")
        self.figure.set_layout_engine("none")  # it is laid out once, and not in every frame
        self._canvas: Any = FigureCanvasAgg(self.figure)
        self._fit_titles = fit_titles
        return self.figure

    def labels(self, ax: Axes, size: float, **style: Any) -> Labels:
        self.moves(labels := Labels(ax, size, **style))
        return labels

    def image(self, ax: Axes) -> AxesImage:
        ax.spines[:].set_position(("outward", 1))  # or the image would cover them
        return _Pixels(ax, origin="lower", interpolation="none")

    def moves(self, artist: Artist) -> None:
        artist.set_in_layout(False)
        artist.set_animated(True)
        self._moving.append(artist)

    def stays(self, artist: Artist) -> None:
        artist.set_animated(False)
        self._moving.remove(artist)

    def moves_seldom(self, key: Hashable, artists: Sequence[Artist]) -> None:
        if key != self._seldom_key:
            self._seldom_key, self._seldom, self._middle = key, artists, None

    def outdate(self, *, layout: bool = False) -> None:
        self._background = None
        if layout:
            self._arranged = False

    def clear(self) -> None:
        self._moving = []
        self._footer = None
        self._make_room_at_foot(0)
        self.outdate(layout=True)

    def write_footer(self, text: str) -> None:
        """Write under the panels, or with "" take that away. The figure grows, so the panels stay where they are."""
        self.arrange()
        lines = textwrap.wrap(text, int(11.5 * self._width), max_lines=3, placeholder=" …")
        if lines and self._footer is None:
            inches = self.figure.dpi_scale_trans
            self._footer = self.figure.text(0.1, 0.06, "", size=11.5, color=MUTED, va="bottom", transform=inches)
            self.moves(self._footer)
        if self._footer:
            self._footer.set_text("\n".join(lines))
        self._make_room_at_foot(0.2 * len(lines) + 0.05 if lines else 0)

    def _make_room_at_foot(self, inches: float) -> None:
        growth = inches - self._footer_height
        if not growth:
            return
        old_height = self.figure.get_figheight()
        new_height = round(old_height + growth, 6)
        for ax in self.figure.axes:
            left, bottom, width, height = ax.get_position(original=True).bounds
            in_layout = ax.get_in_layout()
            ax.set_position(
                (left, (bottom * old_height + growth) / new_height, width, height * old_height / new_height)
            )
            ax.set_in_layout(in_layout)  # which setting a position turns off
        self.figure.set_figheight(new_height)
        self._footer_height = inches
        if inches:
            self._anchor_legends()
        else:
            for legend in self.figure.legends:
                legend.set_bbox_to_anchor(None)  # the layout makes no room for a legend that has an anchor
        self.outdate()

    def _anchor_legends(self) -> None:
        """Keep the legends with the panels, out of the footer and the caption."""
        foot = self._footer_height / self.figure.get_figheight()
        for legend in self.figure.legends:
            legend.set_bbox_to_anchor((0, foot, 1, 1 - foot), self.figure.transFigure)

    def arrange(self) -> None:
        if self._arranged:
            return
        footer_height = self._footer_height
        self._make_room_at_foot(0)
        panels = {ax: cell for ax in self.figure.axes if (cell := ax.get_subplotspec())}
        dpi = self.figure.dpi
        # From the same start and at the same resolution, so that one state always gives one picture.
        self.figure.set_dpi(100)
        for ax, cell in panels.items():
            ax.set_subplotspec(cell)
        for _ in range(3):  # the titles' lines and the panels' places depend on each other
            self._fit_titles()
            if panels and not self._arranged:
                ConstrainedLayoutEngine(w_pad=0.06, h_pad=0.05).execute(self.figure)
            self._arranged = True
        self.figure.set_dpi(dpi)
        self._make_room_at_foot(footer_height)

    def release(self) -> None:
        """Free the pixel buffers, as the page goes out of sight."""
        self._background = self._middle = None
        self._canvas = FigureCanvasAgg(self.figure)

    def frame(self, pixels: int = 1000, without: Sequence[Artist] = ()) -> bytes:
        """Render the present state as a PNG that is `pixels` wide, `without` the moving parts that a browser draws."""
        self.arrange()
        if pixels != self._pixels:
            self.figure.set_dpi(pixels / self.figure.get_figwidth())
            self._pixels, self._background = pixels, None
        if self._background is None:
            self._draw_background()
        self._canvas.restore_region(self._middle or self._background)
        if self._seldom and self._middle is None:
            self._draw(self._seldom)
            self._middle = self._canvas.copy_from_bbox(self.figure.bbox)
        self._draw([artist for artist in self._moving if artist not in without and artist not in self._seldom])
        return _palette_png(self._canvas.buffer_rgba())

    def export(self, kind: str, caption: str) -> bytes:
        """Render a "png" or "svg" file, with any caption under the figure."""
        self.arrange()
        width, height = self.figure.get_size_inches()
        lines = [part for line in caption.splitlines() for part in textwrap.wrap(line, int(13 * width))]
        text = self.figure.text(0.01, -0.015, "\n".join(lines), va="top", size=10, color=MUTED)
        self._anchor_legends()
        out, box = io.BytesIO(), Bbox.from_extents(0, -0.18 * len(lines) - 0.15 if lines else 0, width, height)
        try:
            with self.all_still():
                self.figure.savefig(out, format=kind, dpi=200, bbox_inches=box)
        finally:
            text.remove()
        return out.getvalue()

    @contextmanager
    def all_still(self) -> Iterator[None]:
        """Let Matplotlib draw the whole figure in its usual way, for a while."""
        for artist in self._moving:
            artist.set_animated(False)
        try:
            yield
        finally:
            for artist in self._moving:
                artist.set_animated(True)
            self.outdate()

    def _draw(self, artists: Sequence[Artist]) -> None:
        for artist in sorted(artists, key=Artist.get_zorder):
            if not _is_empty(artist) and (artist.axes is None or artist.axes.get_visible()):
                self.figure.draw_artist(artist)

    def _draw_background(self) -> None:
        # Matplotlib draws images even when they are animated, so hide the moving parts outright.
        shown = [artist for artist in self._moving if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        try:
            self._canvas.draw()
        finally:
            for artist in shown:
                artist.set_visible(True)
        self._background, self._middle = self._canvas.copy_from_bbox(self.figure.bbox), None


def _palette_png(rgba: Any) -> bytes:
    """Encode a frame in 256 colours, which is quicker to write and to send than true colour."""
    picture = Image.frombytes("RGB", (rgba.shape[1], rgba.shape[0]), rgba, "raw", "RGBX")
    # Choosing the palette is the slow step, and a ninth of the pixels serve for it.
    sample = picture.resize((picture.width // 3, picture.height // 3), Image.Resampling.NEAREST)
    palette = sample.quantize(method=Image.Quantize.FASTOCTREE)
    picture = picture.quantize(palette=palette, dither=Image.Dither.NONE)
    colours = np.reshape(picture.getpalette() or [], (-1, 3))
    colours[colours.min(axis=1) > 244] = 255  # the paper was averaged with pale colours, and would show as a box
    picture.putpalette(colours.ravel().tolist())
    out = io.BytesIO()
    picture.save(out, "png", compress_level=1)
    return out.getvalue()


class _Pixels(AxesImage):
    """An image that, in a page's frame, is enlarged by Pillow: five times faster than Matplotlib's own resampling."""

    def make_image(self, renderer: Any, magnification: float = 1.0, unsampled: bool = False) -> Any:
        pixels, (left, bottom, right, top) = np.asarray(self.get_array()), np.round(self.get_window_extent().extents)
        if not self.get_animated() or pixels.dtype != np.uint8 or right <= left or top <= bottom:
            return super().make_image(renderer, magnification, unsampled)
        large = Image.fromarray(pixels).resize((int(right - left), int(top - bottom)), Image.Resampling.NEAREST)
        return np.array(large.convert("RGBA")), left, bottom, IdentityTransform()


def _is_empty(artist: Artist) -> bool:
    if isinstance(artist, Line2D):
        return not np.size(artist.get_xdata())
    return isinstance(artist, Collection) and not artist.get_paths()
