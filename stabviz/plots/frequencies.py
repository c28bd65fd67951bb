"""How often each class occurs at a station."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from stabviz.core import classes
from stabviz.plots.chart import Chart
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import BLANK, COLOURS, GROUP_COLOURS, LINE_COLOURS, MUTED, class_pixels

_FILLS = COLOURS | GROUP_COLOURS


def _legend(chart: Chart) -> None:
    handles = [Patch(color=colour, label=name) for name, colour in COLOURS.items()]
    chart.figure.legend(handles=handles, loc="center right", fontsize=12)


class Bars(Chart):
    """A stacked bar of percentages for each row."""

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.28, 0.12, 0.9, 0.98, xlim=(0, 100), ylim=(1, 0), yticks=[], xlabel="Share of hours (%)")
        self._bars = self.live(PolyCollection([], edgecolors="white", zorder=1))
        ax.add_collection(self._bars, autolim=False)
        self._names, self._values = self.live(Labels(ax, 11, align="right")), self.live(Labels(ax, 10.5))
        _legend(self)

    def update(self, rows: Sequence[tuple[str, Mapping[str, float]]]) -> None:
        """Draw each (name, shares by letter or by group). The key "" is a share that is not known."""
        boxes, fills, names, values = [], [], [], []
        for i, (name, shares) in enumerate(rows):
            y, half, left = (i + 0.5) / len(rows), 0.44 / len(rows), 0.0
            names.append((-1, y, name if len(name) < 33 else name[:31] + "…"))
            for key, share in shares.items():
                if share > 0:
                    boxes.append(
                        [(left, y - half), (left + share, y - half), (left + share, y + half), (left, y + half)]
                    )
                    fills.append(_FILLS.get(key, BLANK))
                    text = f"{key} {share:.0f}" if len(key) == 1 else f"{key} {share:.2f}" if key else "not given"
                    values.append(
                        (left + share / 2, y, text if share > 1.45 * len(text) else key * (share > 2 * len(key)))
                    )
                    left += share
        self._bars.set_verts(boxes)
        self._bars.set_facecolor(fills)
        self._names.show(names)
        self._values.show(values)


class Hours(Chart):
    """Unstable, neutral and stable shares through the day, for each season."""

    def __init__(self) -> None:
        super().__init__()
        self._axes, self._lines = [], []
        for i in range(4):
            ax = self.axes(0.07 + 0.233 * i, 0.12, 0.285 + 0.233 * i, 0.85, xlim=(0, 23), ylim=(-2, 102))
            ax.set(xticks=range(0, 24, 6), ylabel="" if i else "Share of hours (%)")
            ax.tick_params(labelleft=not i)
            self._axes.append(ax)
            for group, letter, marker in zip(classes.GROUPS, "BDF", "os^", strict=True):
                colour = LINE_COLOURS[letter]
                line = ax.plot([], [], marker=marker, ms=4, color=colour, label=group)[0]
                self._lines.append((group, i, self.live(line), self.live(ax.plot([], [], ":", color=colour)[0])))
        self.figure.legend(handles=[line for _, i, line, _ in self._lines if not i], ncols=3, loc="upper center")

    def update(self, table: pd.DataFrame | None, other: pd.DataFrame | None, clock: str) -> None:
        """Draw `frequencies.hour_by_season` tables; the `other` is dotted."""
        if table is not None and self.changed("titles", (titles := tuple(table.index.unique(0)), clock)):
            for ax, title in zip(self._axes, titles, strict=True):
                ax.set_title(title, size=11)
            self.figure.supxlabel(f"Hour, {clock}", size=12)
        for group, season, *lines in self._lines:
            for line, source in zip(lines, (table, other), strict=True):
                values = np.array([]) if source is None else source[group].to_numpy()[24 * season : 24 * season + 24]
                known = np.flatnonzero(~np.isnan(values))
                line.set_data(known, values[known])


class DayMap(Chart):
    """The class of every hour of the record."""

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.07, 0.08, 0.9, 0.93, ylabel="Hour", yticks=range(0, 25, 3), xticks=[])
        ax.set_title("Class by hour and day; white has none")
        blank = np.zeros((1, 1, 4))
        self._image = self.live(
            ax.imshow(blank, extent=(0, 1, 0, 24), origin="lower", aspect="auto", interpolation="none")
        )
        self._dates = self.live(Labels(ax, 11, align="left"))
        _legend(self)

    def update(self, grid: pd.DataFrame | None, typical: bool) -> None:
        """Draw `frequencies.day_map`. A long record is thinned to about a day for each pixel."""
        if grid is None or grid.empty:
            self._image.set_data(np.zeros((1, 1, 4)))
            self._dates.show([])
            return
        days = grid.shape[1]
        self._image.set_data(class_pixels(grid.to_numpy()[:, :: -(-days // 1100)]))
        form = "|%d %b" if typical or days < 90 else "|%b %Y"
        self._dates.show((day / days, -1, grid.columns[day].strftime(form)) for day in range(0, days, -(-days // 6)))


class WindRose(Chart):
    """Where the wind comes from, by class."""

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.2, 0.0, 0.8, 1.0, xlim=(-1.15, 1.15), ylim=(-1.15, 1.15), aspect="equal")
        ax.set_axis_off()
        turn = np.linspace(0, 2 * np.pi, 120)
        for radius in (0.5, 1):
            ax.plot(radius * np.sin(turn), radius * np.cos(turn), color=MUTED, lw=0.6)
        for i, name in enumerate("NESW"):
            ax.text(1.08 * np.sin(i * np.pi / 2), 1.08 * np.cos(i * np.pi / 2), name, ha="center", va="center")
        self._petals = self.live(PolyCollection([], facecolors=list(COLOURS.values()), edgecolors="white", lw=0.4))
        ax.add_collection(self._petals, autolim=False)
        self._labels = self.live(Labels(ax, 11, align="left"))
        _legend(self)

    def update(self, shares: np.ndarray, calm: float) -> None:
        """Draw percentages by sector and class."""
        edges = np.column_stack([np.zeros(len(shares)), shares.cumsum(axis=1)])
        outer = max(2 * np.ceil(edges.max() / 2), 2)
        angles = 2 * np.pi * (np.arange(len(shares))[:, None] + np.array([-0.45, 0.45, 0.45, -0.45])) / len(shares)
        radii = np.stack([edges[:, :-1], edges[:, :-1], edges[:, 1:], edges[:, 1:]], axis=-1) / outer
        corners = np.stack([radii * np.sin(angles)[:, None], radii * np.cos(angles)[:, None]], axis=-1)
        self._petals.set_verts(list(corners.reshape(-1, 4, 2)))
        rings = [(0.72 * r, -0.76 * r, f"{outer * r:g}%") for r in (0.5, 1)]
        self._labels.show([*rings, (-2, 1, "Wind from, by class"), (-2, 0.87, f"Calm: {calm:.1f}%")])
