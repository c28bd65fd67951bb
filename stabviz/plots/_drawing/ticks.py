"""Axes whose scale follows a slider, so that on a page their ticks are live too."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from stabviz.plots.chart import Chart
from stabviz.plots.style import INK, MUTED, signed

_SIDES = {"left": ("right", 0, (-7, 0)), "right": ("left", 1, (7, 0)), "bottom": ("center", 3, (0, -13))}
"""The labels' alignment, the marker for a tick, and the labels' offset in points."""


def plain(tick: float) -> str:
    """Write a tick's value."""
    return signed(f"{round(tick, 12) + 0:,g}")


class Ticks:
    """Ticks that are refitted in every frame, on the "left", "right" or "bottom" of `ax`.

    Room is kept for labels of so many `letters`.
    """

    def __init__(self, chart: Chart, ax: Axes, side: str, colour: str = INK, letters: int = 4) -> None:
        self._chart, self._ax, self._side = chart, ax, side
        self._axis = ax.xaxis if side == "bottom" else ax.yaxis
        self._axis.set_ticks([])
        self._spanned: tuple[float, ...] = ()
        self.artists: list[Any] = []
        if chart.on_page:
            transform = ax.get_xaxis_transform() if side == "bottom" else ax.get_yaxis_transform()
            align, marker, offset = _SIDES[side]
            self._labels = chart.labels(ax, 11, align=align, color=colour, transform=transform, offset=offset)
            style: dict[str, Any] = {"ls": "", "marker": cast(Any, marker), "ms": 4, "color": MUTED, "clip_on": False}
            self._marks = chart.live(ax.add_line(Line2D([], [], transform=transform, **style)))
            self.artists = [self._labels, self._marks]
            self.reserve(letters)

    def reserve(self, letters: int) -> None:
        """Keep room for labels of this length."""
        if self._chart.on_page and self._chart.changed(f"room at {id(self)}", letters):
            points = 22 if self._side == "bottom" else 10 + 6.7 * letters
            if not self._axis.get_label_text().strip():  # a blank label holds the room, and takes some itself
                self._axis.set_label_text(" ")
                points -= 12
            self._axis.labelpad = points
            self._chart.rearrange()

    def fit(self, values: ArrayLike, steps: int = 5) -> None:
        """Span the finite values, with round ticks."""
        finite = np.asarray(values, dtype=float)[np.isfinite(values)]
        low, high = (finite.min(), finite.max()) if finite.size else (0.0, 1.0)
        pad = 0.06 * (high - low or abs(high) or 1)
        self.span(low - pad if low else 0.0, high + pad, steps)

    def span(self, low: float, high: float, steps: int = 5) -> None:
        """Set the limits, with round ticks."""
        if (low, high, steps) != self._spanned:
            self.show(low, high, np.asarray(MaxNLocator(steps, steps=[1, 2, 5, 10]).tick_values(low, high)), plain)
            self._spanned = low, high, steps

    def show(self, low: float, high: float, ticks: np.ndarray, name: Callable[[float], str]) -> None:
        """Set the limits, and label those of the ticks that lie within them."""
        self._spanned = ()
        ticks = ticks[(ticks >= min(low, high)) & (ticks <= max(low, high))]
        names, edge = [name(tick) for tick in ticks], np.full(ticks.size, float(self._side == "right"))
        if self._chart.on_page:
            x, y = (ticks, edge) if self._side == "bottom" else (edge, ticks)
            self._marks.set_data(x, y)
            self._labels.show(zip(x, y, names, strict=True))
        else:
            self._axis.set_ticks(ticks, names, parse_math=False)
        (self._ax.set_xlim if self._side == "bottom" else self._ax.set_ylim)(low, high)
