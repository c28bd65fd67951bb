"""The Mathura method: a wind vane's trace, and a site's own class means."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from stabviz.core import classes
from stabviz.core.arrays import Floats
from stabviz.plots.chart import Chart, box
from stabviz.plots.style import ACCENT, COLOURS, INK, KEPT, MUTED
from stabviz.published import mathura


class Trace(Chart):
    """An hour of wind direction, with the range of each block boxed."""

    ghost = "the dashed boxes"

    def __init__(self) -> None:
        super().__init__()
        self._ax = self.axes(0.09, 0.12, 0.98, 0.925, xlim=(0, 60), ylim=(-125, 125), xlabel="Minutes")
        self._ax.set_ylabel("Wind direction (°)")
        self._boxes = self.polygons(self._ax, facecolors="#fee39b", edgecolors=MUTED, zorder=1)
        self._line = self.line(self._ax, color=INK, lw=0.6, zorder=2)
        self._kept = self.polygons(self._ax, facecolors="none", edgecolors=ACCENT, lw=1.8, ls="--", zorder=3)

    def update(self, title: str, minutes: Floats, swing: Floats, mean: float, block: float) -> None:
        """Draw departures `swing` [°] from the `mean` direction, so that the trace is unbroken across north."""
        reach = 125 if np.abs(swing).max() < 125 else 180
        if self.changed("axes", (title, round(mean), reach)):
            self._ax.set(title=title, ylim=(-reach, reach))
            ticks = np.arange(-90, 91, 45)
            self._ax.set_yticks(ticks, [f"{(round(mean) + tick) % 360}" for tick in ticks])
        step = -(-minutes.size // 3600)
        self._line.set_data(minutes[::step], swing[::step])
        self._boxes.set_verts(_ranges(minutes, swing, block))

    def keep(self, kept: tuple[Floats, Floats, float] | None) -> None:
        """Outline the blocks of another (minutes, swing, block), about the same mean."""
        self._kept.set_verts(_ranges(*kept) if kept else [])


def _ranges(minutes: Floats, swing: Floats, block: float) -> list[list[tuple[float, float]]]:
    blocks = minutes // block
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
        ax.plot(means, marker=marker, color=MUTED, mfc="white", lw=0.8, label=f"{source} (published)")
    x = np.arange(len(mean)) + 0.12  # beside the published marks, which it would hide
    if kept is not None:
        ax.plot(x, kept, "o-", **KEPT, ms=10, label="kept")
    ax.errorbar(x, mean, spread, fmt="o", color=ACCENT, ms=8, lw=2.5, capsize=4, label=f"{name[:30]}, ± 1 s.d.")
    ax.set_xticks(range(len(classes.LETTERS)), classes.LETTERS)
    ax.set(xlim=(-0.3, 6.7), ylim=(0, None), xlabel="Reference class", ylabel="σθ (°)")
    ax.set_title("Mean σθ by class, over the site's own bands")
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
                size=11,
            )
        right = ax.secondary_yaxis("right")
        right.set_yticks(list(limits.values()), [f"{limit:.1f}°" for limit in limits.values()])
    ax.legend(loc="upper right", bbox_to_anchor=(0.95, 1))
