"""What every figure is built with: panels, titles, legends, and the lines and labels that an update changes.

A chart only draws. It does so on a `Sheet`, which is the user's own axes or figure, or a page's.
"""

from __future__ import annotations

import textwrap
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Self, TypeVar, cast

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import FigureBase
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from stabviz.plots._drawing.glyphs import Labels, Texts
from stabviz.plots._drawing.page_sheet import PageSheet
from stabviz.plots.sheet import HEIGHT, NARROW, Sheet
from stabviz.plots.sheet import WIDTH as WIDTH
from stabviz.plots.style import COLOURS, RC

SMALL = 0.8
"""Below this `scale` of the text, lines and markers shrink with it."""
A = TypeVar("A", bound=Artist)


class Chart:
    """A figure that is built once and updated many times.

    A subclass builds its axes in `__init__`, marks what moves with `live`, and offers an `update` method that sets
    their data. For the user's axes, build it with `on`. With no `sheet` it gets a page's, at full width.
    """

    ghost = "grey"
    """How the state that is kept for comparison looks."""
    tall = HEIGHT
    """Its height when it is narrow [inches]."""

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        self.sheet = sheet = sheet or PageSheet()
        self.figure: Any = sheet.open(self.tall, self._fit_titles)
        self.on_page, self.scale, self._given = sheet.on_page, sheet.scale, sheet.given
        self.width = (self._given or self.figure).bbox.width / self.figure.dpi / self.scale
        self.narrow = bool(self.width < NARROW)
        self._legends: dict[str, Any] = {}
        self._panel_titles: dict[Axes, str] = {}
        self._keys: dict[str, Hashable] = {}
        self._cover: Any = None

    @classmethod
    def on(cls, target: Axes | FigureBase | None, *arguments: Any) -> Self:
        """Build the chart on the user's axes or figure, or with None on a new pyplot figure."""
        return cls(*arguments, sheet=Sheet(target))

    def panel(self, **options: Any) -> Axes:
        """Give the only axes of a chart that has one panel."""
        ax = self._given or self.figure.add_subplot()
        ax.set(**options)
        return ax

    def panels(self, wide: str, narrow: str, **ratios: Any) -> list[Axes]:
        """Lay out several panels by one of two mosaics, and list them in the alphabetical order of their letters.

        `ratios` may hold `widths` and `heights` for the wide one, and `narrow_widths` and `narrow_heights`.
        """
        if self._given:
            raise TypeError("This figure has several panels, so give `fig`, a Figure or a SubFigure, not one Axes.")
        stacked = self.narrow
        if not (self.on_page or ratios) and wide == "ab" and self.figure.bbox.height < 0.9 * self.figure.bbox.width:
            stacked = False  # two panels, one above the other, would be slits
        prefix = "narrow_" if stacked else ""
        spaced = self.on_page or self.figure.get_constrained_layout()
        found = self.figure.subplot_mosaic(
            narrow if stacked else wide,
            width_ratios=ratios.get(f"{prefix}widths"),
            height_ratios=ratios.get(f"{prefix}heights"),
            gridspec_kw={} if spaced else {"wspace": 0.4, "hspace": 0.7},
        )
        return [found[letter] for letter in sorted(found)]

    def axes(self, left: float, bottom: float, right: float, top: float, **options: Any) -> Axes:
        """Add axes with these edges, as fractions of the figure."""
        return self.figure.add_axes((left, bottom, right - left, top - bottom), **options)

    def live(self, artist: A) -> A:
        """Mark an artist as one that an update may change."""
        self.sheet.moves(artist)
        return artist

    def still(self, *artists: Any) -> None:
        """Promise that some live artists will not change after all."""
        for artist in artists:
            self.sheet.stays(artist)

    def seldom(self, key: Hashable, *artists: Artist) -> None:
        """Promise that some live artists stay as they are for as long as `key` does."""
        self.sheet.moves_seldom(key, artists)

    def line(self, ax: Axes, *form: str, **style: Any) -> Line2D:
        """Add an empty live line."""
        line = ax.plot([], [], *form, **style)[0]
        line.set_in_layout(False)
        if self.scale < SMALL:
            weight = self.scale * line.get_linewidth()
            line.set(
                lw=max(weight, 0.5), ms=self.scale * line.get_markersize(), mew=self.scale * line.get_markeredgewidth()
            )
        return self.live(line)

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
        image = self.sheet.image(ax)
        image.set_data(np.zeros((1, 1, 4)))
        ax.add_image(image).set_extent(extent)
        ax.set_autoscale_on(False)
        return self.live(image)

    def labels(self, ax: Axes, size: float = 12, **style: Any) -> Labels | Texts:
        """Add an empty live set of one-line labels."""
        return self.sheet.labels(ax, size, **style)

    def title(self, ax: Axes, text: str) -> None:
        """Title a panel, breaking the text into lines that fit."""
        self._panel_titles[ax] = text
        wrapped = textwrap.fill(text, max(int(self._room_above(ax) * 9.2), 12))
        before = ax.get_title(mpl.rcParams["axes.titlelocation"])
        if wrapped != before:
            ax.set_title(wrapped, parse_math=False)
            self.sheet.outdate(layout=not (before and wrapped) or wrapped.count("\n") != before.count("\n"))

    def _fit_titles(self) -> None:
        for ax, text in self._panel_titles.items():
            self.title(ax, text)

    def _room_above(self, ax: Axes) -> float:
        """Give the inches that a panel's title may take: on a page, as far as the next panel or the edge."""
        own = ax.bbox
        if not self.on_page:
            overhang = 1.1 if self.scale < SMALL else 1.25
            return overhang * own.width / self.figure.dpi / self.scale
        beside = [
            other.bbox.x0 for other in self._panel_titles if other.bbox.x0 > own.x1 and abs(other.bbox.y1 - own.y1) < 20
        ]
        return (min(beside, default=self.figure.bbox.x1) - own.x0) / self.figure.dpi

    def legend(self, handles: Sequence[Any], side: str = "upper") -> None:
        """Put a legend outside the panels, in place of the last on that side: "upper", "lower" or "right"."""
        if old := self._legends.pop(side, None):
            old.remove()
        self.rearrange()
        if not handles:
            return
        widths = [0.4 + 0.078 * len(handle.get_label()) for handle in handles]  # inches, roughly
        columns = len(handles) if sum(widths) < self.width else max(int(self.width / max(widths)), 1)
        options: dict[str, Any] = {"handles": handles, "ncols": 1 if side == "right" else columns, "frameon": False}
        options |= {"fontsize": 10.5 * self.scale, "columnspacing": 0.9, "handletextpad": 0.4, "borderaxespad": 0.1}
        options["handlelength"] = 1.0 if all(isinstance(handle, Patch) for handle in handles) else 1.6
        if self._given is None:
            legend = self.figure.legend(loc=f"outside {side} center", **options)
        elif side == "right":
            legend = self._given.legend(loc="center left", bbox_to_anchor=(1, 0.5), **options)
        else:  # under the axis and its label
            under = offset_copy(self._given.transAxes, self._given.get_figure(root=True), y=-0.58 * self.scale)
            legend = self._given.legend(loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=under, **options)
        for text in legend.get_texts():
            text.set_parse_math(False)
        self._legends[side] = legend

    def key(self, colours: Mapping[str, str] = COLOURS, **options: Any) -> None:
        """Add a legend of colours: by default the classes'. With `options` it is a plain legend of the figure."""
        handles = [Patch(color=colour, label=name) for name, colour in colours.items()]
        if options:
            self.figure.legend(handles=handles, **{"loc": "center right", "fontsize": 12} | options)
        else:
            self.legend(handles, "lower" if self.narrow and self._given is None else "right")

    def say(self, text: str) -> None:
        """Cover the chart with a sentence on why it is empty, or with "" uncover it."""
        if self._cover is None and text:
            sheet = self._given or self.axes(0, 0, 1, 1, frameon=False, xticks=[], yticks=[])
            cloth = Rectangle((0, 0), 1, 1, color="#eef1f4", zorder=20, transform=sheet.transAxes)
            self._cover = (
                self.live(sheet.add_patch(cloth)),
                self.labels(sheet, 13, transform=sheet.transAxes, zorder=21),
            )
        if self._cover:
            lines = [part for line in text.splitlines() for part in textwrap.wrap(line, int(7 * self.width)) or [""]]
            self._cover[0].set_visible(bool(lines))
            self._cover[1].show((0.5, 0.5 + 0.07 * (len(lines) / 2 - i), line) for i, line in enumerate(lines))

    def changed(self, name: str, key: Hashable) -> bool:
        """Tell whether `key` differs from last time. If so the background is redrawn, so still parts may be altered."""
        if name in self._keys and self._keys[name] == key:
            return False
        self._keys[name] = key
        self.sheet.outdate()
        return True

    def rearrange(self) -> None:
        """Have the panels laid out again, after a change in the room that their labels need."""
        self.sheet.outdate(layout=True)

    def inches(self, ax: Axes) -> tuple[float, float]:
        """Give a panel's width and height, in inches at a page's size of text."""
        self.sheet.arrange()
        return ax.bbox.width / self.figure.dpi / self.scale, ax.bbox.height / self.figure.dpi / self.scale

    # These three are `PageSheet`'s, under their released names.

    def frame(self, pixels: int = 1000) -> bytes:
        """Render a page's chart as a PNG."""
        return cast(PageSheet, self.sheet).frame(pixels)

    def export(self, kind: str, caption: str) -> bytes:
        """Render a page's chart as a "png" or "svg" file."""
        return cast(PageSheet, self.sheet).export(kind, caption)

    def release(self) -> None:
        """Free the pixel buffers of a page's chart."""
        cast(PageSheet, self.sheet).release()


class Sketch(Chart):
    """A chart that a page empties before each frame, to be drawn on in plain Matplotlib. It is simple, but slower."""

    def clear(self) -> None:
        """Empty the figure, ready for new axes."""
        self.figure.clear()
        self._legends, self._panel_titles, self._cover = {}, {}, None
        self.sheet.clear()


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
    """Apply a page's look for a while, leaving a notebook's own settings as they were."""
    saved = {key: mpl.rcParams[key] for key in RC}
    mpl.rcParams.update(RC)
    try:
        yield
    finally:
        mpl.rcParams.update(saved)
