"""Every scheme side by side."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from stabviz.core import atmosphere, classes
from stabviz.core.arrays import Floats
from stabviz.plots import regions
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import ACCENT, COLOURS, GHOST, INK, KEPT, MARKER, MUTED, class_pixels

_LEVELS = sorted({*atmosphere.LEVELS, *atmosphere.LAPSE_LEVELS})
HEIGHTS = np.linspace(1, _LEVELS[-1], 120)
WINDS, ALTITUDES = np.linspace(0.1, 9.9, 50), np.arange(-19.0, 90, 2)
HOURS = np.arange(0.125, 24, 0.25)
_MAP = (0, 10, -20, 90)
_ROW: dict[str, Any] = {"ncols": 7, "handlelength": 1, "columnspacing": 0.8, "fontsize": 10.5}
_GAPS = {"same": "#eef3ee", "1 apart": "#c9b8e0", "2 or more": "#7b52ab", "no class": "#9aa3ad"}
_NAMES = list(atmosphere.SCHEMES.values())


class Mast(Chart):
    """Wind and temperature on the virtual mast, and each scheme's verdict."""

    ghost = "the rings and the grey profiles"

    def __init__(self) -> None:
        super().__init__()
        wind = self.axes(
            0.07, 0.12, 0.26, 0.925, title="Wind (computed)", xlim=(0, 20), xlabel="m/s", ylabel="Height (m)"
        )
        heat = self.axes(0.29, 0.12, 0.48, 0.925, title="Temperature", xlim=(-4, 4), xlabel="Change from 2 m (K)")
        heat.tick_params(labelleft=False)
        self._lines = []
        for ax in (wind, heat):
            ax.set(ylim=(0, _LEVELS[-1] + 1), yticks=_LEVELS)
            ax.hlines(_LEVELS, *ax.get_xlim(), color=MUTED, lw=0.8, ls=":")
            styles: Any = {"color": ACCENT, "lw": 2.5}, KEPT
            self._lines.append([self.line(ax, **style) for style in styles])
        self._calm = self.live(Labels(wind, 12, color=MUTED))
        ax = self.axes(0.63, 0.12, 0.85, 0.925, title="Verdicts", xlim=(0.5, 7.5), ylim=(len(_NAMES) - 0.5, -0.5))
        ax.set_xticks(range(1, 8), classes.LETTERS)
        ax.set_yticks(range(len(_NAMES)), _NAMES)
        for number, colour in enumerate(COLOURS.values(), 1):
            ax.axvspan(number - 0.5, number + 0.5, color=colour, lw=0)
        self._dots = [self.line(ax, **style) for style in (MARKER, GHOST)]
        self._read = self.live(Labels(ax, 10.5, align="left"))

    def update(self, states: Sequence[tuple[Floats, Floats, Floats] | None], readings: Sequence[str]) -> None:
        """Draw (wind, temperature, class numbers) for the present state and the kept one, and what each scheme read."""
        for i, state in enumerate(states):
            for j, pair in enumerate(self._lines):
                trace(pair[i], state and state[j], HEIGHTS)
            trace(self._dots[i], state and state[2], np.arange(len(_NAMES)))
        self._calm.show([(10, 35, "none in a calm")] if states[0] and np.isnan(states[0][0]).all() else [])
        self._read.show((7.7, row, text) for row, text in enumerate(readings))


class Differences(Chart):
    """Two schemes over wind and sun, and where they differ."""

    ghost = "the rings and the outlines"

    def __init__(self) -> None:
        super().__init__()
        self._axes = [self.axes(0.08 + 0.31 * i, 0.2, 0.36 + 0.31 * i, 0.925, xlabel="Wind (m/s)") for i in range(3)]
        self._images = [self.image(ax, _MAP) for ax in self._axes]
        self._letters = [self.live(Labels(ax, 12, bold=True, zorder=1)) for ax in self._axes[:2]]
        self._outlines = [self.segments(ax, colors=INK, linewidths=1, linestyles="--") for ax in self._axes[:2]]
        self._dots = [[self.line(ax, **style) for ax in self._axes] for style in (MARKER, GHOST)]
        self._axes[0].set_ylabel("Solar altitude (°)")
        for ax in self._axes[1:]:
            ax.tick_params(labelleft=False)
        self.key(loc="lower left", bbox_to_anchor=(0.15, 0), **_ROW)
        self.key(_GAPS, loc="lower right", **_ROW)

    def update(self, names: tuple[str, str], first: Floats, second: Floats, points: Sequence[Any]) -> None:
        """Draw class numbers over `ALTITUDES` and `WINDS`, and mark the present and kept (wind, altitude)."""
        if self.changed("names", names):
            for ax, title in zip(self._axes, (*names, "Difference"), strict=True):
                ax.set_title(title)
        gap = np.nan_to_num(np.minimum(np.floor(np.abs(first - second)), 2), nan=3).astype(int)
        pictures = class_pixels(first), class_pixels(second), to_rgba_array(list(_GAPS.values()))[gap]
        for image, picture in zip(self._images, pictures, strict=True):
            image.set_data(picture)
        for dots, point in zip(self._dots, points, strict=True):
            for dot in dots:
                mark(dot, point)
        for letters, numbers in zip(self._letters, (first, second), strict=True):
            letters.show(regions.centres(numbers, _MAP, points[0]))

    def keep(self, numbers: Sequence[Floats | None]) -> None:
        """Outline the classes that the two schemes gave in another state."""
        for lines, grid in zip(self._outlines, numbers, strict=True):
            lines.set_segments(regions.outlines(grid, _MAP, np.arange(1.25, 7)))


class DayStrip(Chart):
    """Every scheme through one day."""

    ghost = "the thin strips"

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.12, 0.2, 0.98, 0.925, title="One day under an unchanging sky (computed); white has no class")
        self._bands = self.polygons(ax, lw=0, zorder=1)
        ax.set(xlim=(0, 24), xticks=range(0, 25, 3), xlabel="Solar time (h)", ylim=(len(_NAMES) - 0.5, -0.5))
        ax.set_yticks(range(len(_NAMES)), _NAMES)
        self._letters = self.live(Labels(ax, 11, bold=True))
        self.key(loc="lower center", **_ROW)

    def update(self, numbers: Floats, kept: Floats | None) -> None:
        """Draw a row of class numbers at `HOURS` for each scheme, with the kept ones in a thin strip under it."""
        layers = [(numbers, -0.44, 0.44)] if kept is None else [(numbers, -0.42, 0.12), (kept, 0.16, 0.34)]
        boxes, fills, labels = [], [], []
        for rows, top, bottom in layers:
            for y, row in enumerate(rows):
                for start, end, name in regions.runs(row, 24):
                    boxes.append(box(start, y + top, end, y + bottom))
                    fills.append(row[np.searchsorted(HOURS, start)])
                    if rows is numbers and end - start > len(name) / 4:
                        labels.append(((start + end) / 2, y + (top + bottom) / 2, name))
        self._bands.set_verts(boxes)
        self._bands.set_facecolor(class_pixels(fills) / 255)  # type: ignore[arg-type]
        self._letters.show(labels)


def confusion(ax: Axes, matrix: Any, names: tuple[str, str], kept: Any = None) -> None:
    """Draw hours by the class of one scheme against that of another, with the `kept` hours in brackets."""
    counts = np.asarray(matrix)
    ax.imshow(counts, cmap="Blues", aspect="auto", norm="linear", vmin=0, vmax=2.4 * max(counts.max(), 1))
    ax.set_xticks(range(7), classes.LETTERS)
    ax.set_yticks(range(7), classes.LETTERS)
    ax.set(ylabel=names[0], xlabel=names[1], title="Hours in each pair of classes; bold where they agree")
    for (row, column), count in np.ndenumerate(counts):
        before = 0 if kept is None else np.asarray(kept)[row, column]
        paired, weight = kept is not None and bool(count or before), "bold" if row == column else "normal"
        text = f"{count:,}" if count or paired else "·"
        ax.text(column, row - 0.17 * paired, text, ha="center", va="center", color=INK, weight=weight)
        if paired:
            ax.text(column, row + 0.24, f"({before:,})", ha="center", va="center", color=MUTED, size=10)


def placeholder(ax: Axes, text: str) -> None:
    """Say in place of a figure why there is none."""
    ax.set_facecolor("#e6e9ec")
    ax.set(xticks=[], yticks=[])
    ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes, size=14, color=MUTED)
