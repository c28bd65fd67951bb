"""The Mathura method: a wind vane's trace, and a site's own class means."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from stabviz.core import bands, classes, vane
from stabviz.core.arrays import Floats, floats
from stabviz.plots._drawing.public import public_figure
from stabviz.plots._drawing.ticks import Ticks
from stabviz.plots.chart import Chart, box
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, COLOURS, INK, KEPT, MUTED
from stabviz.published import mathura

if TYPE_CHECKING:
    from stabviz.stations.calibration import Calibration


@public_figure
def vane_trace(
    seconds: ArrayLike,
    direction: ArrayLike,
    block_minutes: float = 10,
    *,
    ax: Axes | None = None,
    title: bool = True,
    legend: bool = True,
) -> Axes:
    """Draw an hour of wind direction, with the range of each block boxed.

    Parameters
    ----------
    seconds, direction
        The times from the hour's start [s], and the vane's readings [°].
    block_minutes
        The length of a block.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    chart, mean = Trace.on(ax), vane.mean_direction(direction)
    chart.update(
        "An hour of wind direction", floats(seconds) / 60, vane.deviations(direction, mean), mean, block_minutes
    )
    return chart.ax


@public_figure
def site_calibration(
    calibration: Calibration,
    name: str = "This site",
    *,
    ax: Axes | None = None,
    title: bool = True,
    legend: bool = True,
) -> Axes:
    """Draw a site's mean σθ by class, beside the published means.

    Parameters
    ----------
    calibration
        What `stabviz.stations.calibration.calibrate` gives.
    name
        The site's name, for the legend.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    return draw_calibration(Chart.on(ax), calibration, name)


def draw_calibration(chart: Chart, found: Calibration, name: str, kept: Calibration | None = None) -> Axes:
    """Do the same on a chart, with another site's means in grey."""
    ax, before = chart.panel(), kept.table["sigma_theta_mean"] if kept else None
    class_means(ax, name, found.table["sigma_theta_mean"], found.table["sigma_theta_sd"], found.limits, before)
    chart.title(ax, "Mean σθ by class, over the site's own bands")
    if chart.narrow and (inside := ax.get_legend()):
        inside.remove()
        chart.legend(ax.get_legend_handles_labels()[0], "lower")
    return ax


class Trace(Chart):
    """An hour of wind direction, with the range of each block boxed in the colour of its class."""

    ghost = "the dashed boxes"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ax = self.ax = self.panel(xlim=(0, 60), xlabel="Minutes", ylabel="Wind direction (°)")
        self._directions = Ticks(self, ax, "left", letters=3)
        self._boxes = self.polygons(ax, edgecolors=MUTED, zorder=1)
        self._letters = self.labels(ax, 11, bold=True, offset=(0, 9))
        self._line = self.line(ax, color=INK, lw=0.6, zorder=2)
        self._kept = self.polygons(ax, facecolors="none", edgecolors=ACCENT, lw=1.8, ls="--", zorder=3)

    def update(self, title: str, minutes: Floats, swing: Floats, mean: float, block: float) -> None:
        """Draw departures `swing` [°] from the `mean` direction, so that the trace is unbroken across north."""
        reach = 125 if np.nanmax(np.abs(swing)) < 125 else 180
        self.title(self.ax, title)
        self._directions.show(-reach, reach, np.arange(-90, 91, 45), lambda tick: f"{(round(mean) + tick) % 360}")
        step = -(-minutes.size // 3600)
        self._line.set_data(minutes[::step], swing[::step])
        boxes = _ranges(minutes, swing, block)
        letters = [_letter_of(corners) for corners in boxes]
        self._boxes.set_verts(boxes)
        self._boxes.set_facecolor([COLOURS[letter] for letter in letters])
        self._letters.show(
            ((left + right) / 2, top, letter)
            for ((left, _), _, (right, top), _), letter in zip(boxes, letters, strict=True)
        )

    def keep(self, kept: tuple[Floats, Floats, float] | None) -> None:
        """Outline the blocks of another (minutes, swing, block), about the same mean."""
        self._kept.set_verts(_ranges(*kept) if kept else [])


def _letter_of(corners: list[tuple[float, float]]) -> str:
    """Give the class that the general σθ bands give to one block's range."""
    (_, lowest), _, (_, highest), _ = corners
    return str(bands.classify("sigma_theta", (highest - lowest) / vane.RANGE_DIVISOR))


def _ranges(minutes: Floats, swing: Floats, block: float) -> list[list[tuple[float, float]]]:
    blocks, swing = minutes[np.isfinite(swing)] // block, swing[np.isfinite(swing)]
    return [
        box(i * block, swing[blocks == i].min(), (i + 1) * block, swing[blocks == i].max()) for i in np.unique(blocks)
    ]


def class_means(
    ax: Axes,
    name: str,
    mean: Sequence[float],
    spread: Sequence[float],
    limits: Mapping[str, float],
    kept: Sequence[float] | None = None,
) -> None:
    """Draw a site's σθ by class beside the published ones, over the bands that are derived from it."""
    for (source, means), marker in zip(mathura.SIGMA_THETA.items(), "^vsD", strict=True):
        ax.plot(means, marker=marker, color=MUTED, mfc="white", lw=0.8, label=source)
    x = np.arange(len(mean)) + 0.12  # beside the published marks, which it would hide
    if kept is not None:
        ax.plot(x, kept, "o-", **KEPT, ms=10, label="kept")
    ax.errorbar(x, mean, spread, fmt="o", color=ACCENT, ms=8, lw=2.5, capsize=4, label=f"{name[:16]} ± s.d.")
    ax.set_xticks(range(len(classes.LETTERS)), classes.LETTERS)
    ax.set(xlim=(-0.3, 6.7), ylim=(0, None), xlabel="Reference class", ylabel="σθ (°)")
    if limits:
        names = [*(pair[0] for pair in limits), list(limits)[-1][-1]]
        edges = [ax.get_ylim()[1], *limits.values(), 0]
        for letter, top, bottom in zip(names, edges, edges[1:], strict=False):
            ax.axhspan(bottom, top, color=COLOURS[letter], alpha=0.35, lw=0)
            ax.axhspan(bottom, top, xmin=0.96, color=COLOURS[letter], lw=0)
            ax.text(
                0.98,
                (top + bottom) / 2,
                letter,
                transform=ax.get_yaxis_transform(),
                ha="center",
                va="center_baseline",
                weight="bold",
            )
        right = ax.secondary_yaxis("right")
        right.set_yticks(list(limits.values()), [f"{limit:.1f}°" for limit in limits.values()])
    for text in ax.legend(loc="upper right", bbox_to_anchor=(0.95, 1), frameon=False).get_texts():
        text.set_parse_math(False)
