"""Where a chart is drawn: the user's own axes or figure, or a new pyplot figure."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.gridspec import GridSpec, SubplotParams
from matplotlib.image import AxesImage

from stabviz.plots._drawing.glyphs import Labels, Texts
from stabviz.plots.style import RC

WIDTH, HEIGHT = 10.0, 4.6
"""A page's figure on a wide screen, in inches. No text in it is under 10 points."""
NARROW = 7.0
"""Below this width a chart stacks its panels."""


class Sheet:
    """A place to draw, on which everything is plain Matplotlib. A page's `PageSheet` overrides it, to draw faster."""

    on_page = False

    def __init__(self, target: Axes | FigureBase | None = None) -> None:
        self._target = target
        self.given = target if isinstance(target, Axes) else None
        """The one Axes to draw on, if that is what was given."""
        self.scale = mpl.rcParams["font.size"] / RC["font.size"]
        """The size of the text against a page's. The user's axes keep the user's size."""

    def open(self, tall: float, fit_titles: Callable[[], None]) -> Any:
        """Give the figure. A page makes it `tall` [inches] if it is narrow, and calls `fit_titles` to lay it out."""
        target = self._target
        if isinstance(target, Axes):
            _make_room(target.figure)
            return target.figure
        if target is None:
            from matplotlib import pyplot

            return pyplot.figure(figsize=(WIDTH * self.scale, HEIGHT * self.scale), layout="constrained")
        if not isinstance(target, FigureBase):
            raise TypeError(
                f"A figure is drawn on Matplotlib's Axes, Figure or SubFigure, not {type(target).__name__}."
            )
        if isinstance(target, Figure) and not target.axes and target.get_layout_engine() is None:
            target.set_layout_engine("constrained")
        return target

    def labels(self, ax: Axes, size: float, **style: Any) -> Labels | Texts:
        """Make an empty set of labels."""
        across, up = style.pop("offset", (0, 0))
        return Texts(ax, size * self.scale, offset=(across * self.scale, up * self.scale), **style)

    def image(self, ax: Axes) -> AxesImage:
        """Make an image whose first row is at the bottom."""
        return AxesImage(ax, origin="lower", interpolation="none")

    # A chart says what changes and when. Only a page, which caches its frames, has to listen.

    def moves(self, artist: Artist) -> None:
        """Note that an artist may change in every frame."""

    def stays(self, artist: Artist) -> None:
        """Note that it will not, after all."""

    def moves_seldom(self, key: Hashable, artists: Sequence[Artist]) -> None:
        """Note that some moving artists change only when `key` does."""

    def outdate(self, *, layout: bool = False) -> None:
        """Note that the still parts have changed, and perhaps the room that they need."""

    def arrange(self) -> None:
        """Put the panels in their final places."""

    def clear(self) -> None:
        """Note that every artist has gone."""


def _make_room(figure: Any) -> None:
    """Let a plain grid of subplots fit its labels, unless the user has laid it out."""
    if not isinstance(figure, Figure) or figure.get_layout_engine() is not None:
        return
    specs = [ax.get_subplotspec() for ax in figure.axes]
    grids = [spec and spec.get_gridspec() for spec in specs]
    plain = all(isinstance(grid, GridSpec) and not grid.locally_modified_subplot_params() for grid in grids)
    if plain and vars(figure.subplotpars) == vars(SubplotParams()):
        figure.set_layout_engine("tight")
