"""Axes whose scale follows a slider, so that their ticks are live too."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from stabviz.plots.chart import Chart
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import INK, MUTED


class Ticks:
    """Ticks that are refitted in every frame, on the "left", "right" or "bottom" of `ax`."""

    def __init__(self, chart: Chart, ax: Axes, side: str, colour: str = INK) -> None:
        self._ax, self._side = ax, side
        (ax.xaxis if side == "bottom" else ax.yaxis).set_ticks([])
        transform = ax.get_xaxis_transform() if side == "bottom" else ax.get_yaxis_transform()
        align, marker = {"left": ("right", 0), "right": ("left", 1), "bottom": ("center", 3)}[side]
        self._labels = chart.live(Labels(ax, 11, align=align, color=colour, transform=transform))
        marks = Line2D([], [], ls="", marker=cast(Any, marker), ms=4, color=MUTED, transform=transform, clip_on=False)
        self._marks = chart.live(ax.add_line(marks))

    def fit(self, values: ArrayLike, steps: int = 5) -> None:
        """Span the finite values, with round ticks."""
        finite = np.asarray(values, dtype=float)[np.isfinite(values)]
        low, high = (finite.min(), finite.max()) if finite.size else (0.0, 1.0)
        pad = 0.06 * (high - low or abs(high) or 1)
        ticks = MaxNLocator(steps, steps=[1, 2, 5, 10]).tick_values(low - pad, high + pad)
        low, high = low - pad * bool(low), high + pad
        self.show(low, high, np.asarray(ticks), lambda tick: f"{round(tick, 12) + 0:g}".replace("-", "−"))

    def show(self, low: float, high: float, ticks: np.ndarray, name: Callable[[float], str]) -> None:
        """Set the limits, and label those of the ticks that lie within them."""
        ticks = ticks[(ticks >= low) & (ticks <= high)]
        edge = np.full(ticks.size, float(self._side == "right"))
        if self._side == "bottom":
            self._ax.set_xlim(low, high)
            self._marks.set_data(ticks, edge)
            gap = 0.036 / self._ax.get_position().height
            self._labels.show((tick, -gap, name(tick)) for tick in ticks)
        else:
            self._ax.set_ylim(low, high)
            self._marks.set_data(edge, ticks)
            gap = 0.008 / self._ax.get_position().width
            self._labels.show((1 + gap if self._side == "right" else -gap, tick, name(tick)) for tick in ticks)
