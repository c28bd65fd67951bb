"""How often each class occurs at a station."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.image import AxesImage

from stabviz.plots.chart import Chart, box
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import BLANK, COLOURS, GROUP_COLOURS, GROUP_LINES, MUTED, class_pixels
from stabviz.plots.ticks import Ticks

_FILLS = COLOURS | GROUP_COLOURS


def _short(name: str) -> str:
    return name if len(name) < 33 else f"{name[:31]}…"


class Bar(NamedTuple):
    """Percentages by letter or by group, where the key "" is a share that is not known. A thin bar has no words."""

    name: str
    shares: Mapping[str, float]
    thin: bool = False


class Bars(Chart):
    """A stacked bar of percentages for each row."""

    ghost = "the second bar of each pair"

    def __init__(self) -> None:
        super().__init__()
        ax = self._ax = self.axes(0.28, 0.12, 0.9, 0.98, xlim=(0, 100), ylim=(1, 0), yticks=[])
        ax.set_xlabel("Share of hours (%)")
        self._bars = self.polygons(ax, edgecolors="white", zorder=1)
        self._names, self._values = self.live(Labels(ax, 11, align="right")), self.live(Labels(ax, 10.5))
        self.key()

    def update(self, rows: Sequence[Bar]) -> None:
        """Draw the bars from the top down."""
        margin = 0.035 + 0.0088 * max((len(_short(row.name)) for row in rows if not row.thin), default=0)
        if self.changed("margin", margin):
            self._ax.set_position((margin, 0.12, 0.9 - margin, 0.86))
        edges = np.cumsum([0, *(0.5 if row.thin else 1 for row in rows)])
        edges = edges / max(edges[-1], 1)
        boxes, fills, names, values = [], [], [], []
        for (name, shares, thin), top, bottom in zip(rows, edges, edges[1:], strict=False):
            y, half, left = (top + bottom) / 2, (0.3 if thin else 0.46) * (bottom - top), 0.0
            y -= half * 0.7 * thin  # close under the bar that it goes with
            names.append((-1, y, "" if thin else _short(name)))
            if not thin and not any(share > 0 for share in shares.values()):
                values.append((50.0, y, "no hours"))
            for key, share in shares.items():
                if share > 0:
                    boxes.append(box(left, y - half, left + share, y + half))
                    fills.append(_FILLS.get(key, BLANK))
                    text = f"{key} {share:.0f}" if len(key) == 1 else f"{key} {share:.2f}" if key else "not given"
                    text = text if share > 1.45 * len(text) else key * (share > 2 * len(key))
                    values.append((left + share / 2, y, "" if thin else text))
                    left += share
        self._bars.set_verts(boxes)
        self._bars.set_facecolor(fills)
        self._names.show(names)
        self._values.show(values)


class Hours(Chart):
    """Unstable, neutral and stable shares through the day, for each season."""

    ghost = "the dotted lines"

    def __init__(self) -> None:
        super().__init__()
        self._axes, self._lines = [], []
        for i in range(4):
            ax = self.axes(0.07 + 0.233 * i, 0.12, 0.285 + 0.233 * i, 0.85, xlim=(0, 23), ylim=(-2, 102))
            ax.set(xticks=range(0, 24, 6), ylabel="" if i else "Share of hours (%)")
            ax.tick_params(labelleft=not i)
            self._axes.append(ax)
            for group, style in GROUP_LINES.items():
                self._lines.append((group, i, self.line(ax, **style), self.line(ax, ":", color=style["color"])))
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
    """The class of every hour of a record, or of two records one above the other."""

    ghost = "the lower map"

    def __init__(self) -> None:
        super().__init__()
        self._axes = [self.axes(0.07, 0.08, 0.9, 0.48, ylabel="Hour", yticks=range(0, 25, 6)) for _ in range(2)]
        self._images = [self.image(ax, (0, 1, 0, 24)) for ax in self._axes]
        self._dates = [Ticks(self, ax, "bottom") for ax in self._axes]
        self.key()

    def update(self, maps: Sequence[tuple[str, pd.DataFrame, bool]]) -> None:
        """Draw up to two (name, `frequencies.day_map`, whether it is a typical year)."""
        names = [_short(name) for name, _, _ in maps]
        if self.changed("names", tuple(names)):
            self._axes[0].set_position((0.07, 0.585, 0.83, 0.345) if len(maps) > 1 else (0.07, 0.08, 0.83, 0.85))
            self._axes[1].set_position((0.07, 0.08, 0.83, 0.345))
            self._axes[1].set(visible=len(maps) > 1, title="".join(names[1:]))
            self._axes[0].set_title(
                "".join(f"{name}: " for name in names[:1]) + "class by hour and day; white has none"
            )
        for i, (image, dates) in enumerate(zip(self._images, self._dates, strict=True)):
            image.set_visible(i < len(maps) and not maps[i][1].empty)
            if image.get_visible():
                self._fill(image, dates, *maps[i][1:])
            else:
                dates.show(0, 1, np.empty(0), str)

    @staticmethod
    def _fill(image: AxesImage, dates: Ticks, grid: pd.DataFrame, typical: bool) -> None:
        days, index = grid.shape[1], pd.DatetimeIndex(grid.columns)
        image.set_data(class_pixels(grid.to_numpy()[:, :: -(-days // 1100)]))  # about a day for each pixel at most
        if days < 90:
            ticks, form = np.arange(days), "%d %b"
        elif days < 1100:
            ticks, form = np.flatnonzero(index.day == 1), "%b" if typical else "%b %Y"
        else:
            ticks, form = np.flatnonzero(index.day_of_year == 1), "%Y"
        ticks = ticks[:: -(-ticks.size // (12 if form in ("%b", "%Y") else 7))]
        dates.show(0, 1, ticks / days, lambda place: index[round(place * days)].strftime(form))


class WindRose(Chart):
    """Where the wind comes from, by class, for one record or for two on one scale."""

    ghost = "the right-hand rose"

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0, 0, 0.92, 1, xlim=(-2.6, 2.6), ylim=(-1.2, 1.4))
        ax.set_axis_off()
        self._rings = self.segments(ax, colors=MUTED, linewidths=0.6, zorder=1)
        self._petals = self.polygons(ax, facecolors=list(COLOURS.values()), edgecolors=MUTED, lw=0.3, zorder=2)
        self._labels, self._titles = self.live(Labels(ax, 11)), self.live(Labels(ax, 12.5, bold=True))
        self.key()

    def update(self, roses: Sequence[tuple[str, np.ndarray, float]]) -> None:
        """Draw up to two (name, percentages by sector and class, percentage calm)."""
        outer = max(2 * np.ceil(max((shares.sum(axis=1).max() for _, shares, _ in roses), default=0) / 2), 2)
        turn = np.linspace(0, 2 * np.pi, 120)
        rings, petals, labels, titles = [], [], [], []
        for x, (name, shares, calm) in zip((-1.3, 1.3) if len(roses) > 1 else (0,), roses, strict=False):
            edges = np.column_stack([np.zeros(len(shares)), shares.cumsum(axis=1)]) / outer
            angles = 2 * np.pi * (np.arange(len(shares))[:, None] + np.array([-0.45, 0.45, 0.45, -0.45])) / len(shares)
            radii = np.stack([edges[:, :-1], edges[:, :-1], edges[:, 1:], edges[:, 1:]], axis=-1)
            corners = np.stack([x + radii * np.sin(angles)[:, None], radii * np.cos(angles)[:, None]], axis=-1)
            petals += list(corners.reshape(-1, 4, 2))
            rings += [np.column_stack([x + r * np.sin(turn), r * np.cos(turn)]) for r in (0.5, 1)]
            labels += [(x + 1.08 * np.sin(i * np.pi / 2), 1.08 * np.cos(i * np.pi / 2), "NESW"[i]) for i in range(4)]
            labels += [(x + 0.71 * r + 0.11, -0.71 * r - 0.06, f"{outer * r:g}%") for r in (0.5, 1)]
            labels.append((x - 0.9, -1.05, f"calm {calm:.1f}%"))
            titles.append((x, 1.29, _short(name)))
        self._rings.set_segments(rings)
        self._petals.set_verts(petals)
        self._labels.show(labels)
        self._titles.show(titles)
