"""The Mathura method: a wind vane's trace, and a site's own class means."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from stabviz.core import classes
from stabviz.core.arrays import Floats
from stabviz.plots.chart import Chart
from stabviz.plots.style import ACCENT, INK, MUTED
from stabviz.published import mathura


class Trace(Chart):
    """An hour of wind direction, with the range of each block boxed."""

    def __init__(self) -> None:
        super().__init__()
        self._ax = self.axes(0.09, 0.12, 0.98, 0.925, xlim=(0, 60), ylim=(-125, 125), xlabel="Minutes")
        self._ax.set_ylabel("Wind direction (°)")
        self._boxes = self.live(PolyCollection([], facecolors="#fee39b", edgecolors=MUTED, zorder=1))
        self._ax.add_collection(self._boxes, autolim=False)
        self._line = self.live(self._ax.plot([], [], color=INK, lw=0.6, zorder=2)[0])

    def update(self, title: str, minutes: Floats, swing: Floats, mean: float, block: float) -> None:
        """Draw departures `swing` [°] from the `mean` direction, so that the trace is unbroken across north."""
        reach = 125 if np.abs(swing).max() < 125 else 180
        if self.changed("axes", (title, round(mean), reach)):
            self._ax.set(title=title, ylim=(-reach, reach))
            ticks = np.arange(-90, 91, 45)
            self._ax.set_yticks(ticks, [f"{(round(mean) + tick) % 360}" for tick in ticks])
        step = -(-minutes.size // 3600)
        self._line.set_data(minutes[::step], swing[::step])
        boxes = []
        for start in np.unique(minutes // block) * block:
            part = swing[(minutes >= start) & (minutes < start + block)]
            boxes.append(
                [(start, part.min()), (start + block, part.min()), (start + block, part.max()), (start, part.max())]
            )
        self._boxes.set_verts(boxes)


def class_means(
    ax: Axes, name: str, mean: Sequence[float], spread: Sequence[float], limits: Mapping[str, float]
) -> None:
    """Draw a site's σθ by class beside the published ones, with the limits derived from it."""
    for (source, means), marker in zip(mathura.SIGMA_THETA.items(), "^vsD", strict=True):
        ax.plot(means, marker=marker, color=MUTED, mfc="white", lw=0.8, label=f"{source} (published)")
    ax.errorbar(
        range(len(mean)), mean, spread, color=ACCENT, marker="o", lw=2.5, capsize=4, label=f"{name[:30]}, ± 1 s.d."
    )
    for pair, limit in limits.items():
        middle = classes.number(pair) - 1
        ax.hlines(limit, middle - 0.2, middle + 0.2, color=INK, lw=2.5)
        ax.text(
            middle,
            limit,
            f"{limit:.1f}",
            ha="center",
            va="center",
            size=10.5,
            bbox={"fc": "white", "ec": INK, "pad": 2},
        )
    ax.set_xticks(range(7), classes.LETTERS)
    ax.set(
        ylim=(0, None), xlabel="Reference class", ylabel="σθ (°)", title="Mean σθ by class; bars mark the site's limits"
    )
    ax.legend()
